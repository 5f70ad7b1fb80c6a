"""What a theorem says of each winner, as hypotheses that may contradict an objection.

Each of a guarantee's `instances` applies it to some of the objection's sets, and chooses the voter
whose ballot is in the diagram. docs/theorems.md defines the guarantees in words.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

from axiomcheck._engines.proof.objections import RaisedObjection
from axiomcheck._engines.proof.translation import Count
from axiomcheck._engines.proof.venn import EVERYTHING, NOTHING, VennSet
from axiomcheck._ir.evaluation import satisfaction_with
from axiomcheck._ir.nodes import Node
from axiomcheck._numbers.conditions import Condition, all_of, implies, negate
from axiomcheck._numbers.terms import Number, variable

Instances: TypeAlias = Iterator[list[Condition]]


class Guarantee(Protocol):
    def instances(self, objection: RaisedObjection) -> Instances: ...


@dataclass(frozen=True)
class NoRoom:
    """No unfunded item fits beside the winner."""

    def instances(self, objection: RaisedObjection) -> Instances:
        translation = objection.translation
        if translation.payments or any(count.reads_outcome for count in translation.counts):
            return  # It is about what voters get, of which this says nothing. Z3 is spared.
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
class Optimal:
    """Beside any other budget, some voter is better off with the winner, or none is worse off."""

    satisfaction: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        """She is a voter who loses by the other budget, or else a counted one."""
        diagram, translation = objection.diagram, objection.translation

        def value(items: VennSet) -> Number:
            return satisfaction_with(self.satisfaction, diagram.figures(translation.ballot & items))

        counts = [count for count in translation.counts if not count.approving.regions]
        others = dict.fromkeys([*objection.sets(), *objection.priced_sets()]) if counts else ()
        for other, count in itertools.product(others, counts):
            ours, theirs = value(objection.outcome), value(other)
            level = all_of([theirs == ours, implies(count.voters > 0, count.passes)])
            fits = diagram.figures(other).cost <= objection.limit
            yield [implies(fits, (theirs < ours) | level)]


@dataclass(frozen=True)
class Priced:
    """Supporters can pay for the winner from equal endowments, in all `above` the limit or not."""

    above: bool = False

    def instances(self, objection: RaisedObjection) -> Instances:
        """If the rule's own payments will not do, some item's supporters keep too much of them."""
        for payment in objection.translation.payments:
            if payment.bought != objection.outcome or (payment.above is not None) != self.above:
                continue
            endowed = payment.above is None or payment.above <= objection.limit
            item, kept = objection.diagram.figures(payment.item), variable("kept", integer=False)
            bounded = (kept >= 0) & implies(item.cost <= objection.limit, kept <= item.cost)
            too_much = all_of([item.count == 1, payment.counts, kept > payment.keep])
            yield [bounded, implies(all_of([negate(payment.payable), endowed]), too_much)]


@dataclass(frozen=True)
class Served:
    """Some member of a group gets enough; or, if `together`, the members do between them."""

    by: Literal["cost", "count"]
    together: bool

    def instances(self, objection: RaisedObjection) -> Instances:
        raise NotImplementedError


class CohesiveGroupsServed(Served):
    def instances(self, objection: RaisedObjection) -> Instances:
        outcome, sets = objection.outcome, objection.sets()
        for count in objection.translation.counts:
            stated = [count.approving] if count.approving.regions else []
            for due in stated or sets or objection.sets(items_too=True):
                pools = [outcome & (due | more) for more in sets if more != due]
                for got in pools if self.together else [outcome & objection.translation.ballot]:
                    yield [self._of_one_voter(objection, count, due, got)]

    def _of_one_voter(
        self, objection: RaisedObjection, count: Count, due: VennSet, got: VennSet
    ) -> Condition:
        """She is a counted voter for whom `typical` fails, or else the one of the theorem."""
        diagram, ballot = objection.diagram, objection.translation.ballot
        has, owed = diagram.figures(got), diagram.figures(due)
        beyond = (ballot & objection.outcome) - got
        typical = [diagram.is_empty(due - ballot), diagram.is_empty(beyond)]
        cohesive = owed.cost * objection.voters <= count.voters * objection.limit
        enough = has.count >= owed.count
        if self.by == "cost":
            missing = objection.regions.parts_of(due - objection.outcome)
            enough = all_of(implies(p.count > 0, has.cost + p.cost > owed.cost) for p in missing)
        served = implies(all_of([*typical, cohesive]), enough)
        # Plain arithmetic, which Z3 is slow to find among the products.
        signs = [
            owed.cost * objection.voters >= 0,
            implies(cohesive & (owed.cost > 0), count.voters > 0),
        ]
        return all_of([*signs, implies(count.voters > 0, all_of([count.passes, served]))])


class SupportersServed(Served):
    """No group of an unfunded item's supporters could pay for it beside what they get."""

    def instances(self, objection: RaisedObjection) -> Instances:
        for count in objection.translation.counts:
            if count.approving in objection.items():
                own = [objection.translation.ballot]
                for pool in [*objection.sets(), NOTHING] if self.together else own:
                    yield [self._of_a_supporter(objection, count, objection.outcome & pool)]

    def _of_a_supporter(self, objection: RaisedObjection, count: Count, got: VennSet) -> Condition:
        """She is a counted voter who gets more than `got`, or else the one of the theorem."""
        diagram, ballot = objection.diagram, objection.translation.ballot
        has, item = diagram.figures(got), diagram.figures(count.approving)
        typical = [
            item.count == 1,
            diagram.is_empty(count.approving & objection.outcome),
            diagram.is_empty((ballot & objection.outcome) - got),
        ]
        worth = has.cost + item.cost if self.by == "cost" else (has.count + 1) * item.cost
        served = implies(all_of(typical), worth * objection.voters > count.voters * objection.limit)
        return implies(count.voters > 0, all_of([count.passes, served]))
