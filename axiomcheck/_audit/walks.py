"""Following a rule's outcome along a path, from one amount at which it can change to the next."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from axiomcheck._audit.stretch import Path
from axiomcheck._define.rules import Rule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._logic.slider import Slider
from axiomcheck._model.election import Budget, Election

_SINGLE_STEPS_UP_TO = 500
_PROBES_AT_LEAST = 64


@dataclass(frozen=True)
class Leg:
    """The outcome from `first` steps to `last` (None: for ever); only probed, unless `exact`."""

    first: int
    last: int | None
    outcome: Budget
    exact: bool = True


def legs(rule: Rule, election: Election, path: Path, reach: int | None) -> Iterator[Leg]:
    """Consecutive legs from step 1 on. They may run past `reach`, or end short of None."""
    first: int | None = 1
    while first is not None and not isinstance(rule, OptimisingRule):
        slider = Slider()
        try:
            outcome = rule.outcome(path.at(election, first + slider.steps))
        except Exception:  # The rule needs plain numbers. A real fault shows again below.
            break
        last = None if slider.horizon is None else first + slider.horizon - 1
        yield Leg(first, last, outcome)
        first = None if last is None else last + 1
    if first is not None:
        yield from _probed(rule, election, path, reach, first)


def _probed(
    rule: Rule, election: Election, path: Path, reach: int | None, first: int
) -> Iterator[Leg]:
    """Look ahead, and bisect where the outcome differs.

    A max rule that has one outcome at two limits has it at all between: the budget fits at the
    lower, and beats whatever fits at the higher. With an additive satisfaction the same goes for
    two costs, as the gap between two budgets is linear in the cost.
    """
    optimising = isinstance(rule, OptimisingRule)
    convex = isinstance(rule, OptimisingRule) and (
        path.item is None or (rule.utilitarian and rule.valuation.rates is not None)
    )
    total = sum(election._prices)
    ample = max(total - election.limit if optimising else 2 * total, 0) // path.unit + 1
    end = ample if reach is None else reach
    outcome = rule.outcome(path.at(election, first))
    while first < end:
        stride = max(first, 1024) if convex else min(first // 4, end // _PROBES_AT_LEAST)
        low, high = first, min(first + (stride if end > _SINGLE_STEPS_UP_TO else 0) + 1, end)
        ahead = rule.outcome(path.at(election, high))
        while ahead != outcome and high - low > 1:
            middle = (low + high) // 2
            if (between := rule.outcome(path.at(election, middle))) == outcome:
                low = middle
            else:
                high, ahead = middle, between
        yield Leg(first, high - 1, outcome, convex or high - first == 1)
        first, outcome = high, ahead
    settled = reach is None and optimising and path.item is None  # Everything fits from here on.
    yield Leg(first, None if settled else first, outcome)
