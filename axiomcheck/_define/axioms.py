"""Axioms. The annotations of an axiom's function say what it ranges over."""

from __future__ import annotations

import inspect
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from random import Random

from axiomcheck._define.base import Definition, UserFunction, fault_of
from axiomcheck._define.claims import Change, Demand, Join, JoinDemand, Objection, Premise
from axiomcheck._define.groups import VotersRange
from axiomcheck._define.parameters import RANGES, AnyRange, Outcome, Split, Wins
from axiomcheck._define.satisfaction import Satisfaction
from axiomcheck._errors import InputError
from axiomcheck._model.ballots import Voters
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.sources import is_ours
from axiomcheck._numbers.amounts import plain_option
from axiomcheck._numbers.both_answers import holds_some_way
from axiomcheck._numbers.conditions import Condition, Formula, all_of, any_of, negate
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import is_opaque
from axiomcheck._timing.deadline import poll

_RANGES: dict[object, AnyRange] = RANGES | {Voters: VotersRange()}
_A_JOIN = "an axiom that joins elections"


class Axiom(Definition):
    """A property of rules."""

    def __init__(
        self,
        function: UserFunction,
        name: str | None,
        implies: Iterable[str],
        neutral: bool,
        satisfaction: Satisfaction | None = None,
    ) -> None:
        super().__init__(function, name)
        self._weaker = (implies,) if isinstance(implies, str) else tuple(implies)
        if satisfaction:
            self.name += f"-{satisfaction.name}"
            self.meaning += f" Satisfaction: {satisfaction.name}."
        self.form = AxiomFunction(self, function, neutral, satisfaction)

    @property
    def implies(self) -> tuple[str, ...]:
        """The names of the axioms that follow from this one."""
        return self._weaker


class AxiomFunction:
    """The inside of an axiom: what its function ranges over, and the ways to call it.

    An axiom that is `about_change` speaks of several elections. For each of the `choices` on an
    election, `demand` gives their relation. It binds if its `when` holds and each of its `others`
    is admissible and in the domain, and then a resolute rule must choose what it `permits`.
    A `Change` has one other election, the changed one. A `Join` has two or more, and the given
    election is their join. So bounds and sizes always speak of the given election.

    `change` is `demand` for callers that know only of two elections. It refuses a `Join`.
    """

    def __init__(
        self, axiom: Axiom, function: UserFunction, neutral: bool, satisfaction: Satisfaction | None
    ) -> None:
        self._axiom, self.function, self.neutral = axiom, function, neutral
        self.guesses_safely = is_ours(axiom.origin.file)
        """Whether it is known to use `possibly` only to save work, as the built-in functions do."""
        try:
            parameters = list(inspect.signature(function, eval_str=True).parameters.values())
        except NameError as error:
            raise fault_of(axiom, f"has an annotation that is not imported: {error}") from None
        kinds = {parameter.name: parameter.annotation for parameter in parameters[1:]}
        self.fixed = {n: satisfaction for n, kind in kinds.items() if kind is Satisfaction}
        self._outcome = [n for n, kind in kinds.items() if kind is Outcome]
        self.wins = [n for n, kind in kinds.items() if kind is Wins]
        ranging = [(name, kind) for name, kind in kinds.items() if kind in _RANGES]
        self.kinds = dict(sorted(ranging, key=lambda pair: not _RANGES[pair[1]].reshapes))
        self.ranges = {name: _RANGES[kind] for name, kind in self.kinds.items()}
        self.about_change = not self._outcome
        self.outcome = next(iter(self._outcome), "")
        if complaint := self._complaint(kinds, satisfaction):
            raise fault_of(axiom, complaint)

    def _complaint(self, kinds: Mapping[str, object], satisfaction: Satisfaction | None) -> str:
        for name, kind in kinds.items():
            if kind not in (*_RANGES, Outcome, Wins, Satisfaction):
                return (
                    f"must annotate {name!r} as Item, Items, Voter, Voters, Split, Merge, Outcome, "
                    "Wins or Satisfaction"
                )
        if bool(self.fixed) != bool(satisfaction):
            return "needs both per= and a parameter annotated Satisfaction, or neither"
        if len(self._outcome) > 1 or (self.wins and not self._outcome):
            return "must take exactly one Outcome to speak of winning budgets"
        reshaping = sum(values.reshapes for values in self.ranges.values())
        return "can take only one Split or Merge or Voters" * (reshaping > 1)

    @property
    def split(self) -> str | None:
        """The name of the parameter that is a `Split`, if there is one."""
        return next((name for name, kind in self.kinds.items() if kind is Split), None)

    @property
    def groups(self) -> list[str]:
        """The parameters that range over groups of voters.

        Their values in one election do not cover those in another with the same distinct ballots.
        """
        return [name for name, values in self.ranges.items() if values.counts_voters]

    def choices(
        self, election: Instance, parts: int, given: Arguments | None = None
    ) -> Iterator[Arguments]:
        """Every way to choose the parameters that are not `given`, lazily: there may be many."""

        def extend(chosen: Arguments, rest: list[tuple[str, AnyRange]]) -> Iterator[Arguments]:
            if not rest:
                yield chosen
                return
            for value in rest[0][1].values(election, parts):
                yield from extend({**chosen, rest[0][0]: value}, rest[1:])

        given = given or {}
        return extend(given, [pair for pair in self.ranges.items() if pair[0] not in given])

    def some_choices(
        self, election: Instance, parts: int, random: Random, most: int
    ) -> list[Arguments]:
        samples = [values.sample(election, parts, random) for values in self.ranges.values()]
        picks: Iterable[tuple[object, ...]] = itertools.product(*samples)
        if math.prod(map(len, samples)) > most:
            picks = [tuple(map(random.choice, samples)) for _ in range(most)]
        return [dict(zip(self.kinds, pick, strict=True)) for pick in picks]

    def saved(self, election: Instance, arguments: Arguments) -> dict[str, object]:
        saved: dict[str, object] = {}
        for name, values in self.ranges.items():
            saved |= values.saved(name, arguments[name], election)
        return saved

    def restored(self, election: Instance, saved: Mapping[str, object]) -> Arguments:
        try:
            return {name: r.restored(name, saved, election) for name, r in self.ranges.items()}
        except (KeyError, TypeError, AttributeError):
            raise InputError(f"the change is not one that {self._axiom.name} makes") from None

    def stated(self, election: object, arguments: Arguments) -> Change | Join:
        poll()
        stated = self.function(election, **arguments, **self.fixed)
        if not isinstance(stated, Change | Join):
            complaint = f"returned {stated!r}; it must return a Change, or take an Outcome"
            raise fault_of(self._axiom, complaint)
        return stated

    def demand(self, election: Instance, arguments: Arguments) -> Demand | JoinDemand:
        stated = self.stated(election_of(election), arguments)
        if isinstance(stated, Join):
            others = tuple(map(instance_of, stated.of))
            return JoinDemand(others, stated.when, stated.given, stated.holds, stated.fault)
        claims = stated.before, stated.after, stated.holds, stated.fault
        return Demand(instance_of(stated.to), stated.when, *claims)

    def change(self, election: Instance, arguments: Arguments) -> Demand:
        demand = self.demand(election, arguments)
        return demand if isinstance(demand, Demand) else refuse(_A_JOIN)

    def demands(
        self, election: object, arguments: Arguments, outcome: object, wins: Wins
    ) -> tuple[Condition | None, Iterator[Objection]]:
        """The premise, if the axiom states one, and the objections that count if it holds."""
        poll()
        seen = election_of(election) if isinstance(election, Instance) else election
        given = {self.outcome: outcome, **dict.fromkeys(self.wins, wins)}
        claims = self._each(self.function(seen, **arguments, **self.fixed, **given))
        head = list(itertools.islice(claims, 1))
        if head and isinstance(head[0], Premise):
            return head[0].holds, map(self._objection, claims)
        return None, map(self._objection, itertools.chain(head, claims))

    def objected(
        self, election: object, arguments: Arguments, outcome: object, wins: Wins | None = None
    ) -> Condition:
        """Whether the outcome fails the axiom. Without `wins`, it is the only winner."""
        if self.guesses_safely or not (
            isinstance(election, Instance) and is_opaque(election.voters)
        ):
            return self._objected(election, arguments, outcome, wins)
        return holds_some_way(lambda: self._objected(election, arguments, outcome, wins))

    def _objected(
        self, election: object, arguments: Arguments, outcome: object, wins: Wins | None
    ) -> Condition:
        def alone(budget: Budget) -> bool:
            return budget == outcome

        premise, objections = self.demands(election, arguments, outcome, wins or alone)
        if premise is False:
            return False
        return all_of([True if premise is None else premise, any_of(o.when for o in objections)])

    def _objection(self, claim: object) -> Objection:
        poll()
        if isinstance(claim, Objection):
            return claim
        complaint = "gave a Premise after something else; give just one, and first"
        if not isinstance(claim, Premise):
            shown = "a condition" if isinstance(claim, Formula) else repr(claim)
            complaint = (
                f"gave {shown} where an Objection belongs; return one condition, as all_of makes, "
                "or only Objections"
            )
        raise fault_of(self._axiom, complaint)

    def _each(self, result: object) -> Iterator[object]:
        if isinstance(result, Formula) or isinstance(result := plain_option(result), bool):
            result = Objection(negate(result), "it does not meet the axiom's condition.")
        returned: object = yield from result if isinstance(result, Iterable) else [result]  # type: ignore[func-returns-value]
        if returned is not None:
            complaint = f"both yields and returns {returned!r}; yield an Objection instead"
            raise fault_of(self._axiom, complaint)
