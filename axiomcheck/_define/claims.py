"""What an axiom's function returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from axiomcheck._logic.formulas import Condition
from axiomcheck._model.election import Budget, Election


@dataclass(frozen=True)
class Funding:
    """The claim that a budget holds `every` one of the items, or else at least one."""

    items: Any
    every: bool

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
class Change:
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

    def __post_init__(self) -> None:
        claims = [isinstance(claim, Funding) for claim in (self.before, self.after)]
        if not (all(claims) if self.holds is None else self.before is self.after is None):
            raise TypeError(
                "a Change takes either before= and after=, made by funded or any_funded, or holds="
            )

    def _allows(self, old: Budget, new: Budget) -> Condition:
        if self.holds is not None:
            return self.holds(old, new)
        assert self.before and self.after
        return not self.before(old) or self.after(new)


class Objection:
    """One way in which an outcome may fail an axiom. It does if `when` holds.

    `why` is a sentence with `{placeholders}` for the `details`: numbers, items or sets of items.
    """

    def __init__(self, when: Condition, why: str, /, **details: Any) -> None:
        self.when, self.why, self.details = when, why, details
