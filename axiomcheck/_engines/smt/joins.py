"""Formulas for an axiom that joins elections, and for a change that may leave no voter."""

import itertools
from collections.abc import Iterator
from random import Random

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Demand, JoinDemand
from axiomcheck._engines.smt.winners import SymbolicWinners, symbolic_winners
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies, negate
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.terms import as_amount, known_positive
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import case_at, election_at
from axiomcheck._trace.guards import require_same

_TRIED_OUTCOMES = 8


def voters_remain(election: Instance, demand: Demand | JoinDemand) -> list[Condition]:
    others = (other.voters for other in demand.others)
    return [voters >= 1 for voters in others if (voters == election.voters) is not True]


def _outcomes(election: Instance, winners: SymbolicWinners) -> list[tuple[Budget, Condition]]:
    return [(election.named(mask), wins) for mask, wins in enumerate(winners.wins)]


def _with_positive_money(raw: Instance) -> Instance:
    limit, *prices = (as_amount(known_positive(amount)) for amount in (raw.limit, *raw.prices))
    return Instance(limit, raw.items, tuple(prices), raw.profile)


def violated_by_join(
    question: Question, election: Instance, together: SymbolicWinners, join: JoinDemand
) -> list[Condition]:
    """The formula of `Question._judge_join`."""
    others, by_order = list(map(_with_positive_money, join.others)), question.ties == "order"
    apart = [symbolic_winners(question.rule, other, by_order) for other in others]
    olds = []
    for choice in itertools.product(*map(_outcomes, others, apart)):
        theirs, wins = zip(*choice, strict=True)
        if (applies := join.applies(theirs)) is not False:
            olds.append((theirs, all_of([*wins, applies])))
    news = _outcomes(election, together)
    fails = {(old, new): negate(join.allows(old, new)) for old, _ in olds for new, _ in news}
    if question.ties == "necessary":
        ways = (all_of([n, *(implies(o, fails[old, new]) for old, o in olds)]) for new, n in news)
        violated = all_of([any_of(o for _, o in olds), any_of(ways)])
    else:
        ways = (all_of([o, *(implies(n, fails[old, new]) for new, n in news)]) for old, o in olds)
        violated = any_of(ways)
    positive = [amount > 0 for other in others for amount in (other.limit, *other.prices)]
    definitions = [definition for winners in apart for definition in winners.definitions]
    single = [winners.single() for winners in (together, *apart) if question.ties == "unique"]
    return [join.when, *positive, *definitions, *single, violated]


def _some_outcomes(elections: list[Instance], random: Random) -> Iterator[list[Budget]]:
    """They are often equal, since that is what such axioms ask about."""
    for _ in range(_TRIED_OUTCOMES):
        masks = [random.getrandbits(len(election.items)) for election in elections]
        picks = (random.choice((mask, masks[0], masks[-1])) for mask in masks)
        yield [
            e.named(mask % (1 << len(e.items))) for e, mask in zip(elections, picks, strict=True)
        ]


def try_join(
    axiom: Axiom, traced: JoinDemand, case: Case, points: list[Point], random: Random
) -> None:
    """Raises `NotEncodableError` unless the formulas agree with the axiom on plain numbers."""
    outcomes = list(_some_outcomes([case.election, *traced.others], random))
    for point in points:
        plain = case_at(point, case)
        join, where = axiom.form.demand(plain.election, plain.arguments), repr(plain.election)
        require_same((point.truth(traced.when), JoinDemand), (bool(join.when), type(join)), where)
        if not (isinstance(join, JoinDemand) and join.when):
            continue
        require_same(tuple(election_at(point, o) for o in traced.others), join.others, where)
        for own, *theirs in outcomes:
            if plain.election.fits(own) and all(map(Instance.fits, join.others, theirs)):
                formulas = traced.applies(theirs), traced.permits(own, theirs)
                plainly = join.applies(theirs), join.permits(own, theirs)
                require_same(tuple(map(point.truth, formulas)), plainly, where)
