"""How often each rule fails each axiom in an audit, and by how small a change."""

import heapq
import statistics
from array import array
from collections import Counter
from dataclasses import dataclass, field
from decimal import Context, Decimal
from fractions import Fraction

from axiomcheck._model.city import CITY, GIVEN, Audit, FileAudit
from axiomcheck._model.grammar import counted
from axiomcheck._model.results import Witness
from axiomcheck._report.verdict_phrases import kind_of

FEW_FILES = 3
"""A report on more than so many files is about the table, and keeps the details short."""
_MOST_FRAGILE = 5

EXPLANATION = (
    "An election is open if no violation was found but not every change was covered. A change is "
    "the smallest one found in an election, as a share of the limit or the cost that it moves."
)
HEADERS = ("rule", "axiom", "fails", "holds", "open", "least change", "median change")


def percent(share: float | Fraction) -> str:
    """To two significant digits, so that a tiny share never reads as 0."""
    rounded = Context(prec=2).create_decimal(Decimal(float(share * 100)))
    if rounded == 100 and share < 1:
        return "over 99%"
    return f"{rounded.normalize():,f}%"


def change_share(witness: Witness) -> float | None:
    """By what share of itself the amount moves, if the change moves one and nothing else."""
    old, new = witness.before.instance, witness.after.instance if witness.after else None
    if new is None or new.items != old.items or new.profile.counts != old.profile.counts:
        return None
    pairs = zip((old.limit, *old.prices), (new.limit, *new.prices), strict=True)
    moves = [(was, now) for was, now in pairs if was != now]
    if len(moves) != 1 or not moves[0][0]:
        return None
    return float(abs(Fraction(moves[0][1], moves[0][0]) - 1))


@dataclass
class Row:
    """`kinds` counts the elections by verdict. `changes` has a share for each sized violation."""

    rule: str
    axiom: str
    kinds: Counter[str] = field(default_factory=Counter)
    changes: "array[float]" = field(default_factory=lambda: array("d"))

    @property
    def elections(self) -> int:
        return self.kinds.total()

    @property
    def fails(self) -> int:
        return self.kinds["violated"]

    @property
    def holds(self) -> int:
        return self.kinds["satisfied"]

    @property
    def open(self) -> int:
        return self.elections - self.fails - self.holds

    @property
    def verdicts(self) -> str:
        return ", ".join(f"{number:,} {kind}" for kind, number in self.kinds.most_common())

    @property
    def least_and_median(self) -> tuple[float, float] | None:
        return (min(self.changes), statistics.median(self.changes)) if self.changes else None

    def cells(self) -> list[str]:
        share = f" ({percent(Fraction(self.fails, self.elections))})" if self.fails else ""
        fails = f"{self.fails:,} of {self.elections:,}{share}"
        sizes = map(percent, self.least_and_median) if self.least_and_median else ("", "")
        return [self.rule, self.axiom, fails, f"{self.holds:,}", f"{self.open:,}", *sizes]


@dataclass(frozen=True, order=True)
class Fragile:
    """A violation by a small change, in the file of this `number`."""

    share: float
    number: int
    file: str
    title: str
    rule: str
    axiom: str


class Summary:
    """Made in one pass over the files. Of each violation it keeps only the change's size."""

    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._rows = {(r, a): Row(r, a) for r in audit.rules for a in audit.axioms}
        self._of_cities: dict[tuple[str, str], Row] = {}
        self.fragile: list[Fragile] = []
        self.audited = self.unread = self.violating = self.warned = self.unknown = self.cells = 0
        self.official: Counter[tuple[str, bool]] = Counter()
        self.approximated = 0
        for number, file in enumerate(audit.files, 1):
            self.warned += bool(file.warnings)
            if file.error is None:
                self._add(number, file)
            else:
                self.unread += 1

    def _add(self, number: int, file: FileAudit) -> None:
        self.audited += 1
        self.violating += any(cell.witness for cell in file.cells)
        self.cells += len(file.cells)
        self.unknown += sum(cell.verdict == "unknown" for cell in file.cells)
        self.approximated += file.approximate and CITY in self._audit.rules
        witnesses = {(f.cell.rule, f.cell.axiom): f.cell.witness for f in file.findings}
        shares = {key: change_share(witness) for key, witness in witnesses.items() if witness}
        for (rule, axiom), row in self._rows.items():
            cell, rows = file.cell(rule, axiom), [row]
            if cell.rule != rule:
                # Thresholds differ from file to file, and would make a row for each.
                key = f"{CITY}: {cell.rule.partition(':')[0]}", axiom
                rows.append(self._of_cities.setdefault(key, Row(*key)))
            for each in rows:
                each.kinds[kind_of(cell)] += 1
                each.changes.extend(filter(None, [shares.get((cell.rule, axiom))]))
            if axiom == self._audit.axioms[0] and cell.rule in file.reproduces:
                self.official[rule, file.reproduces[cell.rule]] += 1
        found = [Fragile(s, number, file.file, file.title, *k) for k, s in shares.items() if s]
        self.fragile = heapq.nsmallest(_MOST_FRAGILE, self.fragile + found)

    @property
    def rows(self) -> list[Row]:
        """Those that were asked for, and then `city` rule by rule, if it stood for several."""
        parts = sorted(self._of_cities.values(), key=lambda row: (-row.elections, row.rule))
        return [*self._rows.values(), *parts * (len(parts) > len(self._audit.axioms))]

    @property
    def several(self) -> bool:
        return self.audited > 1

    @property
    def totals(self) -> str:
        audited, rest = counted(self.audited, "election"), f"; {self.unread:,} not audited"
        found = f"{self.violating:,} with a violation{rest * bool(self.unread)}"
        told = f"{audited} audited by item order, {found}."
        if self.unknown == self.cells > 0:
            return f"{told} Nothing was decided: every verdict is unknown."
        return told + f" Unknown: {self.unknown:,} of {self.cells:,} verdicts." * bool(self.unknown)

    @property
    def remarks(self) -> list[str]:
        """What a reader of the table for several elections needs to know."""
        said = []
        for rule in self._audit.rules:
            same, other = self.official[rule, True], self.official[rule, False]
            if same or other:
                compared = f"{same:,} of the {counted(same + other, 'election')} compared"
                gives = "The given outcome is" if rule == GIVEN else f"The rule {rule} gives"
                said.append(f"{gives} the selected outcome in {compared}.")
        if self.approximated:
            where = counted(self.approximated, "election")
            said.append(f"In {where}, we only approximate the city's rule.")
        return [*said, EXPLANATION] * self.several

    def table(self) -> tuple[list[list[str]], list[str]]:
        """The rows and the headers."""
        if not self.several:
            return [[r.rule, r.axiom, r.verdicts] for r in self.rows], [
                "rule",
                "axiom",
                "elections",
            ]
        return [row.cells() for row in self.rows], list(HEADERS)

    def as_json(self) -> list[dict[str, object]]:
        return [
            {"rule": row.rule, "axiom": row.axiom, "verdicts": dict(row.kinds)}
            | dict(
                zip(
                    ("least_change", "median_change"),
                    row.least_and_median or (None, None),
                    strict=True,
                )
            )
            for row in self.rows
        ]
