"""Which code is a user's own, and all of it that one of her functions can reach."""

import builtins
import functools
import os
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CellType, CodeType, FunctionType, MethodType, ModuleType

from axiomcheck._model.syntax import nested_codes

PACKAGE = Path(__file__).resolve().parent.parent
BUILTIN = PACKAGE / "_builtin" if (PACKAGE / "_builtin").is_dir() else PACKAGE.parent
"""Holds rules/, axioms/ and domains/: the package in a wheel, the repository in a checkout."""

_LIBRARIES = tuple(
    {os.path.realpath(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")}
)
OUR_FOLDERS = PACKAGE, BUILTIN / "rules", BUILTIN / "axioms", BUILTIN / "domains"
_OURS = tuple(f"{folder}{os.sep}" for folder in OUR_FOLDERS)

WRAPPED: dict[type, tuple[str, ...]] = {
    MethodType: ("__func__", "__self__"),
    staticmethod: ("__func__",),
    classmethod: ("__func__",),
    property: ("fget", "fset", "fdel"),
}
"""Python's wrappers of functions, each with the attributes from which it can be built again."""
WRAPPERS = tuple(WRAPPED)


@functools.cache
def real_path(filename: str) -> str:
    """A code object has its file's name as it was imported, which may be through a link."""
    return os.path.realpath(filename) if os.path.isabs(filename) else filename


def is_library(filename: str) -> bool:
    """Whether a file belongs to Python, to an installed package or to axiomcheck itself."""
    return real_path(filename).startswith((*_LIBRARIES, *_OURS, "<frozen"))


def is_library_or_generated(filename: str) -> bool:
    """Python generates some code, such as a dataclass's `__init__`, which no user has written."""
    return filename == "<string>" or is_library(filename)


def is_library_module(name: str | None) -> bool:
    file = getattr(sys.modules.get(name or ""), "__file__", None)
    return is_library(file) if file else name in sys.builtin_module_names


def is_ours(filename: str) -> bool:
    """Whether a file belongs to axiomcheck, or to its built-in definitions."""
    return real_path(filename).startswith(_OURS)


def is_internal(filename: str) -> bool:
    """Whether a file belongs to axiomcheck, and not to its built-in definitions."""
    return is_ours(filename) and not real_path(filename).startswith(_OURS[1:])


def names_in(code: CodeType) -> Iterator[str]:
    return (name for nested in nested_codes(code) for name in nested.co_names)


def wrapped_by(wrapper: object) -> list[object]:
    """What one of the `WRAPPERS` holds."""
    names = next(names for kind, names in WRAPPED.items() if isinstance(wrapper, kind))
    return [getattr(wrapper, name) for name in names]


def cell_contents(cell: CellType) -> list[object]:
    """Its one value, or none if the enclosing function has not set it yet."""
    try:
        return [cell.cell_contents]
    except ValueError:
        return []


def outer_value(function: FunctionType, name: str, missing: object) -> object:
    """What a name that is not local means to the function."""
    cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
    if name in cells:
        return next(iter(cell_contents(cells[name])), missing)
    return function.__globals__.get(name, getattr(builtins, name, missing))


def closed_over(function: FunctionType) -> list[object]:
    return [value for cell in function.__closure__ or () for value in cell_contents(cell)]


def reachable_code(function: object) -> Iterator[CodeType]:
    """The code of a definition, and of the user's functions and classes that it refers to."""
    codes = (reached.__code__ for reached in reachable_functions(function))
    return (code for code in codes if not is_ours(code.co_filename))


def reachable_functions(function: object) -> Iterator[FunctionType]:
    """A definition, and the functions that it refers to, but for those of libraries and our own."""
    home = getattr(getattr(function, "__code__", None), "co_filename", "")
    pending, seen = [function], dict[int, object]()
    while pending:
        if id(value := pending.pop()) in seen:
            continue
        seen[id(value)] = value
        if isinstance(value, FunctionType):
            file = value.__code__.co_filename
            pending += [value.__dict__.get("__wrapped__")]
            foreign = is_library_or_generated(file) and not is_ours(file)
            if (file == home or not foreign) and not is_internal(file):
                yield value
                pending += _referred_to(value)
        elif isinstance(value, WRAPPERS):
            pending += wrapped_by(value)
        elif isinstance(value, functools.partial):
            pending += [value.func, *value.args, *value.keywords.values()]
        elif isinstance(value, list | tuple | dict):
            members = value.values() if isinstance(value, dict) else value
            pending += filter(callable, members)
        elif isinstance(value, ModuleType):
            own = not is_library(getattr(value, "__file__", None) or "<frozen")
            pending += filter(callable, vars(value).values()) if own else ()
        elif isinstance(value, type):
            file = getattr(sys.modules.get(value.__module__), "__file__", None) or home
            if value.__module__ != "builtins" and (file == home or not is_library(file)):
                pending += [*vars(value).values(), *value.__bases__]
        elif hasattr(value, "__dict__"):
            pending += [type(value), *filter(callable, vars(value).values())]


def _referred_to(function: FunctionType) -> Iterator[object]:
    yield from (function.__globals__.get(name) for name in names_in(function.__code__))
    yield from (function.__defaults__, function.__kwdefaults__)
    yield from closed_over(function)
