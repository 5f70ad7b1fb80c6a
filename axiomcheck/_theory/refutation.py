"""A short argument that no choice works on a core: by striking budgets out, and by cases."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from axiomcheck._errors import InternalError
from axiomcheck._model.profile import bits
from axiomcheck._theory.demands import Budgets, Link
from axiomcheck._timing.deadline import poll

Open: TypeAlias = tuple[Budgets, ...]
"""The budgets that each election of the core may still choose."""


@dataclass(frozen=True, eq=False)
class Strike:
    """Links that make the same change to the elections at `places`, used against one of these."""

    election: int
    places: tuple[int, ...]
    links: list[Link]
    _known: dict[Open, Budgets] = field(default_factory=dict)

    def leaves(self, left: Open) -> Budgets:
        if (key := tuple([left[at] for at in self.places])) not in self._known:
            allowed = (each for each in self.choices(left) if not self._forbids(each))
            self._known[key] = sum({1 << each[self.election] for each in allowed})
        return self._known[key]

    def choices(self, left: Open) -> Iterator[dict[int, int]]:
        """A change may lead back to the same election, which then has just one outcome."""
        distinct = list(dict.fromkeys(self.places))
        for masks in itertools.product(*(bits(left[at]) for at in distinct)):
            yield dict(zip(distinct, masks, strict=True))

    def _forbids(self, chosen: dict[int, int]) -> bool:
        return any(
            all(budgets >> chosen[at] & 1 for at, budgets in zip(self.places, sets, strict=True))
            for link in self.links
            for sets in link.forbidden
        )


@dataclass(frozen=True)
class Supposition:
    """If the election chooses one of `budgets`, the `moves` leave some election with none."""

    election: int
    budgets: Budgets
    moves: list[Move]

    def leaves(self, left: Open) -> Budgets:
        refuted = refutes(self.moves, narrowed(left, self.election, self.budgets))
        return left[self.election] & ~self.budgets if refuted else left[self.election]


Move: TypeAlias = Strike | Supposition


def narrowed(left: Open, at: int, budgets: Budgets) -> Open:
    return (*left[:at], left[at] & budgets, *left[at + 1 :])


def refutes(moves: Sequence[Move], left: Open) -> bool:
    for move in moves:
        left = narrowed(left, move.election, move.leaves(left))
    return not all(left)


def refutation(strikes: Sequence[Strike], left: Open) -> list[Move]:
    """Moves that leave some election with no budget, and of which none can be dropped."""
    moves, now = _struck(strikes, left)
    while all(now):
        poll()
        at, budgets = _best_case(strikes, now)
        supposed = Supposition(at, budgets, refutation(strikes, narrowed(now, at, budgets)))
        more, now = _struck(strikes, narrowed(now, at, ~budgets))
        moves += [supposed, *more]
    return _pruned(moves, lambda kept: refutes(kept, left))


def _pruned(moves: list[Move], suffice: Callable[[list[Move]], bool]) -> list[Move]:
    for place in reversed(range(len(moves))):
        if suffice(fewer := moves[:place] + moves[place + 1 :]):
            moves = fewer
    return moves


def _struck(strikes: Sequence[Strike], left: Open) -> tuple[list[Move], Open]:
    """Strikes out all that follows without cases, up to the first contradiction."""
    moves: list[Move] = []
    while True:
        poll()
        before = len(moves)
        for strike in strikes:
            if (leaves := strike.leaves(left)) != left[strike.election]:
                moves.append(strike)
                left = narrowed(left, strike.election, leaves)
                if not leaves:
                    return moves, left
        if len(moves) == before:
            return moves, left


def _best_case(strikes: Sequence[Strike], left: Open) -> tuple[int, Budgets]:
    """The simpler half of the division after which least is open."""

    def outlook(case: tuple[int, Budgets]) -> tuple[int, int]:
        moves, after = _struck(strikes, narrowed(left, *case))
        return all(after) * sum(each.bit_count() for each in after), len(moves)

    ranked = []
    for at, budgets in enumerate(left):
        masks = list(bits(budgets))
        funding = (sum(1 << m for m in masks if m >> item & 1) for item in bits(_union(masks)))
        for part in sorted({*(1 << mask for mask in masks), *funding} - {budgets}):
            (one, first), (other, _) = sorted((outlook((at, p)), p) for p in (part, budgets - part))
            ranked.append((one[0] + other[0], one[1] + other[1], at, first))
    if not ranked:
        raise InternalError("the solver found an impossibility where some choice works")
    return min(ranked)[2:]


def _union(masks: list[int]) -> int:
    return sum({1 << at for mask in masks for at in bits(mask)})
