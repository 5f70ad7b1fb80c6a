"""A long search as shards, whose joint result does not depend on where they run."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from axiomcheck._errors import OutOfTime
from axiomcheck._formats.json_elections import election_from, election_to, plain
from axiomcheck._search.question import Case, Closeness, Question, Violation
from axiomcheck._tasks.runner import Runner, Task


@dataclass
class Tally:
    """How many elections were tried, how many met the premise, and the first violation."""

    tried: int = 0
    met: int = 0
    found: Case | None = None
    finished: bool = True

    def record(self, closeness: Closeness, violation: Violation | None) -> Closeness:
        self.tried += 1
        self.met += closeness > Closeness.PREMISE_UNMET
        if violation:
            self.found = Case(violation.election, violation.arguments)
        return closeness


Shard = tuple[Any, ...]
"""A function, and its arguments after the question and a tally."""


def _run(question: Question, shard: Shard, *, seconds: float, patience: float) -> Tally:
    tally = Tally()
    try:
        with question.timed(seconds, patience):
            shard[0](question, tally, *shard[1:])
    except OutOfTime:
        tally.finished = False
    return tally


def _saved(question: Question, tally: Tally) -> dict[str, Any] | None:
    saved: dict[str, Any] = {"tried": tally.tried, "met": tally.met}
    if case := tally.found:
        saved["election"] = election_to(case.election)
        saved["change"] = plain(question.axiom._saved(case.election, case.arguments))
    return saved if tally.finished else None


def _loaded(question: Question, saved: dict[str, Any]) -> Tally:
    tally = Tally(saved["tried"], saved["met"])
    if "election" in saved:
        election = election_from(saved["election"])
        tally.found = Case(election, question.axiom._restored(election, saved["change"]))
    return tally


def run_shards(
    question: Question,
    shards: Iterable[Shard],
    total: Tally,
    runner: Runner,
    deadline: float,
    patience: float,
    report: Callable[[Tally], None],
) -> None:
    """Add the shards to `total` in order, until one has a violation. Raises `OutOfTime`."""
    tasks = (
        Task(
            _run,
            (question, shard),
            {"seconds": deadline - time.monotonic(), "patience": patience},
            functools.partial(_saved, question),
            functools.partial(_loaded, question),
        )
        for shard in shards
    )
    with closing(runner.map(tasks, deadline)) as tallies:
        for tally in tallies:
            total.tried, total.met = total.tried + tally.tried, total.met + tally.met
            total.found = tally.found
            report(total)
            if total.found:
                return
            if not tally.finished:
                raise OutOfTime
