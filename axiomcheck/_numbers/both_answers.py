"""Following both answers of `possibly`, for code whose author may have let them differ."""

from collections.abc import Callable
from typing import TypeVar

from axiomcheck._numbers.conditions import (
    BRANCHING,
    Condition,
    Formula,
    Truths,
    all_of,
    any_of,
    negate,
)
from axiomcheck._numbers.sealed import refuse

_Result = TypeVar("_Result")
_MOST_RUNS = 128
_MOST_QUESTIONS = 16


def each_way(run: Callable[[], _Result]) -> list[tuple[Condition, _Result]]:
    """What `run` gives for each sequence of answers, with the condition under which it gets them.

    The conditions exclude each other, and one of them always holds.
    """
    ways: list[tuple[Condition, _Result]] = []
    planned: list[bool] = []
    asked: list[tuple[Formula, bool]] = []

    def answer(formula: Formula) -> bool:
        if isinstance(formula, Truths):
            return True  # A batch only proposes elections, and each is then run plainly.
        if len(asked) >= _MOST_QUESTIONS or len(ways) >= _MOST_RUNS:
            refuse("so many calls of `possibly`, each of which may go both ways")
        asked.append((formula, planned[len(asked)] if len(asked) < len(planned) else True))
        return asked[-1][1]

    token = BRANCHING.set(answer)
    try:
        while True:
            result = run()
            if len(asked) < len(planned):
                refuse("an answer of `possibly` that the definition kept from an earlier call")
            ways.append((all_of(f if yes else negate(f) for f, yes in asked), result))
            while asked and not asked[-1][1]:
                asked.pop()
            if not asked:
                return ways
            planned[:] = [*(yes for _, yes in asked[:-1]), False]
            asked.clear()
    finally:
        BRANCHING.reset(token)


def holds_some_way(run: Callable[[], Condition]) -> Condition:
    """The condition that `run` gives, whichever answers it gets."""
    return any_of([all_of(way) for way in each_way(run)])
