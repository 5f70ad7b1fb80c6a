"""Trying that a satisfaction function gives the same value each time."""

from random import Random

from axiomcheck._define.base import fault_of
from axiomcheck._define.satisfaction import Satisfaction
from axiomcheck._model.funded import Funded
from axiomcheck._model.trials import trial_amounts

_SETS = 300


def require_deterministic(satisfaction: Satisfaction) -> None:
    """Its values are remembered, so a random one would otherwise seem to break some promise."""
    random = Random(0)
    for trial in range(0 if satisfaction.origin.builtin else _SETS):
        costs = [1] if trial == 0 else trial_amounts(random, trial % 4)
        got = Funded(costs, [1] * len(costs), costs)
        try:
            first, second = satisfaction.function(got), satisfaction.function(got)
        except Exception:  # A search runs into the fault too, and shows it on an election.
            continue
        if first != second:
            values = f"items that cost {costs} were worth {first}, and then {second}"
            raise fault_of(satisfaction, f"is not deterministic: {values}")
