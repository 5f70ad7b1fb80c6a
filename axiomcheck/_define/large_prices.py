"""Price systems for a city, by column generation. GLOP steers, and decides nothing.

A *plan* says what every voter does with one unit of money. A price system is a sum of multiples of
a few plans, so the linear programme has a row for each item and none for the voters.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

from axiomcheck._define.prices import Market, Weights
from axiomcheck._model.profile import Integers
from axiomcheck._numbers.amounts import Amount
from axiomcheck._timing.deadline import poll

Plan = list[Amount]
"""What is paid for each bought item, and then what is offered to each capped one."""

_PRECISION = 1 << 40
_TOLERANCE = 1e-9
_MARGIN = Fraction(1, 10**6)
"""By how much an endowment is asked to exceed its floor."""
_MOST_PLANS = 20_000
_NEVER = -(1 << 60)


class UndecidedError(Exception):
    """The question is too close for floating point."""


class _Planner:
    """Finds the plan that earns most under given weights."""

    def __init__(self, market: Market) -> None:
        self._stable, self._width = market.stable, len(market.bought) + len(market.caps)
        self._voters = np.array(list(market.ballots.values()))
        places = {item: at for at, item in enumerate([*market.bought, *market.caps])}
        ballots = [sorted([places[item] for item in ballot]) for ballot in market.ballots]
        first_cap = len(market.bought)
        self._paid = self._padded([[at for at in own if at < first_cap] for own in ballots])
        self._capped = self._padded([[at for at in own if at >= first_cap] for own in ballots])

    def _padded(self, rows: list[list[int]]) -> Integers:
        length = max(1, *map(len, rows))
        return np.array([row + [self._width] * (length - len(row)) for row in rows])

    def best(self, weights: Sequence[int]) -> Plan:
        gains, loss = (
            np.array([*weights, _NEVER])[self._paid],
            np.array([*weights, 0])[self._capped],
        )
        if self._stable:
            return self._spread(gains, loss.sum(1))
        rows, choice = np.arange(len(gains)), gains.argmax(1)
        pays = gains[rows, choice] > -loss.sum(1)
        paid = self._tally(self._paid[rows, choice][:, None], pays)
        return list(map(int, paid + self._tally(self._capped, ~pays)))

    def _spread(self, gains: Integers, loss: Integers) -> Plan:
        uses = np.column_stack([self._paid, np.full(len(gains), self._width)])
        gains = np.column_stack([gains, np.zeros_like(loss)])
        order = np.argsort(-gains, 1, kind="stable")
        uses, gains = np.take_along_axis(uses, order, 1), np.take_along_axis(gains, order, 1)
        earned = (gains.cumsum(1, float) - loss[:, None]) / np.arange(1, gains.shape[1] + 1)
        parts = earned.argmax(1) + 1
        plan: Plan = [0] * self._width
        for k in map(int, np.unique(parts)):
            tally = self._tally(uses[:, :k], parts == k) + self._tally(self._capped, parts == k)
            plan = [sofar + Fraction(int(n), k) for sofar, n in zip(plan, tally, strict=True)]
        return plan

    def _tally(self, places: Integers, rows: NDArray[np.bool_]) -> Integers:
        """The voters of these rows at each place. Their sums are exact in floats."""
        voters = np.repeat(self._voters[rows], places.shape[1])
        return np.bincount(places[rows].ravel(), voters, self._width + 1)[:-1].astype(np.int64)


class _Master:
    """The sum of the plans so far that misses its worst row by least."""

    def __init__(self, market: Market) -> None:
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        amounts = [*market.bought.values(), *market.caps.values()]
        self._voters, money = sum(market.ballots.values()), max(max(amounts), -min(amounts)) or 1
        self._unit = float(money / self._voters)
        self._bought, self._multiples = len(market.bought), list[pywraplp.Variable]()
        self._miss = solver.NumVar(0, solver.infinity(), "")
        self._most = [solver.Add(-self._miss <= float(a / money)) for a in amounts]
        self._least = [solver.Add(self._miss >= float(a / money)) for a in market.bought.values()]
        floor = float((market.floor or 0) * (1 + _MARGIN) * self._voters / money)
        self._endowed = solver.Add(self._miss >= floor)
        solver.Minimize(self._miss)

    def add(self, plan: Plan) -> None:
        self._multiples.append(multiple := self._solver.NumVar(0, self._solver.infinity(), ""))
        self._endowed.SetCoefficient(multiple, 1)
        for rows in (self._most, self._least):
            for row, amount in zip(rows, plan, strict=False):
                row.SetCoefficient(multiple, float(amount / self._voters))

    def weights(self) -> list[int] | None:
        """Its dual solution; None if no row is missed."""
        if self._solver.Solve() != self._solver.OPTIMAL:
            raise UndecidedError
        if self._miss.solution_value() < _TOLERANCE:
            return None
        duals = [row.dual_value() for row in self._most]
        gains = [duals[at] + row.dual_value() for at, row in enumerate(self._least)]
        losses = [max(-dual, 0) for dual in duals[self._bought :]]
        return [round(weight * _PRECISION) for weight in gains + losses]

    def used(self) -> dict[int, float]:
        """The multiple of each plan that has one."""
        values = enumerate(multiple.solution_value() for multiple in self._multiples)
        return {at: value * self._unit for at, value in values if value > _TOLERANCE**1.5}


def refutation(market: Market) -> Weights | None:
    """Weights that refute the market, or None if a price system was checked exactly."""
    planner, master, plans = _Planner(market), _Master(market), dict[tuple[Amount, ...], None]()
    while (weights := master.weights()) is not None:
        poll()
        plan = planner.best(weights)
        if found := _lowered(market, planner, weights, plan):
            return found
        if tuple(plan) in plans or len(plans) > _MOST_PLANS:
            raise UndecidedError
        plans[tuple(plan)] = None
        master.add(plan)
    listed, used = list(plans), master.used()
    if _add_up(market, [listed[at] for at in used], [*used.values()]):
        return None
    raise UndecidedError


def _lowered(market: Market, planner: _Planner, weights: list[int], plan: Plan) -> Weights | None:
    """Weights refute only if no plan earns anything, so the gains fall until none does."""
    bought, items = len(market.bought), [*market.bought, *market.caps]
    while True:
        poll()
        named = dict(zip(items, weights, strict=True))
        products = [weight * amount for weight, amount in zip(weights, plan, strict=True)]
        earned = sum(products[:bought]) - sum(products[bought:])
        if earned <= 0:
            return named if market.beyond(named, earned) and market.refuted_by(named) else None
        fall = -(-earned // sum(plan[:bought]))
        weights = [weight - fall * (at < bought) for at, weight in enumerate(weights)]
        if not market.beyond(dict(zip(items, weights, strict=True)), 0) and market.floor is None:
            return None
        plan = planner.best(weights)


def _add_up(market: Market, plans: Sequence[Sequence[Amount]], rough: Sequence[float]) -> bool:
    """Whether multiples of the plans near the `rough` ones are a price system, exactly."""
    amounts = [*market.bought.values(), *market.caps.values()]
    rows = [[*(plan[at] for plan in plans), amount] for at, amount in enumerate(amounts)]
    paid, offered = rows[: len(market.bought)], rows[len(market.bought) :]
    endowed: list[list[Amount]] = [[*[1] * len(plans), (market.floor or 0) * (1 + _MARGIN)]]

    def slack(row: list[Amount]) -> float:
        *factors, bound = map(float, row)
        return abs(float(np.dot(factors, rough)) - bound) / (abs(bound) or 1)

    multiples = _vertex([*paid, *sorted(offered + endowed, key=slack)], len(plans))

    def excess(row: list[Amount]) -> Amount:
        return sum(a * x for a, x in zip(row[:-1], multiples, strict=True)) - row[-1]

    return (
        all(multiple >= 0 for multiple in multiples)
        and all(excess(row) == 0 for row in paid)
        and all(excess(row) <= 0 for row in offered)
        and (market.floor is None or sum(multiples) > market.floor)
    )


def _vertex(equations: list[list[Amount]], unknowns: int) -> list[Amount]:
    """The solution of the earliest independent equations, by Gaussian elimination."""
    pivots: dict[int, list[Amount]] = {}
    for row in itertools.takewhile(lambda _: len(pivots) < unknowns, equations):
        for at, pivot in pivots.items():
            row = [a - row[at] * b for a, b in zip(row, pivot, strict=True)]
        if (first := next((at for at in range(unknowns) if row[at]), None)) is not None:
            pivots[first] = [Fraction(a, row[first]) for a in row]
    values: list[Amount] = [0] * unknowns
    for at, row in reversed(pivots.items()):
        values[at] = row[-1] - sum(a * x for a, x in zip(row[:-1], values, strict=True))
    return values
