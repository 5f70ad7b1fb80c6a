"""Proofs about the max, greedy and proportional rules."""

import pytest
from proving import by_cvc5, proof_of
from satisfaction_variants import SHAPES, clashes
from support import FRAMEWORK, READINGS

from axiomcheck import (
    InputError,
    Max,
    Prop,
    check,
    find_axiom,
    find_rule,
    optimising,
    satisfaction,
    stepwise,
    table,
)
from axiomcheck._engines.proof.coincide import same_winners
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import InternalError
from axiomcheck._model import paper
from axiomcheck._model.results import Proof
from axiomcheck._solvers.z3_solver import Answer, solve


@pytest.mark.slow
def test_cvc5_rechecks_every_step():
    proofs = [same_winners(find_rule("greedy-card"), find_rule("prop-cost"))]
    # Only the proofs of `budget` differ between the readings.
    cases = [(name, "possible") for name in (*paper.AXIOMS[1:], "strong-splitting")]
    for name, ties in [*cases, *(("budget", ties) for ties in READINGS)]:
        for rule in FRAMEWORK:
            proofs += filter(None, [proof_of(rule, name, ties=ties)])
    assert len(proofs) > 90
    for script in {step.smtlib for proof in proofs for step in proof.steps}:
        assert by_cvc5(script) == "unsat", script


def test_the_hypotheses_of_no_step_contradict_each_other(monkeypatch):
    """Otherwise Z3 would discharge it, whatever it claims."""
    answers = []

    def without_the_conclusion(script):
        answers.append(solve(script, 400_000).status)
        return Answer("unsat")

    monkeypatch.setattr("axiomcheck._engines.proof.obligations.negate", lambda _: True)
    monkeypatch.setattr("axiomcheck._engines.proof.obligations._answer", without_the_conclusion)
    for rule in ("max-harmonic", "prop-harmonic", "greedy-cheapest", "max-cover"):
        for name in (*paper.AXIOMS, "strong-splitting", "support"):
            prove(find_rule(rule), find_axiom(name), "possible")
    assert set(answers) == {"sat"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(0, 4 * len(SHAPES), 4))
def test_no_generated_satisfaction_is_both_proved_and_violated(seed):
    proved, declined, found = clashes(seed, samples=30, in_turn=True)
    assert proved and declined
    assert not found


def test_a_clash_is_an_internal_error_and_no_verdict(monkeypatch, cli):
    monkeypatch.setattr("axiomcheck._engines.proof.prove_within", lambda *_: Proof("none", "", ()))
    with pytest.raises(InternalError, match="was proved"):
        check("greedy-cost", "discount")
    assert cli("check", "greedy-cost", "discount").refused("internal error")


@stepwise
def squared(gain, cost):
    return gain * gain / cost


@optimising
def egalitarian(satisfactions):
    return min(value for value, _ in satisfactions)


@pytest.mark.parametrize(
    "rule",
    [
        squared("cost"),
        egalitarian("cost"),
        Max(satisfaction(name="listing")(lambda got: sum(got.costs[:2]))),
        Max(satisfaction(name="parity")(lambda got: got.cost * (got.cost.denominator == 1))),
        find_rule("mes-cost-add1"),
    ],
    ids=lambda rule: rule.name,
)
def test_a_schema_declines_when_its_preconditions_fail(rule):
    cell = check(rule, "discount", engine="proof")
    assert cell.verdict == "unknown"
    assert cell.notes[0].startswith("proof: ")


def test_an_option_that_would_be_ignored_is_refused():
    @satisfaction
    def powered(got, *, weight=0):
        return got.count + weight * got.cost

    with pytest.raises(InputError, match="takes no options"):
        Max(powered).using(weight=1)


@pytest.mark.usefixtures("remembered")
def test_rules_that_coincide_are_found_by_solver():
    tripled = satisfaction(name="tripled")(lambda got: 3 * got.cost)
    assert table(axioms="budget").coinciding == (("greedy-card", "prop-cost"),)
    mixed = table(["greedy-card", "prop-card", Prop(tripled)], "budget")
    assert mixed.coinciding == (("greedy-card", "prop-tripled"),)
