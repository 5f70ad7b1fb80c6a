"""Formulas in unknown positive whole numbers, whose comparisons an oracle decides.

A definition runs on them once for each of its paths, and repeats most of its arithmetic each time.
So equal formulas are one object, which remembers the result of every operation on it. The numbers
that a definition sees last for one run, so no cache of its own can carry an answer to the next.
"""

from __future__ import annotations

import functools
import math
import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from axiomcheck._numbers import polynomials
from axiomcheck._numbers.branching import BranchingNumber
from axiomcheck._numbers.polynomials import ONE, Atom, Ordered, Polynomial, add, multiply, scale
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import FOUR_OPERATIONS, ROUNDING, Operation, whole_power

Literal: TypeAlias = int
"""The number of an inequality of an `Algebra`, or the negative of that for its negation."""
TRUE: Literal = 1

_MOST_TERMS = 120
_MOST_DEGREE = 12
_NO_NUMBERS = (type(None), str, tuple, list, set, frozenset, dict)
_NEUTRAL: dict[Operation, int] = {operator.add: 0, operator.mul: 1}
"""Every `sum` starts from 0, and most ballots have 1 voter."""
_EARLIER = "a symbolic value that the definition kept from an earlier call"


class Quotient(NamedTuple):
    """`top` over `divisor` and all the `factors`, each positive on every path that meets it.

    All coefficients are whole. The factors are kept apart, so that a sum needs each only once.
    """

    top: Polynomial
    divisor: int = 1
    factors: tuple[Ordered, ...] = ()


class _Shared:
    """What is known of a formula on every path."""

    __slots__ = ("formula", "results", "tests", "whole")

    def __init__(self, formula: Quotient, whole: bool) -> None:
        self.formula, self.whole = formula, whole
        self.results: dict[Hashable, _Shared | int | Fraction] = {}
        self.tests: dict[Hashable, tuple[Literal, Literal]] = {}


class Algebra:
    """The numbers and inequalities met so far. `holds` decides a literal on the present path."""

    def __init__(self, holds: Callable[[Literal], bool], variables: int) -> None:
        self.holds = holds
        self.places = {Atom("variable", f"x{at}", least=1): at for at in range(variables)}
        """The unknowns, each with its place in a point."""
        self.inequalities: list[tuple[Polynomial, int]] = [({}, 0), ({}, 0)]
        """Each says that a polynomial is at least a bound. Literals count from `TRUE`."""
        self.operations = 0
        self._literals: dict[tuple[Ordered, int], Literal] = {}
        self._formulas: dict[Hashable, _Shared] = {}
        self.run: dict[_Shared, PathNumber] = {}
        """The numbers of the present run."""
        self._unknowns = [self._shared(Quotient({(atom,): 1}), whole=True) for atom in self.places]

    def end_run(self) -> None:
        """Its numbers now equal nothing, and refuse any other use until they are `renewed`."""
        self.run.clear()  # Each number holds the table, and cycles are slow to collect.
        self.run = {}

    def renewed(self, number: PathNumber) -> PathNumber:
        return self.number(number.shared)

    def number(self, shared: _Shared) -> PathNumber:
        if (number := self.run.get(shared)) is None:
            number = self.run[shared] = PathNumber(self, shared)
        return number

    def unknowns(self) -> list[PathNumber]:
        return list(map(self.number, self._unknowns))

    def reduced(self, value: Quotient, whole: bool) -> _Shared | int | Fraction:
        """In lowest terms. `whole` says that on plain numbers it would be an `int`."""
        top, divisor, factors = value
        self.operations += 1
        if len(top) > _MOST_TERMS or polynomials.degree(top) + len(factors) > _MOST_DEGREE:
            refuse("a formula that grows too large")
        kept = []
        for factor in factors:
            # No whole number divides a factor, so the quotient's coefficients are whole too.
            if (rest := polynomials.divide(top, dict(factor))) is None:
                kept.append(factor)
            else:
                top = rest
        if not kept and not any(top):
            constant = top.get((), 0)
            return constant if whole else Fraction(constant, divisor)
        common = math.gcd(polynomials.content(top), divisor)
        kept.sort(key=lambda factor: [(polynomials.order(m), c) for m, c in factor])
        lowest = Quotient(polynomials.cancel(top, common), divisor // common, tuple(kept))
        return self._shared(lowest, whole)

    def _shared(self, value: Quotient, whole: bool) -> _Shared:
        key = frozenset(value.top.items()), value.divisor, value.factors, whole
        if (shared := self._formulas.get(key)) is None:
            shared = self._formulas[key] = _Shared(value, whole)
        return shared

    def signs(self, gap: Polynomial) -> tuple[Literal, Literal]:
        """That the polynomial is at least 0, and that it is above 0, which is at least 1."""
        gap = polynomials.cancel(gap, 1, polynomials.common_monomial(gap))
        constant, varying = gap.get((), 0), {m: c for m, c in gap.items() if m}
        if not varying:
            return TRUE if constant >= 0 else -TRUE, TRUE if constant > 0 else -TRUE
        divisor = polynomials.content(varying)
        sign = 1 if varying[max(varying, key=polynomials.order)] > 0 else -1
        form = polynomials.ordered(polynomials.cancel(varying, sign * divisor))
        at_least, above = (-((constant - least) // divisor) for least in (0, 1))
        if sign > 0:
            return self._reaches(form, at_least), self._reaches(form, above)
        return -self._reaches(form, 1 - at_least), -self._reaches(form, 1 - above)

    def _reaches(self, form: Ordered, bound: int) -> Literal:
        if (form, bound) not in self._literals:
            least = polynomials.lower_bound(polynomial := dict(form))
            if least is not None and least >= bound:
                return TRUE
            self._literals[form, bound] = len(self.inequalities)
            self.inequalities.append((polynomial, bound))
        return self._literals[form, bound]

    def holds_at(self, point: list[int], literal: Literal) -> bool:
        form, bound = self.inequalities[abs(literal)]
        value = polynomials.value_at(form, lambda atom: point[self.places[atom]])
        return (value >= bound) == (literal > 0)


def _times(polynomial: Polynomial, factors: Iterable[Ordered]) -> Polynomial:
    return functools.reduce(multiply, map(dict, factors), polynomial)


def _sum(left: Quotient, right: Quotient, sign: int) -> Quotient:
    divisor, factors = math.lcm(left.divisor, right.divisor), left.factors
    one, other = scale(left.top, divisor // left.divisor), right.top
    if left.factors != right.factors:
        mine, theirs = Counter(left.factors), Counter(right.factors)
        one = _times(one, (theirs - mine).elements())
        other = _times(other, (mine - theirs).elements())
        factors = tuple((mine | theirs).elements())
    return Quotient(add(one, other, sign * divisor // right.divisor), divisor, factors)


def _product(left: Quotient, right: Quotient) -> Quotient:
    top = multiply(left.top, right.top)
    return Quotient(top, left.divisor * right.divisor, left.factors + right.factors)


def _inverse(value: Quotient, sign: int) -> Quotient:
    content, monomial = polynomials.content(value.top), polynomials.common_monomial(value.top)
    rest = polynomials.cancel(value.top, sign * content, monomial)
    factors: list[Polynomial] = [{(atom,): 1} for atom in monomial]
    factors += [rest] * (rest != ONE)
    top = _times({(): sign * value.divisor}, value.factors)
    return Quotient(top, content, tuple(map(polynomials.ordered, factors)))


def _quotient_of(number: object) -> tuple[Quotient, bool]:
    if isinstance(number, PathNumber):
        return number.shared.formula, number.shared.whole
    assert isinstance(number, int | Fraction)
    top: Polynomial = {(): int(number.numerator)} if number else {}
    return Quotient(top, number.denominator), isinstance(number, int)


def _key(number: object, run: object) -> Hashable:
    if type(number) is PathNumber:
        return number.shared if number.run is run else refuse(_EARLIER)
    if isinstance(number, int):
        return number
    if isinstance(number, Fraction):
        return number.numerator, number.denominator
    if isinstance(number, float):
        refuse(ROUNDING)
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
        run, results = self.run, self.shared.results
        if run is not self.algebra.run:
            refuse(_EARLIER)
        if type(other) is int and _NEUTRAL.get(operation) == other:
            return self
        if operation not in FOUR_OPERATIONS:
            return whole_power(self, operation, other, swapped)
        sign, operand = 1, _key(other, run)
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
        return self.algebra.number(result) if type(result) is _Shared else result

    def _worked_out(
        self, operation: Operation, first: object, second: object, sign: int
    ) -> _Shared | int | Fraction:
        (left, whole), (right, also_whole) = _quotient_of(first), _quotient_of(second)
        if operation in (operator.add, operator.sub):
            result = _sum(left, right, 1 if operation is operator.add else -1)
        elif operation is operator.mul:
            result = _product(left, right)
        elif whole and also_whole:
            refuse(ROUNDING)
        else:
            result = _product(left, _inverse(right, sign))
        return self.algebra.reduced(result, whole and also_whole)

    def compared(self, relation: Operation, other: Any) -> object:
        algebra, shared = self.algebra, self.shared
        run, kind = algebra.run, type(other)
        if self.run is not run or (kind is PathNumber and other.run is not run):
            if relation is operator.eq or relation is operator.ne:
                return relation is operator.ne  # So a cache that compares its keys finds nothing.
            refuse(_EARLIER)
        if kind is PathNumber:
            key = other.shared
        elif kind is int:
            key = other
        else:
            if isinstance(other, _NO_NUMBERS):
                return NotImplemented
            if isinstance(other, float):  # Python compares a float with other numbers exactly.
                if not math.isfinite(other):
                    return relation(0, other)
                other = Fraction(other)
            key = _key(other, run)
        if (tests := shared.tests.get(key)) is None:
            algebra.operations += 1
            gap = _sum(shared.formula, _quotient_of(other)[0], -1).top
            tests = shared.tests[key] = algebra.signs(gap)
        (at_least, above), holds = tests, algebra.holds
        if relation is operator.eq or relation is operator.ne:
            equal = holds(at_least) and not holds(above)
            return equal == (relation is operator.eq)
        if relation is operator.ge or relation is operator.lt:
            return holds(at_least) == (relation is operator.ge)
        return holds(above) == (relation is operator.gt)
