"""An election as lists of whole numbers, which a search can alter cheaply."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from axiomcheck._model.instance import Instance, lettered


@dataclass
class Candidate:
    """`ballots` are masks, which may repeat, and `counts` says how many voters cast each.

    A search that moves a split along with the costs lists `cuts` `parts` for each item in turn.
    A split of the item has those parts, and one more for the rest of its cost.
    """

    limit: int
    costs: list[int]
    ballots: list[int]
    counts: list[int]
    cuts: int = 0
    parts: list[int] = field(default_factory=list)

    def election(self) -> Instance:
        counts: dict[int, int] = {}
        for mask, count in zip(self.ballots, self.counts, strict=True):
            counts[mask] = counts[mask] + count if mask in counts else count
        return lettered(self.limit, self.costs, counts)

    def copy(self) -> Candidate:
        costs, ballots, counts = list(self.costs), list(self.ballots), list(self.counts)
        return Candidate(self.limit, costs, ballots, counts, self.cuts, list(self.parts))

    def with_election(self, election: Instance) -> Candidate:
        """With the amounts and ballots of another election on the same items."""
        limit, costs = int(election.limit), list(map(int, election.prices))
        counts = election.profile.counts
        return Candidate(limit, costs, list(counts), list(counts.values()), self.cuts, self.parts)

    @property
    def numbers(self) -> list[int]:
        """The limit, the costs, the counts and the parts, in one list."""
        return [self.limit, *self.costs, *self.counts, *self.parts]

    def with_numbers(self, numbers: Sequence[int]) -> Candidate:
        """With other `numbers`, or with an engine's stand-ins for them."""
        places = self.count_places
        costs, counts = list(numbers[1 : places.start]), list(numbers[places.start : places.stop])
        parts = list(numbers[places.stop :])
        return Candidate(numbers[0], costs, self.ballots, counts, self.cuts, parts)

    @property
    def count_places(self) -> range:
        """Where the counts are among the `numbers`."""
        return range(1 + len(self.costs), 1 + len(self.costs) + len(self.counts))

    def part_places(self, item: int) -> range:
        """Where an item's parts are among the `numbers`."""
        start = self.count_places.stop + item * self.cuts
        return range(start, start + self.cuts)

    def parts_of(self, item: int) -> list[int]:
        return self.parts[item * self.cuts : (item + 1) * self.cuts]

    def twins_of(self, item: int) -> int:
        """The items with the same supporters as this one, itself included, as a mask."""
        twins = (1 << len(self.costs)) - 1
        for mask in self.ballots:
            twins &= mask if mask >> item & 1 else ~mask
        return twins

    def make_twins(self, first: int, others: Sequence[int]) -> None:
        """Give the other items the supporters of the first."""
        copies = sum(1 << item for item in others)
        self.ballots = [mask & ~copies | copies * (mask >> first & 1) for mask in self.ballots]
