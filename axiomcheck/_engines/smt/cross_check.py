"""Holding the formulas of a user's rule and axiom against what they do on plain numbers."""

from random import Random

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Demand
from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._engines.smt.joins import try_join
from axiomcheck._engines.smt.queries import symbolic_cases
from axiomcheck._engines.smt.winners import symbolic_winners
from axiomcheck._model.calls import per_call
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._model.trials import trial_election
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.sealed import tracing
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import (
    any_election,
    case_at,
    election_at,
    money_atoms,
    trial_point,
)
from axiomcheck._trace.guards import require_same, require_traceable

_TRIALS = 40
_MOST_CASES = 12


def require_faithful(question: Question, items: int) -> None:
    """Raises `NotEncodableError`. The tests do this for the built-in definitions."""
    if not question.rule.origin.builtin:
        try_rule(question.rule, items)
    if not question.axiom.origin.builtin:
        try_axiom(question.axiom, items, question.parts)


def _point(election: Instance, random: Random) -> Point:
    return trial_point(election, trial_election(random, len(money_atoms(election)) - 1), random)


@per_call
def try_rule(rule: DefinedRule, items: int) -> None:
    for function in rule.functions():
        require_traceable(function)
    general, random = any_election(items), Random(items)
    masks = range(1 << items)
    with tracing():
        if isinstance(rule, OptimisingRule):
            formulas = list(map(rule.objective(general), masks))
        else:
            wins = symbolic_winners(rule, general, by_order=False).wins
    for _ in range(_TRIALS):
        election = election_at(point := _point(general, random), general)
        if isinstance(rule, OptimisingRule):
            values = list(map(rule.objective(election), masks))
            require_same(list(map(point.number, formulas)), values, repr(election))
        else:
            winners = {election.named(mask) for mask in masks if point.truth(wins[mask])}
            require_same(winners, set(rule.winners_of(election)), repr(election))


@per_call
def try_axiom(axiom: Axiom, items: int, parts: int) -> None:
    require_traceable(axiom.form.function)
    random = Random(items)
    cases = list(symbolic_cases(parts, any_election(items), {}, list(axiom.form.ranges.items())))
    for case, needs in random.sample(cases, min(len(cases), _MOST_CASES)):
        points = [_point(case.election, random) for _ in range(_TRIALS // 2)]
        with tracing():
            compare = _try_change if axiom.form.about_change else _try_objections
            compare(axiom, case, [point for point in points if point.truth(needs)], random)


def _some_sets(election: Instance, random: Random) -> list[frozenset[str]]:
    return [election.named(random.getrandbits(len(election.items))) for _ in range(4)]


def _try_change(axiom: Axiom, case: Case, points: list[Point], random: Random) -> None:
    if not isinstance(traced := axiom.form.demand(case.election, case.arguments), Demand):
        try_join(axiom, traced, case, points, random)
        return
    pairs = list(zip(_some_sets(case.election, random), _some_sets(traced.to, random), strict=True))
    allows = [traced.allows(*pair) for pair in pairs] if traced.when is not False else []
    for point in points:
        plain = case_at(point, case)
        election, arguments = plain.election, plain.arguments
        change, where = axiom.form.change(election, arguments), repr(election)
        require_same(point.truth(traced.when), bool(change.when), where)
        if change.when:
            require_same(election_at(point, traced.to), change.to, where)
            for (old, new), formula in zip(pairs, allows, strict=True):
                if election.fits(old) and change.to.fits(new):
                    require_same(point.truth(formula), change.allows(old, new), where)


def _try_objections(axiom: Axiom, case: Case, points: list[Point], random: Random) -> None:
    for outcome in _some_sets(case.election, random):
        traced = axiom.form.objected(case.election, case.arguments, outcome)
        for point in points:
            plain = case_at(point, case)
            election, arguments = plain.election, plain.arguments
            if election.fits(outcome):
                plainly = axiom.form.objected(election, arguments, outcome)
                require_same(point.truth(traced), plainly, repr(election))
