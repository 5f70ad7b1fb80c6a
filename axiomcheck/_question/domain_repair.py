"""Bringing a drawn election into a domain, of which nothing is asked but whether it has one.

A walk starts at the last election that was inside. It takes over the draw's costs, ballots and
limit piece by piece, and keeps each step that stays inside. So it serves plain Python too.
"""

import functools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Self

from axiomcheck._define.domains import Domain
from axiomcheck._model.calls import per_call
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._numbers.amounts import Amount
from axiomcheck._question.domain_numbers import named_numbers
from axiomcheck._question.question import Question
from axiomcheck._question.simple_elections import simple_election
from axiomcheck._question.traced_domains import solved_example

_TRIES_FOR_A_START = 600
_HOPELESS_AFTER = 40
_SECOND_CHANCE = 0.05


@dataclass(frozen=True)
class Region:
    """The elections that are in all the domains, and have at most these voters and costs."""

    domains: tuple[Domain, ...]
    voters: int | None = None
    cost: int | None = None

    @classmethod
    def of(cls, question: Question) -> Self:
        return cls(question.domains, question.voters, question.cost)

    def __contains__(self, election: Instance) -> bool:
        if self.voters and election.voters > self.voters:
            return False
        if self.cost and max(election.prices) > self.cost:
            return False
        return all(domain.condition(election) for domain in self.domains)


@per_call
def some_election(region: Region, items: int) -> Instance | None:
    """An election of the region with so many items, if one can be found."""
    random, notable = Random(items), named_numbers(region.domains)
    for _ in range(_TRIES_FOR_A_START):
        if (election := simple_election(random, items, notable)) in region:
            return election
    solved = solved_example(region.domains, items, region.voters, region.cost)
    return solved if solved and solved in region else None


class Walker:
    """What it gives depends only on `random`, and on what it was asked before."""

    def __init__(self, region: Region, random: Random) -> None:
        self._region, self._random = region, random
        self._latest: dict[int, Instance] = {}
        self._failures: Counter[str] = Counter()

    def like(self, wanted: Instance) -> Instance | None:
        """The election itself, or one like it in the region; None if none of its size is known."""
        if not self._region.domains:
            return wanted
        if wanted in self._region:
            self._latest[len(wanted.items)] = wanted
            return wanted
        if not self._begin(len(wanted.items)):
            return None
        self._take_costs(wanted.prices)
        self._take_ballots(wanted.profile.counts)
        limit = max(-(-wanted.limit * sum(self._now.prices) // sum(wanted.prices)), 1)
        fallback = self._random.randint(1, int(sum(self._now.prices)))
        self._step("limit", map(self._now.with_limit, (limit, fallback, max(self._now.prices))))
        self._latest[len(wanted.items)] = self._now
        return self._now

    def costs_like(self, costs: list[int]) -> list[int]:
        """Costs that the region allows, for a sampler that derives the limit from them."""
        if not self._region.domains or not self._begin(len(costs)):
            return costs
        self._take_costs(tuple(costs))
        self._latest[len(costs)] = self._now
        return list(map(int, self._now.prices))

    def _begin(self, items: int) -> bool:
        if start := self._latest.get(items) or some_election(self._region, items):
            self._now: Instance = start
        return start is not None

    def _step(self, kind: str, candidates: Iterable[Instance]) -> bool:
        """Move to the first that is inside. A kind of step that keeps failing is seldom tried."""
        if self._failures[kind] > _HOPELESS_AFTER and self._random.random() > _SECOND_CHANCE:
            return False
        for candidate in candidates:
            if candidate.profile.counts and candidate in self._region:
                self._now, self._failures[kind] = candidate, 0
                return True
        self._failures[kind] += 1
        return False

    def _priced(self, *choices: Sequence[Amount]) -> Iterator[Instance]:
        now = self._now
        for costs in map(tuple, choices):
            if costs != now.prices:
                scaled = -(-now.limit * sum(costs) // sum(now.prices))
                for limit in dict.fromkeys((scaled, now.limit, max(costs))):
                    yield Instance(limit, now.items, costs, now.profile)

    def _take_costs(self, costs: tuple[Amount, ...]) -> None:
        if costs == self._now.prices or self._step("costs", self._priced(costs)):
            return
        random, factor = self._random, self._random.choice(costs)
        self._step("equal costs", self._priced([factor] * len(costs)))
        for at, cost in enumerate(costs):
            now = self._now.prices
            if cost != now[at]:
                notable = random.choice([1, 2, 3, *named_numbers(self._region.domains)])
                near = max(now[at] + random.choice((-1, 1)) * cost, 1)
                values = (cost, *random.sample((notable, notable * cost, near), 2))
                self._step("cost", self._priced(*((*now[:at], c, *now[at + 1 :]) for c in values)))

    def _cast(self, mask: int, count: int, without: int | None = None) -> Instance:
        counts = {m: n for m, n in self._now.profile.counts.items() if m != without}
        return self._now.with_counts(counts | {mask: count} if count else counts)

    def _take_ballots(self, wanted: dict[int, int]) -> None:
        if self._step("ballots", [self._now.with_counts(wanted)]):
            return
        random, old = self._random, list(self._now.profile.counts)
        self._withdraw(old)  # They would stand in the way of the new ones.
        for mask, count in wanted.items():
            if not self._step("ballot", (self._cast(m, count) for m in self._variants(mask))):
                gone, many = random.choice(list(self._now.profile.counts.items()))
                moved = random.randint(1, many)
                self._step("swap", self._swaps(gone, mask, moved))
        self._withdraw([mask for mask in old if mask not in wanted])

    def _withdraw(self, masks: list[int]) -> None:
        for mask in masks:
            if mask in self._now.profile.counts and len(self._now.profile.counts) > 1:
                self._step("withdrawal", [self._cast(mask, 0, without=mask)])

    def _swaps(self, old: int, new: int, voters: int) -> Iterator[Instance]:
        """So many voters cast another ballot, which keeps the number of voters."""
        for mask in self._variants(new):
            counts = Counter(self._now.profile.counts)
            counts.subtract({old: voters})
            counts.update({mask: voters})
            yield self._now.with_counts(dict(+counts))

    def _variants(self, mask: int) -> Iterator[int]:
        """The ballot; and then others that overlap less with those cast, or are of other sizes."""
        yield mask
        random, cast, width = self._random, list(self._now.profile.counts), len(self._now.items)
        other, some = random.choice(cast), random.getrandbits(width)
        apart = mask & ~functools.reduce(int.__or__, cast)
        sized = sum(1 << at for at in random.sample(range(width), other.bit_count()))
        near = [apart, apart & some, mask & some, mask & other, mask | other, mask | some, sized]
        yield from random.sample(variants := sorted({*near} - {0, mask}), len(variants))


def drawn_in(region: Region, items: int, how_many: int) -> Iterator[Instance]:
    """Elections of the region with so many items, always the same ones."""
    random = Random(items)
    walker = Walker(region, random)
    for _ in range(how_many):
        costs = [random.randint(1, random.choice((2, 4, 12))) for _ in range(items)]
        counts = {random.getrandbits(items): random.randint(1, 3) for _ in range(items + 1)}
        if items > 1 and random.random() < 0.3:  # Two items get the same supporters.
            counts = {mask & ~1 | mask >> 1 & 1: count for mask, count in counts.items()}
        if election := walker.like(lettered(random.randint(1, sum(costs)), costs, counts)):
            yield election
