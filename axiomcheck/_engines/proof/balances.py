"""Lemmas about `Accounts`, and the steps that earn them. docs/theorems.md proves each.

A lemma is a condition on the inputs of bids, so that the tests can hold it against real accounts.
"""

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
    return all_of(implies(offer.when, balance <= offer.price) for offer in bidding.offers(item))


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


def _levels(offer: Offer) -> Condition:
    return offer.update is None or (offer.update == "reset" and offer.amount == offer.price)


def levelling(bidding: Bidding) -> list[Step]:
    """The steps by which no balance ever exceeds an eligible item's bid. They need `solvency`."""
    item = BidInputs.unknown("item")
    given = [item.consistent(), without_debts(item)]
    steps = Obligation(given).discharged(
        "level",
        "If a winning bid changes its supporters' balances, it resets them to its price.",
        all_of(implies(offer.when, _levels(offer)) for offer in bidding.offers(item)),
    )
    first = bidding.balance(item.limit, item.voters)
    steps += Obligation([*given, item.total == item.approvals * first]).discharged(
        "floor",
        "At the start, no item bids less than a voter's balance.",
        below_the_bid(bidding, item, first),
    )
    later = item.varied("later", total=variable("later_total", integer=False))
    given += [later.consistent(), without_debts(later), later.total >= item.total]
    return steps + Obligation(given).discharged(
        "rising",
        "When its supporters' balances rise, an item neither starts to bid nor lowers its bid.",
        bids_no_higher(bidding, item, than=later),
    )
