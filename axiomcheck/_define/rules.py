"""Rules: the common interface, sequential rules, and rules in plain Python."""

from __future__ import annotations

import copy
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self, TypeAlias, get_args, overload

from axiomcheck._define.base import (
    Definition,
    UserFunction,
    crash_of,
    decorator,
    fault_of,
    on_election,
)
from axiomcheck._define.claims import checked_condition
from axiomcheck._errors import (
    AxiomcheckError,
    DefinitionError,
    InputError,
    NotEncodableError,
    unknown_name,
)
from axiomcheck._model.calls import in_a_call, per_call, varies
from axiomcheck._model.election import Election, election_of, instance_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.reliance import rely_on
from axiomcheck._model.trials import trial_elections
from axiomcheck._numbers.amounts import plain_option
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Batched, Number, Term, exact, is_opaque
from axiomcheck._timing.deadline import poll
from axiomcheck._winners import sequential as runs
from axiomcheck._winners.order import first_by_order, precedence
from axiomcheck._winners.sequential import Bid, FallingPriceError, Overflow, Process
from axiomcheck._winners.shortcuts import moves_in_an_audit, remembered_outcome

Run: TypeAlias = Callable[["Rule", Election], tuple[Budget, ...]]
"""Gives another rule's winners under the reading of ties in force: all, or the one by order."""

Pick: TypeAlias = Callable[[Sequence[Budget]], Sequence[Budget]]
"""Gives those of some tied choices that a rule must follow: all, or by order the first."""

Overspends: TypeAlias = Callable[[Number, Number], Condition]
"""Given the money that is left and a greater cost, says whether such an item is funded anyway."""


class Rule(Definition, ABC):
    """A budgeting rule."""

    @abstractmethod
    def winners(self, election: Election) -> tuple[Budget, ...]:
        """Every budget that wins under some tie-breaking."""

    @abstractmethod
    def outcome(self, election: Election) -> Budget:
        """The budget that wins when ties are broken by item order."""

    @abstractmethod
    def using(self, **options: object) -> Rule:
        """The rule with other values for its function's keyword-only parameters."""


class DefinedRule(Rule):
    """The inside of every rule."""

    first_is_quick = False
    """Whether the outcome by item order is surely a winner, and quicker to find than all."""
    overspends = False
    """Whether an outcome may cost more than the limit. No theorem about budgets covers it."""

    def __init__(self, function: UserFunction, name: str | None, neutral: bool) -> None:
        super().__init__(function, name)
        self.function, self.neutral = function, neutral
        self.options: dict[str, object] = {}

    def winners(self, election: Election) -> tuple[Budget, ...]:
        return self.winners_of(_valid(election))

    def outcome(self, election: Election) -> Budget:
        return self.outcome_of(_valid(election))

    def outcome_of(self, election: Instance) -> Budget:
        return self.winners_of(election, tied=False)[0]

    def using(self, **options: object) -> Self:
        known = self._option_names()
        for option in options.keys() - known:
            if not known:
                raise InputError(f"{self.name} takes no options")
            raise unknown_name(f"option of {self.name}:", option, known)
        variant = copy.copy(self)
        variant.options = self.options | {k: plain_option(v) for k, v in options.items()}
        settings = (f"{option}={value}" for option, value in variant.options.items())
        variant.name = ":".join([self.name.partition(":")[0], *settings])
        return variant

    def _option_names(self) -> list[str]:
        parameters = inspect.signature(self.function).parameters.values()
        return [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]

    @in_a_call
    def winners_of(self, election: Instance, tied: bool = True) -> tuple[Budget, ...]:
        poll()
        try:
            masks = list(self._masks(election, tied))
        except (AxiomcheckError, NotEncodableError) as error:
            if isinstance(error, InputError) and not self.origin.builtin:
                raise crash_of(self, error) from error
            raise
        except FallingPriceError as error:
            raise self._not_rising(error, election) from None
        except (Exception, SystemExit) as error:
            raise crash_of(self, error) from error
        if len(masks) > 1:
            width = len(election.items)
            if tied:
                masks.sort(key=lambda mask: precedence(mask, width), reverse=True)
            else:
                masks = [first_by_order(masks, width)]
        return tuple([election.named(mask) for mask in masks])

    def _not_rising(self, error: FallingPriceError, election: Instance) -> DefinitionError:
        complaint = (
            f"is declared rising=True, but the item {error} bids lower than it did before, or bids "
            "after a round in which it did not"
        )
        return on_election(fault_of(self, complaint), election)

    def functions(self) -> list[object]:
        """The functions that the rule's author wrote."""
        return [self.function]

    def process(self, election: Instance) -> Process:
        refuse("a rule in plain Python")

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        """The winners. If not `tied`, the first by item order must be the resolute outcome."""
        process = self.process(election)
        return process.all_winners() if tied else [process.by_order()]


_RISING_TRIALS = 80


class SequentialRule(DefinedRule):
    first_is_quick = True

    def __init__(
        self,
        function: Callable[..., Bid | None],
        name: str | None,
        neutral: bool,
        start: Callable[[Election], Hashable] | None,
        overflow: Overflow,
        rising: bool,
    ) -> None:
        super().__init__(function, name, neutral)
        if overflow not in get_args(Overflow):
            raise fault_of(self, f"has an {unknown_name('overflow', overflow, get_args(Overflow))}")
        self.start, self.overflow, self.rising = start, overflow, rising

    def functions(self) -> list[object]:
        return [self.function, self.start]

    def require_rising(self, election: Instance) -> None:
        try:
            self.process(election).require_rising()
        except FallingPriceError as error:
            raise self._not_rising(error, election) from None

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        if self.rising and not tied and len(election.items) >= runs.LAZY_FROM:
            if not self.origin.builtin:
                self._try_rising()
            rely_on(f"the promise `rising=True` of {self.name}")
        if self.start and not tied and (known := remembered_outcome(self, election)) is not None:
            return [known]
        return super()._masks(election, tied)

    def _complaint(self, election: Instance) -> str:
        try:
            self.require_rising(election)
        except DefinitionError as error:
            return str(error)
        return ""

    @per_call
    def _try_rising(self) -> None:
        for election in trial_elections(_RISING_TRIALS, 12):
            try:
                self.require_rising(election)
            except DefinitionError as error:
                again = partial(self._complaint, election)
                by_chance = varies(again) or not again()
                fault = (
                    fault_of(self, "is not deterministic: its bids vary") if by_chance else error
                )
                raise DefinitionError(f"{fault}\n  on {election!r}") from None
            except Exception:  # A rule for real files need not take every made-up election.
                continue

    def process(self, election: Instance) -> Process:
        face = election_of(election)

        def bid(state: Hashable, funded: int, at: int) -> Bid | None:
            seen = state if self.start else election.named(funded)
            offer = self.function(face, seen, election.items[at], **self.options)
            if offer is None:
                return None
            if not isinstance(offer, Bid):
                raise fault_of(self, f"returned {offer!r}, not a Bid or None")
            offer.price = exact(offer.price)
            if offer.when is not True and not isinstance(offer.when, int | Term):
                offer.when = checked_condition(offer.when, "a Bid's `when`")
            return offer

        voters: Number = election.voters
        if self.start and is_opaque(voters) and not isinstance(voters, Batched):
            refuse("a sequential rule with a state, which has no Z3 encoding")
        state = self.start(face) if self.start else None
        return Process(election, bid, state, self.overflow, self.rising)


@dataclass(frozen=True, kw_only=True)
class _Lenient(Process):
    overspends: Overspends

    def _fits(self, spent: Number, at: int) -> bool:
        left, cost = self.election.limit - spent, self.election.prices[at]
        return bool(cost <= left or checked_condition(self.overspends(left, cost), "`overspends`"))


class OverspendingRule(DefinedRule):
    """Deliberately no `SequentialRule`: encodings and proofs of those stay within the limit."""

    first_is_quick = overspends = True

    def __init__(self, bidding: SequentialRule, test: Overspends) -> None:
        super().__init__(bidding.function, bidding.name, bidding.neutral)
        if not callable(test):
            raise fault_of(self, "needs a function as overspends=, of the money left and a cost")
        self._bidding, self.test = bidding, test

    @property
    def bidding(self) -> SequentialRule:
        """The same rule, with its options, but within the limit."""
        return self._bidding.using(**self.options) if self.options else self._bidding

    def functions(self) -> list[object]:
        return [*self._bidding.functions(), self.test]

    def process(self, election: Instance) -> Process:
        refuse("a rule that may overspend")

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        strict = self.bidding.process(election)
        run = _Lenient(election, strict.bid, strict.start, strict.overflow, overspends=self.test)
        return run.all_winners() if tied else [run.by_order()]


def _valid(election: Election) -> Instance:
    """`with_cost` lets an amount go below 0, as an axiom may build a change that it rules out."""
    instance = instance_of(election)
    if instance.money_is_plain and min((instance.limit, *instance.prices)) < 0:
        raise InputError("the election has a negative cost or limit")
    return instance


def _run(rule: Rule, election: Election, *, tied: bool) -> tuple[Budget, ...]:
    if isinstance(rule, str):
        raise TypeError(f"run takes a rule, not its name; write run(find_rule({rule!r}), election)")
    if not isinstance(rule, DefinedRule):
        raise TypeError(f"run takes a rule first, and then an election; it got {rule!r} first")
    return rule.winners_of(_valid(election), tied)


class PlainRule(DefinedRule):
    def __init__(
        self,
        function: UserFunction,
        name: str | None,
        neutral: bool,
        tied: bool,
        overspends: bool = False,
    ) -> None:
        super().__init__(function, name, neutral)
        if not isinstance(overspends, bool):
            raise fault_of(self, "needs True or False as overspends=")
        self.tied, self.overspends = tied, overspends
        self.runs_others = "run" in inspect.signature(function).parameters
        pick = inspect.signature(function).parameters.get("pick")
        self.picks = pick is not None and pick.annotation in (Pick, "Pick")
        self.first_is_quick = self.runs_others and self.origin.builtin

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        opaque = any(map(is_opaque, (election.limit, *election.prices)))
        if opaque and not (self.runs_others and moves_in_an_audit(election)):
            self.process(election)
        options = dict(self.options)
        if self.runs_others:
            options["run"] = partial(_run, tied=tied)
        if self.picks:
            options["pick"] = lambda choices: list(choices)[: None if tied else 1]
        result = self.function(election_of(election), **options)
        budgets = self._listed(result, "a collection of budgets") if self.tied else [result]
        if not budgets:
            raise fault_of(self, "returned no winning budget; the empty budget is written set()")
        return {self._checked(election, budget) for budget in budgets}

    def _listed(self, result: object, expected: str) -> list[object]:
        if isinstance(result, str) or not isinstance(result, Iterable):
            raise fault_of(self, f"returned {result!r} where {expected} belongs")
        return list(result)

    def _checked(self, election: Instance, budget: object) -> int:
        items = set()
        for item in self._listed(budget, "a set of items"):
            if not isinstance(item, str):
                hint = "; for several budgets use @rule(tied=True)" * isinstance(item, Iterable)
                raise fault_of(self, f"returned {item!r} where an item's name belongs{hint}")
            if item not in election.places:
                raise fault_of(self, f"returned the unknown item {item!r}")
            items.add(item)
        if not (self.overspends or election.fits(items)):
            spent = f"{election.cost(items)} of {election.limit}"
            raise fault_of(self, f"overspends: {spent}; if it may, declare overspends=True")
        return election.mask(items)


@overload
def rule(function: Callable[..., Iterable[str]], /) -> Rule: ...
@overload
def rule(
    *, name: str | None = None, tied: bool = False, neutral: bool = False, overspends: bool = False
) -> Callable[[Callable[..., Iterable[str | Iterable[str]]]], Rule]: ...
def rule(
    function: UserFunction | None = None,
    /,
    *,
    name: str | None = None,
    tied: bool = False,
    neutral: bool = False,
    overspends: bool = False,
) -> object:
    """Declare a rule in plain Python: `function(election)` returns the funded items.

    With `tied`, it returns or yields every winning budget. A parameter named `run` receives a
    `Run`, to build on other rules, and `pick: Pick` breaks ties on the way.
    `neutral` promises that the winners do not depend on the names
    or the order of items, which lets searches skip renamed elections. An outcome over the limit
    is an error, unless the rule declares that it `overspends`.
    """
    return decorator(function, lambda f: PlainRule(f, name, neutral, tied, overspends))


@overload
def sequential(function: Callable[..., Bid | None], /) -> Rule: ...
@overload
def sequential(
    *,
    name: str | None = None,
    start: Callable[[Election], Hashable] | None = None,
    overflow: Overflow = "skip",
    rising: bool = False,
    neutral: bool = False,
    overspends: Overspends | None = None,
) -> Callable[[Callable[..., Bid | None]], Rule]: ...
def sequential(
    function: UserFunction | None = None,
    /,
    *,
    name: str | None = None,
    start: Callable[[Election], Hashable] | None = None,
    overflow: Overflow = "skip",
    rising: bool = False,
    neutral: bool = False,
    overspends: Overspends | None = None,
) -> object:
    """Declare a rule that funds one item at a time, by `function(election, state, item)`.

    It returns the item's `Bid`, or None. The state is the set of funded items, or what
    `start(election)` and each winning bid's `then` make it. An item that does not fit is passed
    over (`skip`), or ends the run if it is chosen (`stop`) or tied for that (`stop-if-any`).
    `rising` promises that no price falls and no item bids again after it has ceased to.
    If `overspends(left, cost)` holds, an item counts as fitting though it costs more than is left.
    """

    def build(function: UserFunction) -> Rule:
        bidding = SequentialRule(function, name, neutral, start, overflow, rising)
        return bidding if overspends is None else OverspendingRule(bidding, overspends)

    return decorator(function, build)
