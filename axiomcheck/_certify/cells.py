"""The theorem of a cell: that the rule satisfies the axiom, or that it does not."""

from __future__ import annotations

from axiomcheck._certify.axioms import lean_axiom
from axiomcheck._certify.claims import Certificate
from axiomcheck._certify.elections import (
    hints_of,
    lean_election,
    lean_hints,
    numbering,
    require_small,
)
from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._certify.rules import Definitions, is_exact
from axiomcheck._define.catalogue import saved_axiom, saved_rule
from axiomcheck._model.city import GIVEN
from axiomcheck._model.results import Cell, Witness
from axiomcheck._read.rules import read_rule

_BUDGET = "budgetMonotonicity"


def cell_certificate(cell: Cell) -> Certificate:
    if cell.verdict not in ("proved", "violated"):
        raise UnstatedError("only a verdict of proved or violated states a theorem")
    if cell.ties != "possible":
        raise UnstatedError("the Lean library reads ties only as `possible`")
    if cell.domain or cell.rule == GIVEN:
        raise UnstatedError("the Lean library speaks only of rules, on all elections")
    form, asked, definitions = read_rule(saved_rule(cell)), saved_axiom(cell), Definitions()
    rule, axiom = definitions.rule(form), lean_axiom(asked, definitions)
    carries_over = axiom.of_each_winner or axiom.name == _BUDGET
    if not is_exact(form) and not (carries_over and cell.verdict == "proved"):
        raise UnstatedError("the Lean library defines only a rule with more winners than this one")
    if cell.verdict == "violated":
        return _refutation(f"{rule} {axiom.term}", definitions, cell.witness)
    proof = f"by certify [{', '.join(definitions.names)}]"
    claim = {f"Satisfies {rule} {axiom.term}": proof}
    if not is_exact(form) and axiom.name == _BUDGET:
        # A rule with fewer winners can lose this axiom, but not if none of them leaves room.
        statement = f"∀ r : Rule, (∀ e W, r e W → {rule} e W) → Satisfies r {_BUDGET}"
        claim = {statement: f"budgetMonotonicity_of_wider ({proof})"}
    theorems = {**claim, f"HasWinners {rule}": proof}
    wider = "The rule in Lean has every winner of this one, and may have more."
    return Certificate(tuple(definitions.lines), theorems, "" if is_exact(form) else wider)


def _refutation(asked: str, definitions: Definitions, witness: Witness | None) -> Certificate:
    if witness is None:
        raise UnstatedError("the cell has no witness")
    election = witness.before.instance
    require_small(election)
    lines = (*definitions.lines, f"def election := {lean_election(election)}")
    evidence = f"election {lean_hints(hints_of(witness))}"
    theorems = {f"¬ Satisfies {asked}": f"not_satisfies {evidence} (by decide +kernel)"}
    return Certificate(lines, theorems, numbering(election), f"refutes {asked} {evidence}")
