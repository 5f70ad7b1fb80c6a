"""`run` with a time limit. Only this command ever sees a budget that may not be the best."""

import math
from dataclasses import dataclass
from fractions import Fraction

from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._errors import InputError, OutOfTime
from axiomcheck._formats.json_elections import plain
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount, written
from axiomcheck._tasks.limits import time_limit

USUAL_SECONDS = 60
TIMEOUT_HELP = (
    "for one call of a definition of yours; and for a max rule by the cheapest or dearest item, "
    f"which then stops with the best budget found, marked approximate (default: {USUAL_SECONDS})"
)


@dataclass(frozen=True)
class Shortfall:
    """The budget found has `value`, and no budget has more than `bound`."""

    seconds: float
    value: Amount
    bound: Amount

    @property
    def gap(self) -> float | None:
        """The share of the best value that may be lost, rounded up to four places."""
        if self.value < 0 or self.bound <= 0:
            return None
        return math.ceil(10_000 * (1 - Fraction(self.value) / self.bound)) / 10_000

    def json(self) -> dict[str, object]:
        amounts = {"value": plain(self.value), "bound": plain(self.bound)}
        return {"approximate": True, **amounts, "gap": self.gap}

    def text(self) -> str:
        value, bound = (written(amount, grouped=True) for amount in (self.value, self.bound))
        gap = "" if self.gap is None else f", a gap of {self.gap:.2%}"
        return (
            f"APPROXIMATE: time ran out after {self.seconds:g} s (--timeout). This budget has a "
            f"total satisfaction of {value}, and none has more than {bound}{gap}"
        )


def _can_stop(rule: DefinedRule) -> bool:
    if not (isinstance(rule, OptimisingRule) and rule.utilitarian):
        return False
    return rule.valuation.figures in (frozenset({"cheapest"}), frozenset({"dearest"}))


def require_usable(seconds: float | None, rule: DefinedRule, one_by_default: bool) -> None:
    if seconds is not None and rule.origin.builtin and not (one_by_default and _can_stop(rule)):
        raise InputError(
            "--timeout is for a rule of your own, or for one outcome of a max rule by the cheapest "
            "or dearest item, such as max-cheapest, without --algorithm"
        )


def outcome_in_time(
    rule: DefinedRule, election: Instance, seconds: float | None
) -> tuple[Budget, Shortfall | None]:
    if not (isinstance(rule, OptimisingRule) and _can_stop(rule)):
        return rule.outcome_of(election), None
    seconds = seconds or USUAL_SECONDS
    try:
        with time_limit(seconds):
            return rule.outcome_of(election), None
    except OutOfTime:
        from axiomcheck._winners.extremes import estimated

        found = estimated(election, rule.valuation)
        # Rounding the bound up keeps it true, and short.
        return election.named(found.budget), Shortfall(seconds, found.value, math.ceil(found.bound))
