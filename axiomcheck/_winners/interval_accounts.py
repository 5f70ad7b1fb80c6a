"""The voters' accounts in many runs at once, as floats with a bound on their error.

Two facts about paying for an item at its own cap keep the bounds tight. More money, or a lower
cost, leaves nobody with less, so a range of elections lies between its poorest and its richest
one. And as the same total is paid either way, the sum of all voters' errors does not grow.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn, cast

import numpy as np

from axiomcheck._model.instance import Instance
from axiomcheck._numbers.intervals import (
    Flags,
    Floats,
    IntervalBatch,
    Runs,
    ends_of,
    recipe_of,
    widened,
)
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, Term, exact, ratio
from axiomcheck._winners.accounts import Accounts

_ROUNDING = 2.0**-51
"""Four times the relative error of one operation, so the bounds cover their own rounding too."""
_TINY = 1e-300
_MOST_STEPS = 40


class NeedsBothEnds(BaseException):
    """An amount is paid that one layer of floats cannot follow closely."""


@dataclass(frozen=True)
class Update:
    at: int
    amount: Number
    resets: bool


class Ledger:
    """`held[ballot, layer, run]`. A run's poorest election is the first layer, its richest last.

    `error[layer, run]` bounds the sum, over all voters, of the distance from the exact amounts.
    """

    def __init__(self, election: Instance, runs: Runs, amount: Number, layers: int) -> None:
        self.election, self.runs, self.layers = election, runs, layers
        self.weights = election.profile.weights.astype(float)
        self.error = np.zeros((layers, len(runs.active)))
        self.held = np.empty((len(self.weights), *self.error.shape))
        self.held[:], self.error[:] = self._layered(amount, election.voters)
        self.last_caps = np.zeros((len(election.items), *self.error.shape))
        self.all_equal = True
        first_with: dict[bytes, int] = {}
        supporters = enumerate(election.profile.supporter_arrays)
        self.kinds = [first_with.setdefault(ballots.tobytes(), at) for at, ballots in supporters]
        self.look_at(runs.active)

    def look_at(self, wanted: Flags) -> None:
        """Until the next call, only these runs are asked about, and none is read after a change."""
        places = wanted.nonzero()[0]
        self._span = slice(places[0], places[-1] + 1)
        self._wanted = wanted[self._span]
        self._views: dict[int, _Supporters] = {}

    def _layered(self, amount: Number, voters: int) -> tuple[Floats, Floats]:
        """An amount for each layer, and the error if so many voters have it."""
        if isinstance(amount, IntervalBatch):
            self.runs.given_up |= self.runs.active & ~(amount.ends[0] >= 0)
        elif amount < 0:
            refuse("a negative amount in accounts")
        ends = np.broadcast_to(ends_of(amount), (2, len(self.runs.active)))
        if self.layers == 2:
            return np.maximum(ends, 0), np.zeros_like(ends)
        return ends[1:], (ends[1:] - ends[:1]) * (2 * voters)

    def supporters(self, at: int) -> _Supporters:
        if at not in self._views:
            self._views[at] = _Supporters(self, at, self._span, self._wanted)
        return self._views[at]

    def apply(self, updates: tuple[Update, ...]) -> None:
        """Change the accounts of the active runs."""
        span, active = self._span, self.runs.active[self._span]
        for update in updates:
            ballots = self.election.profile.supporter_arrays[update.at]
            view = self._views.get(update.at) if len(updates) == 1 else None
            current = view is not None and not view.pooled
            block = view.block if view and current else self.held[ballots, :, span]
            self._views, self.all_equal = {update.at: view} if view else {}, False
            if view is not None and view.is_own(update.amount) and not update.resets:
                amounts, error = view.caps, view.residual
            else:
                if self.layers == 1 and isinstance(update.amount, IntervalBatch):
                    raise NeedsBothEnds
                voters = self.election.profile.approvals[update.at]
                amounts, error = (part[:, span] for part in self._layered(update.amount, voters))
                amounts = amounts if update.resets else amounts[::-1]
            if update.resets:
                np.copyto(block, amounts, where=active)
                self.last_caps[:] = 0
            else:
                total = _sums(self.weights[ballots], block) if view is None else view.total
                error = error + total * _ROUNDING + _TINY
                block -= np.where(active, amounts, 0)
                np.maximum(block, 0, out=block)
            self.held[ballots, :, span] = block
            self.error[:, span] += np.where(active, error, 0)


def _sums(weights: Floats, block: Floats | Flags) -> Floats:
    sums: Floats = weights @ block.reshape(len(weights), block.shape[1] * block.shape[2])
    return sums.reshape(block.shape[1:])


class _Supporters:
    """What one item's supporters hold, in a span of runs."""

    def __init__(self, ledger: Ledger, at: int, span: slice, wanted: Flags) -> None:
        self._ledger, self._at, self._span, self._wanted = ledger, at, span, wanted
        ballots = ledger.election.profile.supporter_arrays[at]
        self._kind = ledger.kinds[at]
        self._weights, self.pooled = ledger.weights[ballots], ledger.all_equal
        if self.pooled:  # One ballot stands for all.
            self._weights, ballots = self._weights.sum(keepdims=True), np.zeros(1, int)
        self.block = ledger.held[ballots, :, span]
        self._rounding = (len(ballots) + 2) * _ROUNDING  # Of a sum, in any order.
        self._error = ledger.error[:, span] * (1 + 2.0**-20)
        self.total = _sums(self._weights, self.block)
        self._own: list[Number] = []
        self._cases: tuple[Flags, Flags, Flags] | None = None

    def _spread(self, values: Floats) -> Floats:
        everywhere = np.full((2, len(self._ledger.runs.active)), np.nan)
        everywhere[:, self._span] = values
        return everywhere

    def is_own(self, amount: Number) -> bool:
        return any(amount is cap for cap in self._own)

    def together(self) -> IntervalBatch:
        error = self._error + self.total * self._rounding
        ends = np.array([self.total[0] - error[0], self.total[-1] + error[-1]])
        return IntervalBatch(self._ledger.runs, self._spread(widened(ends)), ("total", self._kind))

    def cap(self) -> Fraction | Term | None:
        ledger, runs = self._ledger, self._ledger.runs
        cost, voters = ledger.election.prices[self._at], ledger.election.profile.approvals[self._at]
        if not voters or (not isinstance(cost, Term) and cost == 0):
            return Fraction(0) if voters else None
        self._cases = self._cases or self._solved(ends_of(cost), voters)
        equal, capped, short = self._cases
        if runs.decide(equal, ~equal):
            cap = ratio(cost, voters)
        elif runs.decide(capped, short):
            # What they pay rises with the cap at least as fast as one voter's payment does.
            error = self._error + self.residual
            if ledger.layers == 2:  # Ranges close in on near ties, so count who else surely pays.
                error /= np.maximum(_sums(self._weights, self.block > self.caps + 3 * error), 1)
            ends = np.array([self.caps[-1] - error[-1], self.caps[0] + error[0]])
            cap = IntervalBatch(
                runs, self._spread(widened(ends)), ("cap", self._kind, recipe_of(cost))
            )
        else:
            return None
        self._own.append(cap)
        return cast("Fraction | Term", cap)

    def _solved(self, costs: Floats, voters: int) -> tuple[Flags, Flags, Flags]:
        """The runs in which all surely pay equal parts, some other cap will do, and none will."""
        costs = costs if costs.shape[1] == 1 else costs[:, self._span]
        owed = costs[::-1][: self._ledger.layers]
        self.residual = np.empty_like(self.total)
        self.residual[:] = costs[1] * self._rounding + _TINY
        if self._ledger.layers == 1:
            self.residual += 2 * (costs[1] - costs[0])
        self.caps = np.empty_like(self.total)
        self.caps[:] = owed / voters
        error = 2 * (self._error + self.residual) + self.total * self._rounding
        cases = np.zeros((3, len(self._ledger.runs.active)), bool)
        equal, capped, short = cases[:, self._span]
        short[:] = self.total[-1] + error[-1] < costs[0]
        capped[:] = self._wanted & (self.total[0] - error[0] > costs[1])
        part = self.caps[0] * (1 + 4 * _ROUNDING)
        if np.count_nonzero(capped & (self._ledger.last_caps[self._at, 0, self._span] <= part)):
            equal[:] = self.block[:, 0].min(0) - self._error[0] > part
        if np.count_nonzero(unequal := capped & ~equal):
            self._find_caps(owed, unequal)
            capped &= (self.total - error - 2 * self.residual > owed).all(0)
        return cases[0], cases[1], cases[2]

    def _find_caps(self, owed: Floats, wanted: Flags) -> None:
        """Newton's method. Nothing rests on where it ends, as the residual is measured there."""
        places = wanted.nonzero()[0]
        within = slice(places[0], places[-1] + 1)
        block, wanted = self.block[:, :, within], wanted[within]
        owed = owed if owed.shape[1] == 1 else owed[:, within]
        last = self._ledger.last_caps[self._at, :, self._span][:, within]
        caps = np.where(wanted, np.maximum(self.caps[:, within], last), self.caps[:, within])
        scratch, close = np.empty(block.shape), owed * self._rounding
        for steps in range(_MOST_STEPS + 1):
            gap = (owed - _sums(self._weights, np.minimum(block, caps, out=scratch))) * wanted
            if steps == _MOST_STEPS or not np.count_nonzero(gap > close):
                break
            rich = _sums(self._weights, np.greater(block, caps, out=scratch))
            caps += gap / np.maximum(rich, 1)
        self.caps[:, within] = caps
        np.copyto(last, caps, where=wanted)
        self.residual[:, within] += 2 * np.abs(gap)


class IntervalAccounts(Accounts):
    """What a rule sees of a ledger. Changes are only noted, until the winning bid's are applied."""

    def __init__(self, ledger: Ledger, updates: tuple[Update, ...] = ()) -> None:
        self.ledger, self.updates = ledger, updates

    def _supporters(self, item: str) -> _Supporters:
        if self.updates:
            refuse("a look at accounts that a bid has changed")
        return self.ledger.supporters(self.ledger.election.place(item))

    def total(self, item: str) -> Fraction | Term:
        if not self.ledger.election.approvals(item):
            return Fraction(0)
        return self._supporters(item).together()

    def cap(self, item: str) -> Fraction | Term | None:
        return self._supporters(item).cap()

    def _noting(self, item: str, amount: Number, resets: bool) -> Accounts:
        update = Update(self.ledger.election.place(item), exact(amount), resets)
        return IntervalAccounts(self.ledger, (*self.updates, update))

    def pay(self, item: str, cap: Number) -> Accounts:
        return self._noting(item, cap, resets=False)

    def reset(self, item: str, amount: Number) -> Accounts:
        return self._noting(item, amount, resets=True)

    def __getattr__(self, name: str) -> NoReturn:
        refuse("a use of accounts other than total, cap, pay and reset")
