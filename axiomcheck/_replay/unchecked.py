"""Naming what a file has that `replay` does not recheck.

The keys that it does recheck are listed here, so that any other is named, even one from a later
release.
"""

from collections.abc import Iterable, Iterator, Mapping

from axiomcheck._formats.json_elections import Json
from axiomcheck._replay.totals import is_shrunk

_CELL = {"format", "rule", "axiom", "ties", "domain", "verdict", "witness", "unique"}
_WITNESS = {"change", "before", "after", "electorates", "action", "fault", "changed", "lost"}
_ASKED = {"format", "axioms", "premises", "conclusion", "rules", "ties", "domain"}
_OF_AN_ANSWER = {"election", "outcome", "fault", "winners"}
_OPEN_VERDICT = "a verdict without a witness"
_OPEN_UNIQUE = "a `unique` without a witness"
_SPARE_CHANGES = "whether a step needs all its changes"


def _others(data: Mapping[str, Json], checked: Iterable[str]) -> list[str]:
    known = set(checked)
    return [key for key in data if key not in known]


def in_cell(cell: Mapping[str, Json]) -> Iterator[str]:
    if not cell.get("witness"):
        yield _OPEN_VERDICT
        yield from _others(cell, _CELL)
        return
    yield from _others(cell["witness"], _WITNESS)
    yield from _others(cell, {*_CELL, "bounds", "proof", "error"})
    unique = cell.get("unique")
    if "unique" in cell and cell["ties"] != "unique" and not (unique and unique.get("witness")):
        yield _OPEN_UNIQUE
    if unique:
        yield from in_cell(unique)


def in_table(table: Mapping[str, Json]) -> Iterator[str]:
    """The keys `rules` and `axioms` are named for their meanings."""
    yield from _others(table, {"format", "cells", "answers"})


def in_audit(audit: Mapping[str, Json]) -> Iterator[str]:
    yield from _others(audit, {"format", "files", "summary"})
    if "summary" not in audit:
        yield "whether files are missing"
    elif is_shrunk(audit):
        yield from ("least_change", "median_change")
    for file in audit["files"]:
        whole = not is_shrunk(audit) and any(cell.get("witness") for cell in file.get("cells", ()))
        yield from _others(file, {"cells", "items", "voters"} if whole else {"cells"})


def in_answer(answer: Mapping[str, Json]) -> Iterator[str]:
    checked = {*_ASKED, "verdict", "witness", "core"}
    if "axioms" in answer and answer.get("core"):
        checked |= {"proof", "bounds", "other_bounds", "rule", "rule_proofs"}
        yield from [_SPARE_CHANGES] * _has_several_changes(answer.get("proof"))
    elif "axioms" not in answer and answer.get("witness"):
        checked |= {"proof", "bounds"}
        yield from _others(answer["witness"], _OF_AN_ANSWER)
    else:
        yield _OPEN_VERDICT
    yield from _others(answer, checked)


def _has_several_changes(steps: Iterable[Mapping[str, Json]] | None) -> bool:
    return any(
        len(step.get("changes") or ()) > 1 or _has_several_changes(step.get("otherwise"))
        for step in steps or ()
    )
