"""Where tasks run: local processes (loky), or a Dask cluster."""

import asyncio
import contextlib
import functools
import logging
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from types import ModuleType
from typing import Any, Protocol, TypeAlias

from axiomcheck._define.pickling import pickled
from axiomcheck._errors import InputError, missing_extra
from axiomcheck._model.calls import new_call
from axiomcheck._tasks.fingerprint import source_digest
from axiomcheck._tasks.interruption import can_interrupt
from axiomcheck._tasks.worker import Worker, WorkerLostError, start_worker

_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 60
_WORKER_SECONDS = 15
_RESTART_SECONDS = 1


Pending: TypeAlias = Any
"""A future of loky or of Dask, neither of which types it."""


class Pool(Protocol):
    def size(self) -> int: ...
    def submit(self, payload: bytes) -> Pending: ...
    def result(self, future: Pending) -> object: ...
    def cancel(self, future: Pending) -> None: ...
    def close(self) -> None: ...


_of_this_thread = threading.local()


def packed(
    call: Callable[[], object], modules: Iterable[ModuleType] = (), advice: str = "use one worker"
) -> bytes:
    """Definitions travel by value, so that workers need none of the user's files.

    So does whatever is defined in the `modules`.
    """
    try:
        return pickled(call, modules)
    except Exception as error:
        message = f"a definition cannot be sent to a worker ({error}); {advice}"
        raise InputError(message) from None


@new_call()
def run_packed(payload: bytes) -> bytes:
    try:
        call = pickle.loads(payload)
    except ImportError as error:
        raise InputError(f"a worker cannot import what a definition needs: {error}") from None
    return pickle.dumps(call())


def _run(payload: bytes, digest: str) -> bytes:
    if digest != source_digest():
        raise InputError("a worker has another version of axiomcheck; install the same on all")
    if can_interrupt():
        return run_packed(payload)
    # Dask runs its tasks in threads.
    worker: Worker | None = getattr(_of_this_thread, "worker", None)
    if worker is None or not worker.alive:
        worker = _of_this_thread.worker = Worker()
    return worker.run(functools.partial(run_packed, payload))


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._executor = self._start()
        self._abandoned: list[Future[bytes]] = []

    def _start(self) -> Any:
        import loky

        # One thread a worker: the processes already fill the cores.
        environment = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        return loky.ProcessPoolExecutor(
            self._workers, initializer=start_worker, initargs=(os.getpid(),), env=environment
        )

    def size(self) -> int:
        return self._workers

    def submit(self, payload: bytes) -> Pending:
        from loky import BrokenProcessPool

        abandoned, self._abandoned = self._abandoned, []
        if abandoned and wait(abandoned, _RESTART_SECONDS).not_done:
            self.close()
            self._executor = self._start()
        # Workers inherit the blocked signal, so Ctrl-C cannot reach them before they ignore it.
        with _sigint_blocked():
            try:
                return self._executor.submit(_run, payload, source_digest())
            except BrokenProcessPool:
                self._executor = self._start()
                return self._executor.submit(_run, payload, source_digest())

    def result(self, future: Future[bytes]) -> object:
        from loky import BrokenProcessPool

        try:
            return pickle.loads(future.result())
        except BrokenProcessPool:
            raise WorkerLostError("a worker process died") from None

    def cancel(self, future: Future[bytes]) -> None:
        """Only killing its process stops a task, and loky trips over a cancelled future then."""
        self._abandoned.append(future)

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


@contextlib.contextmanager
def _sigint_blocked() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class DaskPool:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("--scheduler", "cluster") from None
        # Each of these logs a traceback when a connection breaks.
        for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self._dask: ModuleType = distributed
        self._address = address
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TimeoutError):
            raise InputError(
                f"no Dask scheduler answers at {address}; start one with `dask scheduler`"
            ) from None
        self._threads, self._counted = 0, -float("inf")
        self._last_staffed = time.monotonic()
        self._warned = False

    def size(self) -> int:
        """Workers may come and go, so they are counted again every few seconds."""
        if (now := time.monotonic()) - self._counted > 2:
            with self._connected():
                ask = self._client.scheduler.ncores
                counts = self._client.sync(ask, callback_timeout=_ANSWER_SECONDS)
            self._threads, self._counted = sum(counts.values()), now
            if self._threads:
                self._last_staffed = now
            elif now - self._last_staffed > _WORKER_SECONDS and not self._warned:
                self._warned = True
                print(f"waiting: the scheduler at {self._address} has no workers", file=sys.stderr)
        return max(self._threads, 1)

    @contextlib.contextmanager
    def _connected(self) -> Iterator[None]:
        """Dask reports a lost scheduler in many ways, depending on what it was doing."""
        try:
            if self._client.status != "running":
                raise ConnectionError
            yield
        except (Exception, asyncio.CancelledError) as error:
            lost = isinstance(error, OSError | CancelledError | asyncio.CancelledError)
            if not lost and self._client.status == "running":
                raise
            raise InputError(f"the Dask scheduler at {self._address} has gone away") from None

    def submit(self, payload: bytes) -> Pending:
        call = functools.partial(_run, payload, source_digest())
        with self._connected():
            return self._client.submit(call, key=f"axiomcheck-{os.urandom(8).hex()}", pure=False)

    def result(self, future: Pending) -> object:
        try:
            with self._connected():
                return pickle.loads(future.result())
        except self._dask.KilledWorker:
            raise WorkerLostError("a task killed every worker that ran it") from None
        except ModuleNotFoundError as error:
            message = f"the cluster lacks {error.name}; install it on every machine"
            raise InputError(message) from None

    def cancel(self, future: Pending) -> None:
        future.release()

    def close(self) -> None:
        # A failure to part must not cost the results, or hide the error that ended the run.
        with contextlib.suppress(Exception, asyncio.CancelledError):
            self._client.close(timeout=2)
