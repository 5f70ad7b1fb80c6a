"""A long search as shards, whose joint result does not depend on where they run."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import TypeAlias

from axiomcheck._engines.interface import Allowance
from axiomcheck._errors import OutOfTime
from axiomcheck._formats.json_elections import Json, election_from, election_to, plain
from axiomcheck._model.evidence import Case
from axiomcheck._model.reliance import Z3_SYSTEM, watching
from axiomcheck._question.question import Closeness, Question, Violation
from axiomcheck._tasks.limits import patience
from axiomcheck._tasks.runner import Task
from axiomcheck._timing.clock import now

OUT_OF_EFFORT = "there are too many paths for the effort allowed, which grows with --timeout"
_SECONDS_TO_REPORT = 3
"""A worker stops at the deadline by itself, and is given this long to say how far it got."""


@dataclass
class Tally:
    """How many elections were tried, how many met the premise, and the first violation.

    A search that is limited by a count adds up its `work`. `gap` says why it left something out.
    `by_solver` says that a definition took a solver's word.
    """

    tried: int = 0
    met: int = 0
    found: Case | None = None
    finished: bool = True
    work: int = 0
    gap: str | None = None
    by_solver: bool = False

    def record(self, closeness: Closeness, violation: Violation | None) -> Closeness:
        self.tried += 1
        self.met += closeness > Closeness.PREMISE_UNMET
        if violation:
            self.found = Case(violation.election, violation.arguments)
        return closeness


Shard: TypeAlias = Callable[[Question, Tally], None]
"""It travels to a worker, so it is a function of a module or a `partial` of one."""


def _run(question: Question, shard: Shard, *, seconds: float, patience: float) -> Tally:
    tally = Tally()
    try:
        with watching() as relied_on, question.timed(seconds, patience):
            shard(question, tally)
        tally.by_solver = Z3_SYSTEM in relied_on
    except OutOfTime:
        tally.finished = False
    return tally


def _saved(question: Question, tally: Tally) -> Json:
    saved: Json = {"tried": tally.tried, "met": tally.met, "work": tally.work, "gap": tally.gap}
    saved["by_solver"] = tally.by_solver
    if case := tally.found:
        saved["election"] = election_to(case.election)
        saved["change"] = plain(question.axiom.form.saved(case.election, case.arguments))
    return saved if tally.finished else None


def _loaded(question: Question, saved: Json) -> Tally:
    tally = Tally(saved["tried"], saved["met"], work=saved.get("work", 0), gap=saved.get("gap"))
    tally.by_solver = saved.get("by_solver", False)
    if "election" in saved:
        election = election_from(saved["election"])
        tally.found = Case(election, question.axiom.form.restored(election, saved["change"]))
    return tally


def _in_time(question: Question, allowance: Allowance, shards: Iterator[Shard]) -> Iterator[Shard]:
    """Planning a shard can take long too. Once time is up, the next shard only says so."""
    while True:
        try:
            with allowance.timed(question):
                shard = next(shards, None)
        except OutOfTime:
            yield _too_late
            return
        if shard is None:
            return
        yield shard


def _too_late(question: Question, tally: Tally) -> None:
    raise OutOfTime


def run_shards(
    question: Question,
    allowance: Allowance,
    shards: Iterable[Shard],
    total: Tally,
    doing: str,
    most_work: float = math.inf,
) -> Tally:
    """Add the shards to `total` in order, up to a violation, a gap, or the end of work or time."""
    deadline, patient = allowance.deadline, patience(allowance.settings.timeout)
    tasks = (
        Task(
            _run,
            (question, shard),
            {"seconds": deadline - now(), "patience": patient},
            functools.partial(_saved, question),
            functools.partial(_loaded, question),
        )
        for shard in _in_time(question, allowance, iter(shards))
    )
    try:
        with closing(allowance.runner.map(tasks, deadline + _SECONDS_TO_REPORT)) as tallies:
            for tally in tallies:
                if total.work > most_work and not tally.found:
                    total.gap = OUT_OF_EFFORT
                    break
                total.work, total.gap = total.work + tally.work, tally.gap
                total.tried, total.met = total.tried + tally.tried, total.met + tally.met
                total.found, total.finished = tally.found, tally.finished
                total.by_solver |= tally.by_solver
                allowance.runner.progress(doing, total.tried, None)
                if total.found or total.gap or not total.finished:
                    break
    except OutOfTime:
        total.finished = False
    return total
