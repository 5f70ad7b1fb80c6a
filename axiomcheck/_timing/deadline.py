"""The deadline in force. Our own code is never interrupted: each of its long loops calls `poll`."""

import math
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic

from axiomcheck._errors import OutOfTime
from axiomcheck._timing.clock import now

_BETWEEN_READINGS = 0.002
"""Processor time is slow to read, and `poll` is called from inner loops."""


@dataclass
class Deadline:
    """It is `postponed` while a user's call is given the chance to return, or to show as hung.

    Once it has `passed`, nothing that is computed under it counts. A definition may have caught
    the interruption, and gone on to return something that it would not otherwise return.
    """

    end: float
    postponed: bool = False
    passed: bool = False
    next_reading: float = -math.inf

    def expire(self) -> None:
        self.passed, self.next_reading = True, -math.inf

    def require_time(self) -> None:
        self.next_reading = monotonic() + _BETWEEN_READINGS
        if self.passed or (now() >= self.end and not self.postponed):
            self.expire()
            raise OutOfTime


in_force: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


def poll() -> None:
    """Raise `OutOfTime` if the deadline has passed."""
    deadline = in_force.get()
    if deadline is not None and monotonic() >= deadline.next_reading:
        deadline.require_time()
