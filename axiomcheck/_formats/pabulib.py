"""Reading Pabulib files. Nothing that could change an outcome is passed over in silence."""

import functools
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._formats import footers
from axiomcheck._formats.limits import MOST_ITEMS, MOST_VOTES
from axiomcheck._formats.project_rows import fitted
from axiomcheck._formats.sections import (
    Rows,
    Section,
    cells_of,
    on_line,
    one_row_a_line,
    sections_of,
    separator_of,
    without_margin,
)
from axiomcheck._formats.text import NO_VALUE, amount, require_common_unit, whole_numbers
from axiomcheck._model.city import ElectionFile, StatedRule
from axiomcheck._model.grammar import counted, some_of
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import MOST_VOTERS, Profile
from axiomcheck._numbers.amounts import Amount

_WITHDRAWN_COST = 999_999_999
# What may bind the outcome. A limit on a ballot's length, points or whole cost binds only voters.
_UNMODELLED = re.compile(
    r"(.*_)?(budget|cost|projects)_per_.*|.*threshold.*|(min|max)_project_cost|leftover_budget"
)
_DECISIVE = ("budget", "vote_type", "num_votes")
THRESHOLD = "min_project_score_threshold"
_ONE_CELL = (*_DECISIVE, "num_projects", "rule", "currency", THRESHOLD)


@dataclass
class _Projects:
    costs: dict[str, Amount] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    votes: dict[str, str] = field(default_factory=dict)
    selected: dict[str, str] = field(default_factory=dict)


def read_pabulib(text: str, as_approval: bool = False) -> ElectionFile:
    if text.count("\n") > MOST_VOTES + 2 * MOST_ITEMS:
        raise InputError(f"has more than the limit of {MOST_VOTES:,} votes")
    text = without_margin(text)
    usual = _Reader(text, lone_quotes=False)
    if not usual.doubts:
        return usual.read(as_approval)
    return _fitting_reading(usual, _Reader(text, lone_quotes=True), as_approval)


def _fitting_reading(usual: "_Reader", other: "_Reader", as_approval: bool) -> ElectionFile:
    """Two quotes on different lines may enclose one cell, or be parts of two titles."""
    opening = f"line {some_of(map(str, usual.doubts))}"
    rival: ElectionFile | InputError
    try:
        rival = other.read(as_approval)
    except InputError as error:
        rival = error
    rival_fits = not other.short_rows.intersection(usual.doubts)
    try:
        file = usual.read(as_approval)
    except InputError as error:
        if isinstance(rival, ElectionFile) and rival_fits:
            return rival
        if str(rival) == str(error):
            raise
        raise InputError(f"{error}; mind that a quote takes in further lines: {opening}") from None
    if isinstance(rival, InputError) or not rival_fits or rival.election == file.election:
        return file
    if usual.miscounts == other.miscounts:
        raise InputError(
            f"{opening}: a quote takes in lines that could as well be rows; remove it, or give "
            "num_projects and num_votes in META"
        )
    return file if usual.miscounts < other.miscounts else rival


def not_modelled(keys: Iterable[str]) -> str:
    return f"constraints that are not modelled: {', '.join(keys)}"


class _Reader:
    def __init__(self, text: str, lone_quotes: bool) -> None:
        self.separator = separator_of(text)
        self.text, self.doubts = one_row_a_line(text, self.separator, lone_quotes)
        self.warnings: list[str] = []
        if self.doubts:
            said = "a quoted cell takes in lines that could be rows"
            said = "a lone quote is taken to be part of its cell" if lone_quotes else said
            self._warn(f"{said}: line {some_of(map(str, self.doubts))}")
        self.meta: dict[str, str] = {}
        self.meta_lines: dict[str, int] = {}
        self.ends_a_line = text.endswith("\n")
        self.short_rows: set[int] = set()
        self.miscounts = 0

    @functools.cached_property
    def sections(self) -> dict[str, Section]:
        return sections_of(self.text)

    def read(self, as_approval: bool) -> ElectionFile:
        self._read_meta(self.sections["META"])
        votes = Rows(self.sections["VOTES"], self.separator, ("vote",))
        stated = self._stated_rule(scored=self._is_scored(votes, as_approval))
        if "budget" not in self.meta:
            raise on_line(self.sections["META"].first, "META has no budget")
        limit = self._amount(self.meta["budget"], self.meta_lines["budget"], "the budget")
        if not limit:
            raise on_line(self.meta_lines["budget"], "the budget must be positive")
        projects = self._read_projects(votes)
        require_common_unit(projects.costs.values())
        counts, rows = self._read_votes(votes, list(projects.costs))
        profile = Profile(len(projects.costs), counts)
        election = Instance(limit, tuple(projects.costs), tuple(projects.costs.values()), profile)
        self._check_totals(election, projects, rows)
        title = ", ".join(filter(None, map(self.meta.get, ("description", "instance"))))
        currency, selected = self.meta.get("currency", ""), self._selected(projects, stated)
        warnings = tuple(self.warnings)
        return ElectionFile(election, title, projects.names, currency, selected, warnings, stated)

    def _warn(self, warning: str) -> None:
        self.warnings.append(warning)

    def _amount(self, text: str, line: int, what: str) -> Amount:
        value = amount(text, f"line {line}: {what}")
        if "e" in text.lower():
            self._warn(f"line {line}: {what} is {text}; a spreadsheet may have rounded it")
        return value

    def _read_meta(self, section: Section) -> None:
        for number, line in section.filled():
            key, *values = (cell.strip() for cell in cells_of(line, self.separator, 2))
            key, value = re.sub(r"[\s-]+", "_", key.lower()), self.separator.join(values)
            # A further cell with digits could be a part of the value, or a correction of it.
            if key in _ONE_CELL and values[1:] and not re.search(r"\d", "".join(values[1:])):
                value = values[0]
                self._warn(f"line {number}: the note beside {key} is left out")
            if key in _DECISIVE and self.meta.get(key, value) != value:
                earlier = self.meta_lines[key]
                raise on_line(number, f"{key} was given otherwise on line {earlier}")
            if key in ("rule", THRESHOLD) and value and self.meta.get(key, value) != value:
                earlier = self.meta_lines[key]
                self._warn(f"line {number}: {key} replaces the value on line {earlier}")
            if value and value != "None":  # As pabutools writes a missing value.
                self.meta[key], self.meta_lines[key] = value, number

    def _stated_rule(self, scored: bool) -> StatedRule:
        if unmodelled := tuple(key for key in self.meta if _UNMODELLED.fullmatch(key)):
            self._warn(not_modelled(unmodelled))
        name, unit, threshold = (self.meta.get(key, "") for key in ("rule", "unit", THRESHOLD))
        threshold = "" if threshold.lower() in NO_VALUE else threshold
        line = self.meta_lines.get(THRESHOLD, 0)
        return StatedRule(name.lower(), unit, threshold, line, unmodelled, scored)

    def _is_scored(self, votes: Rows, as_approval: bool) -> bool:
        """Whether the votes are of another type than approvals, which needs `as_approval`."""
        kind = self.meta.get("vote_type", "scoring" if "points" in votes.columns else "").lower()
        if not kind:
            self._warn("META has no vote_type; the votes are read as approvals")
        elif not re.fullmatch(r"approval|choose[-_ ]?1", kind):
            if not as_approval:
                raise on_line(
                    self.meta_lines.get("vote_type", votes.header_line),
                    f"the vote type is "
                    f"{kind!r}, not approval; --as-approval reads each listed project as approved",
                )
            scored = " with more than 0 points" * ("points" in votes.columns)
            self._warn(f"{kind} votes are read as approvals of each listed project{scored}")
            return True
        return False

    def _leave_out(self, rows: Rows, footer: list[int], key: str) -> None:
        """What looks like a footer stays if the count that META has under `key` includes it."""
        if footer and sum(1 for _ in rows) not in whole_numbers(self.meta.get(key, "")):
            rows.last_line = footer[0] - 1
            self._warn(f"a total or a remark is left out: line {some_of(map(str, footer))}")

    def _read_projects(self, votes: Rows) -> _Projects:
        rows = Rows(self.sections["PROJECTS"], self.separator, ("project_id", "cost"))
        self._leave_out(rows, footers.below_projects(rows, votes), "num_projects")
        approvals = functools.cache(lambda: _times_listed(votes))
        projects = _Projects()
        lines: dict[str, int] = {}
        for number, cells in rows:
            row, assumed = fitted(rows, number, cells, lambda item: approvals()[item])
            if assumed:
                self._warn(f"line {number}: {assumed}")
            if len(cells) < len(rows.columns):
                self.short_rows.add(number)
            if not (item := row["project_id"]):
                raise on_line(number, "the project has no id")
            if item in lines:
                raise on_line(number, f"the project id {item!r} is also on line {lines[item]}")
            if len(lines) == MOST_ITEMS:
                raise on_line(number, f"more than the limit of {MOST_ITEMS:,} projects")
            lines[item] = number
            projects.costs[item] = self._amount(row["cost"], number, f"the cost of {item!r}")
            kept = {"name": projects.names, "votes": projects.votes, "selected": projects.selected}
            for column, values in kept.items():
                if row.get(column, "") not in ("", "None"):
                    values[item] = row[column]
        if not lines:
            raise on_line(rows.header_line, "PROJECTS lists no project")
        for cost, effect in ((0, "they always fit"), (_WITHDRAWN_COST, "they keep that cost")):
            if odd := [item for item, price in projects.costs.items() if price == cost]:
                self._warn(f"projects of cost {cost} may be withdrawn; {effect}: {some_of(odd)}")
        return projects

    def _read_votes(self, rows: Rows, items: list[str]) -> tuple[dict[int, int], int]:
        self._leave_out(rows, footers.below_votes(rows, items, self.ends_a_line), "num_votes")
        columns, width = rows.columns, len(rows.columns)
        at = columns.index("vote")
        weight_at = columns.index("weight") if "weight" in columns else None
        voter_at = columns.index("voter_id") if "voter_id" in columns else None
        points_at = columns.index("points") if "points" in columns else None
        bit_of = {item: 1 << place for place, item in enumerate(items)}
        counts: dict[int, int] = {}
        voters: list[str] = []
        repeats: list[str] = []
        for number, cells in rows:
            if len(cells) != width:
                cells = self._padded(rows, number, cells)
            listed = cells[at].split(",")
            try:
                mask = sum(map(bit_of.__getitem__, listed))
            except KeyError:
                mask = 0
            # A repeated project carries over in the sum, which leaves fewer bits.
            if mask.bit_count() != len(listed):
                listed = [item for item in map(str.strip, listed) if item]
                if unknown := [item for item in listed if item not in bit_of]:
                    fault = unknown_name("project", unknown[0][:200], items)
                    raise on_line(number, f"a vote for an {fault}")
                mask = sum({bit_of[item] for item in listed})
                repeats += [str(number)] * (mask.bit_count() < len(listed))
            if points_at is not None and cells[points_at].strip() not in ("", "None"):
                mask = sum({bit_of[item] for item in _scored(listed, cells[points_at], number)})
            weight = 1 if weight_at is None else _weight(cells[weight_at].strip(), number)
            counts[mask] = counts.get(mask, 0) + weight
            voters.append("" if voter_at is None else cells[voter_at])
        if not voters:
            raise on_line(rows.header_line, "VOTES lists no vote; is the file cut off?")
        if sum(counts.values()) > MOST_VOTERS:
            raise InputError(f"the weights add up to more than the limit of {MOST_VOTERS:,}")
        if repeats:
            self._warn(f"a project repeated in a vote counts once: line {some_of(repeats)}")
        if weight_at is not None:
            self._warn("each vote counts as many voters as its weight column says")
        if len(set(voters)) < len(voters):
            twice = [voter for voter, n in Counter(voters).items() if n > 1 and voter.strip()]
            if twice:
                self._warn(f"repeated voter ids, each row counted: {some_of(twice)}")
        return counts, len(voters)

    def _padded(self, rows: Rows, number: int, cells: list[str]) -> list[str]:
        columns, section = rows.columns, self.sections["VOTES"]
        cut = not self.ends_a_line and number == section.first + len(section.lines) - 1
        if cut or not columns.index("vote") < min(len(cells), 2) or len(cells) > len(columns):
            hint = "; is the file cut off?" * (cut and len(cells) < len(columns))
            raise on_line(
                number, f"{counted(len(cells), 'cell')}, but {len(columns)} columns{hint}"
            )
        self.short_rows.add(number)
        return cells + [""] * (len(columns) - len(cells))

    def _check_totals(self, election: Instance, projects: _Projects, rows: int) -> None:
        """The file's own counts tell a file that was cut off from one with a stale header."""
        stated = {item: n for item, votes in projects.votes.items() if (n := whole_numbers(votes))}
        off = [item for item, votes in stated.items() if election.approvals(item) not in votes]
        self.miscounts = len(off)
        for key, found, noun in (
            ("num_votes", rows, "vote"),
            ("num_projects", len(election.items), "project"),
        ):
            given = self.meta.get(key, "")
            weighted = election.voters * (key == "num_votes")
            meant = whole_numbers(given)
            if given.lower() in ("", *NO_VALUE) or found in meant or (weighted or found) in meant:
                continue
            self.miscounts += 1
            mismatch = (
                f"line {self.meta_lines[key]}: {key} is {given[:40]}, but the file has "
                f"{counted(found, noun)}"
            )
            if key == "num_votes" and max(meant, default=0) > found and (off or not stated):
                raise InputError(f"{mismatch}; is it cut off? If not, correct that line")
            self._warn(mismatch)
        if off:
            self._warn(f"the votes column differs from the ballots, which count: {some_of(off)}")
        if unsupported := [item for item in election.items if not election.approvals(item)]:
            self._warn(f"projects that nobody approves: {some_of(unsupported)}")

    def _selected(self, projects: _Projects, stated: StatedRule) -> frozenset[str] | None:
        marks = {
            item: re.sub(r"[.,]0+$", "", mark.lower())
            for item, mark in projects.selected.items()
            if mark.lower() not in NO_VALUE
        }
        # Poznań marks with 2 the project on which its rule overspends.
        yes, no = ("1", "true", "yes", *["2"] * stated.is_poznans), ("0", "false", "no")
        if other := [f"{item} ({mark})" for item, mark in marks.items() if mark not in yes + no]:
            self._warn(f"`selected` is neither 0 nor 1, and read as not selected: {some_of(other)}")
        funded = frozenset(item for item, mark in marks.items() if mark in yes)
        # An empty outcome is one only if the file says so of every project.
        return funded if funded or (len(marks) == len(projects.costs) and not other) else None


def _scored(listed: list[str], cell: str, line: int) -> list[str]:
    """The listed projects that got more than 0 points."""
    points = cell.strip(", \t").split(",")
    if len(points) != len(listed):
        raise on_line(line, f"{counted(len(listed), 'project')}, but points for {len(points)}")
    try:
        return [item for item, given in zip(listed, points, strict=True) if _positive(given)]
    except InputError as error:
        raise on_line(line, f"{error}") from None


@functools.lru_cache(1024)
def _positive(points: str) -> bool:
    size = points.strip().lstrip("-−")
    # Without its point the number has the same sign, and 1.250 is not ambiguous.
    whole = size.replace(".", "", 1)
    return amount(whole, "a number of points") > 0 and size == points.strip()


def _times_listed(votes: Rows) -> Counter[str]:
    at = votes.columns.index("vote")
    ballots = ("".join(cells[at : at + 1]).split(",") for _, cells in votes)
    return Counter(item for ballot in ballots for item in {*map(str.strip, ballot)})


def _weight(text: str, line: int) -> int:
    weight = amount(text, f"line {line}: the weight")
    if not isinstance(weight, int) or not weight:
        raise on_line(line, f"the weight {text} is not a positive whole number of voters")
    return weight
