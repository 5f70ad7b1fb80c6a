"""How large the numbers of a candidate are, and how they are spread."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from random import Random
from typing import TypeAlias

Draw: TypeAlias = Callable[[], int]
"""Each call gives another of one election's costs, or another of its counts."""


class Magnitudes(ABC):
    dearest: tuple[int, ...]
    """One of these bounds the costs of a new election."""
    crowds: tuple[int, ...]
    """One of these bounds the voters who cast each of its ballots."""
    densities: tuple[float, ...]
    """One of these is the chance that a ballot approves an item."""
    greatest_amount: int
    greatest_count: int

    @abstractmethod
    def items(self, random: Random, most: int) -> int: ...

    @abstractmethod
    def ballots(self, random: Random, items: int) -> int: ...

    @abstractmethod
    def numbers(self, random: Random, most: int) -> Draw: ...

    @abstractmethod
    def limit(self, random: Random, costs: list[int], dearest: int) -> int:
        """Often one at which some set only just fits, or only just does not."""

    @abstractmethod
    def units(self, random: Random) -> tuple[int, int]:
        """Factors for the amounts and the counts of an election that was built in small numbers."""


class _Small(Magnitudes):
    """Small numbers tie often, and most violations need nothing more."""

    dearest = (1, 2, 3, 4, 6, 6, 9, 9, 14, 20)
    crowds = (1, 1, 2, 4, 9)
    densities = (0.3, 0.5, 0.5, 0.7)
    greatest_amount = greatest_count = 60

    def items(self, random: Random, most: int) -> int:
        return max(random.randint(1, most), random.randint(1, most))

    def ballots(self, random: Random, items: int) -> int:
        return random.randint(1, 7)

    def numbers(self, random: Random, most: int) -> Draw:
        return lambda: random.randint(1, most)

    def limit(self, random: Random, costs: list[int], dearest: int) -> int:
        if random.random() < 0.4:
            some = sum(cost for cost in costs if random.random() < 0.65)
            return max(some + random.randint(-1, 1), 1)
        return random.randint(min(costs), sum(costs) + dearest // 2)

    def units(self, random: Random) -> tuple[int, int]:
        return 1, 1


class _Wide(Magnitudes):
    """Numbers of every size, in few items and ballots, for violations behind a threshold."""

    dearest = (3, 6, 12, 30, 30, 100, 100, 1000, 1000, 10**4, 10**6, 10**9)
    crowds = (1, 1, 1, 2, 3, 6, 6, 12, 100, 10**4)
    densities = (0.4, 0.5, 0.7, 0.9)
    greatest_amount = 10**11
    greatest_count = 10**6

    def items(self, random: Random, most: int) -> int:
        return min(random.choices((1, 2, 3, 4, 5, most), (1, 8, 10, 4, 1, 1))[0], most)

    def ballots(self, random: Random, items: int) -> int:
        return random.randint(1, random.choice((3, items + 2)))

    def numbers(self, random: Random, most: int) -> Draw:
        """Close together, or of one magnitude, or of several."""
        if random.random() < 0.3:
            width = most // random.choice((2, 4, 10, 50)) + 1
            return lambda: most - random.randrange(width) % most
        spread = random.choice((0, 0.6))
        return lambda: up_to(random, most, spread)

    def limit(self, random: Random, costs: list[int], dearest: int) -> int:
        share = random.choice((0.5, 0.7, 0.9))
        some = sum([cost for cost in costs if random.random() < share]) or random.choice(costs)
        kind = random.random()
        if kind < 0.35:
            return max(some + random.choice((-1, 0, 0, 1)), 1)
        return some + up_to(random, max(costs) * (1 if kind < 0.85 else 5), 0.3)

    def units(self, random: Random) -> tuple[int, int]:
        return up_to(random, 10**6, 1), random.choice(self.crowds)


SMALL: Magnitudes = _Small()
WIDE: Magnitudes = _Wide()


def up_to(random: Random, most: int, spread: float) -> int:
    """A positive number. With the chance `spread`, each magnitude is as likely as any other."""
    if random.random() < spread:
        return round(math.pow(most, random.random()))
    return random.randint(1, most)


class Thresholds:
    """The latest values at which a comparison with a constant was seen to turn."""

    def __init__(self) -> None:
        self._seen: deque[int] = deque(maxlen=50)

    def add(self, value: int) -> None:
        if value > 3:
            self._seen.append(value)

    def numbers(self, random: Random) -> Draw | None:
        """Numbers around one threshold. Half of the time, or if there is none, this is None."""
        if not self._seen or random.random() < 0.5:
            return None
        value, width = random.choice(self._seen), random.choice((0.03, 0.15, 0.3, 0.9))

        def draw() -> int:
            if random.random() < 0.25:
                return value + random.randint(-1, 1)
            return round(value * (1 + random.uniform(-width, width))) or 1

        return draw
