"""A growing set of clauses, decided under assumptions by Z3's SAT solver."""

from collections.abc import Iterable, Sequence

from axiomcheck._errors import OutOfTime
from axiomcheck._solvers.z3_solver import Solver, label_name


class Clauses:
    """Variables are positive numbers, and a negative number is the negation of one."""

    def __init__(self) -> None:
        self._solver = Solver("propositional")
        self._pending: list[str] = []
        self._variables = 0

    def variable(self) -> int:
        self._variables += 1
        self._pending.append(f"(declare-const {label_name(self._variables)} Bool)")
        return self._variables

    def add(self, literals: Iterable[int]) -> None:
        words = " ".join([label_name(n) if n > 0 else f"(not {label_name(-n)})" for n in literals])
        self._pending.append(f"(assert (or {words}))")

    def conflict(self, assumed: Sequence[int]) -> list[int] | None:
        """Some of the variables, in their order, that cannot all be true; None if all can."""
        if self._pending:
            self._solver.add("".join(self._pending))
            self._pending.clear()
        status = self._solver.check(assumed)
        if status == "sat":
            return None
        if status == "unknown":
            raise OutOfTime
        blamed = set(self._solver.conflict())
        return [each for each in assumed if each in blamed]

    def least_conflict(self, assumed: Sequence[int]) -> list[int] | None:
        """A conflict from which no variable can be dropped. The later ones are dropped first."""
        if (untried := self.conflict(assumed)) is None:
            return None
        needed: list[int] = []
        while untried:
            last = untried.pop()
            if (smaller := self.conflict([*untried, *needed])) is None:
                needed.insert(0, last)
            else:
                untried = [each for each in untried if each in smaller]
        return needed
