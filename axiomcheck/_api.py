"""The commands, as Python functions. Engines are imported only when they are used."""

import os
import warnings
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TypedDict, Unpack

from axiomcheck._define import catalogue
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import select_axioms, select_domains, select_rules
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import Rule
from axiomcheck._errors import DefinitionError, InputError, unknown_name
from axiomcheck._model.answers import Answer
from axiomcheck._model.city import Audit
from axiomcheck._model.election import Election, election_of, instance_of
from axiomcheck._model.results import SHOW, Cell, Displayed, Table
from axiomcheck._model.settings import Settings, Ties
from axiomcheck._numbers.amounts import plain_option
from axiomcheck._tasks.supervision import command, look_up


def _shown(form: str, result: Displayed) -> str:
    from axiomcheck._report import display

    if isinstance(result, Answer):
        from axiomcheck._report.theory_pages import shown

        return shown(form, result)
    return {"text": display.as_text, "html": display.as_html, "json": display.as_json}[form](result)


SHOW.update({form: partial(_shown, form) for form in ("text", "html", "json")})

find_rule = look_up(catalogue.find_rule)
"""`find_rule(name)` gives the rule of this name. Options follow colons: `mes-cost-add1:step=100`.

With `per`, the name is that of an approach, as in `find_rule("mes", per=mine)`.
"""

find_axiom = look_up(catalogue.find_axiom)
"""`find_axiom(name)` gives the axiom of this name.

With `per`, the name is that of a family, as in `find_axiom("ejr", per=mine)`.
"""


class Options(TypedDict, total=False):
    """The flags of `check` and `table`, under the same names."""

    ties: Ties
    domain: Iterable[Domain | str] | Domain | str | None
    engine: str
    items: int | None
    parts: int
    voters: int
    cost: int
    samples: int
    seed: int
    timeout: float
    processor_time: bool
    workers: int
    scheduler: str | None
    resume: str | os.PathLike[str] | None


def check(rule: Rule | str, axiom: Axiom | str, **options: Unpack[Options]) -> Cell:
    """Decide whether a rule satisfies an axiom. Raises `DefinitionError` if either is faulty.

    Args:
        rule: A rule or its name.
        axiom: An axiom or its name.
        **options: The flags of the command line. `ties` is `"possible"`, `"necessary"`,
            `"unique"` or `"order"`. `domain` restricts the elections, and `engine` names one way
            to decide. `items`, `parts`, `voters` and `cost` bound a search, and `samples` and
            `seed` control the sampling. `timeout` is in seconds, which with `processor_time` are
            those of the processor. `workers`, `scheduler` and `resume` say where the work runs,
            and where its progress is kept.
    """
    (cell,) = table([rule], [axiom], **options).cells
    if cell.error:
        raise DefinitionError(cell.error)
    return cell


@command
def table(
    rules: Iterable[Rule | str] | Rule | str | None = None,
    axioms: Iterable[Axiom | str] | Axiom | str | None = None,
    **options: Unpack[Options],
) -> Table:
    """Decide each of the rules against each of the axioms, with the options of `check`.

    Each side is a list, `"all"`, or None for those of Faliszewski and Talmon's paper.

    A faulty definition does not raise: its cells are `unknown`, and have an `error`.
    """
    from axiomcheck._decide.tabulation import tabulate
    from axiomcheck._tasks.runner import Runner

    for option in options.keys() - Options.__annotations__.keys():
        raise unknown_name("option", option, Options.__annotations__)
    workers = plain_option(options.pop("workers", 1))
    runner = Runner(workers, options.pop("scheduler", None), options.pop("resume", None))
    domains = select_domains(options.pop("domain", None))
    settings = Settings.of(options)
    with runner:
        return tabulate(select_rules(rules), select_axioms(axioms), settings, runner, domains)


def read_election(
    path: str | os.PathLike[str], *, as_approval: bool = False, encoding: str | None = None
) -> Election:
    """Read a Pabulib or JSON election. What it holds that is not modelled comes as warnings."""
    from axiomcheck._formats.elections import Source

    file = Source.at(Path(path), as_approval, encoding).read()
    for warning in file.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return election_of(file.election)


def read_rule(
    path: str | os.PathLike[str], *, as_approval: bool = False, encoding: str | None = None
) -> Rule:
    """The rule that a Pabulib file names, with its threshold: what `city` stands for."""
    from axiomcheck._audit.city_rule import city_rule
    from axiomcheck._formats.elections import Source

    file = Source.at(Path(path), as_approval, encoding).read()
    city = city_rule(file, str(path))
    for warning in city.file.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return city.rule


@command
def audit(
    elections: Iterable[Election | str | os.PathLike[str]] | Election | str | os.PathLike[str],
    rules: Iterable[Rule | str] | Rule | str = "greedy-card",
    axioms: Iterable[Axiom | str] | Axiom | str | None = None,
    *,
    outcome: Iterable[str] | None = None,
    shrink: bool = False,
    as_approval: bool = False,
    encoding: str | None = None,
    seed: int = 0,
    timeout: float = 60,
    processor_time: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
    resume: str | os.PathLike[str] | None = None,
) -> Audit:
    """Look for violations in given elections, files and folders, with ties broken by item order.

    The rule `"city"` stands for the one that each file names, and the axioms are by default those
    of Faliszewski and Talmon's paper. With `outcome`, that budget is audited and no rule. It is
    some items, or `"selected"` for those that the file marks.

    `shrink` cuts each witness down to a few projects and voters. `as_approval` reads points and
    ranks as approvals, and `encoding` names that of the files. The rest is as for `check`.
    """
    from axiomcheck._audit.files import AuditOptions, audit_all
    from axiomcheck._audit.given_outcome import named, to_audit
    from axiomcheck._tasks.runner import Runner

    if isinstance(elections, str) or not isinstance(elections, Iterable):
        elections = [elections]
    listed = list(elections)
    for entry in listed:
        if not isinstance(entry, Election | str | os.PathLike):
            raise InputError(f"audit takes elections or paths first, and then rules; not {entry!r}")
    checked = Settings(seed=seed, timeout=timeout, processor_time=processor_time)
    options = AuditOptions(
        shrink, as_approval, encoding, checked.seed, checked.timeout, named(outcome), processor_time
    )
    asked = to_audit(rules, axioms, options.outcome, shrink)
    with Runner(plain_option(workers), scheduler, resume) as runner:
        given = [instance_of(e) if isinstance(e, Election) else e for e in listed]
        return audit_all(given, *asked, options, runner)
