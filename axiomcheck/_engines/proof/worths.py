"""What an item is worth to a group that is to be served, and the worths that an axiom suggests."""

from __future__ import annotations

import contextlib
from fractions import Fraction
from typing import NamedTuple

from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._errors import NotEncodableError
from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.nodes import Compare, Figure, Node, Single, walk
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.amounts import Amount, simplest
from axiomcheck._numbers.conditions import all_of
from axiomcheck._numbers.terms import Number, variable


class Worth(NamedTuple):
    """An additive satisfaction, by which each item is worth `fixed + rate * cost`."""

    fixed: Amount
    rate: Amount

    def __str__(self) -> str:
        by_cost = "its cost" if self.rate == 1 else f"{self.rate} times its cost"
        return " plus ".join([str(self.fixed)] * bool(self.fixed) + [by_cost] * bool(self.rate))

    def of_item(self, cost: Number) -> Number:
        return self.fixed + self.rate * cost

    def of(self, items: SetSummary) -> Number:
        return self.fixed * items.count + self.rate * items.cost

    def steps(self) -> list[Step]:
        cheap, dear = variable("lower_cost", least=1), variable("higher_cost", least=1)
        less, more = self.of_item(cheap), self.of_item(dear)
        return Obligation([cheap <= dear]).discharged(
            "worth",
            f"Let an item be worth {self}. That is positive, and a dearer item is worth no less, "
            "and no more per cost.",
            all_of([less > 0, less <= more, more * cheap <= less * dear]),
        )


COST, COUNT = Worth(0, 1), Worth(1, 0)


def worths_in(axiom: Node) -> list[Worth]:
    """Guesses at how the axiom values sets. A wrong guess only leads to a step that fails."""
    mixed = []
    for comparison in (node for node in walk(axiom) if isinstance(node, Compare)):
        figures = (node for node in walk(comparison) if isinstance(node, Figure))
        for items in dict.fromkeys(f.items for f in figures if not isinstance(f.items, Single)):
            with contextlib.suppress(NotEncodableError, ZeroDivisionError):
                fixed, rate = (_slope(comparison, Figure(by, items)) for by in ("count", "cost"))
                if fixed * rate > 0:
                    mixed.append(Worth(simplest(Fraction(fixed, rate)), 1))
    return list(dict.fromkeys([*mixed, COST, COUNT]))


def _slope(comparison: Compare, figure: Figure) -> Amount:
    """By how much one more of the figure moves the sides apart, if every other number is 1."""

    def gap(value: int) -> Amount:
        left, right = (
            evaluate(side, lambda leaf: value if leaf == figure else 1)
            for side in (comparison.left, comparison.right)
        )
        difference: Amount = left - right
        return difference

    return gap(2) - gap(1)
