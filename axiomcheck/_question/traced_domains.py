"""Domains as formulas, and what those formulas fix or bound."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from random import Random

from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.domains import Domain
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.calls import per_call
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._model.trials import trial_election
from axiomcheck._numbers.both_answers import holds_some_way
from axiomcheck._numbers.conditions import Condition, all_of, any_of
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.sealed import tracing
from axiomcheck._numbers.terms import Number
from axiomcheck._question.simple_elections import simple_election
from axiomcheck._question.symbolic_cases import (
    any_election,
    count_atoms,
    election_at,
    money_atoms,
    trial_point,
)
from axiomcheck._solvers.smtlib import Script
from axiomcheck._solvers.z3_solver import solve
from axiomcheck._trace.guards import require_same, require_traceable

MOST_ITEMS = 8
"""A formula has an unknown for each possible ballot, so larger elections are not traced."""
_TRIALS = 40
_EFFORT = 300_000
_SMALL = 12


def traced(domains: Iterable[Domain], election: Instance) -> Condition:
    """A condition that the election meets if it is in the domains.

    It leaves out the domains that `why_untraced` names, so it may hold outside them too.
    """
    size = len(election.items)
    return all_of(_formula(domain, election) for domain in domains if not _obstacle(domain, size))


def why_untraced(domains: Iterable[Domain], items: int) -> str:
    """Why some domain has no formula for so many items; "" if they all have."""
    reasons = ((domain.name, _obstacle(domain, items)) for domain in domains)
    return next((f"the domain {name}, which has {why}" for name, why in reasons if why), "")


def _formula(domain: Domain, election: Instance) -> Condition:
    try:
        with tracing():
            return holds_some_way(lambda: domain.condition(election))
    except Exception as error:
        raise NotEncodableError(_why(error)) from None


def _why(error: Exception) -> str:
    return why_not_symbolic(error.__cause__ if isinstance(error.__cause__, Exception) else error)


@per_call
def _obstacle(domain: Domain, items: int) -> str:
    """A user's formula is held against plain runs. The tests do that for the built-in ones."""
    if items > MOST_ITEMS:
        return "too many possible ballots"
    return "" if domain.origin.builtin else try_domain(domain, items)


def try_domain(domain: Domain, items: int) -> str:
    """Why the domain's formula for so many items cannot be relied on; "" if nothing shows."""
    general, random = any_election(items), Random(items)
    try:
        require_traceable(domain.function)
        with tracing():
            formula = holds_some_way(lambda: domain.condition(general))
        for trial in range(_TRIALS):
            plain = (simple_election if trial % 4 else trial_election)(random, items)
            point = trial_point(general, plain, random)
            require_same(point.truth(formula), domain.condition(plain), repr(plain))
    except Exception as error:
        return _why(error)
    return ""


def _example(general: Instance, conditions: list[Condition]) -> Instance | bool:
    """An election that meets the conditions. Otherwise, whether there may yet be one."""
    script = Script()
    script.require([general.voters >= 1, *conditions])
    answer = solve(script.text(), _EFFORT)
    if answer.status != "sat":
        return answer.status == "unknown"
    values = {
        atom: answer.values.get(script.names.get(atom, ""), atom.least or 0)
        for atom in (*money_atoms(general), *count_atoms(general))
    }
    return election_at(Point(values), general)


def solved_example(
    domains: tuple[Domain, ...], items: int, voters: int | None, cost: int | None
) -> Instance | None:
    """An election that meets the domains' formulas and the bounds, if Z3 finds one."""
    if items > MOST_ITEMS:
        return None
    general = any_election(items)
    within = [price <= cost for price in general.prices if cost]
    found = _example(
        general, [traced(domains, general), not voters or general.voters <= voters, *within]
    )
    return found if isinstance(found, Instance) else None


@dataclass(frozen=True)
class Money:
    """What Z3 has shown of the amounts in a domain's elections of some size. None is no bound."""

    equal_costs: bool = False
    dearest: int | None = None
    greatest_limit: int | None = None


@per_call
def money_in(domains: tuple[Domain, ...], items: int) -> Money:
    if not domains or items > MOST_ITEMS:
        return Money()
    general = any_election(items)
    if (inside := traced(domains, general)) is True:
        return Money()

    def never(conditions: Iterable[Condition]) -> bool:
        return _example(general, [inside, any_of(conditions)]) is False

    def bound(amounts: tuple[Number, ...]) -> int | None:
        low, high = 1, _SMALL
        if not never(amount > high for amount in amounts):
            return None
        while low < high:
            middle = (low + high) // 2 if low > 1 else 1
            within = never(amount > middle for amount in amounts)
            low, high = (low, middle) if within else (middle + 1, high)
        return high

    first, *others = general.prices
    dearest = bound(general.prices)
    equal = dearest == 1 or never(price != first for price in others)
    return Money(equal, dearest, bound((general.limit,)))


def any_election_in(domains: tuple[Domain, ...], items: int) -> Instance:
    """`any_election` with the costs that the domains fix put in, which removes most products.

    It covers the domains, but may reach outside them: the caller adds what `traced` gives.
    """
    general, money = any_election(items), money_in(domains, items)
    if not money.equal_costs:
        return general
    cost = 1 if money.dearest == 1 else general.prices[0]
    return lettered(general.limit, [cost] * items, general.profile.counts)


def admits_money(domains: tuple[Domain, ...], limit: int, costs: tuple[int, ...]) -> bool:
    """False only if these amounts are outside the domains whatever the ballots. It needs no Z3."""
    return not domains or len(costs) > MOST_ITEMS or _money_test(domains)(limit, costs)


@per_call
def _money_test(domains: tuple[Domain, ...]) -> Callable[[int, tuple[int, ...]], bool]:
    return functools.lru_cache(maxsize=4096)(functools.partial(_admits_money, domains))


def _admits_money(domains: tuple[Domain, ...], limit: int, costs: tuple[int, ...]) -> bool:
    try:
        election = lettered(limit, costs, any_election(len(costs)).profile.counts)
        return traced(domains, election) is not False
    except NotEncodableError:
        return True
