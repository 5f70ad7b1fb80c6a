"""Running a native solver, which can neither poll a deadline nor see Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from axiomcheck._timing.deadline import poll

_Result = TypeVar("_Result")


def interruptibly(work: Callable[[], _Result], stop: Callable[[], None]) -> _Result:
    """Do the work in a thread, and `stop` it at the deadline or on Ctrl-C."""
    poll()
    result: Future[_Result] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    try:
        while not wait([result], 0.05).done:
            poll()
    except BaseException:
        for _ in range(20):
            stop()
            if wait([result], 0.05).done:
                break
        raise
    return result.result()
