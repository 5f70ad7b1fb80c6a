"""Conditions that may be plain truth values or solver formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

from axiomcheck._numbers.sealed import Sealed, refuse
from axiomcheck._timing.deadline import poll


class Formula(Sealed):
    """A node of a formula: a connective, a comparison of two terms, or a free `flag`."""

    __slots__ = ("operands", "operator")

    def __init__(self, operator: str, *operands: Any) -> None:
        self.operator = operator
        self.operands = operands

    def __and__(self, other: Condition) -> Condition:
        return all_of((self, other))

    def __or__(self, other: Condition) -> Condition:
        return any_of((self, other))

    __rand__ = __and__
    __ror__ = __or__

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        # Python's own answer, False, would silently change what a definition says.
        refuse("`==` between conditions; use &, | and negate")

    def __bool__(self) -> bool:
        refuse(
            "Python `if`, `and`, `or`, `not`, `min` or `max` on a symbolic value; "
            "use if_else, &, |, negate, minimum or maximum"
        )


Condition: TypeAlias = bool | Formula
"""A `bool`, or a formula when the election is symbolic. Combine with `&`, `|` and `negate`."""


class Truths(Formula):
    """A condition that is already decided, for each of many elections at once."""

    __slots__ = ()

    def joined(self, operator: str, others: Sequence[Formula]) -> Truths:
        raise NotImplementedError

    def negated(self) -> Truths:
        raise NotImplementedError

    def choice(self, then: object, otherwise: object) -> object:
        raise NotImplementedError


def flag(name: str) -> Formula:
    """A fresh truth value about which nothing is known."""
    return Formula("flag", name)


def _join(operator: str, decisive: bool, conditions: Iterable[Condition]) -> Condition:
    poll()
    undecided = []
    for condition in conditions:
        if isinstance(condition, Formula):
            undecided.append(condition)
        elif bool(condition) is decisive:
            return decisive
    if not undecided:
        return not decisive
    if isinstance(undecided[0], Truths):
        return undecided[0].joined(operator, undecided[1:])
    return undecided[0] if len(undecided) == 1 else Formula(operator, *undecided)


def all_of(conditions: Iterable[Condition]) -> Condition:
    """Python's `all`, also for symbolic conditions."""
    return _join("and", False, conditions)


def any_of(conditions: Iterable[Condition]) -> Condition:
    """Python's `any`, also for symbolic conditions."""
    return _join("or", True, conditions)


def negate(condition: Condition) -> Condition:
    """Python's `not`, also for a symbolic condition."""
    if isinstance(condition, Truths):
        return condition.negated()
    return Formula("not", condition) if isinstance(condition, Formula) else not condition


def implies(premise: Condition, conclusion: Condition) -> Condition:
    return any_of((negate(premise), conclusion))


BRANCHING: ContextVar[Callable[[Formula], bool]] = ContextVar("branching", default=lambda _: True)
"""What `possibly` says of a formula. A proof sets it, to follow both answers in turn."""


def possibly(condition: Condition) -> bool:
    """False only if `condition` is plainly false. Use it in an `if` that merely saves work."""
    return BRANCHING.get()(condition) if isinstance(condition, Formula) else bool(condition)


@contextmanager
def answering(answer: Callable[[Formula], bool]) -> Iterator[None]:
    """Inside, `possibly` says of a formula what `answer` does."""
    token = BRANCHING.set(answer)
    try:
        yield
    finally:
        BRANCHING.reset(token)


@contextmanager
def without_guesses() -> Iterator[None]:
    """`possibly` would say yes to every formula, and what follows a no would go unread."""
    with answering(lambda _: refuse("`possibly` on a symbolic value; use if_else or `when`")):
        yield
