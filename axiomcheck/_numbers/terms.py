"""Numbers that may be plain or symbolic, so that one definition serves every engine."""

from __future__ import annotations

import functools
import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast
from weakref import WeakValueDictionary

from axiomcheck._numbers import polynomials
from axiomcheck._numbers.amounts import Amount, exact_amount
from axiomcheck._numbers.conditions import Condition, Formula, Truths, negate
from axiomcheck._numbers.floats import extent_of_quotient, fits_a_float
from axiomcheck._numbers.polynomials import ONE, Atom, Polynomial, add, multiply
from axiomcheck._numbers.sealed import Sealed, refuse

Operation: TypeAlias = Callable[..., object]
"""A function of the module `operator`."""
Relation: TypeAlias = Literal[">=", ">", "="]

FOUR_OPERATIONS: dict[Operation, Literal["+", "-", "*", "/"]] = {
    operator.add: "+",
    operator.sub: "-",
    operator.mul: "*",
    operator.truediv: "/",
}
COMPARISONS = {">=": operator.ge, ">": operator.gt, "=": operator.eq}
_RELATIONS: dict[Operation, tuple[Relation, bool]] = {
    operator.ge: (">=", False),
    operator.gt: (">", False),
    operator.eq: ("=", False),
    operator.le: (">=", True),
    operator.lt: (">", True),
}
"""Each as one of the `COMPARISONS`, and whether its sides are then swapped."""
ROUNDING = (
    "`/` between whole numbers, or a float, which Python may round; use a Fraction, or ratio(a, b)"
)
_shared_atoms: WeakValueDictionary[Hashable, Atom] = WeakValueDictionary()


def exact(value: object) -> Number:
    """`value` as a term, or else as an exact amount."""
    if type(value) is _Float:
        return Term(value.top, value.bottom, value.positive, value.whole)
    if type(value) is int or isinstance(value, Term):
        return value
    return if_else(value, 1, 0) if isinstance(value, Formula) else exact_amount(value)


def as_amount(value: object) -> Amount:
    """`exact(value)`, for a place that holds an amount or an engine's stand-in for one."""
    return value if type(value) is int else cast(Amount, exact(value))


def _arithmetic(operation: Operation, swapped: bool = False) -> Callable[[Term, Number], Number]:
    return lambda self, other: self.combined(operation, other, swapped)


def _comparison(relation: Operation) -> Callable[[Term, object], Condition]:
    return lambda self, other: self.compared(relation, other)


class Term(Sealed):
    """A quotient of polynomials, `top` over a positive `bottom`.

    They are not named as a `Fraction`'s are, so that a definition cannot take them for numbers.

    `positive` marks a term that the surrounding query keeps above zero, such as a cost. `whole`
    marks one that may be an `int` in a plain run, where `/` between two of those would round.

    Every operator calls `combined` or `compared`. Other kinds of symbolic number override those.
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

    def combined(self, operation: Operation, other: Any, swapped: bool) -> Any:
        """`operation(self, other)`, or if `swapped`, `operation(other, self)`."""
        if operation not in FOUR_OPERATIONS:
            return whole_power(self, operation, other, swapped)
        if type(self) is _Float or isinstance(other, _FLOATS):
            return _in_floats(operation, *((other, self) if swapped else (self, other)))
        operand = as_term(other)
        if operation is operator.add:
            return _sum(self, operand)
        if operation is operator.mul:
            return _product(self, operand)
        left, right = (operand, self) if swapped else (self, operand)
        if operation is operator.sub:
            return _plus(left, right, -1)
        if left.whole and right.whole:
            return _in_floats(operation, left, right)
        if swapped or isinstance(other, Term):
            return _divided(left, right)
        return self * (1 / Fraction(as_amount(other)))

    def compared(self, relation: Operation, other: Any) -> Any:
        """`relation(self, other)`."""
        return oriented(_compare, relation, self, as_term(other))

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, True)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, True)
    __pow__ = _arithmetic(operator.pow)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)  # type: ignore[assignment]

    if not TYPE_CHECKING:  # Most kinds refuse these, so a user's type checker should too.
        __floordiv__ = _arithmetic(operator.floordiv)
        __rfloordiv__ = _arithmetic(operator.floordiv, True)
        __mod__, __rmod__ = _arithmetic(operator.mod), _arithmetic(operator.mod, True)
        __rpow__ = _arithmetic(operator.pow, True)

    def __neg__(self) -> Number:
        return 0 - self

    def __abs__(self) -> Number:
        return maximum(self, -self)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __pos__(self) -> Number:
        return self


class _Float(Term):
    """A term that may be a float in a plain run, so that arithmetic on it could round."""

    __slots__ = ()


_FLOATS = float, _Float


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


def _in_floats(operation: Operation, *operands: object) -> Term | float:
    """It is followed only if nothing is rounded, as with half the number of voters."""
    left, right = map(_held_by_a_float, operands)
    if operation is not operator.truediv:
        result = cast(Number, operation(left, right))
    else:
        result = refuse(ROUNDING) if any(right.top) else ratio(left, right.top.get((), 0))
    term = _held_by_a_float(result)
    return _as_a_float(term) if isinstance(result, Term) else float(result)


def _as_a_float(term: Term) -> Term:
    return _Float(term.top, term.bottom, term.positive, term.whole)


def _held_by_a_float(number: object) -> Term:
    if isinstance(number, float):
        number = Fraction(number) if math.isfinite(number) else refuse(ROUNDING)
    term = as_term(exact(number))
    return term if fits_a_float(extent_of_quotient(term.top, term.bottom)) else refuse(ROUNDING)


def whole_power(term: Term, operation: Operation, other: object, swapped: bool) -> Number:
    """Besides the `FOUR_OPERATIONS`, a formula can have only a product of equal factors."""
    if operation is not operator.pow:
        refuse("`//` or `%` of a symbolic value")
    if swapped or type(other) is not int or other < 0:
        refuse("a square root, or another power whose exponent is not a whole number")
    if not other:
        return 0 * term + 1  # It has the term's own type, which decides whether `/` rounds it.
    return functools.reduce(operator.mul, itertools.repeat(term, other))


def oriented(
    compare: Callable[[Relation, Any, Any], Condition],
    relation: Operation,
    left: object,
    right: object,
) -> Condition:
    """Any relation, by means of a function that knows only the `COMPARISONS`."""
    if relation is operator.ne:
        return negate(cast(Condition, left == right))
    symbol, swapped = _RELATIONS[relation]
    return compare(symbol, right, left) if swapped else compare(symbol, left, right)


def _plus(left: Term, right: Term, sign: int) -> Number:
    whole = left.whole and right.whole
    if left.bottom == right.bottom:
        return _quotient(add(left.top, right.top, sign), left.bottom, whole)
    one, other = cross_multiplied(left, right)
    return _quotient(add(one, other, sign), multiply(left.bottom, right.bottom), whole)


def _sum(left: Term, right: Term) -> Number:
    total = _plus(left, right, 1)
    stays_positive = left.positive and (right.positive or not right.top)
    return known_positive(total) if stays_positive else total


def _product(left: Term, right: Term) -> Number:
    top, bottom = multiply(left.top, right.top), multiply(left.bottom, right.bottom)
    product = _quotient(top, bottom, left.whole and right.whole)
    return known_positive(product) if left.positive and right.is_positive() else product


def _divided(left: Term, right: Term) -> Number:
    if not right.is_positive():
        refuse("division by a symbolic value that may not be positive")
    quotient = _quotient(*cross_multiplied(left, right), whole=False)
    return known_positive(quotient) if left.is_positive() else quotient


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


def variable(
    name: str, *, least: int | None = None, most: int | None = None, integer: bool = True
) -> Term:
    """A fresh unknown."""
    atom = Atom("variable", name, least=least, most=most, integer=integer)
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
    condition: Formula, ways: tuple[Number, Number], pick_bound: Callable[[Amount, Amount], Amount]
) -> Term:
    then, otherwise = map(as_term, ways)
    one, other = then.least(), otherwise.least()
    least = None if one is None or other is None else pick_bound(one, other)
    key = _condition_key(condition), then.key(), otherwise.key()
    atom = Atom("choice", "choice", least=least, parts=(condition, then, otherwise))
    chosen = _shared(key, atom, then.whole or otherwise.whole)
    return _as_a_float(chosen) if any(isinstance(way, _FLOATS) for way in ways) else chosen


def if_else(condition: Condition, then: Number, otherwise: Number) -> Number:
    """`then if condition else otherwise`, also for a symbolic condition."""
    if not isinstance(condition, Formula):
        return then if condition else otherwise
    if isinstance(condition, Truths):
        return exact(condition.choice(then, otherwise))
    return _choice(condition, (then, otherwise), min)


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
        return _choice(first, (a, b), max)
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
