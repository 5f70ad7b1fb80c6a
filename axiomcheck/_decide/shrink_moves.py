"""The ways to make an election smaller. Each lists its boldest attempts first, and keeps names.

An attempt may be no smaller, or no valid election. The shrinker passes over those.
"""

import itertools
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount

_DIVISORS = (16, 4, 3, 2)
_ROUND_SCALES = (*range(1, 25), 30, 40, 60, 100, 150, 250, 500, 1_000, 10**4, 10**5, 10**6)
_FEW_BALLOTS = 40


def for_small_numbers(election: Instance) -> Iterator[Instance]:
    """Every kind of step, down to a cost that is lower by 1 and to a single approval."""
    yield from _without_an_item(election)
    yield from _with_fewer_voters(election)
    yield from _with_divided_money(election)
    for places in _groups(range(len(election.items)), (1, 2, len(election.items))):
        half = min(election.prices[at] for at in places) // 2
        for step, times in itertools.product(dict.fromkeys((half, 1)), range(len(places) + 1)):
            yield Direction(places, times).lowered(election, step)
    for limit in (election.limit // 2, election.limit - 2, election.limit - 1):
        yield election.with_limit(limit)
    yield from _without_an_approval(election)


def for_large_numbers(election: Instance) -> Iterator[Instance]:
    """Steps that keep the proportions between the numbers, on which a violation often rests."""
    counts = election.profile.counts
    yield from _without_an_item(election)
    yield from _with_twins_merged(election)
    for mask in counts:
        yield election.with_counts(_fewer(counts, mask, counts[mask]))
        yield election.with_counts({mask: 1})
    for factor in _factors(max(counts.values())):
        yield election.with_counts({mask: round(n * factor) or 1 for mask, n in counts.items()})
    for factor in _factors(int(max(election.prices))):
        prices = [round(price * factor) or 1 for price in election.prices]
        for slack in (0, 1, -1):
            yield _with_money(election, round(election.limit * factor) + slack, prices)


def for_a_city(election: Instance, old: Budget, new: Budget) -> Iterator[Instance]:
    """Many projects or voters go at once, and costs stay. `old` and `new` are the outcomes."""
    unfunded = [item for item in election.items if item not in old | new]
    steady = election.ordered(old & new)
    chunks = (election.items[part] for part in _chunks(len(election.items)))
    for gone in filter(None, (unfunded, steady, *chunks)):
        yield from _without(election, gone, savings=(election.cost(old & set(gone)), 0))
    ballots = sorted(election.profile.counts.items())
    if len(ballots) <= _FEW_BALLOTS:
        yield from _with_fewer_voters(election.with_counts(dict(ballots)))
        return
    for part in _chunks(len(ballots)):
        yield election.with_counts(dict(ballots[: part.start] + ballots[part.stop :]))


class Direction(NamedTuple):
    """Some costs and some counts that fall together, with the limit so many `times` as fast."""

    places: tuple[int, ...] = ()
    times: int = 0
    ballots: tuple[int, ...] = ()

    def least(self, election: Instance) -> int:
        """The smallest of the numbers that fall."""
        falling = [election.prices[at] for at in self.places]
        falling += [election.profile.counts.get(mask, 0) for mask in self.ballots]
        return int(min([*falling, election.limit] if self.times else falling))

    def lowered(self, election: Instance, step: Amount) -> Instance:
        """If some ballot has too few voters for the step, the election stays as it is."""
        counts = election.profile.counts
        if any(counts.get(mask, 0) < step for mask in self.ballots):
            return election
        for mask in self.ballots:
            election = election.with_counts(_fewer(election.profile.counts, mask, int(step)))
        prices = [price - step * (at in self.places) for at, price in enumerate(election.prices)]
        return _with_money(election, election.limit - step * self.times, prices)


def directions(election: Instance) -> Iterator[Direction]:
    """All the counts, each one and each pair; the same for the costs; and then the limit."""
    counts, items = election.profile.counts, len(election.items)
    yield from (Direction(ballots=masks) for masks in _groups(counts, (len(counts), 1, 2)))
    for places in _groups(range(items), (items, 1, 2)):
        yield from (Direction(places, times) for times in range(len(places), -1, -1))
    yield Direction(times=1)


def _groups(members: Iterable[int], sizes: Iterable[int]) -> Iterator[tuple[int, ...]]:
    listed = list(members)
    for size in dict.fromkeys(sizes):
        yield from itertools.combinations(listed, size)


def _chunks(size: int) -> Iterator[slice]:
    """The halves of a list, then its quarters, and so on down to single members."""
    length = size
    while length > 1:
        length = (length + 1) // 2
        yield from (slice(start, start + length) for start in range(0, size, length))


def _factors(greatest: int) -> Iterator[Fraction]:
    """Those that bring the greatest number to a round one, and then ever gentler ones."""
    yield from (Fraction(scale, greatest) for scale in _ROUND_SCALES if scale < greatest)
    yield from (1 - Fraction(1, 2**k) for k in range(1, min(greatest.bit_length(), 8)))


def _with_money(election: Instance, limit: Amount, prices: Iterable[Amount]) -> Instance:
    return Instance(limit, election.items, tuple(prices), election.profile)


def _fewer(counts: dict[int, int], mask: int, voters: int) -> dict[int, int]:
    changed = counts | {mask: counts.get(mask, 0) - voters}
    return {mask: count for mask, count in changed.items() if count}


def _without(
    election: Instance, gone: Iterable[str], savings: Iterable[Amount]
) -> Iterator[Instance]:
    """Without the items, and with the limit lower by each of the `savings` in turn."""
    rest = election.only(set(election.items).difference(gone))
    return (rest.with_limit(rest.limit - saving) for saving in dict.fromkeys(savings))


def _without_an_item(election: Instance) -> Iterator[Instance]:
    for item, cost in election.costs.items():
        yield from _without(election, [item], savings=(0, cost))


def _with_twins_merged(election: Instance) -> Iterator[Instance]:
    """Two neighbours with the same supporters, such as parts of a split, become one item."""
    supporters = election.profile.supporters
    for at, pair in enumerate(itertools.pairwise(election.items)):
        if supporters[at] == supporters[at + 1]:
            yield election.replace(pair, {pair[0]: election.cost(pair)})


def _with_fewer_voters(election: Instance) -> Iterator[Instance]:
    counts = election.profile.counts
    for divisor in _DIVISORS:
        yield election.with_counts({mask: -(-n // divisor) for mask, n in counts.items()})
    for mask, count in counts.items():
        for left in dict.fromkeys((0, count // 2, count - 1)):
            yield election.with_counts(_fewer(counts, mask, count - left))
    for one, other in itertools.combinations(counts, 2):
        fewer_by_two = _fewer(_fewer(counts, one, 1), other, 1)
        yield election.with_counts(fewer_by_two)
        yield election.with_counts(_fewer(fewer_by_two, one | other, -1))


def _with_divided_money(election: Instance) -> Iterator[Instance]:
    for divisor, up in itertools.product(_DIVISORS, (0, 1)):
        prices = [max((price + up * (divisor - 1)) // divisor, 1) for price in election.prices]
        for slack in (0, 1):
            yield _with_money(election, election.limit // divisor + slack, prices)


def _without_an_approval(election: Instance) -> Iterator[Instance]:
    counts = election.profile.counts
    for mask, at in itertools.product(counts, range(len(election.items))):
        if mask >> at & 1:
            yield election.with_counts(_fewer(_fewer(counts, mask, 1), mask ^ 1 << at, -1))
