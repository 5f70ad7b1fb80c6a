"""Fitting a row of PROJECTS to its columns, when a title has separators and no quotes."""

from collections.abc import Callable, Iterator

from axiomcheck._errors import InputError
from axiomcheck._formats.sections import Rows, on_line
from axiomcheck._formats.text import NO_VALUE, amount, whole_numbers
from axiomcheck._model.grammar import counted

Row = dict[str, str]
"""Each column's cell."""

_DECISIVE = ("project_id", "cost", "votes", "selected")
_NOT_TEXT = (*_DECISIVE, "score", "latitude", "longitude")


def fitted(
    rows: Rows, number: int, cells: list[str], ballots_for: Callable[[str], int]
) -> tuple[Row, str]:
    """The row, and what was assumed of it. Its id and its cost are never guessed."""
    columns, extra = rows.columns, len(cells) - len(rows.columns)
    last_needed = max(columns.index("project_id"), columns.index("cost"))
    refusal = f"{counted(len(cells), 'cell')}, but {len(columns)} columns"
    row = _row(columns, cells)
    if extra < 0:
        if last_needed == 1 and len(cells) > 1 and _is_count(row.get("votes", "")):
            return row, "the cells that it lacks are taken to be last"
        raise on_line(number, refusal)
    if not extra and _is_amount(row["cost"]):
        return row, ""
    assumed = f"the extra {rows.separator!r} is taken to be part of the "
    # An extra comma may also be part of an amount, so nothing is assumed of it.
    readings = {} if rows.separator == "," else dict(_readings(rows, number))
    if readings and extra and _fits(row):
        readings[""] = row  # The extra cells could as well be a note beside the row.
    if not _agree(readings):
        readings = {
            column: reading
            for column, reading in readings.items()
            if ballots_for(reading["project_id"]) in whole_numbers(reading.get("votes", ""))
        } or readings
    if _agree(readings) and (column := "name" if "name" in readings else next(iter(readings))):
        return readings[column], assumed + column
    if not extra:
        return row, ""
    if rows.separator != "," and "name" in columns[last_needed:]:
        return _absorbed(rows, cells, columns.index("name")), assumed + "name"
    raise on_line(number, f"{refusal}; put quotes round a cell that has a {rows.separator!r}")


def _row(columns: list[str], cells: list[str]) -> Row:
    return dict.fromkeys(columns, "") | dict(zip(columns, map(str.strip, cells), strict=False))


def _absorbed(rows: Rows, cells: list[str], at: int) -> Row:
    """The row in which the column at this place takes in all the extra cells."""
    end = at + len(cells) - len(rows.columns) + 1
    return _row(rows.columns, [*cells[:at], rows.separator.join(cells[at:end]), *cells[end:]])


def _readings(rows: Rows, number: int) -> Iterator[tuple[str, Row]]:
    """Each column of text that could hold the extra separators, with the row that results."""
    cells = rows.with_empty_cells(number)
    for at, column in enumerate(rows.columns if len(cells) > len(rows.columns) else ()):
        if column not in _NOT_TEXT and _fits(row := _absorbed(rows, cells, at)):
            yield column, row


def _agree(readings: dict[str, Row]) -> bool:
    return len({tuple(map(row.get, _DECISIVE)) for row in readings.values()}) == 1


def _fits(row: Row) -> bool:
    mark = row.get("selected", "")
    is_mark = mark.lower() in ("true", "false", "yes", "no") or _is_count(mark)
    return _is_amount(row["cost"]) and _is_count(row.get("votes", "")) and is_mark


def _is_count(cell: str) -> bool:
    return cell.lower() in ("", *NO_VALUE) or bool(whole_numbers(cell))


def _is_amount(cell: str) -> bool:
    """Also one that will be refused, such as -5 or 75,000, since it shows where the cost is."""
    try:
        amount(cell, "")
    except InputError:
        return any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell))
    return True
