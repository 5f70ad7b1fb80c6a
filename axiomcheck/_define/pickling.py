"""Pickling definitions by value, with all of the user's code that they read, as it is now.

By name would not do. A decorator takes a function's name for its result, and a module that is
imported again knows nothing of a parameter that was changed since.
"""

import contextlib
import io
import marshal
import pickle
import sys
import threading
from collections.abc import Iterable
from types import CodeType, FunctionType, ModuleType

import cloudpickle

from axiomcheck._model.sources import is_library, is_ours
from axiomcheck._model.syntax import kept_sources, source_of

shipped_modules: dict[str, ModuleType] = {}
"""Loaded files and the local modules that they import. No other process can import these."""
_registry_lock = threading.RLock()


class PickledByValue:
    """`pickle` hands such an object to `pickled`. A copy shares its functions with the original."""

    def __reduce__(self) -> tuple[object, ...]:
        return pickle.loads, (pickled(self),)

    def __copy__(self) -> object:
        copy = object.__new__(type(self))
        vars(copy).update(vars(self))
        return copy

    def __deepcopy__(self, _: object) -> object:
        return self.__copy__()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, undo: contextlib.ExitStack | None) -> None:
        """With `undo`, the user's importable modules go by value too, until that is closed."""
        super().__init__(file)
        self._undo = undo

    def reducer_override(self, value: object) -> object:
        if isinstance(value, PickledByValue):
            return object.__new__, (type(value),), vars(value)
        # cloudpickle would drop the file's name, which messages about a definition need.
        if isinstance(value, CodeType):
            file = value.co_filename
            source = "" if is_ours(file) else sys.intern(source_of(file))  # Sent once a file.
            return _code, (marshal.dumps(value), source)
        if self._undo and (module := _users_module(value)):
            _by_value(module, self._undo)
        return super().reducer_override(value)


def _code(marshalled: bytes, source: str) -> CodeType:
    """A proof reads loops from the source, and a worker cannot see a notebook's cells."""
    code: CodeType = marshal.loads(marshalled)
    if source:
        kept_sources[code.co_filename] = source
    return code


def _users_module(value: object) -> ModuleType | None:
    """The module that the value is or comes from, unless that is a library."""
    if isinstance(value, FunctionType | type):
        value = sys.modules.get(value.__module__)
    if not isinstance(value, ModuleType):
        return None
    return None if is_library(getattr(value, "__file__", None) or "<frozen") else value


def _by_value(module: ModuleType, undo: contextlib.ExitStack) -> None:
    known = module.__name__ in cloudpickle.list_registry_pickle_by_value()
    if not known and sys.modules.get(module.__name__) is module:
        cloudpickle.register_pickle_by_value(module)
        undo.callback(cloudpickle.unregister_pickle_by_value, module)


def pickled(value: object, modules: Iterable[ModuleType] = ()) -> bytes:
    """Whatever is defined in the `modules` goes by value too, even if they are installed."""
    with _registry_lock, contextlib.ExitStack() as afterwards:
        for module in (*shipped_modules.values(), *modules):
            _by_value(module, afterwards)
        try:
            with contextlib.ExitStack() as undo:
                _Pickler(payload := io.BytesIO(), undo).dump(value)
        except Exception:  # A module that holds a lock or an open file can only be imported again.
            _Pickler(payload := io.BytesIO(), None).dump(value)
        return payload.getvalue()
