"""Proofs that use a domain's equal or unit costs."""

import pytest
import user_domains as theirs
from support import READINGS

import axiomcheck as ac


@pytest.mark.parametrize("rule", ["max-card", "greedy-harmonic", "prop-cover"])
def test_a_higher_limit_drops_nothing_at_equal_costs(rule):
    assert ac.check(rule, "limit", engine="proof").verdict == "unknown"
    cell = ac.check(rule, "limit", domain=theirs.one_price, engine="proof")
    assert (cell.proof.schema, cell.proof.steps[0].name) == ("seats", "equal costs")
    for ties in READINGS:
        searched = ac.check(
            rule, "limit", domain=theirs.one_price, engine="smt", items=3, ties=ties
        )
        assert searched.verdict == "bounded"


@pytest.mark.parametrize(
    ("rule", "axiom"),
    [
        ("max-cover", "limit"),
        ("max-harmonic", "limit"),
        ("mes-cost", "limit"),
        ("phragmen", "ejr-card"),
    ],
)
def test_what_fails_among_committees_is_not_proved(rule, axiom):
    assert ac.check(rule, axiom, domain="unit-cost", engine="proof").verdict == "unknown"


def test_equal_costs_are_not_taken_for_unit_costs():
    for domain, step in ("supported,unit-cost", "unit costs"), (theirs.one_price, "equal costs"):
        cell = ac.check("max-card", "limit", domain=domain, engine="proof")
        assert cell.proof.steps[0].name == step


def test_at_unit_costs_a_guarantee_of_cost_is_one_of_items():
    assert ac.check("mes-cost", "ejr-card", domain="unit-cost", engine="proof").verdict == "proved"
    assert ac.check("mes-cost", "ejr-card", domain=theirs.one_or_two, samples=2000).witness
