"""What an objective sees: the voters' satisfactions with one budget."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from axiomcheck._numbers.products import product_of_powers
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, exact, if_else, is_opaque, maximum


class Satisfactions:
    """The voters' satisfaction with one budget: their `total`, or (satisfaction, voters) pairs."""

    def __init__(self, pairs: Sequence[tuple[Number, Number]]) -> None:
        self._pairs = pairs

    @property
    def total(self) -> Number:
        """The sum over all voters."""
        return sum([value * voters for value, voters in self._pairs])

    @property
    def least(self) -> Number:
        """That of the least satisfied voter, or 0 if there is none."""
        least = maximum([value for value, _ in self._pairs] or [0])
        for value, voters in self._pairs:
            least = if_else((voters > 0) & (value < least), value, least)
        return least

    @property
    def leximin(self) -> tuple[tuple[Number, Number], ...]:
        """A value that compares as the list of the voters' satisfactions in rising order does."""
        levels = groupby(sorted(self), key=lambda pair: pair[0])
        # Of two lists that reach the same level, the one with fewer voters on it is the greater.
        return tuple((value, -sum(voters for _, voters in level)) for value, level in levels)

    def product(self, plus: Number = 0) -> Number:
        """The product of `plus` + satisfaction over the voters. A huge one can only be compared."""
        return product_of_powers([(exact(plus) + value, voters) for value, voters in self._pairs])

    def __iter__(self) -> Iterator[tuple[Number, Number]]:
        if any(is_opaque(voters) for _, voters in self._pairs):
            refuse("a loop over the voters' satisfactions")
        return iter(self._pairs)
