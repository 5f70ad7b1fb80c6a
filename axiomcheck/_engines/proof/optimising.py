"""The steps of the theorems about a change, for rules whose winners maximise an objective."""

from axiomcheck._engines.proof import aggregates
from axiomcheck._engines.proof.changes import Change, Kind
from axiomcheck._engines.proof.obligations import Obligation, require_read
from axiomcheck._engines.proof.replacements import (
    all_new_items_fit,
    more_room,
    positive_costs,
    some_but_not_all,
)
from axiomcheck._errors import NoProofError
from axiomcheck._ir.build import disjunction, same_set
from axiomcheck._ir.forms import GOT, NEW, OLD, Optimising
from axiomcheck._ir.nodes import Compare, Node, SetOperation, substituted
from axiomcheck._ir.objectives import LEAST
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import implies
from axiomcheck._numbers.terms import as_term, variable


def _budgets_correspond(change: Change) -> list[Step]:
    items = change.items
    steps = positive_costs(items) + all_new_items_fit(items)
    step, others = Obligation(items.given), variable("others_cost", least=0)
    return steps + step.discharged(
        "fits back",
        "Other items that fit after the change also fit before it.",
        implies(others <= items.new_limit, others <= items.limit),
    )


def exchange(rule: Optimising, change: Change) -> list[Step]:
    items = change.items
    whole = all(group.whole or as_term(group.member).whole for group in (items.old, items.new))
    steps = aggregates.monotone(rule, whole=whole) + _budgets_correspond(change)
    step = Obligation(items.given)
    kept = SetSummary() if items.alone else step.any_set("kept")
    before = step.satisfaction("before", rule.satisfaction, kept | items.old.summary)
    after = step.satisfaction("after", rule.satisfaction, kept | items.new.summary)
    claim = (
        f"Exchanging {items.words.before} for {items.words.after} lowers no supporter's "
        "satisfaction, whatever else she gets."
    )
    return steps + step.discharged("exchange", claim, after >= before)


def exchange_for_all(rule: Optimising, change: Change) -> list[Step]:
    satisfaction, items = aggregates.as_total(rule), change.items
    steps, step = _budgets_correspond(change), Obligation(items.given)
    kept, rival = (SetSummary() if items.alone else step.any_set(n) for n in ("kept", "rival"))
    taken, _ = some_but_not_all(step, items)
    before = step.satisfaction("before", satisfaction, kept | items.old.summary)
    after = step.satisfaction("after", satisfaction, kept | items.new.summary)
    rival_with = step.satisfaction("rival_with_taken", satisfaction, rival | taken)
    rival_without = step.satisfaction("rival_alone", satisfaction, rival)
    claim = (
        f"Exchanging {items.words.before} for {items.words.after} gains a supporter at least what "
        "some, but not all, of those add anywhere."
    )
    return steps + step.discharged("exchange", claim, after - before >= rival_with - rival_without)


def seats(rule: Optimising, change: Change) -> list[Step]:
    satisfaction = aggregates.as_total(rule)
    if not change.items.old.single:
        raise NoProofError("it follows only one item at a time")
    return more_room(change.items) + constant_gain(satisfaction, "additive")


def one_more_approval(rule: Optimising, _: Change) -> list[Step]:
    return aggregates.monotone(rule) + monotone(rule.satisfaction)


def approvals_of_a_set(rule: Optimising, _: Change) -> list[Step]:
    satisfaction = aggregates.as_total(rule)
    return constant_gain(satisfaction) + monotone(satisfaction)


def twin(rule: Optimising, _: Change) -> list[Step]:
    steps, step, cost = aggregates.monotone(rule), Obligation(), variable("cost", least=1)
    gain = step.gain(
        "gain", rule.satisfaction, step.any_set("held") | SetSummary.single(cost), cost
    )
    claim = "Beside the item, its twin adds nothing for a supporter, whatever else she gets."
    return steps + step.discharged("twin", claim, gain <= 0)


def deletion(rule: Optimising, _: Change) -> list[Step]:
    """All that the theorem needs is that the objective reads only the voters' satisfactions."""
    require_read(rule.objective, rule.satisfaction)
    return []


def join(rule: Optimising, _: Change, strictly: bool) -> list[Step]:
    return aggregates.separable(rule, strictly)


def new_voter(rule: Optimising, change: Change, strictly: bool) -> list[Step]:
    steps = aggregates.separable(rule, strictly) + aggregates.monotone(rule)
    return steps + monotone(rule.satisfaction, first_item=change.kind is Kind.NEW_VOTER)


def departure(rule: Optimising, _: Change) -> list[Step]:
    return aggregates.separable(rule, strictly=True) + aggregates.monotone(rule, strictly=True)


def departure_from_the_least(rule: Optimising, _: Change) -> list[Step]:
    require_read(rule.satisfaction)
    if rule.objective != LEAST:
        raise NoProofError("the objective is not the least satisfaction")
    return []


def _hers(rule: Optimising, change: Change, outcome: Node) -> Node:
    assert change.ballot is not None
    return substituted(rule.satisfaction, {GOT: SetOperation("&", change.ballot, outcome)})


def no_gain(rule: Optimising, change: Change) -> Node:
    """That by the rule's own measure, the voter who leaves gets no more than before."""
    return Compare(">=", _hers(rule, change, OLD), _hers(rule, change, NEW))


def loss_or_no_change(rule: Optimising, change: Change) -> Node:
    loss = Compare(">", _hers(rule, change, OLD), _hers(rule, change, NEW))
    return disjunction([loss, same_set(OLD, NEW)])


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
