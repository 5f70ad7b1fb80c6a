"""Numbers that may be plain or symbolic, so that one definition serves every engine."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import TypeAlias, cast
from weakref import WeakValueDictionary

from axiomcheck._numbers import polynomials
from axiomcheck._numbers.amounts import Amount, exact_amount
from axiomcheck._numbers.conditions import Condition, Formula, Truths, negate
from axiomcheck._numbers.polynomials import ONE, Atom, Polynomial, add, multiply
from axiomcheck._numbers.sealed import Sealed, refuse

COMPARISONS = {">=": operator.ge, ">": operator.gt, "=": operator.eq}
ROUNDING = (
    "`/` between whole numbers, or a float, which Python may round; use a Fraction, or ratio(a, b)"
)
_shared_atoms: WeakValueDictionary[Hashable, Atom] = WeakValueDictionary()


def exact(value: object) -> Number:
    """`value` as a term, or else as an exact amount."""
    if type(value) is int or isinstance(value, Term):
        return value
    return if_else(value, 1, 0) if isinstance(value, Formula) else exact_amount(value)


def as_amount(value: object) -> Amount:
    """`exact(value)`, for a place that holds an amount or an engine's stand-in for one."""
    return value if type(value) is int else cast(Amount, exact(value))


class Term(Sealed):
    """A quotient of polynomials, `top` over a positive `bottom`.

    They are not named as a `Fraction`'s are, so that a definition cannot take them for numbers.

    `positive` marks a term that the surrounding query keeps above zero, such as a cost. `whole`
    marks one that may be an `int` in a plain run, where `/` between two of those would round.
    """

    __slots__ = ("bottom", "positive", "top", "whole")
    answers = False
    """Whether it is a followed number, on which code for plain numbers runs as it is."""

    def __init__(
        self,
        numerator: Polynomial,
        denominator: Polynomial = ONE,
        positive: bool = False,
        whole: bool = False,
    ) -> None:
        self.top = numerator
        self.bottom = denominator
        self.positive = positive
        self.whole = whole

    def fractional(self) -> Term:
        """What `Fraction(self)` is to a plain number."""
        return Term(self.top, self.bottom, self.positive) if type(self) is Term else self

    def partial_sum(self, series: Series) -> Number:
        """`series(self)`."""
        atom = Atom("series", "series", parts=(series, self))
        return _shared((series, self.key()), atom, whole=type(series(1)) is int)

    def key(self) -> Hashable:
        return frozenset(self.top.items()), frozenset(self.bottom.items())

    def least(self) -> int | Fraction | None:
        bound = polynomials.lower_bound(self.top)
        if bound is None or self.bottom is ONE:
            return bound
        return 0 if bound >= 0 else None

    def is_positive(self) -> bool:
        return self.positive or (polynomials.lower_bound(self.top) or 0) > 0

    def _plus(self, other: Term, sign: int) -> Number:
        whole = self.whole and other.whole
        if self.bottom == other.bottom:
            return _quotient(add(self.top, other.top, sign), self.bottom, whole)
        left, right = cross_multiplied(self, other)
        return _quotient(add(left, right, sign), multiply(self.bottom, other.bottom), whole)

    def __add__(self, other: Number) -> Number:
        total = self._plus(addend := _operand(other), 1)
        stays_positive = self.positive and (addend.positive or not addend.top)
        return known_positive(total) if stays_positive else total

    def __sub__(self, other: Number) -> Number:
        return self._plus(_operand(other), -1)

    def __rsub__(self, other: Number) -> Number:
        return _operand(other)._plus(self, -1)

    def __neg__(self) -> Number:
        return Term(add({}, self.top, -1), self.bottom, whole=self.whole)

    def __abs__(self) -> Number:
        return maximum(self, -self)

    def __mul__(self, other: Number) -> Number:
        factor = _operand(other)
        top, bottom = multiply(self.top, factor.top), multiply(self.bottom, factor.bottom)
        product = _quotient(top, bottom, self.whole and factor.whole)
        return known_positive(product) if self.positive and factor.is_positive() else product

    def __radd__(self, other: Number) -> Number:
        return self + other

    def __rmul__(self, other: Number) -> Number:
        return self * other

    def __truediv__(self, other: Number) -> Number:
        if _operand(other).whole and self.whole:
            refuse(ROUNDING)
        if not isinstance(other, Term):
            return self * (1 / Fraction(as_amount(other)))
        if not other.is_positive():
            refuse("division by a symbolic value that may not be positive")
        quotient = _quotient(*cross_multiplied(self, other), whole=False)
        return known_positive(quotient) if self.is_positive() else quotient

    def __rtruediv__(self, other: Number) -> Number:
        return _operand(other) / self

    def __pow__(self, exponent: object) -> Number:
        if not isinstance(exponent, int) or exponent < 0:
            refuse("a square root, or another power whose exponent is not a whole number")
        return functools.reduce(operator.mul, [self] * exponent, exact(1))

    def __ge__(self, other: Number) -> Condition:
        return _compare(">=", self, as_term(other))

    def __gt__(self, other: Number) -> Condition:
        return _compare(">", self, as_term(other))

    def __le__(self, other: Number) -> Condition:
        return _compare(">=", as_term(other), self)

    def __lt__(self, other: Number) -> Condition:
        return _compare(">", as_term(other), self)

    def __eq__(self, other: object) -> Condition:  # type: ignore[override]
        return _compare("=", self, as_term(other))

    def __ne__(self, other: object) -> Condition:  # type: ignore[override]
        return negate(self == other)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __pos__(self) -> Number:
        return self


class Batched(Term):
    """A number that is already known, for each of many elections at once."""

    __slots__ = ()


Number: TypeAlias = int | Fraction | Term
"""An `int` or a `Fraction`, or a solver term when the election is symbolic."""


def is_opaque(number: object) -> bool:
    """Whether a comparison with the number may give a formula instead of an answer."""
    return isinstance(number, Term) and not number.answers


def as_term(value: object) -> Term:
    if isinstance(value, Term):
        return value
    value = exact(value)
    if isinstance(value, Term):
        return value
    return Term({(): value} if value else {}, whole=type(value) is int)


def _operand(value: object) -> Term:
    """Arithmetic with a float gives a float, however exact the float itself is."""
    return refuse(ROUNDING) if isinstance(value, float) else as_term(value)


def cross_multiplied(left: Term, right: Term) -> tuple[Polynomial, Polynomial]:
    return multiply(left.top, right.bottom), multiply(right.top, left.bottom)


def _quotient(numerator: Polynomial, denominator: Polynomial, whole: bool) -> Number:
    if denominator is not ONE:
        divided = polynomials.divide(numerator, denominator)
        if divided is None:
            return Term(numerator, denominator)
        numerator = divided
    if len(numerator) > 1 or any(numerator):
        return Term(numerator, whole=whole)
    constant = numerator.get((), 0)
    return constant if whole else Fraction(constant)


def _compare(relation: str, left: Term, right: Term) -> Condition:
    if left.bottom == right.bottom:
        gap = add(left.top, right.top, -1)
        if not any(gap):
            return bool(COMPARISONS[relation](gap.get((), 0), 0))
    for polynomial in (left.top, right.top, left.bottom, right.bottom):
        if monomial := next(filter(None, polynomial), None):
            if monomial[0].kind == "slider":
                gap = add(*cross_multiplied(left, right), -1)
                return bool(monomial[0].parts[0].decide(relation, gap))
            break
    return Formula(relation, left, right)


def variable(name: str, *, least: int | None = None, integer: bool = True) -> Term:
    """A fresh unknown."""
    atom = Atom("variable", name, least=least, integer=integer)
    return Term({(atom,): 1}, positive=(least or 0) > 0, whole=integer)


def atom_of(term: Number) -> Atom:
    """The atom of a term that `variable` made."""
    ((atom,),) = as_term(term).top
    return atom


def known_positive(value: Number) -> Number:
    """Let definitions divide by `value`. The caller's query must keep it positive."""
    return Term(value.top, value.bottom, True, value.whole) if isinstance(value, Term) else value


def _shared(key: Hashable, atom: Atom, whole: bool) -> Term:
    return Term({(_shared_atoms.setdefault(key, atom),): 1}, whole=whole)


def _condition_key(condition: Formula) -> Hashable:
    if condition.operator in COMPARISONS:
        return condition.operator, *(side.key() for side in condition.operands)
    return id(condition)  # The atom keeps the condition alive, so the id is not reused.


def _choice(
    condition: Formula, then: Term, otherwise: Term, pick_bound: Callable[[Amount, Amount], Amount]
) -> Term:
    one, other = then.least(), otherwise.least()
    least = None if one is None or other is None else pick_bound(one, other)
    key = _condition_key(condition), then.key(), otherwise.key()
    atom = Atom("choice", "choice", least=least, parts=(condition, then, otherwise))
    return _shared(key, atom, then.whole or otherwise.whole)


def if_else(condition: Condition, then: Number, otherwise: Number) -> Number:
    """`then if condition else otherwise`, also for a symbolic condition."""
    if not isinstance(condition, Formula):
        return then if condition else otherwise
    if isinstance(condition, Truths):
        return exact(condition.choice(then, otherwise))
    return _choice(condition, as_term(then), as_term(otherwise), min)


def ratio(dividend: Number, divisor: Number) -> Number:
    """`dividend / divisor`, without the rounding that Python gives two whole numbers."""
    dividend = exact(dividend)
    fraction = dividend.fractional() if isinstance(dividend, Term) else Fraction(dividend)
    return fraction / exact(divisor)


def _listed(values: tuple[Number | Iterable[Number], ...]) -> Iterable[Number]:
    if len(values) == 1 and isinstance(values[0], Iterable):
        return values[0]
    return cast(Iterable[Number], values)


def minimum(*values: Number | Iterable[Number]) -> Number:
    """Python's `min` of the arguments, also for symbolic ones."""
    return functools.reduce(lambda a, b: if_else(a <= b, a, b), _listed(values))


def _greater(a: Number, b: Number) -> Number:
    first = a >= b
    if isinstance(first, Formula) and not isinstance(first, Truths):
        return _choice(first, as_term(a), as_term(b), max)
    return if_else(first, a, b)


def maximum(*values: Number | Iterable[Number]) -> Number:
    """Python's `max` of the arguments, also for symbolic ones."""
    return functools.reduce(_greater, _listed(values))


class Series:
    """`Series(weight)(k)` is `weight(1) + ... + weight(k)`, also for a symbolic count `k`.

    `weight` receives an exact number, so `lambda k: 1 / k` is not rounded.
    """

    def __init__(self, weight: Callable[[Fraction | Term], Number]) -> None:
        self.weight = weight

    def __call__(self, count: Number) -> Number:
        if not isinstance(count := exact(count), Term):
            if count.denominator != 1:
                raise TypeError(f"a Series takes a whole count, not {count}")
            weights = [exact(self.weight(Fraction(k))) for k in range(1, int(count) + 1)]
            # The empty sum has the type of the others, so that `/` rounds it no more than them.
            return sum(weights) if weights else 0 * exact(self.weight(Fraction(1)))
        return count.partial_sum(self)
