"""Auditing many files: one task each, and a bad file stops no other."""

import contextlib
import functools
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from axiomcheck._audit.cells import CellAudit
from axiomcheck._audit.city_rule import city_rule, doubts
from axiomcheck._audit.folders import elections_in
from axiomcheck._audit.given_outcome import Named, in_file
from axiomcheck._audit.scope import is_covered_by_proofs
from axiomcheck._audit.small_witness import reduced
from axiomcheck._audit.spool import Spool
from axiomcheck._decide.axiom_trials import broken_promise
from axiomcheck._decide.rule_trials import rule_fault
from axiomcheck._decide.schedule import decide
from axiomcheck._decide.witness import narrated
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import built_in_rule
from axiomcheck._define.rules import DefinedRule
from axiomcheck._errors import AxiomcheckError, InputError, OutOfTime
from axiomcheck._formats.elections import Source
from axiomcheck._formats.json_elections import Json
from axiomcheck._formats.json_results import cell_from, cell_to, file_audit_from, file_audit_to
from axiomcheck._model.city import CITY, Audit, ElectionFile, FileAudit, Finding, StatedRule
from axiomcheck._model.grammar import some_of
from axiomcheck._model.instance import Instance
from axiomcheck._model.results import Cell
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import time_limit
from axiomcheck._tasks.runner import Runner, Task

Given = Instance | str | os.PathLike[str]
Asked = list[tuple[Question, Cell]]
"""Each question, with what is known of it in general: a proof, a fault, or nothing."""

CITY_MEANING = "The rule that each file names, with its threshold."
_MOST_WAITING = 100
"""Results that may wait in memory for that of an earlier, slower file."""
_SECONDS_TO_COMPARE = 3


@dataclass(frozen=True)
class AuditOptions:
    shrink: bool = False
    as_approval: bool = False
    encoding: str | None = None
    seed: int = 0
    timeout: float = 60
    outcome: Named | None = None
    processor_time: bool = False


@dataclass(frozen=True)
class Plan:
    """For each rule its questions, or None for `city`. `broken` has the faults of the axioms."""

    rows: list[Asked | None]
    axioms: list[Axiom]
    broken: dict[str, str]


def audit_all(
    given: list[Given],
    rules: Sequence[DefinedRule | None],
    axioms: list[Axiom],
    options: AuditOptions,
    runner: Runner,
    on_disk: bool = False,
    saving_to: Path | None = None,
) -> Audit:
    """None among the rules stands for each file's own. Several results may be kept `on_disk`."""
    listed = list(_expanded(given, saving_to))
    broken = {
        a.name: "" if a.origin.builtin else broken_promise(a, [], options.timeout / 10)
        for a in axioms
    }
    plan = Plan(
        [_asked(rule, axioms, broken, options) if rule else None for rule in rules], axioms, broken
    )
    names = tuple(rule.name if rule else CITY for rule in rules)
    meanings = {
        rule.name if rule else CITY: rule.meaning if rule else CITY_MEANING for rule in rules
    }

    def audited() -> Iterator[FileAudit]:
        runner.progress("files", 0, len(listed))
        tasks = (_task(name, entry, plan, options) for name, entry in listed)
        for number, file in enumerate(runner.map(tasks, waiting=_MOST_WAITING), 1):
            for name in dict.fromkeys(cell.rule for cell in file.cells):
                meanings[name] = meanings[name] if name in meanings else built_in_rule(name).meaning
            runner.progress("files", number, len(listed))
            yield file

    files = Spool(audited()) if on_disk and len(listed) > 1 else tuple(audited())
    paths = [os.fspath(entry) for entry in given if not isinstance(entry, Instance)]
    return Audit(
        names,
        tuple(axiom.name for axiom in axioms),
        files,
        asdict(options),
        meanings,
        {axiom.name: axiom.meaning for axiom in axioms},
        given=tuple(paths) if len(paths) == len(given) else (),
    )


def _asked(
    rule: DefinedRule, axioms: list[Axiom], broken: dict[str, str], options: AuditOptions
) -> Asked:
    questions = [Question(rule, axiom, "order") for axiom in axioms]
    own = "" if rule.origin.builtin else rule_fault(questions[0], options.timeout)
    faults = (own or broken[axiom.name] for axiom in axioms)
    return [
        (
            question,
            replace(question.blank_cell(), error=fault) if fault else _proof(question, options),
        )
        for question, fault in zip(questions, faults, strict=True)
    ]


def _proof(question: Question, options: AuditOptions) -> Cell:
    return decide(question, Settings("order", "proof", seed=options.seed, timeout=options.timeout))


def _of_the_city(rule: DefinedRule, plan: Plan, options: AuditOptions) -> Asked:
    """Only the process that reads a file learns its rule. Many files share one, and its proofs."""
    if not all(axiom.origin.builtin for axiom in plan.axioms):
        return _asked(rule, plan.axioms, plan.broken, options)
    kept = _place_for(rule.name, tuple(axiom.name for axiom in plan.axioms), options)
    if not kept:
        kept += _asked(rule, plan.axioms, plan.broken, options)
    return kept


@functools.lru_cache(64)
def _place_for(rule: str, axioms: tuple[str, ...], options: AuditOptions) -> Asked:
    """By names, since a worker gets new copies of the definitions with every task."""
    return []


def _expanded(given: list[Given], saving_to: Path | None) -> Iterator[tuple[str, Instance | None]]:
    """Each election's name, which is its path unless the election itself is given."""
    for number, entry in enumerate(given, 1):
        if isinstance(entry, Instance):
            yield f"election {number}", entry
        elif os.path.isdir(entry):
            inside = elections_in(Path(entry), saving_to) or [Path(entry)]
            yield from ((str(path), None) for path in inside)
        else:
            yield os.fspath(entry), None


def _task(name: str, entry: Instance | None, plan: Plan, options: AuditOptions) -> Task[FileAudit]:
    source: Source | Instance
    try:
        if isinstance(entry, Instance):
            source = entry
        elif Path(name).is_dir():
            raise InputError(f"{name}: the folder has no .pb or .json file")
        else:
            source = Source.at(Path(name), options.as_approval, options.encoding)
    except InputError as error:
        return Task(_unread, (name, str(error)), save=_saved)
    given, unread = (name, source, plan, options), functools.partial(_unread, name)
    return Task(_audit_file, given, save=_saved, load=_loaded, lost=unread)


def _unread(name: str, error: str) -> FileAudit:
    return FileAudit(name, error=error)


def _saved(file: FileAudit) -> object:
    unsettled = file.error or any(cell.timed_out or cell.error for cell in file.cells)
    if unsettled:
        return None
    findings = [
        {"at": at, "why": found.why, "whole": None if found.cell is cell else cell_to(found.cell)}
        for at, cell in enumerate(file.cells)
        for found in file.findings
        if (found.cell.rule, found.cell.axiom) == (cell.rule, cell.axiom)
    ]
    return file_audit_to(file) | {"findings": findings}


def _loaded(saved: dict[str, Json]) -> FileAudit:
    file = file_audit_from({key: value for key, value in saved.items() if key != "findings"})
    findings = (
        Finding(
            cell_from(found["whole"]) if found["whole"] else file.cells[found["at"]], found["why"]
        )
        for found in saved.get("findings", ())
    )
    return replace(file, findings=tuple(findings))


def _audit_file(
    name: str, source: Source | Instance, plan: Plan, options: AuditOptions
) -> FileAudit:
    try:
        file = source.read() if isinstance(source, Source) else ElectionFile(source)
        given = None if options.outcome is None else in_file(options.outcome, file, name)
    except InputError as error:
        return _unread(name, str(error))
    try:
        city = city_rule(file, name)
        theirs = (row[0][0].rule for row in plan.rows if row)
        if any(rule.name == city.rule.name and not rule.origin.builtin for rule in theirs):
            raise InputError(
                f"{name}: a rule of yours has the name of the city's, {city.rule.name}"
            )
    except InputError as error:
        if None in plan.rows:
            return _unread(name, str(error))
        city = None
    asked: dict[str, Asked] = {}
    for row in plan.rows:
        if row is None and city:
            row = _of_the_city(city.rule, plan, options)
        assert row
        if given:
            row = [(replace(question, rule=given), general) for question, general in row]
        asked.setdefault(row[0][0].rule.name, row)
    results = [_cell(*pair, file.election, options) for row in asked.values() for pair in row]
    findings = tuple(found for _, found in results if found)
    own = city.rule.name if city else None
    others = () if given or None in plan.rows else _other_rule(file.stated, own, list(asked))
    return FileAudit(
        name,
        tuple(cell for cell, _ in results),
        file.title,
        file.names,
        file.currency,
        *file.election.size,
        warnings=(*others, *(city.file if city and own in asked else file).warnings),
        city_rule=own,
        file_rule="" if file.rule == "unknown" else file.rule,
        approximate=bool(own and doubts(file.stated, own)),
        reproduces=dict(_comparisons(file, asked, findings, options)),
        findings=findings,
    )


def _other_rule(stated: StatedRule, own: str | None, audited: list[str]) -> Iterator[str]:
    same = (own or stated.name, *["prop-cost"] * (own == "greedy-card"))  # The same winners.
    others = [rule for rule in audited if rule not in same]
    if others and stated.name not in ("", "unknown"):
        named = stated.name + f" with the threshold {stated.threshold}" * (":" in (own or ""))
        advice = f"; --rule {CITY} audits that" * (bool(own) and others == audited)
        yield f"META names the rule {named}, but the audit is of {some_of(others)}{advice}"


def _comparisons(
    file: ElectionFile, asked: dict[str, Asked], findings: Sequence[Finding], options: AuditOptions
) -> Iterator[tuple[str, bool]]:
    """Whether each rule gives the official outcome. A slow rule is not run again just for this."""
    known = {f.cell.rule: f.cell.witness.before.winners[0] for f in findings if f.cell.witness}
    seconds = min(options.timeout, _SECONDS_TO_COMPARE)
    for name, ((question, general), *_) in asked.items() if file.selected is not None else ():
        if name not in known and not general.error:
            with contextlib.suppress(OutOfTime, AxiomcheckError), time_limit(seconds):
                known[name] = question.rule.outcome_of(file.election)
        if name in known:
            yield name, known[name] == file.selected


def _cell(
    question: Question, general: Cell, election: Instance, options: AuditOptions
) -> tuple[Cell, Finding | None]:
    if general.error:
        return general, None
    if general.proof and is_covered_by_proofs(election):
        return replace(general, verdict="satisfied", notes=("proved for every election",)), None
    audit = CellAudit(question, election, options.seed)
    cell = audit.cell(options.timeout)
    if not cell.witness:
        return cell, None
    objection = audit.violation.objection if audit.violation else None
    finding = Finding(cell, "" if objection is None else objection.why)
    if not (options.shrink and audit.violation):
        return cell, finding
    small, finished = reduced(question, audit.violation, options.timeout)
    real = " ".join(filter(None, (cell.witness.action, cell.witness.fault)))
    notes = (
        f"the witness is shrunk. In the whole election: {real}",
        *(f"there, {note}" for note in cell.notes),
        *["time ran out while shrinking, so a smaller witness may exist"] * (not finished),
    )
    timed_out = cell.timed_out or not finished
    return replace(
        cell, witness=narrated(question, small), notes=notes, timed_out=timed_out
    ), finding
