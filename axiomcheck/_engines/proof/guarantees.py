"""What a theorem about a rule says of each winner. docs/proofs-outcomes.md proves the theorems.

A guarantee is stated twice: on plain elections, and as what it adds to the hypotheses of an
objection. Each of its `readings` chooses the voter whose ballot is in the diagram.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, Protocol

from axiomcheck._define.combinators import payable, subsets
from axiomcheck._engines.proof.objections import Complaint
from axiomcheck._engines.proof.trace import Count
from axiomcheck._engines.proof.venn import EVERYTHING, Shape
from axiomcheck._model.election import election_of
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Step
from axiomcheck._model.valuation import Valuation
from axiomcheck._numbers.conditions import Condition, all_of, implies, negate
from axiomcheck._numbers.terms import Number, variable


class Guarantee(Protocol):
    @property
    def statement(self) -> str: ...

    def holds(self, election: Instance, outcome: Budget) -> bool: ...

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]: ...


@dataclass(frozen=True)
class Theorem:
    """That every winner of a rule has the guarantee, by the argument, if `steps` does not raise."""

    guarantee: Guarantee
    schema: str
    argument: str
    steps: Callable[[], list[Step]] = list
    completions: tuple[str, ...] = ()
    """Why the guarantee carries over from the rule of the argument, to each rule built on it."""

    @property
    def in_words(self) -> str:
        proved = f"{self.argument} So {self.guarantee.statement}."
        return "\n\n".join(filter(None, [proved, " ".join(self.completions)]))


@dataclass(frozen=True)
class Full:
    statement = "no unfunded item fits beside W"

    def holds(self, election: Instance, outcome: Budget) -> bool:
        return not any(election.fits(outcome | {p}) for p in election.items if p not in outcome)

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]:
        diagram, limit = complaint.diagram, complaint.trace.limit
        tests = [count.passes for count in complaint.counts]
        if complaint.payments or complaint.trace.circles_in(tests) & diagram.outcome.circles:
            return  # It is about what voters get, of which this says nothing. Z3 is spared.
        spent = diagram.figures(diagram.outcome).cost
        unfunded = complaint.regions.parts_of(EVERYTHING - diagram.outcome)
        yield [implies(part.count > 0, spent + part.cost > limit) for part in unfunded]


@dataclass(frozen=True)
class Priced:
    statement = (
        "with some equal endowment, supporters can pay exactly for W, and those of an unfunded "
        "item that costs at most b keep no more than its cost"
    )

    def holds(self, election: Instance, outcome: Budget) -> bool:
        face = election_of(election)
        return bool(payable(face, outcome, keeping=face.cost, among=face.fits))

    def endowed(self, complaint: Complaint, above: Number | None) -> Condition:
        """Whether the rule's own endowments are known to be as large as a payment asks."""
        return above is None

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]:
        """If the rule's own payments will not do, some item's supporters keep too much of them."""
        diagram = complaint.diagram
        for payment in complaint.payments:
            endowed = self.endowed(complaint, payment.above)
            if payment.bought == diagram.outcome and endowed is not False:
                item, kept = diagram.figures(payment.item), variable("kept", integer=False)
                bounded = (kept >= 0) & implies(
                    item.cost <= complaint.trace.limit, kept <= item.cost
                )
                too_much = all_of([item.count == 1, payment.counts, kept > payment.keep])
                yield [bounded, implies(all_of([negate(payment.payable), endowed]), too_much)]


@dataclass(frozen=True)
class Represented:
    """Of every cohesive group, some member gets enough; or, if `together`, the members do."""

    by: Literal["cost", "count"]
    together: bool

    @property
    def statement(self) -> str:
        whose = "has a member whose funded approved items form"
        if self.together:
            whose = "is such that the funded items that at least one member approves form"
        enough = "c(G) + c(p) > c(T) for every p in T - W" if self.by == "cost" else "|G| >= |T|"
        return f"every T-cohesive group {whose} a set G with {enough}"

    def holds(self, election: Instance, outcome: Budget) -> bool:
        face = election_of(election)
        return not any(self._fails(election, outcome, due) for due in face.deserved_sets())

    def _fails(self, election: Instance, outcome: Budget, due: Budget) -> bool:
        def short(got: Budget) -> bool:
            if self.by == "count":
                return len(got) < len(due)
            return any(election.cost(got | {p}) <= election.cost(due) for p in due - outcome)

        def cohesive(voters: int) -> bool:
            return election.cost(due) * election.voters <= voters * election.limit

        gets = [(ballot & outcome, n) for ballot, n in election.ballots if due <= ballot]
        if not self.together:
            return cohesive(sum(n for got, n in gets if short(got)))
        return any(
            cohesive(sum(n for got, n in gets if got <= pool))
            for pool in filter(short, subsets(outcome))
        )

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]:
        outcome, sets = complaint.diagram.outcome, complaint.ranged_over()
        for count in complaint.counts:
            stated = [count.approving] if count.approving.regions else []
            for due in stated or sets or complaint.ranged_over(items_too=True):
                pools = [outcome & (due | more) for more in sets if more != due]
                for got in pools if self.together else [outcome & complaint.diagram.ballot]:
                    yield [self._of_one_voter(complaint, count, due, got)]

    def _of_one_voter(
        self, complaint: Complaint, count: Count, due: Shape, got: Shape
    ) -> Condition:
        """She is a counted voter for whom `typical` fails, or else the one of the theorem."""
        diagram, trace = complaint.diagram, complaint.trace
        has, owed = diagram.figures(got), diagram.figures(due)
        beyond = (diagram.ballot & diagram.outcome) - got
        typical = [diagram.is_empty(due - diagram.ballot), diagram.is_empty(beyond)]
        cohesive = owed.cost * trace.voters <= count.voters * trace.limit
        enough = has.count >= owed.count
        if self.by == "cost":
            missing = complaint.regions.parts_of(due - diagram.outcome)
            enough = all_of(implies(p.count > 0, has.cost + p.cost > owed.cost) for p in missing)
        served = implies(all_of([*typical, cohesive]), enough)
        # Plain arithmetic, which Z3 is slow to find among the products.
        signs = [
            owed.cost * trace.voters >= 0,
            implies(cohesive & (owed.cost > 0), count.voters > 0),
        ]
        return all_of([*signs, implies(count.voters > 0, all_of([count.passes, served]))])


@dataclass(frozen=True)
class Optimal:
    valuation: Valuation
    statement = (
        "beside any other budget, either some voter has more satisfaction with W, as the rule "
        "measures it, or every voter has the same with both"
    )

    def holds(self, election: Instance, outcome: Budget) -> bool:
        def values(budget: Budget) -> list[Number]:
            return [self.valuation.of_items(election, budget & b) for b, _ in election.ballots]

        ours = values(outcome)
        return all(
            theirs == ours or any(a < b for a, b in zip(theirs, ours, strict=True))
            for theirs in map(values, election_of(election).budgets())
        )

    def readings(self, complaint: Complaint) -> Iterator[list[Condition]]:
        """She is a voter who loses by the other budget, or else a counted one."""
        diagram, value = complaint.diagram, self.valuation.of_bundle
        ours = diagram.figures(diagram.ballot & diagram.outcome)
        # Naming the next value brings in what is known of it, if it is the sum of a series.
        following = variable("with_one_more", integer=False) == value(ours | SetSummary.single(1))
        for other in dict.fromkeys([*complaint.ranged_over(), *complaint.priced_sets()]):
            theirs = diagram.figures(diagram.ballot & other)
            fits = diagram.figures(other).cost <= complaint.trace.limit
            for count in (count for count in complaint.counts if not count.approving.regions):
                level = (value(theirs) == value(ours)) & implies(count.voters > 0, count.passes)
                yield [following, implies(fits, (value(theirs) < value(ours)) | level)]
