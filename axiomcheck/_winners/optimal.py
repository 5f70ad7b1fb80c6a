"""The budgets of greatest value: the plain definition, and the choice of a faster algorithm."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from axiomcheck._errors import TooLargeError, unknown_name
from axiomcheck._logic.terms import Number
from axiomcheck._model.election import Election
from axiomcheck._model.valuation import Valuation
from axiomcheck._winners.knapsack import Knapsack
from axiomcheck._winners.order import first_by_order
from axiomcheck._winners.sequential import MOST_WINNERS, too_many_ties

EXACT_ALGORITHMS = ("auto", "plain", "knapsack", "dp-satisfaction", "dp-cost", "fpt-voters", "ilp")

_PLAIN_UP_TO = 10
_MOST_BUDGETS = 1 << 20
_FEW_BALLOTS = 12
_CUTS_FROM = 5_000


def plain_optima(election: Election, value: Callable[[int], Number]) -> list[int]:
    budgets = [(0, 0)]
    for at, cost in enumerate(election._prices):
        room = election.limit - cost
        budgets += [(mask | 1 << at, spent + cost) for mask, spent in budgets if spent <= room]
        if len(budgets) > _MOST_BUDGETS:
            raise TooLargeError(f"there are more than {_MOST_BUDGETS:,} budgets to compare")
    values = [value(mask) for mask, _ in budgets]
    best = max(values)
    return [mask for (mask, _), worth in zip(budgets, values, strict=True) if worth == best]


def _pick_algorithm(election: Election, valuation: Valuation, tied: bool) -> str:
    if len(election.items) <= _PLAIN_UP_TO and not election._profile.large:
        return "plain"
    if valuation.rates is not None:
        return "knapsack"
    from axiomcheck._winners.programme import has_programme
    from axiomcheck._winners.tables import counts_covered_voters

    few_ballots = len(election._profile.counts) <= _FEW_BALLOTS
    if few_ballots and not tied and counts_covered_voters(election, valuation):
        return "fpt-voters"
    small = len(election._profile.counts) << len(election.items) <= _MOST_BUDGETS
    return "ilp" if not small and has_programme(election, valuation) else "plain"


def _by_cuts(election: Election, valuation: Valuation) -> list[int] | None:
    if len(election._profile.counts) < _CUTS_FROM:
        return None
    from axiomcheck._winners.cuts import optima_by_cuts

    table = valuation.by_count(len(election.items))
    return optima_by_cuts(election, table) if table else None


def all_optima(election: Election, valuation: Valuation) -> list[int]:
    """Every budget of greatest total satisfaction."""
    algorithm = _pick_algorithm(election, valuation, tied=True)
    if algorithm == "ilp":
        from axiomcheck._winners.programme import Programme

        return _by_cuts(election, valuation) or Programme(election, valuation).all_optima()
    if algorithm == "knapsack":
        masks = Knapsack.of(election, valuation).all_optima()
    else:
        masks = plain_optima(election, valuation.totals(election))
    if len(masks) > MOST_WINNERS:
        raise too_many_ties()
    return masks


def optimum_by_order(election: Election, valuation: Valuation, algorithm: str = "auto") -> int:
    """The first budget of greatest total satisfaction. Every algorithm gives the same one."""
    if algorithm not in EXACT_ALGORITHMS:
        raise unknown_name("algorithm", algorithm, EXACT_ALGORITHMS)
    if algorithm != "auto":
        return _by(algorithm, election, valuation)
    chosen = _pick_algorithm(election, valuation, tied=False)
    try:
        return _by(chosen, election, valuation)
    except TooLargeError:
        few = 1 << len(election.items) <= _MOST_BUDGETS
        if chosen == "plain" or (chosen == "ilp" and not few):
            raise
        return _by("plain" if few else "ilp", election, valuation)


def _by(algorithm: str, election: Election, valuation: Valuation) -> int:
    if algorithm == "plain":
        optima = plain_optima(election, valuation.totals(election))
        return first_by_order(optima, len(election.items))
    if algorithm == "knapsack":
        return Knapsack.of(election, valuation).by_order()

    from axiomcheck._winners import programme, tables

    if algorithm == "fpt-voters":
        return tables.over_voters(election, valuation)
    if algorithm == "dp-satisfaction":
        return tables.over_satisfaction(Knapsack.of(election, valuation))
    if algorithm == "dp-cost":
        return tables.over_cost(Knapsack.of(election, valuation))
    if found := _by_cuts(election, valuation):
        return first_by_order(found, len(election.items))
    return programme.Programme(election, valuation).by_order()


def approximate_optimum(election: Election, valuation: Valuation, epsilon: Fraction) -> int:
    """A budget within a factor 1 - epsilon of the best. No verdict may rest on it."""
    from axiomcheck._winners.tables import approximately

    return approximately(Knapsack.of(election, valuation), epsilon)
