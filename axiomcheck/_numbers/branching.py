"""Terms that answer every comparison, so that plain Python with `if` and `sorted` runs on them."""

from __future__ import annotations

from abc import ABCMeta
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

from axiomcheck._numbers.terms import Number, Term


class BranchingNumber(Term):
    """Its `compared` gives a plain truth value."""

    __slots__ = ()
    answers = True

    def __abs__(self) -> Number:
        return self if self >= 0 else 0 - self

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    if not TYPE_CHECKING:

        def __divmod__(self, other):
            return self // other, self % other

        def __rdivmod__(self, other):
            return other // self, other % self


class _LikeFraction(ABCMeta):
    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, Fraction)


class BranchingFraction(Fraction, metaclass=_LikeFraction):
    """`Fraction`, but of branching numbers it gives their exact quotient.

    It takes the place of `Fraction` in a copy of a user's code, since that is how rules in plain
    Python divide. Of plain numbers it gives a plain `Fraction`.
    """

    def __new__(cls, numerator: Any = 0, denominator: Any = None) -> Any:
        if isinstance(numerator, BranchingNumber):
            top: Any = numerator.fractional()
        elif isinstance(denominator, BranchingNumber):
            top = Fraction(numerator)
        else:
            return Fraction(numerator, denominator)
        return top if denominator is None else top / denominator
