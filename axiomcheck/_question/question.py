"""One rule, one axiom and one reading of ties, checked on concrete elections."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Self, TypeVar

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import Definition, crash_of, on_election
from axiomcheck._define.claims import Demand, JoinDemand, Objection
from axiomcheck._define.domains import Domain
from axiomcheck._define.first_release import later_builtins
from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import FrameworkRule
from axiomcheck._errors import AxiomcheckError, DefinitionError, InputError
from axiomcheck._model.evidence import Arguments, Case
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Budget, Instance, lettered
from axiomcheck._model.reliance import GUARDED
from axiomcheck._model.results import Cell
from axiomcheck._model.settings import Ties
from axiomcheck._numbers.sealed import tracing
from axiomcheck._tasks.limits import time_limit
from axiomcheck._timing.deadline import poll

Winners = tuple[Budget, ...]
_Old = TypeVar("_Old")


class Closeness(IntEnum):
    """How near an election comes to a violation. It steers sampling."""

    PREMISE_UNMET = 0
    PREMISE_MET = 1
    UNSTEADY = 2
    """The outcome is tied, or the change moves other items."""
    BUT_FOR_TIES = 3
    VIOLATION = 4


@dataclass(frozen=True)
class Violation(Case):
    """`old` and `new` are the budgets at fault. There is a `change`, or else an `objection`.

    Or there is a `join`. Then `old` wins in the joined election, and for each of the others there
    are `their_winners` and the one of them at fault, in `theirs`.
    """

    winners: Winners
    old: Budget
    objection: Objection | None = None
    change: Demand | None = None
    new_winners: Winners = ()
    new: Budget = frozenset()
    join: JoinDemand | None = None
    their_winners: tuple[Winners, ...] = ()
    theirs: tuple[Budget, ...] = ()

    @property
    def untied(self) -> bool:
        return all(len(some) <= 1 for some in (self.winners, self.new_winners, *self.their_winners))

    @property
    def elections(self) -> tuple[Instance, ...]:
        demand = self.change or self.join
        return self.election, *(demand.others if demand else ())


@dataclass
class Question:
    """`untied` keeps an axiom about one outcome to elections with a single winning budget.

    `voters` and `cost` bound the elections that are asked about, before any change. The
    elections before and after a change must both be in all the `domains`.
    """

    rule: DefinedRule
    axiom: Axiom
    ties: Ties
    parts: int = 3
    untied: bool = False
    voters: int | None = None
    cost: int | None = None
    domains: tuple[Domain, ...] = ()
    _call: tuple[Definition, Instance] | None = field(default=None, init=False, compare=False)

    def __reduce__(self) -> tuple[object, ...]:
        asked = self.rule, self.axiom, self.ties, self.parts, self.untied, self.voters, self.cost
        return Question, (*asked, self.domains)

    @property
    def symmetric(self) -> bool:
        """Whether renaming and reordering the items keeps every violation."""
        neutral = self.rule.neutral and self.axiom.form.neutral
        return neutral and all(d.neutral for d in self.domains) and self.ties != "order"

    @property
    def name_readers(self) -> list[str]:
        """The definitions that may read the items' names, as they do not promise otherwise."""
        neutral = [(self.rule, self.rule.neutral), (self.axiom, self.axiom.form.neutral)]
        readers = [definition.name for definition, promised in neutral if not promised]
        return readers + [domain.name for domain in self.domains if not domain.neutral]

    @property
    def splits(self) -> bool:
        return any(values.least_cost > 1 for values in self.axiom.form.ranges.values())

    @property
    def needs_twins(self) -> bool:
        return any(values.needs_twins for values in self.axiom.form.ranges.values())

    @property
    def most_parts(self) -> int | None:
        return self.parts if self.splits else None

    def blank_cell(self) -> Cell:
        names = tuple(domain.name for domain in self.domains)
        cell = Cell(self.rule.name, self.axiom.name, self.ties, "unknown", domain=names)
        return replace(cell, later_builtins=later_builtins(self.rule, self.axiom, self.domains))

    def in_domain(self, election: Instance) -> bool:
        caller = self._call
        try:
            for domain in self.domains:
                self._call = domain, election
                if not domain.condition(election):
                    return False
            return True
        finally:
            self._call = caller

    def without_ties(self) -> Self:
        return replace(self, ties="unique", untied=True)

    def within_bounds(self, election: Instance) -> Instance:
        """The election itself, or else one like it with fewer voters and smaller amounts."""
        limit, prices, counts = election.limit, election.prices, election.profile.counts
        if self.cost and (dearest := max(prices)) > self.cost:
            limit, *scaled = (-(-amount * self.cost // dearest) for amount in (limit, *prices))
            prices = tuple(scaled)
        if self.voters and election.voters > self.voters:
            fewer = [(mask, -(-n * self.voters // election.voters)) for mask, n in counts.items()]
            counts = Counter([mask for mask, n in fewer for _ in range(n)][: self.voters])
        unchanged = prices is election.prices and counts is election.profile.counts
        return election if unchanged else lettered(limit, prices, dict(counts))

    @cached_property
    def states_premise(self) -> bool:
        """A change always has one. An axiom about one outcome states it with a `Premise`."""
        if self.axiom.form.about_change:
            return True
        election = lettered(2, [2, 2], {3: 1})
        try:
            arguments = next(self.axiom.form.choices(election, 2))
            return self.axiom.form.demands(election, arguments, frozenset(), bool)[0] is not None
        except Exception:
            return False

    def is_void(self, case: Case) -> bool:
        """Whether the axiom plainly asks nothing of these arguments, whatever the numbers are."""
        with suppress(Exception), tracing():
            form = self.axiom.form
            return form.about_change and form.demand(case.election, case.arguments).when is False
        return False

    def promises(self, relied_on: Iterable[str] = ()) -> tuple[str, ...]:
        """The promises that a complete search rests on. An approach needs none to be neutral."""
        framework = isinstance(self.rule, FrameworkRule)
        promising = [self.axiom] if framework else [self.rule, self.axiom]
        names = " and ".join(definition.name for definition in (*promising, *self.domains))
        neutral = [f"the promise `neutral=True` of {names}"] * self.symmetric
        guarded = [f"{GUARDED} in {self.axiom.name}" for what in relied_on if what == GUARDED]
        return (*neutral, *guarded, *ignoring_names(self.name_readers))

    def winners(self, election: Instance, only_first: bool = False) -> Winners:
        poll()
        caller, self._call = self._call, (self.rule, election)
        try:
            return self.rule.winners_of(election, tied=self.ties != "order" and not only_first)
        except DefinitionError as error:
            raise on_election(error, election) from error.__cause__
        finally:
            self._call = caller and (self.axiom, caller[1])

    def violation(self, case: Case) -> Violation | None:
        return self.examine(case.election, [case.arguments])[1]

    def examine(
        self,
        election: Instance,
        choices: Iterable[Arguments] | None = None,
        known: dict[Instance, Winners] | None = None,
    ) -> tuple[Closeness, Violation | None]:
        """Try the given values of the axiom's parameters, or all, up to the first violation.

        `known` has winners that need not be computed again.
        """
        poll()
        if not self.in_domain(election):
            return Closeness.PREMISE_UNMET, None
        known = dict(known or {})

        def winners(election: Instance) -> Winners:
            if not election.hashable:
                return self.winners(election)
            if (found := known.get(election)) is None:
                found = known[election] = self.winners(election)
            return found

        form, closest = self.axiom.form, Closeness.PREMISE_UNMET
        try:
            for arguments in form.choices(election, self.parts) if choices is None else choices:
                self._call = self.axiom, election
                case = Case(election, arguments)
                if not form.about_change:
                    found = self._judge_outcomes(case, winners(election))
                elif isinstance(demand := form.demand(election, arguments), Demand):
                    found = self.judge_change(case, demand, winners)
                else:
                    found = self._judge_join(case, demand, winners)
                poll()
                if isinstance(found, Violation):
                    return Closeness.VIOLATION, found
                closest = max(closest, found)
        except (Exception, SystemExit) as error:
            blamed = self._blamed(error, election)
            # An error that was its own cause would keep a search for the first cause going.
            raise blamed from (error.__cause__ if blamed is error else error)
        finally:
            self._call = None
        return closest, None

    def _blamed(self, error: BaseException, election: Instance) -> BaseException:
        ours = isinstance(error, AxiomcheckError)
        if not ours or (isinstance(error, InputError) and not self.axiom.origin.builtin):
            error = crash_of(self.axiom, error)
        if isinstance(error, DefinitionError) and not getattr(error, "election", None):
            return on_election(error, election)
        return error

    def judge_change(
        self, case: Case, change: Demand, winners: Callable[[Instance], Winners]
    ) -> Violation | Closeness:
        if not change.when or not admissible(case.election, change.to):
            return Closeness.PREMISE_UNMET
        if not self.in_domain(change.to):
            return Closeness.PREMISE_UNMET
        olds = winners(case.election)
        enough = all if self.ties == "necessary" else any
        if not enough(map(change.applies, olds)):
            return Closeness.PREMISE_UNMET
        if self.ties == "unique" and len(olds) > 1:
            return Closeness.PREMISE_UNMET
        if change.before is not None and change.after is not None:
            # A claim about an item that does not exist is a fault, and no violation.
            case.election.mask(change.before.names)
            change.to.mask(change.after.names)
        same_limit = change.to.limit == case.election.limit
        if self.ties == "possible" and self.rule.first_is_quick and same_limit:
            # One winner that is fine settles the matter, and is much quicker to find than all.
            (first,) = self.winners(change.to, only_first=True)
            if all(change.allows(old, first) for old in olds):
                kept = case.election.places.keys() & change.to.items
                steady = any(old & kept == first & kept for old in olds)
                return Closeness.PREMISE_MET if steady else Closeness.UNSTEADY
        news = winners(change.to)
        if self.ties == "unique" and len(news) > 1:
            return Closeness.PREMISE_UNMET
        failing = change.failing(olds, news)
        if pair := self._at_fault(olds, news, failing):
            old, new = pair
            return Violation(case.election, case.arguments, olds, old, None, change, news, new)
        if failing:
            return Closeness.BUT_FOR_TIES
        kept = case.election.places.keys() & change.to.items
        moved = {old & kept for old in olds} != {new & kept for new in news}
        return Closeness.UNSTEADY if moved else Closeness.PREMISE_MET

    def _judge_join(
        self, case: Case, join: JoinDemand, winners: Callable[[Instance], Winners]
    ) -> Violation | Closeness:
        """As for a change from the others' winners to the election's, if any of those apply."""
        election = case.election
        if not join.when or not all(admissible(election, other) for other in join.others):
            return Closeness.PREMISE_UNMET
        if not all(map(self.in_domain, join.others)):
            return Closeness.PREMISE_UNMET
        apart = tuple(map(winners, join.others))
        if not (olds := [theirs for theirs in itertools.product(*apart) if join.applies(theirs)]):
            return Closeness.PREMISE_UNMET
        news = winners(election)
        tied = any(len(some) > 1 for some in (news, *apart))
        if self.ties == "unique" and tied:
            return Closeness.PREMISE_UNMET
        failing = {(old, new) for old in olds for new in news if not join.allows(old, new)}
        if pair := self._at_fault(olds, news, failing):
            blamed = Violation(election, case.arguments, news, pair[1])
            return replace(blamed, join=join, their_winners=apart, theirs=pair[0])
        if failing:
            return Closeness.BUT_FOR_TIES
        return Closeness.UNSTEADY if tied else Closeness.PREMISE_MET

    def _at_fault(
        self, olds: Sequence[_Old], news: Winners, failing: set[tuple[_Old, Budget]]
    ) -> tuple[_Old, Budget] | None:
        """An old outcome that fails with every new one; under `necessary`, the reverse."""
        if self.ties == "necessary":
            pairs = [(olds[0], new) for new in news if all((old, new) in failing for old in olds)]
        else:
            pairs = [(old, news[0]) for old in olds if all((old, new) in failing for new in news)]
        return pairs[0] if pairs else None

    def _judge_outcomes(self, case: Case, winners: Winners) -> Violation | Closeness:
        if self.untied and len(winners) > 1:
            return Closeness.PREMISE_UNMET
        met = False
        for outcome in winners:
            premise, objections = self.axiom.form.demands(
                case.election, case.arguments, outcome, lambda budget: frozenset(budget) in winners
            )
            if premise is False:
                continue
            met = True
            for objection in objections:
                if objection.when:
                    return Violation(case.election, case.arguments, winners, outcome, objection)
        if not met:
            return Closeness.PREMISE_UNMET
        return Closeness.UNSTEADY if len(winners) > 1 else Closeness.PREMISE_MET

    def timed(self, seconds: float, patience: float) -> AbstractContextManager[None]:
        """A time limit, under which a user's definition that hangs is a `DefinitionError`."""
        return time_limit(seconds, patience, announced=lambda: self._call)


def ignoring_names(readers: Sequence[str]) -> tuple[str, ...]:
    """What a complete search assumes, since it calls the items a, b, c in their order."""
    return (f"the items' names not mattering to {listed(readers)}",) if readers else ()


def admissible(old: Instance, new: Instance) -> bool:
    """A change may not bring a cost or the limit to zero or below, nor leave no item or voter."""
    if new.limit <= 0 or not new.items or (old.profile.counts and not new.profile.counts):
        return False
    return all(cost > 0 or old.costs.get(item) == cost for item, cost in new.costs.items())
