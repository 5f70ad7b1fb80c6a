"""Verdicts and their evidence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from axiomcheck._errors import unknown_name
from axiomcheck._model.election import Election, election_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.settings import Settings, Ties
from axiomcheck._numbers.amounts import Amount

Verdict: TypeAlias = Literal["violated", "proved", "bounded", "unrefuted", "unknown", "satisfied"]


class Displayed:
    """Lets a result print as text, and show as HTML in a notebook.

    Results know nothing of reports. The package sets `SHOW` to the functions that make them.
    """

    def __str__(self) -> str:
        return SHOW["text"](self)

    def _repr_html_(self) -> str:
        return SHOW["html"](self)

    def to_json(self) -> str:
        """The result as `--format json` prints it."""
        return SHOW["json"](self)


SHOW: dict[str, Callable[[Displayed], str]] = {}


@dataclass(frozen=True)
class Scene:
    """An election with its winning budgets: all of them, or the one by item order."""

    instance: Instance
    winners: tuple[Budget, ...]

    @property
    def election(self) -> Election:
        return election_of(self.instance)


@dataclass(frozen=True)
class Witness(Displayed):
    """A violation, confirmed by running the rule on it.

    Attributes:
        before: The first `election` with its `winners`. For an axiom that joins elections, this
            is their join.
        after: The changed `election` with its `winners`, or None if nothing changes.
        change: The axiom's arguments and the details of the violation, by name.
        action: What changes, in words.
        fault: What went wrong, in words.
        changed: The items that the change touches.
        lost: The items that should have been funded.
        minimal: Whether it is known that no violation has fewer items, or as many and fewer voters.
        electorates: For an axiom that joins elections, each of them with its winners.
    """

    before: Scene
    after: Scene | None
    change: Mapping[str, Any]
    action: str
    fault: str
    changed: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    minimal: bool = False
    electorates: tuple[Scene, ...] = ()


@dataclass(frozen=True)
class Bounds:
    """What a `bounded` verdict covers. None means any. `amount` bounds an audited rise or cut."""

    items: int | None = None
    parts: int | None = None
    voters: int | None = None
    cost: int | None = None
    limit: int | None = None
    amount: Amount | None = None


@dataclass(frozen=True)
class Step:
    """A claim that Z3 discharged: its SMT-LIB script is unsatisfiable."""

    name: str
    claim: str
    smtlib: str


@dataclass(frozen=True)
class Proof:
    """An argument for every size, from docs/theorems.md, with the steps that Z3 discharged."""

    schema: str
    argument: str
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Samples:
    """How many elections were sampled, and how many of them met the axiom's premise.

    An axiom about one outcome may state no premise, and then every sample counts.
    """

    tried: int
    met_premise: int
    premise_stated: bool = True


@dataclass(frozen=True)
class Cell(Displayed):
    """The verdict on one rule and one axiom, under one reading of ties.

    A cell is true if the search ended without a violation, so `assert check(...)` can fail.

    Attributes:
        verdict: `"violated"`, `"proved"`, `"bounded"`, `"unrefuted"`, `"unknown"`, or in an audit
            `"satisfied"`.
        engine: The engine that decided the cell.
        witness: The counterexample, if the cell is violated.
        bounds: The `items`, `parts`, `voters` and `cost` that were covered, where None means any.
        proof: The `argument` and the `steps`, if the cell is proved.
        samples: How many elections were `tried`, and how many `met_premise`.
        unique: Beside a violation, the verdict on elections without tied outcomes.
        via: The axiom from which the verdict was carried.
        paper: What Faliszewski and Talmon claim. It plays no part in the verdict.
        notes: Remarks, such as why an engine did not apply.
        error: What is wrong with a faulty definition.
        timed_out: Whether time ran out.
        trusts: The solvers and promises that the verdict rests on.
        domain: The names of the domains to which the question was restricted.
        later_builtins: Which names mean built-ins that a user's definition could shadow, or None
            if that is not known.
    """

    rule: str
    axiom: str
    ties: Ties
    verdict: Verdict
    engine: str | None = None
    witness: Witness | None = None
    bounds: Bounds | None = None
    proof: Proof | None = None
    samples: Samples | None = None
    unique: Cell | None = None
    via: str | None = None
    paper: Literal["holds", "fails"] | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None
    timed_out: bool = False
    trusts: tuple[str, ...] = ()
    domain: tuple[str, ...] = ()
    later_builtins: tuple[str, ...] | None = field(default=None, repr=False, compare=False)
    _accompanies: bool = field(default=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.unique is not None:
            object.__setattr__(self, "unique", replace(self.unique, _accompanies=True))

    def __bool__(self) -> bool:
        # `if cell.unique:` asks whether there is such a cell, whatever its verdict.
        return self._accompanies or self.verdict not in ("violated", "unknown")

    @property
    def disagrees(self) -> bool:
        """Whether the evidence is against the paper's claim."""
        if self.paper == "holds":
            return self.verdict == "violated"
        return self.paper == "fails" and self.verdict in ("proved", "bounded")


@dataclass(frozen=True)
class Table(Displayed):
    """Cells for several rules and axioms. Look one up as `table[rule, axiom]`.

    The meanings are one-line definitions, `implications` has pairs (stronger, weaker)
    of axioms, and `coinciding` has pairs of rules proved to have the same winners. `loaded`
    names the files that were given with `--load`. The groups give each name the heading under
    which a large table shows it.
    """

    rules: tuple[str, ...]
    axioms: tuple[str, ...]
    cells: tuple[Cell, ...]
    settings: Settings
    rule_meanings: Mapping[str, str] = field(default_factory=dict)
    axiom_meanings: Mapping[str, str] = field(default_factory=dict)
    implications: tuple[tuple[str, str], ...] = ()
    coinciding: tuple[tuple[str, str], ...] = ()
    loaded: tuple[str, ...] = ()
    rule_groups: Mapping[str, str] = field(default_factory=dict)
    axiom_groups: Mapping[str, str] = field(default_factory=dict)
    domain_meanings: Mapping[str, str] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.cells)

    def __bool__(self) -> bool:
        return all(self.cells)

    def __contains__(self, key: object) -> bool:
        return any(key in (cell, (cell.rule, cell.axiom)) for cell in self.cells)

    def __getitem__(self, key: tuple[str, str]) -> Cell:
        rule, axiom = key
        for cell in self.cells:
            if (cell.rule, cell.axiom) == key:
                return cell
        if rule in self.rules:
            raise unknown_name("axiom", axiom, self.axioms)
        raise unknown_name("rule", rule, self.rules)
