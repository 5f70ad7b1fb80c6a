"""Numbers that stand for a column of floats, one row an election, so that one call runs them all.

Python's `if` can go only one way. Where the rows disagree, it follows those for which the condition
holds, and `branches` calls the function again for the others. Floats only screen elections: nothing
that is computed here is reported without an exact replay.
"""

from __future__ import annotations

import threading
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from axiomcheck._numbers.conditions import Formula, Truths
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Batched, exact

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Rows: TypeAlias = NDArray[np.bool_]

_Result = TypeVar("_Result")

TOLERANCE = 1e-12
"""Two numbers that differ by less than this share of their size count as equal."""
_MOST_BRANCHES = 200
_MOST_TURNS = 6
"""Later comparisons count as one kind, or a sum over ballots would use up every bit."""


@dataclass
class Comparisons:
    """What the comparisons in a call of a definition tell of each row.

    `sides` has two bits for each kind of comparison: that it came out true, and false. The kind
    is the relation with its constant or, between two columns, with its turn in the call.
    `margin` is the closest call, and `constants` are the plain numbers that were compared with.
    `slack`, if it is set, takes the closest call among the conditions that are branched on.
    """

    sides: Integers
    margin: Floats
    constants: set[float] = field(default_factory=set)
    slack: Floats | None = None

    @classmethod
    def none(cls, rows: int) -> Comparisons:
        return cls(np.zeros(rows, np.int64), np.ones(rows))

    def note_margin(self, lead: Floats, rows: Rows) -> None:
        size = np.abs(lead)
        np.minimum(self.margin, size, out=self.margin, where=rows & (size > TOLERANCE))


class _Call(threading.local):
    rows: Rows
    noted: Comparisons | None = None
    turn = 0
    """How many pairs of columns the call has compared."""


_call = _Call()


def branches(
    function: Callable[[], _Result], rows: Rows, noted: Comparisons | None = None
) -> Iterator[tuple[Rows, _Result]]:
    """The function's result on each branch that some of the rows take, with those rows."""
    for _ in range(_MOST_BRANCHES):
        if not rows.any():
            return
        _call.rows, _call.noted, _call.turn = rows, noted, 0
        result = function()
        taken, _call.noted = _call.rows, None
        yield taken, result
        if taken is rows:
            return
        rows = rows & ~taken
    refuse("a definition that branches in too many ways")


def floats(number: object) -> Floats | float:
    if isinstance(number, Column):
        return number.values
    if isinstance(number, Flags):
        return number.values.astype(np.float64)
    return float(number if isinstance(number, float) else exact(number))


def truths(condition: object) -> Rows | bool:
    return condition.values if isinstance(condition, Flags) else bool(condition)


class Flags(Truths):
    """A truth value a row. `lead` says by how much, from -1 (clearly false) to 1 (clearly true)."""

    __slots__ = ("lead", "values")

    def __init__(self, values: Rows, lead: Floats) -> None:
        self.values, self.lead = values, lead

    def joined(self, operator: str, others: Sequence[Formula]) -> Flags:
        values, lead, every = self.values, self.lead, operator == "and"
        for other in others:
            assert isinstance(other, Flags)
            values = values & other.values if every else values | other.values
            lead = (np.minimum if every else np.maximum)(lead, other.lead)
        return Flags(values, lead)

    def negated(self) -> Flags:
        return Flags(~self.values, -self.lead)

    def choice(self, then: object, otherwise: object) -> Column:
        return Column(np.where(self.values, floats(then), floats(otherwise)))

    def __bool__(self) -> bool:
        if _call.noted and (slack := _call.noted.slack) is not None:
            np.minimum(slack, np.abs(self.lead), out=slack, where=_call.rows)
        return _followed(self.values)


def _followed(values: Rows) -> bool:
    """Whether a branch is taken. If only some rows take it, the call goes on with just those."""
    holds = _call.rows & values
    if 0 < (many := np.count_nonzero(holds)) < np.count_nonzero(_call.rows):
        _call.rows = holds
    return bool(many)


_Operation: TypeAlias = Callable[[Floats | float, Floats | float], Floats]


def _both_ways(
    operation: _Operation,
) -> tuple[Callable[[Column, object], Column], Callable[[Column, object], Column]]:
    def forwards(self: Column, other: object) -> Column:
        return Column(operation(self.values, floats(other)))

    def backwards(self: Column, other: object) -> Column:
        return Column(operation(floats(other), self.values))

    return forwards, backwards


def _floor(values: Floats) -> Floats:
    return np.floor(values + TOLERANCE * np.abs(values))


def compared(left: Floats | float, right: Floats | float, strictly: bool) -> Flags:
    """Whether `left` is greater than `right`, or at least as great."""
    lead = np.subtract(left, right) / (np.abs(left) + np.abs(right) + 1e-300)
    return Flags(lead > (TOLERANCE if strictly else -TOLERANCE), lead)


class Column(Batched):
    __slots__ = ("values",)

    def __init__(self, values: Floats) -> None:
        self.values = values

    __add__, __radd__ = _both_ways(np.add)
    __sub__, __rsub__ = _both_ways(np.subtract)
    __mul__, __rmul__ = _both_ways(np.multiply)
    __truediv__, __rtruediv__ = _both_ways(np.divide)
    __pow__, __rpow__ = _both_ways(np.power)
    __floordiv__, __rfloordiv__ = _both_ways(lambda a, b: _floor(np.divide(a, b)))
    __mod__, __rmod__ = _both_ways(lambda a, b: a - b * _floor(np.divide(a, b)))

    def __neg__(self) -> Column:
        return Column(-self.values)

    def __floor__(self) -> Column:
        return Column(_floor(self.values))

    def __ceil__(self) -> Column:
        return Column(-_floor(-self.values))

    def __round__(self, digits: int = 0) -> Column:
        return Column(np.round(self.values, digits))

    def __ge__(self, other: object) -> Flags:
        return _noted(compared(self.values, floats(other), False), ">=", other)

    def __gt__(self, other: object) -> Flags:
        return _noted(compared(self.values, floats(other), True), ">", other)

    def __le__(self, other: object) -> Flags:
        return _noted(compared(floats(other), self.values, False), "<=", other)

    def __lt__(self, other: object) -> Flags:
        return _noted(compared(floats(other), self.values, True), "<", other)

    def __eq__(self, other: object) -> Flags:  # type: ignore[override]
        distance = np.abs(compared(self.values, floats(other), False).lead)
        return _noted(Flags(distance <= TOLERANCE, -distance), "==", other)

    def __ne__(self, other: object) -> Flags:  # type: ignore[override]
        return (self == other).negated()

    def __bool__(self) -> bool:
        return _followed(self.values != 0)


def _noted(flags: Flags, relation: str, other: object) -> Flags:
    if noted := _call.noted:
        if isinstance(other, Column | Flags):
            _call.turn = min(_call.turn + 1, _MOST_TURNS)
            kind = f"{relation} column {_call.turn}"
        else:
            noted.constants.add(constant := float(floats(other)))
            kind = f"{relation} {constant}"
        bit = zlib.crc32(kind.encode()) % 31 * 2
        noted.sides |= _call.rows * np.where(flags.values, 1 << bit, 2 << bit)
        noted.note_margin(flags.lead, _call.rows)
    return flags
