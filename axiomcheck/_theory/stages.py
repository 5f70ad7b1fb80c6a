"""Which elections `compatible` tries, in ever larger families."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from axiomcheck._model.grammar import counted
from axiomcheck._theory.unnamed_elections import UnnamedElection
from axiomcheck._timing.deadline import poll


class Box(NamedTuple):
    """Every election up to these bounds, with a limit up to the most that all items can cost."""

    items: int
    voters: int
    cost: int

    @property
    def limit(self) -> int:
        return self.items * self.cost

    @property
    def size(self) -> int:
        profiles = math.comb(2**self.items + self.voters, self.voters) - 1
        return int(profiles * self.cost**self.items * self.limit)

    @property
    def in_words(self) -> str:
        return f"{counted(self.items, 'item')}, {counted(self.voters, 'voter')}, cost {self.cost}"

    def contains(self, other: "Box") -> bool:
        return all(mine >= theirs for mine, theirs in zip(self, other, strict=True))

    def has(self, election: UnnamedElection) -> bool:
        items, voters, _, limit = election.size
        small = items <= self.items and voters <= self.voters and limit <= self.limit
        return small and max(election.prices) <= self.cost

    def elections(self) -> Iterator[UnnamedElection]:
        for items, voters in itertools.product(*map(_up_to, (self.items, self.voters))):
            for ballots in _profiles(range(1 << items), voters):
                poll()
                for prices in itertools.product(_up_to(self.cost), repeat=items):
                    yield from (
                        UnnamedElection(limit, prices, ballots) for limit in _up_to(self.limit)
                    )


class SearchStage(NamedTuple):
    """Elections in which the items cost at most `total`, do not all fit, and all have supporters.

    Splits, merges and discounts stay among these, so few of them make long chains. They earn no
    bounds.
    """

    box: Box
    total: int

    @property
    def size(self) -> int:
        items, voters, _ = self.box
        profiles = math.comb(2**items + voters - 2, voters) // (1 if voters > 1 else 2**items - 1)
        return int(profiles * math.comb(self.total, items) * self.total)

    @property
    def in_words(self) -> str:
        return self.box.in_words

    def elections(self) -> Iterator[UnnamedElection]:
        items, voters, cost = self.box
        for ballots in _profiles(range(1, 1 << items), voters):
            poll()
            if all(any(mask >> at & 1 for mask, _ in ballots) for at in range(items)):
                for ends in itertools.combinations(_up_to(self.total), items):
                    prices = tuple([end - start for start, end in itertools.pairwise((0, *ends))])
                    limits = range(1, ends[-1] if max(prices) <= cost else 0)
                    yield from (UnnamedElection(limit, prices, ballots) for limit in limits)


def stages(largest: Box) -> list[Box | SearchStage]:
    """The families within a box, smallest first."""
    boxes = list(itertools.starmap(Box, itertools.product(*map(_up_to, largest))))
    sorties = [
        SearchStage(box, total)
        for box in boxes
        if box.cost == largest.cost
        for total in range(box.items, min(box.limit, 30) + 1)
    ]
    families: list[Box | SearchStage] = [*boxes, *sorties]
    return sorted(families, key=lambda family: family.size)


def _up_to(most: int) -> range:
    return range(1, most + 1)


def _profiles(masks: range, voters: int) -> Iterator[tuple[tuple[int, int], ...]]:
    for ballots in itertools.combinations_with_replacement(masks, voters):
        yield tuple(Counter(ballots).items())
