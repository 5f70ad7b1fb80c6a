"""A digest of a task that is the same in every process, and changes with whatever it can read."""

from __future__ import annotations

import ast
import contextlib
import functools
import hashlib
import importlib.util
import marshal
import os
import sys
from collections.abc import Iterator, Mapping
from numbers import Real
from pathlib import Path
from types import CodeType, FunctionType, ModuleType, UnionType

from axiomcheck._define.base import Definition
from axiomcheck._errors import InputError
from axiomcheck._model.sources import (
    OUR_FOLDERS,
    WRAPPERS,
    closed_over,
    is_library_module,
    names_in,
    wrapped_by,
)
from axiomcheck._model.syntax import syntax_of

_READING_THE_OUTSIDE = frozenset(
    {"open", "input", "read_text", "read_bytes", "read_csv", "loadtxt", "environ", "getenv", "argv"}
    | {"eval", "exec", "globals", "__import__", "import_module", "modules"}
)
"""Code that has one of these names may read what no digest covers, so it is never recognised."""


@functools.cache
def source_digest() -> str:
    """Of axiomcheck's own code, since a version number may stay while the code changes."""
    digest = hashlib.sha256()
    for folder in OUR_FOLDERS:
        for path in sorted(folder.rglob("*.py")):
            if "_builtin" not in path.relative_to(folder).parts:
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def fingerprint(value: object) -> str:
    digest = hashlib.sha256(f"{source_digest()} {sys.version_info[:2]}".encode())
    _feed(value, digest, {})
    return digest.hexdigest()


def _feed(value: object, digest: hashlib._Hash, open_objects: dict[int, int]) -> None:
    if value is None or value is Ellipsis or type(value) in (bool, int, float, complex, str):
        digest.update(f"{value!a},".encode())
    elif isinstance(value, bytes):
        digest.update(hashlib.sha256(value).digest())
    elif id(value) in open_objects:
        digest.update(f"cycle {open_objects[id(value)]},".encode())
    else:
        open_objects[id(value)] = len(open_objects)
        digest.update(f"{type(value).__qualname__}(".encode())
        for part in _subclass_parts(value):
            _feed(part, digest, open_objects)
        if isinstance(value, set | frozenset):
            members = [hashlib.sha256() for _ in value]
            for member, own in zip(value, members, strict=True):
                _feed(member, own, open_objects)
            digest.update(b"".join(sorted(own.digest() for own in members)))
        else:
            for part in _parts(value):
                _feed(part, digest, open_objects)
        digest.update(b")")
        del open_objects[id(value)]


def _subclass_parts(value: object) -> Iterator[object]:
    """A collection of a class of its own, such as a named tuple, is more than its members."""
    collection = isinstance(value, list | tuple | Mapping | set | frozenset)
    if collection and type(value).__module__ != "builtins":
        yield from (type(value), getattr(value, "default_factory", None))
        if not is_library_module(type(value).__module__):
            yield getattr(value, "__dict__", None)


def _parts(value: object) -> Iterator[object]:
    if isinstance(value, list | tuple):
        yield from value
    elif isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, Definition):
        builtin = value.name, getattr(value, "options", None)
        yield from builtin if value.origin.builtin else (type(value), vars(value))
    elif isinstance(value, CodeType):
        yield from (_marshalled(value), value.co_consts)
    elif isinstance(value, FunctionType):
        yield from _function_parts(value)
    elif isinstance(value, ModuleType):
        yield from _module_parts(value)
    elif isinstance(value, type):
        yield from (value.__qualname__, _origin(value.__module__))
        if not is_library_module(value.__module__):
            yield from (type(value), value.__bases__)
            yield {k: v for k, v in vars(value).items() if k not in _CLASS_BOOKKEEPING}
    elif isinstance(value, UnionType):
        yield value.__args__
    elif isinstance(value, WRAPPERS):
        yield from wrapped_by(value)
    elif isinstance(value, functools.cached_property):
        yield value.func
    elif hasattr(value, "__wrapped__") and is_library_module(type(value).__module__):
        # It would be pickled by name, as what `lru_cache` makes is.
        yield from (value.__wrapped__, _own_attributes(value))
    else:
        yield from _pickled_parts(value)


_CLASS_BOOKKEEPING = (
    *("__dict__", "__weakref__", "__module__", "__slotnames__", "_abc_impl"),
    *("__dataclass_fields__", "__dataclass_params__", "__firstlineno__", "__classdictcell__"),
    *("__annotations__", "__annotate__", "__annotate_func__", "__annotations_cache__"),
)


def _marshalled(code: CodeType) -> bytes:
    """All of the code but its constants and its place, so that a comment is no change."""
    bare = code.replace(co_consts=(), co_filename="", co_firstlineno=1, co_linetable=b"")
    return marshal.dumps(bare, 2)  # Later formats depend on which objects are shared.


def _own_attributes(owner: object) -> dict[str, object]:
    entries = getattr(owner, "__dict__", {}).items()
    return {name: value for name, value in entries if not name.startswith("__")}


def _origin(module: str | None) -> str:
    package = (module or "").partition(".")[0]
    version = getattr(sys.modules.get(package), "__version__", "")
    return f"{module} {version}" if is_library_module(module) else ""


def _function_parts(function: FunctionType) -> Iterator[object]:
    # `functools.wraps` overwrites `__module__`, but the globals are those of the true home.
    code, home = function.__code__, function.__globals__.get("__name__", "")
    yield from (code, function.__defaults__, function.__kwdefaults__, _origin(home))
    yield from closed_over(function)
    if is_library_module(home) and home.partition(".")[0] == "axiomcheck":
        return
    names = dict.fromkeys(names_in(code))
    read = {name: function.__globals__[name] for name in names if name in function.__globals__}
    if not is_library_module(home):
        yield from (read, _own_attributes(function), list(_imported_by(function)))
        if not _READING_THE_OUTSIDE.isdisjoint(names):
            yield os.urandom(16)
    elif file := function.__globals__.get("__file__"):
        yield Path(file).read_bytes()
        yield {name: value for name, value in read.items() if isinstance(value, Real)}


def _imported_by(function: FunctionType) -> Iterator[ModuleType]:
    """An import inside a function leaves no global to follow, and may not have happened yet."""
    if (tree := syntax_of(function.__code__)) is None:
        known = (name for name in names_in(function.__code__) if name in sys.modules)
        yield from (sys.modules[name] for name in known if not is_library_module(name))
        return
    for name in _imports_in(tree):
        with contextlib.suppress(Exception):  # It is no module, or the function will fail too.
            full = importlib.util.resolve_name(name, function.__globals__.get("__package__"))
            yield importlib.import_module(full)


def _imports_in(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield (package := "." * node.level + (node.module or ""))
            yield from (package + "." * bool(node.module) + alias.name for alias in node.names)


def _module_parts(module: ModuleType) -> Iterator[object]:
    yield _origin(module.__name__)
    if not is_library_module(module.__name__):
        yield _own_attributes(module)


def _pickled_parts(value: object) -> Iterator[object]:
    try:
        reduced = value.__reduce_ex__(4)
    except Exception as error:
        raise InputError(f"cannot resume: a definition holds {value!r} ({error})") from None
    for part in [reduced] if isinstance(reduced, str) else reduced:
        yield list(part) if isinstance(part, Iterator) else part
