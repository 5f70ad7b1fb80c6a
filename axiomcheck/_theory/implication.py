"""`implies`: does every outcome that meets some axioms meet another?"""

from dataclasses import replace

from axiomcheck._decide.verdict import SCHEMA, Z3
from axiomcheck._decide.witness import narrated
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.domains import Domain
from axiomcheck._engines.proof.implications import prove_implication
from axiomcheck._errors import InputError, InternalError, NoProofError, OutOfTime
from axiomcheck._model.answers import Gap, Implication
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Proof
from axiomcheck._numbers.conditions import Condition, all_of, possibly
from axiomcheck._theory.checking import violation_of
from axiomcheck._theory.outcomes import fails, meets, sole_winner_notes
from axiomcheck._theory.reduction import Inquiry, finding, objecting

_FOR_A_PROOF = 0.5
"""The share of the time."""


def implication(premises: list[Axiom], conclusion: Axiom, inquiry: Inquiry) -> Implication:
    """A declared `implies=` plays no part in the verdict."""
    axioms = [*premises, conclusion]
    require_one_outcome(axioms)
    inquiry.require_promises(axioms)
    inquiry = inquiry.able_to_split(axioms)
    names, notes = tuple(axiom.name for axiom in premises), sole_winner_notes(axioms)
    blank = Implication(
        premises=names, conclusion=conclusion.name, notes=notes, **inquiry.setting(axioms)
    )
    if conclusion in premises:
        proof = Proof("identity", "The conclusion is one of the premises.", ())
        return replace(blank, verdict="proved", proof=proof)

    def is_gap(election: Instance, outcome: Budget) -> Condition:
        if not possibly(fits := election.fits(outcome)):
            return False
        if not possibly(failing := fails(conclusion, election, outcome)):
            return False
        return all_of([fits, failing, meets(premises, election, outcome)])

    search = objecting(axioms, is_gap, all(a.form.neutral for a in axioms), to_each_set=True)
    found = _proof_or_notes(premises, conclusion, inquiry)
    if isinstance(found, Proof):
        inquiry.confirm(search)
        return replace(blank, verdict="proved", proof=found, trusts=(SCHEMA, Z3))
    cell = inquiry.decided(search)
    answer = replace(blank, samples=cell.samples, **finding(cell, notes))
    if cell.witness is None:
        return replace(answer, notes=(*answer.notes, *found))
    election, outcome = cell.witness.before.instance, frozenset(cell.witness.change["chosen"])
    gap = described_gap(conclusion, election, outcome, cell.witness.minimal)
    if flaw := flaw_of_gap(premises, conclusion, inquiry.domains, gap):
        raise InternalError(f"a witness failed its replay: {flaw}")
    return replace(answer, witness=gap)


def _proof_or_notes(
    premises: list[Axiom], conclusion: Axiom, inquiry: Inquiry
) -> Proof | tuple[str, ...]:
    if inquiry.settings.engine not in ("auto", "proof"):
        return ()
    try:
        with inquiry.limited_to(_FOR_A_PROOF):
            return prove_implication(premises, conclusion, inquiry.domains, sole_winner=True)
    except NoProofError as reason:
        return (f"proof: {reason}",)
    except OutOfTime:
        return ("proof: its share of the time ran out",)


def require_one_outcome(axioms: list[Axiom]) -> None:
    for axiom in axioms:
        if axiom.form.about_change:
            raise InputError(
                f"{axiom.name} is about a change; `implies` takes only axioms about one outcome"
            )


def described_gap(conclusion: Axiom, election: Instance, outcome: Budget, minimal: bool) -> Gap:
    question, violation = violation_of(conclusion, [(election, outcome)])
    fault = narrated(question, violation).fault if violation else ""
    return Gap(election_of(election), outcome, fault, minimal)


def flaw_of_gap(
    premises: list[Axiom], conclusion: Axiom, domains: tuple[Domain, ...], gap: Gap
) -> str:
    """Why the witness is false; "" if it is true."""
    election = instance_of(gap.election)
    if not gap.outcome <= set(election.items) or not election.fits(gap.outcome):
        return "its outcome is no budget of its election"
    if not all(domain.condition(election) for domain in domains):
        return "its election is outside the domain"
    for premise in premises:
        if violation_of(premise, [(election, gap.outcome)])[1]:
            return f"its outcome fails {premise.name}"
    if not violation_of(conclusion, [(election, gap.outcome)])[1]:
        return f"its outcome meets {conclusion.name}"
    return ""
