"""Running a rule that funds one item at a time, by item order or under every tie-breaking."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from axiomcheck._errors import TooLargeError
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.terms import Number, as_amount
from axiomcheck._timing.deadline import poll

Overflow: TypeAlias = Literal["skip", "stop", "stop-if-any"]

State: TypeAlias = Any
"""Whatever a rule's own `start` and `then` return."""

Key: TypeAlias = tuple[float, Number]
"""A price behind its float. Rounding never reverses an order, and the price settles a draw."""

MOST_WINNERS = 10_000
_MOST_BIDS = 400_000
_MOST_BIDS_ON_A_CITY = 20_000
LAZY_FROM = 20
"""From this many items, a run relies on `rising` and remembers old prices. No search gets here."""


class FallingPriceError(Exception):
    """An item, named in the argument, bid lower than before or again, against `rising`."""


def too_many_ties() -> TooLargeError:
    return TooLargeError("the ties are too many to list; ask for the outcome by item order instead")


@dataclass(slots=True)
class Bid:
    """An item's claim to be funded next. The lowest `price` wins, and only if `when` holds.

    `then` gives the state after the item is funded, for a rule that has a `start`.
    """

    price: Number
    then: Callable[[], State] | None = None
    when: Condition = True

    def __post_init__(self) -> None:
        if isinstance(self.price, tuple):
            raise TypeError(
                "a Bid's price is one number; to rank by a and then by b, bid a * m + b, "
                "with an m that exceeds every b"
            )
        if self.then is not None and not callable(self.then):
            raise TypeError("a Bid's `then` must be a function; name a condition as when=")


@dataclass(frozen=True)
class Process:
    """A sequential rule set up on one election. `bid` takes the state, the mask and an item."""

    election: Instance
    bid: Callable[[State, int, int], Bid | None]
    start: State = None
    overflow: Overflow = "skip"
    rising: bool = False
    exhaustive: bool = False

    def _offer(self, state: State, funded: int, spent: Number, at: int) -> Bid | None:
        if self.overflow == "skip" and not self._fits(spent, at):
            return None
        bid = self.bid(state, funded, at)
        return bid if bid is not None and bid.when else None

    def _fits(self, spent: Number, at: int) -> bool:
        return bool(spent + self.election.prices[at] <= self.election.limit)

    def _lowest(self, state: State, funded: int, spent: Number) -> list[tuple[int, Bid]]:
        """The items tied for the lowest price, in item order: the plain definition."""
        lowest: list[tuple[int, Bid]] = []
        for at in range(len(self.election.items)):
            if not funded >> at & 1 and (bid := self._offer(state, funded, spent, at)):
                if not lowest or bid.price < lowest[0][1].price:
                    lowest = [(at, bid)]
                elif bid.price == lowest[0][1].price:
                    lowest.append((at, bid))
        return lowest

    def _key(self, price: Number) -> Key:
        if not self.election.money_is_plain:
            return 0.0, price
        try:
            return (amount := as_amount(price)).numerator / amount.denominator, price
        except OverflowError:
            return (math.inf if price > 0 else -math.inf), price

    def _lowest_lazily(
        self, queue: list[tuple[Key, int]], state: State, funded: int, spent: Number
    ) -> list[tuple[int, Bid]]:
        """As `_lowest`, asking only the items whose old price could still be the lowest."""
        fresh: dict[int, Bid] = {}
        lowest: list[tuple[int, Bid]] = []
        least: Key | None = None
        while queue and not (least and queue[0][0] > least):
            poll()
            old, at = heapq.heappop(queue)
            if at in fresh:
                least = old
                lowest.append((at, fresh[at]))
                if self.overflow != "stop-if-any":
                    break
            elif not funded >> at & 1 and (bid := self._offer(state, funded, spent, at)):
                if (key := self._key(bid.price)) < old:
                    raise FallingPriceError(self.election.items[at])
                fresh[at] = bid
                heapq.heappush(queue, (key, at))
        for at, bid in lowest:
            heapq.heappush(queue, (self._key(bid.price), at))
        return lowest

    def _halts(self, lowest: list[tuple[int, Bid]], spent: Number) -> bool:
        return not lowest or (
            self.overflow == "stop-if-any" and not all(self._fits(spent, at) for at, _ in lowest)
        )

    def require_rising(self) -> None:
        """Follow the run by item order, and hold every bid against the item's last one."""
        state, funded = self.start, 0
        spent: Amount = 0
        last: dict[int, Bid | None] = {}
        while True:
            poll()
            for at, item in enumerate(self.election.items):
                bid = None if funded >> at & 1 else self._offer(state, funded, spent, at)
                old = last.get(at, bid)
                if old is not bid and bid and (not old or bid.price < old.price):
                    raise FallingPriceError(item)
                last[at] = bid
            lowest = self._lowest(state, funded, spent)
            if self._halts(lowest, spent) or not self._fits(spent, lowest[0][0]):
                return
            at, chosen = lowest[0]
            state = chosen.then() if chosen.then else state
            funded, spent = funded | 1 << at, spent + self.election.prices[at]

    def by_order(self) -> int:
        state, funded, prices = self.start, 0, self.election.prices
        spent: Amount = 0
        queue = None
        if self.rising and len(prices) >= LAZY_FROM:
            bids = ((self._offer(state, 0, 0, at), at) for at in range(len(prices)))
            queue = sorted((self._key(bid.price), at) for bid, at in bids if bid)
        while True:
            poll()
            if queue is None:
                lowest = self._lowest(state, funded, spent)
            else:
                lowest = self._lowest_lazily(queue, state, funded, spent)
            if self._halts(lowest, spent) or not self._fits(spent, lowest[0][0]):
                exhausted = queue is not None and not lowest
                if exhausted and (late := self._lowest(state, funded, spent)):
                    raise FallingPriceError(self.election.items[late[0][0]])
                return funded
            at, bid = lowest[0]
            state = bid.then() if bid.then else state
            funded, spent = funded | 1 << at, spent + prices[at]

    def all_winners(self) -> set[int]:
        prices = self.election.prices
        winners: set[int] = set()
        seen: set[tuple[int, State]] = set()
        pending: list[tuple[State, int, Number]] = [(self.start, 0, 0)]
        most_bids = _MOST_BIDS_ON_A_CITY if self.election.profile.large else _MOST_BIDS
        hashable = self.election.hashable
        while pending:
            poll()
            state, funded, spent = pending.pop()
            if self.exhaustive and (rest := self._all_that_fit(funded, spent)) is not None:
                winners.add(funded | rest)
                continue
            lowest = self._lowest(state, funded, spent)
            if self._halts(lowest, spent):
                winners.add(funded)
                continue
            most_bids -= (len(lowest) > 1) * len(prices)
            if most_bids < 0 or len(winners) > MOST_WINNERS:
                raise too_many_ties()
            for at, bid in lowest:
                if not self._fits(spent, at):
                    winners.add(funded)
                    continue
                following = bid.then() if bid.then else state
                if hashable or following is None:
                    if (funded | 1 << at, following) in seen:
                        continue
                    seen.add((funded | 1 << at, following))
                pending.append((following, funded | 1 << at, spent + prices[at]))
        return winners

    def _all_that_fit(self, funded: int, spent: Number) -> int | None:
        """The items that still fit, if they also fit together and their order cannot matter."""
        room, rest = self.election.limit - spent, 0
        needed: Number = 0
        for at, price in enumerate(self.election.prices):
            if not funded >> at & 1 and price <= room:
                rest, needed = rest | 1 << at, needed + price
        return rest if needed <= room else None
