"""Moving a candidate's numbers along a line, up to where some answer changes."""

from collections.abc import Callable
from random import Random
from typing import TypeAlias

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.magnitudes import WIDE

Line: TypeAlias = Callable[[int], list[int]]
"""All the numbers of a candidate, as they move with the value of one of them."""


def across_a_boundary(
    random: Random, start: Candidate, at: int, differs: Callable[[list[int]], bool], alone: bool
) -> list[Candidate]:
    """Candidates on either side of the nearest boundary, and one beyond it; or none.

    The number at the place `at` leads. Unless it moves `alone`, others may go along with it.
    """
    line, now = _line(random, start, at, alone), start.numbers[at]
    for upwards in random.sample((True, False), 2):
        if found := _boundary(now, lambda value: differs(line(value)), upwards):
            near, far = found
            distance = random.choice((far ** random.random(), far * random.random() ** 2))
            beyond = far + (far - near) * (int(distance) or 1)
            values = [near] * (near != now) + [far] + [beyond] * (beyond > 0)
            return [start.with_numbers(line(value)) for value in values]
    return []


def _line(random: Random, start: Candidate, at: int, alone: bool) -> Line:
    """The number moves alone, or another moves as far, or several grow in proportion."""
    numbers, counts, kind = start.numbers, start.count_places, 1 if alone else random.random()
    alike = [other for other in range(len(numbers)) if (other in counts) == (at in counts)]
    partner = random.choice(alike) if at in counts or not at else 0
    moving = {at, partner} if kind < 0.2 else set(alike) if kind < 0.45 else {at}
    if kind > 0.1:
        for item in range(len(start.costs)):
            family = {item + 1, *start.part_places(item)}
            if item + 1 in moving or (at in family and kind < 0.75):
                moving |= family

    def moved(number: int, value: int) -> int:
        if kind <= 0.1:
            return max(number + value - numbers[at], 1)
        return max((2 * number * value + numbers[at]) // (2 * numbers[at]), 1)

    return lambda value: [moved(n, value) if k in moving else n for k, n in enumerate(numbers)]


def _boundary(start: int, differs: Callable[[int], bool], upwards: bool) -> tuple[int, int] | None:
    """Neighbouring values on one side of `start`, of which only the farther one `differs`."""
    near, step = start, 1
    while not differs(far := max(start + step if upwards else start - step, 1)):
        if far == 1 or far > WIDE.greatest_amount:
            return None
        near, step = far, 4 * step
    while abs(far - near) > 1:
        middle = (near + far) // 2
        near, far = (near, middle) if differs(middle) else (middle, far)
    return near, far
