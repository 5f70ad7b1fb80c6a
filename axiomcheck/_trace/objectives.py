"""Tracers for the voters' satisfactions, and for what an objective makes of a loop over them."""

from __future__ import annotations

import functools
from typing import Literal, NoReturn

from axiomcheck._ir.build import TRUE, conjunction
from axiomcheck._ir.nodes import (
    Arithmetic,
    Const,
    If,
    Loop,
    Node,
    Sort,
    Var,
    free_variables,
    substituted,
    walk,
)
from axiomcheck._ir.objectives import LEAST, SATISFACTION, TOTAL, Aggregate, Lexicographic, Leximin
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, exact
from axiomcheck._trace.collections import ListTracer, Opaque, for_each, is_symbolic
from axiomcheck._trace.numbers import NumberTracer, Tracer, node_of, number_node
from axiomcheck._trace.state import Function, current

_VOTERS = Var("voters", Sort.NUMBER)
"""How many voters cast the ballot in hand. No form keeps it, as equal ballots are only grouped."""
_OVER_BALLOTS = Loop(SATISFACTION, _VOTERS)


class _LeximinTracer(Tracer, Opaque):
    def __init__(self) -> None:
        self._node = Leximin()


class SatisfactionsTracer(ListTracer):
    def __init__(self) -> None:
        super().__init__([((_OVER_BALLOTS,), (NumberTracer(SATISFACTION), NumberTracer(_VOTERS)))])
        self.total, self.least = NumberTracer(TOTAL), NumberTracer(LEAST)
        self.leximin = _LeximinTracer()

    def product(self, plus: Number = 0) -> Number:
        if not isinstance(offset := number_node(exact(plus)), Const):
            refuse("a product whose `plus` is no constant")
        return NumberTracer(
            Aggregate(SATISFACTION, "product", Arithmetic("+", offset, SATISFACTION))
        )

    def __iter__(self) -> NoReturn:  # type: ignore[override]
        current().needs_source("a loop over the voters' satisfactions, other than in sum or min")


def objective_node(value: object) -> Node:
    if isinstance(value, tuple | list):
        return Lexicographic(tuple(map(objective_node, value)))
    return node_of(value) if isinstance(value, _LeximinTracer) else number_node(exact(value))


def folding(kind: Literal["sum", "least", "greatest"], plain: Function) -> Function:
    """`sum`, `min` or `max`, also of a loop over the voters' satisfactions."""

    def folded(values: object, *others: object, **options: object) -> object:
        if others or options or not is_symbolic(values):
            return plain(values, *others, **options)
        members = current().collect(functools.partial(for_each, values))
        if not any(guards for guards, _ in members):
            return plain([member for _, member in members])
        if not all(guards[:1] == (_OVER_BALLOTS,) for guards, _ in members):
            refuse("a sum, a least or a greatest value over the members of a set")
        each = [(conjunction(guards[1:]), number_node(member)) for guards, member in members]
        return NumberTracer(Aggregate(SATISFACTION, kind, _per_voter(kind, each)))

    return folded


def _per_voter(kind: str, each: list[tuple[Node, Node]]) -> Node:
    parts = [value if test == TRUE else If(test, value, Const(0)) for test, value in each]
    value = functools.reduce(functools.partial(Arithmetic, "+"), parts)
    is_per_voter = (
        _degree(value) == 1 if kind == "sum" else each == [(TRUE, value)] and _degree(value) == 0
    )
    if is_per_voter and not any(isinstance(part, Aggregate) for part in walk(value)):
        return substituted(value, {_VOTERS: Const(1)})
    refuse("a loop over the satisfactions in which a voter does not count once, for herself")


def _degree(node: Node) -> int | None:
    """The power of the number of voters to which the value is proportional, if there is one."""
    if _VOTERS not in free_variables(node):
        return 0
    match node:
        case Var():
            return 1
        case Arithmetic("*" | "/" as symbol, left, right):
            one, other = _degree(left), _degree(right)
            if one is not None and other is not None:
                return one + other if symbol == "*" else one - other
        case Arithmetic(_, left, right) | If(_, left, right):
            is_plain = not isinstance(node, If) or _VOTERS not in free_variables(node.condition)
            degrees = {_degree(side) for side in (left, right) if side != Const(0)}
            return degrees.pop() if is_plain and len(degrees) == 1 else None
    return None
