"""Noting what a computation took on trust, so that its result can say so."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

GUARDED = "the promise `guarded=True`"
Z3_SYSTEM = "Z3's word on a system of linear inequalities"

_watchers: ContextVar[tuple[list[str], ...]] = ContextVar("watchers", default=())


def rely_on(what: str) -> None:
    for relied_on in _watchers.get():
        if what not in relied_on:
            relied_on.append(what)


@contextmanager
def unwatched() -> Iterator[None]:
    """For trials, on whose results no verdict rests."""
    token = _watchers.set(())
    try:
        yield
    finally:
        _watchers.reset(token)


@contextmanager
def watching() -> Iterator[list[str]]:
    """Collects what the body relies on, each thing once."""
    relied_on: list[str] = []
    token = _watchers.set((*_watchers.get(), relied_on))
    try:
        yield relied_on
    finally:
        _watchers.reset(token)
