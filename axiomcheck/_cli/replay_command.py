"""The command `replay`."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from axiomcheck._cli.arguments import AddCommand, add_command, add_saving
from axiomcheck._cli.console import Console
from axiomcheck._cli.running import Done, evidence_in
from axiomcheck._errors import InputError
from axiomcheck._formats.files import write_together
from axiomcheck._formats.json_elections import dumps
from axiomcheck._formats.json_results import FORMAT
from axiomcheck._model.grammar import listed
from axiomcheck._model.results import Cell
from axiomcheck._model.settings import Settings
from axiomcheck._report.text import wrapped
from axiomcheck._report.verdict_phrases import in_domain

if TYPE_CHECKING:
    from axiomcheck._replay.files import ReplayedFile


def add_commands(add: AddCommand) -> None:
    purpose = "recompute saved witnesses, with no solver and no search"
    replay = add_command(add, "replay", purpose, "replay reports/table.json")
    replay.set_defaults(perform=_replay)
    replay.add_argument("file", help="a cell, table, audit or answer, saved as JSON")
    meaning = "for one call of a definition of yours (default: %(default)s)"
    usual = Settings().timeout
    replay.add_argument("--timeout", type=float, default=usual, metavar="SECONDS", help=meaning)
    add_saving(replay)


def _replay(options: Namespace, console: Console) -> Done:
    from axiomcheck._replay import replay_file

    file = replay_file(Path(options.file))
    if options.save is not None:
        _save(Path(options.save), file.confirmed)
    status = int(bool(file.flaws) or any(result.flaw for result in file.results))
    if options.format != "json":
        return "\n".join(map(wrapped, _lines(file))) + "\n", status
    told = {
        "format": FORMAT,
        "witnesses": [asdict(result) | {"valid": not result.flaw} for result in file.results],
        "flaws": list(file.flaws),
        "not_rechecked": file.not_rechecked,
    }
    return dumps(told) + "\n", status


def _save(folder: Path, cells: list[Cell] | None) -> None:
    if cells is None:
        raise InputError("--save is for cells and tables, not for the answers in this file")
    alike = Counter((cell.rule, cell.axiom) for cell in cells)
    saved = (
        evidence_in(folder / str(number) if alike[cell.rule, cell.axiom] > 1 else folder, [cell])
        for number, cell in enumerate(cells, 1)
    )
    write_together(chain.from_iterable(saved))


def _lines(file: ReplayedFile) -> Iterator[str]:
    from axiomcheck._replay.cells import Replayed

    for result in file.results:
        if isinstance(result, Replayed):
            asked = f"{result.rule} / {result.axiom} ({result.ties}){in_domain(result.domain)}"
        else:
            asked = result.question
        found = f"FALSE: {result.flaw}" if result.flaw else "confirmed"
        yield f"{asked}: {found}" + f", on {listed(result.trusts)}" * bool(result.trusts)
        yield from (f"  Not confirmed, as it is worded otherwise: {why}" for why in result.reworded)
    yield from (f"The file as a whole: FALSE: {flaw}" for flaw in file.flaws)
    false = sum(bool(result.flaw) for result in file.results)
    kinds = "Witnesses and impossibilities" if file.confirmed is None else "Witnesses"
    yield f"{kinds}: {len(file.results) - false} confirmed, {false} false."
    if file.not_rechecked:
        yield f"Not rechecked: {', '.join(file.not_rechecked)}."
