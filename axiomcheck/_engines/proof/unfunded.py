"""Guarantees to the supporters of an unfunded item. docs/catalogue-outcomes.md proves them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from axiomcheck._define.combinators import payable, subsets
from axiomcheck._engines.proof.guarantees import Priced, Represented, Theorem
from axiomcheck._engines.proof.objections import Complaint
from axiomcheck._engines.proof.trace import Count
from axiomcheck._engines.proof.venn import NOTHING, Shape
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Step
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.conditions import Condition, all_of, implies
from axiomcheck._numbers.terms import Number

Steps = Callable[[], list[Step]]

_GROUP = "Let N be a group of supporters of an unfunded item p."
_FIRST_SHORT = (
    f"{_GROUP} If c(p) > |N|*b/n there is nothing to show. Otherwise some member is the first to "
    "hold less than c(p)/|N|, and by then she has spent over b/n - c(p)/|N|. Until then, p is "
    "affordable with a cap of at most c(p)/|N|."
)


@dataclass(frozen=True)
class Claimed(Represented):
    """No group of an unfunded item's supporters could pay for it beside what they get."""

    @property
    def statement(self) -> str:
        whose = "has a member whose funded approved items form"
        if self.together:
            whose = "is such that the funded items that at least one member approves form"
        worth = "c(G) + c(p)" if self.by == "cost" else "(|G| + 1)*c(p)"
        return (
            f"every group N of supporters of an unfunded item p {whose} a set G with "
            f"{worth} > |N|*b/n"
        )

    def holds(self, election: Instance, outcome: Budget) -> bool:
        def worth(got: Budget, item: str) -> Amount:
            if self.by == "cost":
                return election.cost(got | {item})
            return (len(got) + 1) * election.cost(item)

        for item, pool in itertools.product(set(election.items) - outcome, subsets(outcome)):
            most = worth(pool, item)
            gets = [(ballot & outcome, n) for ballot, n in election.ballots if item in ballot]
            size = sum(
                n for got, n in gets if (got <= pool if self.together else worth(got, item) <= most)
            )
            if size and most * election.voters <= size * election.limit:
                return False
        return True

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]:
        diagram = complaint.diagram
        items = [circle.shape for circle in diagram.circles if circle.single]
        pools = [*complaint.ranged_over(), NOTHING] if self.together else [diagram.ballot]
        for count, pool in itertools.product(complaint.counts, pools):
            if count.approving in items:
                yield [self._of_a_supporter(complaint, count, diagram.outcome & pool)]

    def _of_a_supporter(self, complaint: Complaint, count: Count, got: Shape) -> Condition:
        """She is a counted voter who gets more than `got`, or else the one of the theorem."""
        diagram, trace = complaint.diagram, complaint.trace
        has, item = diagram.figures(got), diagram.figures(count.approving)
        typical = [
            item.count == 1,
            diagram.is_empty(count.approving & diagram.outcome),
            diagram.is_empty((diagram.ballot & diagram.outcome) - got),
        ]
        worth = has.cost + item.cost if self.by == "cost" else (has.count + 1) * item.cost
        served = implies(all_of(typical), worth * trace.voters > count.voters * trace.limit)
        return implies(count.voters > 0, all_of([count.passes, served]))


@dataclass(frozen=True)
class PricedAbove(Priced):
    statement = Priced.statement.replace("some equal endowment", "some equal endowment above b/n")

    def holds(self, election: Instance, outcome: Budget) -> bool:
        face = election_of(election)
        return bool(payable(face, outcome, keeping=face.cost, among=face.fits, above=face.limit))

    def endowed(self, complaint: Complaint, above: Number | None) -> Condition:
        return False if above is None else above <= complaint.trace.limit


def under_shares(run: str, whole: Steps, by_rate: Steps, by_cap: Steps) -> Iterator[Theorem]:
    """`run` describes a run from equal shares."""
    raised = "That is strictly less, so it stays true if every voter has a little more."
    yield Theorem(PricedAbove(), "payments", f"{run} {raised}", whole)
    spent = (
        "N began with |N|*b/n and keeps less than c(p). It paid only for funded items that some "
        "member approves."
    )
    yield Theorem(Claimed("cost", True), "payments", f"{run}\n\n{_GROUP} {spent}", whole)
    paid = (
        f"{run}\n\n{_FIRST_SHORT} What is bought has the least {{}}, so for each item q of the set "
        "G of her funded items she has by then paid at most {}/|N|."
    )
    yield Theorem(Claimed("cost", False), "payments", paid.format("cap per cost", "c(q)"), by_rate)
    yield Theorem(Claimed("count", False), "payments", paid.format("cap", "c(p)"), by_cap)


def under_loads(run: str, steps: Steps) -> Iterator[Theorem]:
    """`run` describes a run with loads, and its endowment e."""
    run += (
        " If the run ended at an item that does not fit, then n*e > b. Otherwise no unfunded item "
        "that costs at most b has a supporter, so e can be raised until n*e > b."
    )
    yield Theorem(PricedAbove(), "loads", run, steps)
    spent = (
        "If c(p) > b there is nothing to show. Otherwise N is endowed with more than |N|*b/n and "
        "keeps at most c(p). It paid only for funded items that some member approves."
    )
    yield Theorem(Claimed("cost", True), "loads", f"{run}\n\n{_GROUP} {spent}", steps)
