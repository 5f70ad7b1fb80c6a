"""The clock that every deadline is read from: elapsed time, or else processor time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_SLOWEST = 20
"""Processor time runs at most this many times slower than real time, so that waiting ends too."""


class _ProcessorClock:
    """The processor time of this process, and of the tasks that workers have run for it."""

    def __init__(self) -> None:
        self._last = time.monotonic(), time.process_time(), 0.0
        self.charged = 0.0

    def read(self) -> float:
        real_then, used_then, reading = self._last
        real, used = time.monotonic(), time.process_time()
        reading += max(used - used_then, (real - real_then) / _SLOWEST)
        self._last = real, used, reading
        return reading + self.charged


_processor: ContextVar[_ProcessorClock | None] = ContextVar("processor", default=None)


def now() -> float:
    """Seconds on the clock in use. Only differences mean anything."""
    clock = _processor.get()
    return clock.read() if clock else time.monotonic()


def counts_processor_time() -> bool:
    return _processor.get() is not None


def charge(seconds: float) -> None:
    """Count what a worker has used. Elapsed time has counted it already."""
    if clock := _processor.get():
        clock.charged += seconds


@contextmanager
def counting(processor_time: bool) -> Iterator[None]:
    """Count processor time in the body, if asked. A clock that is in use already stays in use."""
    token = _processor.set(_processor.get() or (_ProcessorClock() if processor_time else None))
    try:
        yield
    finally:
        _processor.reset(token)
