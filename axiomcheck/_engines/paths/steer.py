"""Steering elections to the boundaries of the comparisons that the definitions make.

It proves nothing, so it need not follow everything. Only the plain judge reports a violation.
"""

from __future__ import annotations

import itertools
from collections import Counter, deque
from collections.abc import Hashable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.draws import Draws
from axiomcheck._candidates.magnitudes import WIDE
from axiomcheck._candidates.mutations import mutated
from axiomcheck._define.parameters import Split, split_at
from axiomcheck._define.rebinding import for_branching_numbers
from axiomcheck._engines.paths.boundaries import across_a_boundary
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import NotEncodableError, TooLargeError
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.sources import names_in, reachable_code
from axiomcheck._numbers.concolic import (
    SUBSTITUTES,
    Comparison,
    Gap,
    Log,
    Site,
    has_a_constant,
    is_rounding,
)
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Closeness, Question
from axiomcheck._timing.deadline import poll

_GOING_ON = 0.55
_REPAIRS = 2
_CHOICES = 5
_WORK_A_RUN = 25
_HOPELESS_AFTER = 40
_SAFE_UNOBSERVED = 500
"""Beyond this, a plain run may take time or memory in proportion to the numbers."""
_CONSTANTS_WEIGHT = 8
"""A surprise is likelier at a constant than in the comparisons that every rule makes."""


def steer(question: Question, tally: Tally, most_items: int, seed: str, most_work: int) -> None:
    """Try steered elections until one is a violation, or the work is done."""
    steering = _Steering(question, tally, Random(seed), most_items)
    starts = 0
    while tally.work < most_work and not tally.found:
        poll()
        if (starts := starts + 1) > _HOPELESS_AFTER and not tally.tried:
            return
        steering.cross_boundaries()


class _Run(NamedTuple):
    candidate: Candidate
    log: Log
    rarity: float


class _Steering:
    def __init__(self, question: Question, tally: Tally, random: Random, most_items: int) -> None:
        self._question, self._tally, self._random = question, tally, random
        self._followed = for_branching_numbers(question, SUBSTITUTES)
        self._draws = Draws(random, most_items, WIDE).suited_to(question)
        functions = *question.rule.functions(), question.axiom.form.function
        codes = (code for function in functions for code in reachable_code(function))
        self._wary = any("range" in names_in(code) for code in codes)
        self._walker = Walker(Region.of(question), random)
        self._seed = 0.0
        """For the axiom's parameters, which stay the same from one boundary to the next."""
        self._seen: Counter[Hashable] = Counter()
        """In how many runs each outcome of each site came up."""
        self._examples: dict[Hashable, deque[Candidate]] = {}
        self._flipped: Counter[Site] = Counter()

    def cross_boundaries(self) -> None:
        """Start afresh or from something rare, and cross a few boundaries in a row."""
        random = self._random
        self._seed = random.random()
        run = self._run(self._rare() if self._examples and random.random() < 0.5 else self._fresh())
        while run and not self._tally.found and random.random() < _GOING_ON:
            blind = run.log.escaped and random.random() < 0.5
            runs = self._runs(self._by_outcome(run.candidate)) if blind else self._flips(run)
            if runs:
                (run,) = random.choices(runs, [run.rarity for run in runs])

    def _fresh(self) -> Candidate:
        question, candidate = self._question, self._draws.fresh()
        if question.cost or question.voters:
            candidate = candidate.with_election(question.within_bounds(candidate.election()))
        cuts = self._random.randint(1, question.parts - 1) if question.splits else 0
        return replace(candidate, cuts=cuts, parts=self._draws.parts(candidate.costs, cuts))

    def _rare(self) -> Candidate:
        """A mutation of a candidate whose run had something that few others had."""
        weights = [1 / self._seen[feature] for feature in self._examples]
        (examples,) = self._random.choices(list(self._examples.values()), weights)
        return mutated(self._draws, self._random.choice(examples))

    def _runs(self, candidates: list[Candidate]) -> list[_Run]:
        return [run for candidate in candidates if (run := self._run(candidate))]

    def _run(self, candidate: Candidate) -> _Run | None:
        """None if the candidate is out of bounds, or could not be followed.

        One that has left the domain is first brought back into it.
        """
        question, tally, log = self._question, self._tally, Log(self._wary)
        tally.work += _WORK_A_RUN
        if (inside := self._walker.like(plain := candidate.election())) is None:
            return None
        if inside is not plain:
            candidate, plain = candidate.with_election(inside), inside
        greatest = max(candidate.numbers)
        too_large = greatest > WIDE.greatest_amount or question.within_bounds(plain) is not plain
        if tally.found or too_large:
            return None
        observed, closeness, before = _observed(candidate, log), None, 0
        try:
            choices, election = self._choices(candidate, observed), observed.election()
            known = {election: self._followed.winners(election)}
            before = len(log.comparisons)
            closeness = self._followed.examine(election, choices, known)[0]
        except TooLargeError:
            return None
        except Exception as error:
            if _was_refused(error) or greatest > _SAFE_UNOBSERVED:
                return None
            log.escaped = True  # The plain run shows whether the fault is the definition's.
        finally:
            tally.work += log.steps
        if closeness is None or closeness == Closeness.VIOLATION:
            choices = self._choices(candidate, candidate)
            closeness = tally.record(*question.examine(plain, choices))
        else:
            tally.record(closeness, None)
        return _Run(candidate, log, self._remember(candidate, closeness, log.comparisons, before))

    def _choices(self, plain: Candidate, observed: Candidate) -> list[Arguments]:
        """Some values for the axiom's parameters. Splits are made of the `observed` parts."""
        question, election = self._question, plain.election()
        form = question.axiom.form
        choices = form.some_choices(election, question.parts, Random(self._seed), _CHOICES)
        if not (name := form.split):
            return choices
        whole = observed.election()
        for place, choice in enumerate(choices):
            split = choice[name]
            assert isinstance(split, Split)
            item = election.place(split.item)
            ends = itertools.accumulate(plain.parts_of(item))
            if fitting := sum(end < plain.costs[item] for end in ends):
                cuts = itertools.accumulate(observed.parts_of(item)[:fitting])
                choices[place] = {**choice, name: split_at(whole, split.item, cuts)}
        return choices

    def _remember(
        self, candidate: Candidate, closeness: Closeness, comparisons: list[Comparison], before: int
    ) -> float:
        """How rare the run is. So many of its comparisons came `before` any change."""
        outcomes = dict.fromkeys([comparison[:2] for comparison in comparisons])
        old = {comparison[:2] for comparison in comparisons[:before]}
        features: list[Hashable] = [closeness, *outcomes]
        for site, outcome in outcomes:
            if has_a_constant(site):  # The change crosses its boundary if only the change gave it.
                features.append((site, outcome, (site, outcome) in old, closeness))
        features += dict.fromkeys((site, closeness) for site in _stepped(comparisons, before))
        for feature in features:
            self._seen[feature] += 1
            self._examples.setdefault(feature, deque(maxlen=12)).append(candidate)
        return max(1 / self._seen[feature] for feature in features)

    def _flips(self, run: _Run) -> list[_Run]:
        """Reverse a comparison. If that reverses an earlier one too, put the earlier one back."""
        if (place := self._target(run.log.comparisons)) is None:
            return []
        *way, target = run.log.comparisons[: place + 1]
        candidates, moved = self._reversing(run.candidate, target, frozenset())
        runs = self._runs(candidates)
        for _ in range(_REPAIRS * has_a_constant(target.site)):
            pairs = zip(way, runs[-1].log.comparisons if runs else (), strict=False)
            if not (strayed := next((now for was, now in pairs if was[:2] != now[:2]), None)):
                break
            if not (candidates := self._reversing(runs[-1].candidate, strayed, moved)[0]):
                break
            runs += self._runs(candidates[-1:])
        return runs

    def _target(self, comparisons: list[Comparison]) -> int | None:
        """The likelier, the less often its reverse has been seen or tried."""
        places: dict[tuple[Site, object], list[int]] = {}
        for place, comparison in enumerate(comparisons):
            places.setdefault((comparison.site, comparison.outcome), []).append(place)
        if not places:
            return None
        weights = [
            (_CONSTANTS_WEIGHT if has_a_constant(site) else 1)
            / (5 + self._flipped[site])
            / (5 + self._seen[site, not outcome]) ** 0.5
            for site, outcome in places
        ]
        place = self._random.choice(self._random.choices(list(places.values()), weights)[0])
        self._flipped[comparisons[place].site] += 1
        return place

    def _reversing(
        self, start: Candidate, comparison: Comparison, fixed: frozenset[int]
    ) -> tuple[list[Candidate], frozenset[int]]:
        """Candidates about its boundary, and its variables' places. `fixed` ones do not lead."""
        try:
            gap = Gap(comparison)
        except (OverflowError, TypeError):
            return [], fixed
        found, sign = [], gap.sign_at(start.numbers)
        free = [at for at in gap.variables if at not in fixed]
        for at in self._random.choices(free, k=3) if free else ():
            found = across_a_boundary(
                self._random, start, at, lambda point: gap.sign_at(point) != sign, bool(fixed)
            )
            if found:
                if has_a_constant(comparison.site) and len(gap.variables) == 1:
                    draws, counted = self._draws, at in start.count_places
                    thresholds = draws.count_thresholds if counted else draws.cost_thresholds
                    thresholds.add(found[0].numbers[at])
                break
        self._tally.work += gap.steps_taken // 25
        return found, frozenset(gap.variables)

    def _by_outcome(self, start: Candidate) -> list[Candidate]:
        """Where comparisons were out of sight, look for a boundary at which the outcome changes."""

        def outcome(point: list[int]) -> object:
            log = Log(self._wary)  # It stops a run whose length grows with the numbers.
            try:
                election = _observed(start.with_numbers(point), log).election()
                return self._followed.winners(election, only_first=True)
            except Exception:
                return None
            finally:
                self._tally.work += log.steps + _WORK_A_RUN // 4

        at, first = self._random.randrange(start.count_places.stop), outcome(start.numbers)
        return across_a_boundary(self._random, start, at, lambda p: outcome(p) != first, False)


def _observed(candidate: Candidate, log: Log) -> Candidate:
    """With concolic numbers of three sorts: the limit, the costs with their parts, and counts."""
    numbers, counts = candidate.numbers, candidate.count_places
    sorts = [2 if at in counts else min(at, 1) for at in range(len(numbers))]
    return candidate.with_numbers(log.variables(numbers, sorts))


def _stepped(comparisons: list[Comparison], before: int) -> list[Site]:
    """The roundings to which the change gave a new result."""
    old = {(site, right) for site, _, _, right in comparisons[:before] if is_rounding(site)}
    new = ((site, right) for site, _, _, right in comparisons[before:] if is_rounding(site))
    return [site for site, right in new if (site, right) not in old]


def _was_refused(error: BaseException | None) -> bool:
    while error and not isinstance(error, NotEncodableError):
        error = error.__cause__
    return error is not None
