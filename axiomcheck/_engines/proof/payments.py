"""The steps which show that a sequential rule is like Equal Shares, or like Phragmén's rule."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import replace

from axiomcheck._engines.proof.bids import Bidding, BidInputs, Offer
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.worths import COUNT, Worth
from axiomcheck._ir.forms import Sequential
from axiomcheck._ir.nodes import Node
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, implies
from axiomcheck._numbers.terms import Number, known_positive, ratio, variable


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


def every_item_bids(rule: Sequential) -> list[Step]:
    item = _any_item("item")
    return Obligation([item.consistent(), item.cost <= item.limit]).discharged(
        "every item",
        "Every item that costs at most the limit bids, in every state.",
        Bidding(rule).bids(item),
    )


def more_money(money: Node) -> list[Step]:
    item = _any_item("item")
    raised = replace(item, limit=_any_item("raised").limit)
    return Obligation([item.limit > 0, raised.limit >= item.limit]).discharged(
        "more money",
        "At a higher limit, the voters start with no less.",
        raised.value(money) >= item.value(money),
    )


def _can_be_bought(bidding: Bidding, item: BidInputs) -> Condition:
    return item.payers > 0 if "charge" in bidding.updates else item.affordable


def payments(bidding: Bidding) -> list[Step]:
    item = _any_item("item")
    step = Obligation([item.limit > 0])
    first = step.named("first_balance", bidding.balance(item.limit, item.voters))
    steps = step.discharged("endowment", "No voter starts with less than 0.", first >= 0)

    def pays(offer: Offer) -> Condition:
        if "charge" in bidding.updates:
            return offer.update == "charge" and offer.amount * item.payers == item.cost
        return offer.update == "pay" and offer.amount == item.cap

    bids = bidding.bids(item)
    return steps + _in_a_run(item).discharged(
        "payment",
        "An item bids only if it can be bought. If it wins, it is bought at its charge.",
        all_of(
            [implies(bids, _can_be_bought(bidding, item)), _of_every_offer(bidding, item, pays)]
        ),
    )


def shares(bidding: Bidding) -> list[Step]:
    item, steps = _any_item("item"), payments(bidding)
    step = Obligation([item.limit > 0])
    money = step.named("all_the_money", bidding.balance(item.limit, item.voters) * item.voters)
    steps += step.discharged("shares", "The voters start with at most b.", money <= item.limit)
    step = _in_a_run(item)
    step.assume(item.cost <= item.total, item.total <= item.limit, _can_be_bought(bidding, item))
    return steps + step.discharged(
        "purchase", "Every item that can be bought bids.", bidding.bids(item)
    )


def shares_by(worth: Worth, bidding: Bidding) -> list[Step]:
    steps, pair = worth.steps() + shares(bidding), _two_items()
    if "charge" in bidding.updates:
        rates = [ratio(p.cost, known_positive(p.payers) * worth.of_item(p.cost)) for p in pair]
    else:
        # With the rate as the unknown, a cost cancels out of the bid before Z3 sees it.
        rates = [known_positive(variable("rate", least=0, integer=False)) for _ in pair]
        caps = (rate * worth.of_item(item.cost) for item, rate in zip(pair, rates, strict=True))
        pair = [replace(item, cap=cap) for item, cap in zip(pair, caps, strict=True)]
    what = "charge" if worth == COUNT else "charge per worth"
    return steps + _order(bidding, pair, what, rates[0] <= rates[1])


def loads(bidding: Bidding) -> list[Step]:
    """The theorems that use these steps say what they need of the overflow."""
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
