"""Running a computation on undecided numbers once for each way that its comparisons can go."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar, cast

from axiomcheck._engines.paths.sample_points import SamplePoints
from axiomcheck._numbers.path_numbers import TRUE, Algebra, Literal, PathNumber
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number
from axiomcheck._solvers.paths import PathSolver
from axiomcheck._timing.deadline import poll

_Value = TypeVar("_Value", bound=Number | tuple[int, ...] | None)
"""Only what can never change may outlive a run. Any object could gain a cached answer later."""
_MOST_FORKS = 120
_MOST_COMPARISONS = 50_000


class Walk:
    """Depth first. `path` has the side taken at each fork; it implies every other answer given.

    Every choice of whole numbers meets exactly one of the paths. Some paths are met by none.
    """

    def __init__(self, variables: int) -> None:
        self.algebra = Algebra(self._holds, variables)
        self.solver = PathSolver(self.algebra)
        self.path: list[Literal] = []
        self._landmarks = SamplePoints(self.algebra)
        self._inside = [self._landmarks.everywhere]
        self._answers = {TRUE: True, -TRUE: False}
        self._trail: list[tuple[Literal, bool, bool]] = []
        """Each literal that holds, whether it is on the path, and whether its other side waits."""
        self._kept: dict[Hashable, object] = {}
        self._kept_at: list[int] = []
        self._asked = self._comparisons = self._runs = 0

    @property
    def work(self) -> int:
        """A count that grows with the time taken, and is the same on every run."""
        python = 12 * self._runs + self._comparisons + 6 * self.algebra.operations
        return python + 30 * self.solver.steps + self.solver.effort // 12

    def paths(self, assumed: Iterable[Literal]) -> Iterator[None]:
        """Yields once for each run. The caller makes the run before it asks for the next."""
        self.forget()
        while self._trail:
            self._undo()
        for literal in assumed:
            if literal not in self._answers:
                self._take(literal, fork=True, waits=False)
            elif not self._answers[literal]:
                return
        while True:
            poll()
            self._asked = 0
            yield
            self._runs, self._comparisons = self._runs + 1, self._comparisons + self._asked
            while self._trail and not self._trail[-1][2]:
                self._undo()
            if not self._trail:
                return
            self._take(-self._undo(), fork=True, waits=False)

    def whole_point(self) -> list[int] | bool:
        """Whole numbers that meet the path. Otherwise, whether there may yet be some."""
        if self._inside[-1]:
            point = self._landmarks.first_of(self._inside[-1])
            if all(self.algebra.holds_at(point, literal) for literal in self.path):
                return point
        return self.solver.whole_point(self.path)

    def recall(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """`compute()`, which need not run again while every answer that it got still stands."""
        if key not in self._kept:
            self._kept[key] = compute()
            self._kept_at.append(len(self._trail))
        kept = self._kept[key]
        return cast(_Value, self.algebra.renewed(kept) if type(kept) is PathNumber else kept)

    def forget(self) -> None:
        self._kept.clear()
        self._kept_at.clear()

    def _holds(self, literal: Literal) -> bool:
        self._asked += 1
        if self._asked > _MOST_COMPARISONS or len(self.path) > _MOST_FORKS:
            refuse("a loop that runs the longer, the greater the numbers are")
        if (answer := self._answers.get(literal)) is None:
            answer = self._may_hold(literal)
            fork = answer and self._may_hold(-literal)
            self._take(literal if answer else -literal, fork, waits=fork)
        return answer

    def _may_hold(self, literal: Literal) -> bool:
        seen = self._inside[-1] & self._landmarks.meeting(literal)
        return bool(seen) or self.solver.may_hold(self.path, literal)

    def _take(self, literal: Literal, fork: bool, waits: bool) -> None:
        self._answers[literal], self._answers[-literal] = True, False
        self._trail.append((literal, fork, waits))
        if fork:
            self.path.append(literal)
            self._inside.append(self._inside[-1] & self._landmarks.meeting(literal))

    def _undo(self) -> Literal:
        literal, fork, _ = self._trail.pop()
        del self._answers[literal], self._answers[-literal]
        while self._kept_at and self._kept_at[-1] > len(self._trail):
            self._kept_at.pop()
            self._kept.popitem()
        if fork:
            self.path.pop()
            self._inside.pop()
        return literal
