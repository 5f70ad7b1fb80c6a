"""The budgets of greatest value: the plain definition, and the choice of a faster algorithm."""

from collections.abc import Callable
from fractions import Fraction
from typing import cast

from axiomcheck._errors import TooLargeError, unknown_name
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.terms import Number
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.knapsack import Knapsack, TooManyStatesError
from axiomcheck._winners.order import first_by_order
from axiomcheck._winners.sequential import MOST_WINNERS, too_many_ties
from axiomcheck._winners.valuation import Valuation

EXACT_ALGORITHMS = ("auto", "plain", "knapsack", "dp-satisfaction", "dp-cost", "fpt-voters", "ilp")

_PLAIN_UP_TO = 10
_MOST_BUDGETS = 1 << 20
_FEW_VALUES = 1 << 15
_FEW_BALLOTS = 12
_CUTS_FROM = 5_000


def _budgets(election: Instance, most: int) -> list[int] | None:
    """Every set of items that fits; None if there are more than `most`."""
    budgets: list[tuple[int, Amount]] = [(0, 0)]
    for at, cost in enumerate(election.prices):
        poll()
        room = election.limit - cost
        budgets += [(mask | 1 << at, spent + cost) for mask, spent in budgets if spent <= room]
        if len(budgets) > most:
            return None
    return [mask for mask, _ in budgets]


def plain_optima(election: Instance, value: Callable[[int], Number]) -> list[int]:
    budgets = _budgets(election, _MOST_BUDGETS)
    if budgets is None:
        raise TooLargeError(f"there are more than {_MOST_BUDGETS:,} budgets to compare")
    values = cast(list[Amount], list(map(value, budgets)))
    best = max(values)
    return [mask for mask, worth in zip(budgets, values, strict=True) if worth == best]


def _pick_algorithm(election: Instance, valuation: Valuation, tied: bool) -> str:
    if len(election.items) <= _PLAIN_UP_TO and not election.profile.large:
        return "plain"
    if valuation.rates is not None:
        return "knapsack"
    from axiomcheck._winners.dynamic_programmes import counts_covered_voters

    few_ballots = len(election.profile.counts) <= _FEW_BALLOTS
    if few_ballots and not tied and counts_covered_voters(election, valuation):
        return "fpt-voters"
    return _general_algorithm(election, valuation, len(election.profile.counts))


def _general_algorithm(election: Instance, valuation: Valuation, effort: int = 1) -> str:
    """A solver's word is taken only for budgets too many to value, at this effort for each."""
    from axiomcheck._winners.integer_programme import has_programme

    small = effort << len(election.items) <= _MOST_BUDGETS
    few = small or _budgets(election, _FEW_VALUES // max(effort, 1))
    return "plain" if few or not has_programme(election, valuation) else "ilp"


def _by_cuts(election: Instance, valuation: Valuation) -> list[int] | None:
    if len(election.profile.counts) < _CUTS_FROM:
        return None
    from axiomcheck._winners.cutting_planes import optima_by_cuts

    table = valuation.by_count(len(election.items))
    return optima_by_cuts(election, table) if table else None


def all_optima(election: Instance, valuation: Valuation) -> list[int]:
    """Every budget of greatest total satisfaction."""
    algorithm = _pick_algorithm(election, valuation, tied=True)
    try:
        masks = _all_by(algorithm, election, valuation)
    except TooManyStatesError:
        masks = _all_by(_general_algorithm(election, valuation), election, valuation)
    if len(masks) > MOST_WINNERS:
        raise too_many_ties()
    return masks


def _all_by(algorithm: str, election: Instance, valuation: Valuation) -> list[int]:
    if algorithm == "plain":
        return plain_optima(election, valuation.totals(election))
    if algorithm == "knapsack":
        return Knapsack.of(election, valuation).all_optima()
    from axiomcheck._winners.integer_programme import Programme

    return _by_cuts(election, valuation) or Programme(election, valuation).all_optima()


def optimum_by_order(election: Instance, valuation: Valuation, algorithm: str = "auto") -> int:
    """The first budget of greatest total satisfaction. Every algorithm gives the same one."""
    if algorithm not in EXACT_ALGORITHMS:
        raise unknown_name("algorithm", algorithm, EXACT_ALGORITHMS)
    if algorithm != "auto":
        return _by(algorithm, election, valuation)
    chosen = _pick_algorithm(election, valuation, tied=False)
    try:
        return _by(chosen, election, valuation)
    except TooLargeError:
        if chosen == "plain" or (other := _general_algorithm(election, valuation)) == chosen:
            raise
        return _by(other, election, valuation)


def _by(algorithm: str, election: Instance, valuation: Valuation) -> int:
    if algorithm == "plain":
        optima = plain_optima(election, valuation.totals(election))
        return first_by_order(optima, len(election.items))
    if algorithm == "knapsack":
        return Knapsack.of(election, valuation).by_order()
    from axiomcheck._winners import dynamic_programmes, integer_programme

    if algorithm == "fpt-voters":
        return dynamic_programmes.over_voters(election, valuation)
    if algorithm == "dp-satisfaction":
        return dynamic_programmes.over_satisfaction(Knapsack.of(election, valuation))
    if algorithm == "dp-cost":
        return dynamic_programmes.over_cost(Knapsack.of(election, valuation))
    if found := _by_cuts(election, valuation):
        return first_by_order(found, len(election.items))
    return integer_programme.Programme(election, valuation).by_order()


def approximate_optimum(election: Instance, valuation: Valuation, epsilon: Fraction) -> int:
    """A budget within a factor 1 - epsilon of the best. No verdict may rest on it."""
    from axiomcheck._winners.dynamic_programmes import approximately

    return approximately(Knapsack.of(election, valuation), epsilon)
