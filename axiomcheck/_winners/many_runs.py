"""A sequential rule on accounts, run by item order on many ranges of amounts at once.

The rule's own function is called, once for all the runs that wait for the same item's bid.
"""

import contextlib
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.intervals import (
    Flags,
    Floats,
    IntervalBatch,
    NoRunLeft,
    Runs,
    ends_of,
    widened,
)
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Number, as_amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.accounts import Accounts, amounts_of
from axiomcheck._winners.branching_accounts import BranchingAmounts
from axiomcheck._winners.interval_accounts import IntervalAccounts, Ledger, NeedsBothEnds
from axiomcheck._winners.large_accounts import GroupedAmounts
from axiomcheck._winners.sequential import LAZY_FROM, Bid, Process

Span: TypeAlias = tuple[Amount, Amount | float]
"""The least and the greatest amount of a run. The greatest may be infinite."""

_MOST_RUNS = 512
_MOST_FLOATS = 1 << 21


def runs_at_once(election: Instance) -> int:
    return max(8, min(_MOST_RUNS, _MOST_FLOATS // max(len(election.profile.counts), 1)))


def outcomes_within(
    process_of: Callable[[Instance], Process],
    election: Instance,
    limits: Sequence[Span],
    costs: tuple[str, Sequence[Span]] | None = None,
) -> list[int | None]:
    """For each run, the outcome at all its limits and costs; None if floats cannot vouch for one.

    Raises if the rule does what enclosures cannot follow.
    """

    def attempt(layers: int) -> list[int | None]:
        runs = Runs(len(limits))
        enclosed = election.with_limit(_enclosed(runs, limits))
        if costs:
            enclosed = enclosed.with_cost(costs[0], _enclosed(runs, costs[1]))
        try:
            with tracing(), np.errstate(all="ignore"):
                return _Race(process_of(enclosed), runs, layers).outcomes()
        except NoRunLeft:
            return [None] * len(limits)

    if all(low == high for low, high in (*limits, *(costs[1] if costs else ()))):
        with contextlib.suppress(NeedsBothEnds):
            return attempt(1)
    return attempt(2)


def _enclosed(runs: Runs, spans: Sequence[Span]) -> Amount:
    if all(low == high == spans[0][0] for low, high in spans):
        return spans[0][0]
    return as_amount(IntervalBatch(runs, widened(np.array(spans, float).T), object()))


def _equal_amount(state: object) -> Number:
    if type(state) is Accounts:
        amounts = amounts_of(state)
        if isinstance(amounts, BranchingAmounts) and len(amounts.groups) == 1:
            return amounts.groups[0][0]
        if isinstance(amounts, GroupedAmounts) and len(amounts.numerators) == 1:
            return Fraction(amounts.numerators[0], amounts.denominator)
    refuse("a state other than equal accounts")


class _Race:
    """`low[item, run]` is at most the item's price; infinite if it is out of the race.

    `turn` is the same, but holds the upper end of a price that is `fresh`. So the item of least
    `turn` is the one to ask next, and if it is fresh, it must win or the run is given up.
    """

    def __init__(self, process: Process, runs: Runs, layers: int) -> None:
        self.process, self.runs, self.election = process, runs, process.election
        amount = _equal_amount(process.start)
        self.live = runs.active.copy()
        self.ledger = Ledger(self.election, runs, amount, layers)
        shape = len(self.election.items), len(runs.active)
        self.lazy = process.rising and shape[0] >= LAZY_FROM
        self.low, self.turn = np.full(shape, -np.inf), np.full(shape, -np.inf)
        self.funded, self.fresh = np.zeros(shape, bool), np.zeros(shape, bool)
        self.room = np.broadcast_to(ends_of(self.election.limit), (2, shape[1])).copy()
        self.costs = [ends_of(cost) for cost in self.election.prices]
        self.recipes, self.recipe_numbers = np.full(shape, -1), dict[Hashable, int]()
        self.exact_prices: dict[float, Number] = {}

    def outcomes(self) -> list[int | None]:
        runs, started = self.runs, self.live.copy()
        while True:
            poll()
            least = self.turn.min(0)
            self.live &= ~runs.given_up & (least < np.inf)
            if not np.count_nonzero(self.live):
                break
            # Either choice keeps the runs abreast, so that they share their calls.
            leader = np.where(self.live, least if self.lazy else -least, np.inf).argmin()
            leader = leader if self.live[leader] else self.live.argmax()
            at = int(self.turn[:, leader].argmin())
            waiting = self.live & (self.turn.argmin(0) == at)
            early = self.live & ~waiting & ~self.fresh[at] & (self.low[at] < np.inf)
            self._ask(at, waiting | early)
            runs.given_up &= ~early | self.funded[at]  # Their doubt may never matter.
        octets = np.packbits(self.funded, 0, bitorder="little").T
        vouched = (started & ~runs.given_up).tolist()
        return [
            int.from_bytes(row.tobytes(), "little") if sure else None
            for row, sure in zip(octets, vouched, strict=True)
        ]

    def _ask(self, at: int, waiting: Flags) -> None:
        runs = self.runs
        self.ledger.look_at(waiting)
        while np.count_nonzero(waiting):
            poll()
            runs.active = waiting.copy()
            with contextlib.suppress(NoRunLeft):
                skipped = self.process.overflow == "skip" and not self._fits(at)
                bid = None if skipped else self.process.bid(IntervalAccounts(self.ledger), 0, at)
                if bid is None or not bid.when:
                    self.low[at, runs.active] = self.turn[at, runs.active] = np.inf
                else:
                    waiting = waiting & ~self._enter(at, bid)
            waiting = waiting & ~(runs.active | runs.given_up)

    def _fits(self, at: int) -> bool:
        cost = self.costs[at]
        return self.runs.decide(cost[1] < self.room[0], cost[0] > self.room[1])

    def _ends(self, price: Number) -> tuple[Floats | float, Floats | float]:
        """An exact price is its own float, so that a tie between two goes by item order."""
        if not isinstance(price, IntervalBatch):
            rounded = float(as_amount(price))
            if self.exact_prices.setdefault(rounded, price) == price:
                return rounded, rounded
        low, high = widened(ends_of(price))
        self.runs.given_up |= self.runs.active & ~((low > -np.inf) & (high < np.inf))
        return low, high

    def _enter(self, at: int, bid: Bid) -> Flags:
        """Note the bid, and fund the item where it surely wins. Returns where it does not."""
        runs, (low, high) = self.runs, self._ends(bid.price)
        runs.given_up |= runs.active & (high < self.low[at])  # The exact run reports that.
        asked = runs.active & ~runs.given_up
        np.copyto(self.low[at], low, where=asked)
        np.copyto(self.turn[at], high, where=asked)
        earlier = self.low[:at].min(0, initial=np.inf)
        later = self.low[at + 1 :]
        ties_matter = self.process.overflow == "stop-if-any"
        if isinstance(bid.price, IntervalBatch) and not ties_matter:
            # Later items with the very same price, such as equal parts of one project, must wait.
            recipe = self.recipe_numbers.setdefault(bid.price.recipe, len(self.recipe_numbers))
            if np.count_nonzero(asked & self.fresh[at]):
                twins = self.fresh[at + 1 :] & (self.recipes[at + 1 :] == recipe)
                later = np.where(twins, np.inf, later)
        else:
            recipe = -1
        self.recipes[at, asked] = recipe
        later = later.min(0, initial=np.inf)
        wins = asked & (high < earlier) & (high < later if ties_matter else high <= later)
        loses: Flags = asked & ~wins
        runs.given_up |= loses & self.fresh[at]
        self.fresh[at] |= loses
        runs.active = wins
        if np.count_nonzero(wins):
            self._fund(at, bid)
        return loses

    def _fund(self, at: int, bid: Bid) -> None:
        runs = self.runs
        if self.process.overflow != "skip" and not self._fits(at):
            self.live &= ~runs.active
            return
        if bid.then:
            state = bid.then()
            if not isinstance(state, IntervalAccounts):
                refuse("a state other than the accounts that the bid was given")
            self.ledger.apply(state.updates)
        won = runs.active
        np.copyto(self.room, widened(self.room - self.costs[at][::-1]), where=won)
        self.funded[at] |= won
        self.low[at, won] = np.inf
        if not self.lazy:
            np.copyto(self.low, -np.inf, where=won & ~self.funded)
        np.copyto(self.turn, self.low, where=won)
        self.fresh &= ~won
