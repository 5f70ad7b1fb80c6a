"""One call of the API, which is how long anything worked out from a definition may be kept.

Between two calls, a user may change a global, an attribute or a helper that her definition reads.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, ParamSpec, TypeVar, TypeVarTuple

from axiomcheck._model.snapshots import Snapshot, snapshot

_Arguments = TypeVarTuple("_Arguments")
_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

_MISSING: Any = object()
_REPEATS = 30
_MOST_IN_A_CALL = 10_000
_MOST_BETWEEN_CALLS = 512


@dataclass
class _Call:
    gives_verdicts: bool
    results: dict[Hashable, Any] = field(default_factory=dict)


_current: ContextVar[_Call | None] = ContextVar("call", default=None)
_earlier: dict[Hashable, tuple[Snapshot, Any]] = {}
"""Results of earlier calls, each with a snapshot of all that its arguments led to."""


@contextmanager
def _inside(call: _Call | None) -> Iterator[None]:
    token = _current.set(call)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def new_call() -> Iterator[None]:
    """A command, or a worker's task. It reads every definition of a user's afresh."""
    with _inside(_Call(gives_verdicts=True)):
        yield


@contextmanager
def between_calls() -> Iterator[None]:
    """For a user's file, which may change what its definitions read while it runs."""
    with _inside(None):
        yield


def varies(compute: Callable[[], object]) -> bool:
    """Whether repeats give different results. Each is a new call, so no cache hides that."""
    afresh = new_call()(compute)
    first = afresh()
    return any(afresh() != first for _ in range(_REPEATS))


def in_a_call(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Make a quick function, such as `winners`, a call of its own unless it is part of one."""

    @functools.wraps(function)
    def called(*arguments: _Parameters.args, **options: _Parameters.kwargs) -> _Result:
        if _current.get() is not None:
            return function(*arguments, **options)
        token = _current.set(_Call(gives_verdicts=False))
        try:
            return function(*arguments, **options)
        finally:
            _current.reset(token)

    return called


def per_call(function: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
    """Like `functools.cache`, for one call of the API. Arguments are positional and hashable.

    An earlier call's result is taken over only if a snapshot shows that nothing has changed which
    the arguments lead to. No verdict rests on a snapshot of a user's code.
    """

    @functools.wraps(function)
    def cached(*arguments: *_Arguments) -> _Result:
        if (call := _current.get()) is None:
            return alone(*arguments)
        key = function, arguments
        result: _Result = call.results.get(key, _MISSING)
        if result is _MISSING:
            result = _worked_out(function, arguments, call)
            if len(call.results) >= _MOST_IN_A_CALL:
                call.results.clear()
            call.results[key] = result
        return result

    alone = in_a_call(cached)
    return cached


def _worked_out(
    function: Callable[[*_Arguments], _Result], arguments: tuple[*_Arguments], call: _Call
) -> _Result:
    now = snapshot(arguments)
    if now is None or (call.gives_verdicts and now.has_users_code):
        return function(*arguments)
    key = function, arguments
    kept: tuple[Snapshot, _Result] | None = _earlier.get(key)
    if kept is None or not now.matches(kept[0]):
        kept = now, function(*arguments)
        if len(_earlier) >= _MOST_BETWEEN_CALLS:
            _earlier.clear()
        _earlier[key] = kept
    return kept[1]
