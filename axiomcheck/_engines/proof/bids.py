"""The bids of a sequential rule as a solver's terms, if they read only their own item."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from axiomcheck._errors import NoProofError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import FALSE, approvals_of, cost_of
from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.forms import BIDDER, COST, FUNDED, LEFT, Overspending, Sequential, UpdateKind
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
    nodes.Payers(BIDDER): "payers",
    nodes.Part(BIDDER): "part",
    nodes.PartCap(BIDDER): "part_cap",
    nodes.Figure("count", FUNDED): "funded",
    nodes.Figure("cost", FUNDED): "spent",
    **{
        nodes.Figure(figure, nodes.SetOperation("|", FUNDED, nodes.Single(BIDDER))): name
        for figure, name in (("count", "funded_after"), ("cost", "spent_after"))
    },
}
_MAY_BE_ZERO = ("approvals", "payers", "part", "funded", "spent")
_OPERATIONS = (nodes.Arithmetic, nodes.If, nodes.Compare, nodes.And, nodes.Or, nodes.Not)


@dataclass(frozen=True, eq=False)
class BidInputs:
    """All that a bid may read about an item at one moment, as terms or as plain numbers.

    `total` is what its supporters have together. `cap` is `Accounts.cap` if the item is
    `affordable`, and otherwise any positive number, which no bid then uses. `part_rate` is the
    q/α² of `Accounts.best_part`, or any positive number if there is no such `part`. So many items
    are `funded` already, and so much is `spent` on them.
    """

    cost: Number
    approvals: Number
    total: Number
    cap: Number
    limit: Number
    voters: Number
    payers: Number = 0
    part: Number = 0
    part_rate: Number = 1
    funded: Number = 0
    spent: Number = 0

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
            variable(f"{name}_payers", least=0, integer=False),
            variable(f"{name}_part", least=0, integer=False),
            positive(f"{name}_part_rate"),
            variable("funded", least=0),
            variable("spent", least=0),
        )

    def varied(self, name: str, **changes: Number) -> BidInputs:
        """The item after the `changes`, with new unknowns for what its cost and balances decide."""
        other = BidInputs.unknown(name)
        fresh = {key: getattr(other, key) for key in ("cap", "payers", "part", "part_rate")}
        return replace(self, **fresh, **changes)

    @property
    def part_cap(self) -> Number:
        return self.part_rate * self.part * self.part

    @property
    def funded_after(self) -> Number:
        return self.funded + 1

    @property
    def spent_after(self) -> Number:
        return self.spent + self.cost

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
    update: UpdateKind | None
    amount: Number


class Bidding:
    """Whether an item bids, its price and its update depend on its `BidInputs` alone.

    Offers do not say whether the item still fits: the run sees to that, as `overflow` says.
    """

    def __init__(self, rule: Sequential | Overspending) -> None:
        self._test = rule.test if isinstance(rule, Overspending) else FALSE
        rule = rule.base if isinstance(rule, Overspending) else rule
        self._rule, self.overflow, self.has_accounts = rule, rule.overflow, rule.start is not None
        self.updates = {offer.update.kind for offer in rule.offers if offer.update}
        formulas = [part for offer in rule.offers for part in (offer.when, offer.price)]
        formulas += [offer.update.amount for offer in rule.offers if offer.update]
        self.reads = {name for formula in formulas for name in _inputs(formula)}
        if rule.start:
            list(_inputs(rule.start))  # It raises if the first balance depends on the items.
        self._divisors = {
            name
            for node in nodes.walk(rule)
            if isinstance(node, nodes.Arithmetic) and node.operator == "/"
            for name in _inputs(node.right)
        }

    @property
    def is_fixed(self) -> bool:
        """Whether no bid ever changes during a run."""
        moving = {"funded", "spent", "funded_after", "spent_after"}
        return not self.has_accounts and moving.isdisjoint(self.reads)

    @property
    def overspends(self) -> bool:
        return self._test != FALSE

    def fits(self, left: Number, cost: Number) -> Condition:
        """Whether an item of this cost may be funded with so much money left."""
        values: dict[Node, Number] = {LEFT: left, COST: cost}
        return any_of([cost <= left, evaluate(self._test, values.__getitem__)])

    def balance(self, limit: Number, voters: Number) -> Number:
        """What each voter starts with. It is 0 for a rule without accounts."""
        election = BidInputs(cost=0, approvals=0, total=0, cap=0, limit=limit, voters=voters)
        balance: Number = election.value(self._rule.start) if self._rule.start else 0
        return balance

    def offers(self, item: BidInputs) -> list[Offer]:
        """The ways in which such an item may bid. At most one has a true `when`."""
        cases: list[tuple[Condition, BidInputs]] = [(True, item)]
        for name in filter(self._divisors.__contains__, _MAY_BE_ZERO):
            # A term can only be divided by one that is positive.
            value = getattr(item, name)
            cases = [
                (all_of([holds, sign]), replace(inputs, **{name: known}))
                for holds, inputs in cases
                for sign, known in ((value > 0, known_positive(value)), (value == 0, 0))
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


def no_higher(offers: list[Offer], than: list[Offer]) -> Condition:
    """If an offer of `than` is made, so is one of `offers`, and its price is no higher."""
    return all_of(
        implies(other.when, any_of(all_of([own.when, own.price <= other.price]) for own in offers))
        for other in than
    )


def _inputs(node: Node) -> Iterator[str]:
    if node in _INPUTS:
        yield _INPUTS[node]
    elif isinstance(node, _OPERATIONS):
        for child in nodes.children(node):
            yield from _inputs(child)
    elif not isinstance(node, nodes.Const | nodes.Truth):
        raise NoProofError(f"the theorems do not cover a bid that reads {show(node)}")
