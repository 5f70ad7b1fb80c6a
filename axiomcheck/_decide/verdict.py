"""The verdict, and what it trusts, as pure functions of the evidence.

The first of these that applies is the verdict:

    violated    a witness was replayed on the concrete rule
    proved      there is a proof
    bounded     some bounds were covered in full; for one engine alone, all that were asked for
    unrefuted   some sample met the premise; sampling ran to its end, or was the only engine
    unknown     anything else
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from axiomcheck._errors import InternalError
from axiomcheck._model.evidence import (
    Declined,
    Evidence,
    NoneSmaller,
    Proved,
    Remark,
    Replayed,
    RuledOut,
    Sampled,
    TimeUp,
)
from axiomcheck._model.grammar import counted
from axiomcheck._model.results import Cell, Samples

_Kind = TypeVar("_Kind")

Z3 = "Z3's answers"
SCHEMA = "the argument of the proof's schema, which is not machine-checked"
_WHOSE_FAULT = (
    "Either a definition treats symbolic and plain values differently, or this is a bug in "
    "axiomcheck"
)


def verdict(blank: Cell, evidence: Sequence[Evidence], alone: bool, states_premise: bool) -> Cell:
    """The strongest claim that the evidence supports, filled into a cell that is `unknown`.

    `alone` says that the user asked for one engine. Evidence that contradicts itself raises.
    """
    require_consistent(blank, evidence)
    notes, timed_out = _notes(evidence), bool(of_kind(TimeUp, evidence))
    draws = of_kind(Sampled, evidence)
    tried, met = sum(draw.tried for draw in draws), sum(draw.met for draw in draws)
    samples = Samples(tried, met, states_premise) if tried else None
    cell = replace(blank, timed_out=timed_out, samples=samples, notes=notes)

    if replayed := of_kind(Replayed, evidence):
        engine, witness = replayed[0].engine, replayed[0].witness
        size = witness.before.instance.size
        basis = [piece for piece in of_kind(NoneSmaller, evidence) if piece.size == size]
        witness = replace(witness, minimal=bool(basis))
        relied_on = trusts(basis[0]) if basis else ()
        return replace(cell, verdict="violated", engine=engine, witness=witness, trusts=relied_on)

    if proved := of_kind(Proved, evidence):
        proof, relied_on = proved[0].proof, trusts(proved[0])
        return replace(blank, verdict="proved", engine="proof", proof=proof, trusts=relied_on)

    if tried and not met:
        cell = replace(cell, notes=(*notes, "fuzz: no sample met the axiom's premise"))
    if widest := widest_bounds(evidence):
        if alone and (timed_out or of_kind(Declined, evidence)):
            done = counted(widest.bounds.items or 0, "item")
            note = f"{widest.engine}: the search was complete only up to {done}"
            return replace(cell, notes=(*cell.notes, note))
        cell = replace(cell, bounds=widest.bounds, trusts=trusts(widest))
        return replace(cell, verdict="bounded", engine=widest.engine)

    if met and (alone or not timed_out):
        return replace(cell, verdict="unrefuted", engine=draws[-1].engine)
    return cell


def trusts(basis: Proved | RuledOut | NoneSmaller) -> tuple[str, ...]:
    """What a verdict takes on trust, beside axiomcheck's code. A replayed witness needs nothing."""
    if isinstance(basis, Proved):
        return (SCHEMA, Z3, *basis.promises)
    trusted = (*[Z3] * basis.by_solver, *basis.promises)
    if isinstance(basis, NoneSmaller) and trusted:
        return (f"{' and '.join(trusted)}, but only for its being minimal",)
    return trusted


def widest_bounds(evidence: Sequence[Evidence]) -> RuledOut | None:
    """The first of those with the most items; then voters, costs, parts and limit."""

    def width(piece: RuledOut) -> tuple[float, ...]:
        bounds = piece.bounds
        rest = bounds.voters, bounds.cost, bounds.parts, bounds.limit
        return bounds.items or 0, *(bound or math.inf for bound in rest)

    return max(of_kind(RuledOut, evidence), key=width, default=None)


def of_kind(kind: type[_Kind], evidence: Sequence[Evidence]) -> list[_Kind]:
    return [piece for piece in evidence if isinstance(piece, kind)]


def _notes(evidence: Sequence[Evidence]) -> tuple[str, ...]:
    notes = []
    for piece in evidence:
        if isinstance(piece, TimeUp):
            notes.append(f"time ran out after {piece.seconds:g} s")
        elif isinstance(piece, Declined | Remark):
            notes.append(piece.reason if isinstance(piece, Declined) else piece.note)
    return tuple(dict.fromkeys(notes))


def require_consistent(cell: Cell, evidence: Sequence[Evidence]) -> None:
    """No verdict is given if one piece of evidence refutes another."""
    for replayed in of_kind(Replayed, evidence):
        election = replayed.witness.before.instance
        if of_kind(Proved, evidence):
            raise InternalError(
                f"{cell.rule} was proved to satisfy {cell.axiom}, yet violates it on "
                f"{election!r}. {_WHOSE_FAULT}"
            )
        for items, voters in (piece.size for piece in of_kind(NoneSmaller, evidence)):
            if election.size < (items, voters):
                raise InternalError(
                    f"every election smaller than {counted(items, 'item')} and "
                    f"{counted(voters, 'voter')} was ruled out, yet {election!r} violates "
                    f"{cell.axiom}. {_WHOSE_FAULT}"
                )
