"""Following a rule's outcome along a path, from one amount at which it can change to the next."""

from collections.abc import Iterator
from dataclasses import dataclass

from axiomcheck._audit.completion_sweep import CompletionSweep
from axiomcheck._audit.repeated_change import Path, trial_steps
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._define.satisfaction import FrameworkRule, OptimisingRule
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.moving_amount import MovingAmount
from axiomcheck._numbers.sealed import tracing
from axiomcheck._timing.deadline import poll
from axiomcheck._trace.guards import require_same, require_traceable
from axiomcheck._winners.optimal import plain_optima
from axiomcheck._winners.order import first_by_order

_FEW_ITEMS = 8
_SINGLE_STEPS_UP_TO = 500
_PROBES_AT_LEAST = 64


@dataclass(frozen=True)
class Leg:
    """The outcome from `first` steps to `last` (None: for ever); only probed, unless `exact`."""

    first: int
    last: int | None
    outcome: Budget
    exact: bool = True


def legs(rule: DefinedRule, election: Instance, path: Path, reach: int | None) -> Iterator[Leg]:
    """Consecutive legs from step 1 on. They may run past `reach`, or end short of None."""
    first: int | None = 1
    charts = CompletionSweep()
    while first is not None and _worth_following(rule, election, path):
        poll()
        try:
            leg = _followed(rule, election, path, reach, first, MovingAmount(charts))
        except Exception:  # The rule needs plain numbers. A real fault shows again below.
            break
        yield leg
        first = None if leg.last is None else leg.last + 1
    if first is not None:
        yield from _probed(rule, election, path, reach, first)


def slow_to_follow(rule: DefinedRule, election: Instance) -> bool:
    """Whether the rule may keep accounts for a city's voters, itself or in a rule that it runs."""
    stateless = isinstance(rule, SequentialRule) and not rule.start
    return election.profile.large and not (stateless or isinstance(rule, FrameworkRule))


def _worth_following(rule: DefinedRule, election: Instance, path: Path) -> bool:
    if isinstance(rule, OptimisingRule):
        few = len(election.items) <= _FEW_ITEMS and not election.profile.large
        return few and not _holds_between(rule, path, rule.outcome_of(election))
    return True


def _followed(
    rule: DefinedRule,
    election: Instance,
    path: Path,
    reach: int | None,
    first: int,
    slider: MovingAmount,
) -> Leg:
    """Run the rule on a moving amount, which tells how far no comparison flips."""
    moving = path.at(election, first + slider.steps)
    for function in rule.functions():
        require_traceable(function)
    with tracing():
        if isinstance(rule, OptimisingRule):
            optima = plain_optima(moving, rule.objective(moving))
            outcome = moving.named(first_by_order(optima, len(moving.items)))
        else:
            outcome = rule.outcome_of(moving)
    if not rule.origin.builtin:
        for steps in trial_steps(first, slider.horizon, reach and reach + 1):
            require_same(outcome, rule.outcome_of(path.at(election, steps)), f"{steps} steps")
    return Leg(first, None if slider.horizon is None else first + slider.horizon - 1, outcome)


def _holds_between(rule: DefinedRule, path: Path, outcome: Budget) -> bool:
    """Whether an outcome that the rule has at two amounts is its outcome at all between.

    For a max rule and two limits it is: the budget fits at the lower, and beats whatever fits at
    the higher. For two costs it is if satisfaction is additive and the outcome has the item: then
    it fits at the higher cost, whatever fits in between does at the lower, and its lead over
    another budget is constant or linear. Without the item, a rival may win only in between: once
    it fits, and while it is still worth enough. That cannot be if a cut never lowers its worth.
    """
    if not isinstance(rule, OptimisingRule) or path.item is None:
        return isinstance(rule, OptimisingRule)
    rates = rule.valuation.rates if rule.utilitarian else None
    return rates is not None and (path.item in outcome or rates[1] <= 0)


def _probed(
    rule: DefinedRule, election: Instance, path: Path, reach: int | None, first: int
) -> Iterator[Leg]:
    """Look ahead, and bisect where the outcome differs."""
    optimising = isinstance(rule, OptimisingRule)
    total = sum(election.prices)
    ample = max(total - election.limit if optimising else 2 * total, 0) // path.unit + 1
    if path.item is not None:
        ample = max(ample, election.limit // path.unit + 1)
    end = ample if reach is None else reach
    outcome = rule.outcome_of(path.at(election, first))
    while first < end:
        poll()
        convex = _holds_between(rule, path, outcome)
        stride = max(first, 1024) if convex else min(first // 4, end // _PROBES_AT_LEAST)
        low, high = first, min(first + (stride if end > _SINGLE_STEPS_UP_TO else 0) + 1, end)
        ahead = rule.outcome_of(path.at(election, high))
        while ahead != outcome and high - low > 1:
            middle = (low + high) // 2
            if (between := rule.outcome_of(path.at(election, middle))) == outcome:
                low = middle
            else:
                high, ahead = middle, between
        yield Leg(first, high - 1, outcome, convex or high - first == 1)
        first, outcome = high, ahead
    settled = reach is None and optimising and path.item is None  # Everything fits from here on.
    yield Leg(first, None if settled else first, outcome)
