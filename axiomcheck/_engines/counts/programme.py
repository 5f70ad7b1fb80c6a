"""Shares of the ballots that meet a list of inequalities, in floats, and then whole counts."""

from __future__ import annotations

import numpy as np

from axiomcheck._engines.counts.dual_numbers import Floats, Inequality
from axiomcheck._timing.deadline import poll

HAIR = 1e-9
_MOST_PIVOTS = 400
_MOST_MOVES = 10
_SLIGHT = 0.01


class Programme:
    """The inequalities, scaled alike. A strict one must hold by a `_SLIGHT` part of a voter."""

    def __init__(self, inequalities: list[Inequality], ballots: int, voters: int) -> None:
        rows = np.array([row for row, _ in inequalities]).reshape(-1, ballots)
        strict = np.array([strict for _, strict in inequalities], bool)
        rows[np.abs(rows) < HAIR] = 0
        # What can at best be met exactly would hide every margin. It only bans some ballots.
        bans = (rows.max(1) == 0) & ~strict
        self.allowed = (rows[bans] == 0).all(0)
        rows = rows * self.allowed
        idle = (rows.min(1) >= 0) & ~strict
        rows, self.strict = rows[~idle], strict[~idle]
        self.rows = rows / np.maximum(np.abs(rows).max(1, keepdims=True), HAIR)
        self.voters = voters
        self.pivots = 0

    def widest(self, weights: Floats | int = 1) -> tuple[float, Floats]:
        """The greatest least margin, and the shares that have it. Weights are at most 1."""
        shares = np.zeros(len(self.allowed))
        if not self.allowed.any():
            return -1, shares
        margins = self.rows[:, self.allowed] - self.strict[:, None] * _SLIGHT / self.voters
        margins = np.vstack([(margins.T * weights).T, np.ones(margins.shape[1])])
        shares[self.allowed] = best = self._best_mixture(margins + 3)
        return float((margins @ best).min()), shares

    def _best_mixture(self, payoffs: Floats) -> Floats:
        """The simplex method on the dual of a game with positive payoffs."""
        rows, ballots = payoffs.shape
        table = np.zeros((ballots + 1, rows + 1))
        table[:-1, :-1], table[-1, :-1] = payoffs.T, -1
        table[:-1, -1] = 1 + HAIR * np.sin(np.arange(ballots))  # Unequal, so that it cannot cycle.
        across, down = np.full(rows, -1), np.arange(ballots)
        for _ in range(_MOST_PIVOTS):
            poll()
            if table[-1, (enters := table[-1, :-1].argmin())] > -HAIR / 1000:
                break
            column = table[:, enters].copy()
            rising = column[:-1] > HAIR
            leaves = np.where(
                rising, table[:-1, -1] / np.maximum(column[:-1], HAIR), np.inf
            ).argmin()
            row = table[leaves] / column[leaves]
            table -= column[:, None] * row
            table[leaves], table[:, enters] = row, -column / column[leaves]
            table[leaves, enters] = 1 / column[leaves]
            across[enters], down[leaves] = down[leaves], across[enters]
            self.pivots += 1
        mixture = np.zeros(ballots)
        mixture[across[across >= 0]] = np.maximum(table[-1, :-1][across >= 0], 0)
        return mixture / float(mixture.sum())

    def admits(self, shares: Floats) -> bool:
        """Whether the shares meet every inequality, but for less than a voter."""
        banned = shares[~self.allowed].sum() * self.voters
        return bool(banned < 0.5 and (self.rows @ shares > -_SLIGHT / self.voters).all())

    def rounded(self, shares: Floats) -> list[tuple[int, ...]]:
        """Whole counts in about these shares that meet every inequality: the least, and a few."""
        cast = np.flatnonzero(shares * self.voters >= 0.5)
        counts = np.rint(np.arange(1, self.voters + 1)[:, None] * shares[cast])
        margins, voters = counts @ self.rows[:, cast].T, counts.sum(1)
        met = (margins > np.where(self.strict, HAIR, -HAIR)).all(1)
        counts = counts[met & (voters > 0) & (voters <= self.voters)]
        some = [(1 << power) - 1 for power in range(len(counts).bit_length())]
        full = np.zeros((len(some), len(shares)), int)
        full[:, cast] = counts[some]
        return list(map(tuple, full.tolist()))

    def mended(self, shares: Floats, voters: int) -> tuple[int, ...] | None:
        """Whole counts for so many voters: rounded, and then mended by moving one at a time."""
        counts = np.diff(np.rint(np.cumsum(shares) * voters), prepend=0)
        least, barred = np.where(self.strict, _SLIGHT, -HAIR), np.where(self.allowed, 0, np.inf)
        for _ in range(_MOST_MOVES):
            poll()
            lacking = least - self.rows @ counts
            if (short := np.maximum(lacking, 0).sum()) == 0:
                return tuple(map(int, counts))
            cast = np.flatnonzero(counts)
            moved = (lacking[:, None] + self.rows[:, cast])[:, :, None] - self.rows[:, None, :]
            shortfalls = np.maximum(moved, 0).sum(0) + barred
            source, target = divmod(int(shortfalls.argmin()), len(counts))
            if shortfalls[source, target] > short - HAIR:
                break
            counts[cast[source]] -= 1
            counts[target] += 1
        return None
