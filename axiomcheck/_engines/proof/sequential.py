"""The steps of the theorems about sequential rules, which follow a run through a change."""

import functools
import itertools
from dataclasses import replace

from axiomcheck._engines.proof import balances
from axiomcheck._engines.proof.bids import Bidding, BidInputs, Offer
from axiomcheck._engines.proof.changes import Change
from axiomcheck._engines.proof.obligations import Obligation, first_proved
from axiomcheck._engines.proof.replacements import (
    Replacement,
    all_new_items_fit,
    fits,
    more_room,
    positive_costs,
    same_limit,
    ways_to_pick,
)
from axiomcheck._errors import NoProofError
from axiomcheck._ir.forms import Overspending, Sequential
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, implies
from axiomcheck._numbers.terms import Term, known_positive, variable


def some_new_item(rule: Sequential | Overspending, change: Change) -> list[Step]:
    bidding, items = Bidding(rule), change.items

    def steps_for(who: str, picked: Condition) -> list[Step]:
        # Unless the rule passes over it, any item that does not fit could end the run.
        fitting = (who, picked) if bidding.overflow == "skip" else (_each(items), True)
        return _fits(bidding, items, *fitting) + _outbids(bidding, items, who, picked)

    steps = positive_costs(items) + same_limit(items)
    steps += balances.solvency(bidding) if bidding.has_accounts else []
    picks = (functools.partial(steps_for, *pick) for pick in ways_to_pick(items).items())
    return steps + first_proved(picks, "there is no new item")


def _each(items: Replacement) -> str:
    return items.words.after if items.new.single else f"each {items.words.member}"


def _fits(bidding: Bidding, items: Replacement, who: str, picked: Condition) -> list[Step]:
    if not bidding.overspends:
        return fits(items, items.new.member, who, picked)
    left, later = variable("left", integer=False), variable("spent_later", least=0)
    last = items.old.member
    at_last = left - later - (items.old.summary.cost - last)
    return Obligation([*items.given, picked]).discharged(
        "fits",
        f"While the money left could still fund {items.words.before}, {who} fits.",
        implies(bidding.fits(at_last, last), bidding.fits(left, items.new.member)),
    )


def modest_overspending(bidding: Bidding) -> list[Step]:
    if not bidding.overspends:
        return []
    left, more = variable("left", integer=False), variable("more", least=0, integer=False)
    cost = variable("cost", least=1)
    return Obligation().discharged(
        "overspending",
        "Nothing fits once the limit is exceeded, and what fits also does with more money left.",
        implies(bidding.fits(left, cost), all_of([left >= 0, bidding.fits(left + more, cost)])),
    )


def every_new_item(rule: Sequential | Overspending, change: Change) -> list[Step]:
    bidding, items = Bidding(rule), change.items
    if not bidding.is_fixed or bidding.overflow == "stop-if-any":
        raise NoProofError(
            "all the parts must be funded, but the first may change the bids or end the run"
        )
    if bidding.overspends:
        raise NoProofError("all the parts must be funded, but the rule may overspend on just one")
    if items.new is items.old:
        raise NoProofError("the change keeps several items as they are")
    steps = positive_costs(items) + same_limit(items) + all_new_items_fit(items)
    return steps + _outbids(bidding, items, _each(items), True)


def _outbids(bidding: Bidding, items: Replacement, who: str, picked: Condition) -> list[Step]:
    old = replace(BidInputs.unknown("old"), cost=items.old.member, limit=items.limit)
    new = old.varied("after", cost=items.new.member)
    step = Obligation([*items.given, picked, old.consistent(), new.consistent()])
    step.assume(bidding.overspends or items.old.summary.cost <= items.limit)
    if bidding.has_accounts:
        step.assume(balances.without_debts(old), balances.without_debts(new))
    if "cap" in bidding.reads:
        step.assume(balances.caps_follow_costs(old, new))
    step.assume(balances.improved(bidding, new, old), balances.improved(bidding, old, new))
    earlier = items.words.before if items.old.single else f"any of {items.words.before}"
    return step.discharged(
        "bid",
        f"If the money could fund {items.words.before}, then in any state {who} bids whenever "
        f"{earlier} does, and no higher.",
        balances.bids_no_higher(bidding, new, than=old),
    )


def one_more_approval(rule: Sequential | Overspending, _: Change) -> list[Step]:
    bidding, old, unknown = Bidding(rule), BidInputs.unknown("old"), BidInputs.unknown("new")
    new = old.varied("new", approvals=unknown.approvals, total=unknown.total)
    balance = variable("balance", least=0, integer=False)
    step = Obligation([old.consistent(), new.consistent(), balances.improved(bidding, new, old)])
    step.assume(bidding.overspends or old.cost <= old.limit)
    step.assume(balances.one_more_supporter(old, new, balance))
    step.assume(balances.without_debts(old), balances.without_debts(new))
    steps = modest_overspending(bidding)
    steps += balances.solvency(bidding) if bidding.has_accounts else []

    def outbids() -> list[Step]:
        return step.discharged(
            "bid",
            "If the money could fund the item and it is eligible, then in the same state it bids "
            "with one more supporter too, and no higher.",
            balances.bids_no_higher(bidding, new, than=old),
        )

    try:
        return steps + outbids()
    except NoProofError as refusal:
        if "reset" not in bidding.updates:
            raise
        step.assume(balances.below_the_bid(bidding, old, balance))
        try:
            return steps + balances.levelling(bidding) + outbids()
        except NoProofError as second:
            raise NoProofError(f"{refusal}, and as for a bound on balances, {second}") from None


def new_voter(rule: Sequential | Overspending, change: Change) -> list[Step]:
    bidding = Bidding(rule)
    balance = bidding.balance(variable("limit", least=1), variable("voters", least=1))
    if "voters" in bidding.reads or isinstance(balance, Term):
        raise NoProofError("a new voter may change every bid, as the rule counts the voters")
    return one_more_approval(rule, change)


def twin(rule: Sequential | Overspending, _: Change) -> list[Step]:
    """All that the theorem needs is that each bid reads only its own item."""
    Bidding(rule)
    return []


def deletion(rule: Sequential | Overspending, _: Change) -> list[Step]:
    if Bidding(rule).overflow != "skip":
        raise NoProofError("an unfunded item may be what ends the run")
    return []


def higher_limit(rule: Sequential | Overspending, change: Change) -> list[Step]:
    if (bidding := Bidding(rule)).overflow == "skip":
        raise NoProofError("the rule passes over items that do not fit, which a new limit may not")
    return modest_overspending(bidding) + seats(rule, change)


def seats(rule: Sequential | Overspending, change: Change) -> list[Step]:
    bidding, items = Bidding(rule), change.items
    steps = more_room(items)
    old = replace(BidInputs.unknown("item"), cost=items.any_cost, limit=items.limit)
    new = replace(old, limit=known_positive(items.new_limit))
    if bidding.has_accounts:
        step = Obligation(items.given)
        first = step.named("first_balance", bidding.balance(old.limit, old.voters))
        steps += step.discharged(
            "same start",
            "Each voter starts with the same balance at both limits.",
            first == bidding.balance(new.limit, new.voters),
        )
    before, after = bidding.bids(old), bidding.bids(new)
    pairs = itertools.product(bidding.offers(old), bidding.offers(new))
    return steps + Obligation([*items.given, old.consistent()]).discharged(
        "same bids",
        "Given the axiom's premise, in any state each item bids at both limits or at neither, at "
        "the same price and with the same effect.",
        all_of([implies(before, after), implies(after, before), *itertools.starmap(_alike, pairs)]),
    )


def _alike(one: Offer, other: Offer) -> Condition:
    same = [one.price == other.price, one.update == other.update, one.amount == other.amount]
    return implies(all_of([one.when, other.when]), all_of(same))
