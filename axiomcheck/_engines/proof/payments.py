"""The steps which show that a sequential rule is like Equal Shares, or like Phragmén's rule."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import replace

from axiomcheck._engines.proof.bids import Bidding, BidInputs, Offer
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._errors import NoProofError
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, implies
from axiomcheck._numbers.terms import Number, known_positive, variable


def _any_item(name: str, like: BidInputs | None = None) -> BidInputs:
    item = BidInputs.unknown(name)
    return replace(item, limit=like.limit, voters=like.voters) if like else item


def _in_a_run(*items: BidInputs) -> Obligation:
    """No balance is ever negative, under either kind of rule."""
    return Obligation(all_of([item.consistent(), item.total >= 0]) for item in items)


def _of_every_offer(
    bidding: Bidding, item: BidInputs, test: Callable[[Offer], Condition]
) -> Condition:
    return all_of(implies(offer.when, test(offer)) for offer in bidding.offers(item))


def _order(bidding: Bidding, pair: list[BidInputs], what: str, no_greater: Condition) -> list[Step]:
    ways = itertools.product(*map(bidding.offers, pair))
    return _in_a_run(*pair).discharged(
        "order",
        f"An item that bids no more than another has no greater {what}.",
        all_of(implies(all_of([a.when, b.when, a.price <= b.price]), no_greater) for a, b in ways),
    )


def _two_items() -> list[BidInputs]:
    return [taken := _any_item("taken"), _any_item("other", taken)]


def shares(bidding: Bidding, whole: bool = True) -> list[Step]:
    item = _any_item("item")
    money = bidding.balance(item.limit, item.voters) * item.voters
    step = Obligation([item.limit > 0])
    money = step.named("all_the_money", money)
    steps = step.discharged(
        "shares",
        f"Every voter starts with {'b/n' if whole else 'an amount from 0 to b/n'}.",
        money == item.limit if whole else all_of([money >= 0, money <= item.limit]),
    )
    step, bids = _in_a_run(item), bidding.bids(item)
    step.assume(item.total <= item.limit)
    pays = _of_every_offer(
        bidding, item, lambda own: own.update == "pay" and own.amount == item.cap
    )
    return steps + step.discharged(
        "purchase",
        "An item bids exactly if its supporters hold its cost. If it wins, each pays its cap, or "
        "all that she has.",
        all_of([implies(bids, item.affordable), implies(item.affordable, bids), pays]),
    )


def shares_by_cap(bidding: Bidding) -> list[Step]:
    taken, other = pair = _two_items()
    return shares(bidding) + _order(bidding, pair, "cap", taken.cap <= other.cap)


def shares_by_rate(bidding: Bidding) -> list[Step]:
    # With the rate as the unknown, a cost cancels out of the bid before Z3 sees it.
    rates = [known_positive(variable("cap_per_cost", least=0, integer=False)) for _ in range(2)]
    pair = [replace(item, cap=r * item.cost) for item, r in zip(_two_items(), rates, strict=True)]
    order = _order(bidding, pair, "cap per cost", rates[0] <= rates[1])
    return shares(bidding) + order


def loads(bidding: Bidding) -> list[Step]:
    if bidding.overflow == "skip":
        raise NoProofError("the rule passes over an item that does not fit, and goes on")
    item = _any_item("item")
    step = Obligation([item.limit > 0])
    start = step.named("first_load", bidding.balance(item.limit, item.voters))
    steps = step.discharged("no load", "Every voter starts with the load 0.", start == 0)

    later = _any_item("later", item)
    later = replace(later, cost=item.cost, approvals=item.approvals)
    bids, supported = bidding.bids(item), item.approvals >= 1
    steps += _in_a_run(item, later).discharged(
        "bidders",
        "An item bids only if it has supporters, and surely if it also costs at most b. Whether it "
        "bids does not depend on the loads.",
        all_of(
            [
                implies(bids, all_of([supported, bidding.bids(later)])),
                implies(all_of([supported, item.cost <= item.limit]), bids),
            ]
        ),
    )

    def spreads(offer: Offer) -> Condition:
        return offer.update == "reset" and offer.amount * item.approvals == item.cost + item.total

    steps += _in_a_run(item).discharged(
        "spreading",
        "If an item wins, each supporter's load becomes its level: its cost and their loads "
        "together, divided by their number.",
        _of_every_offer(bidding, item, spreads),
    )
    levels: list[Number] = [variable("level", integer=False) for _ in range(2)]
    pair = [
        replace(one, total=level * one.approvals - one.cost)
        for one, level in zip(_two_items(), levels, strict=True)
    ]
    return steps + _order(bidding, pair, "level", levels[0] <= levels[1])
