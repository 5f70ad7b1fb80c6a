"""Lemmas about `Accounts`, and the steps that earn them. docs/theorems.md proves each.

A lemma is a condition on the inputs of bids, so that the tests can hold it against real accounts.
"""

import itertools
from dataclasses import replace

from axiomcheck._engines.proof.bids import Bidding, BidInputs, Offer, no_higher
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies
from axiomcheck._numbers.terms import Number, variable


def without_debts(item: BidInputs) -> Condition:
    """True of every item while no balance is negative."""
    return all_of([item.total >= 0, implies(item.affordable, item.cap <= item.cost)])


def caps_follow_costs(one: BidInputs, other: BidInputs) -> Condition:
    """True of two items with the same supporters, while no balance is negative."""

    def follows(cheap: BidInputs, dear: BidInputs) -> Condition:
        ordered = [cheap.cap <= dear.cap, cheap.cap * dear.cost <= dear.cap * cheap.cost]
        return implies(all_of([dear.affordable, cheap.cost <= dear.cost]), all_of(ordered))

    return all_of([follows(one, other), follows(other, one)])


def one_more_supporter(old: BidInputs, new: BidInputs, balance: Number) -> Condition:
    """True of an item before and after a voter with this balance joins its supporters."""
    return all_of(
        [
            new.approvals == old.approvals + 1,
            new.total == old.total + balance,
            implies(all_of([old.affordable, balance >= 0]), new.cap <= old.cap),
        ]
    )


def payers_follow(better: BidInputs, worse: BidInputs) -> Condition:
    """True if `better` costs no more than `worse`, and has all its supporters."""
    counted = (
        any_of([item.payers == 0, all_of([item.payers >= 1, item.affordable])])
        for item in (better, worse)
    )
    few = better.payers <= better.approvals, worse.payers <= worse.approvals
    return all_of([*counted, *few, better.payers >= worse.payers])


def parts_follow(better: BidInputs, worse: BidInputs) -> Condition:
    """True if `better` costs no more than `worse`, and has all its supporters."""
    rate = better.part_rate * worse.cost <= worse.part_rate * better.cost
    has_a_part = implies(worse.part > 0, all_of([better.part > 0, rate]))
    return all_of([better.part <= 1, worse.part <= 1, has_a_part])


def improved(bidding: Bidding, better: BidInputs, worse: BidInputs) -> Condition:
    """The last two lemmas, as far as the bids need them. No balance may be negative."""
    lemmas = [payers_follow(better, worse)] * ("payers" in bidding.reads)
    lemmas += [parts_follow(better, worse)] * ("part" in bidding.reads)
    return implies(better.cost <= worse.cost, all_of(lemmas))


def below_the_bid(bidding: Bidding, item: BidInputs, balance: Number) -> Condition:
    """True of every voter's balance and every eligible item, given the steps of `levelling`."""
    return all_of(implies(offer.when, balance <= offer.price) for offer in _levels(bidding, item))


def _levels(bidding: Bidding, item: BidInputs) -> list[Offer]:
    """Its offers, with the amount to which each resets the balances in the place of the price."""
    offers = bidding.offers(item)
    return [own._replace(price=own.amount) if own.update == "reset" else own for own in offers]


def bids_no_higher(bidding: Bidding, item: BidInputs, than: BidInputs) -> Condition:
    """If `than` bids, so does `item`, and its price is no higher."""
    return no_higher(bidding.offers(item), bidding.offers(than))


def solvency(bidding: Bidding) -> list[Step]:
    """The step by which no balance is ever negative."""
    item = BidInputs.unknown("item")
    step = Obligation([item.consistent(), without_debts(item)])
    first = step.named("first_balance", bidding.balance(item.limit, item.voters))
    resets = [
        implies(offer.when, offer.amount >= 0)
        for offer in bidding.offers(item)
        if offer.update == "reset"
    ]
    return step.discharged(
        "no debts",
        "No balance is negative at the start, and while that is so none is reset below 0.",
        all_of([first >= 0, *resets]),
    )


def levelling(bidding: Bidding) -> list[Step]:
    """The steps by which no balance ever exceeds an eligible item's level, given `solvency`."""
    item = BidInputs.unknown("item")
    given = [item.consistent(), without_debts(item)]
    rival = replace(BidInputs.unknown("other"), limit=item.limit, voters=item.voters)
    own, others = (zip(bidding.offers(p), _levels(bidding, p), strict=True) for p in (item, rival))
    ordered = [
        implies(all_of([one.when, other.when, one.price <= other.price]), low.price <= high.price)
        for (one, low), (other, high) in itertools.product(own, others)
    ]
    resets = (implies(one.when, one.update in (None, "reset")) for one in bidding.offers(item))
    steps = Obligation([*given, rival.consistent(), without_debts(rival)]).discharged(
        "level",
        "A winning bid changes balances only by resetting them, and an item that bids no more than "
        "another has no greater level.",
        all_of([*resets, *ordered]),
    )
    first = bidding.balance(item.limit, item.voters)
    steps += Obligation([*given, item.total == item.approvals * first]).discharged(
        "floor",
        "At the start, no bidder's level is below a voter's balance.",
        below_the_bid(bidding, item, first),
    )
    later = item.varied("later", total=variable("later_total", integer=False))
    given += [later.consistent(), without_debts(later), later.total >= item.total]
    return steps + Obligation(given).discharged(
        "rising",
        "When its supporters' balances rise, an item neither starts to bid nor lowers its level.",
        no_higher(_levels(bidding, item), than=_levels(bidding, later)),
    )
