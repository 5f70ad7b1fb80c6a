"""The three sections of a Pabulib file, cut into cells however its quotes were typed."""

import contextlib
import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from axiomcheck._errors import InputError
from axiomcheck._formats.limits import MOST_COLUMNS

_NAMES = ("META", "PROJECTS", "VOTES")
_SEPARATORS = ";\t,|"
_PADDING = " \t;,|\xa0"
_HEADING = re.compile(r'^[^\S\n]*"?(META|PROJECTS|VOTES)"?(?:[;,|"]|[^\S\n])*$', re.I | re.M)
_HEADING_WITH_NOTE = r'(?im)^[^\S\n]*"?({})\b.*$'
_TYPICAL_CELL = {"META": "key|budget", "PROJECTS": r"project[\s_-]+id", "VOTES": "vote"}


@dataclass(frozen=True)
class Section:
    """`first` is the number of the first of the `lines` in the file."""

    name: str
    first: int
    lines: list[str]

    def filled(self) -> Iterator[tuple[int, str]]:
        return ((at, line) for at, line in enumerate(self.lines, self.first) if not _blank(line))


def on_line(number: int, fault: str) -> InputError:
    return InputError(f"line {number}: {fault}")


def _blank(line: str) -> bool:
    return not line.strip(' \t;,|"\xa0')


def has_meta(text: str) -> bool:
    return bool(re.search(r"(?im)^[^\w\n]*META\b", text))


def without_margin(text: str) -> str:
    """The text without the empty columns that a spreadsheet has to the left of everything."""
    heading = re.search(r'(?im)^((?:(?:"")?[;,|\t])*+) *"?META\b.*\n', text)
    if heading and heading[1] and text.startswith(heading[1], heading.end()):
        return "\n".join(line.removeprefix(heading[1]) for line in text.split("\n"))
    return text


def _line_below(heading: re.Match[str]) -> str:
    below = heading.string[heading.end() : heading.end() + 10_000].lstrip(_PADDING + '"\n')
    return below.partition("\n")[0].strip(_PADDING)


def _above_header(text: str, name: str) -> re.Match[str] | None:
    """A heading that may have a note beside it. Only the line below tells it from a row."""
    cell = rf'(?i)(^|[{_PADDING}"])({_TYPICAL_CELL[name]})($|[{_PADDING}"])'
    found = re.finditer(_HEADING_WITH_NOTE.format(name), text)
    return next((heading for heading in found if re.search(cell, _line_below(heading))), None)


def separator_of(text: str) -> str:
    """Semicolons, unless tabs, commas or bars stand between the column names."""
    heading = _above_header(text, "PROJECTS")
    header = _line_below(heading) if heading else ""
    return next((mark for mark in _SEPARATORS if mark in header), ";")


def one_row_a_line(text: str, separator: str, lone_quotes: bool) -> tuple[str, list[int]]:
    """The text without line breaks in quoted cells, and without padding. Lines keep their numbers.

    Also the lines at which such a cell would take in what could be a row. With `lone_quotes` it
    does not: its quotes are then taken to be ordinary characters.
    """
    quoted = rf'[\n{separator}] *+"(?:[^"]++|"")*+"(?= *+[{separator}]|[{_PADDING}]*+$)'
    doubts: list[int] = []
    line, counted_to = 1, 0

    def folded(cell: re.Match[str]) -> str:
        nonlocal line, counted_to
        if separator in cell[0][1:].partition("\n")[2]:
            line += text.count("\n", counted_to, counted_to := cell.start() + 1)
            doubts.append(line)
            if lone_quotes:
                return cell[0]
        return cell[0][0] + cell[0][1:].replace("\n", "\r")

    if '"' in text and "\r" in (text := re.sub(quoted, folded, text, flags=re.M)):
        rows = text.split("\n")
        text = "\n".join(row.replace("\r", " ") + "\n" * row.count("\r") for row in rows)
    for mark in ",;".replace(separator, ""):
        if re.search(rf"{mark}[ \t]*+$", text, re.M):
            whole = bool((first := _HEADING.search(text)) and mark in first[0])
            text = "\n".join(_unpadded(row, mark, separator, whole) for row in text.split("\n"))
    return text, doubts


def _unpadded(row: str, mark: str, separator: str, whole: bool) -> str:
    """A spreadsheet that cut the `whole` file at `mark` also quoted the pieces that had quotes."""
    if whole and '""' in row and separator in row:
        with contextlib.suppress(csv.Error):
            row = mark.join(next(csv.reader([row], delimiter=mark, strict=True)))
    return row.rstrip(mark + " \t".replace(separator, ""))


def _missing(text: str, name: str, could_be_cut: bool) -> InputError:
    if moved := re.search(rf"(?m)^[^\w\n]+{name}[^\w\n]*$", text):
        line = text.count("\n", 0, moved.start()) + 1
        return on_line(line, f"the heading {name} must start its line")
    if not could_be_cut:
        return InputError(f"has no {name} section: no line has that heading")
    last = text.rstrip().count("\n") + 1
    return InputError(f"has no {name} section up to its end at line {last}; is it cut off?")


def sections_of(text: str) -> dict[str, Section]:
    headings: dict[str, re.Match[str]] = {}
    for heading in _HEADING.finditer(text):
        headings.setdefault(heading[1].upper(), heading)
        if len(headings) == 3:
            break
    for name in _NAMES:
        if name not in headings and (noted := _above_header(text, name)):
            headings[name] = noted
    if headings and (noted := re.search(_HEADING_WITH_NOTE.format("META"), text)):
        headings.setdefault("META", noted)  # It needs no header line.
    if not headings:
        raise InputError("is neither a JSON election nor a Pabulib file: it has no META line")
    for name in _NAMES:
        if name not in headings:
            raise _missing(text, name, could_be_cut="VOTES" not in headings)
    headings = dict(sorted(headings.items(), key=lambda named: named[1].start()))
    ends = [*(heading.start() for heading in list(headings.values())[1:]), len(text)]
    sections = {}
    for (name, match), end in zip(headings.items(), ends, strict=True):
        first = text.count("\n", 0, match.end()) + 1
        sections[name] = Section(name, first, text[match.end() : end].split("\n"))
    return sections


def _by_csv(text: str, separator: str) -> list[str] | None:
    tidied = re.sub(f'" +(?=[{separator}]|$)', '"', text)
    for attempt in (text, tidied):
        reader = csv.reader([attempt], delimiter=separator, skipinitialspace=True, strict=True)
        with contextlib.suppress(csv.Error):
            return next(reader)
    return None


def _readings(line: str, separator: str) -> Iterator[list[str]]:
    """From the most regular reading of the quotes to the least."""
    if '"' in line and (cells := _by_csv(line, separator)) is not None:
        # A spreadsheet that has a whole row in one cell puts quotes round it.
        if len(cells) == 1 and separator in cells[0]:
            yield _by_csv(cells[0], separator) or cells[0].split(separator)
        yield cells
    yield line.split(separator)
    if '"' in line and len(line) < 20_000:
        # A quoted cell ends at the first quote before a separator, whatever is inside.
        found = re.findall(f'(?: *"(.*?)" *|([^{separator}]*))[{separator}]', line + separator)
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
    """A section with a header line. Iterating gives each row's line number and unstripped cells.

    The rows end at `last_line`, which a reader moves up to leave out a footer.
    """

    def __init__(self, section: Section, separator: str, required: tuple[str, ...]) -> None:
        self._section, self.separator = section, separator
        self.header_line, header = next(section.filled(), (section.first, ""))
        self.last_line = section.first + len(section.lines) - 1
        cells = next(_readings(header, separator))
        self._padding = len(cells) - len(_trimmed(cells, 0))
        if len(cells) > MOST_COLUMNS:
            raise on_line(self.header_line, f"more than the limit of {MOST_COLUMNS:,} columns")
        self.columns = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in cells]
        for name in required:
            if self.columns.count(name) != 1:
                fault = "repeats the" if name in self.columns else "has no"
                lone = len(cells) == 1 and name in re.split(r"\W+", self.columns[0])
                hint = "; put ';' between the cells of each row" * lone
                raise on_line(self.header_line, f"{section.name} {fault} column {name!r}{hint}")

    def _line(self, number: int) -> str:
        return self._section.lines[number - self._section.first]

    def mentions(self, words: str) -> bool:
        return any(words in line for line in self._section.lines)

    def with_empty_cells(self, number: int) -> list[str]:
        """A row with the empty cells at its end, but for as many as pad the header too."""
        cells = next(_readings(self._line(number), self.separator))
        return _trimmed(cells, max(len(cells) - self._padding, len(self.columns)))

    def backwards(self) -> Iterator[tuple[int, list[str]]]:
        for number in range(self.last_line, self.header_line, -1):
            if not _blank(line := self._line(number)):
                yield number, cells_of(line, self.separator, len(self.columns))

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        separator, width, section = self.separator, len(self.columns), self._section
        start, end = self.header_line + 1, self.last_line + 1
        lines = section.lines[start - section.first : end - section.first]
        for number, line in enumerate(lines, start):
            cells = line.split(separator)
            if len(cells) != width or '"' in line or not cells[0].strip():
                if _blank(line):
                    continue
                cells = cells_of(line, separator, width)
            yield number, cells
