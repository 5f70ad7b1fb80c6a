"""The boundary of every command. No code of a user's runs inside it without a time limit."""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, ParamSpec, TypeVar, cast

from axiomcheck._define import catalogue
from axiomcheck._define.base import Definition
from axiomcheck._model.calls import new_call
from axiomcheck._model.settings import Settings
from axiomcheck._model.sources import is_library
from axiomcheck._tasks.interruption import can_interrupt
from axiomcheck._tasks.limits import LEAST_PATIENCE, is_limited, time_limit
from axiomcheck._timing.clock import counting

_Given = ParamSpec("_Given")
_Result = TypeVar("_Result")


@contextmanager
def supervising(timeout: float, processor_time: bool) -> Iterator[None]:
    """A call of a user's code may take the whole timeout, unless a limit inside allows it less."""
    with counting(processor_time), time_limit(patience=max(LEAST_PATIENCE, timeout)):
        yield


def command(function: Callable[_Given, _Result]) -> Callable[_Given, _Result]:
    """Declare a function of the API that takes `timeout` and `processor_time`."""

    @functools.wraps(function)
    def supervised(*arguments: Any, **options: Any) -> _Result:
        arguments = tuple(map(_listed, arguments))
        options = {name: _listed(value) for name, value in options.items()}
        if not can_interrupt():
            return _in_a_worker(functools.partial(supervised, *arguments, **options))
        timing = Settings.of({name: options.get(name) for name in ("timeout", "processor_time")})
        with new_call(), supervising(timing.timeout, timing.processor_time):
            return function(*arguments, **options)

    return supervised


def look_up(function: Callable[_Given, _Result]) -> Callable[_Given, _Result]:
    """Declare a function of the API that finds a definition, for which it may have to run one."""

    @functools.wraps(function)
    def supervised(*arguments: _Given.args, **options: _Given.kwargs) -> _Result:
        if is_limited():
            return function(*arguments, **options)
        with supervising(Settings().timeout, processor_time=False):
            return function(*arguments, **options)

    return supervised


def _listed(argument: object) -> object:
    """A generator cannot be sent to a worker, and the time that it takes is no definition's."""
    return list(argument) if isinstance(argument, Iterator) else argument


def _in_a_worker(call: Callable[[], _Result]) -> _Result:
    """A new worker gets copies of the user's modules, so it sees each definition as it is now."""
    import pickle

    from axiomcheck._tasks.pools import packed, run_packed
    from axiomcheck._tasks.worker import Worker

    modules = list(sys.modules.values())
    theirs = [m for m in modules if not is_library(getattr(m, "__file__", None) or "<frozen")]
    whole = functools.partial(_with_catalogue, catalogue.contents(), call)
    payload = packed(whole, theirs, "call from the main thread")
    with closing(Worker()) as worker:
        return cast(_Result, pickle.loads(worker.run(functools.partial(run_packed, payload))))


def _with_catalogue(contents: dict[str, list[Definition]], call: Callable[[], _Result]) -> _Result:
    catalogue.restore(contents)
    return call()
