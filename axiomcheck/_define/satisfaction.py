"""Satisfaction functions, and the approaches that make rules of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, overload

from axiomcheck._define.base import Definition, decorator
from axiomcheck._define.rules import Rule
from axiomcheck._errors import DefinitionError, NotEncodableError
from axiomcheck._logic.terms import Number, Term, exact, variable
from axiomcheck._model.election import Election
from axiomcheck._model.funded import Funded
from axiomcheck._model.valuation import Valuation
from axiomcheck._winners import optimal
from axiomcheck._winners.ranked import Rank, ranked_process
from axiomcheck._winners.sequential import Process


class Satisfaction(Definition):
    """How pleased a voter is with the funded items that she approves."""

    _kind = "satisfaction"

    def __init__(self, function: Callable[[Funded], Number], name: str | None = None) -> None:
        super().__init__(function, name)
        self._valuation = Valuation(function)

    def of(self, election: Election, items: Iterable[str]) -> Number:
        """The satisfaction of a voter for whom `items` are the approved and funded ones."""
        return election._worth(self._valuation, frozenset(items))


@overload
def satisfaction(function: Callable[[Funded], Number], /) -> Satisfaction: ...
@overload
def satisfaction(*, name: str) -> Callable[[Callable[[Funded], Number]], Satisfaction]: ...
def satisfaction(function: Any = None, /, *, name: str | None = None) -> Any:
    """Declare a satisfaction function. Every approach makes a rule of it, as `max-NAME`."""
    return decorator(function, lambda function: Satisfaction(function, name))


class Satisfactions:
    """The voters' satisfaction with one budget: their `total`, or (satisfaction, voters) pairs."""

    def __init__(self, pairs: list[tuple[Number, Number]]) -> None:
        self._pairs = pairs

    @property
    def total(self) -> Number:
        """The sum over all voters."""
        return sum([value * voters for value, voters in self._pairs])

    def __iter__(self) -> Iterator[tuple[Number, Number]]:
        if any(isinstance(voters, Term) for _, voters in self._pairs):
            raise NotEncodableError("a loop over the voters' satisfactions")
        return iter(self._pairs)


class Approach(Definition):
    """A way to make a rule of a satisfaction function: call it with one."""

    _kind = "approach"

    def __init__(self, function: Any, name: str | None, family: type[FrameworkRule]) -> None:
        super().__init__(function, name)
        self._function, self._family = function, family

    def __call__(self, satisfaction: Satisfaction) -> Rule:
        if not isinstance(satisfaction, Satisfaction):
            raise DefinitionError(f"approach {self.name!r} takes a function marked @satisfaction")
        return self._family(self, satisfaction)


class FrameworkRule(Rule):
    """An approach applied to a satisfaction function. Neither sees names or order of items."""

    def __init__(self, approach: Approach, satisfaction: Satisfaction) -> None:
        written = approach._function if satisfaction._builtin else satisfaction._valuation.function
        super().__init__(written, f"{approach.name}-{satisfaction.name}", neutral=True)
        self.approach, self.satisfaction = approach, satisfaction
        self.valuation = satisfaction._valuation
        self._builtin = approach._builtin and satisfaction._builtin
        self.meaning = (
            f"{approach.meaning} Satisfaction: {satisfaction.meaning or satisfaction.name}"
        )

    def _option_names(self) -> list[str]:
        """Neither function is ever given options, whatever parameters it declares."""
        return []


class RankedRule(FrameworkRule):
    _first_is_quick = True

    @property
    def rank(self) -> Rank:
        rank: Rank = self.approach._function
        return rank

    def _process(self, election: Election) -> Process:
        return ranked_process(election, self.valuation, self.rank)


class OptimisingRule(FrameworkRule):
    def __init__(self, approach: Approach, satisfaction: Satisfaction) -> None:
        super().__init__(approach, satisfaction)
        self.utilitarian = _is_total(approach._function)

    def objective(self, election: Election) -> Callable[[int], Number]:
        """The value of each budget, given as a mask."""
        value, ballots = self.valuation.by_mask(election), election._profile.counts.items()
        return lambda mask: exact(
            self.approach._function(Satisfactions([(value(mask & b), n) for b, n in ballots]))
        )

    def _masks(self, election: Election, tied: bool) -> Iterable[int]:
        if self.utilitarian and tied:
            return optimal.all_optima(election, self.valuation)
        if self.utilitarian:
            return [optimal.optimum_by_order(election, self.valuation)]
        return optimal.plain_optima(election, self.objective(election))


def _is_total(objective: Callable[[Satisfactions], Number]) -> bool:
    """Whether the objective is the total, as told by its formula."""
    total = variable("total", integer=False)
    try:
        return (objective(Satisfactions([(1, total)])) == total) is True
    except Exception:
        return False


@overload
def stepwise(function: Rank, /) -> Approach: ...
@overload
def stepwise(*, name: str) -> Callable[[Rank], Approach]: ...
def stepwise(function: Any = None, /, *, name: str | None = None) -> Any:
    """Declare an approach that adds, while any item fits, one of greatest `rank(gain, cost)`."""
    return decorator(function, lambda function: Approach(function, name, RankedRule))


@overload
def optimising(function: Callable[[Satisfactions], Number], /) -> Approach: ...
@overload
def optimising(*, name: str) -> Callable[[Callable[[Satisfactions], Number]], Approach]: ...
def optimising(function: Any = None, /, *, name: str | None = None) -> Any:
    """Declare an approach whose winners are the budgets of greatest `value(satisfactions)`."""
    return decorator(function, lambda function: Approach(function, name, OptimisingRule))
