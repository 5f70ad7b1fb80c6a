"""A number in many runs at once, known in each only to lie between two floats.

Every operation rounds outwards, so a comparison that the floats settle is settled exactly. A run in
which they do not is given up, and left to exact arithmetic.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.branching import BranchingNumber
from axiomcheck._numbers.terms import Operation, as_amount, whole_power

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_OUTWARDS = np.array([[-np.inf], [np.inf]])


def widened(ends: Floats) -> Floats:
    """Lower ends in the first row and upper ends in the second, each moved out by one float."""
    wider: Floats = np.nextafter(ends, _OUTWARDS)
    return wider


class Runs:
    """The runs that one call of a definition is about. Python can follow only one branch.

    So each decision keeps the runs that agree as `active`. The caller comes back for the others.
    """

    def __init__(self, count: int) -> None:
        self.active: Flags = np.ones(count, bool)
        self.given_up: Flags = np.zeros(count, bool)

    def decide(self, surely: Flags, surely_not: Flags) -> bool:
        self.given_up |= self.active & ~(surely | surely_not)
        agreeing = self.active & surely
        answer = bool(np.count_nonzero(agreeing))
        self.active = agreeing if answer else self.active & surely_not
        if not answer and not np.count_nonzero(self.active):
            raise NoRunLeft
        return answer


class NoRunLeft(BaseException):
    """Every active run was given up. It is no `Exception`, so that definitions let it pass."""


class IntervalBatch(BranchingNumber):
    """It is exactly `factor` times the number that `origin` describes.

    So floats need not settle the commonest ties: a cost divided by itself stays exact, and numbers
    that were worked out alike from the same amounts have the same `recipe`.
    """

    __slots__ = ("ends", "factor", "origin", "runs")

    def __init__(self, runs: Runs, ends: Floats, origin: Hashable, factor: Amount = 1) -> None:
        self.runs, self.ends, self.positive = runs, ends, False
        self.origin, self.factor = origin, factor

    @property
    def recipe(self) -> Hashable:
        return self.origin, self.factor

    def compared(self, relation: Operation, other: object) -> bool:
        if other is self:
            return bool(relation(0, 0))
        mine, theirs = self.ends, ends_of(other)
        below, above = mine[1] < theirs[0], mine[0] > theirs[1]
        if relation(0, 1) == relation(1, 0):
            self.runs.decide(below | above, below & above)
            return bool(relation(0, 1))
        return bool(relation(0, 1) if self.runs.decide(below, above) else relation(1, 0))

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        if operation is operator.pow or operation is operator.mod:
            return whole_power(self, operation, other, swapped)
        dividing = operation in (operator.truediv, operator.floordiv)
        if dividing and (self if swapped else other) == 0:
            raise ZeroDivisionError
        factor: Amount | None = None
        if isinstance(other, IntervalBatch):
            if operation is operator.truediv and other.origin == self.origin and not swapped:
                return Fraction(self.factor, other.factor)
        elif operation is operator.mul:
            factor = self.factor * as_amount(other)
        elif operation is operator.truediv and not swapped:
            factor = Fraction(self.factor, as_amount(other))
        if factor == 0:
            return Fraction(0)
        pair = self.ends, ends_of(other)
        ends = _combined(operation, *(pair[::-1] if swapped else pair))
        if factor is None:
            return IntervalBatch(
                self.runs, ends, (operation, self.recipe, recipe_of(other), swapped)
            )
        return IntervalBatch(self.runs, ends, self.origin, factor)


def recipe_of(number: object) -> Hashable:
    return number.recipe if isinstance(number, IntervalBatch) else as_amount(number)


def ends_of(number: object) -> Floats:
    if isinstance(number, IntervalBatch):
        return number.ends
    return widened(np.array(float(as_amount(number))))


def _combined(operation: Operation, left: Floats, right: Floats) -> Floats:
    if operation is operator.add:
        return widened(left + right)
    if operation is operator.sub:
        return widened(left - right[::-1])
    if operation is operator.floordiv:
        return np.floor(_combined(operator.truediv, left, right))
    corners = left[:, None] * right if operation is operator.mul else left[:, None] / right
    corners = corners.reshape(4, -1)
    return widened(np.array([corners.min(0), corners.max(0)]))
