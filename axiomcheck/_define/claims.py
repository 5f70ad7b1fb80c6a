"""What an axiom's function returns."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from axiomcheck._model.election import Election
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import plain_option
from axiomcheck._numbers.conditions import Condition, implies

_NO_ELECTION = (tuple, list, set, frozenset, dict, type(None))


class _NoTruth:
    """Python would take the object for true, so `a and b` would silently mean just `b`."""

    _instead = ""

    def __bool__(self) -> bool:
        raise TypeError(f"`and`, `or`, `not`, `all` and `any` do not work on {self._instead}")


def checked_condition(value: object, what: str) -> Condition:
    """A generator, a function or `~flag` is always true, and would hide every violation."""
    if isinstance(value, Condition):
        return value
    if getattr(value, "shape", None) == () and isinstance(plain_option(value), bool):
        return bool(value)
    raise TypeError(f"{what} must be True or False, not a value of type {type(value).__name__}")


@dataclass(frozen=True)
class Funding(_NoTruth):
    """The claim that a budget holds `every` one of the items, or else at least one."""

    items: str | Iterable[str]
    every: bool
    _instead = "funded(...); write funded([a, b]) for both, or any_funded([a, b]) for either"

    @property
    def names(self) -> list[str]:
        return [self.items] if isinstance(self.items, str) else list(self.items)

    def __call__(self, budget: Budget) -> bool:
        if isinstance(self.items, str):
            return self.items in budget
        return budget.issuperset(self.items) if self.every else not budget.isdisjoint(self.items)


def _reusable(items: str | Iterable[str]) -> str | Iterable[str]:
    return tuple(items) if hasattr(items, "__next__") else items


def funded(items: str | Iterable[str]) -> Funding:
    """The item is funded; or, of several, all are, in one budget."""
    return Funding(_reusable(items), every=True)


def any_funded(items: Iterable[str]) -> Funding:
    """At least one of the items is funded."""
    return Funding(_reusable(items), every=False)


@dataclass(frozen=True, kw_only=True)
class Change(_NoTruth):
    """If `when` holds, the election changes `to` another, and the outcomes must be related.

    Either: if `before` holds of the old outcome, `after` holds of the new. Or, to compare the two:
    `holds(old, new)`, with `fault(old, new)` to say in a sentence what went wrong.
    """

    to: Election
    when: Condition = True
    before: Funding | None = None
    after: Funding | None = None
    holds: Callable[[Budget, Budget], Condition] | None = None
    fault: Callable[[Budget, Budget], str] | None = None
    _instead = "a Change; an axiom returns exactly one"

    def __post_init__(self) -> None:
        checked_condition(self.when, "`when`")
        if isinstance(self.to, _NO_ELECTION):
            raise TypeError(f"`to` must be an Election, not a {type(self.to).__name__}")
        claims = [isinstance(claim, Funding) for claim in (self.before, self.after)]
        if not (all(claims) if self.holds is None else self.before is self.after is None):
            raise TypeError(
                "a Change takes either before= and after=, made by funded or any_funded, or holds="
            )


class Demand(NamedTuple):
    """A `Change` as the inside sees it."""

    to: Instance
    when: Condition
    before: Funding | None
    after: Funding | None
    holds: Callable[[Budget, Budget], Condition] | None
    fault: Callable[[Budget, Budget], str] | None

    def applies(self, old: Budget) -> bool:
        return self.before is None or self.before(old)

    def allows(self, old: Budget, new: Budget) -> Condition:
        if self.holds is not None:
            return checked_condition(self.holds(old, new), "the result of `holds`")
        assert self.before is not None and self.after is not None
        return not self.before(old) or self.after(new)

    def failing(self, olds: Sequence[Budget], news: Sequence[Budget]) -> set[tuple[Budget, Budget]]:
        """The pairs of an old and a new outcome that it does not allow."""
        if self.before is None or self.after is None:
            return {(old, new) for old in olds for new in news if not self.allows(old, new)}
        lacking = itertools.filterfalse(self.after, news)
        return set(itertools.product(filter(self.before, olds), lacking))

    @property
    def others(self) -> tuple[Instance, ...]:
        """The elections that it speaks of, beside the one that the axiom was given."""
        return (self.to,)

    def permits(self, own: Budget, theirs: Sequence[Budget]) -> Condition:
        """Whether a resolute rule may choose `own` in that election, and `theirs` in `others`."""
        return self.allows(own, theirs[0])


@dataclass(frozen=True, kw_only=True)
class Join(_NoTruth):
    """If `when` holds, the election is the join `of` two or more others, whose outcomes bind it.

    If `given(first, second)` is true of their outcomes, `holds(first, second, joined)` must be.
    `fault(first, second, joined)` says in a sentence what went wrong.
    """

    of: Sequence[Election]
    holds: Callable[..., Condition]
    when: Condition = True
    given: Callable[..., Condition] | None = None
    fault: Callable[..., str] | None = None
    _instead = "a Join; an axiom returns exactly one"

    def __post_init__(self) -> None:
        checked_condition(self.when, "`when`")
        listed = isinstance(self.of, list | tuple) and len(self.of) >= 2
        if not listed or any(isinstance(election, _NO_ELECTION) for election in self.of):
            raise TypeError("`of` must be a list of two or more Elections")


class JoinDemand(NamedTuple):
    """A `Join` as the inside sees it. `when`, `others` and `permits` are as in a `Demand`."""

    others: tuple[Instance, ...]
    when: Condition
    given: Callable[..., Condition] | None
    holds: Callable[..., Condition]
    fault: Callable[..., str] | None

    def applies(self, theirs: Sequence[Budget]) -> Condition:
        return not self.given or checked_condition(self.given(*theirs), "the result of `given`")

    def allows(self, theirs: Sequence[Budget], joined: Budget) -> Condition:
        """It may be asked only of outcomes to which the demand `applies`."""
        return checked_condition(self.holds(*theirs, joined), "the result of `holds`")

    def permits(self, own: Budget, theirs: Sequence[Budget]) -> Condition:
        applies = self.applies(theirs)
        return applies is False or implies(applies, self.allows(theirs, own))


class Objection(_NoTruth):
    """One way in which an outcome may fail an axiom. It does if `when` holds.

    `why` is a sentence with `{placeholders}` for the `details`: numbers, items or sets of items.
    """

    _instead = "Objections; yield each one, or return a list of them"

    def __init__(self, when: Condition, why: str, /, **details: Any) -> None:
        self.when = checked_condition(when, "an Objection's condition")
        self.why, self.details = why, details


class Premise(_NoTruth):
    """Yield this first, and an axiom about one outcome asks nothing unless `holds` is true.

    A search then counts only the elections that meet it, and says so if none does.
    """

    _instead = "a Premise; yield it before the Objections"

    def __init__(self, holds: Condition, /) -> None:
        self.holds = checked_condition(holds, "a Premise")
