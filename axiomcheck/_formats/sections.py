"""The three sections of a Pabulib file, cut into cells however its quotes were typed."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from axiomcheck._errors import InputError

_HEADING = re.compile(r'^[^\S\n]*"?(META|PROJECTS|VOTES)"?(?:[;,"]|[^\S\n])*$', re.I | re.M)
_MOST_LINES_IN_A_CELL = 50


@dataclass(frozen=True)
class Section:
    """`first` is the number of the first of the `lines` in the file."""

    name: str
    first: int
    lines: list[str]

    def filled(self) -> Iterator[tuple[int, str]]:
        return ((at, line) for at, line in enumerate(self.lines, self.first) if not _blank(line))


def _blank(line: str) -> bool:
    return not line.strip(' \t;,"\xa0')


def sections_of(text: str) -> dict[str, Section]:
    headings: dict[str, re.Match[str]] = {}
    for heading in _HEADING.finditer(text):
        headings.setdefault(heading[1].upper(), heading)
        if len(headings) == 3:
            break
    if not headings:
        raise InputError("is neither a JSON election nor a Pabulib file: it has no META line")
    for name in ("META", "PROJECTS", "VOTES"):
        if name not in headings:
            last = text.rstrip().count("\n") + 1
            raise InputError(f"has no {name} section up to its end at line {last}; is it cut off?")
    ends = [*(heading.start() for heading in list(headings.values())[1:]), len(text)]
    return {
        name: Section(
            name, text.count("\n", 0, match.end()) + 1, text[match.end() : end].split("\n")
        )
        for (name, match), end in zip(headings.items(), ends, strict=True)
    }


def separator_of(section: Section) -> str:
    """Semicolons, unless a spreadsheet has put tabs or commas between the column names."""
    header = next(section.filled(), (0, ""))[1].strip()
    return next((mark for mark in ";\t," if mark in header), ";")


def _by_csv(text: str, separator: str) -> list[str] | None:
    tidied = re.sub(f'" +(?={separator}|$)', '"', text)
    for attempt in (text, tidied):
        try:
            return next(
                csv.reader([attempt], delimiter=separator, skipinitialspace=True, strict=True)
            )
        except csv.Error:
            continue
    return None


def _readings(line: str, separator: str) -> Iterator[list[str]]:
    """From the most regular reading of the quotes to the least."""
    if '"' in line and (cells := _by_csv(line, separator)) is not None:
        yield cells
    yield line.split(separator)
    if '"' in line and len(line) < 20_000:
        # A quoted cell ends at the first quote before a separator, whatever is inside.
        found = re.findall(f'(?: *"(.*?)" *|([^{separator}]*)){separator}', line + separator)
        yield [quoted.replace('""', '"') or bare for quoted, bare in found]


def _trimmed(cells: list[str], width: int) -> list[str]:
    while len(cells) > width and not cells[-1].strip():
        cells.pop()
    return cells


def cells_of(line: str, separator: str, width: int) -> list[str]:
    """The reading with `width` cells, if there is one. Empty cells beyond them are dropped."""
    readings = [_trimmed(cells, width) for cells in _readings(line, separator)]
    return next((cells for cells in readings if len(cells) == width), readings[0])


class Rows:
    """A section with a header line. Iterating gives each row's line number and unstripped cells."""

    def __init__(self, section: Section, separator: str, required: tuple[str, ...]) -> None:
        self._section, self._separator = section, separator
        self.header_line, header = next(section.filled(), (section.first, ""))
        cells = _trimmed(next(_readings(header, separator)), 0)
        self.columns = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in cells]
        for name in required:
            if self.columns.count(name) != 1:
                fault = "repeats the" if name in self.columns else "has no"
                raise InputError(f"line {self.header_line}: {section.name} {fault} column {name!r}")

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        separator, width = self._separator, len(self.columns)
        lines, first = self._section.lines, self._section.first
        skip_to = self.header_line + 1
        for number, line in enumerate(lines, first):
            if number < skip_to:
                continue
            cells = line.split(separator)
            if len(cells) != width or '"' in line or not cells[0].strip():
                if _blank(line):
                    continue
                cells, extra = self._irregular(lines, number - first)
                skip_to = number + extra + 1
            yield number, cells

    def _irregular(self, lines: list[str], at: int) -> tuple[list[str], int]:
        """The cells, and how many more lines a quoted cell with line breaks has taken."""
        separator, width = self._separator, len(self.columns)
        if lines[at].count('"') % 2:
            for extra, line in enumerate(lines[at + 1 : at + _MOST_LINES_IN_A_CELL], 1):
                if line.count(separator) >= width - 1:
                    break  # That is a row of its own, so the quote was never closed.
                cells = _by_csv(" ".join(lines[at : at + extra + 1]), separator)
                if cells and len(_trimmed(cells, width)) == width:
                    return cells, extra
        return cells_of(lines[at], separator, width), 0
