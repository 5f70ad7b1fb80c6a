"""The steps of the theorems about max rules, whose winners have the most total satisfaction."""

from axiomcheck._engines.proof.changes import Change, Kind
from axiomcheck._engines.proof.obligations import Obligation, require_read
from axiomcheck._engines.proof.replacements import (
    all_new_items_fit,
    more_room,
    positive_costs,
    some_but_not_all,
)
from axiomcheck._errors import NoProofError
from axiomcheck._ir.evaluation import is_total
from axiomcheck._ir.forms import GOT, NEW, OLD, Optimising
from axiomcheck._ir.nodes import Compare, Node, SetOperation, substituted
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import implies
from axiomcheck._numbers.terms import variable


def require_total(rule: Optimising) -> None:
    if not is_total(rule.objective):
        raise NoProofError("the rule maximises something other than total satisfaction")
    require_read(rule.satisfaction)


def any_sum(rule: Optimising, _: Change) -> list[Step]:
    """For the theorems that hold whatever the satisfaction function is."""
    require_total(rule)
    return []


def no_gain(rule: Optimising, change: Change) -> Node:
    """That by the rule's own measure, a voter gets no more after the change than before it."""
    ballot = change.ballot
    assert ballot is not None
    before, after = (
        substituted(rule.satisfaction, {GOT: SetOperation("&", ballot, outcome)})
        for outcome in (OLD, NEW)
    )
    return Compare(">=", before, after)


def exchange(rule: Optimising, change: Change) -> list[Step]:
    require_total(rule)
    items = change.items
    steps = positive_costs(items) + all_new_items_fit(items)

    step, others = Obligation(items.given), variable("others_cost", least=0)
    steps += step.discharged(
        "fits back",
        "Other items that fit after the change also fit before it.",
        implies(step.named("spent", others) <= items.new_limit, others <= items.limit),
    )

    step, satisfaction = Obligation(items.given), rule.satisfaction
    kept, rival = (SetSummary() if items.alone else step.any_set(n) for n in ("kept", "rival"))
    taken, _ = some_but_not_all(step, items)
    with_new = step.satisfaction("with_new", satisfaction, kept | items.new.summary)
    with_old = step.satisfaction("with_old", satisfaction, kept | items.old.summary)
    rival_with = step.satisfaction("rival_with_taken", satisfaction, rival | taken)
    rival_without = step.satisfaction("rival_alone", satisfaction, rival)
    effect = "lowers no supporter's satisfaction, whatever else she gets."
    if items.every:
        effect = "gains a supporter at least what some, but not all, of those add anywhere."
    return steps + step.discharged(
        "exchange",
        f"Exchanging {items.words.before} for {items.words.after} {effect}",
        with_new - with_old >= rival_with - rival_without,
    )


def seats(rule: Optimising, change: Change) -> list[Step]:
    require_total(rule)
    items = change.items
    if not items.old.single:
        raise NoProofError("the theorem about seats follows one item at a time")
    return more_room(items) + constant_gain(rule.satisfaction, "additive")


def more_support(rule: Optimising, change: Change) -> list[Step]:
    require_total(rule)
    steps = constant_gain(rule.satisfaction) if change.kind is Kind.APPROVALS else []
    return steps + monotone(rule.satisfaction, first_item=change.kind is Kind.NEW_VOTER)


def monotone(satisfaction: Node, first_item: bool = False) -> list[Step]:
    step = Obligation()
    held = SetSummary() if first_item else step.any_set("held")
    gain = step.gain("gain", satisfaction, held, variable("cost", least=1))
    claim = f"{'A first' if first_item else 'One more'} item lowers no voter's satisfaction."
    return step.discharged("monotone", claim, gain >= 0)


def constant_gain(satisfaction: Node, name: str = "constant") -> list[Step]:
    step, cost = Obligation(), variable("cost", least=1)
    beside = step.gain("gain", satisfaction, step.any_set("held"), cost)
    return step.discharged(
        name,
        "What an item adds for a supporter does not depend on what else she gets.",
        beside == step.gain("gain_alone", satisfaction, SetSummary(), cost),
    )
