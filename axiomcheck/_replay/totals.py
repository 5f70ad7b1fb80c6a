"""What a table or an audit says beyond its single cells: which it has, and what they add up to."""

import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from axiomcheck._formats.json_elections import Json
from axiomcheck._model.city import CITY, Audit, FileAudit, Finding
from axiomcheck._model.results import Cell
from axiomcheck._replay.comparing import Mismatches, compared, flawed
from axiomcheck._report.audit_summary import Summary

_OF_WHOLE_ELECTIONS = ("least_change", "median_change")


def compared_table(data: Mapping[str, Json], cells: Sequence[Cell]) -> Mismatches:
    """A table that lists its rules and axioms has one cell for each pair, and no other."""
    if "rules" not in data and "axioms" not in data:
        return Mismatches()
    return _compared_grid(_names(data, "rules"), _names(data, "axioms"), cells, "it")


def _names(data: Mapping[str, Json], key: str) -> list[str]:
    return list(data[key]) if isinstance(data.get(key), dict) else []


def _compared_grid(
    rules: Iterable[str], axioms: Iterable[str], cells: Sequence[Cell], owner: str
) -> Mismatches:
    due = Counter(itertools.product(rules, axioms))
    found = Counter((cell.rule, cell.axiom) for cell in cells)
    for wrong, how in ((due - found, "lacks the"), (found - due, "has a surplus")):
        for rule, axiom in wrong:
            return flawed(f"{owner} {how} cell {rule} / {axiom}")
    return Mismatches()


def is_shrunk(data: Mapping[str, Json]) -> bool:
    """Whether an audit's witnesses may be only parts of its elections."""
    return not isinstance(data.get("settings"), dict) or data["settings"].get("shrink") is not False


def compared_audit(data: Mapping[str, Json], cells: Sequence[Sequence[Cell]]) -> Mismatches:
    """`cells` has those of each file."""
    result, files = Mismatches(), []
    for number, (saved, own) in enumerate(zip(data["files"], cells, strict=True), 1):
        if saved.get("error") is not None:
            result += flawed(f"file {number} has both an error and cells" * bool(own))
            files.append(FileAudit("", error=""))
            continue
        if "axioms" in data:
            rules = dict.fromkeys(cell.rule for cell in own) or _names(data, "rules")
            result += _compared_grid(rules, _names(data, "axioms"), own, f"file {number}")
        if not is_shrunk(data):
            result += _compared_election(saved, own, number)
        findings = tuple(Finding(cell) for cell in own if cell.witness)
        files.append(FileAudit("", tuple(own), city_rule=saved.get("city_rule"), findings=findings))
    if "summary" in data and not result.flaws:
        result += _compared_summary(data, files)
    return result


def _compared_election(saved: Mapping[str, Json], cells: Sequence[Cell], number: int) -> Mismatches:
    elections = {cell.witness.before.instance for cell in cells if cell.witness}
    if len(elections) != 1:
        return flawed(f"the witnesses of file {number} are of several elections" * bool(elections))
    items, voters = elections.pop().size
    return compared(saved, {"items": items, "voters": voters}, f"file {number}: ")


def _compared_summary(data: Mapping[str, Json], files: Sequence[FileAudit]) -> Mismatches:
    rows, rules = data["summary"], _names(data, "rules")
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        return flawed("`summary` is not a list of rows")
    if CITY in rules:  # Then `rules` also has those that the files named, which have no row.
        rules = [rule for rule in rules if rule in (CITY, *(row.get("rule") for row in rows))]
    try:
        ours = Summary(Audit(tuple(rules), tuple(_names(data, "axioms")), files)).as_json()
    except StopIteration:
        return flawed("a file lacks the cells of one of the rules")
    if len(ours) != len(rows):
        return flawed(f"`summary` should have {len(ours)} rows")
    result, unknown = Mismatches(), _OF_WHOLE_ELECTIONS if is_shrunk(data) else ()
    for number, (saved, row) in enumerate(zip(rows, ours, strict=True), 1):
        recomputed = {key: value for key, value in row.items() if key not in unknown}
        result += compared(saved, recomputed, f"summary row {number}: ")
    return result
