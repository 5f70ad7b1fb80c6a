"""The plain election value that the inside works on. Users see it through `Election`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Final, TypeAlias

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._model.profile import Profile, bits
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.path_numbers import PathNumber
from axiomcheck._numbers.terms import Term

Budget: TypeAlias = frozenset[str]
"""A set of funded items, by their names."""


@dataclass(eq=False, repr=False)  # Final, not frozen: a search makes millions, and that is slow.
class Instance:
    """An election, unchecked. A mask is a set of items, in which bit i stands for the i-th.

    An engine may put stand-ins in the place of the amounts and of the ballots' counts.
    `unguarded` makes a guarded loop list every set, as it does when the counts are stand-ins.
    """

    limit: Final[Amount]
    items: Final[tuple[str, ...]]
    prices: Final[tuple[Amount, ...]]
    profile: Final[Profile]
    unguarded: Final[bool] = False

    def __reduce__(self) -> tuple[object, ...]:
        return Instance, (self.limit, self.items, self.prices, self.profile)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Instance)
            and (self.limit, self.items, self.prices) == (other.limit, other.items, other.prices)
            and self.profile.counts == other.profile.counts
        )

    def __hash__(self) -> int:
        return hash((self.limit, self.items, self.prices))

    def __repr__(self) -> str:
        if len(self.profile.counts) > 50:
            return f"<Election: {len(self.items)} items, {self.voters} voters, limit {self.limit}>"
        ballots = ", ".join(f"Ballot({self.ordered(names)}, {n})" for names, n in self.ballots)
        return f"Election({self.limit!r}, {self.costs}, [{ballots}])"

    @cached_property
    def places(self) -> dict[str, int]:
        return {item: at for at, item in enumerate(self.items)}

    @cached_property
    def costs(self) -> dict[str, Amount]:
        return dict(zip(self.items, self.prices, strict=True))

    @cached_property
    def ballots(self) -> tuple[tuple[Budget, int], ...]:
        counts = self.profile.counts
        return tuple((self.named(mask), counts[mask]) for mask in sorted(counts))

    @cached_property
    def money_is_plain(self) -> bool:
        return not any(isinstance(amount, Term) for amount in (self.limit, *self.prices))

    @cached_property
    def remembered(self) -> dict[Hashable, Amount]:
        """For values that definitions ask for again and again. Each key holds a `Valuation`."""
        return {}

    @cached_property
    def certificates(self) -> dict[Budget, Callable[[], Mapping[str, int]]]:
        """For sets of items, weights that may refute a price system. Each use checks them."""
        return {}

    @property
    def hashable(self) -> bool:
        """Whether it, and what is computed from it, can be a key. The numbers of a path cannot."""
        return type(self.limit) is not PathNumber and PathNumber not in map(type, self.prices)  # type: ignore[comparison-overlap]

    @property
    def voters(self) -> int:
        return self.profile.voters

    @property
    def size(self) -> tuple[int, int]:
        """A witness is smaller if it has fewer items, or as many and fewer voters."""
        return len(self.items), self.voters

    def place(self, item: str) -> int:
        try:
            return self.places[item]
        except (KeyError, TypeError):
            raise unknown_name("item", str(item), self.items) from None

    def mask(self, items: Iterable[str]) -> int:
        mask = 0
        for item in items:
            mask |= 1 << self.place(item)
        return mask

    def named(self, mask: int) -> Budget:
        return frozenset([self.items[at] for at in bits(mask)])

    def ordered(self, items: Iterable[str]) -> list[str]:
        return sorted(items, key=self.place)

    def cost(self, items: str | Iterable[str]) -> Amount:
        prices, places = self.prices, self.places
        try:
            if isinstance(items, str):
                return prices[places[items]]
            return sum([prices[places[item]] for item in items])
        except KeyError as error:
            raise unknown_name("item", str(error.args[0]), self.items) from None

    def fits(self, items: Iterable[str]) -> bool:
        return self.cost(items) <= self.limit

    def approvals(self, item: str) -> int:
        return self.profile.approvals[self.place(item)]

    def with_limit(self, limit: Amount) -> Instance:
        return self._with_money(limit, self.prices)

    def with_cost(self, item: str, cost: Amount) -> Instance:
        at = self.place(item)
        return self._with_money(self.limit, (*self.prices[:at], cost, *self.prices[at + 1 :]))

    def _with_money(self, limit: Amount, prices: tuple[Amount, ...]) -> Instance:
        other = Instance(limit, self.items, prices, self.profile)
        other.places = self.places
        return other

    def with_counts(self, counts: dict[int, int]) -> Instance:
        return Instance(self.limit, self.items, self.prices, Profile(len(self.items), counts))

    def with_names(self, names: Iterable[str]) -> Instance:
        return Instance(self.limit, tuple(names), self.prices, self.profile)

    def replace(self, old: Iterable[str], new: Mapping[str, Amount]) -> Instance:
        """The new items have the place and the supporters of the earliest old one."""
        gone = set(map(self.place, old))
        rows: list[tuple[str, Amount, int]] = []
        for at, item in enumerate(self.items):
            if at == min(gone):
                rows += [(name, cost, at) for name, cost in new.items()]
            elif at not in gone:
                if item in new:
                    raise InputError(f"the new item {item!r} has the name of one that stays")
                rows.append((item, self.prices[at], at))
        return self._from_rows(rows)

    def only(self, items: Iterable[str]) -> Instance:
        return self.rearranged(list(bits(self.mask(items))))

    def rearranged(self, places: Sequence[int]) -> Instance:
        return self._from_rows([(self.items[at], self.prices[at], at) for at in places])

    def _from_rows(self, rows: Sequence[tuple[str, Amount, int]]) -> Instance:
        names, prices, sources = zip(*rows, strict=True) if rows else ((), (), ())
        return Instance(self.limit, names, prices, self.profile.remapped(sources))


def lettered(limit: Amount, prices: Sequence[Amount], counts: dict[int, int]) -> Instance:
    """An election on the items a, b, c and so on, from ballots given as masks."""
    names = tuple([chr(ord("a") + at) if at < 26 else f"p{at + 1}" for at in range(len(prices))])
    return Instance(limit, names, tuple(prices), Profile(len(prices), counts))
