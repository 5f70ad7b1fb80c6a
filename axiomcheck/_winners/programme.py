"""Max rules as an integer programme on CP-SAT, which computes in integers throughout."""

from __future__ import annotations

import itertools
from collections import Counter
from typing import Any

from axiomcheck._errors import InternalError, TooLargeError
from axiomcheck._model.amounts import Amount
from axiomcheck._model.election import Election
from axiomcheck._model.profile import bits
from axiomcheck._model.valuation import Valuation
from axiomcheck._winners.knapsack import whole_money, whole_numbers
from axiomcheck._winners.order import first_by_order
from axiomcheck._winners.presolve import settled
from axiomcheck._winners.sat import cp_model, solved
from axiomcheck._winners.sequential import MOST_WINNERS, too_many_ties

_ITEMS_A_ROUND = 24
_PRESOLVE_FROM = 300
_LARGEST, _ROUNDED = 2**61, 2**44
_BY_CHEAPEST, _BY_DEAREST = frozenset({"cheapest"}), frozenset({"dearest"})


def has_programme(election: Election, valuation: Valuation) -> bool:
    return (
        valuation.rates is not None
        or valuation.by_count(len(election.items)) is not None
        or valuation.figures in (_BY_CHEAPEST, _BY_DEAREST)
    )


class Programme:
    """One binary variable for each item, and a linear form of total satisfaction."""

    def __init__(self, election: Election, valuation: Valuation) -> None:
        if not has_programme(election, valuation):
            raise TooLargeError("this satisfaction function has no integer programme")
        self._sat = cp_model()
        self._election, self._valuation = election, valuation
        self._model = self._sat.CpModel()
        self._funded = [self._model.new_bool_var("") for _ in election.items]
        self._inside = 0
        self._free = election._mask(i for i in election.items if election.fits([i]))
        costs, limit = whole_money(election)
        self._model.add(self._sat.LinearExpr.weighted_sum(self._funded, costs) <= limit)
        self._terms: dict[int, tuple[Any, Amount]] = {}
        self._some: dict[int, Any] = {1 << at: funded for at, funded in enumerate(self._funded)}
        self._add_satisfaction()
        for at, funded in enumerate(self._funded):
            if not self._free >> at & 1:
                self._model.add(funded == (self._inside >> at & 1))
        if sum(costs) >= _LARGEST:
            raise TooLargeError("the integer programme's amounts exceed 61 bits")
        weights, self._scale = whole_numbers(weight for _, weight in self._terms.values())
        self._slack = 0
        if (total := sum(map(abs, weights))) >= _LARGEST:
            # Rounding each weight down loses less than 1, so no optimum falls more than the
            # slack behind. The budgets within it are then compared exactly.
            weights, self._slack = [weight * _ROUNDED // total for weight in weights], len(weights)
        variables = [variable for variable, _ in self._terms.values()]
        self._value = self._sat.LinearExpr.weighted_sum(variables, weights)

    def _earn(self, variable: Any, weight: Amount) -> None:
        self._terms[variable.index] = variable, self._terms.get(variable.index, (0, 0))[1] + weight

    def _add_satisfaction(self) -> None:
        election, valuation = self._election, self._valuation
        if valuation.rates is not None:
            for at in bits(self._free):
                each = valuation.of_costs([election._prices[at]]) - valuation.of_costs([])
                self._earn(self._funded[at], each * election._profile.approvals[at])
            return
        table = valuation.by_count(len(election.items))
        if table is None:
            for ballot, count in election._profile.counts.items():
                self._add_by_extreme(list(bits(ballot & self._free)), count)
            return
        if len(election._profile.counts) >= _PRESOLVE_FROM:
            self._inside, outside = settled(election, table)
            self._free &= ~(self._inside | outside)
        groups: Counter[tuple[int, int]] = Counter()
        for ballot, count in election._profile.counts.items():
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
        prices, value = self._election._prices, self._valuation.of_costs
        items.sort(key=prices.__getitem__, reverse=self._valuation.figures == _BY_DEAREST)
        worth = [*(value([prices[at]]) for at in items), value([])]
        prefix = 0
        for at, (now, later) in zip(items, itertools.pairwise(worth), strict=True):
            if prefix | 1 << at not in self._some:
                some = self._some[prefix | 1 << at] = self._model.new_bool_var("")
                self._model.add_max_equality(some, [self._some[prefix], self._funded[at]])
            prefix |= 1 << at
            self._earn(self._some[prefix], (now - later) * count)

    def _run(self, listener: Any = None) -> Any:
        solver, status = solved(self._model, listener)
        if status != self._sat.OPTIMAL and listener is None:
            raise TooLargeError(f"CP-SAT found no optimum ({solver.status_name(status)})")
        return solver

    def _mask(self, solution: Any) -> int:
        return sum(solution.value(funded) << at for at, funded in enumerate(self._funded))

    def _verified(self, mask: int, value: int) -> int:
        """Recompute cost and satisfaction by the plain definitions."""
        total = self._valuation.totals(self._election)
        fits = self._election.fits(self._election._named(mask))
        gained = (total(mask) - total(self._inside)) * self._scale
        if not fits or (gained != value and not self._slack):
            raise InternalError("the integer programme's answer fails its check in integers")
        return mask

    def _fix_optimum(self) -> tuple[Any, int]:
        self._model.maximize(self._value)
        solver = self._run()
        optimum = int(solver.value(self._value))
        self._model.add(self._value >= optimum - self._slack)
        return solver, optimum

    def by_order(self) -> int:
        """Among the optima, settle the items in order, a few in each round."""
        if self._slack:
            return first_by_order(self.all_optima(), len(self._funded))
        solver, optimum = self._fix_optimum()
        free = [self._funded[at] for at in bits(self._free)]
        for start in range(0, len(free), _ITEMS_A_ROUND):
            items = free[start : start + _ITEMS_A_ROUND]
            self._model.clear_hints()
            for funded in self._funded:
                self._model.add_hint(funded, solver.value(funded))
            self._model.maximize(sum(item * 2**k for k, item in enumerate(reversed(items))))
            solver = self._run()
            for item in items:
                self._model.add(item == solver.value(item))
        return self._verified(self._mask(solver), optimum)

    def all_optima(self) -> list[int]:
        _, optimum = self._fix_optimum()
        self._model.clear_objective()
        found: set[int] = set()

        def note(listener: Any) -> None:
            found.add(self._mask(listener))
            if len(found) > MOST_WINNERS:
                listener.stop_search()

        base = self._sat.CpSolverSolutionCallback
        self._run(type("Listener", (base,), {"on_solution_callback": note})())
        if len(found) > MOST_WINNERS:
            raise too_many_ties()
        masks = [self._verified(mask, optimum) for mask in found]
        if not self._slack:
            return masks
        values = dict(zip(masks, map(self._valuation.totals(self._election), masks), strict=True))
        best = max(values.values())
        return [mask for mask, value in values.items() if value == best]
