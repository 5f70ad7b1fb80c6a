"""Replaying a cell: its verdict, its witness, and its cell for elections without ties."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from axiomcheck._audit.given_outcome import GivenOutcome
from axiomcheck._define.catalogue import saved_axiom, saved_domains, saved_rule
from axiomcheck._errors import InputError
from axiomcheck._formats.json_elections import Json
from axiomcheck._formats.json_results import cell_to
from axiomcheck._model.city import GIVEN
from axiomcheck._model.reliance import watching
from axiomcheck._model.results import Cell
from axiomcheck._question.question import Question
from axiomcheck._replay.comparing import Mismatches, compared, compared_verdict, flawed
from axiomcheck._replay.witnesses import SavedWitness

NEEDS_LOAD = "a definition of your own needs --load FILE.py"
_NOT_WITH_A_WITNESS = {"bounds": None, "proof": None, "error": None}


@dataclass(frozen=True)
class Replayed:
    """`flaw` says what is false, and is empty if nothing is, given what the result `trusts`.

    `reworded` tells of sentences by another release that were not confirmed.
    """

    rule: str
    axiom: str
    ties: str
    flaw: str
    trusts: tuple[str, ...]
    domain: tuple[str, ...] = ()
    reworded: tuple[str, ...] = ()


def replay(
    cell: Cell, data: Mapping[str, Json] | None = None, by_other_release: bool = False
) -> Iterator[Replayed]:
    """A result for the cell and for its cell without ties, if that has a witness or a flaw.

    `data` is what the cell was read from.
    """
    data = cell_to(cell) if data is None else data
    parts = [(cell, data, Mismatches())]
    if cell.unique is not None:
        parts.append((cell.unique, data["unique"], _as_companion(cell, data["unique"])))
    for part, saved, result in parts:
        result += compared_verdict(saved, ("witness", "proof", "bounds"))
        with watching() as relied_on:
            if part.witness:
                result += compared(saved, _NOT_WITH_A_WITNESS)
                audited = part.engine == "audit" and part.ties == "order"
                witness = SavedWitness(part.witness, saved["witness"], by_other_release, audited)
                result += _of_witness(_question(part, untied=part is not cell), witness)
        if part.witness or result.flaws:
            flaw, trusts = "; ".join(result.flaws), tuple(relied_on)
            yield Replayed(
                part.rule, part.axiom, part.ties, flaw, trusts, part.domain, result.reworded
            )


def _question(cell: Cell, untied: bool) -> Question:
    try:
        rule = GivenOutcome() if cell.rule == GIVEN else saved_rule(cell)
        axiom, domains = saved_axiom(cell), saved_domains(cell)
    except InputError as error:
        raise InputError(f"{NEEDS_LOAD}: {error}") from None
    return Question(rule, axiom, cell.ties, untied=untied, domains=domains)


def _of_witness(question: Question, witness: SavedWitness) -> Mismatches:
    try:
        return witness.mismatches(question)
    except InputError as error:
        return flawed(str(error))


def _as_companion(cell: Cell, unique: Mapping[str, Json]) -> Mismatches:
    """The cell without ties asks the same question, which a witness without ties settles."""
    asked = {"rule": cell.rule, "axiom": cell.axiom, "domain": cell.domain, "ties": "unique"}
    result = compared({"domain": [], **unique}, asked | {"unique": None}, "unique.")
    witness = cell.witness
    # By item order, a witness lists one winner even where there is a tie.
    if witness and cell.ties != "order" and unique["verdict"] == "proved":
        scenes = filter(None, (witness.before, witness.after, *witness.electorates))
        if all(len(scene.winners) == 1 for scene in scenes):
            result += flawed('`verdict` is "proved", but the cell\'s own witness has no ties')
    return result
