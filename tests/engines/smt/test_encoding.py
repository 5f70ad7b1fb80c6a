"""What Z3 is asked, against what the concrete rule and axiom do."""

from itertools import permutations
from random import Random

import plain
import pytest
import z3
from support import AXIOMS, FRAMEWORK, READINGS, random_election

from axiomcheck import find_axiom, find_rule
from axiomcheck._engines.smt.queries import queries
from axiomcheck._engines.smt.winners import symbolic_winners
from axiomcheck._model.election import instance_of
from axiomcheck._model.instance import lettered
from axiomcheck._numbers.conditions import all_of, any_of, negate
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import any_election
from axiomcheck._solvers.smtlib import CappedScript, RelaxedScript, Script

ENCODED = [*FRAMEWORK, "greedy-no-skip"]


def sample(random, items):
    found = instance_of(
        random_election(random, items=items, least_items=items, ballots=2, cost=3, count=2)
    )
    return lettered(found.limit, found.prices, found.profile.counts)


def pinned(general, election):
    counts = election.profile.counts
    return all_of(
        [
            general.limit == election.limit,
            *(a == b for a, b in zip(general.prices, election.prices, strict=True)),
            *(n == counts.get(mask, 0) for mask, n in general.profile.counts.items()),
            counts.keys() <= general.profile.counts.keys(),
        ]
    )


def satisfiable(script, conditions):
    script.require(conditions)
    solver = z3.Solver()
    solver.from_string(script.text())
    result = solver.check()
    assert result != z3.unknown
    return result == z3.sat


@pytest.mark.slow
@pytest.mark.parametrize("by_order", [False, True])
@pytest.mark.parametrize("name", ENCODED)
def test_symbolic_winners_are_the_concrete_ones(name, by_order):
    random, general = Random(name), any_election(3)
    symbolic = symbolic_winners(find_rule(name), general, by_order)
    for _ in range(12):
        election = sample(random, 3)
        winners = {election.mask(w) for w in plain.winners(name, election, by_order)}
        given = [pinned(general, election), *symbolic.definitions]
        agree = [w if mask in winners else negate(w) for mask, w in enumerate(symbolic.wins)]
        assert satisfiable(Script(), [*given, *agree]), election
        assert not satisfiable(Script(), [*given, any_of(map(negate, agree))]), election


def encoded_violation(question, election, script_for):
    """Renamed copies of the election count, as the queries skip cases that differ only so."""
    copies = [election.rearranged(order) for order in orders(question, len(election.items))]
    return any(
        satisfiable(
            script_for(query),
            [*query.conditions, any_of(pinned(query.case.election, copy) for copy in copies)],
        )
        for query in queries(question, len(election.items))
    )


def orders(question, items):
    return permutations(range(items)) if question.symmetric else [range(items)]


def capped(query):
    return CappedScript(dict.fromkeys(query.counts, 4))


def relaxed(query):
    return RelaxedScript(query.counts)


def compare(question, seed):
    """On elections that the concrete definitions find at fault, and on ones that they do not."""
    random, wanted = Random(seed), {True: 1, False: 1}
    for _ in range(150):
        if not any(wanted.values()):
            return
        election = sample(random, 3)
        violated = bool(question.examine(election)[1])
        if wanted[violated]:
            wanted[violated] -= 1
            assert encoded_violation(question, election, capped) == violated, election
            assert not violated or encoded_violation(question, election, relaxed), election


@pytest.mark.slow
@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.parametrize("name", ENCODED)
def test_queries_hold_of_exactly_the_violations_for_every_rule_and_reading(name, ties):
    # Every rule fails `limit`. The axioms rotate, so that each meets each reading.
    turn = ENCODED.index(name) + READINGS.index(ties)
    axiom = ("discount", "merging", "strong-splitting")[turn // 2 % 3] if turn % 2 else "limit"
    compare(Question(find_rule(name), find_axiom(axiom), ties), name + ties)


@pytest.mark.slow
@pytest.mark.parametrize("axiom", [name for name in AXIOMS if "priceable" not in name])
def test_queries_hold_of_exactly_the_violations_for_every_axiom(axiom):
    cases = [("greedy-cost", "possible"), ("max-cheapest", "necessary")]
    # These two differ only in their satisfaction, and have by far the most queries.
    alone = {"strategyproof-cost": cases[:1], "strategyproof-card": cases[1:]}
    for name, ties in alone.get(axiom, cases):
        compare(Question(find_rule(name), find_axiom(axiom), ties), axiom)
