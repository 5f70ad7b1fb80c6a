"""The one wrapper of Z3. It sets the effort, keeps to the deadline, and reads the results."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from axiomcheck._solvers.native import interruptibly
from axiomcheck._timing.deadline import poll

Status: TypeAlias = Literal["sat", "unsat", "unknown"]
Method: TypeAlias = Literal["simplifying", "incremental", "propositional"]
Parsed: TypeAlias = Any
"""A formula in Z3's own form, which has no types."""


@dataclass(frozen=True)
class Answer:
    """What Z3 said, with the values of the integer variables, and of all, if it is `sat`."""

    status: Status
    values: dict[str, int] = field(default_factory=dict)
    rationals: dict[str, int | Fraction] = field(default_factory=dict)


def solve(script: str, effort: int | None = None) -> Answer:
    """Decide an SMT-LIB script."""
    solver = Solver("simplifying", effort)
    solver.add(script)
    status = solver.check()
    if status != "sat":
        return Answer(status)
    numbers = solver.numbers()
    integers = {name: value for name, value in numbers.items() if isinstance(value, int)}
    return Answer(status, integers, numbers)


def label_name(label: int) -> str:
    """The Boolean constant that stands for a label, for a script that speaks of it."""
    return f"v{label}"


class Solver:
    """A stack of assertions. Some have a number as a label, by which a conflict cites them.

    `effort` limits Z3's own count of steps in one check, which unlike time is the same on every
    run. A solver that is made `beside` another shares its parsed formulas and its count of steps.
    Methods that searches call very often use Z3's C functions, since its Python classes would
    take longer than the solving does.
    """

    def __init__(
        self,
        method: Method,
        effort: int | None = None,
        options: Mapping[str, object] | None = None,
        beside: Solver | None = None,
    ) -> None:
        import z3  # It is slow to import, and many commands never need it.

        self._z3 = z3
        self.context: Any = beside.context if beside else z3.Context()
        self.labels: dict[int, Parsed] = beside.labels if beside else {}
        if method == "simplifying":
            steps = "simplify", "solve-eqs", "simplify", "smt"
            self._solver = z3.Then(*steps, ctx=self.context).solver()
        elif method == "incremental":
            self._solver = z3.SimpleSolver(ctx=self.context)
        else:
            self._solver = z3.SolverFor("QF_FD", ctx=self.context)
        settings = {"ctrl_c": False, **(options or {})}
        # Z3 keeps the count in 32 bits. Beyond that, only the time limit stops it.
        if effort is not None and effort < 2**32:
            settings["rlimit"] = max(effort, 1)
        self._solver.set(**settings)
        self._native = self.context.ref(), self._solver.solver

    def add(self, script: str) -> None:
        """Take an SMT-LIB script's declarations and assertions."""
        self._solver.from_string(script)

    def parse(self, script: str) -> list[Parsed]:
        """The assertions of a script that declares its own constants, for `add_labelled`."""
        return list(self._z3.parse_smt2_string(script, ctx=self.context))

    def add_labelled(self, formula: Parsed, label: int) -> None:
        self._z3.Z3_solver_assert_and_track(*self._native, formula.ast, self._label(label).ast)

    def push(self) -> None:
        self._z3.Z3_solver_push(*self._native)

    def pop_to(self, depth: int) -> None:
        """Take back every push but the first `depth`, with all that was added after it."""
        pushed = self._z3.Z3_solver_get_num_scopes(*self._native)
        self._z3.Z3_solver_pop(*self._native, pushed - depth)

    def check(self, assumed: Sequence[int] = (), quick: bool = False) -> Status:
        """Decide the assertions, with the `assumed` labels true. Raises `OutOfTime` when due.

        A `quick` check is one that is too small to be worth a thread, and so cannot be stopped.
        """
        z3 = self._z3
        labels = (z3.Ast * len(assumed))(*[self._label(label).ast for label in assumed])

        def decide() -> int:
            return int(z3.Z3_solver_check_assumptions(*self._native, len(assumed), labels))

        poll()
        result = decide() if quick else interruptibly(decide, self.context.interrupt)
        if result == z3.Z3_L_UNDEF:
            return "unknown"
        return "sat" if result == z3.Z3_L_TRUE else "unsat"

    def conflict(self) -> list[int]:
        """After `unsat`: labels that cannot all hold."""
        return list(map(int, re.findall(r"\bv(-?\d+)", self._solver.unsat_core().sexpr())))

    def numbers(self) -> dict[str, int | Fraction]:
        """After `sat`: an `int` for each integer constant, and a `Fraction` for each rational."""
        z3, context, model = self._z3, self.context.ref(), self._solver.model()
        numbers: dict[str, int | Fraction] = {}
        for at in range(z3.Z3_model_get_num_consts(context, model.model)):
            constant = z3.Z3_model_get_const_decl(context, model.model, at)
            value = z3.Z3_model_get_const_interp(context, model.model, constant)
            sort = z3.Z3_get_sort_kind(context, z3.Z3_get_range(context, constant))
            if sort != z3.Z3_BOOL_SORT and z3.Z3_get_ast_kind(context, value) == z3.Z3_NUMERAL_AST:
                name = z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, constant))
                text = z3.Z3_get_numeral_string(context, value)
                numbers[name] = int(text) if sort == z3.Z3_INT_SORT else Fraction(text)
        return numbers

    def why_unknown(self) -> str:
        return str(self._solver.reason_unknown())

    def steps(self) -> int:
        """The effort that has been spent so far."""
        statistics = self._solver.statistics()
        known = "rlimit count" in statistics.keys()  # noqa: SIM118 - it is no dict
        return int(statistics.get_key_value("rlimit count")) if known else 0

    def _label(self, label: int) -> Parsed:
        if label not in self.labels:
            self.labels[label] = self._z3.Bool(label_name(label), self.context)
        return self.labels[label]
