"""Satisfaction functions, and the approaches that make rules of them."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import ClassVar, TypeAlias, cast, overload

from axiomcheck._define.base import Definition, UserFunction, decorator
from axiomcheck._define.rules import DefinedRule
from axiomcheck._errors import DefinitionError, InputError
from axiomcheck._ir.evaluation import is_total
from axiomcheck._ir.forms import GOT
from axiomcheck._ir.nodes import substituted
from axiomcheck._model.calls import per_call
from axiomcheck._model.election import Election, instance_of, item_set
from axiomcheck._model.funded import OF_THE_BALLOT, Funded
from axiomcheck._model.instance import Instance
from axiomcheck._model.satisfactions import Satisfactions as Satisfactions
from axiomcheck._numbers.conditions import without_guesses
from axiomcheck._numbers.products import LargeProduct
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import (
    Batched,
    Number,
    Term,
    exact,
    is_opaque,
)
from axiomcheck._trace.collections import set_node
from axiomcheck._trace.election import ElectionTracer
from axiomcheck._trace.numbers import NumberTracer
from axiomcheck._trace.objective_reading import read_objective
from axiomcheck._winners import optimal
from axiomcheck._winners.by_definition import may_use_form
from axiomcheck._winners.ranked import Rank, ranked_process
from axiomcheck._winners.sequential import Process
from axiomcheck._winners.valuation import Valuation, valuation_of

Objective: TypeAlias = Callable[[Satisfactions], Number | Sequence[object]]


class Satisfaction(Definition):
    """How pleased a voter is with the funded items that she approves."""

    _ballot: Iterable[str] | None = None

    def __init__(self, function: Callable[[Funded], Number], name: str | None = None) -> None:
        super().__init__(function, name)
        self.function = function

    @property
    def _valuation(self) -> Valuation:
        """The function as it is during this call of the API."""
        return valuation_of(self.function)

    @property
    def reads_ballot(self) -> bool:
        """Whether it may depend on the size or the cost of the voter's own ballot."""
        return not self._valuation.context.isdisjoint(OF_THE_BALLOT)

    @property
    def never_falls(self) -> bool:
        """Whether it is proved that one more item never lowers it."""
        return self._valuation.growth != "unknown"

    @property
    def rises(self) -> bool:
        """Whether it is proved that one more item always raises it."""
        return self._valuation.growth == "rises"

    def for_voter(self, ballot: Iterable[str]) -> Satisfaction:
        """The same function with a voter's ballot filled in, to hand on to other code."""
        if not self._valuation.context:
            return self
        hers = copy.copy(self)
        vars(hers)["_ballot"] = ballot
        return hers

    def of(
        self, election: Election, items: Iterable[str], ballot: Iterable[str] | None = None
    ) -> Number:
        """The satisfaction of a voter for whom `items` are the approved and funded ones.

        `ballot` is all that she approves, which a function may need to know.
        """
        if isinstance(items, Election):
            raise InputError("`of` takes the election first, and then the items")
        if isinstance(election, ElectionTracer):
            return NumberTracer(substituted(self._valuation.form, {GOT: set_node(items)}))
        instance = instance_of(election)
        if self.origin.builtin or not _is_traced(instance):
            return self._of(instance, items, ballot)
        self._valuation.require_traceable()
        with without_guesses():
            return self._of(instance, items, ballot)

    def _of(self, instance: Instance, items: Iterable[str], ballot: Iterable[str] | None) -> Number:
        valuation = self._valuation
        if valuation.context and (hers := self._ballot if ballot is None else ballot) is not None:
            return valuation.of_items(instance, item_set(instance, items), item_set(instance, hers))
        if valuation.context and not valuation.context.isdisjoint(OF_THE_BALLOT):
            advice = "write sat.of(election, items, ballot)"
            raise InputError(f"{self.name} depends on the voter's own ballot; {advice}")
        return valuation.of_items(instance, item_set(instance, items))

    def of_item(self, election: Election, item: str) -> Number:
        """What the item adds for a supporter who has no other. Proofs about runs can follow it."""
        is_plain = isinstance(election, Election) and not may_use_form(instance_of(election))
        if not is_plain and (rates := self._valuation.rates):
            return rates[0] + rates[1] * election.cost(item)
        return self.of(election, [item]) - self.of(election, [])


@overload
def satisfaction(function: Callable[[Funded], Number], /) -> Satisfaction: ...
@overload
def satisfaction(*, name: str) -> Callable[[Callable[[Funded], Number]], Satisfaction]: ...
def satisfaction(function: UserFunction | None = None, /, *, name: str | None = None) -> object:
    """Declare a satisfaction function. Every approach makes a rule of it, as `max-NAME`."""
    return decorator(function, lambda function: Satisfaction(function, name))


class Approach(Definition):
    """A way to make a rule of a satisfaction function: call it with one, or with its name."""

    look_up: ClassVar[Callable[[str], Satisfaction]]
    """Set by the catalogue of names, which stands above this module."""

    def __init__(
        self,
        function: UserFunction,
        name: str | None,
        family: Callable[[Approach, Satisfaction], DefinedRule],
    ) -> None:
        super().__init__(function, name)
        self.function, self._family = function, family

    def __call__(self, satisfaction: Satisfaction | str) -> DefinedRule:
        if isinstance(satisfaction, str):
            satisfaction = Approach.look_up(satisfaction)
        if not isinstance(satisfaction, Satisfaction):
            raise DefinitionError(f"approach {self.name!r} takes a function marked @satisfaction")
        return self._family(self, satisfaction)


class FrameworkRule(DefinedRule):
    """An approach applied to a satisfaction function. Neither sees names or order of items."""

    def __init__(self, approach: Approach, satisfaction: Satisfaction) -> None:
        self.approach, self.satisfaction = self.made_of = approach, satisfaction
        written = approach.function if satisfaction.origin.builtin else satisfaction.function
        super().__init__(written, f"{approach.name}-{satisfaction.name}", neutral=True)
        builtin = approach.origin.builtin and satisfaction.origin.builtin
        self.origin = replace(self.origin, builtin=builtin)
        measure = satisfaction.meaning or satisfaction.name
        self.meaning = f"{approach.meaning} Satisfaction: {measure}"

    @property
    def valuation(self) -> Valuation:
        return valuation_of(self.satisfaction.function)

    def functions(self) -> list[object]:
        return [self.approach.function, self.satisfaction.function]

    def _option_names(self) -> list[str]:
        """Neither function is ever given options, whatever parameters it declares."""
        return []


class RankedRule(FrameworkRule):
    first_is_quick = True

    def process(self, election: Instance) -> Process:
        return ranked_process(election, self.valuation, self.approach.function)


class OptimisingRule(FrameworkRule):
    @property
    def utilitarian(self) -> bool:
        return _is_total(self.approach.function)

    def objective(self, election: Instance) -> Callable[[int], Number]:
        """The value of each budget, given as a mask. A tuple passes for a number: it compares."""
        value, ballots = self.valuation.by_voter(election), election.profile.counts.items()

        def worth(mask: int) -> Number:
            found = self.approach.function(Satisfactions([(value(mask, b), n) for b, n in ballots]))
            if not isinstance(found, tuple | list):
                return cast(Number, _exactly(found))
            amounts = election.limit, election.voters, *election.prices
            if any(is_opaque(amount) or isinstance(amount, Batched) for amount in amounts):
                refuse("an objective that is a tuple")
            return cast(Number, _exactly(found))

        return worth

    def _masks(self, election: Instance, tied: bool) -> Iterable[int]:
        if not (may_use_form(election) and self.utilitarian):
            return optimal.plain_optima(election, self.objective(election))
        if tied:
            return optimal.all_optima(election, self.valuation)
        return [optimal.optimum_by_order(election, self.valuation)]


def _is_traced(election: Instance) -> bool:
    """Whether a verdict may rest on what is made of its stand-ins. A batch only screens."""
    voters: Number = election.voters
    symbolic = isinstance(voters, Term) or not election.money_is_plain
    return symbolic and not isinstance(voters, Batched)


def _exactly(value: object) -> object:
    if isinstance(value, tuple | list):
        return tuple(map(_exactly, value))
    return value if isinstance(value, LargeProduct) else exact(value)


@per_call
def _is_total(objective: Objective) -> bool:
    try:
        return is_total(read_objective(objective))
    except Exception:  # It has no form, so it is evaluated plainly.
        return False


@overload
def stepwise(function: Rank, /) -> Approach: ...
@overload
def stepwise(*, name: str) -> Callable[[Rank], Approach]: ...
def stepwise(function: UserFunction | None = None, /, *, name: str | None = None) -> object:
    """Declare an approach that adds, while any item fits, one of greatest `rank(gain, cost)`."""
    return decorator(function, lambda function: Approach(function, name, RankedRule))


@overload
def optimising(function: Objective, /) -> Approach: ...
@overload
def optimising(*, name: str) -> Callable[[Objective], Approach]: ...
def optimising(function: UserFunction | None = None, /, *, name: str | None = None) -> object:
    """Declare an approach whose winners are the budgets of greatest `value(satisfactions)`.

    The value is a number, or a tuple, which is compared from left to right.
    """
    return decorator(function, lambda function: Approach(function, name, OptimisingRule))
