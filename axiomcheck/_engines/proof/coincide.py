"""Rules that are one and the same, found by solver."""

import contextlib
import itertools
from fractions import Fraction

from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule, RankedRule
from axiomcheck._engines.proof.changes import additive_rank
from axiomcheck._engines.proof.steps import Claim, NoProofError
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Proof
from axiomcheck._numbers.sealed import tracing
from axiomcheck._numbers.terms import Number, ratio, variable
from axiomcheck._winners.ranked import rank_of

_PROBES = [((), 1), ((), 3), ((2,), 1), ((2,), 5), ((1, 4), 3)]


def _worth(rule: OptimisingRule | RankedRule, gain: Number, cost: Number) -> Number:
    return rank_of(rule.rank, gain, cost) if isinstance(rule, RankedRule) else gain


def _probed(rule: OptimisingRule | RankedRule) -> list[Number]:
    value = rule.valuation.of_costs
    return [_worth(rule, value((*held, cost)) - value(held), cost) for held, cost in _PROBES]


def same_winners(first: DefinedRule, second: DefinedRule) -> Proof:
    """A proof that two rules have the same winners in every election. Raises `Declined`."""
    kinds = OptimisingRule | RankedRule
    if not (isinstance(first, kinds) and isinstance(second, kinds)) or type(first) is not type(
        second
    ):
        raise NoProofError("the rules are of different kinds")
    # A few plain values suggest the factor between the two, and spare Z3 the hopeless pairs.
    pairs = list(zip(_probed(first), _probed(second), strict=True))
    factor = next((ratio(one, other) for one, other in pairs if other), Fraction(1))
    if factor <= 0 or any(one != factor * other for one, other in pairs):
        raise NoProofError("the rules value some item differently")
    steps = []
    for rule in (first, second):
        if isinstance(rule, RankedRule):
            steps += additive_rank(rule)
        elif not rule.utilitarian:
            raise NoProofError("a rule maximises something other than total satisfaction")
    claim, cost = Claim(), variable("cost", least=1)
    held: SetSummary = claim.any_set("held")
    one = _worth(first, claim.gain("first_gain", first.valuation, held, cost), cost)
    other = _worth(second, claim.gain("second_gain", second.valuation, held, cost), cost)
    scaled = "" if factor == 1 else f", up to the factor {factor}"
    statement = f"For each voter, whatever she has, both rules value one more item alike{scaled}."
    steps += claim.discharged("same value", statement, one == factor * other)
    return Proof("coincidence", "Summed over the voters, both rules compare alike.", tuple(steps))


def coinciding(rules: list[DefinedRule]) -> tuple[tuple[str, str], ...]:
    pairs = []
    for first, second in itertools.combinations(rules, 2):
        # Declined, or a definition that terms cannot follow.
        with contextlib.suppress(Exception), tracing():
            same_winners(first, second)
            pairs.append((first.name, second.name))
    return tuple(pairs)
