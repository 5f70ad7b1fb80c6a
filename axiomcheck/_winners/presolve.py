"""Items that every optimal budget holds, or none does. Settling them shrinks a city's programme.

For any price p_b on each ballot b, total satisfaction with S is at most
    sum_b n_b * max_k (f(k) - p_b * k)  +  sum_{i in S} sum_{b approving i} n_b * p_b,
and the fractional knapsack bounds the second sum. An item is settled when deciding it the other
way puts that bound below a known budget's value, by far more than floats can be off.
"""

import itertools

import numpy as np
from numpy.typing import NDArray

from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.knapsack import whole_money

Flags = NDArray[np.bool_]
Floats = NDArray[np.floating]

_ROUNDS = 600
_MARGIN = 1e-7


def settled(election: Instance, by_count: list[Amount]) -> tuple[int, int]:
    """The masks of items that are surely funded, and surely not. `by_count` is f(0), f(1), ..."""
    steps = [b - a for a, b in itertools.pairwise(by_count)]
    if not steps[0] > 0 or not all(a >= b >= 0 for a, b in itertools.pairwise(steps)):
        return 0, 0
    costs, limit = whole_money(election)
    if min(costs) <= 0 or sum(costs) >= 2**52:
        return 0, 0
    search = _Search(election, np.array([float(step / steps[0]) for step in steps]), costs, limit)
    search.run()
    return _mask(search.inside), _mask(~search.inside & ~search.free)


def _mask(flags: Flags) -> int:
    return sum(1 << at for at in np.flatnonzero(flags).tolist())


class _Search:
    def __init__(self, election: Instance, steps: Floats, costs: list[int], limit: int) -> None:
        self.weights = election.profile.weights.astype(float)
        self.rows, self.columns = election.profile.approval_pairs
        self.steps, self.levels = steps, np.concatenate([[0], np.cumsum(steps)])
        self.costs, self.limit = np.array(costs, float), limit
        self.inside, self.free = np.zeros(len(costs), bool), self.costs <= limit
        self.best = 0.0

    def _approved(self, funded: Flags | Floats) -> NDArray[np.number]:
        return np.bincount(self.rows, funded[self.columns], len(self.weights))

    def _order(self, worth: Floats, free: Flags) -> NDArray[np.intp]:
        return np.flatnonzero(free)[np.argsort(-(worth / self.costs)[free], kind="stable")]

    def _fractional(self, worth: Floats, inside: Flags, free: Flags) -> Floats:
        order, funded = self._order(worth, free), inside.astype(float)
        room = self.limit - self.costs[inside].sum() - np.cumsum(self.costs[order])
        funded[order] = np.clip(room / self.costs[order] + 1, 0, 1)
        return funded

    def _try_rounding(self, worth: Floats) -> None:
        funded, room = self.inside.copy(), self.limit - self.costs[self.inside].sum()
        for at in self._order(worth, self.free):
            if self.costs[at] <= room:
                funded[at], room = True, room - self.costs[at]
        self.best = max(self.best, self.weights @ self.levels[self._approved(funded).astype(int)])

    def _settle(self, worth: Floats, base: float) -> None:
        for at, taken in itertools.product(np.flatnonzero(self.free), (True, False)):
            poll()
            if self.free[at]:
                inside, free = self.inside.copy(), self.free.copy()
                inside[at], free[at] = taken, False
                bound = base + worth @ self._fractional(worth, inside, free)
                if self.costs[inside].sum() > self.limit or bound < self.best * (1 - _MARGIN):
                    self.inside[at], self.free[at] = not taken, False

    def run(self) -> None:
        """Lower the bound by subgradient steps on the prices."""
        prices = np.full(len(self.weights), 0.5)
        lengths = self._approved(self.free)
        lowest, pace, direction = np.inf, 1.0, np.zeros(len(prices))
        for done in range(1, _ROUNDS + 1):
            poll()
            paid = (self.weights * prices)[self.rows]
            worth = np.bincount(self.columns, paid, len(self.costs)).astype(float)
            wanted = np.minimum(np.searchsorted(-self.steps, -prices), lengths).astype(int)
            base = self.weights @ (self.levels[wanted] - prices * wanted)
            funded = self._fractional(worth, self.inside, self.free)
            bound = base + worth @ funded
            if done % 3 == 1:
                self._try_rounding(worth)
            if bound < lowest:
                lowest, kept = bound, (worth, base)
            if done % 30 == 0:
                self._settle(*kept)
                pace *= 0.85
            direction = 0.6 * direction + 0.4 * (self._approved(funded) - wanted)
            direction[(prices <= 0) & (direction > 0) | (prices >= 1) & (direction < 0)] = 0
            size = self.weights @ direction**2
            if not size or self.free.sum() < 4:
                break
            prices = np.clip(prices - pace * max(bound - self.best, 0) / size * direction, 0, 1)
        self._settle(*kept)
