"""Rules that are one and the same, found by solver."""

import contextlib
import itertools
from fractions import Fraction

from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import FrameworkRule
from axiomcheck._engines.proof.arguments import Derivation, written_proof
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.ranked import additive_rank, rank_of
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir.evaluation import is_total, satisfaction_with
from axiomcheck._ir.forms import Optimising, Ranked
from axiomcheck._model.funded import Funded
from axiomcheck._model.results import Proof
from axiomcheck._numbers.terms import Number, ratio, variable
from axiomcheck._read.rules import read_rule

_PROBES = [((), 1), ((), 3), ((2,), 1), ((2,), 5), ((1, 4), 3)]


def _worth(rule: Optimising | Ranked, gain: Number, cost: Number) -> Number:
    return rank_of(rule, gain, cost) if isinstance(rule, Ranked) else gain


def _probed(rule: Optimising | Ranked) -> list[Number]:
    def value(*costs: int) -> Number:
        return satisfaction_with(rule.satisfaction, Funded(costs))

    return [_worth(rule, value(*held, cost) - value(*held), cost) for held, cost in _PROBES]


def same_winners(one: DefinedRule, other: DefinedRule) -> Proof:
    """A proof that two rules have the same winners in every election. Raises `NoProofError`."""
    if not isinstance(one, FrameworkRule) or type(one) is not type(other):
        raise NoProofError("the rules are of different kinds")
    first, second = read_rule(one), read_rule(other)
    assert isinstance(first, Optimising | Ranked) and isinstance(second, Optimising | Ranked)
    try:
        derivation = _derivation(first, second)
    except (NotEncodableError, ZeroDivisionError) as error:
        raise NoProofError(f"cannot follow {error}") from None
    return written_proof(derivation, {"The first rule": first, "The second rule": second})


def _derivation(first: Optimising | Ranked, second: Optimising | Ranked) -> Derivation:
    # A few plain values suggest the factor between the two, and spare Z3 the hopeless pairs.
    pairs = list(zip(_probed(first), _probed(second), strict=True))
    factor = next((ratio(one, other) for one, other in pairs if other), Fraction(1))
    if factor <= 0 or any(one != factor * other for one, other in pairs):
        raise NoProofError("the rules value some item differently")
    steps = []
    for rule in (first, second):
        if isinstance(rule, Ranked):
            steps += additive_rank(rule)
        elif not is_total(rule.objective):
            raise NoProofError("a rule maximises something other than total satisfaction")
    step, cost = Obligation(), variable("cost", least=1)
    held = step.any_set("held")
    one = _worth(first, step.gain("first_gain", first.satisfaction, held, cost), cost)
    other = _worth(second, step.gain("second_gain", second.satisfaction, held, cost), cost)
    scaled = "" if factor == 1 else f", up to the factor {factor}"
    claim = f"For each voter, whatever she has, both rules value one more item alike{scaled}."
    steps += step.discharged("same value", claim, one == factor * other)
    return Derivation("coincidence", ["Rules that coincide"], steps)


def coinciding(rules: list[DefinedRule]) -> tuple[tuple[str, str], ...]:
    pairs = []
    for first, second in itertools.combinations(rules, 2):
        with contextlib.suppress(NoProofError):
            same_winners(first, second)
            pairs.append((first.name, second.name))
    return tuple(pairs)
