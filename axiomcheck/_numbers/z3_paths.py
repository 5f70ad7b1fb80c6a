"""Asking Z3 which way a path can go on: very many small questions, to one incremental solver."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Sequence

import z3

from axiomcheck._numbers import packed
from axiomcheck._numbers.packed import Packed
from axiomcheck._numbers.path_numbers import Algebra, Literal
from axiomcheck._numbers.z3_solver import interruptibly

_EFFORT_A_STEP = 100_000
_EFFORT_A_PATH = 100_000
_EFFORT_TO_START = 4_000


class PathSolver:
    """`steps` counts the questions, and `effort` Z3's own steps on the harder ones."""

    def __init__(self, algebra: Algebra, variables: int) -> None:
        self._algebra, self._variables = algebra, variables
        self._context = z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set("ctrl_c", False, "rlimit", _EFFORT_A_STEP, "model", False)
        self._solver.set("arith.solver", 2)
        self._native = self._context.ref(), self._solver.solver
        self._asserted: list[Literal] = []
        self._formulas: dict[Literal, tuple[z3.BoolRef, z3.BoolRef]] = {}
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
        if z3.Z3_solver_check(*self._native) != z3.Z3_L_FALSE:
            return True
        self._learn(self._solver)
        return False

    def _assert_only(self, wanted: list[Literal]) -> None:
        """Through Z3's C functions, as its Python classes would take longer than Z3 does."""
        asserted, shared = self._asserted, 0
        while shared < min(len(asserted), len(wanted)) and asserted[shared] == wanted[shared]:
            shared += 1
        z3.Z3_solver_pop(*self._native, len(asserted) - shared)
        for literal in wanted[shared:]:
            formula, name = self._formula(literal)
            z3.Z3_solver_push(*self._native)
            z3.Z3_solver_assert_and_track(*self._native, formula.ast, name.ast)
        self._asserted = wanted

    def _formula(self, literal: Literal) -> tuple[z3.BoolRef, z3.BoolRef]:
        """With the name by which Z3 cites it in a conflict."""
        if literal not in self._formulas:
            script = _linear([self._slack(literal)])
            formula = z3.parse_smt2_string(script, ctx=self._context)[0]
            self._formulas[literal] = formula, z3.Bool(f"literal{literal}", self._context)
        return self._formulas[literal]

    def _slack(self, literal: Literal) -> Packed:
        """The literal says that this is at least 0."""
        form, bound = self._algebra.inequalities[abs(literal)]
        if literal > 0:
            return packed.summed([*form, (0, -bound)])
        return packed.summed([*packed.scaled(form, -1), (0, bound - 1)])

    def whole_point(self, path: Sequence[Literal]) -> list[int] | bool:
        """Whole numbers that meet the path. Otherwise, whether there may yet be some."""
        if self._products_conflict(path):
            return False
        solver = z3.SimpleSolver(ctx=self._context)
        # Z3's complete method for products does not keep to a limit on its effort.
        solver.set("ctrl_c", False, "rlimit", _EFFORT_A_PATH, "arith.nl.nra", False)
        unknowns = [z3.Int(f"x{at}", self._context) for at in range(self._variables)]
        declared = "".join(f"(declare-const {x} Int)" for x in unknowns)
        script = declared + "".join(f"(assert {_text(self._slack(step), _spelt)})" for step in path)
        solver.add([unknown >= 1 for unknown in unknowns])
        formulas = z3.parse_smt2_string(script, ctx=self._context)
        for literal, formula in zip(path, formulas, strict=True):
            solver.assert_and_track(formula, self._formula(literal)[1])
        if (result := self._checked(solver)) == z3.unsat:
            self._learn(solver)
            return False
        if result != z3.sat:
            return True
        return [solver.model().eval(unknown, True).as_long() for unknown in unknowns]

    def _products_conflict(self, path: Sequence[Literal]) -> bool:
        """The product of two slacks is at least 0 too. That often makes the conflict linear."""
        floors = [(*packed.single(at), (0, -1)) for at in range(self._variables)]
        slacks = [*floors, *map(self._slack, path)]
        if (most := max(map(packed.degree, slacks))) == 1:
            return False
        pairs = itertools.combinations_with_replacement(slacks, 2)
        slacks += [packed.product(*pair) for pair in pairs if sum(map(packed.degree, pair)) <= most]
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("ctrl_c", False, "rlimit", _EFFORT_A_PATH, "arith.solver", 2)
        solver.from_string(_linear(slacks))
        self.effort += 100 * len(slacks)
        return bool(self._checked(solver) == z3.unsat)

    def _checked(self, solver: z3.Solver) -> z3.CheckSatResult:
        before = self._steps_of_z3()
        result = interruptibly(solver.check, self._context.interrupt)
        self.effort += self._steps_of_z3() - before + _EFFORT_TO_START
        return result

    def _learn(self, solver: z3.Solver) -> None:
        """Which literals conflict, since many other paths have the same ones."""
        conflict = tuple(map(int, re.findall(r"literal(-?\d+)", solver.unsat_core().sexpr())))
        for member in conflict:
            self._conflicts.setdefault(member, []).append(conflict)

    def _steps_of_z3(self) -> int:
        statistics = self._solver.statistics()
        known = "rlimit count" in statistics.keys()  # noqa: SIM118 - it is no dict
        return int(statistics.get_key_value("rlimit count")) if known else 0


def _linear(slacks: Sequence[Packed]) -> str:
    """A script that takes each product of unknowns for a real number of its own."""
    names = dict.fromkeys(f"m{monomial}" for slack in slacks for monomial, _ in slack if monomial)
    claims = [f"(>= {name} 1)" for name in names] + [_text(s, "m{}".format) for s in slacks]
    declared = "".join(f"(declare-const {name} Real)" for name in names)
    return f"{declared}(assert (and {' '.join(claims)}))"


def _text(slack: Packed, name: Callable[[int], str]) -> str:
    terms = " ".join(f"(* {_numeral(c)} {name(monomial)})" for monomial, c in slack if monomial)
    return f"(>= (+ 0 {terms}) {_numeral(-dict(slack).get(0, 0))})"


def _numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def _spelt(monomial: int) -> str:
    return " ".join(f"x{at}" for at in packed.variables_of(monomial))
