"""The command `certify`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING

from axiomcheck._cli.arguments import AddCommand, add_command
from axiomcheck._cli.console import Console
from axiomcheck._cli.running import Done
from axiomcheck._formats.json_elections import dumps
from axiomcheck._formats.json_results import FORMAT
from axiomcheck._report.text import wrapped

if TYPE_CHECKING:
    from axiomcheck._certify.claims import Claim

_TRUSTS = (
    "Lean's kernel",
    "the definitions in Axiomcheck/Definitions.lean, and for an answer those in Questions.lean",
    "that the Lean statement says what the Python does",
)


def add_commands(add: AddCommand) -> None:
    purpose = "state saved verdicts as theorems, and have Lean check them"
    certify = add_command(add, "certify", purpose, "certify reports/table.json --out certificates")
    certify.set_defaults(perform=_certify)
    certify.add_argument("file", help="a cell, table or answer, saved as JSON")
    certify.add_argument("--out", required=True, metavar="DIR", help="where the Lake project goes")
    meaning = "for Lean to check one claim (default: %(default)s)"
    certify.add_argument("--timeout", type=float, default=120, metavar="SECONDS", help=meaning)


def _certify(options: Namespace, console: Console) -> Done:
    from axiomcheck._certify.project import checked, write_project
    from axiomcheck._certify.saved import claims_in

    folder, stated = Path(options.out), claims_in(Path(options.file))
    write_project(folder, stated)
    claims: list[Claim] = []
    for claim in checked(folder, stated, options.timeout):
        claims.append(claim)
        console.progress("claims", len(claims), len(stated))
    undecided = 0 if all(claim.certified for claim in claims) else 3
    status = 1 if any(claim.false for claim in claims) else undecided
    if options.format != "json":
        return "\n".join(_lines(claims, folder)) + "\n", status
    told = [_as_json(place, claim) for place, claim in enumerate(claims)]
    return dumps({"format": FORMAT, "claims": told, "trusts": _TRUSTS}) + "\n", status


def _theorem(place: int, claim: Claim) -> str | None:
    from axiomcheck._certify.project import namespace

    return f"{namespace(place)}.claim" if claim.certificate else None


def _as_json(place: int, claim: Claim) -> dict[str, object]:
    stated = claim.certificate
    return {
        **claim.about,
        "certified": claim.certified,
        "theorem": _theorem(place, claim),
        "statement": stated and stated.statement,
        "definitions": stated and stated.definitions,
        "remark": (stated and stated.remark) or None,
        "reason": claim.reason,
    }


def _lines(claims: list[Claim], folder: Path) -> Iterator[str]:
    for place, claim in enumerate(claims):
        found = "certified" if claim.certified else f"NOT certified: {claim.reason}"
        yield wrapped(f"{claim.title}: {found}")
        if stated := claim.certificate:
            yield from (f"    {line}" for line in stated.definitions)
            yield f"    theorem {_theorem(place, claim)} : {stated.statement}"
            yield from [indent(wrapped(stated.remark), "    ")] * bool(stated.remark)
    count = sum(claim.certified for claim in claims)
    yield wrapped(f"Certified: {count} of {len(claims)}. The Lake project is in {folder}.")
    if count:
        yield wrapped(f"Still trusted: {'; '.join(_TRUSTS)}.")
