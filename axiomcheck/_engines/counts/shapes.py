"""What is fixed before any voter is counted: the items, the money, and the budget that must win."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from axiomcheck._model.election import Election, election_of
from axiomcheck._model.instance import Budget, Instance, lettered
from axiomcheck._model.profile import bits

MOST_KINDS = 7
_SINGLES_BESIDE_TWINS = (4, 5)
_MOST_LOSERS = 4
_MONEY_LEFT = (1, 1, 1, 1, 2, 2, 3, 0)


@dataclass(frozen=True)
class Target:
    """In item order: funded items, funded `twins` that share their supporters, and the losers.

    A kind is a single item or all the twins, and a ballot approves any set of kinds.
    """

    funded: tuple[int, ...]
    twins: int
    losers: tuple[int, ...]
    """Like `funded`, these are the items' costs. Each twin costs 1."""
    left: int = 0
    """The money that the funded items leave."""

    @property
    def prices(self) -> tuple[int, ...]:
        return self.funded + (1,) * self.twins + self.losers

    @property
    def outcome(self) -> int:
        return (1 << len(self.funded) + self.twins) - 1

    @property
    def twin_mask(self) -> int:
        return (1 << self.twins) - 1 << len(self.funded)

    @property
    def loser_mask(self) -> int:
        return (1 << len(self.prices)) - 1 - self.outcome

    @cached_property
    def kinds(self) -> list[int]:
        singles = [1 << at for at in range(len(self.prices)) if not self.twin_mask >> at & 1]
        return singles + [self.twin_mask] * (self.twins > 0)

    @cached_property
    def ballots(self) -> list[int]:
        kinds = self.kinds
        return [sum(kinds[at] for at in bits(some)) for some in range(1 << len(kinds))]

    def election(self, counts: Sequence[int]) -> Instance:
        """A count may be a stand-in. Ballots that plainly nobody casts are left out."""
        pairs = zip(self.ballots, counts, strict=True)
        cast = {ballot: n for ballot, n in pairs if type(n) is not int or n}
        return lettered(sum(self.funded) + self.twins + self.left, self.prices, cast)


def shapes(most_items: int, random: Random, dearest: int, thrifty: bool) -> Iterator[Target]:
    """One round, by rising number of items. A `thrifty` rule leaves money that would buy more."""
    for items in range(2, most_items + 1):
        for singles in (items,) if items <= MOST_KINDS else _SINGLES_BESIDE_TWINS:
            for losers in range(1, min(singles, _MOST_LOSERS + 1)):
                costs = tuple(random.randint(1, dearest) for _ in range(singles))
                left = random.randrange(min(costs[:losers]))
                if thrifty:
                    left += min(random.choice(_MONEY_LEFT), losers)
                yield Target(costs[losers:], items - singles, costs[:losers], left)


class FewSets(Election):
    """An election that shows an axiom only a few of the sets that a group could ask for.

    They hold every loser, since a smaller shape has the others, and all the twins or none.
    """

    _sets: list[Budget]

    @classmethod
    def of(cls, shape: Target, election: Instance) -> FewSets:
        firsts = [(1 << some) - 1 for some in range(len(shape.funded) + 1)]
        masks = [shape.loser_mask | t | f for t in sorted({0, shape.twin_mask}) for f in firsts]
        face = cls.__new__(cls)
        sets = [items for items in map(election.named, masks) if election.fits(items)]
        vars(face).update(vars(election_of(election)), _sets=sets)
        return face

    def budgets(self, *, guarded: bool = False) -> Iterator[Budget]:
        return iter(self._sets)

    def deserved_sets(self, *, guarded: bool = False) -> Iterator[Budget]:
        return iter(self._sets)
