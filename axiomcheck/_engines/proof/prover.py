"""Proving a cell: read the rule and the axiom into forms, and find a theorem that fits them."""

from contextlib import suppress
from dataclasses import replace

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import DefinedRule
from axiomcheck._engines.proof.arguments import written_proof
from axiomcheck._engines.proof.change_theorems import prove_changes
from axiomcheck._engines.proof.fixed_costs import fixed_costs
from axiomcheck._engines.proof.obligations import Costs, require_read
from axiomcheck._engines.proof.outcomes import prove_objections
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir.forms import ChangeAxiom, OutcomeAxiom
from axiomcheck._model.results import Proof
from axiomcheck._model.settings import Ties
from axiomcheck._read.axioms import read_axiom
from axiomcheck._read.rules import read_rule


def prove(
    rule: DefinedRule, axiom: Axiom, ties: Ties, costs: Costs = "any", alone: bool = False
) -> Proof:
    """A proof for any number of items, voters and parts. Raises `NoProofError`.

    With `alone`, it is only for elections that have no items but those that the axiom changes.
    """
    try:
        require_read(rule_form := read_rule(rule))
        require_read(axiom_form := read_axiom(axiom))
        if isinstance(axiom_form, ChangeAxiom):
            derivation = prove_changes(rule_form, axiom_form, ties, costs, alone)
        else:
            assert isinstance(axiom_form, OutcomeAxiom)
            derivation = prove_objections(rule_form, axiom_form, ties, costs)
    except (NotEncodableError, ZeroDivisionError) as error:
        raise NoProofError(f"cannot follow {why_not_symbolic(error)}") from None
    return written_proof(derivation, {"The rule": rule_form, "The axiom": axiom_form})


def prove_within(rule: DefinedRule, axiom: Axiom, ties: Ties, domains: tuple[Domain, ...]) -> Proof:
    """A proof for every election, or else one that uses the costs which the domains fix."""
    try:
        return prove(rule, axiom, ties)
    except NoProofError:
        # If the costs are no help, the first refusal says more than a second would.
        with suppress(NoProofError):
            costs, steps = fixed_costs(domains)
            proof = prove(rule, axiom, ties, costs)
            return replace(proof, steps=(*steps, *proof.steps))
        raise


def holds_for_one_item(rule: DefinedRule, axiom: Axiom, ties: Ties) -> bool:
    """Whether an axiom about a change holds if there is only one item."""
    try:
        prove(rule, axiom, ties, alone=True)
    except NoProofError:
        return False
    return axiom.form.about_change
