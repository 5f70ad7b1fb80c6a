"""Bounds for a max rule whose voters care only for their cheapest, or dearest, funded item.

Put any price on each approval. Total satisfaction is then at most what the voters would keep if
each bought her own best set at her prices, plus the most that a budget can collect from them, which
the fractional knapsack bounds. Floats look for good prices, and integers work out the bound.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from axiomcheck._errors import TooLargeError
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.amounts import Amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.knapsack import whole_money
from axiomcheck._winners.valuation import Valuation

Numbers = NDArray[np.number]

_ROUNDS = 600
_FIRST_PACE = 0.3
_ROUNDS_AT_ONE_PACE = 25


@dataclass(frozen=True)
class Estimate:
    """A good `budget` with its `value`, a `bound` on every value, and what all optima agree on."""

    budget: int
    value: Amount
    bound: Amount
    inside: int
    outside: int


@dataclass
class _Ballots:
    """Those of one length. In each column, the first funded item is the one that counts."""

    items: NDArray[np.intp]
    voters: NDArray[np.int64]
    worth: NDArray[np.int64]

    def best_sets(self, prices: Numbers) -> tuple[Numbers, NDArray[np.bool_]]:
        """What each ballot keeps at best, and the items that it buys for that."""
        kept, later = np.zeros((2, len(self.voters)), prices.dtype)
        first = np.full(len(self.voters), len(prices))
        for row in reversed(range(len(prices))):
            offer = self.worth[row] - prices[row] + later
            first[offer > kept] = row
            kept, later = np.maximum(kept, offer), later - np.minimum(prices[row], 0)
        rows = np.arange(len(prices))[:, None]
        return kept, (rows == first) | (rows > first) & (prices < 0)

    def regrets(self, prices: Numbers, funded: NDArray[np.bool_]) -> Numbers:
        """For each item, how much less they keep if they must depart from `funded` on it."""
        bargains = np.minimum(prices, 0)
        offers = self.worth - prices + np.cumsum(bargains, 0) - bargains.sum(0)
        never = np.full_like(offers[:1], -(2**61))
        earlier = np.maximum.accumulate(np.concatenate([never, offers[:-1]]))
        later = np.maximum.accumulate(np.concatenate([never * 0, offers[:0:-1]]))[::-1]
        bought = np.maximum(offers, earlier - np.maximum(prices, 0))
        forced = np.where(funded[self.items], np.maximum(later, earlier + bargains), bought)
        return self.by_item(np.maximum(offers.max(0), 0) - forced, len(funded))

    def by_item(self, amounts: Numbers, width: int) -> Numbers:
        """The sum over each item's supporters."""
        return np.bincount(self.items.ravel(), (amounts * self.voters).ravel(), width)

    def gains(self, funded: NDArray[np.bool_]) -> tuple[int, Numbers]:
        """Their total satisfaction, and by how much it changes if one item is added or removed."""
        held = funded[self.items]
        now, gains = np.zeros(len(self.voters), np.int64), np.empty_like(self.worth)
        for row in reversed(range(len(held))):
            gains[row] = now
            now = np.where(held[row], self.worth[row], now)
        counts = np.cumsum(held, 0) == held
        gains = (np.where(held, gains, self.worth) - now) * counts
        return int(now @ self.voters), self.by_item(gains, len(funded))


class _Search:
    """Satisfaction is counted in grains, rounded up, so that every sum is exact in a float."""

    def __init__(self, election: Instance, valuation: Valuation) -> None:
        self.election, self.total = election, valuation.totals(election)
        self.costs, self.limit = whole_money(election)
        worths = [valuation.of_costs([cost]) - valuation.of_costs([]) for cost in election.prices]
        if not (most := 2**50 // (election.voters * len(worths) + 1)):
            raise TooLargeError("there are too many voters and items to bound their satisfaction")
        self.most = most
        self.grain = Fraction(max(*worths, 0, -min(worths)) or 1) / self.most
        grains = np.array([math.ceil(worth / self.grain) for worth in worths], np.int64)
        self.inside = 0
        self.free = sum(1 << at for at, cost in enumerate(self.costs) if cost <= self.limit)
        sign = -1 if valuation.figures == frozenset({"dearest"}) else 1
        by_length: dict[int, list[list[int]]] = {}
        for ballot, voters in election.profile.counts.items():
            items = sorted(bits(ballot & self.free), key=lambda at: sign * self.costs[at])
            by_length.setdefault(len(items), []).append([voters, *items])
        tables = [np.array(rows).T.copy() for length, rows in by_length.items() if length]
        self.ballots = [_Ballots(table[1:], table[0], grains[table[1:]]) for table in tables]
        self.best, self.best_grains = np.zeros(len(worths), bool), 0

    def _gains(self, funded: NDArray[np.bool_]) -> tuple[int, Numbers]:
        parts = [ballots.gains(funded) for ballots in self.ballots]
        return sum(value for value, _ in parts), sum((g for _, g in parts), np.zeros(len(funded)))

    def _climb(self, funded: NDArray[np.bool_], kept: int | None = None) -> None:
        """Make the budget fit and then improve it, one item at a time, but leave `kept` alone."""
        sizes = np.array([max(cost / (self.limit or 1), 1e-30) for cost in self.costs], float)
        while True:
            poll()
            value, gains = self._gains(funded)
            room = self.limit - sum(
                cost for cost, has in zip(self.costs, funded, strict=True) if has
            )
            fitting = np.array([cost <= room for cost in self.costs])
            moves = funded.copy() if room < 0 else (funded | fitting) & (gains > 0)
            moves[[] if kept is None else kept] = False
            if not moves.any():
                break
            at = np.where(moves, gains / sizes, -np.inf).argmax()
            funded[at] = not funded[at]
        if room >= 0 and value > self.best_grains:
            self.best, self.best_grains = funded, value

    def _polish(self) -> None:
        reached = None
        while reached != self.best_grains:
            poll()
            reached = self.best_grains
            for at in bits(self.free):
                poll()
                funded = self.best.copy()
                funded[at] = not funded[at]
                self._climb(funded, at)

    def _priced(self, prices: list[Numbers]) -> tuple[int, list[int], list[NDArray[np.bool_]]]:
        """What the voters keep, what each item collects, and what the voters buy."""
        kept, collected, bought = 0, np.zeros(len(self.costs)), []
        for ballots, own in zip(self.ballots, prices, strict=True):
            keeps, buys = ballots.best_sets(own)
            collected += ballots.by_item(own, len(collected)).astype(float)
            kept += int(keeps @ ballots.voters)
            bought.append(buys)
        return kept, collected.astype(np.int64).tolist(), bought

    def _ranked(self, collected: list[int]) -> list[int]:
        paying = [at for at in bits(self.free) if collected[at] > 0]
        return sorted(
            paying,
            key=lambda at: (bool(self.costs[at]), -Fraction(collected[at], self.costs[at] or 1)),
        )

    def _shares(self, ranked: list[int], inside: int) -> dict[int, Amount] | None:
        """The fractional knapsack; None if what must be inside does not fit."""
        shares: dict[int, Amount] = dict.fromkeys(bits(inside), 1)
        if (room := self.limit - sum(self.costs[at] for at in shares)) < 0:
            return None
        for at in ranked:
            if self.costs[at] > room:
                return shares | {at: Fraction(room, self.costs[at])}
            shares[at], room = 1, room - self.costs[at]
        return shares

    def _settle(self, prices: list[Numbers]) -> None:
        """An item is settled if deciding it the other way cannot reach the best budget's value."""
        reached = (self.total(self._budget()) - self.total(0)) / self.grain
        kept, collected, _ = self._priced(prices)
        ranked = self._ranked(collected)
        pairs = zip(self.ballots, prices, strict=True)
        regrets = sum((b.regrets(own, self.best) for b, own in pairs), np.zeros(len(collected)))
        for at in bits(self.free):
            poll()
            others, funded = [one for one in ranked if one != at], bool(self.best[at])
            shares = self._shares(others, self.inside | (not funded) << at)
            if shares is None or kept - int(regrets[at]) + _collects(shares, collected) < reached:
                self.inside, self.free = self.inside | funded << at, self.free & ~(1 << at)
                ranked = others

    def _budget(self) -> int:
        return sum(1 << at for at in np.flatnonzero(self.best).tolist())

    def run(self) -> Estimate:
        """Lower the bound by subgradient steps on the prices."""
        prices: list[Numbers] = [ballots.worth // 2 for ballots in self.ballots]
        drifts = [np.zeros(ballots.worth.shape) for ballots in self.ballots]
        lowest: Amount | float = math.inf
        pace, cheapest = _FIRST_PACE, prices
        scales = [np.abs(b.worth).max(0) / self.most + 1e-9 for b in self.ballots]
        for done in range(1, _ROUNDS + 1):
            poll()
            kept, collected, bought = self._priced(prices)
            shares = self._shares(self._ranked(collected), self.inside) or {}
            bound = kept + _collects(shares, collected)
            if bound < lowest:
                lowest, cheapest = bound, prices
            funded = np.array([float(shares.get(at, 0)) for at in range(len(self.costs))])
            if done % _ROUNDS_AT_ONE_PACE == 1:
                self._climb(funded > 0)
            if done % _ROUNDS_AT_ONE_PACE == 0:
                pace *= 0.85
                if done == 4 * _ROUNDS_AT_ONE_PACE:
                    self._polish()
                self._settle(cheapest)
            size = 0.0
            for ballots, drift, buys, scale in zip(
                self.ballots, drifts, bought, scales, strict=True
            ):
                drift += max(0.3, 1 / done) * (funded[ballots.items] - buys - drift)
                size += float((drift**2).sum(0) * scale @ ballots.voters)
            if not size or not self.free:
                break
            stride = pace * max(float(bound) - self.best_grains, 0) / size
            prices = [
                np.clip(own - stride * scale * drift, -2 * self.most, 2 * self.most).astype(
                    np.int64
                )
                for own, drift, scale in zip(prices, drifts, scales, strict=True)
            ]
        self._settle(cheapest)
        budget, outside = self._budget(), ~(self.inside | self.free) & (1 << len(self.costs)) - 1
        most = self.total(0) + Fraction(lowest) * self.grain
        return Estimate(budget, self.total(budget), most, self.inside, outside)


def _collects(shares: dict[int, Amount], collected: list[int]) -> Amount:
    return sum(share * collected[at] for at, share in shares.items())


@functools.lru_cache(maxsize=1)
def estimated(election: Instance, valuation: Valuation) -> Estimate:
    return _Search(election, valuation).run()
