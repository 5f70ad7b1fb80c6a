"""Gains in total satisfaction on NumPy, for any satisfaction function."""

from __future__ import annotations

from dataclasses import dataclass, field

from axiomcheck._model.funded import Funded
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.terms import Number
from axiomcheck._winners.groups import Groups
from axiomcheck._winners.valuation import Valuation


@dataclass(frozen=True, unsafe_hash=True)
class Satisfied:
    """Voters grouped by the figures that their satisfaction depends on.

    `examples` has, for each group, the costs of one member's funded items.
    """

    funded: int
    election: Instance = field(compare=False)
    valuation: Valuation = field(compare=False)
    figures: tuple[str, ...] = field(compare=False)
    groups: Groups = field(compare=False)
    examples: list[tuple[Amount, ...]] = field(compare=False)

    @classmethod
    def nobody(cls, election: Instance, valuation: Valuation) -> Satisfied:
        by_count = valuation.by_count(len(election.items)) is not None
        figures = {"count"} if by_count else valuation.figures
        # Of no items every figure is 0, which only the count tells from items that are free.
        read = ("costs",) if figures is None else (*sorted(figures | {"count"}),)
        return cls(0, election, valuation, read, Groups.one(election.profile), [()])

    def gain(self, at: int) -> Number:
        groups, voters = self.groups.among_supporters(at)
        value, cost = self.valuation.of_costs, self.election.prices[at]
        return sum(
            count * (value((*self.examples[group], cost)) - value(self.examples[group]))
            for group, count in zip(groups.tolist(), voters.tolist(), strict=True)
        )

    def _key(self, costs: tuple[Amount, ...]) -> tuple[Number, ...]:
        return tuple(getattr(Funded(costs), figure) for figure in self.figures)

    def funding(self, at: int) -> Satisfied:
        old, _ = self.groups.among_supporters(at)
        examples, new = list(self.examples), []
        labels = {self._key(costs): group for group, costs in enumerate(examples)}
        for group in old:
            costs = (*examples[group], self.election.prices[at])
            new.append(labels.setdefault(self._key(costs), len(examples)))
            if new[-1] == len(examples):
                examples.append(costs)
        groups, kept = self.groups.moved(at, old, new, len(examples))
        remaining = [examples[group] for group in kept]
        funded = self.funded | 1 << at
        return Satisfied(funded, self.election, self.valuation, self.figures, groups, remaining)
