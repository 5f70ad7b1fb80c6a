"""What a theorem says of each winner, as hypotheses that may contradict an objection.

Each of a guarantee's `instances` applies it to some of the objection's sets, and chooses the voter
whose ballot is in the diagram. docs/theorems.md defines the guarantees in words.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol, TypeAlias

from axiomcheck._engines.proof.bids import Bidding, BidInputs
from axiomcheck._engines.proof.objections import RaisedObjection
from axiomcheck._engines.proof.translation import Count
from axiomcheck._engines.proof.venn import EVERYTHING, NOTHING, VennSet
from axiomcheck._engines.proof.worths import Worth
from axiomcheck._ir.nodes import Node
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies, negate
from axiomcheck._numbers.terms import Number, known_positive, ratio, variable

Instances: TypeAlias = Iterator[list[Condition]]


class Guarantee(Protocol):
    def instances(self, objection: RaisedObjection) -> Instances: ...


def _is_about_voters(objection: RaisedObjection) -> bool:
    """Whether it is about what voters get or pay. If so, Z3 is spared what speaks only of items."""
    translation = objection.translation
    return bool(translation.payments) or any(
        count.reads_outcome or count.approving in objection.sets() for count in translation.counts
    )


@dataclass(frozen=True)
class NoRoom:
    """No unfunded item fits beside the winner."""

    def instances(self, objection: RaisedObjection) -> Instances:
        holds_all = (not (objection.outcome - items).regions for items in objection.priced_sets())
        if _is_about_voters(objection) and not any(holds_all):
            return
        spent = objection.diagram.figures(objection.outcome).cost
        unfunded = objection.regions.parts_of(EVERYTHING - objection.outcome)
        yield [implies(part.count > 0, spent + part.cost > objection.limit) for part in unfunded]


@dataclass(frozen=True)
class SupersetsWin:
    """Every budget that contains the winner wins too."""

    def instances(self, objection: RaisedObjection) -> Instances:
        diagram, facts = objection.diagram, []
        for wins, items in objection.translation.wins:
            fits = diagram.figures(items).cost <= objection.limit
            facts.append(implies(all_of([diagram.is_empty(objection.outcome - items), fits]), wins))
        if facts:
            yield facts


@dataclass(frozen=True)
class Bidders:
    """Each funded item made a bid under one of the `rules`, in some state and at some limit.

    If the winner is that of the one rule `itself`, the limit is the election's. If that rule skips,
    then also no unfunded item that fits makes a bid in the last state.
    """

    rules: tuple[Bidding, ...]
    itself: bool

    def instances(self, objection: RaisedObjection) -> Instances:
        """If a count differs from the item's approvals, she is a voter on whom the two differ."""
        if _is_about_voters(objection):
            return
        diagram, translation = objection.diagram, objection.translation
        for item in objection.items():
            approvals = variable("approvals", least=0)
            known = self._of_an_item(objection, item, approvals)
            for count in translation.counts:
                supports = diagram.is_empty(item - translation.ballot)
                more = implies(approvals > count.voters, all_of([supports, negate(count.passes)]))
                fewer = implies(approvals < count.voters, all_of([negate(supports), count.passes]))
                yield [known, more, fewer]
            if not translation.counts:
                yield [known]

    def _of_an_item(
        self, objection: RaisedObjection, item: VennSet, approvals: Number
    ) -> Condition:
        diagram, inputs = objection.diagram, BidInputs.unknown("item")
        own, funded = diagram.figures(item), diagram.is_empty(item - objection.outcome)
        inputs = replace(
            inputs,
            cost=known_positive(own.cost),
            approvals=approvals,
            voters=objection.voters,
            limit=objection.limit if self.itself else inputs.limit,
        )
        bids = any_of(rule.bids(inputs) for rule in self.rules)
        unpaid = implies(approvals == 0, all_of([inputs.payers == 0, inputs.part == 0]))
        facts = [inputs.consistent(), unpaid, implies(funded, bids)]
        if self.itself and self.rules[0].overflow == "skip":
            fits = diagram.figures(objection.outcome).cost + own.cost <= objection.limit
            facts.append(implies(all_of([negate(funded), fits]), negate(bids)))
        return implies(own.count == 1, all_of(facts))


@dataclass(frozen=True)
class Covered:
    """The voters who approve any of some funded items start with the cost of them all.

    All the voters start with the `money` between them, in equal shares.
    """

    money: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        """Unless the counted voters have enough, she approves some and is not counted."""
        diagram, translation = objection.diagram, objection.translation
        if _is_about_voters(objection) and objection.sets():
            return
        money = translation.value(self.money)
        in_all = diagram.figures(objection.outcome).cost <= money
        for count in translation.counts:
            for items in [*objection.sets(items_too=True), EVERYTHING]:
                bought = items & objection.outcome
                enough = diagram.figures(bought).cost * objection.voters <= count.voters * money
                pays = negate(diagram.is_empty(bought & translation.ballot))
                yield [in_all, any_of([enough, all_of([pays, negate(count.passes)])])]
        if not translation.counts and not translation.payments:
            yield [in_all]


@dataclass(frozen=True)
class Priced:
    """Supporters can pay for the winner from equal endowments, in all above the `money`."""

    money: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        """If the rule's own payments will not do, some item's supporters keep too much of them."""
        money, facts = objection.translation.value(self.money), list[Condition]()
        for payment in objection.translation.payments:
            if payment.bought != objection.outcome:
                continue
            endowed = payment.above is None or payment.above <= money
            item, kept = objection.diagram.figures(payment.item), variable("kept", integer=False)
            bounded = (kept >= 0) & implies(item.cost <= objection.limit, kept <= item.cost)
            too_much = all_of([item.count == 1, payment.counts, kept > payment.keep])
            facts += [bounded, implies(all_of([negate(payment.payable), endowed]), too_much)]
        if facts:
            yield facts


@dataclass(frozen=True)
class Served:
    """Some member of a group gets enough by the `worth`; or, if `together`, the members do.

    A group is owed its share of the `money`. It is cohesive, or supports an unfunded item.
    """

    worth: Worth
    together: bool
    money: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        outcome, sets, translation = objection.outcome, objection.sets(), objection.translation
        for count in translation.counts:
            stated = [count.approving] if count.approving.regions else []
            for due in stated or sets or objection.sets(items_too=True):
                pools = [due | more for more in sets if more != due]
                for pool in pools if self.together else [translation.ballot]:
                    yield [self._of_a_member(objection, count, due, outcome & pool)]
            if count.approving in objection.items():
                for pool in [*sets, NOTHING, EVERYTHING] if self.together else [translation.ballot]:
                    yield [self._of_a_supporter(objection, count, outcome & pool)]

    def _of_a_member(
        self, objection: RaisedObjection, count: Count, due: VennSet, got: VennSet
    ) -> Condition:
        """She is a counted voter for whom `typical` fails, or else the one of the theorem."""
        diagram, ballot, worth = objection.diagram, objection.translation.ballot, self.worth
        has, owed = diagram.figures(got), diagram.figures(due)
        beyond = (ballot & objection.outcome) - got
        typical = [diagram.is_empty(due - ballot), diagram.is_empty(beyond)]
        money = objection.translation.value(self.money)
        cohesive = owed.cost * objection.voters <= count.voters * money
        # One item of a region costs at most the whole, less 1 for each of the others.
        enough = all_of(
            implies(
                part.count > 0,
                worth.of(has) + worth.of_item(part.cost - part.count + 1) > worth.of(owed),
            )
            for part in objection.regions.parts_of(due - objection.outcome)
        )
        served = implies(all_of([*typical, cohesive]), enough)
        # Plain arithmetic, which Z3 is slow to find among the products.
        signs = [
            owed.cost * objection.voters >= 0,
            implies(cohesive & (owed.cost > 0), count.voters > 0),
        ]
        return all_of([*signs, implies(count.voters > 0, all_of([count.passes, served]))])

    def _of_a_supporter(self, objection: RaisedObjection, count: Count, got: VennSet) -> Condition:
        """She is a counted voter who gets more than `got`, or else the one of the theorem."""
        diagram, ballot = objection.diagram, objection.translation.ballot
        has, item = diagram.figures(got), diagram.figures(count.approving)
        typical = [
            item.count == 1,
            diagram.is_empty(count.approving & objection.outcome),
            diagram.is_empty((ballot & objection.outcome) - got),
        ]
        cost = known_positive(item.cost)
        price = ratio(self.worth.of(has) * cost, self.worth.of_item(cost)) + cost
        money = objection.translation.value(self.money)
        served = implies(all_of(typical), price * objection.voters > count.voters * money)
        return implies(count.voters > 0, all_of([count.passes, served]))
