"""The one place that runs CP-SAT."""

from __future__ import annotations

from typing import Any

from axiomcheck._errors import missing_extra
from axiomcheck._logic.solver import interruptibly


def cp_model() -> Any:
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        raise missing_extra("the integer programme for a max rule", "ilp") from None
    return cp_model


def solved(model: Any, listener: Any = None) -> tuple[Any, Any]:
    """The solver and its status. A `listener` is told of every solution."""
    solver = cp_model().CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    solver.parameters.enumerate_all_solutions = listener is not None
    return solver, interruptibly(lambda: solver.solve(model, listener), solver.stop_search)
