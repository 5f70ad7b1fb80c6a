"""Axioms about one outcome: each objection must contradict what a theorem says of the winners."""

from __future__ import annotations

from dataclasses import replace

from axiomcheck._engines.proof.arguments import Derivation
from axiomcheck._engines.proof.guarantees import Guarantee, Served
from axiomcheck._engines.proof.objections import RaisedObjection
from axiomcheck._engines.proof.obligations import Costs, Obligation, closest
from axiomcheck._engines.proof.outcome_theorems import Theorem, theorems_about
from axiomcheck._engines.proof.venn import EVERYTHING
from axiomcheck._errors import NoProofError
from axiomcheck._ir.forms import OutcomeAxiom, RuleForm
from axiomcheck._model.results import Step
from axiomcheck._model.settings import Ties
from axiomcheck._numbers.conditions import all_of, negate


def prove_objections(rule: RuleForm, axiom: OutcomeAxiom, ties: Ties, costs: Costs) -> Derivation:
    """The axiom's premise is left out, which can only add objections."""
    if not axiom.objections:
        raise NoProofError("the axiom raises no objection to be refuted")
    objections, unit = list(map(RaisedObjection, axiom.objections)), costs == "unit"
    failed_step = refusal = None
    for theorem in theorems_about(rule, ties):
        theorem = _at_unit_costs(theorem) if unit else theorem
        if not any(list(theorem.guarantee.instances(each)) for each in objections):
            continue
        try:
            refuted = [_refuted(each, theorem.guarantee, unit) for each in objections]
        except NoProofError as error:
            refusal = refusal or closest(theorem.titles[0], error)
            continue
        try:
            steps = [*theorem.steps(), *(step for own in refuted for step in own)]
        except NoProofError as error:
            failed_step = failed_step or closest(theorem.titles[0], error)
            continue
        return Derivation(theorem.schema, list(theorem.titles), steps)
    unrelated = NoProofError("no theorem about the rule's outcomes bears on this axiom")
    raise failed_step or refusal or unrelated


def _at_unit_costs(theorem: Theorem) -> Theorem:
    guarantee = theorem.guarantee
    if not isinstance(guarantee, Served) or guarantee.by == "count":
        return theorem
    return theorem._replace(guarantee=replace(guarantee, by="count")).carried("Unit costs")


def _refuted(objection: RaisedObjection, guarantee: Guarantee, unit: bool) -> list[Step]:
    why = " ".join(objection.why.split()).rstrip(".")
    claim = f'Given what the theorem says, the objection "{why}" does not apply.'
    silent = negate(all_of(objection.raised))
    costs = [part.cost == part.count for part in objection.regions.parts_of(EVERYTHING) if unit]
    refusals = []
    for instance in list(guarantee.instances(objection)) or [[]]:
        try:
            step = Obligation([*objection.hypotheses(instance), *costs])
            return step.discharged("conclusion", claim, silent)
        except NoProofError as error:
            refusals.append(error)
    raise refusals[0]
