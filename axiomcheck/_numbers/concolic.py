"""Numbers that have a value, and remember how it was worked out and what it was compared with."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from axiomcheck._numbers.branching import BranchingNumber, Operation
from axiomcheck._numbers.sealed import refuse

Site: TypeAlias = tuple[str, int, int]
"""A file, the first line of a function in it, and a step of that function."""

_MOST_STEPS = 20_000
_MOST_NODES = 300
_PLAIN = (int, float, Fraction, Decimal, numbers.Number)
_HELPERS = ("axiomcheck._numbers.", "axiomcheck._model.", "fractions")
"""What these compare counts as compared by their caller."""


class Comparison(NamedTuple):
    """A rounding counts as a comparison of its result with the value that it has."""

    site: Site
    outcome: object
    left: ConcolicNumber
    right: object


@dataclass
class Log:
    """`escaped` says that a plain value was taken out, so that comparisons may be missing.

    With `wary`, the result of `int()` is expected to become the length of a loop.
    """

    wary: bool = False
    comparisons: list[Comparison] = field(default_factory=list)
    escaped: bool = False
    steps: int = 0

    def variables(self, values: Sequence[int]) -> list[int]:
        """Concolic numbers, which stand in for these."""
        return [
            cast(int, ConcolicNumber(self, value, None, (at,))) for at, value in enumerate(values)
        ]

    def note(self, outcome: object, left: ConcolicNumber, right: object) -> None:
        frame = sys._getframe(2)
        while frame.f_back and frame.f_globals.get("__name__", "").startswith(_HELPERS):
            frame = frame.f_back
        site = frame.f_code.co_filename, frame.f_code.co_firstlineno, frame.f_lasti
        self.comparisons.append(Comparison(site, outcome, left, right))
        self.spend(1)

    def spend(self, steps: int) -> None:
        if self.steps + steps > _MOST_STEPS:
            refuse("a loop that runs the longer, the greater the numbers are")
        self.steps += steps


class ConcolicNumber(BranchingNumber):
    """`operation(*operands)`; or without an operation, the variable whose place is the operand."""

    __slots__ = ("log", "operands", "operation", "value")

    def __init__(
        self, log: Log, value: object, operation: Operation | None, operands: tuple[object, ...]
    ) -> None:
        self.log, self.value, self.operation, self.operands = log, value, operation, operands

    def fractional(self) -> ConcolicNumber:
        if type(self.value) is Fraction:
            return self
        return ConcolicNumber(
            self.log, Fraction(cast(int, self.value)), self.operation, self.operands
        )

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        if type(other) is ConcolicNumber:
            theirs = other.value
        elif isinstance(other, _PLAIN):
            theirs = other
        else:
            return NotImplemented
        if operation is operator.pow:
            self.log.spend(int(abs(cast(int, self.value if swapped else theirs))))
        if swapped:
            result = ConcolicNumber(
                self.log, operation(theirs, self.value), operation, (other, self)
            )
        else:
            result = ConcolicNumber(
                self.log, operation(self.value, theirs), operation, (self, other)
            )
        return result.stepped() if operation is operator.floordiv else result

    def stepped(self) -> ConcolicNumber:
        self.log.note(not self.value, self, self.value)
        return self

    def compared(self, relation: Operation, other: object) -> object:
        outcome = relation(self.value, other.value if type(other) is ConcolicNumber else other)
        if type(other) is ConcolicNumber or isinstance(other, _PLAIN):
            self.log.note(bool(outcome), self, other)
        return outcome

    def _rounded(self, how: Operation) -> ConcolicNumber:
        return ConcolicNumber(self.log, how(self.value), how, (self,)).stepped()

    def _escaping(self, as_length: bool = False) -> object:
        """A run must not go on to build a list or a range as long as a large amount."""
        self.log.escaped = True
        if as_length:
            self.log.spend(int(abs(cast(int, self.value))) // 4)
        return self.value

    def __hash__(self) -> int:
        return hash(self.value)

    if not TYPE_CHECKING:
        __floor__ = lambda self: self._rounded(math.floor)  # noqa: E731
        __ceil__ = lambda self: self._rounded(math.ceil)  # noqa: E731
        __trunc__ = lambda self: self._rounded(math.trunc)  # noqa: E731
        __float__ = lambda self: float(self._escaping())  # noqa: E731
        __str__ = lambda self: str(self._escaping())  # noqa: E731
        __repr__ = lambda self: repr(self._escaping())  # noqa: E731

        def __round__(self, digits=None):
            return self._rounded(lambda value: round(value, digits))

        def __format__(self, how):
            return format(self._escaping(), how)

        def __int__(self):
            return int(self._escaping(self.log.wary))

        def __index__(self):
            harmless = {"isqrt", "gcd", "lcm"}.intersection(sys._getframe(1).f_code.co_names)
            return operator.index(self._escaping(not harmless))

        def __getattr__(self, name):
            if name.startswith("__"):
                raise AttributeError(name)
            return getattr(self._escaping(), name)

        @property
        def __class__(self):
            asker = sys._getframe(1).f_globals.get("__name__", "")
            ours = asker.startswith("axiomcheck.") or asker in ("abc", "fractions")
            return ConcolicNumber if ours else type(self.value)


class Gap:
    """The two sides of a comparison as functions of the variables, roughly, in floats."""

    def __init__(self, comparison: Comparison) -> None:
        """Raises `OverflowError` if they are too long to be worth it."""
        self._slots: list[float] = []
        self._steps: list[tuple[int, Callable[..., float], list[int]]] = []
        self.variables: dict[int, list[int]] = {}
        self._places: dict[int, int] = {}
        self._sides = self._slot(comparison.left), self._slot(comparison.right)
        self.steps_taken = 0

    def _slot(self, number: object, depth: int = 0) -> int:
        if (slot := self._places.get(id(number))) is not None:
            return slot
        if len(self._slots) + depth > _MOST_NODES:
            raise OverflowError
        value = 0.0
        if type(number) is not ConcolicNumber:
            value = float(cast(float, number))
        elif number.operation is None:
            self.variables.setdefault(cast(int, number.operands[0]), []).append(len(self._slots))
        else:
            operands = [self._slot(operand, depth + 1) for operand in number.operands]
            operation = cast(Callable[..., float], number.operation)
            self._steps.append((len(self._slots), operation, operands))
        slot = self._places[id(number)] = len(self._slots)
        self._slots.append(value)
        return slot

    def sign_at(self, point: Sequence[int]) -> int | None:
        """Of the left side less the right; None where that is not defined."""
        slots = self._slots
        self.steps_taken += len(slots)
        for variable, places in self.variables.items():
            for place in places:
                slots[place] = point[variable]
        try:
            for place, operation, operands in self._steps:
                slots[place] = operation(*[slots[at] for at in operands])
            left, right = slots[self._sides[0]], slots[self._sides[1]]
            return 0 if math.isclose(left, right, rel_tol=1e-13) else 1 if left > right else -1
        except (ArithmeticError, TypeError, ValueError):
            return None
