"""The forms of the functions of a few numbers, such as satisfactions and ranks."""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import NoReturn

from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.forms import COST, GAIN, GOT, LEFT
from axiomcheck._ir.nodes import Figure, Node
from axiomcheck._model.funded import FIGURES, Funded
from axiomcheck._model.trials import trial_amounts
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, exact
from axiomcheck._trace.collections import Opaque
from axiomcheck._trace.guards import require_same
from axiomcheck._trace.numbers import NumberTracer, PlainType, condition_node, number_node
from axiomcheck._trace.state import Function, Trace
from axiomcheck._trace.tracing import traced

_TRIALS = 60
_Trial = tuple[tuple[object, ...], dict[Node, Number], str]
"""Plain arguments, the same as values for the form, and the same in words."""


def _read(function: Function, tracers: tuple[object, ...], trial: Callable[..., _Trial]) -> Node:
    def read(trace: Trace) -> Node:
        return trace.merged(lambda: number_node(exact(trace.prepared(function)(*tracers))))

    # These have no state to start from, so a memo or a counter of theirs does no harm.
    form, random = traced([function], read, watch_memory=False), Random(0)
    for number in range(_TRIALS):
        arguments, values, where = trial(random, number)
        require_same(evaluate(form, values.__getitem__), exact(function(*arguments)), where)
    return form


class _FundedTracer(Opaque):
    def __init__(self) -> None:
        vars(self).update({name: NumberTracer(Figure(name, GOT)) for name in FIGURES})

    @property
    def costs(self) -> NoReturn:
        refuse("`Funded.costs`, which a proof for every size cannot list")

    def _context(self) -> NoReturn:
        refuse("a satisfaction that depends on the voter's ballot or on the items' supporters")

    supporters = ballot_size = ballot_cost = property(_context)


def read_satisfaction(function: Function) -> Node:
    """A number in the figures of `GOT`. It raises if the function has no such form."""

    def trial(random: Random, number: int) -> _Trial:
        got = Funded(costs := trial_amounts(random, (0, 1, 1, 2, 3, 5, 12)[number % 7]))
        figures: dict[Node, Number] = {Figure(name, GOT): getattr(got, name) for name in FIGURES}
        return (got,), figures, f"items that cost {costs}"

    return _read(function, (_FundedTracer(),), trial)


def read_rank(function: Function) -> Node:
    """A number in `GAIN` and `COST`."""

    def trial(random: Random, number: int) -> _Trial:
        gain, cost = trial_amounts(random, 2)
        gain *= (1, 1, 1, 0, -1)[number % 5]
        where = f"a gain of {gain} at a cost of {cost}"
        return (gain, Fraction(cost)), {GAIN: gain, COST: cost}, where

    return _read(function, (NumberTracer(GAIN), NumberTracer(COST, PlainType.FRACTION)), trial)


def read_overspends(function: Function) -> Node:
    """A condition on `LEFT` and `COST`."""

    def read(trace: Trace) -> Node:
        tracers = NumberTracer(LEFT), NumberTracer(COST)
        return trace.merged(lambda: condition_node(trace.prepared(function)(*tracers)))

    form, random = traced([function], read, eager=True), Random(0)
    for number in range(_TRIALS):
        (cost,) = trial_amounts(random, 1)
        left = cost * (19 - number % 25) // 20
        values: dict[Node, Number] = {LEFT: left, COST: cost}
        where = f"a cost of {cost} with {left} left"
        require_same(evaluate(form, values.__getitem__), bool(function(left, cost)), where)
    return form
