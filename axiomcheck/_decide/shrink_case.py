"""Shrinking a violation that a search found: which moves are tried, and in which order."""

import itertools
from collections.abc import Generator, Iterator

from axiomcheck._decide.marked_group import MarkedGroup
from axiomcheck._decide.marked_split import MarkedSplit
from axiomcheck._decide.shrink import Shrinker, shrinking
from axiomcheck._define.parameters import Split
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._model.settings import SMALL_ITEMS
from axiomcheck._numbers.amounts import Amount
from axiomcheck._question.question import Question

_MOST_CHOICES = 400
_LISTED_UP_TO = 200
"""Beyond this cost, the first splits in a list are a poor sample, and the list takes long."""
_ALL_PARTS_UP_TO = 6
_MOST_CHANGES = 6_000
"""Judged in one shrinking. A count, unlike time, gives the same witness on every run."""
_MOST_TESTS_OF_LARGE_NUMBERS = 2_500
_SMALL = 12
_ROUNDS = 3
_MOST_SMALL_STEPS = 30


def shrinking_case(question: Question, case: Case, finely: bool = True) -> Iterator[Case]:
    """Ever smaller violations. Large numbers are cut at many scales before any are cut by 1.

    `finely` does that to numbers of middling size too, for a caller with no solver to lower them.
    """
    # Each further item doubles the work of a test. What finds such a case also cuts its voters.
    large = (items := len(case.election.items)) > SMALL_ITEMS
    allowed = iter(range(_MOST_CHANGES >> large * (items - 4)))

    def test(election: Instance) -> Case | None:
        parts, dearest = question.parts, max(election.prices)
        if (split := _split_of(question, case)) and dearest > _ALL_PARTS_UP_TO:
            if dearest > _LISTED_UP_TO:
                return None
            parts = len(split.parts)
        choices = itertools.islice(question.axiom.form.choices(election, parts), _MOST_CHOICES)
        return question.examine(election, (c for c, _ in zip(choices, allowed, strict=False)))[1]

    def small_steps(start: Case, most: int | None) -> Iterator[Case]:
        return itertools.islice(shrinking(start.election, test), most)

    for marked in (MarkedGroup(question, group) for group in question.axiom.form.groups):
        steps = shrinking(marked.election(case), marked.violation)
        case = yield from through(itertools.islice(steps, _MOST_CHOICES), case)
        if case.election.voters > _SMALL:  # The first groups in a list are then a poor sample.
            return
    if _greatest(case) <= _LISTED_UP_TO:
        if (plainest := test(case.election)) is not None:
            yield plainest
        case = yield from through(small_steps(case, None), plainest or case)
        if not finely:
            return
    for _ in range(0 if large else _ROUNDS):
        if _greatest(start := case) <= _SMALL:
            return
        case = yield from through(_large_steps(question, case), case)
        case = yield from through(small_steps(case, _MOST_SMALL_STEPS), case)
        if case is start:
            return


def _large_steps(question: Question, case: Case) -> Iterator[Case]:
    marked = MarkedSplit(question, _split_of(question, case))
    shrinker = Shrinker(
        marked.election(case), marked.violation, marked.weight, _MOST_TESTS_OF_LARGE_NUMBERS
    )
    return shrinker.cutting_large_numbers()


def _split_of(question: Question, case: Case) -> Split | None:
    split = case.arguments.get(question.axiom.form.split or "")
    return split if isinstance(split, Split) else None


def _greatest(case: Case) -> Amount:
    return max(*case.election.prices, case.election.voters)


def through(steps: Iterator[Case], last: Case) -> Generator[Case, None, Case]:
    """Yields the steps, and returns the last case."""
    for last in steps:
        yield last
    return last
