"""The theorems about a change. Each holds under every reading of ties."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from axiomcheck._engines.proof import optimising, ranked, sequential
from axiomcheck._engines.proof.arguments import Derivation
from axiomcheck._engines.proof.changes import Change, Kind, changes_in
from axiomcheck._engines.proof.obligations import Costs, first_proved
from axiomcheck._engines.proof.translation import follows
from axiomcheck._errors import NoProofError
from axiomcheck._ir.build import TRUE, conjunction, implication, same_set
from axiomcheck._ir.forms import (
    ChangeAxiom,
    ChangeCase,
    JoinCase,
    Optimising,
    Ranked,
    RuleForm,
    Sequential,
    outcome_of_part,
)
from axiomcheck._model.results import Step


class Theorem(NamedTuple):
    """For a `rule` of this form and these `kinds` of change, if Z3 discharges its `steps`.

    docs/theorems.md has its statement and argument under the `title`.
    """

    title: str
    schema: str
    rule: type[RuleForm]
    kinds: tuple[Kind, ...]
    steps: Callable[[Any, Change], list[Step]]
    needs_equal_costs: bool = False


_SOME, _EVERY, _LIMIT = (Kind.SOME_NEW_ITEM,), (Kind.EVERY_NEW_ITEM,), (Kind.NEW_LIMIT,)
_APPROVAL, _NEW_VOTER = (Kind.APPROVAL,), (Kind.NEW_VOTER,)
_SETS = Kind.APPROVALS, Kind.NEW_VOTER_FOR_A_SET
_TWIN, _DELETION = (Kind.TWIN,), (Kind.DELETION,)

# fmt: off
THEOREMS = (
    Theorem("Exchange", "exchange", Optimising, _SOME + _EVERY, optimising.exchange),
    Theorem("More seats, for max rules", "seats", Optimising, _LIMIT, optimising.seats, True),
    Theorem("One more approval, for max rules", "approval", Optimising, _APPROVAL,
            optimising.more_support),
    Theorem("More support, for max rules", "more support", Optimising, _NEW_VOTER + _SETS,
            optimising.more_support),
    Theorem("Joined electorates", "sum of optima", Optimising, (Kind.JOIN,), optimising.any_sum),
    Theorem("A voter who leaves", "exit", Optimising, (Kind.DEPARTURE,), optimising.any_sum),
    Theorem("Deleting an item, for max rules", "deletion", Optimising, _DELETION,
            optimising.any_sum),

    Theorem("Some new item, by rank", "following", Ranked, _SOME, ranked.some_new_item),
    Theorem("Every new item, by rank", "following", Ranked, _EVERY, ranked.every_new_item),
    Theorem("More seats, by runs", "seats", Ranked, _LIMIT, ranked.seats, True),
    Theorem("One more approval, by rank", "following", Ranked, _APPROVAL, ranked.more_support),
    Theorem("A new voter, by rank", "following", Ranked, _NEW_VOTER, ranked.more_support),
    Theorem("More support, at fixed ranks", "fixed ranks", Ranked, _SETS, ranked.more_support),
    Theorem("Deleting an item, by runs", "same runs", Ranked, _DELETION, ranked.any_rank),
    Theorem("A twin", "same runs", Ranked, _TWIN, ranked.any_rank),

    Theorem("Some new item, by bid", "bidding", Sequential, _SOME, sequential.some_new_item),
    Theorem("Every new item, by bid", "static bids", Sequential, _EVERY, sequential.every_new_item),
    Theorem("A higher limit, by bid", "prefix", Sequential, _LIMIT, sequential.higher_limit),
    Theorem("More seats, by runs", "seats", Sequential, _LIMIT, sequential.seats, True),
    Theorem("One more approval, by bid", "bidding", Sequential, _APPROVAL,
            sequential.one_more_approval),
    Theorem("A new voter, by bid", "bidding", Sequential, _NEW_VOTER, sequential.new_voter),
    Theorem("Deleting an item, by runs", "same runs", Sequential, _DELETION, sequential.deletion),
    Theorem("A twin", "same runs", Sequential, _TWIN, sequential.twin),
)
# fmt: on


def prove_changes(rule: RuleForm, axiom: ChangeAxiom, costs: Costs, alone: bool) -> Derivation:
    """Each case of the axiom needs a theorem."""
    theorems = [theorem for theorem in THEOREMS if isinstance(rule, theorem.rule)]
    if not theorems:
        raise NoProofError(
            "the theorems about a change cover only a sequential rule, or an approach applied to a "
            "satisfaction function"
        )
    if not axiom.cases:
        raise NoProofError("the axiom asks nothing")
    applied, steps = list[Theorem](), list[Step]()
    for case in axiom.cases:
        attempts = (
            functools.partial(_applied, theorem, rule, change, case)
            for change in changes_in(case, axiom.parameters, alone)
            for theorem in theorems
            if change.kind in theorem.kinds and not (theorem.needs_equal_costs and costs == "any")
        )
        theorem, own = first_proved(
            attempts, "no theorem about rules of this kind covers the change"
        )
        applied.append(theorem)
        steps += own
    return Derivation(applied[0].schema, [theorem.title for theorem in applied], steps)


def _applied(
    theorem: Theorem, rule: RuleForm, change: Change, case: ChangeCase | JoinCase
) -> tuple[Theorem, list[Step]]:
    return theorem, theorem.steps(rule, change) + _conclusion(rule, change, case)


def _conclusion(rule: RuleForm, change: Change, case: ChangeCase | JoinCase) -> list[Step]:
    """Every reading of ties pairs outcomes alike for the theorem and for the axiom."""
    steps, promise, demand = list[Step](), change.promise, case.demand
    if change.provided != TRUE:
        claim = "The axiom asks only about a voter who approved none of the items."
        steps += follows(conjunction([case.path, case.when]), change.provided, "premise", claim)
    if change.ballot and isinstance(rule, Optimising):
        promise = optimising.no_gain(rule, change.ballot)
    if isinstance(case, JoinCase):
        # Under `necessary`, an outcome is paired only with those of the parts that meet `given`.
        agreed = same_set(outcome_of_part(0), outcome_of_part(1))
        claim = "The axiom applies whenever the two electorates have the same outcome."
        steps += follows(agreed, case.given, "premise", claim)
        demand = implication(case.given, demand)
    claim = "What the theorem says of the outcomes implies what the axiom demands."
    return steps + follows(promise, demand, "conclusion", claim)
