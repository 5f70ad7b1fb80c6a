"""The theorem of an answer: that axioms are incompatible, or that some do not imply another."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from axiomcheck._certify.axioms import lean_axiom
from axiomcheck._certify.claims import Certificate
from axiomcheck._certify.elections import (
    hints_of,
    lean_election,
    lean_hints,
    lean_list,
    numbering,
    places,
    require_small,
)
from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._certify.rules import Definitions
from axiomcheck._decide.witness import narrated
from axiomcheck._define.catalogue import axiom_in
from axiomcheck._model.answers import Answer, Compatibility, Deduction, Gap, Implication
from axiomcheck._model.election import instance_of
from axiomcheck._model.instance import Instance
from axiomcheck._theory.checking import violation_of
from axiomcheck._theory.unnamed_elections import nameless

_ABOUT_PRICES = frozenset({"priceable", "stronglyPriceable"})
_ADDING_ITEMS = frozenset({"splitting", "strongSplitting", "clones"})
_IN_ITEM_ORDER = {"merging": "mergingInPlace"}
_MOST_GROUPS_AND_LISTS = 5000
_RESOLUTE = (
    "A resolute rule is any function from the limit, the costs in item order and the ballots to "
    "a budget. It sees no names. A merged item takes the place of the first of its parts."
)

_Check = tuple[str, tuple[int, ...]]
"""An axiom with the elections that it ties together. It is applied to the first."""


def answer_certificate(answer: Answer) -> Certificate:
    if answer.domain:
        raise UnstatedError("the Lean library speaks only of all elections, and of no domain")
    if isinstance(answer, Compatibility) and answer.verdict == "impossible" and answer.core:
        return _impossibility(answer, [instance_of(election) for election in answer.core])
    if isinstance(answer, Implication) and answer.verdict == "violated" and answer.witness:
        return _gap(answer, answer.witness)
    raise UnstatedError(
        "of answers, the Lean library proves only an impossibility and a violated implication"
    )


def _impossibility(answer: Compatibility, core: Sequence[Instance]) -> Certificate:
    definitions, terms = Definitions(), []
    for name in answer.axioms:
        axiom = lean_axiom(axiom_in(answer, name), definitions)
        if axiom.name in _ABOUT_PRICES:
            raise UnstatedError(f"a core has no weights with which Lean could refute {name}")
        if axiom.name in _ADDING_ITEMS:
            raise UnstatedError(f"the Lean library does not say where {name} puts its new items")
        terms.append(_IN_ITEM_ORDER.get(axiom.name, axiom.term))
    views = []
    for number, election in enumerate(core, 1):
        require_small(election)
        views.append(f"def E{number} : View := {_view(election)}")
    steps = []
    for at, checks in _in_order(core, [*dict.fromkeys(_checks(answer.proof))]):
        tests = [(0, at), *((answer.axioms.index(name) + 1, tied[0]) for name, tied in checks)]
        told = lean_list(f"({axiom}, E{start + 1})" for axiom, start in dict.fromkeys(tests))
        steps.append(f"(E{at + 1}, {told})")
    tested = lean_list(f"⟨{term}⟩" for term in terms)
    proof = f"not_compatible {tested} {lean_list(steps)} (by decide +kernel)"
    statement = f"¬ Compatible {lean_list(terms)}"
    arguments = f"(fun _ _ => false) (⟨feasible⟩ :: {tested}) {lean_list(steps)} []"
    guard = f"Impossibility.allFail {arguments}"
    return Certificate((*definitions.lines, *views), {statement: proof}, _RESOLUTE, guard)


def _view(election: Instance) -> str:
    limit, prices, ballots = nameless(election)
    masks = lean_list(mask for mask, count in ballots for _ in range(count))
    return f"{{ limit := {limit}, costs := {lean_list(prices)}, ballots := {masks} }}"


def _checks(steps: Sequence[Deduction]) -> Iterator[_Check]:
    for step in steps:
        yield from [(step.axiom, step.elections)] if step.axiom else _checks(step.otherwise)


def _in_order(
    core: Sequence[Instance], checks: Sequence[_Check]
) -> Iterator[tuple[int, list[_Check]]]:
    """Next comes the election that completes the most checks, so that Lean turns back early."""
    budgets = [len(nameless(election).budgets()) for election in core]
    left = set(range(len(core)))
    while left:
        due = {at: [each for each in checks if left & {*each[1]} == {at}] for at in sorted(left)}
        at = max(due, key=lambda at: (len(due[at]), -budgets[at]))
        left.remove(at)
        yield at, due[at]


def _gap(answer: Implication, gap: Gap) -> Certificate:
    election, definitions, terms = instance_of(gap.election), Definitions(), []
    require_small(election)
    for name in answer.premises:
        premise = lean_axiom(axiom_in(answer, name), definitions)
        if premise.name in _ABOUT_PRICES or not premise.of_each_winner:
            raise UnstatedError(f"the Lean library cannot show that an outcome meets {name}")
        terms.append(premise.term)
    items = len(election.items)
    lists = sum(math.perm(items, size) for size in range(items + 1))
    if lists * 2**election.voters > _MOST_GROUPS_AND_LISTS:
        raise UnstatedError("the witness has too many groups and sets for Lean to try them all")
    asked = axiom_in(answer, answer.conclusion)
    conclusion = lean_axiom(asked, definitions)
    question, violation = violation_of(asked, [(election, gap.outcome)])
    assert violation, "the witness has been replayed"
    hints = lean_hints(hints_of(narrated(question, violation)))
    lines = (
        *definitions.lines,
        f"def election := {lean_election(election)}",
        f"def outcome : List Item := {lean_list(places(election, gap.outcome))}",
    )
    proof = f"not_implies election outcome {hints} (by decide +kernel) (by meets_each)"
    statement = f"¬ Implies {lean_list(terms)} {conclusion.term}"
    return Certificate(lines, {statement: proof}, numbering(election))
