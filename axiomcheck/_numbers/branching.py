"""Terms that answer every comparison, so that plain Python with `if` and `sorted` runs on them."""

from __future__ import annotations

import operator
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Self

from axiomcheck._numbers.terms import Term

Operation = Callable[..., object]

_lock = threading.Lock()
_followers = 0
_plain_fraction: Operation = Fraction.__new__


class BranchingNumber(Term):
    """A subclass says what arithmetic gives, and how a comparison comes out."""

    __slots__ = ()
    answers = True

    def combined(self, operation: Operation, other: object, swapped: bool) -> object:
        raise NotImplementedError

    def compared(self, relation: Operation, other: object) -> object:
        raise NotImplementedError

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    if not TYPE_CHECKING:
        for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
            _do = getattr(operator, _name)
            vars()[f"__{_name}__"] = lambda self, other, do=_do: self.combined(do, other, False)
            vars()[f"__r{_name}__"] = lambda self, other, do=_do: self.combined(do, other, True)
        for _name in ("lt", "le", "gt", "ge", "eq", "ne"):
            _do = getattr(operator, _name)
            vars()[f"__{_name}__"] = lambda self, other, do=_do: self.compared(do, other)

        def __neg__(self):
            return 0 - self

        def __abs__(self):
            return self if self >= 0 else 0 - self

        def __divmod__(self, other):
            return self // other, self % other

        def __rdivmod__(self, other):
            return other // self, other % self


def _fraction(cls: type, numerator: object = 0, denominator: object = None, **how: bool) -> object:
    if isinstance(numerator, BranchingNumber) or isinstance(denominator, BranchingNumber):
        top = (
            numerator.fractional()
            if isinstance(numerator, BranchingNumber)
            else _fraction(cls, numerator)
        )
        return top if denominator is None else operator.truediv(top, denominator)
    return _plain_fraction(cls, numerator, denominator, **how)


@contextmanager
def following() -> Iterator[None]:
    """In the body, `Fraction(a, b)` of followed numbers is their exact quotient.

    That is how rules in plain Python divide, and `Fraction` has no hook for it. On plain numbers
    it behaves as ever.
    """
    global _followers
    try:
        with _lock:
            _followers += 1
            Fraction.__new__ = staticmethod(_fraction)  # type: ignore[assignment,method-assign]
        yield
    finally:
        with _lock:
            _followers -= 1
            if not _followers:
                Fraction.__new__ = staticmethod(_plain_fraction)  # type: ignore[assignment,method-assign]
