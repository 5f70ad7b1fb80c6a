"""Statements that were written without sight of the proof engine: most true ones, no false one."""

import pytest
from held_out_statements import FALSE, TRUE

from axiomcheck import check
from axiomcheck._define.catalogue import select_axioms, select_rules
from axiomcheck._engines.proof.implications import prove_implication
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

pytestmark = pytest.mark.slow


def axioms(given):
    return select_axioms(given if isinstance(given, list | tuple | str) else [given])


def is_proved(statement):
    """Without the engine's own sampling, which would hide a false proof from the test."""
    subject, claim = statement.ask.args
    (asked,) = axioms(claim)
    try:
        if statement.ask.func is check:
            return bool(prove(*select_rules([subject]), asked, "possible"))
        return bool(prove_implication(axioms(subject), asked))
    except NoProofError:
        return False


def test_three_quarters_of_the_true_statements_are_proved():
    assert sum(map(is_proved, TRUE)) >= 0.75 * len(TRUE)


@pytest.mark.parametrize("statement", FALSE, ids=lambda statement: statement.name)
def test_a_near_miss_is_not_proved(statement):
    assert not is_proved(statement)
    if statement.ask.func is check:
        rule, claim = statement.ask.args
        question = Question(*select_rules([rule]), *axioms(claim), "possible")
        assert question.examine(instance_of(statement.counterexample))[1]
