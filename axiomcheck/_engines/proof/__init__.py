"""Proofs for elections of every size. `prover.py` is the place to start reading."""

from collections.abc import Iterator

from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.proof.prover import prove_within
from axiomcheck._errors import NoProofError
from axiomcheck._model.evidence import Evidence, Proved, Remark
from axiomcheck._question.question import Question


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    if question.untied and not allowance.alone:
        return  # This is asked only beside a violation, which a proof would have excluded.
    try:
        with allowance.timed(question):
            proof = prove_within(question.rule, question.axiom, question.ties, question.domains)
    except NoProofError as reason:
        yield Remark(f"proof: {reason}")
    else:
        yield Proved(proof)
