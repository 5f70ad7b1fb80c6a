"""The theorems about a change, and how one is matched to each case of an axiom."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from types import UnionType
from typing import Any, NamedTuple, TypeAlias

from axiomcheck._engines.proof import optimising, priority_lists, ranked, sequential, stages
from axiomcheck._engines.proof.arguments import Derivation
from axiomcheck._engines.proof.changes import Change, Kind, changes_in, setting_of
from axiomcheck._engines.proof.obligations import Costs, closest, first_proved
from axiomcheck._engines.proof.translation import follows
from axiomcheck._errors import NoProofError
from axiomcheck._ir.build import TRUE, conjunction, implication, same_set
from axiomcheck._ir.forms import (
    ChangeAxiom,
    ChangeCase,
    JoinCase,
    Optimising,
    Overspending,
    Ranked,
    RuleForm,
    Sequential,
    Staged,
    outcome_of_part,
)
from axiomcheck._ir.nodes import Node
from axiomcheck._model.results import Step
from axiomcheck._model.settings import READINGS, Ties

_Steps: TypeAlias = Callable[[Any, Change], list[Step]]


class Theorem(NamedTuple):
    """For a `rule` of this form and these `kinds` of change, if Z3 discharges its `steps`.

    docs/theorems.md has its statement and argument under the `title`. It holds under the
    `readings` of ties. `promise` gives what it says of the outcomes, if the change alone does not.
    The `lemmas` are the titles of those that lead from the steps to the theorem's conditions.
    A theorem about a rule that is made of others needs a theorem for each of its `parts`.
    """

    title: str
    schema: str
    rule: type[RuleForm] | UnionType
    kinds: tuple[Kind, ...]
    steps: _Steps
    needs_equal_costs: bool = False
    readings: tuple[Ties, ...] = READINGS
    promise: Callable[[Any, Change], Node] = lambda _, change: change.promise
    lemmas: tuple[str, ...] = ()
    parts: Callable[[Any, Change], list[stages.Part]] = lambda _, __: []


_BIDDING = Sequential | Overspending


def _by_rank(title: str, schema: str, kinds: tuple[Kind, ...], steps: _Steps) -> Theorem:
    return Theorem(title, schema, Ranked, kinds, steps, lemmas=("Comparing ranks",))


def _by_bid(title: str, schema: str, kinds: tuple[Kind, ...], steps: _Steps) -> Theorem:
    return Theorem(title, schema, _BIDDING, kinds, steps, lemmas=("Comparing bids",))


_SOME, _EVERY, _LIMIT = (Kind.SOME_NEW_ITEM,), (Kind.EVERY_NEW_ITEM,), (Kind.NEW_LIMIT,)
_APPROVAL, _NEW_VOTER = (Kind.APPROVAL,), (Kind.NEW_VOTER,)
_SETS = Kind.APPROVALS, Kind.NEW_VOTER_FOR_A_SET
_TWIN, _DELETION = (Kind.TWIN,), (Kind.DELETION,)
_NEW_VOTERS = Kind.NEW_VOTER, Kind.NEW_VOTER_FOR_A_SET
_SOME_WINNER: tuple[Ties, ...] = "possible", "unique"

# fmt: off
THEOREMS = (
    Theorem("Exchange", "exchange", Optimising, _SOME, optimising.exchange),
    Theorem("Exchange for all parts", "exchange", Optimising, _EVERY, optimising.exchange_for_all),
    Theorem("More seats, for max rules", "seats", Optimising, _LIMIT, optimising.seats, True),
    Theorem("One more approval, for optimising rules", "approval", Optimising, _APPROVAL,
            optimising.one_more_approval),
    Theorem("More support, for max rules", "more support", Optimising, (Kind.APPROVALS,),
            optimising.approvals_of_a_set),
    Theorem("A twin that adds nothing", "twin", Optimising, _TWIN, optimising.twin),
    Theorem("Deleting an item, for optimising rules", "deletion", Optimising, _DELETION,
            optimising.deletion),
    Theorem("Joined electorates", "sum of optima", Optimising, (Kind.JOIN,),
            partial(optimising.join, strictly=True)),
    Theorem("Joined electorates", "sum of optima", Optimising, (Kind.JOIN,),
            partial(optimising.join, strictly=False), readings=_SOME_WINNER),
    Theorem("A new voter, for optimising rules", "more support", Optimising, _NEW_VOTERS,
            partial(optimising.new_voter, strictly=True)),
    Theorem("A new voter, for optimising rules", "more support", Optimising, _NEW_VOTERS,
            partial(optimising.new_voter, strictly=False), readings=_SOME_WINNER),
    Theorem("A voter who leaves", "exit", Optimising, (Kind.DEPARTURE,), optimising.departure,
            promise=optimising.loss_or_no_change),
    Theorem("A voter who leaves, for the least satisfaction", "exit", Optimising, (Kind.DEPARTURE,),
            optimising.departure_from_the_least, readings=_SOME_WINNER, promise=optimising.no_gain),

    _by_rank("First divergence", "following", _SOME, ranked.some_new_item),
    _by_rank("First divergence", "following", _APPROVAL + _NEW_VOTER, ranked.more_support),
    _by_rank("All the parts", "following", _EVERY, ranked.every_new_item),
    Theorem("More seats, by runs", "seats", Ranked, _LIMIT, ranked.seats, True),
    Theorem("Deleting an item, by runs", "same runs", Ranked, _DELETION, ranked.any_rank),
    Theorem("A twin", "same runs", Ranked, _TWIN, ranked.any_rank),

    _by_bid("First divergence", "bidding", _SOME, sequential.some_new_item),
    _by_bid("First divergence", "bidding", _APPROVAL, sequential.one_more_approval),
    _by_bid("First divergence", "bidding", _NEW_VOTER, sequential.new_voter),
    _by_bid("All the parts", "static bids", _EVERY, sequential.every_new_item),
    Theorem("A higher limit, by bid", "prefix", _BIDDING, _LIMIT, sequential.higher_limit),
    Theorem("More seats, by runs", "seats", Sequential, _LIMIT, sequential.seats, True),
    Theorem("Deleting an item, by runs", "same runs", _BIDDING, _DELETION, sequential.deletion),
    Theorem("A twin", "same runs", _BIDDING, _TWIN, sequential.twin),

    Theorem("More support, in a priority list", "fixed ranks", Ranked | Sequential, _SETS,
            priority_lists.more_support),
    Theorem("A voter's items, in a priority list", "fixed ranks", Ranked | _BIDDING,
            (*_SETS, Kind.DEPARTURE), priority_lists.her_items, promise=priority_lists.no_loss),

    Theorem("First divergence, in stages", "stages", Staged, _SOME + _APPROVAL + _NEW_VOTER,
            lambda _, __: [], parts=stages.until_funded),
    Theorem("The same runs, in stages", "stages", Staged, _TWIN + _DELETION,
            lambda _, __: [], parts=stages.same_runs),
)
# fmt: on


_BACKWARDS: dict[Ties, Ties] = {"possible": "necessary", "necessary": "possible"}


def prove_changes(
    rule: RuleForm, axiom: ChangeAxiom, ties: Ties, costs: Costs, alone: bool
) -> Derivation:
    """Each case of the axiom needs a theorem."""
    theorems = [
        theorem
        for theorem in THEOREMS
        if isinstance(rule, theorem.rule) and not (theorem.needs_equal_costs and costs == "any")
    ]
    if not theorems:
        raise NoProofError("no theorem about a change covers a rule of this kind")
    if not axiom.cases:
        raise NoProofError("the axiom asks nothing")
    proved = [
        _prove_case(rule, case, changes_in(case, axiom.parameters, alone), theorems, ties)
        for case in axiom.cases
    ]
    return Derivation(
        proved[0].schema,
        [title for each in proved for title in each.titles],
        [step for each in proved for step in each.steps],
        " ".join(dict.fromkeys(each.setting for each in proved)),
    )


def _prove_case(
    rule: RuleForm,
    case: ChangeCase | JoinCase,
    changes: Iterable[Change],
    theorems: list[Theorem],
    ties: Ties,
) -> Derivation:
    """A theorem that would give the axiom's demand is closer than one that would not."""
    failed_steps, too_weak = list[NoProofError](), list[NoProofError]()
    for change in changes:
        reading = _BACKWARDS.get(ties, ties) if change.backwards else ties
        for theorem in (theorem for theorem in theorems if change.kind in theorem.kinds):
            refusals = too_weak
            try:
                conclusion = _conclusion(theorem.promise(rule, change), change, case)
                refusals = failed_steps
                titles, steps = _applied(theorem, rule, change, reading)
            except NoProofError as refusal:
                refusals.append(closest(theorem.title, refusal))
            else:
                titles += ["A change read backwards"] * change.backwards
                return Derivation(theorem.schema, titles, steps + conclusion, setting_of(change))
    uncovered = NoProofError("no theorem about rules of this kind covers this change")
    raise [*failed_steps, *too_weak, uncovered][0]


def _applied(
    theorem: Theorem, rule: RuleForm, change: Change, reading: Ties
) -> tuple[list[str], list[Step]]:
    """The titles of all the results that are needed, and their steps."""
    titles, steps = [theorem.title, *theorem.lemmas], theorem.steps(rule, change)
    if reading not in theorem.readings:
        raise NoProofError(f"it does not cover the reading {reading!r} of ties")
    for number, part in enumerate(theorem.parts(rule, change), 1):
        attempts = (
            partial(_applied, own, part.rule, part.change, reading)
            for own in THEOREMS
            if isinstance(part.rule, own.rule) and change.kind in own.kinds
            if part.title in (None, own.title) and not own.needs_equal_costs
            if own.promise(part.rule, change) == change.promise
        )
        try:
            more_titles, more_steps = first_proved(attempts, "no theorem covers the change")
        except NoProofError as refusal:
            raise NoProofError(f"for stage {number}, {refusal}") from None
        titles += more_titles
        steps += [replace(step, claim=f"Stage {number}: {step.claim}") for step in more_steps]
    return titles, steps


def _conclusion(promise: Node, change: Change, case: ChangeCase | JoinCase) -> list[Step]:
    """Every reading of ties pairs outcomes alike for the theorem and for the axiom."""
    steps, demand = list[Step](), case.demand
    if change.provided != TRUE:
        claim = "The axiom asks only about a voter who approved none of the items."
        steps += follows(conjunction([case.path, case.when]), change.provided, "premise", claim)
    if isinstance(case, JoinCase):
        # Under `necessary`, an outcome is paired only with those of the parts that meet `given`.
        agreed = same_set(outcome_of_part(0), outcome_of_part(1))
        claim = "The axiom applies whenever the two electorates have the same outcome."
        steps += follows(agreed, case.given, "premise", claim)
        demand = implication(case.given, demand)
    claim = "What the theorem says of the outcomes implies what the axiom demands."
    return steps + follows(promise, demand, "conclusion", claim)
