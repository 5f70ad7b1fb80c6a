"""Max rules as an integer programme on CP-SAT, which computes in integers throughout."""

from __future__ import annotations

import itertools
from collections import Counter
from typing import TYPE_CHECKING

from axiomcheck._errors import InternalError, TooLargeError
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.amounts import Amount
from axiomcheck._winners.cp_sat import BITS, LARGEST, cp_model, digits, keep_within, solved
from axiomcheck._winners.extremes import estimated
from axiomcheck._winners.knapsack import whole_money, whole_numbers
from axiomcheck._winners.order import first_by_order
from axiomcheck._winners.presolve import settled
from axiomcheck._winners.sequential import MOST_WINNERS, too_many_ties
from axiomcheck._winners.valuation import Valuation

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver, CpSolverSolutionCallback, IntVar, LinearExprT

_PRESOLVE_FROM = 300
_MOST_PROPOSALS = 16
_BY_CHEAPEST, _BY_DEAREST = frozenset({"cheapest"}), frozenset({"dearest"})


def has_programme(election: Instance, valuation: Valuation) -> bool:
    return (
        valuation.rates is not None
        or valuation.by_count(len(election.items)) is not None
        or valuation.figures in (_BY_CHEAPEST, _BY_DEAREST)
    )


class Programme:
    """One binary variable for each item, and a linear form of total satisfaction."""

    def __init__(self, election: Instance, valuation: Valuation) -> None:
        if not has_programme(election, valuation):
            raise TooLargeError("this satisfaction function has no integer programme")
        self._sat = cp_model()
        self._election, self._valuation = election, valuation
        self._model = self._sat.CpModel()
        self._funded = [self._model.new_bool_var("") for _ in election.items]
        self._inside = 0
        self._free = election.mask(i for i in election.items if election.fits([i]))
        keep_within(self._model, self._funded, *whole_money(election))
        self._terms: dict[int, tuple[IntVar, Amount]] = {}
        self._some = {1 << at: funded for at, funded in enumerate(self._funded)}
        self._add_satisfaction()
        for at, funded in enumerate(self._funded):
            if not self._free >> at & 1:
                self._model.add(funded == (self._inside >> at & 1))
        self._weights, self._scale = whole_numbers(weight for _, weight in self._terms.values())
        self._earners = [variable for variable, _ in self._terms.values()]

    def _earn(self, variable: IntVar, weight: Amount) -> None:
        self._terms[variable.index] = variable, self._terms.get(variable.index, (0, 0))[1] + weight

    def _add_satisfaction(self) -> None:
        election, valuation = self._election, self._valuation
        if valuation.rates is not None:
            for at in bits(self._free):
                each = valuation.of_costs([election.prices[at]]) - valuation.of_costs([])
                self._earn(self._funded[at], each * election.profile.approvals[at])
            return
        table = valuation.by_count(len(election.items))
        if table is None:
            if len(election.profile.counts) >= _PRESOLVE_FROM:
                estimate = estimated(election, valuation)
                self._inside = estimate.inside
                self._free &= ~(estimate.inside | estimate.outside)
            for ballot, count in election.profile.counts.items():
                self._add_by_extreme(list(bits(ballot & (self._free | self._inside))), count)
            return
        if len(election.profile.counts) >= _PRESOLVE_FROM:
            self._inside, outside = settled(election, table)
            self._free &= ~(self._inside | outside)
        groups: Counter[tuple[int, int]] = Counter()
        for ballot, count in election.profile.counts.items():
            groups[ballot & self._free, (ballot & self._inside).bit_count()] += count
        steps = [b - a for a, b in itertools.pairwise(table)]
        for (ballot, held), count in groups.items():
            items = list(bits(ballot))
            if any(own := steps[held : held + len(items)]):
                self._add_by_count(items, [step * count for step in own])

    def _add_by_count(self, items: list[int], steps: list[Amount]) -> None:
        """The k-th level earns the k-th step in satisfaction."""
        if len(items) == 1:
            self._earn(self._funded[items[0]], steps[0])
            return
        concave = all(a >= b >= 0 for a, b in itertools.pairwise(steps))
        steps = [step for step in steps if step or not concave]
        levels = [self._model.new_bool_var("") for _ in steps]
        reached = sum(self._funded[at] for at in items)
        self._model.add(sum(levels) <= reached if concave else sum(levels) == reached)
        for lower, higher in itertools.pairwise(levels):
            self._model.add_implication(higher, lower)
        for level, step in zip(levels, steps, strict=True):
            self._earn(level, step)

    def _add_by_extreme(self, items: list[int], count: int) -> None:
        """Satisfaction is that of the first funded item, cheapest or dearest first."""
        prices, value = self._election.prices, self._valuation.of_costs
        items.sort(key=prices.__getitem__, reverse=self._valuation.figures == _BY_DEAREST)
        sure = [at for at in items if self._inside >> at & 1][:1]
        items = items[: items.index(sure[0])] if sure else items
        worth = [*(value([prices[at]]) for at in items), value([prices[at] for at in sure])]
        prefix = 0
        for at, (now, later) in zip(items, itertools.pairwise(worth), strict=True):
            if prefix | 1 << at not in self._some:
                some = self._some[prefix | 1 << at] = self._model.new_bool_var("")
                either = [self._some[prefix], self._funded[at]]
                self._model.add_bool_or([~some, *either])
                for one in either:
                    self._model.add_implication(one, some)
            prefix |= 1 << at
            self._earn(self._some[prefix], (now - later) * count)

    def _maximised(self, objective: LinearExprT, earlier: CpSolver | None = None) -> CpSolver:
        """Hold the objective at its greatest value from now on. `earlier` is a solution."""
        self._model.clear_hints()
        if earlier:
            for funded in self._funded:
                self._model.add_hint(funded, earlier.value(funded))
        self._model.maximize(objective)
        solver, status = solved(self._model)
        self._require_optimal(solver, status)
        self._model.add(objective >= solver.value(objective))
        return solver

    def _require_optimal(self, solver: CpSolver, status: object) -> None:
        if status == self._sat.INFEASIBLE:
            raise InternalError("CP-SAT denies that a budget exists, though one is known")
        if status != self._sat.OPTIMAL:
            raise TooLargeError(f"CP-SAT found no optimum ({status})")

    def _mask(self, solution: CpSolver | CpSolverSolutionCallback) -> int:
        return sum(solution.value(funded) << at for at, funded in enumerate(self._funded))

    def _verified(self, mask: int, value: int) -> int:
        """Recompute cost and satisfaction by the plain definitions."""
        total = self._valuation.totals(self._election)
        fits = self._election.fits(self._election.named(mask))
        if not fits or (total(mask) - total(self._inside)) * self._scale != value:
            raise InternalError("the integer programme's answer fails its check in integers")
        return mask

    def _by_rounding(self) -> list[int] | None:
        """Every optimum, if the weights are large and few budgets come close to the best.

        Weights rounded up bound the value. Each budget proposed is valued exactly and excluded,
        until no bound reaches the best value. On a city this is far quicker than digits are.
        """
        grain = max(map(abs, self._weights), default=0) // LARGEST + 1
        if grain == 1:
            return None
        model, total = self._model.clone(), self._valuation.totals(self._election)
        grains = [-(-weight // grain) for weight in self._weights]
        model.maximize(bound := self._sat.LinearExpr.weighted_sum(self._earners, grains))
        values: dict[int, int] = {}
        for _ in range(_MOST_PROPOSALS):
            solver, status = solved(model)
            if values and status == self._sat.INFEASIBLE:
                best = max(values.values())
                return [self._verified(mask, best) for mask in values if values[mask] == best]
            self._require_optimal(solver, status)
            mask = self._mask(solver)
            values[mask] = int((total(mask) - total(self._inside)) * self._scale)
            model.add_bool_or([~v if mask >> at & 1 else v for at, v in enumerate(self._funded)])
            model.add(bound >= values[mask] // grain)
        return None

    def _fix_optimum(self) -> tuple[CpSolver, int]:
        highest, *lower = digits(self._model, self._earners, self._weights)
        solver = self._maximised(highest)
        for digit in lower:
            solver = self._maximised(digit, solver)
        return solver, sum(itertools.compress(self._weights, map(solver.value, self._earners)))

    def by_order(self) -> int:
        """Among the optima, settle the items in order, a few in each round."""
        if optima := self._by_rounding():
            return first_by_order(optima, len(self._funded))
        solver, optimum = self._fix_optimum()
        free = [self._funded[at] for at in bits(self._free)]
        for start in range(0, len(free), BITS):
            items = free[start : start + BITS]
            precedence = sum(item * 2**k for k, item in enumerate(reversed(items)))
            solver = self._maximised(precedence, solver)
            for item in items:
                self._model.add(item == solver.value(item))
        return self._verified(self._mask(solver), optimum)

    def all_optima(self) -> list[int]:
        if optima := self._by_rounding():
            return optima
        first, optimum = self._fix_optimum()
        self._model.clear_objective()
        self._model.clear_hints()
        found: set[int] = set()

        def note(listener: CpSolverSolutionCallback) -> None:
            found.add(self._mask(listener))
            if len(found) > MOST_WINNERS:
                listener.stop_search()

        base = self._sat.CpSolverSolutionCallback
        ending = solved(self._model, type("Listener", (base,), {"on_solution_callback": note})())
        if len(found) > MOST_WINNERS:
            raise too_many_ties()
        self._require_optimal(*ending)
        if self._mask(first) not in found:
            raise InternalError("CP-SAT's list of optima lacks one that it found before")
        return [self._verified(mask, optimum) for mask in found]
