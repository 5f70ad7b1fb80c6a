"""Getting control back from a definition, which cannot be expected to poll a deadline.

A timer's signal shows what the main thread is running. That decides only whether a call is
stopped, and which line the message names. Nothing that a stopped call computed is used.
"""

import inspect
import os
import signal
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any, Literal

from axiomcheck._define.base import users_files
from axiomcheck._errors import OutOfTime
from axiomcheck._model.sources import OUR_FOLDERS, is_library_or_generated

Author = Literal["user", "catalogue", "axiomcheck", "importer", "library"]

_TICK = 0.05
_PACKAGE, *_CATALOGUE = (f"{folder}{os.sep}" for folder in OUR_FOLDERS)


def author(frame: FrameType) -> Author:
    """Whose code a frame runs. A plugin is installed like a library, but is a user's."""
    file = frame.f_code.co_filename
    if file.startswith(tuple(_CATALOGUE)):
        return "catalogue"
    if file.startswith(_PACKAGE):
        return "axiomcheck"
    if file.startswith("<frozen importlib"):
        return "importer"
    return "library" if is_library_or_generated(file) and file not in users_files else "user"


def outwards(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back


def callers() -> set[FrameType]:
    return set(outwards(inspect.currentframe()))


def can_interrupt() -> bool:
    """Python handles signals in the main thread only."""
    return threading.current_thread() is threading.main_thread()


@contextmanager
def ticking(look: Callable[[FrameType | None], None]) -> Iterator[None]:
    """Call `look` with the running frame, many times a second."""
    number = getattr(signal, "SIGALRM", None) or vars(signal)["SIGBREAK"]
    before = signal.signal(number, lambda _, frame: look(frame))
    try:
        with _timer() if hasattr(signal, "setitimer") else _timer_thread(number):
            yield
    finally:
        signal.signal(number, signal.SIG_DFL if before is None else before)


@contextmanager
def _timer() -> Iterator[None]:
    before = signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *before)


@contextmanager
def _timer_thread(number: int) -> Iterator[None]:
    """For Windows, which has no timer signal. This one does not end a blocking call."""
    done = threading.Event()

    def tick() -> None:
        while not done.wait(_TICK):
            signal.raise_signal(number)

    (thread := threading.Thread(target=tick, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


class Unwinding:
    """Makes frames end with `OutOfTime`, whatever they catch, by means of a trace function.

    At first they may run their `except` and `finally` clauses, but cannot return. Those that are
    still running at the next tick cannot run another line.
    """

    def __init__(self) -> None:
        self._earlier_trace = sys.gettrace()
        self._frames: set[FrameType] = set()
        self._insistent = False

    def start(self, frames: list[FrameType]) -> None:
        self._insistent = not self._frames.isdisjoint(frames)
        self._frames.update(frames)
        for frame in frames:
            if not isinstance(frame.f_trace, partial):
                self._trace(frame)

    def finish(self) -> None:
        frames, self._frames = self._frames, set()
        for frame in frames:
            frame.f_trace = None
        if frames:
            sys.settrace(self._earlier_trace)

    def _trace(self, frame: FrameType) -> None:
        if frame in self._frames:
            # Python discards a trace function that raises. The next takes its place at once,
            # since an enclosing `try` may be about to catch the exception.
            frame.f_trace = trace = partial(self._event)
            weakref.finalize(trace, self._trace, frame).atexit = False
            sys.settrace(lambda *_: None)

    def _event(self, frame: FrameType, event: str, _: object) -> Any:
        if event == "return" or (event == "line" and self._insistent):
            raise OutOfTime
        return frame.f_trace
