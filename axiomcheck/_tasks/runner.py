"""Running deterministic tasks, and giving their results in order wherever they ran."""

from __future__ import annotations

import functools
import itertools
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from axiomcheck._errors import InputError, OutOfTime
from axiomcheck._tasks.limits import patience_in_force, time_limit
from axiomcheck._tasks.worker import WorkerLostError
from axiomcheck._timing.clock import charge, counting, counts_processor_time, now

if TYPE_CHECKING:
    from axiomcheck._tasks.pools import Pending, Pool
    from axiomcheck._tasks.store import Store

Result = TypeVar("Result")

MOST_WORKERS = 512
_MOST_WAITING = 2_000


@dataclass(frozen=True)
class Task(Generic[Result]):
    """`function(*arguments, **limits)`. The limits are on time, and no part of its identity.

    `save` makes JSON data of a result, or None of one that must not be kept; `load` undoes it.
    `lost` makes a result from the message that the task keeps killing its worker.
    """

    function: Callable[..., Result]
    arguments: tuple[object, ...]
    limits: dict[str, float] = field(default_factory=dict)
    save: Callable[[Result], object] = lambda result: result
    load: Callable[[Any], Result] = lambda saved: saved
    lost: Callable[[str], Result] | None = None

    def call(self) -> Callable[[], Result]:
        return functools.partial(self.function, *self.arguments, **self.limits)


@dataclass
class _Slot(Generic[Result]):
    task: Task[Result]
    key: str
    future: Pending = None
    done: bool = False
    result: Result = field(init=False)
    failure: Exception | None = None
    seconds: float = 0


def _measured(
    call: Callable[[], Result], processor_time: bool, patience: float | None
) -> tuple[Result, float]:
    """Run a task in a worker under the caller's clock and patience, and say how long it took."""
    with counting(processor_time), time_limit(patience=patience):
        start = now()
        return call(), now() - start


class Runner:
    """With one worker and no scheduler, tasks run in this process.

    `progress` is told what is being done, how much of it is, and out of how much if known.
    """

    def __init__(
        self,
        workers: int = 1,
        scheduler: str | None = None,
        resume: str | os.PathLike[str] | None = None,
        progress: Callable[[str, int, int | None], None] = lambda *_: None,
    ) -> None:
        if type(workers) is not int or not 1 <= workers <= MOST_WORKERS:
            raise InputError(f"workers must be a whole number from 1 to {MOST_WORKERS}")
        self._workers, self._scheduler, self._resume = workers, scheduler, resume
        self.progress = progress
        self._pool: Pool | None = None
        self._store: Store | None = None
        self._woken = threading.Event()

    def __enter__(self) -> Self:
        if self._resume is not None:
            from axiomcheck._tasks.store import Store

            self._store = Store(Path(self._resume))
        if self._scheduler is not None:
            from axiomcheck._tasks.pools import DaskPool

            self._pool = DaskPool(self._scheduler)
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.close()
        if self._store:
            self._store.close()

    def here(self, task: Task[Result], call: Callable[[], Result] | None = None) -> Result:
        """Run a task in this process, by `call` if given, unless its result is stored."""
        slot = self._recalled(task)
        if not slot.done:
            self._finish(slot, (call or task.call())())
        return slot.result

    def map(
        self,
        tasks: Iterable[Task[Result]],
        deadline: float | None = None,
        waiting: int = _MOST_WAITING,
    ) -> Generator[Result, None, None]:
        """The results, in the order of the tasks. Closing the generator cancels the rest.

        Only a window of tasks exists at a time. Raises `OutOfTime` at the `deadline`.
        """
        pending = iter(tasks)
        if self._scheduler is None:
            first = [] if self._workers == 1 else list(itertools.islice(pending, 2))
            pending = itertools.chain(first, pending)
            if len(first) < 2:
                yield from map(self.here, pending)
                return
        window: deque[_Slot[Result]] = deque()
        running: list[_Slot[Result]] = []
        try:
            while True:
                self._woken.clear()
                running = self._collect(running)
                size = self._pool.size() if self._pool else self._workers
                while len(running) < 2 * size + 1 and len(window) < waiting + 2 * size:
                    if (not running and window) or (task := next(pending, None)) is None:
                        break
                    window.append(slot := self._recalled(task))
                    if not slot.done:
                        running.append(self._submit(slot))
                if not window:
                    return
                if not window[0].done:
                    if deadline is not None and now() > deadline:
                        raise OutOfTime
                    self._woken.wait(0.1)
                while window and window[0].done:
                    if failure := window[0].failure:
                        raise failure
                    charge(window[0].seconds)
                    yield window.popleft().result
        finally:
            for slot in running:
                self._started().cancel(slot.future)

    def _started(self) -> Pool:
        if self._pool is None:
            from axiomcheck._tasks.pools import LocalPool

            self._pool = LocalPool(self._workers)
        return self._pool

    def _submit(self, slot: _Slot[Result]) -> _Slot[Result]:
        from axiomcheck._tasks.pools import packed

        call = functools.partial(
            _measured, slot.task.call(), counts_processor_time(), patience_in_force()
        )
        slot.future = self._started().submit(packed(call))
        slot.future.add_done_callback(lambda _: self._woken.set())
        return slot

    def _collect(self, running: list[_Slot[Result]]) -> list[_Slot[Result]]:
        """Settle the finished tasks, and return the others."""
        lost = []
        for slot in running:
            if slot.future.done():
                try:
                    self._settle(slot)
                except WorkerLostError:
                    lost.append(slot)
        for slot in lost:
            # One death fails every task of a local pool. Alone, each shows whether it is to blame.
            try:
                self._settle(self._submit(slot))
            except WorkerLostError as error:
                slot.done = True
                if slot.task.lost:
                    slot.result = slot.task.lost(f"{error}, twice on the same task")
                else:
                    slot.failure = error
        return [slot for slot in running if not slot.done]

    def _settle(self, slot: _Slot[Result]) -> None:
        try:
            result, slot.seconds = cast(tuple[Result, float], self._started().result(slot.future))
        except WorkerLostError:
            raise
        except Exception as error:
            slot.done, slot.failure = True, error
        else:
            self._finish(slot, result)
        slot.future = None

    def _recalled(self, task: Task[Result]) -> _Slot[Result]:
        if self._store is None:
            return _Slot(task, "")
        from axiomcheck._tasks.fingerprint import fingerprint

        slot = _Slot(task, fingerprint((task.function, task.arguments)))
        if (saved := self._store.get(slot.key)) is not None:
            slot.done, slot.result = True, task.load(saved)
        return slot

    def _finish(self, slot: _Slot[Result], result: Result) -> None:
        slot.done, slot.result = True, result
        if self._store and (saved := slot.task.save(result)) is not None:
            self._store.put(slot.key, saved)
