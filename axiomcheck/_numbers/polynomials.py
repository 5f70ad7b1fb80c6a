"""Polynomials with exact coefficients. The normal form lets products cancel before Z3 sees them."""

import itertools
import math
from collections.abc import Callable
from fractions import Fraction
from operator import attrgetter
from typing import Any, TypeAlias

from axiomcheck._timing.deadline import poll

_serials = itertools.count()
_by_serial = attrgetter("serial")


class Atom:
    """An indivisible quantity: a `variable`, a `choice` of two terms, a `series` or a `slider`."""

    __slots__ = ("__weakref__", "integer", "kind", "least", "most", "name", "parts", "serial")

    def __init__(
        self,
        kind: str,
        name: str,
        *,
        least: int | Fraction | None = None,
        most: int | None = None,
        integer: bool = False,
        parts: tuple[Any, ...] = (),
    ) -> None:
        self.kind = kind
        self.name = name
        self.least = least
        self.most = most
        """For a count, the most that any election can have. No solver is told of it."""
        self.integer = integer
        self.parts = parts
        self.serial = next(_serials)


Monomial: TypeAlias = tuple[Atom, ...]
Polynomial: TypeAlias = dict[Monomial, int | Fraction]
Ordered: TypeAlias = tuple[tuple[Monomial, int | Fraction], ...]
"""A polynomial's items, the greatest monomial first. It can be a key, and `dict` undoes it."""

ONE: Polynomial = {(): 1}


def order(monomial: Monomial) -> tuple[int, list[int]]:
    """Graded lexicographic order, which multiplication preserves."""
    return len(monomial), [-atom.serial for atom in monomial]


def ordered(polynomial: Polynomial) -> Ordered:
    return tuple([(m, polynomial[m]) for m in sorted(polynomial, key=order, reverse=True)])


def degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial), default=0)


def value_at(polynomial: Polynomial, value_of: Callable[[Atom], int | Fraction]) -> int | Fraction:
    return sum([c * math.prod(map(value_of, monomial)) for monomial, c in polynomial.items()])


def scale(polynomial: Polynomial, factor: int | Fraction) -> Polynomial:
    return polynomial if factor == 1 else add({}, polynomial, factor)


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


def content(polynomial: Polynomial) -> int:
    """The greatest whole number that divides all the coefficients, which must be whole."""
    return math.gcd(*[coefficient.numerator for coefficient in polynomial.values()])


def common_monomial(polynomial: Polynomial) -> Monomial:
    """The greatest monomial that divides all of the polynomial's."""
    common = min(polynomial, key=len, default=())
    for monomial in polynomial:
        for atom in common:
            if common.count(atom) > monomial.count(atom):
                common = without(common, atom)
    return common


def cancel(polynomial: Polynomial, divisor: int, monomial: Monomial = ()) -> Polynomial:
    """The quotient by a whole number and a monomial, which both divide every term."""
    for atom in monomial:
        polynomial = {without(m, atom): c for m, c in polynomial.items()}
    return polynomial if divisor == 1 else {m: c // divisor for m, c in polynomial.items()}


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
