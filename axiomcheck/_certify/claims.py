"""What a saved result claims, each claim with its theorem in Lean or the reason for none."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from axiomcheck._certify.axioms import lean_axiom
from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._certify.rules import Definitions, is_exact
from axiomcheck._define.catalogue import saved_axiom, saved_rule
from axiomcheck._errors import InputError
from axiomcheck._model.city import GIVEN
from axiomcheck._model.results import Cell
from axiomcheck._read.rules import read_rule
from axiomcheck._replay import saved_cells
from axiomcheck._replay.cells import NEEDS_LOAD


@dataclass(frozen=True)
class Certificate:
    """`theorems` maps each statement to its proof. The first statement is the claim."""

    definitions: tuple[str, ...]
    theorems: Mapping[str, str]
    remark: str = ""

    @property
    def statement(self) -> str:
        return next(iter(self.theorems))


@dataclass(frozen=True)
class Claim:
    """`about` has the keys that name it in JSON. It is `false` if replay or Lean rejects it."""

    title: str
    about: Mapping[str, object]
    certificate: Certificate | None = None
    certified: bool = False
    reason: str | None = None
    false: bool = False

    def source(self, namespace: str) -> str:
        assert self.certificate
        # As JSON, a user's name has no line break with which to leave the comment.
        lines = ["import Axiomcheck", "", f"-- {json.dumps(self.title)}"]
        lines += [f"namespace {namespace}", "open Axiomcheck", ""]
        lines += ["set_option linter.unusedVariables false", "", *self.certificate.definitions]
        for name, (statement, proof) in zip(
            self.theorem_names, self.certificate.theorems.items(), strict=True
        ):
            lines += ["", f"theorem {name} : {statement} := {proof}", f"#print axioms {name}"]
        return "\n".join([*lines, "", f"end {namespace}", ""])

    @property
    def theorem_names(self) -> list[str]:
        return (
            ["claim", "has_winners"][: len(self.certificate.theorems)] if self.certificate else []
        )


def claims_in(path: Path) -> list[Claim]:
    return [claim_of(cell) for cell in saved_cells(path)]


def claim_of(cell: Cell) -> Claim:
    about = {"rule": cell.rule, "axiom": cell.axiom, "ties": cell.ties, "verdict": cell.verdict}
    claim = Claim(f"{cell.rule} / {cell.axiom} ({cell.ties}), {cell.verdict}", about)
    try:
        return replace(claim, certificate=_certificate(cell))
    except UnstatedError as error:
        return replace(claim, reason=str(error))


def _certificate(cell: Cell) -> Certificate:
    if cell.verdict not in ("proved", "violated"):
        raise UnstatedError("only a verdict of proved or violated states a theorem")
    if cell.ties != "possible":
        raise UnstatedError("the Lean library reads ties only as `possible`")
    if cell.domain or cell.rule == GIVEN:
        raise UnstatedError("the Lean library speaks only of rules, on all elections")
    try:
        form, asked = read_rule(saved_rule(cell)), saved_axiom(cell)
    except InputError as error:
        raise InputError(f"{NEEDS_LOAD}: {error}") from None
    definitions = Definitions()
    rule, axiom = definitions.rule(form), lean_axiom(asked, definitions)
    if not is_exact(form) and not (axiom.of_each_winner and cell.verdict == "proved"):
        raise UnstatedError("the Lean library defines only a rule with more winners than this one")
    if cell.verdict == "violated":
        raise UnstatedError("the Lean library cannot evaluate a counterexample")
    proof = f"by certify [{', '.join(definitions.names)}]"
    theorems = {f"Satisfies {rule} {axiom.term}": proof, f"HasWinners {rule}": proof}
    wider = "The rule in Lean has every winner of this one, and may have more."
    return Certificate(tuple(definitions.lines), theorems, "" if is_exact(form) else wider)
