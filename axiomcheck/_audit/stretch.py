"""A change by one unit of money, repeated: a rise of the limit, or a discount, of any size."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from axiomcheck._define.axioms import Arguments, Axiom
from axiomcheck._define.claims import Change
from axiomcheck._logic.slider import Slider
from axiomcheck._logic.terms import Number, known_positive
from axiomcheck._model.amounts import Amount, simplest
from axiomcheck._model.election import Election

_MOST_JUMPS = 10_000


@dataclass(frozen=True)
class Path:
    """The limit (if `item` is None) or one cost, moved by whole multiples of `step`."""

    item: str | None
    step: Amount

    @property
    def unit(self) -> Amount:
        return self.step if self.step > 0 else -self.step

    def start(self, election: Election) -> Number:
        return election.limit if self.item is None else election.cost(self.item)

    def at(self, election: Election, steps: Number) -> Election:
        moved = self.start(election) + self.step * steps
        moved = simplest(moved) if isinstance(moved, Fraction) else known_positive(moved)
        return (
            election.with_limit(moved)
            if self.item is None
            else election.with_cost(self.item, moved)
        )


@dataclass(frozen=True)
class Stretch:
    """The axiom's condition holds for `reach` steps along the `path`; None means for any number."""

    path: Path
    reach: int | None
    arguments: Arguments
    change: Change


def _path_between(old: Election, new: Election) -> Path | None:
    if new._profile is not old._profile or new.items != old.items:
        return None
    gaps = zip(
        [None, *old.items], [old.limit, *old._prices], [new.limit, *new._prices], strict=True
    )
    moves = [Path(item, now - was) for item, was, now in gaps if (now == was) is not True]
    return moves[0] if len(moves) == 1 and moves[0].step in (1, -1) else None


def stretch_of(axiom: Axiom, election: Election, arguments: Arguments) -> Stretch | None:
    """The stretch, if the axiom moves one amount by 1 and asks that what is funded stay funded.

    Where amounts have decimals, a step is their smallest unit, such as a cent.
    """
    change = axiom._change(election, arguments)
    path = _path_between(election, change.to)
    if path is None or change.before is None or change.before != change.after:
        return None
    scale = math.lcm(*(amount.denominator for amount in (election.limit, *election._prices)))
    prices = tuple(int(price * scale) for price in election._prices)
    whole = Election._of(int(election.limit * scale), election.items, prices, election._profile)
    last = max(path.start(whole) - 1, 0) if path.step < 0 else None
    steps: int | None = 0
    for _ in range(_MOST_JUMPS):
        if steps is None or (last is not None and steps >= last):
            steps = last
            break
        slider = Slider()
        here = path.at(whole, steps + slider.steps)
        try:
            there = axiom._change(here, arguments)
            if (
                _path_between(here, there.to) != path
                or not there.before == there.after == change.after
            ):
                return None
            if not there.when:
                break
        except Exception:  # The axiom cannot be followed along the path, so it is tried as written.
            return None
        steps = None if slider.horizon is None else steps + slider.horizon
    else:
        return None
    return Stretch(Path(path.item, simplest(Fraction(path.step, scale))), steps, arguments, change)
