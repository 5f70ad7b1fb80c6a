"""The form of an objective, compared with plain runs."""

import math
from random import Random

from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.nodes import Exists, Node, NumberNode, walk
from axiomcheck._ir.objectives import Aggregate, Lexicographic
from axiomcheck._model.satisfactions import Satisfactions
from axiomcheck._model.trials import trial_amounts
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import exact
from axiomcheck._trace.guards import require_same
from axiomcheck._trace.objectives import SatisfactionsTracer, objective_node
from axiomcheck._trace.state import Function, Trace, decision_tree
from axiomcheck._trace.tracing import traced

_TRIALS = 40


def read_objective(function: Function) -> Node:
    """A number in `Aggregate`s, a `Leximin`, or a `Lexicographic` tuple of those."""

    def read(trace: Trace) -> Node:
        paths = trace.explore(
            lambda: objective_node(trace.prepared(function)(SatisfactionsTracer()))
        )
        if len(paths) > 1 and not all(isinstance(node, NumberNode) for _, node in paths):
            refuse("an objective that branches, and is no number")
        form = decision_tree(paths)
        if any(isinstance(part, Exists) for part in walk(form)):
            refuse("an objective that asks whether some voter passes a test")
        return form

    form, random = traced([function], read, watch_memory=False), Random(0)
    for number in range(_TRIALS):
        values = [*trial_amounts(random, number % 3), number % 7]
        pairs = [(value, random.randint(1, 3)) for value in values]
        plain = _nested(function(Satisfactions(pairs)))
        require_same(_objective_at(form, pairs), plain, f"the satisfactions {pairs}")
    return form


_FOLDS: dict[str, Function] = {"sum": sum, "product": math.prod, "least": min, "greatest": max}


def _objective_at(node: Node, pairs: list[tuple[int, int]]) -> object:
    def leaf(part: Node) -> object:
        if isinstance(part, Lexicographic):
            return tuple(_objective_at(each, pairs) for each in part.parts)
        if not isinstance(part, Aggregate):
            return Satisfactions(pairs).leximin
        values = [value for value, voters in pairs for _ in range(voters)]
        return _FOLDS[part.kind](evaluate(part.each, lambda _: value) for value in values)  # noqa: B023

    return evaluate(node, leaf)


def _nested(value: object) -> object:
    return tuple(map(_nested, value)) if isinstance(value, tuple | list) else exact(value)
