"""A claim of a saved result, with its theorem in Lean or the reason for none."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Certificate:
    """`theorems` maps each statement to its proof. The first statement is the claim.

    `guard` is what the proof evaluates. Lean words a false evaluation and an exhausted kernel
    alike, so its interpreter runs this first. Nothing is certified on the strength of that.
    """

    definitions: tuple[str, ...]
    theorems: Mapping[str, str]
    remark: str = ""
    guard: str = ""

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
        lines += ["", f"#guard {self.certificate.guard}"] * bool(self.certificate.guard)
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
