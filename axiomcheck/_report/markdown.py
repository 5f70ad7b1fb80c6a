"""Results as GitHub-flavoured Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence

from axiomcheck._model.city import FileAudit
from axiomcheck._model.results import Cell, Table
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.overview import OPEN_PROBLEMS, SAME_VERDICTS, Overview, how_far
from axiomcheck._report.text import printable
from axiomcheck._report.witness_prose import WitnessWriter

_COLUMNS_A_TABLE = 11


def escaped(text: str) -> str:
    text = re.sub(r"([\\`*_\[\]|$~#@]|:(?=//)|(?<=www)\.)", r"\\\1", printable(text))
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", text)


def grid(rows: Iterable[Sequence[str]], headers: Sequence[str]) -> str:
    """Cells must be escaped already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in [headers, ["---"] * len(headers), *rows])


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"{'  ' * line.startswith(' ')}- {escaped(line.strip())}" for line in lines)


def cell_body(cell: Cell, city: FileAudit | None = None) -> str:
    paragraphs, lines = [phrases.sentence(phrases.finding(cell))], WitnessWriter(city).cell(cell)
    if cell.proof:
        paragraphs += cell.proof.argument.split("\n\n")
        steps = [f"  {step.name}: {step.claim}" for step in cell.proof.steps]
        lines = ["Steps that Z3 discharged:", *steps, *lines] if steps else lines
    return "\n\n".join([*map(escaped, paragraphs), bullets(lines)]).strip()


def made_by(command: str) -> str:
    return f"{phrases.MADE_BY}\n\n    {printable(command)}"


def _heading(cell: Cell) -> str:
    return f"{cell.rule} and {cell.axiom}"


def _link(cell: Cell, page: str) -> str:
    anchor = re.sub(r"[^\w-]", "", _heading(cell).lower().replace(" ", "-"))
    target = f"{page}#{cell.rule}/{cell.axiom}" if page else f"#{anchor}"
    link = f"[{escaped(phrases.mark(cell))}]({target})"
    return f"**{link}**\\*" if cell.disagrees else link


def _grids(view: Overview, page: str) -> Iterator[str]:
    for heading, group in view.rule_groups.items():
        if heading:
            yield f"## Rules: {escaped(heading)}"
        size = len(group) if len(group) <= _COLUMNS_A_TABLE else 9
        for start in range(0, len(group), size):
            rules = group[start : start + size]
            yield grid(_rows(view, rules, page), ["", *map(escaped, rules)])


def _rows(view: Overview, rules: list[str], page: str) -> Iterator[list[str]]:
    if any(cited := [view.complexity.get(rule, "") for rule in rules]):
        yield ["complexity (cited, not checked)", *cited]
    for heading, axioms in view.axiom_groups.items():
        if heading:
            yield [f"**{escaped(heading)}**", *[""] * len(rules)]
        for axiom in axioms:
            yield [escaped(axiom), *(_link(view.cells[rule, axiom], page) for rule in rules)]


def _overview(view: Overview) -> Iterator[str]:
    if classes := view.same_verdicts():
        yield from ("## Axioms with the same verdicts", SAME_VERDICTS)
        yield bullets(map(", ".join, classes))
    if undecided := [cell for cells in view.open_problems().values() for cell in cells]:
        yield from ("## Open problems", OPEN_PROBLEMS)
        rows = ([*map(escaped, (cell.axiom, cell.rule, how_far(cell)))] for cell in undecided)
        yield grid(rows, ["axiom", "rule", "how far it was checked"])


def table_markdown(table: Table, page: str = "") -> str:
    """Given the address of the table's HTML `page`, it is a summary that links there."""
    ties, view = table.settings.ties, Overview(table)
    legend = [f"{phrases.mark_of(kind)}: {text}" for kind, text in phrases.legend(table).items()]
    disagreements = [phrases.disagreement(cell) for cell in table if cell.disagrees]
    blocks = [
        "# Properties of budgeting rules",
        f"{phrases.counts(table)}. Ties are read as `{ties}`: {phrases.READINGS[ties]}.",
        *map(escaped, phrases.restriction(table)),
        *_grids(view, page),
        bullets(legend + ["*: disagrees with the paper"] * bool(disagreements)),
        *map(escaped, phrases.coincidences(table)),
        *(["## Disagreements with the paper", bullets(disagreements)] if disagreements else []),
        *_overview(view),
    ]
    if page:
        blocks.append(f"The definitions and the evidence for each cell are in [{page}]({page}).")
    else:
        meanings = [*table.rule_meanings.items(), *table.axiom_meanings.items()]
        blocks += ["## Definitions", bullets(f"{n}: {m}" for n, m in meanings), "## Evidence"]
        for cell in table:
            blocks += [f"### {escaped(_heading(cell))}", cell_body(cell)]
    return "\n\n".join([*blocks, "## Reproduction", made_by(phrases.command(table))]) + "\n"
