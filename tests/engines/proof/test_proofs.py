"""That a proof is never offered wrongly."""

import contextlib

import cvc5
import pytest
from generated import SHAPES, clashes
from support import FRAMEWORK, READINGS

from axiomcheck import (
    Change,
    Election,
    Greedy,
    InputError,
    Item,
    Max,
    Prop,
    axiom,
    check,
    find_axiom,
    find_rule,
    funded,
    optimising,
    satisfaction,
    stepwise,
    table,
)
from axiomcheck._define.catalogue import find_satisfaction
from axiomcheck._engines.proof.coincide import same_winners
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import InternalError, NoProofError
from axiomcheck._model import paper
from axiomcheck._model.results import Proof
from axiomcheck._solvers.z3_solver import Answer, solve


def by_cvc5(script):
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("tlimit-per", "20000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "step")
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()


def test_cvc5_rechecks_every_step():
    proofs = [same_winners(find_rule("greedy-card"), find_rule("prop-cost"))]
    # Only the proofs of `budget` differ between the readings.
    cases = [(name, "possible") for name in (*paper.AXIOMS[1:], "strong-splitting")]
    for name, ties in [*cases, *(("budget", ties) for ties in READINGS)]:
        for rule in FRAMEWORK:
            with contextlib.suppress(NoProofError):
                proofs.append(prove(find_rule(rule), find_axiom(name), ties))
    assert len(proofs) > 90
    for script in {step.smtlib for proof in proofs for step in proof.steps}:
        assert by_cvc5(script) == "unsat", script


def test_the_hypotheses_of_no_step_contradict_each_other(monkeypatch):
    """Otherwise Z3 would discharge it, whatever it claims."""
    answers = []

    def without_the_conclusion(script, effort):
        answers.append(solve(script, effort).status)
        return Answer("unsat")

    monkeypatch.setattr("axiomcheck._engines.proof.obligations.negate", lambda _: True)
    monkeypatch.setattr("axiomcheck._engines.proof.obligations.solve", without_the_conclusion)
    for rule in ("max-harmonic", "prop-harmonic", "greedy-cheapest", "max-cover"):
        for name in (*paper.AXIOMS, "strong-splitting", "support"):
            prove(find_rule(rule), find_axiom(name), "possible")
    assert set(answers) == {"sat"}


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


@pytest.mark.usefixtures("only_shrunk")
def test_proofs_follow_the_formula_and_not_the_name():
    honest = satisfaction(name="mine")(lambda got: 2 * got.count)
    other = satisfaction(name="mine")(lambda got: got.cost)
    assert check(Max(honest), "discount").verdict == "proved"
    assert check(Max(other), "discount").verdict == "violated"


@pytest.mark.usefixtures("only_shrunk")
def test_proofs_follow_the_axioms_actual_change():
    def repricing(amount):
        @axiom
        def repriced(election: Election, item: Item):
            cost = election.cost(item) + amount
            to = election.with_cost(item, cost)
            return Change(when=cost >= 1, to=to, before=funded(item), after=funded(item))

        return repriced

    assert check("prop-cover", repricing(-3)).verdict == "proved"
    assert check("prop-cover", repricing(1), engine="proof").verdict == "unknown"
    assert check("prop-cover", repricing(1)).verdict == "violated"


@stepwise
def squared(gain, cost):
    return gain * gain / cost


@optimising
def egalitarian(satisfactions):
    return min(value for value, _ in satisfactions)


@pytest.mark.parametrize(
    "rule",
    [
        squared(find_satisfaction("card")),
        egalitarian(find_satisfaction("card")),
        Max(satisfaction(name="listing")(lambda got: sum(got.costs[:2]))),
        Greedy(satisfaction(name="branching")(lambda got: 1 if got.count > 1 else 0)),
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


def test_explain_prints_the_steps_and_save_writes_them(cli, tmp_path):
    done = cli("check", "max-cover", "splitting", "--explain", "--save", "steps")
    assert done.status == 0
    assert "Steps that Z3 discharged" in done.out and "exchange:" in done.out
    scripts = list((tmp_path / "steps").glob("*.smt2"))
    assert len(scripts) >= 3
    assert {by_cvc5(path.read_text()) for path in scripts} == {"unsat"}
