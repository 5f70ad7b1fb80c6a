"""Asking Z3 which way a path can go on: very many small questions, to one incremental solver."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence

from axiomcheck._numbers.path_numbers import Algebra, Literal
from axiomcheck._numbers.polynomials import Monomial, Polynomial, add, degree, multiply
from axiomcheck._solvers.smtlib import numeral
from axiomcheck._solvers.z3_solver import Parsed, Solver, Status

_EFFORT_A_STEP = 100_000
_EFFORT_A_PATH = 100_000
_EFFORT_TO_START = 4_000
_SIMPLEX = {"arith.solver": 2}
_INCOMPLETE = {"arith.nl.nra": False}
"""Z3's complete method for products does not keep to a limit on its effort."""


class PathSolver:
    """`steps` counts the questions, and `effort` Z3's own steps on the harder ones."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self._solver = Solver("incremental", _EFFORT_A_STEP, {"model": False, **_SIMPLEX})
        self._asserted: list[Literal] = []
        self._formulas: dict[Literal, Parsed] = {}
        self._conflicts: dict[Literal, list[tuple[Literal, ...]]] = {}
        self.steps = self.effort = 0

    def may_hold(self, path: Sequence[Literal], literal: Literal) -> bool:
        """False only if no numbers meet the path and the literal.

        It takes the numbers for real, and each product for a variable of its own.
        """
        wanted = [*path, literal]
        if any(map(set(wanted).issuperset, self._conflicts.get(literal, ()))):
            return False
        self.steps += 1
        self._assert_only(wanted)
        if self._solver.check(quick=True) != "unsat":
            return True
        self._learn(self._solver)
        return False

    def _assert_only(self, wanted: list[Literal]) -> None:
        asserted, shared = self._asserted, 0
        while shared < min(len(asserted), len(wanted)) and asserted[shared] == wanted[shared]:
            shared += 1
        self._solver.pop_to(shared)
        for literal in wanted[shared:]:
            self._solver.push()
            self._solver.add_labelled(self._formula(literal), literal)
        self._asserted = wanted

    def _formula(self, literal: Literal) -> Parsed:
        if literal not in self._formulas:
            (self._formulas[literal],) = self._solver.parse(_linear([self._slack(literal)]))
        return self._formulas[literal]

    def _slack(self, literal: Literal) -> Polynomial:
        """The literal says that this is at least 0."""
        form, bound = self._algebra.inequalities[abs(literal)]
        return add(form, {(): -bound}) if literal > 0 else add({(): bound - 1}, form, -1)

    def whole_point(self, path: Sequence[Literal]) -> list[int] | bool:
        """Whole numbers that meet the path. Otherwise, whether there may yet be some."""
        if self._products_conflict(path):
            return False
        solver = Solver("incremental", _EFFORT_A_PATH, _INCOMPLETE, beside=self._solver)
        unknowns = [atom.name for atom in self._algebra.places]
        declared = "".join(f"(declare-const {x} Int)" for x in unknowns)
        solver.add(declared + "".join(f"(assert (>= {x} 1))" for x in unknowns))
        script = declared + "".join(f"(assert {_text(self._slack(step), _spelt)})" for step in path)
        for literal, formula in zip(path, solver.parse(script), strict=True):
            solver.add_labelled(formula, literal)
        if (status := self._checked(solver)) == "unsat":
            self._learn(solver)
            return False
        if status == "unknown":
            return True
        values = solver.numbers()
        return [int(values[x]) for x in unknowns]

    def _products_conflict(self, path: Sequence[Literal]) -> bool:
        """The product of two slacks is at least 0 too. That often makes the conflict linear."""
        floors: list[Polynomial] = [{(atom,): 1, (): -1} for atom in self._algebra.places]
        slacks = [*floors, *map(self._slack, path)]
        if (most := max(map(degree, slacks))) == 1:
            return False
        pairs = itertools.combinations_with_replacement(slacks, 2)
        slacks += [multiply(*pair) for pair in pairs if sum(map(degree, pair)) <= most]
        solver = Solver("incremental", _EFFORT_A_PATH, _SIMPLEX, beside=self._solver)
        solver.add(_linear(slacks))
        self.effort += 100 * len(slacks)
        return self._checked(solver) == "unsat"

    def _checked(self, solver: Solver) -> Status:
        before = self._solver.steps()
        status = solver.check()
        self.effort += self._solver.steps() - before + _EFFORT_TO_START
        return status

    def _learn(self, solver: Solver) -> None:
        """Which literals conflict, since many other paths have the same ones."""
        conflict = tuple(solver.conflict())
        for member in conflict:
            self._conflicts.setdefault(member, []).append(conflict)


def _linear(slacks: Sequence[Polynomial]) -> str:
    """A script that takes each product of unknowns for a real number of its own."""
    names = dict.fromkeys(_joined(monomial) for slack in slacks for monomial in slack if monomial)
    claims = [f"(>= {name} 1)" for name in names] + [_text(s, _joined) for s in slacks]
    declared = "".join(f"(declare-const {name} Real)" for name in names)
    return f"{declared}(assert (and {' '.join(claims)}))"


def _text(slack: Polynomial, name: Callable[[Monomial], str]) -> str:
    terms = " ".join(f"(* {numeral(int(c))} {name(m)})" for m, c in slack.items() if m)
    return f"(>= (+ 0 {terms}) {numeral(-int(slack.get((), 0)))})"


def _spelt(monomial: Monomial) -> str:
    return " ".join([atom.name for atom in monomial])


def _joined(monomial: Monomial) -> str:
    return "m" + "".join([atom.name for atom in monomial])
