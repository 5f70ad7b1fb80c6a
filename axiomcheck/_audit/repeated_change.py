"""A change by one unit of money, repeated: a rise of the limit, or a discount, of any size."""

import math
from dataclasses import dataclass
from fractions import Fraction

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Demand
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount, simplest
from axiomcheck._numbers.moving_amount import MovingAmount
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Number, as_amount, known_positive
from axiomcheck._trace.guards import require_same, require_traceable

_MOST_JUMPS = 10_000


@dataclass(frozen=True)
class Path:
    """The limit (if `item` is None) or one cost, moved by whole multiples of `step`."""

    item: str | None
    step: Amount

    @property
    def unit(self) -> Amount:
        return self.step if self.step > 0 else -self.step

    def start(self, election: Instance) -> Amount:
        return election.limit if self.item is None else election.cost(self.item)

    def at(self, election: Instance, steps: Number) -> Instance:
        moved = as_amount(known_positive(self.start(election) + self.step * steps))
        return self.setting(election, moved)

    def setting(self, election: Instance, amount: Amount) -> Instance:
        amount = simplest(amount) if isinstance(amount, Fraction) else amount
        if self.item is None:
            return election.with_limit(amount)
        return election.with_cost(self.item, amount)


@dataclass(frozen=True)
class Stretch:
    """The axiom's condition holds for `reach` steps along the `path`; None means for any number."""

    path: Path
    reach: int | None
    arguments: Arguments
    change: Demand

    @property
    def farthest(self) -> float:
        return math.inf if self.reach is None else self.reach


def _path_between(old: Instance, new: Instance) -> Path | None:
    if new.profile is not old.profile or new.items != old.items:
        return None
    gaps = zip([None, *old.items], [old.limit, *old.prices], [new.limit, *new.prices], strict=True)
    moves = [Path(item, now - was) for item, was, now in gaps if (now == was) is not True]
    return moves[0] if len(moves) == 1 and moves[0].step in (1, -1) else None


def path_of(election: Instance, change: Demand) -> Path | None:
    """The path, if the change moves one amount by 1 and asks that what is funded stay funded."""
    stays_funded = change.before is not None and change.before == change.after
    return _path_between(election, change.to) if stays_funded else None


def steps_per_unit(election: Instance) -> int:
    """A step is the smallest unit of the election's amounts, such as a cent."""
    return math.lcm(*(amount.denominator for amount in (election.limit, *election.prices)))


def stretch_of(axiom: Axiom, election: Instance, arguments: Arguments) -> Stretch | None:
    """The stretch, if the change has a path. The axiom always sees the election's own amounts."""
    if not isinstance(change := axiom.form.demand(election, arguments), Demand):
        return None
    if (path := path_of(election, change)) is None:
        return None
    scale = steps_per_unit(election)
    fine = Path(path.item, simplest(Fraction(path.step, scale)))
    last = max(int(path.start(election) * scale) - 1, 0) if path.step < 0 else None
    try:
        require_traceable(axiom.form.function)
        refused = _first_refusal(axiom, election, arguments, fine, last)
    except Exception:  # The axiom cannot be followed along the path, so it is tried as written.
        return None
    # From the last amount at which the axiom allows its change, that change goes a whole unit on.
    reach = refused and refused - 1 + scale
    if last is not None:
        reach = last if reach is None else min(reach, last)
    return Stretch(fine, reach if change.when else 0, arguments, change)


def _first_refusal(
    axiom: Axiom, election: Instance, arguments: Arguments, path: Path, last: int | None
) -> int | None:
    """After how many steps the axiom's `when` first fails, in the election's own amounts."""
    first = axiom.form.change(election, arguments)
    move, steps = _path_between(election, first.to), 0

    def allows(here: Instance) -> bool:
        there = axiom.form.change(here, arguments)
        if _path_between(here, there.to) != move or not there.before == there.after == first.after:
            refuse("a change that differs along the way")
        return bool(there.when)

    for _ in range(_MOST_JUMPS):
        if last is not None and steps >= last:
            return None
        slider = MovingAmount()
        with tracing():
            allowed = allows(path.at(election, steps + slider.steps))
        for plain in () if axiom.origin.builtin else trial_steps(steps, slider.horizon, last):
            require_same(allowed, allows(path.at(election, plain)), f"{plain} steps")
        if not allowed:
            return steps
        if slider.horizon is None:
            return None
        steps += slider.horizon
    refuse("a condition that changes too often")


def trial_steps(first: int, horizon: int | None, last: int | None) -> set[int]:
    """Some of the steps that a slider has covered, to try on plain numbers."""
    end = first + (10**12 if horizon is None else horizon - 1)
    end = end if last is None else max(min(end, last - 1), first)
    return {first, (first + end) // 2, end}
