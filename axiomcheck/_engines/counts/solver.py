"""Shares of the ballots that meet both some fixed inequalities and those of a traced rule."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from axiomcheck._engines.counts.dual_numbers import Floats, Inequality, Tape
from axiomcheck._engines.counts.programme import HAIR, Programme
from axiomcheck._engines.counts.winning import Winning
from axiomcheck._engines.shards import Tally

WORK_A_PIVOT = 8
_FREE_STEPS = (0.3,) * 5
"""How far each step goes toward its programme's solution, while the run's order may change."""
_LAST_STEPS = (0.7, 1, 1, 1)
_HOPELESS = -0.08
_SPARSITY = 0.3


class Solution(NamedTuple):
    programme: Programme
    shares: Floats
    taken: list[int]


class Solver:
    """It adds its work to the tally, in units of one operation on a traced number."""

    def __init__(
        self, trace: Callable[[Tape], Winning], tally: Tally, ballots: int, voters: int, seed: int
    ) -> None:
        self._trace, self._tally, self._ballots, self._voters = trace, tally, ballots, voters
        self.random = np.random.default_rng(seed)
        self.start = self.random.dirichlet(np.full(ballots, _SPARSITY))
        self._first: Winning | None = None
        self.linear = True

    def solution(self, fixed: list[Inequality]) -> Solution | None:
        """If the rule is not linear, a series of programmes, each as seen from the last shares."""
        self._tally.tried += 1
        shares = self.start
        needs = self._first = self._first or self._traced(shares)
        if self.linear:
            programme = self._programme(fixed, needs.wins, needs.order)
            margin, shares = self.widest(programme)
            return Solution(programme, shares, needs.taken) if margin > -HAIR else None
        for done, step in enumerate((*_FREE_STEPS, *_LAST_STEPS)):
            order = needs.order if done >= len(_FREE_STEPS) else []
            margin, aim = self.widest(self._programme(fixed, needs.wins, order))
            if margin < _HOPELESS:
                return None
            shares = shares + step * (aim - shares)
            seen = self.seen_from(shares, fixed)
            needs = seen[1]
            if margin > -HAIR and seen[0].admits(shares):
                return Solution(seen[0], shares, needs.taken)
        return None

    def seen_from(self, shares: Floats, fixed: list[Inequality]) -> tuple[Programme, Winning]:
        needs = self._traced(shares)
        return self._programme(fixed, needs.wins, needs.order), needs

    def widest(self, programme: Programme, at_random: bool = False) -> tuple[float, Floats]:
        """`at_random` weighs the margins unequally, and so gives another of the solutions."""
        before = programme.pivots
        best = programme.widest(self.random.random(len(programme.rows)) ** 3 if at_random else 1)
        self._tally.work += (programme.pivots - before) * WORK_A_PIVOT
        return best

    def _traced(self, shares: Floats) -> Winning:
        # A ballot that nobody casts would drop out of the run, and its slope would be lost.
        tape = Tape((shares + 100 * HAIR) * self._voters)
        needs = self._trace(tape)
        self._tally.work += tape.steps
        self.linear = self.linear and tape.linear
        return needs

    def _programme(self, *parts: list[Inequality]) -> Programme:
        return Programme([one for part in parts for one in part], self._ballots, self._voters)
