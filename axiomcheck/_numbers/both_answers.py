"""Following both answers of `possibly`, for code whose author may have let them differ."""

import itertools
from collections.abc import Callable
from typing import TypeVar

from axiomcheck._numbers.conditions import (
    Condition,
    Formula,
    Truths,
    all_of,
    answering,
    any_of,
    negate,
)
from axiomcheck._numbers.explorer import Path, every_path
from axiomcheck._numbers.sealed import refuse

_Result = TypeVar("_Result")
_MOST_RUNS = 128
_MOST_QUESTIONS = 16


def each_way(run: Callable[[], _Result]) -> list[tuple[Condition, _Result]]:
    """What `run` gives for each sequence of answers, with the condition under which it gets them.

    The conditions exclude each other, and one of them always holds.
    """
    runs = itertools.count()

    def follow(path: Path) -> tuple[Condition, _Result]:
        earlier, met = next(runs), list[Condition]()

        def answer(formula: Formula) -> bool:
            if isinstance(formula, Truths):
                return True  # A batch only proposes elections, and each is then run plainly.
            if len(met) >= _MOST_QUESTIONS or earlier >= _MOST_RUNS:
                refuse("so many calls of `possibly`, each of which may go both ways")
            met.append(formula if (yes := path.choose()) else negate(formula))
            return yes

        with answering(answer):
            result = run()
        if path.is_repeating:
            refuse("an answer of `possibly` that the definition kept from an earlier call")
        return all_of(met), result

    return list(every_path(follow))


def holds_some_way(run: Callable[[], Condition]) -> Condition:
    """The condition that `run` gives, whichever answers it gets."""
    return any_of([all_of(way) for way in each_way(run)])
