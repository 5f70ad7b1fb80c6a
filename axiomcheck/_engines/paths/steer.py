"""Steering elections to the boundaries of the comparisons that the definitions make.

It proves nothing, so it need not follow everything. Only the plain judge reports a violation.
"""

from __future__ import annotations

import functools
from collections import Counter, deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from axiomcheck._engines.paths.drafts import GREATEST, Draft, Line, Thresholds, fresh, mutated
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import NotEncodableError, TooLargeError
from axiomcheck._model.sources import is_library, names_in, reachable_code
from axiomcheck._numbers.branching import following
from axiomcheck._numbers.concolic import Comparison, Gap, Log, Site
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Closeness, Question
from axiomcheck._timing.deadline import poll

_GOING_ON = 0.55
_REPAIRS = 2
_WORK_A_RUN = 25
_HOPELESS_AFTER = 40
_SAFE_UNOBSERVED = 500
"""Beyond this, a plain run may take time or memory in proportion to the numbers."""
_USERS_WEIGHT = 8
"""A surprise is likelier in a user's own comparisons than in those that every rule makes."""


def hunt(question: Question, tally: Tally, most_items: int, seed: str, most_work: int) -> None:
    hunter = _Steering(question, tally, Random(seed), most_items)
    starts = 0
    while tally.work < most_work and not tally.found:
        poll()
        if (starts := starts + 1) > _HOPELESS_AFTER and not tally.tried:
            return
        hunter.chase()


@functools.cache
def _is_users(file: str) -> bool:
    return not is_library(file)


def _boundary(start: int, differs: Callable[[int], bool], upwards: bool) -> tuple[int, int] | None:
    """Neighbouring values on one side of `start`, of which only the farther one `differs`."""
    near, step = start, 1
    while not differs(far := max(start + step if upwards else start - step, 1)):
        if far == 1 or far > GREATEST:
            return None
        near, step = far, 4 * step
    while abs(far - near) > 1:
        middle = (near + far) // 2
        near, far = (near, middle) if differs(middle) else (middle, far)
    return near, far


class _Run(NamedTuple):
    draft: Draft
    log: Log
    rarity: float


class _Steering:
    def __init__(self, question: Question, tally: Tally, random: Random, most_items: int) -> None:
        self._question, self._tally, self._random = question, tally, random
        self._most_items, self._thresholds = most_items, Thresholds()
        functions = *question.rule.functions(), question.axiom.form.function
        codes = (code for function in functions for code in reachable_code(function))
        self._wary = any("range" in names_in(code) for code in codes)
        self._walker = Walker(Region.of(question), random)
        self._seed = 0.0
        """For the axiom's parameters, which stay the same throughout a chase."""
        self._seen: Counter[Hashable] = Counter()
        """In how many runs each outcome of each site came up."""
        self._examples: dict[Hashable, deque[Draft]] = {}
        self._flipped: Counter[Site] = Counter()

    def chase(self) -> None:
        """Start afresh or from something rare, and cross a few boundaries in a row."""
        random = self._random
        self._seed = random.random()
        if not self._examples or random.random() < 0.5:
            draft = fresh(random, self._question, self._most_items, self._thresholds)
        else:
            weights = [1 / self._seen[feature] for feature in self._examples]
            draft = random.choice(random.choices(list(self._examples.values()), weights)[0])
            for _ in range(random.choice((1, 1, 2))):
                draft = mutated(random, draft, self._most_items)
        run = self._run(draft)
        while run and not self._tally.found and random.random() < _GOING_ON:
            blind = run.log.escaped and random.random() < 0.5
            runs = self._runs(self._by_outcome(run.draft)) if blind else self._flips(run)
            if runs:
                (run,) = random.choices(runs, [run.rarity for run in runs])

    def _runs(self, drafts: list[Draft]) -> list[_Run]:
        return [run for draft in drafts if (run := self._run(draft))]

    def _run(self, draft: Draft) -> _Run | None:
        """None if the draft is out of bounds, or could not be followed.

        One that has left the domain is first brought back into it.
        """
        question, tally, log = self._question, self._tally, Log(self._wary)
        tally.work += _WORK_A_RUN
        plain, seed = draft.election(draft.numbers), self._seed
        if (inside := self._walker.like(plain)) is None:
            return None
        if inside is not plain:
            draft, plain = draft.recast(inside), inside
        too_large = max(draft.numbers) > GREATEST or question.within_bounds(plain) is not plain
        if tally.found or too_large:
            return None
        numbers = log.variables(draft.numbers)
        closeness, before = None, 0
        try:
            with following():
                choices = draft.choices(question, numbers, seed)
                election = draft.election(numbers)
                known = {election: question.winners(election)}
                before = len(log.comparisons)
                closeness = question.examine(election, choices, known)[0]
        except TooLargeError:
            return None
        except Exception as error:
            if _was_refused(error) or max(draft.numbers) > _SAFE_UNOBSERVED:
                return None
            log.escaped = True  # The plain run shows whether the fault is the definition's.
        finally:
            tally.work += log.steps
        if closeness is None or closeness == Closeness.VIOLATION:
            choices = draft.choices(question, draft.numbers, seed)
            closeness = tally.record(*question.examine(plain, choices))
        else:
            tally.record(closeness, None)
        return _Run(draft, log, self._remember(draft, closeness, log.comparisons, before))

    def _remember(
        self, draft: Draft, closeness: Closeness, comparisons: list[Comparison], before: int
    ) -> float:
        """How rare the run is. So many of its comparisons came `before` any change."""
        outcomes = dict.fromkeys([comparison[:2] for comparison in comparisons])
        old = {comparison[:2] for comparison in comparisons[:before]}
        features: list[Hashable] = [closeness, *outcomes]
        for site, outcome in outcomes:
            if _is_users(site[0]):  # The change crosses its boundary if only the change gave it.
                features.append((site, outcome, (site, outcome) in old, closeness))
        for feature in features:
            self._seen[feature] += 1
            self._examples.setdefault(feature, deque(maxlen=12)).append(draft)
        return max(1 / self._seen[feature] for feature in features)

    def _flips(self, run: _Run) -> list[_Run]:
        """Reverse a comparison. If that reverses an earlier one too, put the earlier one back."""
        if (place := self._target(run.log.comparisons)) is None:
            return []
        *way, target = run.log.comparisons[: place + 1]
        drafts, moved = self._reversing(run.draft, target, frozenset())
        runs = self._runs(drafts)
        for _ in range(_REPAIRS * _is_users(target.site[0])):
            pairs = zip(way, runs[-1].log.comparisons if runs else (), strict=False)
            strayed = next((now for was, now in pairs if was[:2] != now[:2]), None)
            if not strayed or not (drafts := self._reversing(runs[-1].draft, strayed, moved)[0]):
                break
            runs += self._runs(drafts[-1:])
        return runs

    def _target(self, comparisons: list[Comparison]) -> int | None:
        """The likelier, the less often its reverse has been seen or tried."""
        places: dict[tuple[Site, object], list[int]] = {}
        for place, comparison in enumerate(comparisons):
            places.setdefault((comparison.site, comparison.outcome), []).append(place)
        if not places:
            return None
        weights = [
            (_USERS_WEIGHT if _is_users(site[0]) else 1)
            / (5 + self._flipped[site])
            / (5 + self._seen[site, not outcome]) ** 0.5
            for site, outcome in places
        ]
        place = self._random.choice(self._random.choices(list(places.values()), weights)[0])
        self._flipped[comparisons[place].site] += 1
        return place

    def _reversing(
        self, draft: Draft, comparison: Comparison, fixed: frozenset[int]
    ) -> tuple[list[Draft], frozenset[int]]:
        """Drafts about its boundary, and the places of its variables. `fixed` ones do not lead."""
        try:
            gap = Gap(comparison)
        except (OverflowError, TypeError):
            return [], fixed
        drafts, sign = [], gap.sign_at(draft.numbers)
        free = [at for at in gap.variables if at not in fixed]
        for at in self._random.choices(free, k=3) if free else ():
            line = draft.line(self._random, at, alone=bool(fixed))
            if drafts := self._across(draft, at, line, lambda point: gap.sign_at(point) != sign):
                if _is_users(comparison.site[0]) and len(gap.variables) == 1:
                    self._thresholds.add(at in draft.counts, drafts[0].numbers[at])
                break
        self._tally.work += gap.steps_taken // 25
        return drafts, frozenset(gap.variables)

    def _by_outcome(self, draft: Draft) -> list[Draft]:
        """Where comparisons were out of sight, look for a boundary at which the outcome changes."""
        at = self._random.randrange(draft.counts.stop)

        def outcome(point: list[int]) -> object:
            log = Log(self._wary)  # It stops a run whose length grows with the numbers.
            try:
                with following():
                    numbers = log.variables(point)
                    return self._question.winners(draft.election(numbers), only_first=True)
            except Exception:
                return None
            finally:
                self._tally.work += log.steps + _WORK_A_RUN // 4

        first, line = outcome(draft.numbers), draft.line(self._random, at)
        return self._across(draft, at, line, lambda point: outcome(point) != first)

    def _across(
        self, draft: Draft, at: int, line: Line, differs: Callable[[list[int]], bool]
    ) -> list[Draft]:
        """Drafts on either side of the nearest boundary, and one beyond it."""
        random = self._random
        for upwards in random.sample((True, False), 2):
            if found := _boundary(draft.numbers[at], lambda v: differs(line(v)), upwards):
                near, far = found
                distance = random.choice((far ** random.random(), far * random.random() ** 2))
                beyond = far + (far - near) * (int(distance) or 1)
                values = [near] * (near != draft.numbers[at]) + [far] + [beyond] * (beyond > 0)
                return [replace(draft, numbers=line(value)) for value in values]
        return []


def _was_refused(error: BaseException | None) -> bool:
    while error and not isinstance(error, NotEncodableError):
        error = error.__cause__
    return error is not None
