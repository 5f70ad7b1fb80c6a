"""Whether a price system exists, and weights that show none does. See docs/internals/cities.md."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from axiomcheck._errors import InternalError
from axiomcheck._model.instance import Budget
from axiomcheck._numbers.amounts import Amount
from axiomcheck._solvers.linear import feasible, solution, whole

Weights = Mapping[str, int]
"""A gain for each unit paid for a bought item, and a loss for each unit offered to a capped one."""

_Row = dict[object, Amount]
_EACH, _SCALE = object(), object()
"""Unknowns: the endowment, and a factor on all amounts."""


@dataclass(frozen=True)
class Market:
    """The items to be `bought` with their costs, and the `caps` on what supporters may offer.

    A voter offers what she keeps, or if the market is `stable` her largest payment if that is more.
    Each endowment must be above `floor`, if there is one. `ballots` name no other items.
    """

    bought: Mapping[str, Amount]
    caps: Mapping[str, Amount]
    ballots: Mapping[Budget, int]
    floor: Amount | None
    stable: bool

    def refuted_by(self, weights: Weights) -> bool:
        """Whether the weights show that no price system exists. This needs no solver."""
        if weights.keys() != {*self.bought, *self.caps} or any(weights[i] < 0 for i in self.caps):
            return False
        best = sum(n * self._best_use(ballot, weights) for ballot, n in self.ballots.items())
        return self.beyond(weights, best)

    def beyond(self, weights: Weights, best: Amount) -> bool:
        """Whether no endowment earns what a price system must, if each unit earns `best`."""
        needed = sum(weights[item] * cost for item, cost in self.bought.items())
        needed -= sum(weights[item] * cap for item, cap in self.caps.items())
        if self.floor is not None and best < 0:
            return needed >= self.floor * best
        return best <= 0 < needed

    def _best_use(self, ballot: Budget, weights: Weights) -> Amount:
        """The most that one voter earns with one unit of money."""
        gains = [weights[item] for item in ballot if item in self.bought]
        loss = sum([weights[item] for item in ballot if item in self.caps])
        if not self.stable:
            return max([-loss, *gains])
        # Her offer is her largest part, so she spreads the unit evenly over her best few uses.
        totals = itertools.accumulate(sorted([0, *gains], reverse=True))
        return max(Fraction(total - loss, parts) for parts, total in enumerate(totals, 1))

    def has_prices(self) -> bool:
        """Z3's answer."""
        if self.floor is None:
            return feasible(self._paying(), ())
        # A solution with any excess over the floor can be scaled up until the excess is 1.
        scaled: list[tuple[_Row, Amount]] = [
            ({**row, _SCALE: -bound}, 0) for row, bound in self._paying()
        ]
        scaled.append(({_SCALE: -1}, -1))
        scaled.append(({_EACH: -1, _SCALE: self.floor}, -1))
        return feasible(scaled, ())

    def _paying(self) -> Iterator[tuple[_Row, Amount]]:
        """(ballot, item) is what all voters with the ballot pay, and the ballot what they offer."""
        for ballot, voters in self.ballots.items():
            paid: _Row = {(ballot, item): 1 for item in self.bought if item in ballot}
            yield {**paid, _EACH: -voters}, 0
            if self.stable:
                yield {**dict.fromkeys(paid, -1), _EACH: voters, ballot: -1}, 0
                for payment in paid:
                    yield {payment: 1, ballot: -1}, 0
        for item, cost in self.bought.items():
            for sign in (1, -1):
                yield (
                    {(ballot, item): sign for ballot in self.ballots if item in ballot},
                    sign * cost,
                )
        for item, cap in self.caps.items():
            supporters = [ballot for ballot in self.ballots if item in ballot]
            if self.stable:
                yield dict.fromkeys(supporters, 1), cap
            else:
                paid = {(b, other): -1 for b in supporters for other in self.bought if other in b}
                yield {**paid, _EACH: sum(self.ballots[b] for b in supporters)}, cap

    def refutation(self) -> Weights:
        """Z3's weights, checked. By Farkas's lemma they exist unless a price system does."""
        found = solution(self._refuting(), {*self.bought, *self.ballots}) or {}
        items = [*self.bought, *self.caps]
        weights = dict(zip(items, whole(found.get(item, 0) for item in items), strict=True))
        if not self.refuted_by(weights):
            raise InternalError("Z3's weights do not refute the price system")
        return weights

    def _refuting(self) -> Iterator[tuple[_Row, Amount]]:
        """An item stands for its weight, and a ballot for a bound on its `_best_use`."""
        for ballot in self.ballots:
            paid = sorted(item for item in ballot if item in self.bought)
            loss: _Row = {item: -1 for item in sorted(ballot) if item in self.caps}
            if self.stable:
                parts: _Row = {(ballot, use): 1 for use in (None, *paid)}
                yield parts | loss, 0
                yield {ballot: -1, (ballot, None): -1}, 0
                for item in paid:
                    yield {item: 1, ballot: -1, (ballot, item): -1}, 0
            else:
                yield {**loss, ballot: -1}, 0
                for item in paid:
                    yield {item: 1, ballot: -1}, 0

        def shortfall(endowment: Amount) -> _Row:
            row: _Row = {item: -cost for item, cost in self.bought.items()}
            row.update(self.caps.items())
            row.update((ballot, endowment * n) for ballot, n in self.ballots.items())
            return row

        yield {ballot: n for ballot, n in self.ballots.items()}, 0  # noqa: C416
        if self.floor is not None:
            yield shortfall(self.floor), 0
        yield shortfall(0 if self.floor is None else self.floor + 1), -1
