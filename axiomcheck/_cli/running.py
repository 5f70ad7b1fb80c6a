"""What commands share while they run: workers, faults and files."""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from axiomcheck._cli.console import Console
from axiomcheck._formats.files import Files, require_writable
from axiomcheck._model.results import Cell, Table
from axiomcheck._report import display
from axiomcheck._report.evidence import evidence_files
from axiomcheck._tasks.runner import Runner

Done = tuple[str | Iterator[str], int]


def runner_of(options: Namespace, console: Console) -> Runner:
    """Folders are tried first, so that no long search ends with nowhere to write."""
    for folder in (getattr(options, "out", None), getattr(options, "save", None)):
        if folder is not None:
            require_writable(Path(folder))
    return Runner(options.workers, options.scheduler, options.resume, console.progress)


def report_faults(cells: Iterable[Cell], console: Console) -> None:
    for error in dict.fromkeys(cell.error for cell in cells if cell.error):
        console.error(error, lines=True)


def evidence_in(
    folder: str | Path | None, cells: Iterable[Cell], names: Mapping[str, str] | None = None
) -> Files:
    for cell in cells if folder is not None else ():
        for name, content in evidence_files(cell, names):
            yield Path(folder or "", name), content


def reports_in(folder: str | None, result: Table) -> Files:
    for form, suffix in display.SUFFIXES.items() if folder is not None else ():
        yield Path(folder or "", f"table.{suffix}"), display.rendered(result, form)
