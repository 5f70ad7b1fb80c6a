"""Proofs of axioms about one outcome: that they are found, and never offered wrongly."""

import functools
import json
from random import Random

import pytest
from outcome_variants import axiom_variant, rule_variant
from proving import by_cvc5, consistency_of_steps, proof_of, variant_is_proved
from support import ROOT, elections, violates

from axiomcheck import (
    Accounts,
    Bid,
    find_axiom,
    find_rule,
    in_stages,
    raising,
    sequential,
)

COMPLETED = ["mes-cost", "mes-cost-add1", "mes-cost-add1u"]
THEOREMS = {
    "priceable": ["mes-cost", "mes-card", "phragmen", "mes-cost-add1"],
    "ejr-card": ["mes-card"],
    "ejr-1-card": ["mes-card"],
    "ejr-x-card": ["mes-card"],
    "ejr-1-cost": COMPLETED,
    "ejr-x-cost": COMPLETED,
    "pjr-card": ["mes-card", "phragmen"],
    "pjr-x-card": ["mes-card", "phragmen"],
    "pjr-x-cost": [*COMPLETED, "mes-card", "phragmen"],
    "budget": ["mes-cost-add1u"],
    "pareto-card": ["max-card", "max-harmonic"],
    "pareto-cost": ["max-cost"],
}
CELLS = [(rule, axiom) for axiom, rules in THEOREMS.items() for rule in rules]
SAMPLES = elections(1, 60, items=4, ballots=3, cost=4, count=2)


built_in = functools.cache(proof_of)


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "axiom"), CELLS)
def test_the_theorem_is_proved(rule, axiom):
    assert built_in(rule, axiom)


def test_cvc5_rechecks_every_step_about_outcomes():
    for script in {step.smtlib for cell in CELLS for step in built_in(*cell).steps}:
        assert by_cvc5(script) == "unsat", script


def test_no_step_about_outcomes_has_contradictory_hypotheses(monkeypatch):
    """Otherwise Z3 would discharge it, whatever it claims."""
    answers = consistency_of_steps(monkeypatch)
    assert all(proof_of(rule, axiom) for rule, axiom in CELLS if "add1" not in rule)
    assert len(answers) > 50 and all(answers)


@pytest.mark.slow
def test_no_violated_cell_of_the_atlas_is_proved():
    cells = json.loads((ROOT / "reports/atlas/table.json").read_text())["cells"]
    violated = [
        (cell["rule"], cell["axiom"])
        for cell in cells
        if cell["verdict"] == "violated" and not find_axiom(cell["axiom"]).form.about_change
    ]
    assert len(violated) > 200
    assert not [cell for cell in Random(0).sample(violated, 150) if proof_of(*cell)]


def test_explain_gives_the_argument_without_a_declared_implication(cli):
    done = cli("check", "mes-cost-add1u", "ejr-1-cost", "--explain")
    said = " ".join(done.out.split())
    assert done.status == 0 and "declared" not in said
    for words in ("Shares serve", "Reruns at higher limits", "Later stages", "order:"):
        assert words in said


def shares(price, pay=lambda cap: cap, start=Accounts.equal_shares):
    @sequential(start=start)
    def variant(election, money, item):
        if (cap := money.cap(item)) is None:
            return None
        return Bid(price(cap, election.cost(item)), then=lambda: money.pay(item, pay(cap)))

    return variant


def staged(*stages):
    return in_stages(name="staged")(lambda: tuple(map(find_rule, stages)))


def raised(base):
    def doubling(election, outcome):
        wanted = (item for item in election.items if election.approvals(item))
        return None if outcome.issuperset(wanted) else election.limit

    return raising(find_rule(base))(doubling)


ASKED = ["priceable", "pjr-x-cost", "ejr-x-cost", "ejr-card", "budget"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "proved"),
    [
        (shares(lambda cap, cost: 2 * cap / cost), "priceable pjr-x-cost ejr-x-cost"),
        (shares(lambda cap, cost: (cap / cost) ** 2), "priceable pjr-x-cost ejr-x-cost"),
        (shares(lambda cap, cost: cap**3 + 1), "priceable pjr-x-cost ejr-card"),
        (shares(lambda cap, cost: cap * cap / cost), "priceable pjr-x-cost"),
        (shares(lambda cap, cost: cap, pay=lambda cap: 2 * cap), ""),
        (shares(lambda cap, cost: cap, start=lambda e: Accounts(e, e.limit)), ""),
        (shares(lambda cap, cost: cap, start=lambda e: Accounts(e, 0)), "priceable"),
        (staged("mes-cost", "phragmen"), "pjr-x-cost ejr-x-cost"),
        (staged("mes-card", "prop-cover"), "pjr-x-cost ejr-card budget"),
        (staged("greedy-card", "mes-cost"), "budget"),
        (raised("phragmen"), "priceable pjr-x-cost"),
        (raised("mes-card"), "priceable pjr-x-cost ejr-card"),
    ],
)
def test_a_variant_of_a_rule_gets_just_its_own_theorems(rule, proved):
    assert [axiom for axiom in ASKED if proof_of(rule, axiom)] == proved.split()


def survives(rule, axiom):
    return not any(violates(rule, axiom, election) for election in SAMPLES)


def test_no_generated_axiom_is_both_proved_and_violated():
    rules = ["mes-card", "phragmen", "mes-cost", "mes-card", "mes-cost", "mes-cost"]
    rules += ["max-card", "max-cost", "phragmen", "greedy-card"]
    cases = [(find_rule(rules[seed % 10]), axiom_variant(seed)) for seed in range(30)]
    proved = [case for case in cases if variant_is_proved(*case)]
    assert 5 < len(proved) < 20
    assert all(survives(*case) for case in proved)


@pytest.mark.slow
def test_no_generated_rule_is_both_proved_and_violated():
    axioms = [find_axiom(name) for name in ("ejr-x-cost", "priceable", "pjr-x-cost", "ejr-card")]
    cases = [(rule_variant(seed), axioms[seed % 4]) for seed in range(20)]
    proved = [case for case in cases if variant_is_proved(*case)]
    assert 3 < len(proved) < 15
    assert all(survives(*case) for case in proved)
