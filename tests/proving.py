"""Asking the proof engine, for the tests of proofs."""

import contextlib
from unittest import mock

import pytest

from axiomcheck import DefinitionError, check, find_rule
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError


def proof_of(rule, axiom, **options):
    """The proof, or None if the engine finds none.

    The engine tries each proof on some samples. A false one that they expose raises an internal
    error, and one whose premise they miss is withheld. Neither may pass for a refusal.
    The trials of a user's rule are left out: they have tests of their own, and take far longer.
    """
    with mock.patch("axiomcheck._decide.tabulation._rule_faults", lambda *_: {}):
        cell = check(rule, axiom, engine="proof", **{"samples": 10} | options)
    assert not cell.timed_out
    assert not any("it holds" in note for note in cell.notes), cell.notes
    assert cell.verdict == ("proved" if cell.proof else "unknown")
    return cell.proof


def bare_proof(rule, axiom, ties="possible"):
    """As `proof_of`, but with no samples at all."""
    try:
        return prove(find_rule(rule) if isinstance(rule, str) else rule, axiom, ties)
    except NoProofError:
        return None


@contextlib.contextmanager
def without_cross_check():
    """Inside, no form is compared with plain runs, which could hide that it was read wrongly."""
    with (
        mock.patch("axiomcheck._read.cross_check._elections", lambda how_many: ()),
        mock.patch("axiomcheck._trace.functions._TRIALS", 0),
    ):
        yield


def variant_is_proved(rule, axiom, **options):
    """A generated definition may break a promise that it makes, and is then refused as faulty."""
    with without_cross_check(), contextlib.suppress(DefinitionError):
        return bool(proof_of(rule, axiom, **options))
    return False


def consistency_of_steps(monkeypatch):
    """A list that tells, for each step proved from now on, whether its hypotheses can all hold."""
    discharged, answers = Obligation.discharged, []

    def and_then_nonsense(step, name, claim, conclusion):
        steps = discharged(step, name, claim, conclusion)
        with pytest.raises(NoProofError) as refusal:
            discharged(step, name, claim, False)
        answers.append("does not hold" in str(refusal.value))
        return steps

    monkeypatch.setattr(Obligation, "discharged", and_then_nonsense)
    return answers


def by_cvc5(script):
    """A second solver's answer to an SMT-LIB script."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", "60000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "step")
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()
