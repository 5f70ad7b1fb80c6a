"""Shrinking a violation with large or finely balanced numbers, with its split carried along."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from axiomcheck._define.parameters import Split, split_at
from axiomcheck._model.evidence import Arguments, Case
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._question.question import Question

_MOST_TESTS = 2_500
_MOST_CHOICES = 100
_SMALL_SCALES = (*range(1, 25), 30, 40, 60, 100, 150, 250, 500, 1_000, 10**4, 10**5, 10**6)


class _Numbers(NamedTuple):
    """`money` has the limit, and then the items' costs. The split item has one for each part."""

    money: tuple[int, ...]
    owners: tuple[int, ...]
    """The item of each cost."""
    counts: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, case: Case) -> _Numbers:
        splits = {s.item: s.parts.values() for s in case.arguments.values() if isinstance(s, Split)}
        costs = [splits.get(item, [cost]) for item, cost in case.election.costs.items()]
        money = tuple(map(int, (case.election.limit, *itertools.chain(*costs))))
        owners = tuple(at for at, parts in enumerate(costs) for _ in parts)
        return cls(money, owners, tuple(case.election.profile.counts.items()))

    def parts(self) -> list[list[int]]:
        costs = itertools.groupby(zip(self.owners, self.money[1:], strict=True), lambda p: p[0])
        return [[cost for _, cost in parts] for _, parts in costs]

    def election(self) -> Instance:
        counts: dict[int, int] = {}
        for mask, count in self.counts:
            counts[mask] = counts.get(mask, 0) + count
        cast = {mask: count for mask, count in counts.items() if count}
        return lettered(self.money[0], [sum(parts) for parts in self.parts()], cast)

    def is_valid(self) -> bool:
        counts = [count for _, count in self.counts]
        return bool(self.owners) and min(self.money) > 0 and min(counts) >= 0 and any(counts)

    def weight(self) -> tuple[int, ...]:
        costs, voters = [sum(parts) for parts in self.parts()], sum(n for _, n in self.counts)
        return len(costs), voters, max(costs), sum(costs), self.money[0], len(self.money)

    def less(self, direction: _Direction, step: int) -> _Numbers:
        money = tuple(n - step * direction.money.count(at) for at, n in enumerate(self.money))
        rows = enumerate(self.counts)
        counts = tuple((mask, n - step * (at in direction.rows)) for at, (mask, n) in rows)
        return self._replace(money=money, counts=counts)


class _Direction(NamedTuple):
    """The places of the amounts and the counts that fall together. One may be named twice."""

    money: tuple[int, ...] = ()
    rows: tuple[int, ...] = ()


def _simpler(numbers: _Numbers) -> Iterator[_Numbers]:
    """Without an item, a part or a ballot, or at a smaller scale."""
    (limit, *costs), owners, counts = numbers
    for gone, parts in enumerate(numbers.parts()):
        kept = [(at - (at > gone), c) for at, c in zip(owners, costs, strict=True) if at != gone]
        low = (1 << gone) - 1
        ballots = tuple((mask & low | mask >> 1 & ~low, n) for mask, n in counts)
        for lower in (limit, limit - sum(parts)):
            yield _Numbers((lower, *(c for _, c in kept)), tuple(at for at, _ in kept), ballots)
    for at in range(1, len(owners)):
        if owners[at] == owners[at - 1]:
            joined = (limit, *costs[: at - 1], costs[at - 1] + costs[at], *costs[at + 1 :])
            yield _Numbers(joined, owners[:at] + owners[at + 1 :], counts)
    for row in range(len(counts) * (len(counts) > 1)):
        yield numbers._replace(counts=counts[:row] + counts[row + 1 :])
        yield numbers._replace(counts=((counts[row][0], 1),))
    for factor in _factors(max(n for _, n in counts)):
        yield numbers._replace(counts=tuple((m, round(n * factor) or 1) for m, n in counts))
    for factor in _factors(max(costs)):
        smaller = [round(cost * factor) or 1 for cost in costs]
        for slack in (0, 1, -1):
            yield numbers._replace(money=(round(limit * factor) + slack, *smaller))


def _factors(greatest: int) -> Iterator[Fraction]:
    yield from (Fraction(scale, greatest) for scale in _SMALL_SCALES if scale < greatest)
    yield from (1 - Fraction(1, 2**k) for k in range(1, min(greatest.bit_length(), 8)))


def _directions(numbers: _Numbers) -> Iterator[_Direction]:
    rows, costs = range(len(numbers.counts)), range(1, len(numbers.money))
    for size in dict.fromkeys((len(rows), 1, 2)):
        yield from (_Direction(rows=some) for some in itertools.combinations(rows, size))
    for size in dict.fromkeys((len(costs), 1, 2)):
        for some in itertools.combinations(costs, size):
            yield from (_Direction(some + (0,) * times) for times in range(size, -1, -1))
    yield _Direction((0,))


class _AmountShrinker:
    def __init__(self, question: Question, case: Case) -> None:
        self._question, self.case, self.numbers = question, case, _Numbers.of(case)
        self._tried: set[_Numbers] = set()

    def accepts(self, numbers: _Numbers) -> bool:
        """If they are smaller and still a violation, they take the place of the present ones."""
        if len(self._tried) >= _MOST_TESTS or numbers in self._tried or not numbers.is_valid():
            return False
        if numbers.weight() >= self.numbers.weight():
            return False
        self._tried.add(numbers)
        question, election = self._question, numbers.election()
        form, given = question.axiom.form, dict[str, object]()
        for item, parts in zip(election.items, numbers.parts(), strict=True):
            if form.split and len(parts) > 1:
                given[form.split] = split_at(election, item, itertools.accumulate(parts[:-1]))
        if form.split and not given:
            return False
        choices: Iterator[Arguments] = form.choices(election, question.parts, given)
        if found := question.examine(election, itertools.islice(choices, _MOST_CHOICES))[1]:
            self.case, self.numbers = found, numbers
        return found is not None


def cutting(question: Question, case: Case) -> Iterator[Case]:
    """Ever smaller violations, for a bounded number of tests."""
    cutter, start = _AmountShrinker(question, case), None
    while start != cutter.numbers:
        while any(map(cutter.accepts, _simpler(cutter.numbers))):
            yield cutter.case
        start = cutter.numbers
        for direction in _directions(start):
            now = cutter.numbers
            falling = [now.money[at] for at in direction.money]
            falling += [now.counts[row][1] for row in direction.rows]
            # What fails by the least step and by a half is unlikely to pass in between.
            steps = (min(falling) - 1, min(falling) // 2, 1)
            if any(cutter.accepts(now.less(direction, step)) for step in steps):
                for power in reversed(range(min(falling).bit_length())):
                    cutter.accepts(cutter.numbers.less(direction, 1 << power))
                yield cutter.case
