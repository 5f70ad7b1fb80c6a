"""Searches call the items a, b, c in their order, which a definition may rely on."""

import pytest

from axiomcheck import (
    Bid,
    Election,
    Outcome,
    axiom,
    check,
    compare,
    compatible,
    domain,
    rule,
    sequential,
)


def in_order(election):
    return list(election.items) == sorted(election.items)


@sequential
def by_position(election, funded, item):
    return Bid(election.items.index(item))


@sequential
def by_name(election, funded, item):
    return Bid(sorted(election.items).index(item))


@rule
def idle_out_of_order(election):
    return by_position.outcome(election) if in_order(election) else []


@axiom
def is_in_order(election: Election, outcome: Outcome):
    return in_order(election)


@domain
def unsorted_or_empty_handed(election):
    return not in_order(election) or len(election.items) == 1


ASKED = {
    "rule": (idle_out_of_order, "exhaustive", None, "idle-out-of-order"),
    "axiom": ("greedy-card", is_in_order, None, "is-in-order"),
    "domain": ("greedy-cost", "discount", unsorted_or_empty_handed, "unsorted-or-empty-handed"),
}


@pytest.mark.parametrize("kind", ASKED)
def test_a_violation_that_needs_other_names_is_found(kind):
    rule, axiom, domain, _ = ASKED[kind]
    cell = check(rule, axiom, domain=domain, items=3, samples=1000)
    assert cell.verdict == "violated"
    assert not in_order(cell.witness.before.election)
    assert not cell.witness.minimal


@pytest.mark.parametrize("engine", ["exhaustive", "paths"])
@pytest.mark.parametrize("kind", ASKED)
def test_a_complete_search_says_what_it_assumed(kind, engine):
    rule, axiom, domain, name = ASKED[kind]
    cell = check(rule, axiom, domain=domain, engine=engine, items=2, voters=1, cost=2, samples=1)
    assert cell.verdict == "bounded"
    assert any("names" in trusted and name in trusted for trusted in cell.trusts)


def test_neutral_definitions_need_no_such_assumption():
    cell = check("greedy-card", "discount", engine="smt", items=2, ties="order")
    assert cell.trusts == ("Z3's answers",)


def test_two_rules_that_differ_only_under_other_names_differ():
    assert compare(by_name, by_position, items=2).witness


def test_an_axiom_that_no_budget_meets_under_other_names_is_not_bounded():
    answer = compatible([is_in_order], items=2, timeout=10)
    assert answer.verdict == "unknown"
    assert any("no budget meets" in note for note in answer.notes)
