"""Numbers that have a value, and remember how it was worked out and what it was compared with."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from axiomcheck._numbers.branching import BranchingNumber
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Operation

Makeup: TypeAlias = int
"""A set of bits: the sorts of variable and the constants from which a number was worked out."""
Site: TypeAlias = tuple[Operation, Makeup, Makeup]
"""A relation and its two sides: what the comparisons at one place in the code have in common.

It leaves out which items and ballots took part, and how many, so it is the same in every election.
"""

_MOST_STEPS = 20_000
_MOST_NODES = 300
_PLAIN = (int, float, Fraction, Decimal, numbers.Number)
_SORTS = 8
"""The lowest bits of a `Makeup` are for the sorts of variable, and the others for constants."""
_CONSTANT_BITS = 251
_ANY_CONSTANT = 1 << _SORTS


def has_a_constant(site: Site) -> bool:
    """Whether a number other than 0 and 1 went into the comparison, as into a threshold."""
    return (site[1] | site[2]) >= _ANY_CONSTANT


def is_rounding(site: Site) -> bool:
    return site[0] is round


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

    def variables(self, values: Sequence[int], sorts: Sequence[int] = ()) -> list[int]:
        """Concolic numbers for the values. `sorts` tells costs from counts, by numbers below 8."""
        return [
            cast(int, ConcolicNumber(self, value, None, (at,), 1 << (sorts[at] if sorts else 0)))
            for at, value in enumerate(values)
        ]

    def makeup_of(self, number: object) -> Makeup:
        if type(number) is ConcolicNumber:
            return number.makeup
        if number == 0 or number == 1:
            return 0
        # Once a value has escaped, a plain number may be another in each run.
        return _ANY_CONSTANT << (0 if self.escaped else hash(number) % _CONSTANT_BITS)

    def note(self, site: Site, outcome: object, left: ConcolicNumber, right: object) -> None:
        self.comparisons.append(Comparison(site, outcome, left, right))
        self.spend(1)

    def spend(self, steps: int) -> None:
        if self.steps + steps > _MOST_STEPS:
            refuse("a loop that runs the longer, the greater the numbers are")
        self.steps += steps


class ConcolicNumber(BranchingNumber):
    """`operation(*operands)`; or without an operation, the variable whose place is the operand."""

    __slots__ = ("log", "makeup", "operands", "operation", "value")
    __class__ = property(type)

    def __init__(
        self,
        log: Log,
        value: object,
        operation: Operation | None,
        operands: tuple[object, ...],
        makeup: Makeup,
    ) -> None:
        self.log, self.value, self.makeup = log, value, makeup
        self.operation, self.operands = operation, operands

    def fractional(self) -> ConcolicNumber:
        if type(self.value) is Fraction:
            return self
        value = Fraction(cast(int, self.value))
        return ConcolicNumber(self.log, value, self.operation, self.operands, self.makeup)

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        if type(other) is ConcolicNumber:
            theirs, makeup = other.value, self.makeup | other.makeup
        elif isinstance(other, _PLAIN):
            theirs, makeup = other, self.makeup | self.log.makeup_of(other)
        else:
            return NotImplemented
        if operation is operator.pow:
            self.log.spend(int(abs(cast(int, self.value if swapped else theirs))))
        value = operation(theirs, self.value) if swapped else operation(self.value, theirs)
        operands = (other, self) if swapped else (self, other)
        result = ConcolicNumber(self.log, value, operation, operands, makeup)
        return result.stepped() if operation is operator.floordiv else result

    def compared(self, relation: Operation, other: object) -> object:
        outcome = relation(self.value, other.value if type(other) is ConcolicNumber else other)
        if type(other) is ConcolicNumber or isinstance(other, _PLAIN):
            site = relation, self.makeup, self.log.makeup_of(other)
            self.log.note(site, bool(outcome), self, other)
        return outcome

    def _rounded(self, how: Operation) -> ConcolicNumber:
        return ConcolicNumber(self.log, how(self.value), how, (self,), self.makeup).stepped()

    def stepped(self) -> ConcolicNumber:
        self.log.note((round, self.makeup, _ANY_CONSTANT), not self.value, self, self.value)
        return self

    def escaping(self, as_length: bool = False) -> object:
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
        __float__ = lambda self: float(self.escaping())  # noqa: E731
        __str__ = lambda self: str(self.escaping())  # noqa: E731
        __repr__ = lambda self: repr(self.escaping())  # noqa: E731

        def __round__(self, digits=None):
            return self._rounded(lambda value: round(value, digits))

        def __format__(self, how):
            return format(self.escaping(), how)

        def __int__(self):
            return int(self.escaping(self.log.wary))

        def __index__(self):
            return operator.index(self.escaping(as_length=True))

        def __getattr__(self, name):
            if name.startswith("__"):
                raise AttributeError(name)
            return getattr(self.escaping(), name)


def _value(number: object) -> object:
    return number.value if type(number) is ConcolicNumber else number


def _on_values(function: Operation) -> Operation:
    def substitute(*arguments: object) -> object:
        return function(*(n.escaping() if type(n) is ConcolicNumber else n for n in arguments))

    return substitute


SUBSTITUTES: dict[object, object] = {
    isinstance: lambda value, kinds: isinstance(_value(value), kinds),
    **{function: _on_values(function) for function in (math.isqrt, math.gcd, math.lcm)},
}
"""For a copy of a user's code. With these, a concolic number passes for the type of its value,
and what asks for an index only to compute with it is not taken for a long loop."""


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
