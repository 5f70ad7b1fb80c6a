"""The claims of a saved file."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from axiomcheck._certify.answers import answer_certificate
from axiomcheck._certify.cells import cell_certificate
from axiomcheck._certify.claims import Claim
from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._errors import InputError
from axiomcheck._model.answers import Answer
from axiomcheck._model.results import Cell
from axiomcheck._replay import saved_with_flaws
from axiomcheck._replay.cells import NEEDS_LOAD
from axiomcheck._report.theory_prose import question
from axiomcheck._report.verdict_phrases import in_domain

_NAMING = (
    "rule",
    "axiom",
    "ties",
    "axioms",
    "premises",
    "conclusion",
    "rules",
    "domain",
    "verdict",
)


def claims_in(path: Path) -> list[Claim]:
    if claims := [claim_of(result, flaw) for result, flaw in saved_with_flaws(path)]:
        return claims
    raise InputError(f"{path}: has no claim to certify")


def claim_of(result: Cell | Answer, flaw: str = "") -> Claim:
    """`flaw` is what replay has found to be false."""
    claim = _named(result)
    if flaw:
        return replace(claim, reason=f"its evidence is false: {flaw}", false=True)
    try:
        if isinstance(result, Cell):
            return replace(claim, certificate=cell_certificate(result))
        return replace(claim, certificate=answer_certificate(result))
    except UnstatedError as error:
        return replace(claim, reason=str(error))
    except InputError as error:
        raise InputError(f"{NEEDS_LOAD}: {error}") from None


def _named(result: Cell | Answer) -> Claim:
    about = {key: value for key in _NAMING if (value := getattr(result, key, None))}
    if isinstance(result, Answer):
        return Claim(f"{question(result)}, {result.verdict}", about)
    asked = f"{result.rule} / {result.axiom} ({result.ties}){in_domain(result.domain)}"
    return Claim(f"{asked}, {result.verdict}", about)
