"""`implies` proves what is true for all sizes, and a table carries a proof along with it."""

import itertools
import json

import pytest
from proving import by_cvc5
from support import ROOT

from axiomcheck import Axiom, Election, Objection, Outcome, axiom, find_axiom, implies, table
from axiomcheck._define.catalogue import known
from axiomcheck._engines.proof.implications import prove_implication
from axiomcheck._errors import InternalError, NoProofError
from axiomcheck._model.calls import new_call
from axiomcheck._model.results import Proof

DECLARED = [(each.name, weaker) for each in known(Axiom).values() for weaker in each.implies]
STORED = json.loads((ROOT / "reports" / "implications.json").read_text(encoding="utf-8"))
REFUTED = [(*a["premises"], a["conclusion"]) for a in STORED["answers"] if a.get("witness")]
NAMES = sorted({name for pair in REFUTED for name in pair})


def is_proved(premise, conclusion, **options):
    given, wanted = (find_axiom(a) if isinstance(a, str) else a for a in (premise, conclusion))
    try:
        return bool(prove_implication([given], wanted, **options))
    except NoProofError:
        return False


@pytest.mark.parametrize("pair", [("ejr-card", "pjr-card"), ("core-cost", "ejr-cost")])
def test_an_implication_is_proved_on_no_promise(pair):
    answer = implies(*pair)
    assert (answer.verdict, answer.bounds) == ("proved", None) and answer.proof.steps
    assert not any("promise" in trusted for trusted in answer.trusts)


@pytest.mark.slow
@pytest.mark.parametrize("pair", DECLARED)
def test_each_declared_implication_is_proved(pair):
    assert is_proved(*pair)


@pytest.mark.slow
@pytest.mark.parametrize("premise", NAMES)
def test_just_the_pairs_without_a_witness_are_proved(premise):
    """Declining is slow, so only every third false pair is asked."""
    true = {name for name in NAMES if (premise, name) not in REFUTED}
    asked = true | set(NAMES[NAMES.index(premise) % 3 :: 3])
    with new_call():
        assert {name for name in asked if name == premise or is_proved(premise, name)} == true


def test_no_other_pair_of_axioms_about_a_change_is_proved():
    names = [name for name, each in known(Axiom).items() if each.form.about_change]
    with new_call():
        proved = {pair for pair in itertools.permutations(names, 2) if is_proved(*pair)}
    assert proved == {pair for pair in DECLARED if pair[0] in names}


def test_a_proof_for_the_only_winner_is_not_one_for_tied_winners():
    assert implies("budget", "exhaustive").verdict == "proved"
    assert not is_proved("budget", "exhaustive")


def test_a_domain_that_fixes_the_costs_gives_more():
    assert implies("ejr-card", "ejr-cost").verdict == "violated"
    answer = implies("ejr-card", "ejr-cost", domain="unit-cost")
    assert answer.verdict == "proved" and answer.proof.steps[0].name == "unit costs"


def test_a_false_proof_is_caught_by_sampling(monkeypatch):
    false = Proof("implication", "", ())
    monkeypatch.setattr("axiomcheck._theory.implication.prove_implication", lambda *_, **__: false)
    with pytest.raises(InternalError, match="fails on"):
        implies("jr-card", "ejr-card")


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "html", "json"])
def test_every_format_has_the_proof(form, cli):
    done = cli("implies", "ejr-card", "pjr-card", "--explain", "--format", form)
    words = " ".join(done.out.split())
    assert done.status == 0 and "Objections carry over" in words and "choose T" in words


def test_the_text_is_short_unless_it_is_to_explain(cli):
    done = cli("implies", "ejr-card", "pjr-card")
    assert "--explain prints" in done.out and "Lemma" not in done.out


def test_a_saved_proof_is_accepted_by_replay(cli, tmp_path):
    cli("implies", "core-cost", "ejr-cost", "--out", tmp_path)
    assert cli("replay", tmp_path / "implies.json").status == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "pair", [("priceable-strong", "pjr-x-cost"), ("ejr-plus-cost", "ejr-1-cost")]
)
def test_cvc5_confirms_the_steps(pair):
    for step in implies(*pair).proof.steps:
        assert by_cvc5(step.smtlib) == "unsat"


@axiom(implies=["no-needy-voter"])
def full(election: Election, outcome: Outcome):
    for item in election.items:
        if item not in outcome:
            yield Objection(election.fits(outcome | {item}), "it fits.")


def no_needy_voter(is_readable):
    """No theorem about greedy rules proves this directly, as it speaks of what voters get."""

    def function(election: Election, outcome: Outcome):
        for item in election.items if is_readable else election.items[::-1]:
            needy = election.count(outcome.isdisjoint, {item})
            yield Objection(election.fits(outcome | {item}) & (needy > 0), "it fits.")

    return axiom(name="no-needy-voter")(function)


@pytest.mark.slow
def test_a_carried_verdict_has_the_proof_of_the_implication():
    stronger, cell = table(["greedy-card"], [full, no_needy_voter(True)], items=2).cells
    assert (cell.verdict, cell.via, cell.trusts) == ("proved", "full", stronger.trusts)
    assert set(cell.proof.steps) > set(stronger.proof.steps)
    assert stronger.proof.argument in cell.proof.argument
    assert "Objections carry over" in cell.proof.argument


@pytest.mark.slow
def test_an_implication_without_a_proof_stays_a_promise():
    _, cell = table(["greedy-card"], [full, no_needy_voter(False)], items=2).cells
    assert cell.verdict == "proved" and "the promise `implies=`" in cell.trusts[-1]
