"""Numbers that know how they change with the count of each ballot, near one profile."""

from __future__ import annotations

import operator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from axiomcheck._numbers.branching import BranchingNumber
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Operation

Floats: TypeAlias = NDArray[np.float64]

_HAIR = 1e-12


class Inequality(NamedTuple):
    """`row @ shares` must be at least 0, or above it. `shares` has each ballot's part of 1."""

    row: Floats
    strict: bool

    def negated(self) -> Inequality:
        return Inequality(-self.row, not self.strict)


@dataclass
class Tape:
    """The comparisons that were made. The one at the place `flipped` gets the wrong answer."""

    counts: Floats
    made: list[Inequality] = field(default_factory=list)
    flipped: int | None = None
    linear: bool = True
    steps: int = 0

    def variables(self) -> list[int]:
        slopes = np.eye(len(self.counts))
        pairs = zip(self.counts.tolist(), slopes, strict=True)
        return [cast(int, DualNumber(self, np.append(slope, count))) for count, slope in pairs]

    def at_least_zero(self, gap: DualNumber, strict: bool = False) -> Inequality:
        slopes, value = gap.parts[:-1], gap.parts[-1]
        return Inequality(value - slopes @ self.counts + slopes * self.counts.sum(), strict)


class DualNumber(BranchingNumber):
    """`parts` has the slope for each ballot, and then the value."""

    __slots__ = ("parts", "tape")
    __class__ = property(type)

    def __init__(self, tape: Tape, parts: Floats) -> None:
        self.tape, self.parts = tape, parts
        tape.steps += 1

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        if type(other) is DualNumber:
            return (
                other.combined(operation, self, False) if swapped else self._with(operation, other)
            )
        plain, parts = float(cast(float, other)), self.parts
        if operation is operator.mul:
            return DualNumber(self.tape, parts * plain)
        if operation is operator.truediv and not swapped:
            return DualNumber(self.tape, parts * (1 / plain))
        if operation is operator.add and not plain:
            return self
        constant = DualNumber(self.tape, np.zeros(len(parts)))
        constant.parts[-1] = plain
        return self.combined(operation, constant, swapped)

    def _with(self, operation: Operation, other: DualNumber) -> DualNumber:
        mine, theirs = self.parts, other.parts
        if operation is operator.add:
            return DualNumber(self.tape, mine + theirs)
        if operation is operator.sub:
            return DualNumber(self.tape, mine - theirs)
        left, right = mine.item(-1), theirs.item(-1)
        if operation is operator.mul:
            parts = mine * right + theirs * left
        elif operation is operator.truediv:
            parts = mine * (1 / right) - theirs * (left / right**2)
        else:
            refuse("a power or a rounded quotient of a number of voters")
        parts[-1] = cast(float, operation(left, right))
        self.tape.linear = False
        return DualNumber(self.tape, parts)

    def compared(self, relation: Operation, other: object) -> bool:
        gap, tape = cast(DualNumber, self - cast(int, other)), self.tape
        value = gap.parts.item(-1)
        answer = bool(relation(0 if abs(value) < _HAIR else value, 0))
        if relation in (operator.eq, operator.ne):
            return answer  # Two numbers that differ are seldom made equal by a nearby profile.
        answer ^= len(tape.made) == tape.flipped
        rising = relation in (operator.gt, operator.ge)
        holds = tape.at_least_zero(gap, relation in (operator.gt, operator.lt))
        holds = holds if rising else holds._replace(row=-holds.row)
        tape.made.append(holds if answer else holds.negated())
        return answer


def value_of(number: object) -> float:
    return number.parts.item(-1) if type(number) is DualNumber else float(cast(float, number))
