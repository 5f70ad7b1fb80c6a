"""Max rules on a city, for a satisfaction that rises with the count, ever more slowly.

A variable for each ballot and level would swamp the solver. Instead it maximises a bound on total
satisfaction. Each budget that it proposes is valued exactly and then excluded, and tangents there
tighten the bound, until no budget is left whose bound reaches the best value.
"""

import itertools
import math
from fractions import Fraction

import numpy as np

from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import Integers
from axiomcheck._numbers.amounts import Amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.cp_sat import LARGEST, cp_model, keep_within, solved
from axiomcheck._winners.knapsack import whole_money
from axiomcheck._winners.presolve import settled

_MOST_ROUNDS = 300
_EXACT_IN_FLOATS = 2**45


class _Tangents:
    def __init__(self, election: Instance, table: list[Amount], scale: Fraction) -> None:
        self._weights, self._table = election.profile.weights, table
        self._rows, self._columns = election.profile.approval_pairs
        self._levels = [math.ceil(value * scale) for value in table]

    def approved(self, funded: list[bool]) -> Integers:
        """How many funded items each distinct ballot approves."""
        return np.bincount(self._rows[np.array(funded)[self._columns]], None, len(self._weights))

    def _voters(self, approved: Integers) -> list[tuple[int, int]]:
        return list(enumerate(np.bincount(approved, self._weights).astype(np.int64).tolist()))

    def value(self, approved: Integers) -> Amount:
        return sum(voters * self._table[k] for k, voters in self._voters(approved))

    def bound(self, approved: Integers, lean: Fraction) -> tuple[int, list[int]]:
        """A constant and each item's worth, whose sum is at least the scaled value of any budget.

        That holds for any slopes. These lie between the step up to each level and the next step.
        """
        levels, voters = self._levels, self._voters(approved)
        steps = [b - a for a, b in itertools.pairwise([*levels, levels[-1]])]
        slopes = [int(lean * steps[max(k - 1, 0)] + (1 - lean) * steps[k]) for k, _ in voters]
        constant = sum(
            number * max(level - slopes[k] * j for j, level in enumerate(levels))
            for k, number in voters
        )
        each = (self._weights * np.array(slopes)[approved])[self._rows]
        return constant, np.bincount(self._columns, each, len(levels) - 1).astype(np.int64).tolist()


def optima_by_cuts(election: Instance, by_count: list[Amount]) -> list[int] | None:
    """Every optimal budget, given f(0), f(1), ...; None if this method does not get there."""
    steps = [b - a for a, b in itertools.pairwise(by_count)]
    costs, limit = whole_money(election)
    if not all(a > b for a, b in itertools.pairwise(steps)) or min(steps) <= 0:
        return None
    approvals = election.profile.approvals
    unit = _EXACT_IN_FLOATS // (sum(approvals) + election.voters)
    if not unit:
        return None
    # The solver counts in grains. Bounds are rounded up and values down, so no optimum is lost.
    grain = max(approvals) * unit // LARGEST + 1
    scale = Fraction(unit) / steps[0]
    tangents = _Tangents(election, [value - by_count[0] for value in by_count], scale)
    inside, outside = settled(election, by_count)
    sat = cp_model()
    model = sat.CpModel()
    funded = [model.new_bool_var("") for _ in costs]
    for at, variable in enumerate(funded):
        if (inside | outside) >> at & 1:
            model.add(variable == (inside >> at & 1))
    keep_within(model, funded, costs, limit)
    model.maximize(bound := model.new_int_var(0, sum(approvals) * unit // grain + 1, ""))
    values: dict[int, Amount] = {}
    approved = tangents.approved([bool(inside >> at & 1) for at in range(len(costs))])
    for _ in range(_MOST_ROUNDS):
        poll()
        for lean in (Fraction(0), Fraction(1, 2), Fraction(1)):
            constant, worths = tangents.bound(approved, lean)
            base, *grains = [-(-amount // grain) for amount in (constant, *worths)]
            model.add(bound <= base + sat.LinearExpr.weighted_sum(funded, grains))
        solver, status = solved(model)
        if status != sat.OPTIMAL:
            best = max(values.values(), default=None)
            optima = [mask for mask, value in values.items() if value == best]
            return optima if optima and status == sat.INFEASIBLE else None
        chosen = [solver.boolean_value(variable) for variable in funded]
        if sum(itertools.compress(costs, chosen)) > limit:
            return None
        approved = tangents.approved(chosen)
        values[sum(taken << at for at, taken in enumerate(chosen))] = tangents.value(approved)
        model.add_bool_or([~v if taken else v for v, taken in zip(funded, chosen, strict=True)])
        model.add(bound >= max(values.values()) * scale // grain)
    return None
