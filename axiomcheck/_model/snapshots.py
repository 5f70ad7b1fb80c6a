"""Telling quickly that a definition, and all that it can read, is as it was a moment ago."""

from __future__ import annotations

import functools
import operator
import sys
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType, NoneType

from axiomcheck._model.sources import (
    WRAPPERS,
    closed_over,
    is_library,
    is_library_module,
    is_ours,
    names_in,
    wrapped_by,
)
from axiomcheck._numbers.sealed import Sealed

_MOST_VALUES = 3_000
_CONSTANTS = frozenset({NoneType, bool, int, float, str, bytes, range, Fraction, Decimal, CodeType})
_STATELESS_MODULES = frozenset(
    {"abc", "axiomcheck", "bisect", "builtins", "collections", "dataclasses", "fractions"}
    | {"functools", "heapq", "itertools", "math", "operator", "statistics", "typing"}
)
_READ_ANYTHING = frozenset(
    {"__globals__", "__import__", "eval", "exec", "globals", "input", "open"}
)


class _UnknownError(Exception):
    """The definition may read something that a snapshot does not hold, such as a file."""


class Snapshot:
    """Every object that some values lead to. It holds them, so that `is` can compare them."""

    def __init__(self, objects: list[object]) -> None:
        self._objects = objects

    def matches(self, other: Snapshot) -> bool:
        mine, theirs = self._objects, other._objects
        return len(mine) == len(theirs) and all(map(operator.is_, mine, theirs))

    def members(self) -> list[object]:
        return list(self._objects)

    @property
    def has_users_code(self) -> bool:
        codes = (value for value in self._objects if type(value) is CodeType)
        return not all(is_ours(code.co_filename) for code in codes)


def snapshot(values: Iterable[object], thorough: bool = False) -> Snapshot | None:
    """None when in doubt: only the kinds of object that are listed here are understood.

    A `thorough` one shows what a definition has itself changed. It may be of any size, pickles
    other kinds of object, and does not look into libraries.
    """
    contents = _contents_or_pickle if thorough else _contents
    objects, seen = list(values), set[int]()
    try:
        for value in objects:  # The list grows as it is read.
            if type(value) not in _CONSTANTS and id(value) not in seen:
                seen.add(id(value))
                # The mark keeps a value that moves to the next container from going unnoticed.
                objects += [*contents(value), Ellipsis]
                if len(objects) > _MOST_VALUES and not thorough:
                    return None
    except _UnknownError:
        return None
    return Snapshot(objects)


def _contents_or_pickle(value: object) -> Iterable[object]:
    if isinstance(value, Sealed):
        return ()
    try:
        return _contents(value)
    except _UnknownError:
        if isinstance(value, FunctionType) and not is_library(value.__code__.co_filename):
            raise
    if isinstance(value, ModuleType | type | FunctionType):
        return ()
    import cloudpickle

    try:
        # An equal string is then the same object, for as long as a snapshot holds it.
        pickled = sys.intern(cloudpickle.dumps(value).hex())
    except Exception:
        raise _UnknownError from None
    return [pickled, *value] if isinstance(value, Mapping | Set) else [pickled]


def _contents(value: object) -> Iterable[object]:
    if isinstance(value, FunctionType):
        return _read_by(value)
    if isinstance(value, tuple | list | set | frozenset | dict):
        if type(value).__module__ != "builtins" or len(value) > _MOST_VALUES:
            raise _UnknownError
        return [*value, *value.values()] if isinstance(value, dict) else value
    if isinstance(value, ModuleType):
        return () if _is_stateless(value.__name__) else _attributes(value, value.__name__)
    if isinstance(value, type):
        if _is_stateless(value.__module__):
            return ()
        return [*value.__bases__, *_attributes(value, value.__module__)]
    if isinstance(value, WRAPPERS):
        return wrapped_by(value)
    if isinstance(value, functools.partial):
        return value.func, value.args, value.keywords, vars(value)
    if isinstance(value, BuiltinFunctionType):
        return [value.__self__]
    if value is Ellipsis:
        return ()
    if not all(map(_keeps_state_in_dict, type(value).__mro__[:-1])):
        raise _UnknownError
    return [type(value), getattr(value, "__dict__", None)]


def _is_stateless(module: str | None) -> bool:
    return (module or "").lstrip("_").partition(".")[0] in _STATELESS_MODULES


def _keeps_state_in_dict(kind: type) -> bool:
    written_here = kind.__module__.partition(".")[0] in ("axiomcheck", "abc")
    is_known = written_here or not is_library_module(kind.__module__)
    return is_known and not vars(kind).get("__slots__")


def _attributes(owner: type | ModuleType, module: str) -> list[object]:
    """Python's own entries, such as `__doc__`, are left out unless they are functions."""
    if is_library_module(module):
        raise _UnknownError
    entries = vars(owner).items()
    kept = [(k, v) for k, v in entries if not k.startswith("__") or isinstance(v, FunctionType)]
    return [part for entry in kept for part in entry]


def _read_by(function: FunctionType) -> list[object]:
    code, read = function.__code__, closed_over(function)
    if len(read) < len(code.co_freevars):
        raise _UnknownError
    read += [code, function.__defaults__, function.__kwdefaults__, vars(function) or None]
    if is_ours(code.co_filename):
        return read
    if is_library(code.co_filename):
        if not _is_stateless(function.__globals__.get("__name__")):
            raise _UnknownError
        return read
    for name in names_in(code):
        if name in function.__globals__:
            read.append(function.__globals__[name])
        elif name in _READ_ANYTHING:
            raise _UnknownError
        # An import inside the function leaves no global to follow.
        read.append(sys.modules.get(name))
    return read
