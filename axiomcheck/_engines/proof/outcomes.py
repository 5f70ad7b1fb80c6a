"""Axioms about one outcome: each objection must contradict what theorems say of the winners."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Iterable

from axiomcheck._engines.proof.arguments import Derivation
from axiomcheck._engines.proof.guarantees import NoRoom, Priced, SupersetsWin
from axiomcheck._engines.proof.objections import RaisedObjection
from axiomcheck._engines.proof.obligations import Costs, Obligation, closest, first_proved
from axiomcheck._engines.proof.outcome_theorems import (
    Theorem,
    of_every_winner,
    theorems_about,
    without_choices,
)
from axiomcheck._engines.proof.venn import EVERYTHING
from axiomcheck._engines.proof.worths import worths_in
from axiomcheck._errors import NoProofError
from axiomcheck._ir.forms import OutcomeAxiom, Overspending, RuleForm
from axiomcheck._model.results import Step
from axiomcheck._model.settings import Ties
from axiomcheck._numbers.conditions import Condition, all_of, negate

_CHOOSE_NO_VOTER = (NoRoom, SupersetsWin, Priced)
"""An instance of one of these leaves the ballot free, so it can stand beside any other."""


def prove_objections(rule: RuleForm, axiom: OutcomeAxiom, ties: Ties, costs: Costs) -> Derivation:
    """The axiom's premise is left out, which can only add objections."""
    if isinstance(rule, Overspending):
        raise NoProofError("the theorems about one outcome cover no rule that may overspend")
    if not axiom.objections:
        raise NoProofError("the axiom raises no objection to be refuted")
    worths, unit = worths_in(axiom), costs == "unit"
    parts, proved = without_choices(rule), []
    chooses = parts != [rule]
    for objection, part in itertools.product(map(RaisedObjection, axiom.objections), parts):
        theorems = (
            of_every_winner(part, worths) if chooses else theorems_about(part, ties, worths, unit)
        )
        proved.append(_refutation(objection, theorems, unit))
    whole = _joined(proved)
    more = ["A choice among rules"] * chooses + ["Unit costs"] * unit
    return whole._replace(titles=whole.titles + more)


def _joined(parts: list[Derivation]) -> Derivation:
    titles = [title for part in parts for title in part.titles]
    return Derivation(parts[0].schema, titles, [step for part in parts for step in part.steps])


def _refutation(objection: RaisedObjection, theorems: Iterable[Theorem], unit: bool) -> Derivation:
    """By no theorem, by one, or by several together."""
    with contextlib.suppress(NoProofError):
        return Derivation("budgets", ["Winners are budgets"], _conclusion(objection, [[]], unit))
    failed_steps, too_weak = list[NoProofError](), list[NoProofError]()
    unused: list[tuple[Theorem, list[list[Condition]]]] = []
    for theorem in theorems:
        if not (instances := list(theorem.guarantee.instances(objection))):
            continue
        refusals = too_weak
        try:
            conclusion = _conclusion(objection, instances, unit)
            refusals = failed_steps
            return Derivation(theorem.schema, list(theorem.titles), theorem.steps() + conclusion)
        except NoProofError as refusal:
            refusals.append(closest(theorem.titles[0], refusal))
            unused.append((theorem, instances))
    with contextlib.suppress(NoProofError):
        return _by_several(objection, unused, unit)
    unrelated = NoProofError("no theorem about the rule's outcomes bears on this axiom")
    raise [*failed_steps, *too_weak, unrelated][0]


def _by_several(
    objection: RaisedObjection, theorems: list[tuple[Theorem, list[list[Condition]]]], unit: bool
) -> Derivation:
    """One guarantee may choose the voter. All those that choose none are assumed beside it."""
    beside, facts, others = list[Derivation](), list[Condition](), []
    for theorem, instances in theorems:
        if not isinstance(theorem.guarantee, _CHOOSE_NO_VOTER):
            others.append((theorem, instances))
            continue
        with contextlib.suppress(NoProofError):
            beside.append(Derivation(theorem.schema, list(theorem.titles), theorem.steps()))
            facts += instances[0]
    for theorem, instances in others if beside else ():
        with contextlib.suppress(NoProofError):
            steps = theorem.steps()
            steps += _conclusion(objection, [facts + instance for instance in instances], unit)
            return _joined([*beside, Derivation(theorem.schema, list(theorem.titles), steps)])
    raise NoProofError("the guarantees together do not rule out the objection")


def _conclusion(
    objection: RaisedObjection, instances: list[list[Condition]], unit: bool
) -> list[Step]:
    why = " ".join(objection.why.split()).rstrip(".")
    claim = f'Given what the theorem says, the objection "{why}" does not apply.'
    silent = negate(all_of(objection.raised))
    costs = [part.cost == part.count for part in objection.regions.parts_of(EVERYTHING) if unit]

    def attempt(instance: list[Condition]) -> list[Step]:
        step = Obligation([*objection.hypotheses(instance), *costs])
        return step.discharged("conclusion", claim, silent)

    attempts = (functools.partial(attempt, instance) for instance in instances)
    return first_proved(attempts, "the theorem says nothing of this objection")
