"""Every axiom against its plain definition, and the ways in which checkers have gone wrong."""

import itertools
from fractions import Fraction

import plain
import pytest
import z3
from support import ABOUT_CHANGE, AXIOMS, elections

from axiomcheck import Election, find_axiom
from axiomcheck._decide.implications import implication_graph
from axiomcheck._define.catalogue import select_axioms
from axiomcheck._model.election import instance_of
from axiomcheck._model.instance import lettered

PER_SATISFACTION = [n for n in AXIOMS if n not in (*ABOUT_CHANGE, "budget", "priceable")]


def fine(axiom, election, outcome):
    return not find_axiom(axiom).form.objected(instance_of(election), {}, frozenset(outcome), None)


@pytest.mark.slow
@pytest.mark.parametrize("axiom", PER_SATISFACTION)
def test_outcomes_are_judged_as_by_the_plain_definition(axiom):
    verdicts = set()
    for election in elections(axiom, 60, items=4, ballots=3, cost=3, count=2):
        for outcome in plain.budgets(election):
            expected = plain.outcome_is_fine(axiom, election, outcome)
            assert fine(axiom, election, outcome) == expected, (election, outcome)
            verdicts.add(expected)
    assert verdicts == {True, False}


def priceable_by_z3(election, outcome):
    each, solver, voters = z3.Real("each"), z3.Solver(), list(enumerate(plain.voters(election)))
    pays = {(v, p): z3.Real(f"{v}{p}") for v, ballot in voters for p in ballot & outcome}
    left = {v: each - sum(pays[v, p] for p in ballot & outcome) for v, ballot in voters}
    solver.add(*(amount >= 0 for amount in [*pays.values(), *left.values()]))
    for p, cost in election.costs.items():
        supporters = [v for v, ballot in voters if p in ballot]
        if p in outcome:
            solver.add(sum(pays[v, p] for v in supporters) == cost)
        elif cost <= election.limit:
            solver.add(sum(left[v] for v in supporters) <= cost)
    return solver.check() == z3.sat


def test_priceability_agrees_with_a_linear_system_for_each_voter():
    verdicts = set()
    for election in elections(0, 50, items=4):
        for outcome in plain.budgets(election):
            verdicts.add(expected := priceable_by_z3(election, outcome))
            assert fine("priceable", election, outcome) == expected, (election, outcome)
    assert verdicts == {True, False}


@pytest.mark.parametrize("satisfaction", ["card", "cost"])
def test_pjr_fails_when_one_voter_gets_everything(satisfaction):
    election = Election(2, dict.fromkeys("abc", 1), ["a", "bc"])
    assert not fine(f"pjr-{satisfaction}", election, "bc")
    assert fine(f"pjr-{satisfaction}", election, "ab")


@pytest.mark.parametrize("satisfaction", ["card", "cost"])
@pytest.mark.parametrize("axiom", ["ejr-1", "ejr-x", "pjr-x"])
def test_the_up_to_forms_are_strict(axiom, satisfaction):
    election = Election(1, {"a": 1}, ["a"])
    assert not fine(f"{axiom}-{satisfaction}", election, "")
    assert fine(f"{axiom}-{satisfaction}", election, "a")


def test_a_group_deserves_exactly_its_share():
    def election(cost):
        return Election(1, {"a": cost}, ["a", "", ""])

    assert not fine("ejr-card", election(Fraction(1, 3)), "")
    assert fine("ejr-card", election(Fraction(1, 3) + Fraction(1, 10**20)), "")


@pytest.mark.slow
def test_no_outcome_contradicts_a_declared_implication():
    graph = implication_graph(select_axioms(PER_SATISFACTION))
    assert graph.has_edge("core-card", "pjr-x-card")
    for election in elections(5, 30, items=5):
        for outcome in plain.budgets(election):
            met = {axiom: fine(axiom, election, outcome) for axiom in graph}
            assert all(met[weaker] for stronger, weaker in graph.edges if met[stronger])


def test_the_splits_of_a_cost_in_the_billions_come_one_by_one():
    splits = find_axiom("splitting").form.choices(lettered(1, [10**12], {1: 1}), 3)
    (first,) = next(splits).values()
    assert list(first.parts.values()) == [1, 10**12 - 1]


def test_every_split_comes_once():
    splits = find_axiom("splitting").form.choices(lettered(1, [5], {1: 1}), 3)
    found = [tuple(split.parts.values()) for choice in splits for split in choice.values()]
    ways = (way for parts in (2, 3) for way in itertools.product(range(1, 5), repeat=parts))
    assert found == [way for way in ways if sum(way) == 5]
