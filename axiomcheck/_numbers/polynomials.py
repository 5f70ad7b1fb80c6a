"""Polynomials with exact coefficients. The normal form lets products cancel before Z3 sees them."""

import itertools
from fractions import Fraction
from operator import attrgetter
from typing import Any, TypeAlias

from axiomcheck._timing.deadline import poll

_serials = itertools.count()
_by_serial = attrgetter("serial")


class Atom:
    """An indivisible quantity: a `variable`, a `choice` of two terms, a `series` or a `slider`."""

    __slots__ = ("__weakref__", "integer", "kind", "least", "name", "parts", "serial")

    def __init__(
        self,
        kind: str,
        name: str,
        *,
        least: int | Fraction | None = None,
        integer: bool = False,
        parts: tuple[Any, ...] = (),
    ) -> None:
        self.kind = kind
        self.name = name
        self.least = least
        self.integer = integer
        self.parts = parts
        self.serial = next(_serials)


Monomial: TypeAlias = tuple[Atom, ...]
Polynomial: TypeAlias = dict[Monomial, int | Fraction]

ONE: Polynomial = {(): 1}


def order(monomial: Monomial) -> tuple[int, list[int]]:
    """Graded lexicographic order, which multiplication preserves."""
    return len(monomial), [-atom.serial for atom in monomial]


def add(left: Polynomial, right: Polynomial, factor: int | Fraction = 1) -> Polynomial:
    """`left + factor * right`."""
    total = dict(left)
    for monomial, coefficient in right.items():
        if updated := total.get(monomial, 0) + factor * coefficient:
            total[monomial] = updated
        else:
            total.pop(monomial, None)
    return total


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    poll()
    if left is ONE or right is ONE:
        return right if left is ONE else left
    product: Polynomial = {}
    for first, a in left.items():
        for second, b in right.items():
            both = first + second
            monomial = tuple(sorted(both, key=_by_serial)) if first and second else both
            product[monomial] = product.get(monomial, 0) + a * b
    return {monomial: value for monomial, value in product.items() if value}


def without(monomial: Monomial, atom: Atom) -> Monomial:
    at = monomial.index(atom)
    return monomial[:at] + monomial[at + 1 :]


def divide(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """The exact quotient, or None if there is a remainder."""
    lead = max(divisor, key=order)
    quotient: Polynomial = {}
    while dividend:
        rest = top = max(dividend, key=order)
        for atom in lead:
            if atom not in rest:
                return None
            rest = without(rest, atom)
        ratio = Fraction(dividend[top], divisor[lead])
        quotient[rest] = ratio.numerator if ratio.denominator == 1 else ratio
        dividend = add(dividend, multiply({rest: quotient[rest]}, divisor), -1)
    return quotient


def lower_bound(polynomial: Polynomial) -> int | Fraction | None:
    """A number that the polynomial never falls below, if one is plain from its atoms."""
    bound: int | Fraction = 0
    for monomial, coefficient in polynomial.items():
        if monomial and coefficient < 0:
            return None
        for atom in monomial:
            if atom.least is None or atom.least < 0:
                return None
            coefficient *= atom.least
        bound += coefficient
    return bound
