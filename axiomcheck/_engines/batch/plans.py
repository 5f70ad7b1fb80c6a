"""How the draws of a search are divided among shards. It depends on the settings alone."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from axiomcheck._define.completions import RaisingRule, StagedRule
from axiomcheck._define.rules import DefinedRule
from axiomcheck._engines.interface import is_hurried
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question

_DEFAULT_ITEMS = 6
_DRAWS_A_SAMPLE = 100
_ROWS = 4_000
_LEAST_ROWS = 200
_HURRIED_ROWS = 1_200
_HURRIED_BATCHES = 6


class Plan(NamedTuple):
    """One shard, among elections of so many items and so many possible ballots."""

    items: int
    ballots: int
    batches: int
    rows: int = _ROWS
    seed: str = ""


_THREE, _FOUR = Plan(3, 8, 30), Plan(4, 16, 45, 2_400)
_FOR_A_CHANGE = (_THREE, _FOUR, _THREE, _FOUR, Plan(5, 10, 12), _FOUR, Plan(6, 9, 6), _FOUR)
# An axiom about one outcome goes through the ballots for every set and every outcome.
_FOR_ONE_OUTCOME = (
    Plan(3, 8, 6),
    Plan(4, 7, 8),
    Plan(5, 6, 8),
    Plan(5, 7, 8),
    Plan(4, 7, 8),
    Plan(6, 7, 3),
)


def planned(question: Question, settings: Settings) -> Iterator[Plan]:
    most, about_change = settings.items or _DEFAULT_ITEMS, question.axiom.form.about_change
    sizes = [*(_FOR_A_CHANGE if about_change else _FOR_ONE_OUTCOME)]
    sizes += [Plan(most, 9, 3)] * (most > _DEFAULT_ITEMS)
    if is_hurried(settings):  # Or the first shard, among three items, would be the only one.
        sizes = [size._replace(batches=_HURRIED_BATCHES, rows=_HURRIED_ROWS) for size in sizes]
    left = settings.samples * _DRAWS_A_SAMPLE // (1 if about_change else 2)
    left //= 3 if _reruns(question.rule) else 1
    for number, size in enumerate(itertools.cycle(sizes)):
        if left <= 0:
            return
        rows = max(min(size.rows, left // size.batches), _LEAST_ROWS)
        batches = min(size.batches, left // rows + 1)
        yield Plan(min(size.items, most), size.ballots, batches, rows, f"{settings.seed}/{number}")
        left -= rows * batches


def _reruns(rule: DefinedRule) -> bool:
    stages = rule.stages if isinstance(rule, StagedRule) else ()
    return isinstance(rule, RaisingRule) or any(map(_reruns, stages))
