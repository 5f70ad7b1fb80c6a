"""The steps of the theorems about rules that go down one list, since no bid ever changes."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from axiomcheck._engines.proof.bids import Bidding, BidInputs, Offer, no_higher
from axiomcheck._engines.proof.changes import Change, Kind
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.optimising import constant_gain
from axiomcheck._engines.proof.ranked import rank_of
from axiomcheck._engines.proof.sequential import modest_overspending
from axiomcheck._errors import NoProofError
from axiomcheck._ir.evaluation import gain_of
from axiomcheck._ir.forms import NEW, OLD, Overspending, Ranked, Sequential
from axiomcheck._ir.nodes import Compare, Figure, Node, SetOperation, Subset
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies
from axiomcheck._numbers.terms import variable

Listing: TypeAlias = Ranked | Sequential | Overspending


class _List(NamedTuple):
    """The `steps` show that an item's `offers` are the same throughout a run."""

    steps: list[Step]
    offers: Callable[[BidInputs], list[Offer]]

    def with_her(self, item: BidInputs) -> list[Offer]:
        return self.offers(replace(item, approvals=item.approvals + 1))


def _as_a_list(rule: Listing, change: Change) -> _List:
    if isinstance(rule, Ranked):

        def offers(item: BidInputs) -> list[Offer]:
            gain = item.approvals * gain_of(rule.satisfaction, SetSummary(), item.cost)
            return [Offer(True, -rank_of(rule, gain, item.cost), None, 0)]

        return _List(constant_gain(rule.satisfaction), offers)
    bidding = Bidding(rule)
    if not bidding.is_fixed:
        raise NoProofError("the bids may change during a run")
    if bidding.overflow == "stop-if-any":
        raise NoProofError("an item may end the run by being tied with another")
    if bidding.overflow == "skip" and bidding.overspends:
        raise NoProofError("the rule both overspends and passes over items")
    if "voters" in bidding.reads and change.kind is not Kind.APPROVALS:
        raise NoProofError("one voter may change every bid, as the rule counts the voters")
    return _List(modest_overspending(bidding), bidding.offers)


def _any_item(name: str) -> BidInputs:
    return replace(BidInputs.unknown(name), cost=variable(f"{name}_cost", least=1))


def _moves_up(listing: _List) -> list[Step]:
    item = _any_item("item")
    return listing.steps + Obligation([item.consistent()]).discharged(
        "bid",
        "With one more supporter, an item that is on the list stays on it, with no worse priority.",
        no_higher(listing.with_her(item), than=listing.offers(item)),
    )


def more_support(rule: Ranked | Sequential, change: Change) -> list[Step]:
    return _moves_up(_as_a_list(rule, change))


def her_items(rule: Listing, change: Change) -> list[Step]:
    listing, one = _as_a_list(rule, change), _any_item("item")
    other = replace(_any_item("other"), limit=one.limit, voters=one.voters)
    without = no_higher(listing.offers(one), than=listing.offers(other))
    with_her = no_higher(listing.with_her(one), than=listing.with_her(other))
    return _moves_up(listing) + Obligation([one.consistent(), other.consistent()]).discharged(
        "same order",
        "One more supporter for each of two items leaves their order, or their tie, as it is.",
        implies(_bids(listing.offers(other)), _alike(without, with_her)),
    )


def _bids(offers: list[Offer]) -> Condition:
    return any_of(offer.when for offer in offers)


def _alike(one: Condition, other: Condition) -> Condition:
    return all_of([implies(one, other), implies(other, one)])


def no_loss(rule: Listing, change: Change) -> Node:
    """That her items fare no worse with her support than without it."""
    hers = change.ballot or change.subject
    assert hers is not None
    outcomes = (OLD, NEW) if change.kind is Kind.DEPARTURE else (NEW, OLD)
    with_her, without = (SetOperation("&", hers, outcome) for outcome in outcomes)
    base = rule.base if isinstance(rule, Overspending) else rule
    if isinstance(base, Sequential) and base.overflow == "stop":
        return Subset(without, with_her)
    return Compare(">=", Figure("cost", with_her), Figure("cost", without))
