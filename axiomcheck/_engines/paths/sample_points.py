"""Many fixed points. A path that one of them meets is possible, without a question to Z3.

An error here costs time and nothing else, as it is always safe to take a path for possible.
"""

from __future__ import annotations

import numpy as np

from axiomcheck._numbers import packed
from axiomcheck._numbers.path_numbers import Algebra, Literal

_GREATEST = (3, 6, 6, 12, 12, 24, 60, 1_000)
_EACH = 4_000


class SamplePoints:
    """A set of points is an integer, with one bit for each."""

    def __init__(self, algebra: Algebra, variables: int) -> None:
        self._algebra, random = algebra, np.random.RandomState(0)
        greatest = np.repeat(_GREATEST, _EACH)
        self._points = np.floor(random.random_sample((variables, len(greatest))) * greatest) + 1
        if variables:  # The first number is the limit, which pays for several of the others.
            self._points[0] += np.floor(random.random_sample(len(greatest)) ** 2 * 4 * greatest)
        self.everywhere = (1 << len(greatest)) - 1
        self._meeting: dict[Literal, int] = {}

    def first_of(self, points: int) -> list[int]:
        return [int(number) for number in self._points[:, -points.bit_length()]]

    def meeting(self, literal: Literal) -> int:
        if literal not in self._meeting:
            form, bound = self._algebra.inequalities[abs(literal)]
            try:
                terms = (float(c) * self._points[packed.variables_of(m)].prod(0) for m, c in form)
                reached = np.packbits(np.asarray(sum(terms)) >= float(bound)).tobytes()
            except OverflowError:
                return 0
            self._meeting[abs(literal)] = points = int.from_bytes(reached)
            self._meeting[-abs(literal)] = self.everywhere ^ points
        return self._meeting[literal]
