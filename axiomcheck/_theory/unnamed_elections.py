"""Elections as a resolute rule sees them: with the items in order, but without their names."""

from typing import NamedTuple

from axiomcheck._errors import TooLargeError
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._numbers.amounts import Amount

MOST_ITEMS = 12
"""Every set of items is listed."""


class UnnamedElection(NamedTuple):
    limit: Amount
    prices: tuple[Amount, ...]
    ballots: tuple[tuple[int, int], ...]
    """Masks with their counts, in ascending order."""

    def lettered(self) -> Instance:
        return lettered(self.limit, self.prices, dict(self.ballots))

    @property
    def size(self) -> tuple[int, int, Amount, Amount]:
        return len(self.prices), sum(n for _, n in self.ballots), sum(self.prices), self.limit

    def budgets(self) -> list[int]:
        """The sets of items that fit, as masks."""
        if len(self.prices) > MOST_ITEMS:
            raise TooLargeError(f"an election of more than {MOST_ITEMS} items has too many budgets")
        costs: list[Amount] = [0]
        for price in self.prices:
            costs += [cost + price for cost in costs]
        return [mask for mask, cost in enumerate(costs) if cost <= self.limit]


def every_part(election: Instance) -> int:
    """The most parts that any split can have. An outcome must meet an axiom for all of them."""
    return int(max(election.prices))


def nameless(election: Instance) -> UnnamedElection:
    return UnnamedElection(
        election.limit, election.prices, tuple(sorted(election.profile.counts.items()))
    )
