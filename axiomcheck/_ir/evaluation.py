"""The arithmetic and the logic of a form, on plain numbers or on a solver's terms alike."""

import functools
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from axiomcheck._errors import NotEncodableError
from axiomcheck._ir.build import cost_of
from axiomcheck._ir.forms import GOT, Unread
from axiomcheck._ir.nodes import (
    And,
    Arithmetic,
    Compare,
    Const,
    Empty,
    Figure,
    If,
    Node,
    Not,
    Or,
    PartialSum,
    SetOperation,
    Single,
    Subset,
    Truth,
    Var,
)
from axiomcheck._ir.objectives import TOTAL
from axiomcheck._model.funded import FIGURES, Funded, SetSummary
from axiomcheck._numbers.conditions import all_of, any_of, negate
from axiomcheck._numbers.terms import COMPARISONS, Number, Series, if_else, maximum, ratio, variable

Value: TypeAlias = Any
"""What a node stands for, as its sort says."""

_OPERATORS: dict[str, Callable[[Value, Value], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": ratio,
}


def evaluate(node: Node, leaf: Callable[[Node], Value]) -> Value:
    """The value of a number or a condition. `leaf` answers whatever it asks of the election."""

    def value(node: Node) -> Value:
        match node:
            case Const(constant) | Truth(constant):
                return constant
            case Arithmetic(symbol, left, right):
                return _OPERATORS[symbol](value(left), value(right))
            case Compare(relation, left, right):
                return COMPARISONS[relation](value(left), value(right))
            case And(conditions):
                return all_of(map(value, conditions))
            case Or(conditions):
                return any_of(map(value, conditions))
            case Not(condition):
                return negate(value(condition))
            case If(Compare(">=", left, right), then, other) if (left, right) == (then, other):
                return maximum(value(left), value(right))  # Its term knows a better lower bound.
            case If(condition, then, other):
                if isinstance(truth := value(condition), bool):
                    return value(then if truth else other)
                return if_else(truth, value(then), value(other))
            case PartialSum(index, weight, count):
                return _series(index, weight)(value(count))
            case Subset(left, right):
                beyond = left if right == Empty() else SetOperation("-", left, right)
                return value(Figure("count", beyond)) == 0
            case Figure(_, Empty()):
                return 0
            case Figure(name, Single(item)):
                return 1 if name == "count" else leaf(cost_of(item))
            case Unread(reason):
                raise NotEncodableError(reason)
        return leaf(node)

    return value(node)


@functools.lru_cache(maxsize=256)
def _series(index: Var, weight: Node) -> Series:
    """Equal weights make one series, so that a solver can relate its partial sums."""
    return Series(lambda k: evaluate(weight, lambda _: k))


def satisfaction_with(satisfaction: Node, got: Funded | SetSummary) -> Number:
    figures: dict[Node, Number] = {Figure(name, GOT): getattr(got, name) for name in FIGURES}
    result: Number = evaluate(satisfaction, figures.__getitem__)
    return result


def gain_of(satisfaction: Node, held: SetSummary, cost: Number) -> Number:
    """What one more item of this cost adds for a voter who approves it."""
    more = satisfaction_with(satisfaction, held | SetSummary.single(cost))
    return more - satisfaction_with(satisfaction, held)


def is_total(objective: Node) -> bool:
    """Whether the objective is the voters' total satisfaction, however it is written."""
    total = variable("total", integer=False)

    def leaf(node: Node) -> Number:
        return total if node == TOTAL else variable("other", integer=False)

    try:
        return (evaluate(objective, leaf) == total) is True
    except NotEncodableError:
        return False
