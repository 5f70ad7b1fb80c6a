"""Reading a saved result of any kind, and replaying all of it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from axiomcheck._errors import InputError
from axiomcheck._formats.json_answers import answers_from, is_saved_answer
from axiomcheck._formats.json_elections import Json, parse
from axiomcheck._formats.json_results import cell_from, is_saved_result, require_known_format
from axiomcheck._formats.text import UnknownEncodingError, decoded, read_bytes
from axiomcheck._model.answers import Answer
from axiomcheck._model.results import Cell
from axiomcheck._replay import totals, unchecked
from axiomcheck._replay.answers import ReplayedAnswer, replay_answer
from axiomcheck._replay.cells import Replayed, replay
from axiomcheck._version import __version__


@dataclass(frozen=True)
class ReplayedFile:
    """`flaws` are those of a table or an audit as a whole.

    `confirmed` has the cells whose witnesses are true, and is None for a file of answers.
    """

    results: list[Replayed] | list[ReplayedAnswer]
    flaws: tuple[str, ...]
    not_rechecked: list[str]
    confirmed: list[Cell] | None


@contextmanager
def _blaming(place: object) -> Iterator[None]:
    try:
        yield
    except UnknownEncodingError:
        raise InputError(f"{place}: is not UTF-8, as a saved result is; save it so") from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _read(path: Path) -> Json:
    """The file is data: it can name no code to run."""
    if path.is_dir():
        raise InputError("is a folder; name one of the .json files in it")
    data = parse(decoded(read_bytes(path)))
    if not (is_saved_result(data) or is_saved_answer(data)):
        raise InputError("is no saved cell, table, audit or answer; save one with --format json")
    require_known_format(data)
    return data


def _grouped(data: Json) -> list[list[Json]]:
    """The saved cells, in one list for each file of an audit."""
    owners = data.get("files", [{"cells": data.get("cells", [data])}])
    if isinstance(owners, list) and all(isinstance(owner, dict) for owner in owners):
        groups = [owner.get("cells", []) for owner in owners]
        if all(isinstance(group, list) for group in groups):
            return groups
    raise InputError("'files' and 'cells' must be lists of objects")


def _cells(groups: list[list[Json]]) -> list[list[Cell]]:
    cells: list[list[Cell]] = []
    number = 0
    for group in groups:
        cells.append([])
        for saved in group:
            with _blaming(f"cell {(number := number + 1)}"):
                cells[-1].append(cell_from(saved))
    return cells


def saved_cells(path: Path) -> list[Cell]:
    """The cells of a saved cell, table or audit."""
    with _blaming(path):
        return [cell for own in _cells(_grouped(_read(path))) for cell in own]


def saved_with_flaws(path: Path) -> Iterator[tuple[Cell | Answer, str]]:
    """Each cell or answer, with what is false in its own witness or core, or else with ""."""
    results: list[tuple[Cell | Answer, Json]]
    with _blaming(path):
        data = _read(path)
        if is_saved_answer(data):
            results = list(zip(answers_from(data), data.get("answers", [data]), strict=True))
        else:
            groups = _grouped(data)
            results = list(zip(chain(*_cells(groups)), chain(*groups), strict=True))
    for result, saved in results:
        older = _by_other_release(saved, data)
        if isinstance(result, Answer):
            found = replay_answer(result, saved, older)
            yield result, found.flaw if found else ""
        else:
            own = replay(replace(result, unique=None), saved, older) if result.witness else ()
            yield result, "".join(each.flaw for each in own)


def _by_other_release(result: Mapping[str, Json], file: Mapping[str, Json]) -> bool:
    """A cell that was saved alone may name no version. Those of version 0.1.0 have no domain."""
    first = "timed_out" in result and "domain" not in result
    return first or result.get("version", file.get("version", __version__)) != __version__


def replay_file(path: Path) -> ReplayedFile:
    with _blaming(path):
        data = _read(path)
    return _of_answers(path, data) if is_saved_answer(data) else _of_cells(path, data)


def _of_cells(path: Path, data: Json) -> ReplayedFile:
    with _blaming(path):
        groups = _grouped(data)
        cells = _cells(groups)
    results: list[Replayed] = []
    confirmed, names = [], list[str]()
    for group, own in zip(groups, cells, strict=True):
        for saved, cell in zip(group, own, strict=True):
            found = list(replay(cell, saved, _by_other_release(saved, data)))
            results += found
            names += unchecked.in_cell(saved)
            if found and not any(result.flaw for result in found):
                confirmed.append(cell)
    flaws: tuple[str, ...] = ()
    if "files" in data:
        flaws = totals.compared_audit(data, cells).flaws
        names += unchecked.in_audit(data)
    elif "cells" in data:
        flaws = totals.compared_table(data, cells[0]).flaws
        names += unchecked.in_table(data)
    return ReplayedFile(results, flaws, _once(names), confirmed)


def _of_answers(path: Path, data: Json) -> ReplayedFile:
    with _blaming(path):
        answers = answers_from(data)
    results, names = [], list(unchecked.in_table(data) if "answers" in data else ())
    for answer, saved in zip(answers, data.get("answers", [data]), strict=True):
        if result := replay_answer(answer, saved, _by_other_release(saved, data)):
            results.append(result)
        names += unchecked.in_answer(saved)
    return ReplayedFile(results, (), _once(names), None)


def _once(names: Iterable[str]) -> list[str]:
    """The phrases first, and then the keys."""
    return sorted(set(names), key=lambda name: (" " not in name, name))
