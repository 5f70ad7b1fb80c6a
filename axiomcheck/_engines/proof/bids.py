"""The bids of a sequential rule as a solver's terms, if they read only their own item."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from axiomcheck._errors import NoProofError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import approvals_of, cost_of
from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.forms import BIDDER, Sequential
from axiomcheck._ir.nodes import Node
from axiomcheck._ir.printing import show
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies
from axiomcheck._numbers.terms import Number, known_positive, variable

_INPUTS: dict[Node, str] = {
    cost_of(BIDDER): "cost",
    approvals_of(BIDDER): "approvals",
    nodes.Total(BIDDER): "total",
    nodes.Cap(BIDDER): "cap",
    nodes.Limit(): "limit",
    nodes.VoterCount(): "voters",
}
_OPERATIONS = (nodes.Arithmetic, nodes.If, nodes.Compare, nodes.And, nodes.Or, nodes.Not)


@dataclass(frozen=True, eq=False)
class BidInputs:
    """All that a bid may read about an item at one moment, as terms or as plain numbers.

    `total` is what its supporters have together. `cap` is `Accounts.cap` if the item is
    `affordable`, and otherwise any positive number, which no bid then uses.
    """

    cost: Number
    approvals: Number
    total: Number
    cap: Number
    limit: Number
    voters: Number

    @classmethod
    def unknown(cls, name: str) -> BidInputs:
        """Any item at any moment. Its step must assume `consistent()`.

        For a second item of the same election, `dataclasses.replace` the figures that are shared.
        """

        def positive(hint: str) -> Number:
            return known_positive(variable(hint, least=0, integer=False))

        return cls(
            positive(f"{name}_cost"),
            variable(f"{name}_approvals", least=0, integer=False),
            variable(f"{name}_total", integer=False),
            positive(f"{name}_cap"),
            positive("limit"),
            variable("voters", least=1, integer=False),
        )

    @property
    def affordable(self) -> Condition:
        """Whether `Accounts.cap` is not None."""
        return self.total >= self.cost

    def consistent(self) -> Condition:
        """Facts that hold whatever the balances are, even negative ones."""
        supported = all_of([self.approvals >= 1, self.approvals <= self.voters])
        return all_of(
            [
                all_of([self.cost > 0, self.cap > 0, self.limit > 0, self.voters >= 1]),
                any_of([supported, all_of([self.approvals == 0, self.total == 0])]),
                implies(self.affordable, self.cap * self.approvals >= self.cost),
            ]
        )

    def value(self, node: Node) -> Value:
        return evaluate(node, lambda leaf: getattr(self, _INPUTS[leaf]))


class Offer(NamedTuple):
    """If `when` holds, the item bids `price`. If it wins, it makes an `update` by `amount`."""

    when: Condition
    price: Number
    update: Literal["pay", "reset"] | None
    amount: Number


class Bidding:
    """Whether an item bids, its price and its update depend on its `BidInputs` alone.

    Offers do not say whether the item still fits: the run sees to that, as `overflow` says.
    """

    def __init__(self, rule: Sequential) -> None:
        self._rule, self.overflow, self.has_accounts = rule, rule.overflow, rule.start is not None
        self.updates = {offer.update.kind for offer in rule.offers if offer.update}
        formulas = [part for offer in rule.offers for part in (offer.when, offer.price)]
        formulas += [offer.update.amount for offer in rule.offers if offer.update]
        self.reads = {name for formula in formulas for name in _inputs(formula)}
        if rule.start:
            list(_inputs(rule.start))  # It raises if the first balance depends on the items.
        self._divides_by_approvals = any(
            isinstance(node, nodes.Arithmetic)
            and node.operator == "/"
            and "approvals" in _inputs(node.right)
            for node in nodes.walk(rule)
        )

    def balance(self, limit: Number, voters: Number) -> Number:
        """What each voter starts with. It is 0 for a rule without accounts."""
        election = BidInputs(cost=0, approvals=0, total=0, cap=0, limit=limit, voters=voters)
        balance: Number = election.value(self._rule.start) if self._rule.start else 0
        return balance

    def offers(self, item: BidInputs) -> list[Offer]:
        """The ways in which such an item may bid. At most one has a true `when`."""
        cases: list[tuple[Condition, BidInputs]] = [(True, item)]
        if self._divides_by_approvals:  # A term can only be divided by one that is positive.
            supported = replace(item, approvals=known_positive(item.approvals))
            cases = [
                (item.approvals > 0, supported),
                (item.approvals == 0, replace(item, approvals=0)),
            ]
        offers = []
        for holds, inputs in cases:
            for offer in self._rule.offers if holds is not False else ():
                if (when := all_of([holds, inputs.value(offer.when)])) is not False:
                    update, price = offer.update, inputs.value(offer.price)
                    amount = inputs.value(update.amount) if update else 0
                    offers.append(Offer(when, price, update.kind if update else None, amount))
        return offers

    def bids(self, item: BidInputs) -> Condition:
        return any_of(offer.when for offer in self.offers(item))


def _inputs(node: Node) -> Iterator[str]:
    if node in _INPUTS:
        yield _INPUTS[node]
    elif isinstance(node, _OPERATIONS):
        for child in nodes.children(node):
            yield from _inputs(child)
    elif not isinstance(node, nodes.Const | nodes.Truth):
        raise NoProofError(f"the theorems do not cover a bid that reads {show(node)}")
