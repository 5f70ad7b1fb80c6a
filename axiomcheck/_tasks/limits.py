"""Time limits, which cover every call of a definition that is made under them."""

import inspect
import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from types import FrameType

from axiomcheck._define.base import Definition, Fault, fault_of, on_election, place
from axiomcheck._errors import OutOfTime
from axiomcheck._model.instance import Instance
from axiomcheck._tasks.interruption import (
    Unwinding,
    author,
    callers,
    can_interrupt,
    outwards,
    ticking,
)
from axiomcheck._timing.clock import now
from axiomcheck._timing.deadline import Deadline, in_force

Call = tuple[Definition, Instance]

LEAST_PATIENCE = 0.5
_BETWEEN_YIELDS = 15
"""A generator is off the stack while we use what it yields. It has this many ticks to return."""


def patience(timeout: float) -> float:
    """How long one call of a definition may take on a small election."""
    return max(timeout / 6, min(timeout / 2, 2), LEAST_PATIENCE)


class _Limit:
    """Follows the calls that are made under one `time_limit`, a tick at a time."""

    def __init__(
        self, deadline: Deadline, patience: float | None, announced: Callable[[], Call | None]
    ) -> None:
        self.deadline, self.patience, self._announced = deadline, patience, announced
        self._unwinding, self._callers = Unwinding(), callers()
        self.fault: Fault | None = None
        self.last_seen_at = ""
        self._call: object = None
        self._began = self._last_tick = now()
        self._taken, self._ticks_unseen = 0.0, 0

    def look(self, running: FrameType | None) -> None:
        inside = itertools.takewhile(lambda frame: frame not in self._callers, outwards(running))
        stack = [(frame, who) for frame in inside if (who := author(frame)) != "library"]
        last_tick, self._last_tick = self._last_tick, now()
        innermost = stack[0][1] if stack else None
        if innermost == "importer":
            return  # It is not the definition's time, and half a module would break later calls.
        theirs = [frame for frame, who in stack if who == "user"]
        if not self.deadline.passed:
            self.last_seen_at = _line(theirs[0]) if theirs else ""
            if self.patience is not None:
                self._follow(theirs, self._last_tick - last_tick, self.patience)
        due = self._last_tick >= self.deadline.end and not self.deadline.postponed
        definitions = [frame for frame, who in stack if who in ("user", "catalogue")]
        if definitions and (due or self.deadline.passed):
            self.deadline.expire()
            self._unwinding.start(definitions)
            if innermost != "axiomcheck":
                raise OutOfTime

    def finish(self) -> None:
        """Let go of the frames, which would keep all their variables alive."""
        self._unwinding.finish()
        self._callers, self._call = set(), None

    def _follow(self, theirs: list[FrameType], seconds: float, patience: float) -> None:
        """Add to the time of the user's call that is running, and see whether it has hung."""
        announced = self._announced()
        named = announced if announced and not announced[0].origin.builtin else None
        call = named or (theirs[-1] if theirs else None)
        if call is not None and call is not self._call:
            self._call, self._began, self._taken, seconds = call, self._last_tick, 0, 0
        self._ticks_unseen = 0 if call else self._ticks_unseen + 1
        going_on = self._ticks_unseen <= (_BETWEEN_YIELDS if _is_generator(self._call) else 0)
        self._taken += seconds if going_on else 0
        self.deadline.postponed = going_on and self._began < self.deadline.end
        if call is not None and self._taken > patience:
            what = f"did not return within {patience:g} s (if it is only slow, raise --timeout)"
            where = _line(theirs[0]) if theirs else None
            if named:
                self.fault = fault_of(named[0], what, where)
            else:
                self.fault = Fault(f"the function {theirs[-1].f_code.co_name!r} ({where}) {what}")
            if announced:
                on_election(self.fault, announced[1])
            self.deadline.expire()


def _is_generator(call: object) -> bool:
    return isinstance(call, FrameType) and bool(call.f_code.co_flags & inspect.CO_GENERATOR)


def _line(frame: FrameType) -> str:
    return place(frame.f_code.co_filename, frame.f_lineno or frame.f_code.co_firstlineno)


_innermost: ContextVar[_Limit | None] = ContextVar("limit", default=None)


def _look(running: FrameType | None) -> None:
    if limit := _innermost.get():
        limit.look(running)


def patience_in_force() -> float | None:
    limit = _innermost.get()
    return limit.patience if limit else None


def is_limited() -> bool:
    return _innermost.get() is not None


@contextmanager
def time_limit(
    seconds: float = math.inf,
    patience: float | None = None,
    announced: Callable[[], Call | None] = lambda: None,
) -> Iterator[None]:
    """Raise `OutOfTime` after `seconds`, or when an enclosing limit ends. Do not yield inside it.

    With `patience`, a call of a user's code that takes longer than that is a `DefinitionError`.
    Such a call may run past the deadline, so that a loop is reported whenever it begins. Without,
    the call is stopped at the deadline. `announced` says which definition is being run on which
    election, for a better message.
    """
    if outer := in_force.get():
        outer.require_time()
    if seconds <= 0:
        raise OutOfTime
    deadline = Deadline(min(now() + seconds, outer.end if outer else math.inf))
    limit = _Limit(deadline, patience, announced)
    with ticking(_look) if outer is None and can_interrupt() else nullcontext():
        polled, watched = in_force.set(deadline), _innermost.set(limit)
        try:
            yield
        except (Exception, OutOfTime):
            if not deadline.passed:
                raise
        finally:
            _innermost.reset(watched)
            in_force.reset(polled)
            limit.finish()
    if deadline.passed:
        raise limit.fault or OutOfTime(limit.last_seen_at)
