"""Results for a terminal: plain ASCII of our own, within 100 columns."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from axiomcheck._model.city import Audit, FileAudit
from axiomcheck._model.results import Cell, Table
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.witness_prose import WitnessWriter

WIDTH = 100
_MOST_WITNESSES = 45


def printable(text: str) -> str:
    """Control characters spelt out, so that a name cannot move the cursor or reverse a line."""
    if text.isprintable():
        return text
    hidden = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in hidden else c for c in text)


def columns_of(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def wrapped(text: str, indent: int = 0, hanging: int = 2) -> str:
    text = printable(text)
    indent += len(text) - len(text.lstrip(" "))
    for width in range(WIDTH, WIDTH // 2 - 5, -5):
        lines = textwrap.wrap(
            text.lstrip(" "),
            width,
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + hanging),
            break_on_hyphens=False,
        )
        if text.isascii() or all(columns_of(line) <= WIDTH for line in lines):
            break
    return "\n".join(lines)


def grid(rows: Sequence[Sequence[str]], headers: Sequence[str], right: Iterable[int] = ()) -> str:
    import tabulate

    # The library keeps two spare columns beside a header, so ours is drawn as a row.
    aligned = ["right" if at in {*right} else "left" for at in range(len(headers))]
    drawn = tabulate.tabulate([headers, *rows], disable_numparse=True, colalign=aligned)
    dashes, *lines, _ = drawn.splitlines()
    lines.insert(1 + max(header.count("\n") for header in headers), dashes)
    return "\n".join(line.rstrip() for line in lines)


def fitted(rows: list[list[str]], headers: list[str]) -> Iterator[str]:
    """The grid, cut into as many as it takes for each to fit. The first column is repeated."""

    def part(columns: list[int]) -> str:
        filled = [row for row in rows if any(row[at] for at in columns[1:])]
        return grid([[row[at] for at in columns] for row in filled], [headers[a] for a in columns])

    columns = [0]
    for at in range(1, len(headers)):
        if len(columns) > 1 and max(map(len, part([*columns, at]).splitlines())) > WIDTH:
            yield part(columns)
            columns = [0]
        columns.append(at)
    yield part(columns)


def stacked(name: str) -> str:
    return name.replace("-", "-\n", 1)


def cell_text(cell: Cell, explain: bool = False, city: FileAudit | None = None) -> str:
    lines = [wrapped(phrases.headline(cell))]
    if cell.proof and explain:
        paragraphs = f"By the {cell.proof.schema} schema. {cell.proof.argument}".split("\n\n")
        lines += [f"{wrapped(paragraph, 2, 0)}\n" for paragraph in paragraphs]
        lines += [wrapped("Steps that Z3 discharged:", 2)] * bool(cell.proof.steps)
        steps = enumerate(cell.proof.steps, 1)
        lines += [wrapped(f"{number}. {step.name}: {step.claim}", 4, 3) for number, step in steps]
    told = WitnessWriter(city).cell(cell)
    told = [*cell.error.splitlines(), *told[1:]] if cell.error else told
    return "\n".join(lines + [wrapped(line, 2) for line in told])


def made_by(command: str) -> str:
    """The command, broken as a shell continues lines, so that it can be pasted."""
    lines = ["  "]
    for piece in re.findall(r"[^ ,]{0,45}[ ,]?", printable(command)):
        if columns_of(lines[-1] + piece) >= WIDTH:
            lines.append("")
        lines[-1] += piece
    return "\n".join([phrases.MADE_BY, "\\\n".join(lines)])


def _made_by(result: Table | Audit) -> str:
    return made_by(phrases.command(result))


def check_text(table: Table, explain: bool) -> str:
    (cell,) = table.cells
    reading = wrapped(f"Ties are read as '{cell.ties}': {phrases.READINGS[cell.ties]}.")
    return f"{cell_text(cell, explain)}\n\n{reading}\n{_made_by(table)}\n"


def table_text(table: Table, all_witnesses: bool = False) -> str:
    """The details come first, so that a terminal is left showing the table and its summary."""
    violated = [cell for cell in table if cell.witness]
    if all_witnesses or len(violated) <= _MOST_WITNESSES:
        blocks = ["Witnesses"] * bool(violated) + [cell_text(cell) for cell in violated]
    else:
        advice = "add --witnesses or --format html. `axiomcheck check RULE AXIOM` shows one."
        blocks = [wrapped(f"To see the {len(violated)} witnesses, {advice}")]
    return "\n\n".join([*blocks, *_unsettled(table), _made_by(table), *_summary(table)]) + "\n"


def _summary(table: Table) -> Iterator[str]:
    marks = {(c.rule, c.axiom): phrases.mark(c) + "*" * c.disagrees for c in table}
    rows = [[axiom, *(marks[rule, axiom] for rule in table.rules)] for axiom in table.axioms]
    legend = [(phrases.mark_of(kind), text) for kind, text in phrases.legend(table).items()]
    if disagreements := [wrapped(phrases.disagreement(c), 2) for c in table if c.disagrees]:
        legend.append(("*", "disagrees with the paper"))
    if complexity := phrases.complexity_row(table):
        rows.insert(0, ["complexity^", *complexity])
        legend.append(("^", "cited from the paper, not checked"))
    ties = table.settings.ties
    yield wrapped(f"Ties are read as '{ties}': {phrases.READINGS[ties]}.")
    if restriction := phrases.restriction(table):
        yield "\n".join(map(wrapped, restriction))
    yield from fitted(rows, ["", *map(stacked, table.rules)])
    yield "\n".join(wrapped(f"{mark:<8} {meaning}", 0, 9) for mark, meaning in legend)
    yield "\n".join(map(wrapped, [f"{phrases.counts(table)}.", *phrases.coincidences(table)]))
    if disagreements:
        yield "\n".join(["Disagreements with the paper", *disagreements])


def _unsettled(table: Table) -> Iterator[str]:
    """The cells without a witness that need more than their mark, grouped by what is said."""
    groups: dict[tuple[str, ...], list[Cell]] = {}
    for cell in table:
        if not cell.witness and (cell.verdict != "proved" or cell.notes):
            said = [f"{phrases.finding(cell)}.", *phrases.remarks(cell)]
            groups.setdefault(tuple("\n".join(said).splitlines()), []).append(cell)
    if len(groups) > _MOST_WITNESSES // 3:
        groups = {said: cells for said, cells in groups.items() if cells[0].verdict == "unknown"}
    for lines, cells in groups.items():
        names = wrapped(", ".join(f"{cell.rule}/{cell.axiom}" for cell in cells))
        yield "\n".join([names, *(wrapped(line, 4) for line in lines)])
