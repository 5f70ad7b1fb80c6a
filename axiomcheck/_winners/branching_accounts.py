"""Accounts whose amounts are terms that answer comparisons, such as a limit about to rise."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any, TypeAlias, TypeVar, cast

from axiomcheck._numbers.terms import Number, Term, ratio


def _divided(amount: Number, among: int) -> Fraction | Term:
    if type(among) is int and among == 1 and isinstance(amount, Term):
        return amount.fractional()
    return cast("Fraction | Term", ratio(amount, among))


Update: TypeAlias = Callable[..., Any]
"""A new balance from the old one and an amount: numbers, terms, or NumPy arrays of them."""


_Held = TypeVar("_Held", bound=Number)


def tallied(holdings: Iterable[tuple[_Held, int]]) -> list[tuple[_Held, int]]:
    """Pairs of an amount and its voters, in ascending order and with equal amounts joined."""
    amount = itemgetter(0)
    equal = groupby(sorted(holdings, key=amount), amount)
    return [(held, sum([voters for _, voters in same])) for held, same in equal]


class TermAmounts(ABC):
    """Amounts that are an engine's stand-ins for numbers."""

    @abstractmethod
    def total(self, at: int) -> Fraction | Term: ...

    @abstractmethod
    def balances(self, at: int | None) -> Iterable[tuple[Number, Number]]: ...

    @abstractmethod
    def cap(self, at: int, cost: Number) -> Fraction | Term | None: ...

    @abstractmethod
    def updated(self, at: int, amount: Number, update: Update) -> TermAmounts: ...

    def rough_hash(self) -> int:
        return 0


@dataclass(frozen=True, eq=False)
class BranchingAmounts(TermAmounts):
    """Each group is an amount, and the ballots (mask: voters) that hold it."""

    groups: tuple[tuple[Number, Mapping[int, int]], ...]

    def _supporters(self, at: int | None) -> list[tuple[Number, int]]:
        supporters = []
        for held, ballots in self.groups:
            voters = 0
            for mask, count in ballots.items():
                if at is None or mask >> at & 1:
                    voters += count
            if voters:
                supporters.append((held, voters))
        return supporters

    def total(self, at: int) -> Fraction | Term:
        return _divided(sum([held * voters for held, voters in self._supporters(at)]), 1)

    def balances(self, at: int | None) -> list[tuple[Number, int]]:
        return [(_divided(held, 1), voters) for held, voters in tallied(self._supporters(at))]

    def cap(self, at: int, cost: Number) -> Fraction | Term | None:
        """Those who cannot pay an equal part pay all they have, until everyone left can."""
        payers = self._supporters(at)
        if sum([held * voters for held, voters in payers]) < cost:
            return None  # One comparison, where the loop would make several.
        while payers:
            part = _divided(cost, sum([voters for _, voters in payers]))
            rich = []
            for held, voters in payers:
                if held >= part:
                    rich.append((held, voters))
                else:
                    cost = cost - held * voters
            if len(rich) == len(payers):
                return part
            payers = rich
        return None

    def updated(self, at: int, amount: Number, update: Update) -> BranchingAmounts:
        groups: list[tuple[Number, Mapping[int, int]]] = []
        for held, ballots in self.groups:
            if others := {mask: n for mask, n in ballots.items() if not mask >> at & 1}:
                groups.append((held, others))
            if supporters := {mask: n for mask, n in ballots.items() if mask >> at & 1}:
                groups.append((update(held, amount), supporters))
        return BranchingAmounts(tuple(groups))

    def _by_ballot(self) -> dict[int, Number]:
        return {mask: held for held, ballots in self.groups for mask in ballots}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BranchingAmounts) and self._by_ballot() == other._by_ballot()
