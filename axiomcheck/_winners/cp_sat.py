"""The one place that runs CP-SAT.

It misses optima once coefficients reach hundreds of millions, so it is given none above `LARGEST`.
"""

from __future__ import annotations

import atexit
import threading
from collections.abc import Sequence
from types import ModuleType
from typing import TYPE_CHECKING

from axiomcheck._errors import missing_extra
from axiomcheck._model.reliance import rely_on
from axiomcheck._solvers.native import interruptibly

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

BITS = 24
LARGEST = 1 << BITS
_DIGIT_BITS = 16
CP_SAT = "CP-SAT's word that no budget is better"


def cp_model() -> ModuleType:
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        raise missing_extra("the integer programme for a max rule", "ilp") from None
    return cp_model


def digits(
    model: CpModel, flags: Sequence[IntVar], weights: Sequence[int], start: int = 0
) -> list[LinearExpr]:
    """The digits of `start` plus a weighted sum of Booleans, highest first, by long addition.

    The first has the sum's sign, and sums compare as their lists of digits do.
    """
    weighted_sum = cp_model().LinearExpr.weighted_sum
    excess = max(map(abs, weights), default=0).bit_length() - BITS
    lower: list[LinearExpr] = []
    carry: IntVar | int = 0
    while excess > 0:
        base = 1 << min(excess, _DIGIT_BITS)
        column = weighted_sum(flags, [weight % base for weight in weights]) + start % base + carry
        carry = model.new_int_var(0, len(flags), "")
        lower.append(column - base * carry)
        model.add_linear_constraint(lower[-1], 0, base - 1)
        weights, start = [weight // base for weight in weights], start // base
        excess -= _DIGIT_BITS
    return [weighted_sum(flags, weights) + start + carry, *reversed(lower)]


def keep_within(model: CpModel, funded: Sequence[IntVar], costs: Sequence[int], limit: int) -> None:
    model.add(digits(model, funded, [-cost for cost in costs], limit)[0] >= 0)


def solved(
    model: CpModel, listener: object = None, trusted: bool = True
) -> tuple[CpSolver, object]:
    """The solver and its status. A `listener` is told of every solution."""
    solver = cp_model().CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    solver.parameters.enumerate_all_solutions = listener is not None
    # Its presolve is where wrong optima came from, and it may multiply small coefficients up.
    solver.parameters.cp_model_presolve = False
    if trusted:
        rely_on(CP_SAT)
    running = threading.Lock()

    def solve() -> object:
        with running:
            return solver.solve(model, listener)

    def wait_for_it() -> None:
        while not running.acquire(timeout=0.05):
            solver.stop_search()

    try:
        return solver, interruptibly(solve, solver.stop_search)
    except BaseException:
        # A large model takes a while to stop, and a process that ends before then aborts.
        if running.locked():
            atexit.register(wait_for_it)
        raise
