"""The further axioms about one outcome: their definitions, their implications and their proofs."""

import functools
from fractions import Fraction

import plain
import pytest
from axiomcheck._engines.proof.theorems import theorems_about
from plain_outcomes import DEFINITIONS
from support import elections

from axiomcheck import (
    Ballot,
    Election,
    Objection,
    Outcome,
    axiom,
    find_axiom,
    find_rule,
    largest_group,
    payable,
)
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._numbers.sealed import tracing

SMALL = elections(3, 14, items=4, ballots=3, cost=3, count=2, least_items=2)
CASES = [(election, outcome) for election in SMALL for outcome in plain.budgets(election)]


@functools.cache
def fine(name, election, outcome):
    return not find_axiom(name).form.objected(instance_of(election), {}, frozenset(outcome))


def magnified(election):
    costs = {item: cost * 10**9 for item, cost in election.costs.items()}
    ballots = [Ballot(approves, voters * 1009) for approves, voters in election.ballots]
    return Election(election.limit * 10**9, costs, ballots)


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_definition_is_the_plain_one_at_any_magnitude(name):
    expected = [DEFINITIONS[name](*case) for case in CASES]
    assert [fine(name, *case) for case in CASES] == expected
    assert [fine(name, magnified(election), outcome) for election, outcome in CASES] == expected
    assert set(expected) == {True, False}


@pytest.mark.parametrize("name", [*DEFINITIONS, "core-card", "core-cost", "ejr-card", "ejr-cost"])
def test_what_an_axiom_is_declared_to_imply_follows(name):
    for weaker in set(find_axiom(name).implies) - {"budget"}:
        assert all(fine(weaker, *case) for case in CASES if fine(name, *case))


@pytest.mark.parametrize("name", ["card", "cost"])
def test_core_up_to_one_agrees_with_pabutools(name):
    theirs = pytest.importorskip("pabutools.analysis.justifiedrepresentation")
    from pabutools.election import Cardinality_Sat, Cost_Sat

    from axiomcheck.pabutools import to_pabutools

    sat = Cardinality_Sat if name == "card" else Cost_Sat
    for election, outcome in CASES[::3]:
        instance, profile = to_pabutools(election)
        funded = [project for project in instance if project.name in outcome]
        expected = theirs.is_in_core(instance, profile, sat, funded, lambda x: max(x, default=0))
        assert fine(f"core-1-{name}", election, outcome) == expected


def test_the_inequalities_are_strict_just_where_they_should_be():
    alone = Election(1, {"a": 1}, ["a"])
    for name in ("ejr-plus-cost", "ejr-plus-card", "pjr-plus", "priceable-strong", "exhaustive"):
        assert not fine(name, alone, "")
        assert fine(name, alone.with_limit(1 - Fraction(1, 10**20)), "")
    assert all(fine(name, alone, "") for name in ("core-1-card", "priceable", "stable-priceable"))
    assert fine("priceable-strong", alone, "a")


def test_stability_asks_more_than_priceability():
    election = Election(4, {"a": 2, "b": 2, "c": 3}, ["ac", "bc"])
    assert fine("priceable-strong", election, "ab")
    assert not fine("stable-priceable", election, "ab")


RULES = ["mes-cost", "mes-card", "phragmen", "mes-cost-add1u"]
THEOREMS = {
    "exhaustive": ["mes-cost-add1u"],
    "jr-card": RULES,
    "ejr-plus-cost": ["mes-cost", "mes-cost-add1u"],
    "ejr-plus-card": ["mes-card"],
    "pjr-plus": RULES,
    "priceable-strong": RULES[:3],
}


def proved(rule, asked):
    try:
        return bool(prove(find_rule(rule), asked, "possible"))
    except NoProofError:
        return False


@pytest.mark.parametrize("name", DEFINITIONS)
def test_just_the_theorems_are_proved(name):
    assert [rule for rule in RULES if proved(rule, find_axiom(name))] == THEOREMS.get(name, [])


@pytest.mark.parametrize("name", [*RULES, "mes-cost-add1"])
def test_every_winner_has_the_guarantees_of_its_rule(name):
    with tracing():
        theorems = list(theorems_about(rule := find_rule(name)))
    for theorem in theorems:
        try:
            with tracing():
                theorem.steps()
        except NoProofError:
            continue
        for election in SMALL:
            for winner in rule.winners(election):
                assert theorem.guarantee.holds(instance_of(election), winner)


def claiming(part):
    @axiom
    def variant(election: Election, outcome: Outcome):
        for item in election.items:
            if item not in outcome:
                yield objection(election, outcome, item)

    def objection(election, outcome, item):
        def claim(ballot):
            return election.cost(ballot & outcome) + part * election.cost(item)

        return Objection(largest_group(election, claim, {item}) > 0, "a group is short.")

    return variant


def endowed(times):
    @axiom
    def variant(election: Election, outcome: Outcome):
        above = times * election.limit
        return payable(election, outcome, keeping=election.cost, among=election.fits, above=above)

    return variant


def test_a_variant_is_proved_only_if_it_asks_no_more(monkeypatch):
    monkeypatch.setattr("axiomcheck._engines.proof.outcomes._elections", list)
    assert proved("mes-cost", claiming(2))
    assert not proved("mes-cost", claiming(Fraction(99, 100)))
    assert proved("phragmen", endowed(Fraction(1, 2)))
    assert not proved("phragmen", endowed(Fraction(101, 100)))
