"""Results as CSV, one row a cell."""

import csv
import io
import re
from collections.abc import Iterable, Mapping

from axiomcheck._model.city import Audit, FileAudit
from axiomcheck._model.results import Cell, Table
from axiomcheck._numbers.amounts import written
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.text import printable
from axiomcheck._report.witness_prose import WitnessWriter
from axiomcheck._version import __version__


def _inert(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running text as a formula.

    One also follows each semicolon that needs it, as some locales split the cells there.
    """
    if not isinstance(value, str):
        return "" if value is None else value
    return re.sub(r'(^|;)(?=[\s"]*[-=+@])', r"\1'", printable(value))


def as_csv(rows: Iterable[Mapping[str, object]]) -> str:
    listed, out = list(rows), io.StringIO()
    columns = list(dict.fromkeys(column for row in listed for column in row))
    writer = csv.DictWriter(out, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows({column: _inert(value) for column, value in row.items()} for row in listed)
    return out.getvalue()


def _row(cell: Cell) -> dict[str, object]:
    return {"rule": cell.rule, "axiom": cell.axiom, "ties": cell.ties, "verdict": cell.verdict}


def _evidence(cell: Cell, teller: WitnessWriter) -> dict[str, object]:
    return {
        "engine": cell.engine,
        "minimal": cell.witness and cell.witness.minimal,
        "without_ties": cell.unique and cell.unique.verdict,
        "bounds": cell.bounds and phrases.bounds_in_words(cell.bounds),
        "met_premise": cell.samples and cell.samples.met_premise,
        "details": " ".join(line.strip() for line in teller.cell(cell)),
    }


def _caveats(cell: Cell) -> dict[str, object]:
    """These come last, so that the columns before them keep their places."""
    return {
        "finding": phrases.finding(cell),
        "reading": phrases.READINGS[cell.ties],
        "samples": cell.samples and cell.samples.tried,
        "via": cell.via,
        "timed_out": cell.timed_out,
        "notes": ". ".join(cell.notes),
        "error": cell.error,
    }


def _made(result: Table | Audit, seed: object) -> dict[str, object]:
    return {"version": __version__, "seed": seed, "command": phrases.command(result)}


def table_csv(table: Table) -> str:
    made = _made(table, table.settings.seed)
    return as_csv(
        _row(cell)
        | {"paper": cell.paper, "disagrees": cell.disagrees}
        | _evidence(cell, WitnessWriter())
        | made
        | _caveats(cell)
        | {"domain": ",".join(cell.domain)}
        for cell in table
    )


def _audit_row(file: FileAudit, cell: Cell) -> dict[str, object]:
    witness, teller = cell.witness, WitnessWriter(file)
    lost = witness.lost if witness else ()
    return _row(cell) | {
        "limit": witness and written(witness.before.instance.limit),
        "new_limit": witness and witness.after and written(witness.after.instance.limit),
        "change": witness and teller.action(witness),
        "lost": ", ".join(lost),
        "lost_names": ", ".join(filter(None, map(teller.name, lost))),
        "notes": ". ".join(cell.notes),
        "error": cell.error,
    }


def audit_csv(audit: Audit) -> str:
    made = _made(audit, audit.settings.get("seed"))

    def row(file: FileAudit, cell: Cell) -> dict[str, object]:
        return _audit_row(file, cell) | made | _evidence(cell, WitnessWriter(file)) | _caveats(cell)

    unread = dict.fromkeys(row(FileAudit(""), Cell("", "", "order", "unknown"))) | made
    rows = []
    for file in audit.files:
        size = {"projects": file.items or None, "voters": file.voters or None}
        about = {"file": file.file, "title": file.title, **size}
        for own in [row(file, cell) for cell in file.cells] or [unread | {"error": file.error}]:
            rows.append({**about, **own, "warnings": ". ".join(file.warnings)})
    return as_csv(rows)
