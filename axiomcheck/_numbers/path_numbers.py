"""Formulas in unknown positive whole numbers, whose comparisons an oracle decides.

A definition runs on them once for each of its paths, and repeats most of its arithmetic each time.
So equal formulas are one object, which remembers the result of every operation on it. The numbers
that a definition sees last for one run, so no cache of its own can carry an answer to the next.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from axiomcheck._numbers import packed
from axiomcheck._numbers.branching import BranchingNumber, Operation
from axiomcheck._numbers.packed import Packed
from axiomcheck._numbers.sealed import refuse

Literal: TypeAlias = int
"""The number of an inequality of an `Algebra`, or the negative of that for its negation."""
TRUE: Literal = 1

_MOST_TERMS = 120
_MOST_DEGREE = 12
_NO_NUMBERS = (type(None), str, tuple, list, set, frozenset, dict)
_EARLIER = "a symbolic value that the definition kept from an earlier call"


class Quotient(NamedTuple):
    """`top` over `scale` and all the `factors`, each positive on every path that meets it."""

    top: Packed
    scale: int = 1
    factors: tuple[Packed, ...] = ()


class _Shared:
    """What is known of a formula on every path."""

    __slots__ = ("formula", "results", "serial", "tests", "whole")

    def __init__(self, formula: Quotient, whole: bool, serial: int) -> None:
        self.formula, self.whole, self.serial = formula, whole, serial
        self.results: dict[Hashable, _Shared | int | Fraction] = {}
        self.tests: dict[Hashable, tuple[Literal, Literal]] = {}


class Algebra:
    """The numbers and inequalities met so far. `holds` decides a literal on the present path."""

    def __init__(self, holds: Callable[[Literal], bool]) -> None:
        self.holds = holds
        self.inequalities: list[tuple[Packed, int]] = [((), 0), ((), 0)]
        """Each says that a polynomial is at least a bound. Literals count from `TRUE`."""
        self.operations = 0
        self._literals: dict[tuple[Packed, int], Literal] = {}
        self._formulas: dict[tuple[Quotient, bool], _Shared] = {}
        self.run: dict[_Shared, PathNumber] = {}
        """The numbers of the present run."""

    def end_run(self) -> None:
        """Its numbers now equal nothing, and refuse any other use until they are `renewed`."""
        self.run = {}

    def renewed(self, number: PathNumber) -> PathNumber:
        return self.number(number.shared)

    def number(self, shared: _Shared) -> PathNumber:
        if (number := self.run.get(shared)) is None:
            number = self.run[shared] = PathNumber(self, shared)
        return number

    def unknown(self, variable: int) -> PathNumber:
        return self.number(self._shared(Quotient(packed.single(variable)), whole=True))

    def reduced(self, value: Quotient, whole: bool) -> _Shared | int | Fraction:
        """In lowest terms. `whole` says that on plain numbers it would be an `int`."""
        top, scale, factors = value
        self.operations += 1
        if len(top) > _MOST_TERMS or packed.degree(top) + len(factors) > _MOST_DEGREE:
            refuse("a formula that grows too large")
        kept = []
        for factor in factors:
            if (rest := packed.quotient(top, factor)) is None:
                kept.append(factor)
            else:
                top = rest
        if not kept and not (top and top[0][0]):
            constant = top[0][1] if top else 0
            return constant if whole else Fraction(constant, scale)
        common = math.gcd(packed.content(top), scale)
        lowest = Quotient(packed.reduced(top, common), scale // common, tuple(sorted(kept)))
        return self._shared(lowest, whole)

    def _shared(self, value: Quotient, whole: bool) -> _Shared:
        if (shared := self._formulas.get((value, whole))) is None:
            shared = self._formulas[value, whole] = _Shared(value, whole, len(self._formulas))
        return shared

    def reaches(self, gap: Packed, least: int) -> Literal:
        """Whether the polynomial is at least 0 or 1. It is whole, so "above 0" is "at least 1"."""
        if gap:
            gap = packed.reduced(gap, 1, packed.common_monomial([m for m, _ in gap]))
        if gap and not gap[-1][0]:
            gap, least = gap[:-1], least - gap[-1][1]
        if not gap:
            return TRUE if least <= 0 else -TRUE
        divisor, sign = packed.content(gap), 1 if gap[0][1] > 0 else -1
        form, bound = packed.reduced(gap, sign * divisor), -(-least // divisor)
        bound = bound if sign > 0 else 1 - bound
        if all(c > 0 for _, c in form) and sum(c for _, c in form) >= bound:
            return sign * TRUE
        if (form, bound) not in self._literals:
            self._literals[form, bound] = len(self.inequalities)
            self.inequalities.append((form, bound))
        return sign * self._literals[form, bound]

    def holds_at(self, point: list[int], literal: Literal) -> bool:
        form, bound = self.inequalities[abs(literal)]
        return (packed.value_at(form, point) >= bound) == (literal > 0)


def _sum(left: Quotient, right: Quotient, sign: int) -> Quotient:
    scale = math.lcm(left.scale, right.scale)
    one = packed.scaled(left.top, scale // left.scale)
    other = packed.scaled(right.top, sign * scale // right.scale)
    if left.factors == right.factors:
        return Quotient(packed.summed(one + other), scale, left.factors)
    mine, theirs = Counter(left.factors), Counter(right.factors)
    for factor in (theirs - mine).elements():
        one = packed.product(one, factor)
    for factor in (mine - theirs).elements():
        other = packed.product(other, factor)
    return Quotient(packed.summed(one + other), scale, tuple((mine | theirs).elements()))


def _product(left: Quotient, right: Quotient) -> Quotient:
    top = packed.product(left.top, right.top)
    return Quotient(top, left.scale * right.scale, left.factors + right.factors)


def _inverse(value: Quotient, sign: int) -> Quotient:
    top: Packed = ((0, sign * value.scale),)
    for factor in value.factors:
        top = packed.product(top, factor)
    scale, monomial = packed.content(value.top), packed.common_monomial([m for m, _ in value.top])
    rest = packed.reduced(value.top, sign * scale, monomial)
    factors = [packed.single(variable) for variable in packed.variables_of(monomial)]
    return Quotient(top, scale, (*factors, *[rest] * (rest != ((0, 1),))))


def _quotient_of(number: object) -> tuple[Quotient, bool]:
    if isinstance(number, PathNumber):
        return number.shared.formula, number.shared.whole
    assert isinstance(number, int | Fraction)
    top = ((0, int(number.numerator)),) if number else ()
    return Quotient(top, number.denominator), isinstance(number, int)


def _key(number: object, run: object) -> Hashable:
    if type(number) is PathNumber:
        return number.shared.serial if number.run is run else refuse(_EARLIER)
    if isinstance(number, int):
        return (number,)
    if isinstance(number, Fraction):
        return number.numerator, number.denominator
    if isinstance(number, float):
        refuse("arithmetic on floats, which round; use whole numbers, Fraction or ratio")
    refuse(f"arithmetic on a symbolic value and a {type(number).__name__}")


class PathNumber(BranchingNumber):
    """Whatever is not exact arithmetic or a comparison is refused."""

    __slots__ = ("algebra", "run", "shared")

    def __init__(self, algebra: Algebra, shared: _Shared) -> None:
        self.algebra, self.run, self.shared = algebra, algebra.run, shared

    def fractional(self) -> PathNumber:
        algebra, shared = self.algebra, self.shared
        if self.run is not algebra.run:
            refuse(_EARLIER)
        if not shared.whole:
            return self
        if (result := shared.results.get(None)) is None:
            result = shared.results[None] = algebra.reduced(shared.formula, whole=False)
        assert isinstance(result, _Shared)
        return algebra.number(result)

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        algebra, results = self.algebra, self.shared.results
        if self.run is not algebra.run:
            refuse(_EARLIER)
        sign, operand = 1, _key(other, self.run)
        if operation is operator.truediv:
            divisor = self if swapped else other
            assert isinstance(divisor, PathNumber | int | Fraction)
            if not divisor > 0:
                if not divisor < 0:
                    raise ZeroDivisionError("division by zero")
                sign = -1
        key = operation, operand, swapped, sign
        if (result := results.get(key)) is None:
            first, second = (other, self) if swapped else (self, other)
            result = results[key] = self._worked_out(operation, first, second, sign)
        return algebra.number(result) if type(result) is _Shared else result

    def _worked_out(
        self, operation: Operation, first: object, second: object, sign: int
    ) -> _Shared | int | Fraction:
        (left, whole), (right, also_whole) = _quotient_of(first), _quotient_of(second)
        if operation in (operator.add, operator.sub):
            result = _sum(left, right, 1 if operation is operator.add else -1)
        elif operation is operator.mul:
            result = _product(left, right)
        elif operation is operator.truediv:
            if whole and also_whole:
                refuse("`/` between whole numbers, which gives a rounded float; use ratio(a, b)")
            result = _product(left, _inverse(right, sign))
        elif operation is operator.pow and type(second) is int and 0 <= second <= _MOST_DEGREE:
            result = Quotient(((0, 1),))
            for _ in range(second):
                result = _product(result, left)
        else:
            what = "a root or a high power" if operation is operator.pow else "`//` or `%`"
            refuse(f"{what} of a symbolic value")
        return self.algebra.reduced(result, whole and also_whole)

    def compared(self, relation: Operation, other: object) -> object:
        algebra, shared = self.algebra, self.shared
        if self.run is not algebra.run or (type(other) is PathNumber and other.run is not self.run):
            if relation is operator.eq or relation is operator.ne:
                return relation is operator.ne  # So a cache that compares its keys finds nothing.
            refuse(_EARLIER)
        if type(other) is not PathNumber and type(other) is not int:
            if isinstance(other, _NO_NUMBERS):
                return NotImplemented
            if isinstance(other, float):  # Python compares a float with other numbers exactly.
                if not math.isfinite(other):
                    return relation(0, other)
                other = Fraction(other)
        if (tests := shared.tests.get(key := _key(other, self.run))) is None:
            algebra.operations += 1
            gap = _sum(shared.formula, _quotient_of(other)[0], -1).top
            tests = shared.tests[key] = algebra.reaches(gap, 0), algebra.reaches(gap, 1)
        (at_least, above), holds = tests, algebra.holds
        if relation is operator.eq or relation is operator.ne:
            equal = holds(at_least) and not holds(above)
            return equal == (relation is operator.eq)
        if relation is operator.ge or relation is operator.lt:
            return holds(at_least) == (relation is operator.ge)
        return holds(above) == (relation is operator.gt)
