"""The errata, as Markdown and as JSON."""

from collections.abc import Iterator

from axiomcheck._formats.json_results import FORMAT, cell_to
from axiomcheck._model import paper
from axiomcheck._model.election import instance_of
from axiomcheck._model.results import Cell
from axiomcheck._paper.errata.examples import EXAMPLES, Example
from axiomcheck._paper.errata.findings import Findings, Reading
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.markdown import bullets, cell_body, escaped, grid, made_by
from axiomcheck._report.witness_prose import WitnessWriter
from axiomcheck._version import __version__


def _stands(cell: Cell) -> str:
    if cell.disagrees:
        return "**no**"
    return "yes" if cell.verdict in ("proved", "violated") else "undecided"


def _claims(cells: list[Cell]) -> str:
    rows = ([c.rule, c.axiom, c.paper or "", c.verdict, _stands(c)] for c in cells)
    return grid(rows, ["rule", "axiom", "the paper", "our verdict", "claim stands"])


def _reading(reading: Reading, cell: Cell) -> Iterator[str]:
    teller = WitnessWriter()
    winners = f"Winning: {teller.winners(reading.before)}."
    winners += f" After the change: {teller.winners(reading.after)}." if reading.after else ""
    if not reading.flaws:
        yield f"**{reading.rule}: right as printed.** {escaped(winners)}"
        return
    flaws = escaped(", and ".join(reading.flaws))
    yield f"**{reading.rule}: wrong as printed.** {escaped(winners)} So {flaws}."
    if cell.witness:
        yield f"The claim itself stands. Here is a right example. {cell_body(cell)}"
    else:
        none = "No example can exist" if cell.proof else "No other example is known either"
        yield f"{none}: the axiom is {phrases.finding(cell)}."


def _example(example: Example, found: Findings) -> Iterator[str]:
    readings = [reading for reading in found.readings if reading.example == example]
    verb = "violates" if len(readings) == 1 else "violate"
    said = [f"Said to show that {', '.join(example.rules)} {verb} {example.axiom}."]
    said += WitnessWriter().election(instance_of(example.election))
    if after := readings[0].after:
        changed = WitnessWriter().election(after.instance)[0]
        said.append(f"After the change: {changed.replace('The', 'the', 1)}")
    for stated, when in ((example.before, ""), (example.after, " after the change")):
        if stated:
            how = "is the only winner" if stated.only else "wins"
            items = ", ".join(sorted(stated.items))
            said.append(f"The example needs that {{{items}}} {how}{when}.")
    yield f"### {example.title}"
    yield bullets([*said, *filter(None, [example.remark])])
    for reading in readings:
        yield from _reading(reading, found.cells[reading.rule, example.axiom])


def errata_markdown(found: Findings) -> str:
    claimed = [cell for cell in found.table if cell.paper]
    wrong = [cell for cell in claimed if cell.disagrees]
    exemplified = {(r.rule, r.example.axiom) for r in found.readings}
    refuted = [c for c in claimed if c.witness and c.paper == "fails"]
    sketched = [c for c in refuted if (c.rule, c.axiom) not in exemplified]
    flawed = [r for r in found.readings if r.flaws]
    in_short = [
        *map(phrases.disagreement, wrong),
        *(f"{r.example.title} does not show its claim for {r.rule}." for r in flawed),
        *phrases.coincidences(found.table),
    ]
    blocks = [
        "# Errata",
        f"Every axiomatic claim of {paper.CITATION} (arXiv 1809.04382), beside our verdict. Ties "
        f"are read as `possible`, as the paper's proofs read them: {phrases.READINGS['possible']}. "
        "Its claims on complexity are not checked. Its experiments have a page of their own.",
        "## In short",
        bullets(in_short),
        "## Claims that do not stand",
        *(f"### {c.rule} and {c.axiom}\n\n{cell_body(c)}" for c in wrong),
        "## The worked examples, replayed as printed",
        "Example 1 only introduces notation, and claims nothing.",
        *(block for example in EXAMPLES for block in _example(example, found)),
        "## Violations that the paper argues without numbers",
        *(f"### {c.rule} and {c.axiom}\n\n{cell_body(c)}" for c in sketched),
        "## Every claim of the table",
        _claims([cell for cell in claimed if cell.axiom in paper.AXIOMS]),
        "## Every remark on strong splitting",
        _claims([cell for cell in claimed if cell.axiom not in paper.AXIOMS]),
        made_by("axiomcheck errata"),
    ]
    return "\n\n".join(blocks) + "\n"


def errata_json(found: Findings) -> dict[str, object]:
    examples = [
        {"example": r.example.title, "rule": r.rule, "axiom": r.example.axiom, "flaws": [*r.flaws]}
        for r in found.readings
    ]
    cells = [cell_to(cell) for cell in found.cells.values()]
    return {"format": FORMAT, "version": __version__, "examples": examples, "cells": cells}
