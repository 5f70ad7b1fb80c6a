"""Many runs of one rule on elections that differ only in money, on floats where they can vouch."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from axiomcheck._define.rebinding import for_branching_numbers
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._trace.guards import require_same, require_traceable

if TYPE_CHECKING:
    from axiomcheck._winners.many_runs import Span

_FEWEST_AT_ONCE = 8


def may_use_floats(rule: DefinedRule, election: Instance) -> bool:
    return election.profile.large and isinstance(rule, SequentialRule) and rule.start is not None


def vouched_outcomes(
    rule: DefinedRule,
    election: Instance,
    limits: "Sequence[Span]",
    costs: "tuple[str, Sequence[Span]] | None" = None,
) -> list[Budget | None]:
    """As `outcomes_within`. A user's rule must also bear the last outcome out on plain numbers."""
    from axiomcheck._winners.many_runs import outcomes_within

    for function in () if rule.origin.builtin else rule.functions():
        require_traceable(function)
    masks = outcomes_within(for_branching_numbers(rule).process, election, limits, costs)
    named = {mask: election.named(mask) for mask in set(masks) if mask is not None}
    outcomes = [None if mask is None else named[mask] for mask in masks]
    if named and not rule.origin.builtin:
        run = max(run for run, mask in enumerate(masks) if mask is not None)
        plain = election.with_limit(limits[run][0])
        plain = plain.with_cost(costs[0], costs[1][run][0]) if costs else plain
        require_same(outcomes[run], rule.outcome_of(plain), "a rerun")
    return outcomes


def reruns_ahead(limit: Amount, raised: Amount, spent: Amount, step: Amount) -> int | None:
    """A guess at how many more raises fit, if spending grows in proportion to the limit."""
    return int(raised * max(limit - spent, 0) // (spent * step)) if spent else None


class Reruns:
    """A rule's winners at ever higher limits. On a city, many limits are worked out together."""

    def __init__(self, rule: DefinedRule, election: Instance, tied: bool) -> None:
        self._rule, self._election, self._tied = rule, election, tied
        self._on_floats = not tied and may_use_floats(rule, election)
        self._ahead: dict[Amount, Budget | None] = {}
        self._last_step: Amount = 0

    def at(self, limit: Amount, step: Amount, before: Budget) -> tuple[Budget, ...]:
        """`before` is an outcome one `step` lower."""
        if self._on_floats and step == self._last_step and limit not in self._ahead:
            try:
                self._look_ahead(limit, step, self._election.cost(before))
            except Exception:  # The rule needs plain numbers. A real fault shows again below.
                self._on_floats = False
        self._last_step = step
        if (outcome := self._ahead.pop(limit, None)) is not None:
            return (outcome,)
        return self._rule.winners_of(self._election.with_limit(limit), self._tied)

    def _look_ahead(self, limit: Amount, step: Amount, spent: Amount) -> None:
        from axiomcheck._winners.many_runs import runs_at_once

        most = runs_at_once(self._election)
        guess = reruns_ahead(self._election.limit, limit, spent, step)
        count = most if guess is None else min(most, guess + guess // 16 + _FEWEST_AT_ONCE)
        limits = [limit + step * run for run in range(count)]
        outcomes = vouched_outcomes(self._rule, self._election, [(one, one) for one in limits])
        # Steps that keep changing, or ties that floats cannot settle, make this a waste.
        self._on_floats = not self._ahead and 2 * outcomes.count(None) < count
        self._ahead = dict(zip(limits, outcomes, strict=True))
