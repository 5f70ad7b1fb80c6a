"""Tracers for numbers and conditions. Their operators build nodes, and `if` takes a branch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Literal, cast

from axiomcheck._ir.build import choice, conjunction, disjunction, negation
from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.nodes import (
    Arithmetic,
    Compare,
    Const,
    CountVoters,
    Figure,
    If,
    Node,
    PartialSum,
    Sort,
    Truth,
    Var,
    VoterCount,
    free_variables,
    walk,
)
from axiomcheck._model.profile import MOST_VOTERS
from axiomcheck._numbers.conditions import Condition, Formula, Truths
from axiomcheck._numbers.floats import (
    UNBOUNDED,
    Extent,
    extent_of_constant,
    extent_of_product,
    extent_of_sum,
    fits_a_float,
)
from axiomcheck._numbers.sealed import Sealed, refuse
from axiomcheck._numbers.terms import (
    COMPARISONS,
    FOUR_OPERATIONS,
    ROUNDING,
    Number,
    Operation,
    Relation,
    Series,
    Term,
    exact,
    oriented,
    whole_power,
)
from axiomcheck._trace.guards import require_same
from axiomcheck._trace.state import current

_MOST_ITEMS = 2**32
"""No election that fits in a computer's memory has more."""
_TRIAL_PLACES = (*range(1, 13), *(10**digits for digits in range(2, 13)))
_INDEX = Var("k", Sort.NUMBER)


class Tracer(Sealed):
    """What a definition holds in the place of a value. Our own code holds the node."""

    _node: Node


def node_of(tracer: Tracer) -> Node:
    return tracer._node  # noqa: SLF001 - the one way from a tracer to its node


class PlainType(IntEnum):
    """The type that a number may have in a plain run, which decides whether Python rounds."""

    FRACTION = 0
    INT = 1
    FLOAT = 2


class ConditionTracer(Tracer, Truths):
    def __init__(self, node: Node) -> None:
        self._node = node

    def __bool__(self) -> bool:
        return current().branch(self._node)

    def joined(self, operator: str, others: Sequence[Formula]) -> Truths:
        join = conjunction if operator == "and" else disjunction
        return ConditionTracer(join(map(condition_node, (self, *others))))

    def negated(self) -> Truths:
        return ConditionTracer(negation(self._node))

    def choice(self, then: object, otherwise: object) -> object:
        (one, first), (other, second) = _typed(then), _typed(otherwise)
        return NumberTracer(choice(self._node, one, other), max(first, second))


def traced_condition(node: Node) -> Condition:
    trace = current()
    return trace.branch(node) if trace.eager or isinstance(node, Truth) else ConditionTracer(node)


def condition_node(value: object) -> Node:
    """The truth of any value, as `if` would take it."""
    return node_of(value) if isinstance(value, ConditionTracer) else Truth(bool(value))


class NumberTracer(Tracer, Term):
    """It is a `Term` only so that `ratio`, `minimum` and the like let it pass."""

    def __init__(self, node: Node, plain_type: PlainType = PlainType.INT) -> None:
        self._node, self._type = node, plain_type

    def fractional(self) -> Term:
        return NumberTracer(self._node, PlainType.FRACTION)

    def partial_sum(self, series: Series) -> Number:
        index, types = NumberTracer(_INDEX, PlainType.FRACTION), []

        def weigh() -> Node:
            node, plain_type = _typed(exact(current().prepared(series.weight)(index)))
            types.append(plain_type)
            return node

        weight = current().merged(weigh)
        _require_weights(series, weight)
        return NumberTracer(PartialSum(_INDEX, weight, self._node), max(types))

    def combined(self, operation: Operation, other: object, swapped: bool) -> Number:
        if operation not in FOUR_OPERATIONS:
            return whole_power(self, operation, other, swapped)
        left, right = (other, self) if swapped else (self, other)
        return _arithmetic(FOUR_OPERATIONS[operation], left, right)

    def compared(self, relation: Operation, other: object) -> Condition:
        return oriented(_comparison, relation, self, other)


def number_node(value: object) -> Node:
    return _typed(value)[0]


def _typed(value: object) -> tuple[Node, PlainType]:
    if isinstance(value, float) and math.isfinite(value):
        return Const(Fraction(value)), PlainType.FLOAT
    if isinstance(number := exact(value), NumberTracer):
        return node_of(number), vars(number)["_type"]
    if isinstance(number, Term) or not isinstance(value, int | Fraction | Formula):
        refuse(f"arithmetic on a symbolic value and a {type(value).__name__}")
    return Const(number), PlainType.INT if isinstance(number, int) else PlainType.FRACTION


def _comparison(relation: Relation, left: object, right: object) -> Condition:
    if any(isinstance(side, float) and math.isinf(side) for side in (left, right)):
        finite = (side if isinstance(side, float) else 0 for side in (left, right))
        return bool(COMPARISONS[relation](*finite))
    sides = number_node(left), number_node(right)
    if Const(0) in sides and not current().positive.isdisjoint(sides):
        return bool(COMPARISONS[relation](*(side != Const(0) for side in sides)))
    return traced_condition(Compare(relation, *sides))


def _arithmetic(symbol: Literal["+", "-", "*", "/"], left: object, right: object) -> Number:
    (one, first), (other, second) = _typed(left), _typed(right)
    node = Arithmetic(symbol, one, other)
    if PlainType.FLOAT in (first, second) or (symbol == "/" and first == second == PlainType.INT):
        if not all(fits_a_float(_extent(each)) for each in (one, other, node)):
            refuse(ROUNDING)
        return NumberTracer(node, PlainType.FLOAT)
    return NumberTracer(node, min(first, second))


def _extent(node: Node) -> Extent:
    match node:
        case Const(value):
            return extent_of_constant(value)
        case Figure("count", _):
            return _MOST_ITEMS, 1
        case VoterCount() | CountVoters():
            return MOST_VOTERS, 1
        case Arithmetic("/", left, Const(divisor)) if divisor:
            return extent_of_product(_extent(left), extent_of_constant(1 / Fraction(divisor)))
        case Arithmetic("*", left, right):
            return extent_of_product(_extent(left), _extent(right))
        case Arithmetic("+" | "-", left, right) | If(_, left, right):
            return extent_of_sum(_extent(left), _extent(right))
    return UNBOUNDED


def _require_weights(series: Series, weight: Node) -> None:
    """The trials of a whole definition reach only the first few weights of its series."""
    known = Const | Var | Arithmetic | If | Compare
    unknown = [node for node in walk(weight) if getattr(node, "sort", None) is Sort.NUMBER]
    if free_variables(weight) - {_INDEX} or not all(isinstance(n, known) for n in unknown):
        refuse("a series whose weights depend on more than their place")
    for place in _TRIAL_PLACES:
        traced = evaluate(weight, cast(dict[Node, int], {_INDEX: place}).__getitem__)
        require_same(traced, exact(series.weight(Fraction(place))), f"the weight of {place}")
