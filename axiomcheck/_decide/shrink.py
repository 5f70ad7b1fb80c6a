"""Making an election smaller, one step at a time, while it keeps a property."""

import itertools
from collections.abc import Callable, Generator, Iterator
from typing import TypeVar

from axiomcheck._decide.marked_group import MarkedGroup
from axiomcheck._decide.shrink_amounts import cutting
from axiomcheck._define.parameters import Split
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._model.settings import SMALL_ITEMS
from axiomcheck._numbers.amounts import Amount
from axiomcheck._question.question import Question

_Found = TypeVar("_Found")
_MOST_CHOICES = 400
_LISTED_UP_TO = 200
"""Beyond this cost, the first splits in a list are a poor sample, and the list takes long."""
_ALL_PARTS_UP_TO = 6
_MOST_CHANGES = 6_000
"""Judged in one shrinking. A count, unlike time, gives the same witness on every run."""
_SMALL = 12
_ROUNDS = 3
_MOST_SMALL_STEPS = 30


def weight(election: Instance) -> tuple[Amount, ...]:
    """Fewer items, then fewer voters, then smaller amounts, then fewer approvals."""
    prices = election.prices
    approvals = sum(election.profile.approvals)
    return len(prices), election.voters, max(prices), sum(prices), election.limit, approvals


def _neighbours(election: Instance) -> Iterator[Instance]:
    limit, prices, counts = election.limit, list(election.prices), election.profile.counts
    places = range(len(prices))
    for at in places if len(prices) > 1 else ():
        rest = election.rearranged([other for other in places if other != at])
        for lower in (limit, limit - prices[at]):
            yield lettered(lower, rest.prices, rest.profile.counts)
    yield from (lettered(limit, prices, fewer) for fewer in fewer_voters(counts))
    for divisor, up in itertools.product((16, 4, 3, 2), (0, 1)):
        divided = [max((price + up * (divisor - 1)) // divisor, 1) for price in prices]
        for slack in (0, 1):
            yield lettered(limit // divisor + slack, divided, counts)
    groups = (itertools.combinations(places, size) for size in (1, 2, len(prices)))
    for lowered in itertools.chain(*groups):
        for cut in dict.fromkeys((min((prices[at] for at in lowered), default=0) // 2, 1)):
            smaller = [price - cut * (at in lowered) for at, price in enumerate(prices)]
            for times in range(len(lowered) + 1):
                yield lettered(limit - cut * times, smaller, counts)
    for lower in (limit // 2, limit - 2, limit - 1):
        yield lettered(lower, prices, counts)
    for mask, at in itertools.product(counts, places):
        if mask >> at & 1:
            yield lettered(limit, prices, _without(_without(counts, mask, 1), mask ^ 1 << at, -1))


def fewer_voters(counts: dict[int, int]) -> Iterator[dict[int, int]]:
    """Profiles with no more voters, the boldest cuts first."""
    for divisor in (16, 4, 3, 2):
        yield {mask: -(-count // divisor) for mask, count in counts.items()}
    for mask, count in counts.items():
        for fewer in dict.fromkeys((0, count // 2, count - 1)):
            yield _without(counts, mask, count - fewer)
    for one, other in itertools.combinations(counts, 2):
        fewer_by_two = _without(_without(counts, one, 1), other, 1)
        yield fewer_by_two
        yield _without(fewer_by_two, one | other, -1)


def _without(counts: dict[int, int], mask: int, voters: int) -> dict[int, int]:
    changed = counts | {mask: counts.get(mask, 0) - voters}
    return {mask: count for mask, count in changed.items() if count}


def shrinking(election: Instance, test: Callable[[Instance], _Found | None]) -> Iterator[_Found]:
    """What `test` gives for each smaller election that passes it, until none does."""
    tried = set()
    while True:
        current = weight(election)
        for smaller in _neighbours(election):
            valid = smaller.limit > 0 and min(smaller.prices) > 0 and smaller.voters
            if valid and weight(smaller) < current and smaller not in tried:
                tried.add(smaller)
                if (found := test(smaller)) is not None:
                    yield found
                    election = smaller
                    break
        else:
            return


def shrinking_case(question: Question, case: Case, finely: bool = True) -> Iterator[Case]:
    """Ever smaller violations. Large numbers are cut at many scales before any are cut by 1.

    `finely` does that to numbers of middling size too, for a caller with no solver to lower them.
    """
    name = question.axiom.form.split

    # Each further item doubles the work of a test. What finds such a case also cuts its voters.
    large = (items := len(case.election.items)) > SMALL_ITEMS
    allowed = iter(range(_MOST_CHANGES >> large * (items - 4)))

    def test(election: Instance) -> Case | None:
        parts, dearest = question.parts, max(election.prices)
        if (
            isinstance(split := case.arguments.get(name or ""), Split)
            and dearest > _ALL_PARTS_UP_TO
        ):
            if dearest > _LISTED_UP_TO:
                return None
            parts = len(split.parts)
        choices = itertools.islice(question.axiom.form.choices(election, parts), _MOST_CHOICES)
        return question.examine(election, (c for c, _ in zip(choices, allowed, strict=False)))[1]

    def listing(start: Case, most: int | None) -> Iterator[Case]:
        return itertools.islice(shrinking(start.election, test), most)

    for marked in (MarkedGroup(question, group) for group in question.axiom.form.groups):
        steps = shrinking(marked.election(case), marked.violation)
        case = yield from through(itertools.islice(steps, _MOST_CHOICES), case)
        if case.election.voters > _SMALL:  # The first groups in a list are then a poor sample.
            return
    if _greatest(case) <= _LISTED_UP_TO:
        if (plainest := test(case.election)) is not None:
            yield plainest
        case = yield from through(listing(case, None), plainest or case)
        if not finely:
            return
    for _ in range(0 if large else _ROUNDS):
        if _greatest(start := case) <= _SMALL:
            return
        case = yield from through(cutting(question, case), case)
        case = yield from through(listing(case, _MOST_SMALL_STEPS), case)
        if case is start:
            return


def _greatest(case: Case) -> Amount:
    return max(*case.election.prices, case.election.voters)


def through(steps: Iterator[Case], last: Case) -> Generator[Case, None, Case]:
    """Yields the steps, and returns the last case."""
    for last in steps:
        yield last
    return last
