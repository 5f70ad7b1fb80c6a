"""One axiom on one given election, with ties broken by item order."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from random import Random

from axiomcheck._audit.exact.search import OutcomeSearch
from axiomcheck._audit.repeated_change import Stretch, stretch_of
from axiomcheck._audit.smallest_change import Sweep
from axiomcheck._decide.witness import narrated, replayed
from axiomcheck._define.parameters import Split, split_at
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import DefinitionError, InputError, OutOfTime, TooLargeError
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.grammar import counted
from axiomcheck._model.instance import Instance
from axiomcheck._model.reliance import watching
from axiomcheck._model.results import Bounds, Cell, Samples, Verdict
from axiomcheck._numbers.amounts import written
from axiomcheck._question.question import Question, Violation
from axiomcheck._tasks.limits import LEAST_PATIENCE, time_limit
from axiomcheck._timing.clock import now
from axiomcheck._timing.deadline import poll

_ALL_CHANGES_UP_TO = 6_000
_ALL_SPLITS_UP_TO = 6
"""An item of this cost has no more parts than that."""
_SAMPLED_CHANGES = 300
_SHARE_FOR_SAMPLING = 0.75
_NO_CHANGE = "no change of this election meets the axiom's premise"


class CellAudit:
    """Keeps its findings as it goes, so that it has an answer whenever time runs out."""

    def __init__(self, question: Question, election: Instance, seed: int) -> None:
        self.question, self.election, self.random = question, election, Random(seed)
        self.sweep: Sweep | None = None
        self.outcomes: OutcomeSearch | None = None
        self.tally = Tally()
        self.complete = self.cut_short = False
        self.violation: Violation | None = None

    def cell(self, timeout: float) -> Cell:
        with watching() as relied_on:
            cell = self._cell(timeout)
        return cell if cell.verdict == "unknown" else replace(cell, trusts=tuple(relied_on))

    def _cell(self, timeout: float) -> Cell:
        blank = replace(self.question.blank_cell(), engine="audit")
        try:
            with time_limit(timeout):
                self._search(now() + _SHARE_FOR_SAMPLING * timeout)
        except OutOfTime as stopped:
            notes = (
                f"time ran out after {timeout:g} s",
                str(stopped) and f"a definition was running then, at {stopped}",
                self.outcomes.doing if self.outcomes else "",
            )
            blank = replace(blank, timed_out=True, notes=tuple(filter(None, notes)))
        except TooLargeError as error:
            return replace(blank, notes=(str(error),))
        except (DefinitionError, InputError) as error:
            return replace(blank, error=str(error))
        try:
            with time_limit(patience=max(timeout, LEAST_PATIENCE)):
                return self._swept(blank, self.sweep) if self.sweep else self._tried(blank)
        except DefinitionError as error:
            return replace(blank, error=str(error))

    def _search(self, sampling_ends: float) -> None:
        question, election = self.question, self.election
        form = question.axiom.form
        election.certificates.clear()  # Those of another axiom have no place in this witness.
        every = form.choices(election, _ALL_SPLITS_UP_TO)
        choices = list(itertools.islice(every, _ALL_CHANGES_UP_TO + 1))
        self.complete = len(choices) <= _ALL_CHANGES_UP_TO
        if question.splits:
            self.complete &= all(
                cost <= _ALL_SPLITS_UP_TO and cost.denominator == 1 for cost in election.prices
            )
        if self.complete and form.about_change and (stretches := self._stretches(choices)):
            outcome = question.rule.outcome_of(election)
            met = [s for s in stretches if s.reach != 0 and s.change.applies(outcome)]
            self.sweep = Sweep(question, election, met)
            self.sweep.run()
            return
        known = {election: question.winners(election)}
        if self.complete and not form.about_change:
            in_full = replace(question, parts=_ALL_SPLITS_UP_TO)
            self.outcomes = OutcomeSearch(in_full, election, *known[election])
            if self.outcomes.settles():
                self.violation, self.tally.met = self.outcomes.violation, self.outcomes.met
                return
        for arguments in choices if self.complete else self._samples():
            self.tally.record(*question.examine(election, [arguments], known))
            sampled = not self.complete and self.tally.met > 0
            self.cut_short = sampled and now() > sampling_ends
            if self.tally.found or self.cut_short:
                return

    def _stretches(self, choices: list[Arguments]) -> list[Stretch]:
        stretches = []
        for arguments in choices:
            poll()
            try:
                stretch = stretch_of(self.question.axiom, self.election, arguments)
            except Exception:  # Trying the axiom as written reports the fault.
                return []
            if stretch is None:
                return []
            stretches.append(stretch)
        return stretches

    def _samples(self) -> Iterator[Arguments]:
        form, election = self.question.axiom.form, self.election
        if list(form.kinds.values()) == [Split]:
            # Equal parts, and a crumb cut off, are the extremes of what a proposer can do.
            funded = election.ordered(self.question.rule.outcome_of(election))
            for parts, item in itertools.product((2, 3, 0, 5, 10, 30), funded):
                if (cost := int(election.cost(item))) >= max(parts, 2):
                    cuts = [cost * k // parts for k in range(1, parts)] or [1]
                    yield dict.fromkeys(form.kinds, split_at(election, item, cuts))
        rounds = (form.some_choices(election, 4, self.random, 50) for _ in range(_SAMPLED_CHANGES))
        yield from itertools.islice(itertools.chain.from_iterable(rounds), _SAMPLED_CHANGES)

    def _tried(self, blank: Cell) -> Cell:
        tally = self.tally
        if self.violation:
            return replace(
                blank, verdict="violated", witness=narrated(self.question, self.violation)
            )
        if tally.found:
            self.violation = self.question.violation(tally.found)
            return replace(blank, verdict="violated", witness=replayed(self.question, tally.found))
        if self.complete and not blank.timed_out:
            tried = f"tried every change that meets the premise ({tally.met:,})"
            note = f"{tried}, just as it is stated" if tally.met else _NO_CHANGE
            told = self.question.axiom.form.about_change
            if not told and not tally.met:
                note, told = "this outcome does not meet the axiom's premise", True
            return replace(blank, verdict="satisfied", notes=(note,) * told)
        if self.question.splits and not tally.tried and not blank.timed_out:
            note = "no split was tried: each part costs at least 1, and no project costs 2 or more"
            return replace(blank, notes=(note,))
        verdict: Verdict = "unrefuted" if tally.met and not blank.timed_out else "unknown"
        if self.outcomes and not tally.tried:
            return blank
        if self.cut_short:
            blank = replace(blank, notes=("sampling stopped early, to stay within the time limit",))
        samples = Samples(tally.tried, tally.met, self.question.states_premise)
        return replace(blank, verdict=verdict, samples=samples)

    def _swept(self, blank: Cell, sweep: Sweep) -> Cell:
        if not sweep.stretches:
            return replace(blank, verdict="satisfied", notes=(_NO_CHANGE,))
        path = sweep.stretches[0].path
        what = "rise" if path.step > 0 else "cut"
        what += " of the limit" if path.item is None else " of one cost"

        def money(steps: float) -> str:
            return written(int(steps) * path.unit, grouped=True)

        self.violation = sweep.violation()
        if self.violation and sweep.first_loss:
            note = f"no smaller {what} than {money(sweep.first_loss[0])} does this"
            if not sweep.exact or blank.timed_out or sweep.covered + 1 < sweep.first_loss[0]:
                note = (
                    f"this {what} of {money(sweep.first_loss[0])} is the smallest found; "
                    "not every smaller one was tried"
                )
                if sweep.exact and 0 < sweep.covered < sweep.first_loss[0]:
                    note += f", but none up to {money(sweep.covered)} does this"
            witness = narrated(self.question, self.violation)
            return replace(blank, verdict="violated", witness=witness, notes=(*blank.notes, note))
        farthest = min(sweep.covered, max(stretch.farthest for stretch in sweep.stretches))
        extent = "of any size" if farthest == math.inf else f"up to {money(farthest)}"
        if not sweep.exact:
            note = f"probed {counted(sweep.probes, 'amount')} for a {what} {extent}"
            samples = Samples(sweep.probes, sweep.probes)
            verdict: Verdict = "unknown" if blank.timed_out else "unrefuted"
            return replace(blank, verdict=verdict, samples=samples, notes=(*blank.notes, note))
        notes = (*blank.notes, f"covered every {what} that the axiom allows, {extent}")
        if sweep.covered == math.inf:
            return replace(blank, verdict="satisfied", notes=notes)
        if not sweep.covered:
            return blank
        bounds = Bounds(amount=int(sweep.covered) * path.unit)
        return replace(blank, verdict="bounded", bounds=bounds, notes=notes)
