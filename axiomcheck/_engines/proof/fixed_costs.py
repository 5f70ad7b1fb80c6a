"""Showing that a domain makes all costs equal, or 1, in an election of any size."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from axiomcheck._define.domains import Domain
from axiomcheck._engines.proof.generic import Nameless
from axiomcheck._engines.proof.steps import Claim
from axiomcheck._engines.proof.unrounded import as_if_int
from axiomcheck._model.results import Step
from axiomcheck._model.traces import require_same, require_traceable
from axiomcheck._numbers.conditions import Condition, all_of, flag, implies
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Number, variable
from axiomcheck._question.domain_repair import Region, drawn_in

_TRIAL_SIZES = (1, 2, 3, 5, 9)
_TRIALS_A_SIZE = 12


@dataclass(frozen=True)
class FixedCosts:
    """All the items of an election in the domain cost the same; if `unit`, they cost 1."""

    unit: bool
    steps: tuple[Step, ...]


class _Items(Nameless):
    """Every election has a first item."""

    def __init__(self) -> None:
        self.first = Nameless()

    def __getitem__(self, at: object) -> Nameless:  # type: ignore[override]
        return self.first if type(at) is int and at == 0 else self._refuse()


class _Election(Nameless):
    """`pair` has the costs of any two of its items. Most of its answers are free unknowns."""

    def __init__(self, pair: tuple[Number, Number], facts: list[Condition]) -> None:
        self._pair, self._facts = pair, facts
        self.items = _Items()
        self.limit = as_if_int(variable("limit", least=1))
        self.voters = as_if_int(variable("voters", least=1))
        self._first, self._total = (variable(name, least=1) for name in ("first", "all_items"))

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"`Election.{name}`")

    def cost(self, items: object) -> Number:
        if items is not self.items and items is not self.items.first:
            self._refuse()
        return as_if_int(self._total if items is self.items else self._first)

    def fits(self, items: object) -> Condition:
        return self.cost(items) <= self.limit

    def count(self, test: object, approving: object = ()) -> Number:
        return as_if_int(variable("counted", least=0))

    def every_cost(self, test: Callable[[Number], Condition]) -> Condition:
        answer = flag("every_cost")
        self._facts.append(implies(answer, all_of(test(as_if_int(cost)) for cost in self._pair)))
        return answer


def fixed_costs(domains: tuple[Domain, ...]) -> FixedCosts | None:
    """None if that cannot be shown of any one of the domains."""
    for unit in (True, False):
        for domain in domains:
            # No proof, or a definition that the stand-in cannot follow.
            with contextlib.suppress(Exception):
                return _shown(domain, unit)
    return None


def _shown(domain: Domain, unit: bool) -> FixedCosts:
    one, other = pair = variable("cost", least=1), variable("other_cost", least=1)
    facts: list[Condition] = []
    require_traceable(domain.function)
    with tracing():
        inside = all_of([domain.function(_Election(pair, facts))])
    steps = Claim([inside, *facts]).discharged(
        "unit costs" if unit else "equal costs",
        f"In the domain {domain.name}, every item costs {'1' if unit else 'the same'}.",
        one == 1 if unit else one == other,
    )
    for items in () if domain.origin.builtin else _TRIAL_SIZES:
        for election in drawn_in(Region((domain,)), items, _TRIALS_A_SIZE):
            cost = 1 if unit else election.prices[0]
            require_same({cost}, set(election.prices), repr(election))
    return FixedCosts(unit, tuple(steps))
