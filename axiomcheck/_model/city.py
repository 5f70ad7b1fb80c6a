"""An election as a file gives it, and the result of auditing one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Cell, Displayed

GIVEN = "given outcome"
"""Stands in the place of a rule's name. No rule can have it, because of the space."""
CITY = "city"
"""Stands for the rule that each file names."""


@dataclass(frozen=True)
class StatedRule:
    """What a file's META says of the city's rule, in its own words.

    `threshold` is the least score that a project needs, as written on the line `threshold_line`.
    `unmodelled` lists the keys of other constraints. The votes were `scored` or ranked, if they
    are only read as approvals.
    """

    name: str = ""
    unit: str = ""
    threshold: str = ""
    threshold_line: int = 0
    unmodelled: tuple[str, ...] = ()
    scored: bool = False

    @property
    def is_poznans(self) -> bool:
        # The last letter may have come through a wrong code page.
        return self.name == "greedy-custom" and self.unit.lower().startswith("pozna")


@dataclass(frozen=True)
class Parting:
    """The most approved `item` on which a rule's outcome and the official one differ.

    `tie` says whether other tie-breaking gives the official outcome; None if that is not known.
    """

    item: str
    funded: bool
    tie: bool | None


@dataclass(frozen=True)
class ElectionFile:
    """An election with the city's own words for it.

    `names` maps item ids to project names, where the file has them. `selected` is the official
    outcome, if given. `warnings` says what the file holds that the election does not model.
    `rule` is the file's own name for the rule that the city used, if it gives one.
    """

    election: Instance
    title: str = ""
    names: Mapping[str, str] = field(default_factory=dict)
    currency: str = ""
    selected: Budget | None = None
    warnings: tuple[str, ...] = ()
    stated: StatedRule = field(default_factory=StatedRule)

    @property
    def rule(self) -> str:
        return self.stated.name


@dataclass(frozen=True)
class Finding:
    """A violated cell whose witness is the whole election, however the reported one was shrunk.

    `why` is the objection's sentence, with its `{placeholders}`, for an axiom about one outcome.
    """

    cell: Cell
    why: str = ""


@dataclass(frozen=True)
class FileAudit:
    """The audit of one file: its cells, or the `error` that kept it from being audited.

    `file_rule` is the file's own name for its rule, and `city_rule` ours, which may be only
    `approximate`. `reproduces` says of a rule whether it gives the official outcome, where that
    is known.
    """

    file: str
    cells: tuple[Cell, ...] = ()
    title: str = ""
    names: Mapping[str, str] = field(default_factory=dict)
    currency: str = ""
    items: int = 0
    voters: int = 0
    warnings: tuple[str, ...] = ()
    error: str | None = None
    city_rule: str | None = None
    file_rule: str = ""
    approximate: bool = False
    reproduces: Mapping[str, bool] = field(default_factory=dict)
    findings: tuple[Finding, ...] = field(default=(), repr=False, compare=False)

    def cell(self, rule: str, axiom: str) -> Cell:
        """The rule may be `city`."""
        names = (rule, self.city_rule) if rule == CITY else (rule,)
        return next(c for name in names for c in self.cells if (c.rule, c.axiom) == (name, axiom))


@dataclass(frozen=True)
class Audit(Displayed):
    """The audits of several elections.

    Each of the `files` has its `cells`, or else the `error` that kept it from being audited.
    `settings` maps each option to the value that was used, and `given` has the files and folders
    as they were named.
    """

    rules: tuple[str, ...]
    axioms: tuple[str, ...]
    files: Sequence[FileAudit]
    settings: Mapping[str, object] = field(default_factory=dict)
    rule_meanings: Mapping[str, str] = field(default_factory=dict)
    axiom_meanings: Mapping[str, str] = field(default_factory=dict)
    loaded: tuple[str, ...] = ()
    given: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return all(file.error is None and all(file.cells) for file in self.files)
