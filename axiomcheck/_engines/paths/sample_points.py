"""Many fixed points. A path that one of them meets is possible, without a question to Z3.

An error here costs time and nothing else, as it is always safe to take a path for possible.
"""

from __future__ import annotations

import functools
import operator

import numpy as np
from numpy.typing import NDArray

from axiomcheck._numbers.path_numbers import Algebra, Literal
from axiomcheck._numbers.polynomials import Monomial

_GREATEST = (3, 6, 6, 12, 12, 24, 60, 1_000)
_EACH = 4_000


@functools.lru_cache(maxsize=4)
def _points(variables: int) -> NDArray[np.float64]:
    """A row for each variable, and a column for each point."""
    random, greatest = np.random.RandomState(0), np.repeat(_GREATEST, _EACH)
    shares = random.random_sample((variables, len(greatest)))
    points: NDArray[np.float64] = np.floor(shares * greatest) + 1
    if variables:  # The first number is the limit, which pays for several of the others.
        points[0] += np.floor(random.random_sample(len(greatest)) ** 2 * 4 * greatest)
    return points


class SamplePoints:
    """A set of points is an integer, with one bit for each."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra, self._points = algebra, _points(len(algebra.places))
        self.everywhere = (1 << self._points.shape[1]) - 1
        self._meeting: dict[Literal, int] = {}

    def first_of(self, points: int) -> list[int]:
        return [int(number) for number in self._points[:, -points.bit_length()]]

    def _values(self, monomial: Monomial) -> NDArray[np.float64]:
        rows: list[NDArray[np.float64]] = [
            self._points[self._algebra.places[atom]] for atom in monomial
        ]
        return functools.reduce(operator.mul, rows)

    def meeting(self, literal: Literal) -> int:
        if literal not in self._meeting:
            form, bound = self._algebra.inequalities[abs(literal)]
            try:
                terms = (float(c) * self._values(monomial) for monomial, c in form.items())
                reached = np.packbits(np.asarray(sum(terms)) >= float(bound)).tobytes()
            except OverflowError:
                return 0
            self._meeting[abs(literal)] = points = int.from_bytes(reached)
            self._meeting[-abs(literal)] = self.everywhere ^ points
        return self._meeting[literal]
