"""Telling that a float holds every value of a symbolic number exactly, so Python rounds nothing."""

import math
from fractions import Fraction
from typing import TypeAlias

from axiomcheck._numbers.polynomials import ONE, Atom, Polynomial

_EXACT_FLOATS = 2**53

Extent: TypeAlias = tuple[int | Fraction, int]
"""A bound on a number's size, and a denominator that serves for all its values."""
UNBOUNDED: Extent = _EXACT_FLOATS, 0


def fits_a_float(extent: Extent) -> bool:
    size, denominator = extent
    return denominator.bit_count() == 1 and size * denominator < _EXACT_FLOATS


def extent_of_constant(value: int | Fraction) -> Extent:
    return max(value, -value), value.denominator


def extent_of_sum(*parts: Extent) -> Extent:
    """It also serves for a choice between the parts."""
    return sum(size for size, _ in parts), math.lcm(*(denominator for _, denominator in parts))


def extent_of_product(*parts: Extent) -> Extent:
    return math.prod(size for size, _ in parts), math.prod(denominator for _, denominator in parts)


def extent_of_quotient(top: Polynomial, bottom: Polynomial) -> Extent:
    if bottom != ONE:
        return UNBOUNDED
    return extent_of_sum(
        *(
            extent_of_product(extent_of_constant(factor), *map(_extent_of_atom, atoms))
            for atoms, factor in top.items()
        )
    )


def _extent_of_atom(atom: Atom) -> Extent:
    if atom.kind == "choice":
        return extent_of_sum(*(extent_of_quotient(way.top, way.bottom) for way in atom.parts[1:]))
    return UNBOUNDED if atom.most is None else (atom.most, 1)
