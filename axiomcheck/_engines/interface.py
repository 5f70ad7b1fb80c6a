"""What an engine is given, and what it gives back."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Protocol, Self

from axiomcheck._model.evidence import Evidence
from axiomcheck._model.results import Bounds
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import patience
from axiomcheck._tasks.runner import Runner
from axiomcheck._timing.clock import now

_EFFORT_A_SECOND = 3_000_000
_HURRIED_BELOW = 10


def is_hurried(settings: Settings) -> bool:
    """Whether the time is too short to let each engine of `auto` work to its end."""
    return settings.engine == "auto" and settings.timeout < _HURRIED_BELOW


@dataclass(frozen=True)
class Allowance:
    """How far an engine may go. `covered` is what the engines before it have ruled out."""

    settings: Settings
    runner: Runner
    deadline: float
    covered: Bounds | None = None

    @property
    def alone(self) -> bool:
        return self.settings.engine != "auto"

    def rationed(self, share: float, of_what_is_left: bool = False) -> Self:
        """With only a share of the time if the search is hurried, and else as it is."""
        if not is_hurried(self.settings):
            return self
        start = now()
        whole = self.deadline - start if of_what_is_left else self.settings.timeout
        return replace(self, deadline=min(self.deadline, start + share * whole))

    def effort(self, question: Question) -> int:
        """Z3's own count of steps for one query, which unlike time is the same on every run."""
        effort = int(_EFFORT_A_SECOND * min(self.settings.timeout, 10_000))
        if self.alone or self.settings.items is not None:
            return effort
        return effort // (40 if question.untied else 10)  # Other engines wait their turn.

    def timed(self, question: Question) -> AbstractContextManager[None]:
        """Raises `OutOfTime` in the body at the deadline. An engine must not yield inside it."""
        return question.timed(self.deadline - now(), patience(self.settings.timeout))


class Engine(Protocol):
    """Every folder beside this file is a module of this shape."""

    def examine(self, question: Question, allowance: Allowance) -> Iterator[Evidence]:
        """Yields what it learns as it goes, so that nothing is lost when time runs out."""
