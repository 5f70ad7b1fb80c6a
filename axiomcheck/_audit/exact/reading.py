"""An axiom's objections, from its form, as conditions on unknown sets that are linear in parts."""

from __future__ import annotations

import itertools
from typing import NamedTuple

from axiomcheck._define.axioms import Axiom
from axiomcheck._errors import NotEncodableError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import TRUE, conjunction, disjunction, negation
from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.forms import OutcomeAxiom, Parameter, TracedObjection, Unread
from axiomcheck._ir.nodes import Arithmetic, Compare, Figure, Loop, Node
from axiomcheck._numbers.polynomials import Atom, Polynomial
from axiomcheck._numbers.terms import Number, as_term, atom_of, known_positive, variable
from axiomcheck._read.axioms import read_axiom

NOT_LINEAR = "the axiom is not linear in the items of a set"


class UnreadableError(Exception):
    """No integer programme is offered, for this reason."""


class Gap(NamedTuple):
    """The condition that a polynomial stands in this relation to 0."""

    relation: str
    polynomial: Polynomial


class Reading:
    """One objection. It is raised if, in some round of the `loops`, the `conditions` hold."""

    def __init__(self, parameters: tuple[Parameter, ...], objection: TracedObjection) -> None:
        self.loops = [*map(_as_a_loop, parameters), *objection.loops]
        ranges = [condition for loop in self.loops for condition in _range_of(loop)]
        self.conditions = [*ranges, *objection.conditions, objection.when]
        self.leaves: dict[Atom, Node] = {}
        """What each unknown of a `Gap` stands for."""
        self._unknowns: dict[Node, Number] = {}
        self._gaps: dict[int, tuple[Node, Gap | Node]] = {}

    def gap(self, comparison: Compare | nodes.Subset) -> Gap | Node:
        """The comparison as a `Gap`; or, if it has an `If`, as a condition without that."""
        if id(comparison) not in self._gaps:  # It is asked for each ballot, and is slow to hash.
            self._gaps[id(comparison)] = comparison, self._worked_out(comparison)
        return self._gaps[id(comparison)][1]

    def _worked_out(self, comparison: Compare | nodes.Subset) -> Gap | Node:
        if isinstance(comparison, nodes.Subset):
            return Compare(">=", nodes.Const(0), Figure("count", beyond(comparison)))
        cases = _cases(Arithmetic("-", comparison.left, comparison.right))
        if len(cases) > 1:
            return disjunction(
                conjunction([holds, Compare(comparison.relation, value, nodes.Const(0))])
                for holds, value in cases
            )
        try:
            gap = sum(evaluate(value, self._unknown) for _, value in cases)
        except NotEncodableError:
            raise UnreadableError(NOT_LINEAR) from None
        return Gap(comparison.relation, as_term(gap).top)

    def _unknown(self, leaf: Node) -> Number:
        if nodes.sort_of(leaf) is not nodes.Sort.NUMBER:
            raise UnreadableError(NOT_LINEAR)
        if leaf not in self._unknowns:
            unknown = variable("unknown", least=0, integer=False)
            self.leaves[atom_of(unknown)] = leaf
            is_a_cost = isinstance(leaf, Figure) and isinstance(leaf.items, nodes.Single)
            divides = is_a_cost or isinstance(leaf, nodes.Limit | nodes.VoterCount)
            self._unknowns[leaf] = known_positive(unknown) if divides else unknown
        return self._unknowns[leaf]


def beyond(subset: nodes.Subset) -> Node:
    """The set that is empty exactly if the condition holds."""
    return nodes.SetOperation("-", subset.left, subset.right)


def _cases(number: Node) -> list[tuple[Node, Node]]:
    """Conditions that exclude each other, each with the number's value if it holds."""
    match number:
        case nodes.If(test, then, otherwise):
            sides = (test, then), (negation(test), otherwise)
            return [
                (conjunction([on, holds]), v) for on, side in sides for holds, v in _cases(side)
            ]
        case Arithmetic(symbol, left, right):
            return [
                (conjunction([first, second]), Arithmetic(symbol, one, other))
                for (first, one), (second, other) in itertools.product(_cases(left), _cases(right))
            ]
    return [(TRUE, number)]


def _as_a_loop(parameter: Parameter) -> Loop:
    if parameter.kind not in ("item", "items"):
        raise UnreadableError("the axiom ranges over something other than items and sets of them")
    over = nodes.ItemsOf if parameter.kind == "item" else nodes.SubsetsOf
    return Loop(parameter.variable, over(nodes.AllItems()))


def _range_of(loop: Loop) -> list[Node]:
    """That a set is deserved is left to the axiom, which nearly always asks that anyway."""
    if isinstance(loop.over, nodes.Budgets):
        return [Compare(">=", nodes.Limit(), Figure("cost", loop.variable))]
    if isinstance(loop.over, nodes.DeservedSets):
        return [Compare(">", Figure("count", loop.variable), nodes.Const(0))]
    return []


def readings_of(axiom: Axiom) -> list[Reading]:
    """If this succeeds, each round of a loop over sets can be run without the others."""
    form = read_axiom(axiom)
    if isinstance(form, Unread):
        raise UnreadableError(f"cannot follow {form.reason}")
    assert isinstance(form, OutcomeAxiom)
    for node in nodes.walk(form):
        if isinstance(node, nodes.Exists) and not isinstance(node.over, nodes.ItemsOf):
            raise UnreadableError("a loop over sets does not give its objections one by one")
    return [Reading(form.parameters, objection) for objection in form.objections]
