"""Rules: the common interface, sequential rules, and rules in plain Python."""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeAlias, get_args, overload

from axiomcheck._define.base import Definition, decorator
from axiomcheck._errors import AxiomcheckError, InputError, NotEncodableError, unknown_name
from axiomcheck._logic.terms import Term, exact
from axiomcheck._model.election import Budget, Election
from axiomcheck._winners.order import first_by_order, precedence
from axiomcheck._winners.sequential import Bid, Overflow, Process

Run: TypeAlias = Callable[["Rule", Election], tuple[Budget, ...]]
"""Gives another rule's winners under the reading of ties in force: all, or the one by order."""


class Rule(Definition):
    """A budgeting rule."""

    _kind = "rule"
    _first_is_quick = False
    """Whether the outcome by item order is surely a winner, and quicker to find than all."""

    def __init__(self, function: Callable[..., Any], name: str | None, neutral: bool) -> None:
        super().__init__(function, name)
        self._function, self._neutral = function, neutral
        self._options: dict[str, Any] = {}

    def winners(self, election: Election) -> tuple[Budget, ...]:
        """Every budget that wins under some tie-breaking."""
        return self._winners(election, tied=True)

    def outcome(self, election: Election) -> Budget:
        """The budget that wins when ties are broken by item order."""
        return self._winners(election, tied=False)[0]

    def using(self, **options: Any) -> Rule:
        """The rule with other values for its function's keyword-only parameters."""
        known = self._option_names()
        for option in options.keys() - known:
            if not known:
                raise InputError(f"{self.name} takes no options")
            raise unknown_name(f"option of {self.name}:", option, known)
        variant = copy.copy(self)
        variant._options = self._options | options
        settings = (f"{option}={value}" for option, value in variant._options.items())
        variant.name = ":".join([self.name.partition(":")[0], *settings])
        return variant

    def _option_names(self) -> list[str]:
        parameters = inspect.signature(self._function).parameters.values()
        return [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]

    def _winners(self, election: Election, tied: bool) -> tuple[Budget, ...]:
        try:
            masks = list(self._masks(election, tied))
        except (AxiomcheckError, NotEncodableError) as error:
            if isinstance(error, InputError) and not self._builtin:
                raise self._crash(error) from error
            raise
        except (Exception, SystemExit) as error:
            raise self._crash(error) from error
        if len(masks) > 1:
            width = len(election.items)
            if tied:
                masks.sort(key=lambda mask: precedence(mask, width), reverse=True)
            else:
                masks = [first_by_order(masks, width)]
        return tuple([election._named(mask) for mask in masks])

    def _process(self, election: Election) -> Process:
        raise NotEncodableError("a rule in plain Python, which has no Z3 encoding")

    def _masks(self, election: Election, tied: bool) -> Iterable[int]:
        """The winners. If not `tied`, the first by item order must be the resolute outcome."""
        process = self._process(election)
        return process.all_winners() if tied else [process.by_order()]


class SequentialRule(Rule):
    _first_is_quick = True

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
            raise self._fault(f"has an {unknown_name('overflow', overflow, get_args(Overflow))}")
        self._start, self._overflow, self._rising = start, overflow, rising

    def _process(self, election: Election) -> Process:
        def bid(state: Any, funded: int, at: int) -> Bid | None:
            seen = state if self._start else election._named(funded)
            offer = self._function(election, seen, election.items[at], **self._options)
            if offer is None:
                return None
            if not isinstance(offer, Bid):
                raise self._fault(f"returned {offer!r}, not a Bid or None")
            offer.price = exact(offer.price)
            return offer

        if self._start and isinstance(election.voters, Term):
            raise NotEncodableError("a sequential rule with a state, which has no Z3 encoding")
        state = self._start(election) if self._start else None
        return Process(election, bid, state, self._overflow, self._rising)


class PlainRule(Rule):
    def __init__(
        self, function: Callable[..., Any], name: str | None, neutral: bool, tied: bool
    ) -> None:
        super().__init__(function, name, neutral)
        self._tied = tied
        self._runs_others = "run" in inspect.signature(function).parameters
        self._first_is_quick = self._runs_others and self._builtin

    def _masks(self, election: Election, tied: bool) -> Iterable[int]:
        if not election._money_is_plain:
            self._process(election)
        options = dict(self._options)
        if self._runs_others:
            options["run"] = lambda rule, election: rule._winners(election, tied)
        result = self._function(election, **options)
        budgets = self._listed(result, "a collection of budgets") if self._tied else [result]
        if not budgets:
            raise self._fault("returned no winning budget; the empty budget is written set()")
        return {self._checked(election, budget) for budget in budgets}

    def _listed(self, result: object, expected: str) -> list[Any]:
        if isinstance(result, str) or not isinstance(result, Iterable):
            raise self._fault(f"returned {result!r} where {expected} belongs")
        return list(result)

    def _checked(self, election: Election, budget: object) -> int:
        items = self._listed(budget, "a set of items")
        for item in items:
            if not isinstance(item, str):
                hint = "; for several budgets use @rule(tied=True)" * isinstance(item, Iterable)
                raise self._fault(f"returned {item!r} where an item's name belongs{hint}")
            if item not in election._places:
                raise self._fault(f"returned the unknown item {item!r}")
        if not election.fits(set(items)):
            raise self._fault(f"overspends: {election.cost(set(items))} of {election.limit}")
        return election._mask(items)


@overload
def rule(function: Callable[..., Iterable[str]], /) -> Rule: ...
@overload
def rule(
    *, name: str | None = None, tied: bool = False, neutral: bool = False
) -> Callable[[Callable[..., Iterable[Any]]], Rule]: ...
def rule(
    function: Any = None, /, *, name: str | None = None, tied: bool = False, neutral: bool = False
) -> Any:
    """Declare a rule in plain Python: `function(election)` returns the funded items.

    With `tied`, it returns or yields every winning budget. A parameter named `run` receives a
    `Run`, to build on other rules. `neutral` promises that the winners do not depend on the names
    or the order of items, which lets searches skip renamed elections.
    """
    return decorator(function, lambda function: PlainRule(function, name, neutral, tied))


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
) -> Callable[[Callable[..., Bid | None]], Rule]: ...
def sequential(
    function: Any = None,
    /,
    *,
    name: str | None = None,
    start: Callable[[Election], Hashable] | None = None,
    overflow: Overflow = "skip",
    rising: bool = False,
    neutral: bool = False,
) -> Any:
    """Declare a rule that funds one item at a time, by `function(election, state, item)`.

    It returns the item's `Bid`, or None. The state is the set of funded items, or what
    `start(election)` and each winning bid's `then` make it. An item that does not fit is passed
    over (`skip`), or ends the run if it is chosen (`stop`) or tied for that (`stop-if-any`).
    `rising` promises that no price falls and no item bids again after it has ceased to.
    """
    return decorator(
        function, lambda function: SequentialRule(function, name, neutral, start, overflow, rising)
    )
