"""Time limits that also reach code which never looks at a clock."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from axiomcheck._errors import OutOfTime
from axiomcheck._timing.clock import now

_TICK = 0.05
_LOSE_EXCEPTIONS = ("__del__", "gc_callback", "remove", "from_param", "__set_name__")
"""Functions whose exceptions Python drops, or turns into another kind as ctypes does for Z3."""


def _importing(frame: FrameType | None) -> int:
    depth = 0
    while frame:
        depth += frame.f_code.co_filename.startswith("<frozen importlib")
        frame = frame.f_back
    return depth


@contextmanager
def time_limit(seconds: float, sooner: Callable[[], bool] = lambda: False) -> Iterator[None]:
    """Raise `OutOfTime` in the body after `seconds`, or once `sooner()` is true.

    It is raised again at each tick, in case the body swallows it. Limits do not nest.
    """
    end, depth = now() + seconds, _importing(sys._getframe())

    def due(frame: FrameType | None) -> bool:
        # An interrupted import would leave a broken module to every later task.
        return (now() >= end or sooner()) and _importing(frame) <= depth

    if seconds <= 0:
        raise OutOfTime
    in_main_thread = threading.current_thread() is threading.main_thread()
    by_signal = hasattr(signal, "setitimer") and in_main_thread
    with (_alarm if by_signal else _watchdog)(due, min(_TICK, seconds)):
        try:
            yield
        except ctypes.ArgumentError as error:  # The watchdog's exception can land a little late.
            if OutOfTime.__name__ in str(error):
                raise OutOfTime from None
            raise


@contextmanager
def _alarm(due: Callable[[FrameType | None], bool], first: float) -> Iterator[None]:
    def tick(_: int, frame: FrameType | None) -> None:
        if frame and _interruptible(frame) and due(frame):
            raise OutOfTime

    handler = signal.signal(signal.SIGALRM, tick)
    timer = signal.setitimer(signal.ITIMER_REAL, first, _TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)


def _interruptible(frame: FrameType) -> bool:
    """Not while the limit itself is being lifted, nor where Python would drop the exception."""
    if frame.f_globals.get("__name__") in (__name__, "contextlib", "signal", "enum"):
        return False
    caller: FrameType | None = frame
    for _ in range(4):
        if caller and caller.f_code.co_name in _LOSE_EXCEPTIONS:
            return False
        if caller and _builds_for_z3(caller):
            return False
        caller = caller and caller.f_back
    return True


def _builds_for_z3(frame: FrameType) -> bool:
    """Z3's destructors complain of any object that is half made."""
    return frame.f_code.co_name == "__init__" and frame.f_globals.get("__name__") == "z3.z3"


@contextmanager
def _watchdog(due: Callable[[FrameType | None], bool], first: float) -> Iterator[None]:
    """Signals reach only the main thread. This reaches any, but does not end a blocking call."""
    target, lifted, lock = threading.get_ident(), threading.Event(), threading.Lock()
    raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def watch() -> None:
        while not lifted.wait(first):
            with lock:
                frame = sys._current_frames().get(target)
                if not lifted.is_set() and frame and _interruptible(frame) and due(frame):
                    raise_in(ctypes.c_ulong(target), ctypes.py_object(OutOfTime))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        with lock:
            lifted.set()
