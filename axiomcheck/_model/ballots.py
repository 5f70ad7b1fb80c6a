"""Ballots with their counts, as users and their definitions see them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, is_opaque


class _Pair(NamedTuple):
    approves: frozenset[str]
    voters: int = 1


class Ballot(_Pair):
    """`Ballot(approves, voters)` is a set of approved items, with the number of voters who cast it.

    It unpacks as that pair, and `item in ballot` asks whether it approves the item.
    """

    __slots__ = ()

    def __contains__(self, item: object) -> bool:
        return item == self.approves if isinstance(self.approves, str) else item in self.approves

    def __bool__(self) -> bool:
        return bool(self.approves)

    def __len__(self) -> int:
        raise TypeError("a Ballot is a pair; len(ballot.approves) counts the items on it")

    @classmethod
    def _make(cls, fields: tuple[frozenset[str], int]) -> Ballot:  # type: ignore[override]
        return cls(*fields)


class Voters:
    """Any group of one or more of the voters, up to all of them.

    Pass it to `only_voters`, `without_voters` or `with_voters`, or loop over its `Ballot`s.
    """

    def __init__(self, ballots: Iterable[tuple[frozenset[str], int]]) -> None:
        self._rows = tuple(ballots)

    @property
    def count(self) -> Number:
        """How many voters the group has."""
        return sum([voters for _, voters in self._rows])

    def __iter__(self) -> Iterator[Ballot]:
        if any(is_opaque(voters) for _, voters in self._rows):  # Nobody may cast some of them.
            refuse("a loop over `Voters`; use `only_voters`, and then `count` or `approvals`")
        return itertools.starmap(Ballot, self._rows)

    def __repr__(self) -> str:
        return f"Voters({[Ballot(*row) for row in self._rows]!r})"


def rows_of(group: Voters) -> tuple[tuple[frozenset[str], int], ...]:
    """Each ballot with its count, which may be a stand-in."""
    return group._rows  # noqa: SLF001 - the one way past the refusal
