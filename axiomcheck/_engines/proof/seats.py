"""A higher limit when all items cost the same. docs/domains.md argues it in full."""

from axiomcheck._define.rules import SequentialRule
from axiomcheck._define.satisfaction import OptimisingRule, RankedRule
from axiomcheck._engines.proof.bids import bidding_of
from axiomcheck._engines.proof.generic import Replacement
from axiomcheck._engines.proof.runs import more_room, same_bids
from axiomcheck._engines.proof.steps import Claim, NoProofError
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Proof, Step
from axiomcheck._numbers.terms import variable

_SEATS = (
    "All items cost the same, so a set fits exactly if it has at most k items, for some number k "
    'of seats. By the step "more room", k does not fall.'
)
_RUNS = (
    "While a seat is free, every item fits. So in a common state both elections have the same "
    "best items, until the old seats are taken. Every run at the old limit therefore begins a "
    "run at the new, every run at the new limit begins with a whole run at the old, and the same "
    "goes for the runs by item order. No run drops an item."
)
_BEST = (
    'By the step "additive", each item has a value of its own, and a budget is worth the sum of '
    "its items' values. An item is in some winning budget exactly if its value is not negative "
    "and fewer than k items have more. It is in every one exactly if its value is positive and "
    "fewer than k others have as much. It wins by item order exactly if its value is not "
    "negative and fewer than k items have more, or have as much and stand before it. Each of "
    "these stays true when k grows."
)


def by_seats(rule: OptimisingRule | RankedRule | SequentialRule, change: Replacement) -> Proof:
    if change.new is not change.old or not change.old.single:
        raise NoProofError("equal costs help only with a change to the limit")
    steps = more_room(change)
    if isinstance(rule, OptimisingRule):
        return Proof("seats", f"{_SEATS}\n\n{_BEST}", (*steps, *_additive(rule)))
    why = "An item's rank depends on its gain and its cost, and not on the limit."
    if isinstance(rule, SequentialRule):
        steps += same_bids(bidding_of(rule), change)
        why = 'Both elections start alike, and by the step "same bids" they have the same bids.'
    return Proof("seats", f"{_SEATS}\n\n{why} {_RUNS}", tuple(steps))


def _additive(rule: OptimisingRule) -> list[Step]:
    if not rule.utilitarian:
        raise NoProofError("the rule maximises something other than total satisfaction")
    claim, cost = Claim(), variable("cost", least=1)
    beside = claim.gain("gain", rule.valuation, claim.any_set("held"), cost)
    return claim.discharged(
        "additive",
        "What an item adds for a supporter does not depend on what else she gets.",
        beside == claim.gain("gain_alone", rule.valuation, SetSummary(), cost),
    )
