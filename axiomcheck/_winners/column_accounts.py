"""Accounts for many elections at once, in floats: a line for each ballot, a column an election."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from axiomcheck._model.profile import Profile
from axiomcheck._numbers.columns import TOLERANCE, Column, Flags, Floats, Rows, compared, floats
from axiomcheck._numbers.terms import Number
from axiomcheck._winners.branching_accounts import TermAmounts, Update


class ColumnAmounts(TermAmounts):
    """An update is worked out only when it is needed, since few rows of a batch take any one."""

    def __init__(
        self,
        supporters: list[tuple[list[int], Floats]],
        before: Floats,
        pending: tuple[list[int], Floats, Update] | None = None,
    ) -> None:
        """`supporters` has lines and their voters: those that approve each item, and then all."""
        self.supporters, self.before, self.pending = supporters, before, pending
        self._offers: dict[int, tuple[Floats, Floats]] = {}
        self._caps: dict[int, tuple[Flags, Floats]] = {}

    @classmethod
    def equal(cls, profile: Profile, amount: Number) -> ColumnAmounts:
        voters = np.array(np.broadcast_arrays(*map(floats, profile.counts.values())))
        held = np.broadcast_to(floats(amount), voters.shape)
        return cls(
            [(lines, voters[lines]) for lines in (*profile.supporters, list(range(len(voters))))],
            held,
        )

    @cached_property
    def held(self) -> Floats:
        every = np.ones(self.before.shape[1], np.bool_)
        return self.merged([(every, self)]).before if self.pending else self.before

    def merged(self, parts: Iterable[tuple[Rows, ColumnAmounts]]) -> ColumnAmounts:
        held = self.before.copy()
        for rows, amounts in parts:
            if amounts.before is not self.before:
                np.copyto(held, amounts.before, where=rows)
            if amounts.pending:
                lines, amount, update = amounts.pending
                places = np.flatnonzero(rows)
                chosen = amount[places]
                for line in lines:
                    held[line][places] = update(amounts.before[line][places], chosen)
        return ColumnAmounts(self.supporters, held)

    def _offer(self, at: int) -> tuple[Floats, Floats]:
        """What each of the item's supporters holds, and all of them together."""
        if at not in self._offers:
            lines, voters = self.supporters[at]
            self._offers[at] = (held := self.held[lines]), np.einsum("ij,ij->j", held, voters)
        return self._offers[at]

    def total(self, at: int) -> Column:
        return Column(self._offer(at)[1])

    def balances(self, at: int | None) -> Iterator[tuple[Column, Column]]:
        """Elections that have different numbers of distinct amounts take different branches."""
        lines, voters = self.supporters[-1 if at is None else at]
        held = self.held[lines]
        left = np.where(voters > 0, held, np.inf)
        scale = np.abs(self.held).max(0)
        while lines and compared(np.isfinite(least := left.min(0)) * 1.0, 0.0, strictly=True):
            same = left <= least + TOLERANCE * scale
            least = np.where(np.isfinite(least) & (np.abs(least) > TOLERANCE * scale), least, 0)
            yield Column(least), Column((voters * same).sum(0))
            left = np.where(same, np.inf, left)

    def cap(self, at: int, cost: Number) -> Column | None:
        if at not in self._caps:
            affordable = compared(self._offer(at)[1], floats(cost), strictly=False)
            self._caps[at] = affordable, self._cap(at, floats(cost), affordable.values)
        affordable, cap = self._caps[at]
        return Column(cap) if affordable else None

    def _cap(self, at: int, cost: Floats | float, affordable: Rows) -> Floats:
        """Those who cannot pay an equal part pay all they have, until everyone left can."""
        voters, (held, total) = self.supporters[at][1], self._offer(at)
        cap: Floats = cost / voters.sum(0)
        poor = held < cap * (1 - TOLERANCE)
        places = np.flatnonzero(affordable & (poor & (voters > 0)).any(0))
        spare, held, voters = (total - cost)[places], held[:, places], voters[:, places]
        while len(places):
            rich = voters * (held >= cap[places] * (1 - TOLERANCE))
            part = (np.einsum("ij,ij->j", held, rich) - spare) / rich.sum(0)
            rose = part > cap[places] * (1 + TOLERANCE)
            places, spare, held, voters = places[rose], spare[rose], held[:, rose], voters[:, rose]
            cap[places] = part[rose]
        return cap

    def updated(self, at: int, amount: Number, update: Update) -> ColumnAmounts:
        each = np.broadcast_to(floats(amount), self.before.shape[1])
        return ColumnAmounts(self.supporters, self.held, (self.supporters[at][0], each, update))
