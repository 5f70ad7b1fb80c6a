"""Making an election smaller, one step at a time, while it passes a test."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeAlias, TypeVar

from axiomcheck._decide.shrink_moves import directions, for_large_numbers, for_small_numbers
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._numbers.amounts import Amount
from axiomcheck._question.question import admissible
from axiomcheck._timing.deadline import poll

_Found = TypeVar("_Found")
Weight: TypeAlias = tuple[Amount, ...]


def weight(election: Instance) -> Weight:
    """Fewer items, then fewer voters, then smaller amounts, then fewer approvals."""
    prices = election.prices
    approvals = sum(election.profile.approvals)
    return len(prices), election.voters, max(prices), sum(prices), election.limit, approvals


class Shrinker(Generic[_Found]):
    """It keeps the lightest election that has passed the test, which gives None for a failure.

    Its methods yield what the test gives at each step, so that a caller can stop at any.
    """

    def __init__(
        self,
        election: Instance,
        test: Callable[[Instance], _Found | None],
        weigh: Callable[[Instance], Weight] = weight,
        most_tests: float = math.inf,
    ) -> None:
        self.election, self._weight = election, weigh(election)
        self._test, self._weigh, self._most_tests = test, weigh, most_tests
        self._tried: set[int] = set()
        """Only hashes, since a city's elections are too large to keep."""

    def repeating(self, moves: Callable[[Instance], Iterable[Instance]]) -> Iterator[_Found]:
        """Take the first move that passes, again and again, until none does."""
        while (found := self._first_passing(moves(self.election))) is not None:
            yield found

    def cutting_large_numbers(self) -> Iterator[_Found]:
        """Scale the numbers down, and then bisect in each direction, until neither helps."""
        start = None
        while start is not self.election:
            yield from self.repeating(for_large_numbers)
            for direction in directions(start := self.election):
                least = direction.least(self.election)
                # What fails by the least step and by a half is unlikely to pass in between.
                probes = (direction.lowered(self.election, n) for n in (least - 1, least // 2, 1))
                if not least or (found := self._first_passing(probes)) is None:
                    continue
                yield found
                for power in reversed(range(least.bit_length())):
                    lower = direction.lowered(self.election, 1 << power)
                    if (found := self._first_passing([lower])) is not None:
                        yield found

    def _first_passing(self, attempts: Iterable[Instance]) -> _Found | None:
        for attempt in attempts:
            poll()
            if len(self._tried) >= self._most_tests:
                break
            if not admissible(self.election, attempt):
                continue
            key = hash((attempt, frozenset(attempt.profile.counts.items())))
            if key in self._tried or (lighter := self._weigh(attempt)) >= self._weight:
                continue
            self._tried.add(key)
            if (found := self._test(attempt)) is not None:
                self.election, self._weight = attempt, lighter
                return found
        return None


def shrinking(election: Instance, test: Callable[[Instance], _Found | None]) -> Iterator[_Found]:
    """What `test` gives for ever smaller elections on the items a, b, c and so on."""
    shrinker = Shrinker(election, lambda attempt: test(relettered(attempt)))
    return shrinker.repeating(for_small_numbers)


def relettered(election: Instance) -> Instance:
    return lettered(election.limit, election.prices, election.profile.counts)
