"""The steps of the theorems about ranked rules, which add an item of greatest rank at a time."""

import contextlib
import functools
from itertools import chain

from axiomcheck._engines.proof.changes import Change, Kind
from axiomcheck._engines.proof.obligations import Obligation, first_proved, require_read
from axiomcheck._engines.proof.optimising import monotone
from axiomcheck._engines.proof.replacements import (
    Replacement,
    all_new_items_fit,
    fits,
    more_room,
    positive_costs,
    same_limit,
    some_but_not_all,
    ways_to_pick,
)
from axiomcheck._errors import NoProofError
from axiomcheck._ir.evaluation import evaluate, gain_of
from axiomcheck._ir.forms import COST, GAIN, Ranked
from axiomcheck._ir.nodes import Node
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of
from axiomcheck._numbers.terms import Number, known_positive, variable

_NOT_NEGATIVE = "is negative neither before nor after"


def rank_of(rule: Ranked, gain: Number, cost: Number) -> Number:
    values: dict[Node, Number] = {GAIN: gain, COST: cost}
    rank: Number = evaluate(rule.rank, values.__getitem__)
    return rank


def any_rank(rule: Ranked, _: Change) -> list[Step]:
    """For the theorems that hold of any function of gain and cost, and any satisfaction."""
    require_read(rule.satisfaction, rule.rank)
    return []


def additive_rank(rule: Ranked) -> list[Step]:
    cost = known_positive(variable("cost", least=0, integer=False))
    one, other = variable("gain", integer=False), variable("other_gain", integer=False)
    step = Obligation([cost > 0])
    together = step.named("rank_of_sum", rank_of(rule, one + other, cost))
    apart = step.named("sum_of_ranks", rank_of(rule, one, cost) + rank_of(rule, other, cost))
    return step.discharged(
        "additive",
        "The rank of a sum of gains is the sum of their ranks, so voters can be taken one by one.",
        together == apart,
    )


def _for_one_item(items: Replacement) -> list[Step]:
    """Ranks cannot matter if the election has no other items."""
    return positive_costs(items) + same_limit(items) + all_new_items_fit(items)


def some_new_item(rule: Ranked, change: Change) -> list[Step]:
    items = change.items
    if items.alone:
        return _for_one_item(items)

    def steps_for(who: str, picked: Condition) -> list[Step]:
        fitting = fits(items, items.new.member, who, picked)
        return fitting + _outranks(rule, items, who, picked)

    steps = positive_costs(items) + same_limit(items)
    picks = (functools.partial(steps_for, *pick) for pick in ways_to_pick(items).items())
    return steps + first_proved(picks, "there is no new item")


def every_new_item(rule: Ranked, change: Change) -> list[Step]:
    items = change.items
    steps = _for_one_item(items)
    if items.alone:
        return steps
    steps += _outranks(rule, items, f"each unfunded {items.words.member}", True)
    step, cost = Obligation(items.given), variable("other_cost", least=1)
    held, (taken, _) = step.any_set("held"), some_but_not_all(step, items)
    beside = step.gain("gain_beside_new", rule.satisfaction, held | taken, cost)
    return steps + step.discharged(
        "independent",
        f"Funding some of {items.words.after} changes no voter's gain from another item.",
        beside == step.gain("gain", rule.satisfaction, held, cost),
    )


def _outranks(rule: Ranked, items: Replacement, who: str, picked: Condition) -> list[Step]:
    try:
        additive = additive_rank(rule)
    except NoProofError:
        return _outranks_in_total(rule, items, who, picked)
    return additive + _outranks_for_each(rule, items, who, picked)


def _facts_that_add_up(
    rule: Ranked, costs: tuple[Number, Number], before: Number, after: Number
) -> dict[str, Condition]:
    """They are linear in the two gains, so what holds of each supporter holds of the totals."""
    alone = [gain_of(rule.satisfaction, SetSummary(), cost) for cost in costs]
    return {
        _NOT_NEGATIVE: all_of([before >= 0, after >= 0]),
        "does not fall": after >= before,
        "does not fall for each unit of cost": after * costs[0] >= before * costs[1],
        "does not fall in proportion to that of a voter who has nothing": (
            after * alone[0] >= before * alone[1]
        ),
    }


def _outranks_in_total(rule: Ranked, items: Replacement, who: str, picked: Condition) -> list[Step]:
    each, total = (Obligation([*items.given, picked]) for _ in range(2))
    held, (taken, cost) = each.any_set("held"), some_but_not_all(each, items)
    before = each.gain("gain_before", rule.satisfaction, held, items.old.member)
    after = each.gain("gain_after", rule.satisfaction, held | taken, cost)
    steps: dict[str, list[Step]] = {}
    for fact, holds in _facts_that_add_up(rule, (items.old.member, cost), before, after).items():
        claim = f"With {who} in the place of {_any_of(items)}, a supporter's gain {fact}."
        with contextlib.suppress(NoProofError):
            steps[fact] = each.discharged("gains", claim, holds)

    costs = items.old.member, some_but_not_all(total, items)[1]
    least = 0 if _NOT_NEGATIVE in steps else None
    gains = [variable(name, least=least, integer=False) for name in ("gain_before", "gain_after")]
    total.assume(*map(_facts_that_add_up(rule, costs, *gains).__getitem__, steps))
    ranks = [rank_of(rule, *pair) for pair in zip(gains, costs, strict=True)]
    total.show("rank_before", ranks[0])
    total.show("rank_after", ranks[1])
    claim = f"Given such total gains, {who} ranks at least as high as {_any_of(items)}."
    return [*chain(*steps.values()), *total.discharged("rank", claim, ranks[1] >= ranks[0])]


def _any_of(items: Replacement) -> str:
    return items.words.before if items.old.single else f"any of {items.words.before}"


def _outranks_for_each(rule: Ranked, items: Replacement, who: str, picked: Condition) -> list[Step]:
    step = Obligation([*items.given, picked])
    held = step.any_set("held")
    taken, cost = some_but_not_all(step, items)
    old_gain = step.gain("gain_before", rule.satisfaction, held, items.old.member)
    new_gain = step.gain("gain_after", rule.satisfaction, held | taken, cost)
    before, after = rank_of(rule, old_gain, items.old.member), rank_of(rule, new_gain, cost)
    step.show(
        "rank_before",
        rank_of(rule, gain_of(rule.satisfaction, held, items.old.member), items.old.member),
    )
    step.show("rank_after", rank_of(rule, gain_of(rule.satisfaction, held | taken, cost), cost))
    earlier = _any_of(items)
    claim = (
        f"For each supporter, whatever else she gets, {who} ranks at least as high as {earlier}."
    )
    return step.discharged("rank", claim, after >= before)


def seats(rule: Ranked, change: Change) -> list[Step]:
    """A rank cannot read the limit, so there is nothing to show of it."""
    return more_room(change.items)


def more_support(rule: Ranked, change: Change) -> list[Step]:
    step, cost = Obligation(), variable("cost", least=1)
    try:
        steps = additive_rank(rule)
    except NoProofError:
        gain, hers = (variable(name, least=0, integer=False) for name in ("gain", "her_gain"))
        claim = "At the same cost, a greater gain has no lower rank."
        rises = rank_of(rule, gain + hers, cost) >= rank_of(rule, gain, cost)
        return monotone(rule.satisfaction) + step.discharged("rank", claim, rises)
    held = SetSummary() if change.kind is Kind.NEW_VOTER else step.any_set("held")
    rank = rank_of(rule, step.gain("gain", rule.satisfaction, held, cost), cost)
    claim = "The new approval adds nothing negative to an item's rank."
    return steps + step.discharged("rank", claim, rank >= 0)
