"""The further axioms about one outcome: their definitions, their implications and their proofs."""

import functools
from fractions import Fraction

import plain
import pytest
from plain_outcomes import DEFINITIONS
from proving import proof_of
from support import elections

from axiomcheck import (
    Ballot,
    Election,
    InputError,
    find_axiom,
    payable,
    subsets,
)
from axiomcheck._model.election import instance_of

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


@pytest.mark.parametrize("name", DEFINITIONS)
def test_just_the_theorems_are_proved(name):
    assert [rule for rule in RULES if proof_of(rule, name)] == THEOREMS.get(name, [])


def test_subsets_come_smallest_first():
    assert ["".join(sorted(part)) for part in subsets({"b", "a"})] == ["", "a", "b", "ab"]
    with pytest.raises(InputError, match="collection of items"):
        subsets("ab")


def test_payable_bounds_what_supporters_keep():
    election = Election(4, {"a": 3, "b": 2}, [["a"], ["b"]])
    assert not payable(election, {"a"}, keeping=election.cost)
    assert payable(election, {"a"}, keeping=lambda item: 3)
    assert payable(election, {"a"}, keeping=election.cost, among=lambda item: False)
    with pytest.raises(InputError, match="functions of an item"):
        payable(election, {"a"}, keeping=3)
