"""Deciding every cell of a table, as tasks."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from axiomcheck._decide.axiom_trials import broken_promise
from axiomcheck._decide.domain_trials import domain_fault
from axiomcheck._decide.grouping import axiom_groups, rule_groups
from axiomcheck._decide.implications import (
    carried,
    direct_implications,
    implication_graph,
    strongest_first,
)
from axiomcheck._decide.rule_trials import rule_fault
from axiomcheck._decide.schedule import decide
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import fault_of
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import DefinedRule
from axiomcheck._engines.interface import is_hurried
from axiomcheck._engines.proof.coincide import coinciding
from axiomcheck._formats.json_results import cell_from, cell_to
from axiomcheck._model import paper
from axiomcheck._model.results import Cell, Table
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.runner import Runner, Task
from axiomcheck._timing.clock import now

_SHARDED_FROM = 100_000
_A_QUICK_LOOK = 2
"""Turns: a proof of the cell's own, and the few samples that any proof has to survive."""


def tabulate(
    rules: list[DefinedRule],
    axioms: list[Axiom],
    settings: Settings,
    runner: Runner,
    domains: tuple[Domain, ...] = (),
) -> Table:
    related = len(axioms) > 1 and any(axiom.implies for axiom in axioms)
    graph = implication_graph(axioms) if related else None
    asked = settings.ties, settings.parts, False, settings.bound("voters"), settings.bound("cost")
    start = now()
    questions = {(r.name, a.name): Question(r, a, *asked, domains) for a in axioms for r in rules}
    if fault := next(filter(None, (domain_fault(d, settings.timeout) for d in domains)), ""):
        errors = {rule.name: fault for rule in rules}
    else:
        errors = _rule_faults([questions[r.name, axioms[0].name] for r in rules], settings, runner)
    implied = set() if graph is None else set(graph.edges)
    broken = {axiom.name: _broken(axiom, axioms, implied, settings) for axiom in axioms}
    faults = {key: errors.get(key[0]) or broken[key[1]] for key in questions}
    cells = {key: _failed(questions[key], fault) for key, fault in faults.items() if fault}
    # A single cell's time includes the trials, which take long on a slow rule.
    spent = now() - start if len(questions) == 1 else 0
    sound = [question for key, question in questions.items() if key not in cells]
    # With little time, none is spent on a cell to which a proof will be carried.
    rounds = strongest_first(graph) if graph and is_hurried(settings) else [set(broken)]
    settled: set[tuple[str, str]] = set()
    for names in rounds:
        due = [question for question in sound if question.axiom.name in names]
        for cell in _decided(due, settings, runner, spent, settled, len(sound) == 1):
            cells[cell.rule, cell.axiom] = cell
            runner.progress("cells", len(cells), len(questions))
        proved = [key for key, cell in cells.items() if cell.verdict == "proved"]
        settled = {(r, weak) for r, a in proved for strong, weak in implied if a == strong}
    if graph is not None and settings.engine == "auto":
        for rule in rules:
            row = {axiom.name: questions[rule.name, axiom.name] for axiom in axioms}
            answers = {name: cells[rule.name, name] for name in row}
            cells |= {(c.rule, c.axiom): c for c in carried(graph, row, answers, settings)}
    provable = settings.engine in ("auto", "proof")
    return Table(
        tuple(rule.name for rule in rules),
        tuple(axiom.name for axiom in axioms),
        tuple(
            replace(cells[key], paper=None if domains else paper.claim(*key)) for key in questions
        ),
        settings,
        rule_meanings={rule.name: rule.meaning for rule in rules},
        axiom_meanings={axiom.name: axiom.meaning for axiom in axioms},
        implications=() if graph is None else direct_implications(graph),
        coinciding=coinciding([r for r in rules if provable and r.name not in errors]),
        rule_groups=rule_groups(rules),
        axiom_groups=axiom_groups(axioms),
        domain_meanings={domain.name: domain.meaning for domain in domains},
    )


def _broken(
    axiom: Axiom, axioms: list[Axiom], implied: set[tuple[str, str]], settings: Settings
) -> str:
    if axiom.origin.builtin:
        return ""  # The tests try its promises.
    weaker = [other for other in axioms if (axiom.name, other.name) in implied]
    return broken_promise(axiom, weaker, settings.timeout / 10)


def _failed(question: Question, error: str) -> Cell:
    return replace(question.blank_cell(), error=error)


def _rule_faults(questions: list[Question], settings: Settings, runner: Runner) -> dict[str, str]:
    theirs = [question for question in questions if not question.rule.origin.builtin]

    def task(question: Question) -> Task[str]:
        lost = functools.partial(_killed, question)
        return Task(rule_fault, (question, settings.timeout), save=lambda _: None, lost=lost)

    faults = zip(theirs, runner.map(map(task, theirs)), strict=True)
    return {question.rule.name: fault for question, fault in faults if fault}


def _killed(question: Question, message: str) -> str:
    return str(fault_of(question.rule, f"could not be run: {message}"))


def _saved(sharded: bool, cell: Cell) -> object:
    """A search whose shards are kept can go on where its time ran out. Others would only repeat."""
    return None if cell.error or (cell.timed_out and sharded) else cell_to(cell)


def _quick_look(question: Question, settings: Settings) -> Cell:
    return decide(question, settings, turns=_A_QUICK_LOOK)


def _task(question: Question, settings: Settings, quick: bool, sharded: bool) -> Task[Cell]:
    def lost(message: str) -> Cell:
        return _failed(question, _killed(question, message))

    deciding, save = _quick_look if quick else decide, functools.partial(_saved, sharded)
    return Task(deciding, (question, settings), save=save, load=cell_from, lost=lost)


def _decided(
    questions: list[Question],
    settings: Settings,
    runner: Runner,
    spent: float,
    settled: set[tuple[str, str]],
    alone: bool,
) -> Iterator[Cell]:
    """Many short cells run side by side. Long ones take turns, and spread their shards."""
    sharded = alone or settings.engine == "exhaustive" or settings.samples >= _SHARDED_FROM
    quick = [(question.rule.name, question.axiom.name) in settled for question in questions]
    tasks = [_task(q, settings, brief, sharded) for q, brief in zip(questions, quick, strict=True)]
    if not sharded:
        yield from runner.map(tasks)
        return
    for task, question, brief in zip(tasks, questions, quick, strict=True):
        in_shards = functools.partial(decide, question, settings, runner, spent)
        yield runner.here(task, None if brief else in_shards)
