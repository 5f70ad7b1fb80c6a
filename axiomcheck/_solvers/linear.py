"""Systems of linear inequalities, decided by Z3 in rational arithmetic."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from typing import TypeVar

from axiomcheck._errors import TooLargeError
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.concolic import ConcolicNumber
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, as_amount
from axiomcheck._solvers.smtlib import numeral
from axiomcheck._solvers.z3_solver import Solver

MOST_TERMS = 400_000
_SHORT_SCRIPT = 8_000
_Unknown = TypeVar("_Unknown")
_Constraints = Iterable[tuple[Mapping[_Unknown, Number], Number]]


class _Systems:
    """One solver, for one system after another."""

    def __init__(self) -> None:
        self.solver, self._declared = Solver("incremental"), 0

    def finds_a_solution(self, script: str, unknowns: int) -> bool:
        solver = self.solver
        solver.pop_to(0)
        if new := range(self._declared, unknowns):
            solver.add("".join(f"(declare-const x{at} Real)" for at in new))
            self._declared = unknowns
        solver.push()
        solver.add(script)
        status = solver.check(quick=len(script) <= _SHORT_SCRIPT)
        if status == "unknown":
            raise TooLargeError(f"Z3 gave up on a linear system: {solver.why_unknown()}")
        return status == "sat"


_idle: list[_Systems] = []
"""Making a solver takes far longer than solving a small system, and searches solve thousands."""


def feasible(constraints: _Constraints[_Unknown], signed: Container[_Unknown]) -> bool:
    """Whether each row's sum can be at most its bound. Only `signed` unknowns may be negative."""
    script, names = _script(constraints, signed)
    try:
        systems = _idle.pop()
    except IndexError:
        systems = _Systems()
    answer = systems.finds_a_solution(script, len(names))
    if len(script) <= _SHORT_SCRIPT:  # Nor is one that was interrupted used again.
        _idle.append(systems)
    return answer


def solution(
    constraints: _Constraints[_Unknown], signed: Container[_Unknown]
) -> dict[_Unknown, Fraction] | None:
    """Values that meet the constraints, if any do. A new solver gives the same ones each time."""
    (script, names), systems = _script(constraints, signed), _Systems()
    if not systems.finds_a_solution(script, len(names)):
        return None
    values = {name: Fraction(value) for name, value in systems.solver.numbers().items()}
    return {name: values.get(x, Fraction(0)) for name, x in names.items()}


def _script(
    constraints: _Constraints[_Unknown], signed: Container[_Unknown]
) -> tuple[str, dict[_Unknown, str]]:
    listed = list(constraints)
    if (terms := sum(len(row) for row, _ in listed)) > MOST_TERMS:
        raise TooLargeError(f"a linear system of {terms:,} terms is too large to solve exactly")
    unknowns = dict.fromkeys(name for row, _ in listed for name in row)
    names = {name: f"x{at}" for at, name in enumerate(unknowns)}
    lines = [f"(assert (>= {x} 0))" for name, x in names.items() if name not in signed]
    for row, bound in listed:
        most, *factors = map(numeral, whole(map(plain_amount, [bound, *row.values()])))
        products = (f"(* {a} {names[name]})" for name, a in zip(row, factors, strict=True))
        lines.append(f"(assert (<= (+ 0 0 {' '.join(products)}) {most}))")
    return "".join(lines), names


def plain_amount(number: Number) -> Amount:
    value = as_amount(number.value if isinstance(number, ConcolicNumber) else number)
    if not isinstance(value, int | Fraction):
        refuse("a linear system with symbolic coefficients")
    return value


def whole(amounts: Iterable[Amount]) -> list[int]:
    """Whole numbers in the same proportions."""
    listed = list(amounts)
    scale = math.lcm(*[amount.denominator for amount in listed])
    return [int(amount * scale) for amount in listed]
