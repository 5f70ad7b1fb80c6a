"""What a satisfaction function sees: the funded items that one voter approves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from axiomcheck._numbers.conditions import Condition, all_of, implies
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import (
    Number,
    Term,
    exact,
    if_else,
    maximum,
    minimum,
    variable,
)

FIGURES = ("count", "cost", "cheapest", "dearest")
OF_THE_BALLOT = frozenset({"ballot_size", "ballot_cost"})
CONTEXT = OF_THE_BALLOT | {"supporters"}
"""The figures that the costs of the funded items do not determine."""


class Funded:
    """The funded items that a voter approves. Of no items, their own figures are all 0.

    `supporters` goes with `costs`, and `ballot` has the costs of all the items that she approves.
    """

    def __init__(
        self,
        costs: Iterable[Number],
        supporters: Iterable[Number] | None = None,
        ballot: Iterable[Number] | None = None,
    ) -> None:
        self._costs = tuple(map(exact, costs))
        self._supporters = None if supporters is None else tuple(map(exact, supporters))
        self._ballot = None if ballot is None else tuple(map(exact, ballot))

    @property
    def count(self) -> Number:
        """How many they are."""
        return len(self._costs)

    @property
    def cost(self) -> Number:
        """Their total cost."""
        return sum(self._costs)

    @property
    def cheapest(self) -> Number:
        """The least of their costs."""
        return minimum(*self._costs) if self._costs else 0

    @property
    def dearest(self) -> Number:
        """The greatest of their costs."""
        return maximum(*self._costs) if self._costs else 0

    @property
    def costs(self) -> tuple[Number, ...]:
        """Each cost, in ascending order. A function that reads this gets no proofs."""
        if not any(isinstance(cost, Term) for cost in self._costs):
            return tuple(sorted(self._costs))
        ordered = list(self._costs)
        for end in reversed(range(len(ordered))):
            for at in range(end):
                pair = ordered[at : at + 2]
                ordered[at : at + 2] = minimum(*pair), maximum(*pair)
        return tuple(ordered)

    @property
    def supporters(self) -> tuple[Number, ...]:
        """How many voters approve each, in the order of `costs`, and ascending at equal costs."""
        pairs = list(zip(self._costs, _given(self._supporters, "supporters"), strict=True))
        if not any(isinstance(number, Term) for pair in pairs for number in pair):
            return tuple(voters for _, voters in sorted(pairs))
        for end in reversed(range(len(pairs))):
            for at in range(end):
                (a, m), (b, n) = pairs[at : at + 2]
                kept = (a < b) | ((a == b) & (m <= n))
                pairs[at] = if_else(kept, a, b), if_else(kept, m, n)
                pairs[at + 1] = if_else(kept, b, a), if_else(kept, n, m)
        return tuple(voters for _, voters in pairs)

    @property
    def ballot_size(self) -> Number:
        """How many items she approves, funded or not."""
        return len(_given(self._ballot, "ballot_size"))

    @property
    def ballot_cost(self) -> Number:
        """What all the items that she approves cost together, funded or not."""
        return sum(_given(self._ballot, "ballot_cost"))


def _given(numbers: tuple[Number, ...] | None, figure: str) -> tuple[Number, ...]:
    """A shortcut that knows only the funded items' costs must fail, and never guess."""
    if numbers is None:
        refuse(f"`Funded.{figure}`, which the costs of the funded items do not determine")
    return numbers


@dataclass(frozen=True, eq=False)
class SetSummary:
    """A set of items of any size, known only by four of the figures that `Funded` offers."""

    count: Number = 0
    cost: Number = 0
    cheapest: Number = 0
    dearest: Number = 0

    @classmethod
    def single(cls, cost: Number) -> SetSummary:
        return cls(1, cost, cost, cost)

    @classmethod
    def unknown(cls, name: str, least: int = 0) -> SetSummary:
        """An arbitrary set of at least `least` items. Its query must assume `consistent()`."""
        floor = min(least, 1)
        return cls(
            variable(f"{name}_count", least=least),
            variable(f"{name}_cost", least=least),
            variable(f"{name}_cheapest", least=floor),
            variable(f"{name}_dearest", least=floor),
        )

    def consistent(self) -> Condition:
        """Facts that hold of every set of items with positive whole costs."""
        count, cost, cheapest, dearest = self.count, self.cost, self.cheapest, self.dearest
        return all_of(
            [
                implies(count == 0, (cost == 0) & (cheapest == 0) & (dearest == 0)),
                implies(count >= 1, (cheapest >= 1) & (cheapest <= dearest)),
                implies(count == 1, (cost == cheapest) & (cost == dearest)),
                implies(count >= 2, cost >= cheapest + dearest + count - 2),
            ]
        )

    def __or__(self, other: SetSummary) -> SetSummary:
        """The union of two disjoint sets."""
        if (other.count == 0) is True or (self.count == 0) is True:
            return self if (other.count == 0) is True else other
        least = minimum(self.cheapest, other.cheapest)
        least = if_else(other.count == 0, self.cheapest, least)
        cheapest = if_else(self.count == 0, other.cheapest, least)
        dearest = maximum(self.dearest, other.dearest)
        return SetSummary(self.count + other.count, self.cost + other.cost, cheapest, dearest)
