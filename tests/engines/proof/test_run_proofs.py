"""Proofs by following a run: what they cover, and that they are never offered wrongly."""

import functools

import pytest
from proving import by_cvc5, proof_of, without_cross_check
from rule_variants import CHANGES, SEQUENTIAL, axiom_variant, rule_variant
from support import READINGS

from axiomcheck import (
    Accounts,
    Bid,
    check,
    find_axiom,
    find_rule,
    sequential,
)
from axiomcheck._solvers.z3_solver import solve

FRAMEWORK = [
    f"{approach}-{satisfaction}"
    for approach in ("max", "greedy", "prop")
    for satisfaction in ("card", "cover", "cost", "harmonic")
]
CELLS = [
    *((rule, "support") for rule in FRAMEWORK),
    *((rule, name) for rule in SEQUENTIAL for name in ("support", "discount", "splitting")),
    ("phragmen", "limit"),
    *(("greedy-no-skip", name) for name in ("limit", "merging", "strong-splitting")),
]


def equal_shares(price):
    @sequential(start=Accounts.equal_shares)
    def variant(election, money, item):
        if (cap := money.cap(item)) is not None:
            return Bid(price(cap, election.cost(item)), lambda: money.pay(item, cap))

    return variant


SQUARED = equal_shares(lambda cap, cost: cap**2 / cost)


@functools.cache
def built_in_proofs():
    return [proof_of(*cell) for cell in CELLS]


def test_the_cells_are_proved():
    assert len(CELLS) == 28
    assert [cell for cell, proof in zip(CELLS, built_in_proofs(), strict=True) if not proof] == []


def test_no_other_cell_of_these_rules_is_proved():
    others = [(rule, name) for rule in SEQUENTIAL for name in CHANGES if (rule, name) not in CELLS]
    others += [(f"{approach}-cheapest", "support") for approach in ("max", "greedy", "prop")]
    assert [cell for cell in others if proof_of(*cell)] == []


def test_cvc5_rechecks_every_step_about_a_run():
    proofs = [proof_of(SQUARED, name) for name in ("support", "discount", "splitting")]
    for script in {step.smtlib for proof in built_in_proofs() + proofs for step in proof.steps}:
        assert by_cvc5(script) == "unsat", script


def test_the_hypotheses_of_no_step_about_a_run_contradict_each_other():
    """A script's last assertion is its negated conclusion, unless it has a series.

    Those are in the like test of the other schemas.
    """
    scripts = {step.smtlib for proof in built_in_proofs() for step in proof.steps}
    for script in (script for script in scripts if "series" not in script):
        assert solve(script[: script.rindex("(assert")], 400_000).status == "sat", script


def test_another_bid_gets_its_proofs_with_no_more_work():
    for name in ("discount", "splitting", "support"):
        assert check(SQUARED, name).verdict == "proved"
    steep = equal_shares(lambda cap, cost: cap / cost**2)
    assert not proof_of(steep, "discount")
    assert check(steep, "discount").verdict == "violated"


def attack(pairs, samples):
    """The pairs that are proved, each of which must survive sampling under every reading."""
    with without_cross_check():
        proved = [pair for pair in pairs if proof_of(*pair)]
    for rule, claim in proved:
        for ties in READINGS:
            assert proof_of(rule, claim, ties=ties)
            cell = check(rule, claim, ties=ties, engine="fuzz", samples=samples)
            assert not cell.witness, str(cell)
    return proved


@pytest.mark.slow
def test_no_proof_about_a_variant_of_a_rule_falls():
    pairs = [(rule_variant(seed), find_axiom(CHANGES[seed // 3 % 6])) for seed in range(18)]
    assert 0 < len(attack(pairs, 40)) < len(pairs)


@pytest.mark.slow
def test_no_proof_about_a_variant_of_an_axiom_falls():
    pairs = [(find_rule(SEQUENTIAL[seed % 4]), axiom_variant(seed)) for seed in range(20)]
    assert 0 < len(attack(pairs, 40)) < len(pairs)
