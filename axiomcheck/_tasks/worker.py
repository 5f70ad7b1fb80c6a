"""A process that runs calls for a thread, since only a main thread can interrupt a definition."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import TypeVar, cast

from axiomcheck._errors import AxiomcheckError
from axiomcheck._tasks.streams import forgiving

_Result = TypeVar("_Result")


class WorkerLostError(AxiomcheckError):
    """The process that ran a task died."""


def start_worker(parent: int) -> None:
    """Prepare this process to work for another, and to end when that one does."""

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a definition prints is no result.
    sys.stdout = sys.stderr = forgiving(sys.stderr or open(os.devnull, "w"))  # noqa: SIM115
    threading.Thread(target=follow_parent, daemon=True).start()


class Worker:
    """It is no `multiprocessing` process, because a worker of Dask may not start one of those."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, call: Callable[[], _Result]) -> _Result:
        """The call's result, with its warnings and its exception as if it had run here."""
        calls, results = self._process.stdin, self._process.stdout
        assert calls and results
        try:
            pickle.dump(call, calls)
            calls.flush()
            result, error, warned = pickle.load(results)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            raise WorkerLostError("a worker process died") from None
        for warning in warned:
            warnings.warn(warning, stacklevel=2)
        if error is not None:
            raise error
        return cast(_Result, result)

    def close(self) -> None:
        with contextlib.suppress(OSError), self._process:
            self._process.kill()


def serve() -> None:
    """The worker's side. A definition's own input and output are kept away from the pipes."""
    start_worker(os.getppid())
    with open(os.dup(0), "rb") as calls, open(os.dup(1), "wb") as results:
        with open(os.devnull, "r+b") as nowhere:
            os.dup2(nowhere.fileno(), 0)
            os.dup2(nowhere.fileno(), 1)
        while calls.peek(1):
            result = error = None
            with warnings.catch_warnings(record=True) as warned:
                try:
                    result = pickle.load(calls)()
                except Exception as raised:
                    error = raised
            pickle.dump((result, error, [each.message for each in warned]), results)
            results.flush()
