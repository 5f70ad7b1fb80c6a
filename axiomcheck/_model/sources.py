"""Which code is a user's own, and all of it that one of her functions can reach."""

import functools
import os
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType

PACKAGE = Path(__file__).resolve().parent.parent
BUILTIN = PACKAGE / "_builtin" if (PACKAGE / "_builtin").is_dir() else PACKAGE.parent
"""Holds rules/, axioms/ and domains/: the package in a wheel, the repository in a checkout."""

_LIBRARIES = tuple(
    {os.path.realpath(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")}
)
OUR_FOLDERS = PACKAGE, BUILTIN / "rules", BUILTIN / "axioms", BUILTIN / "domains"
_OURS = tuple(f"{folder}{os.sep}" for folder in OUR_FOLDERS)


@functools.cache
def real_path(filename: str) -> str:
    """A code object has its file's name as it was imported, which may be through a link."""
    return os.path.realpath(filename) if os.path.isabs(filename) else filename


def is_library(filename: str) -> bool:
    """Whether a file belongs to Python, to an installed package or to axiomcheck itself."""
    return real_path(filename).startswith((*_LIBRARIES, *_OURS, "<frozen"))


def is_ours(filename: str) -> bool:
    """Whether a file belongs to axiomcheck, or to its built-in definitions."""
    return real_path(filename).startswith(_OURS)


def is_internal(filename: str) -> bool:
    """Whether a file belongs to axiomcheck, and not to its built-in definitions."""
    return is_ours(filename) and not real_path(filename).startswith(_OURS[1:])


def names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)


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
            # "<string>" is code that Python generates, such as a dataclass's __init__.
            foreign = (is_library(file) and not is_ours(file)) or file == "<string>"
            if (file == home or not foreign) and not is_internal(file):
                yield value
                pending += _referred_to(value)
        elif isinstance(value, MethodType | staticmethod | classmethod):
            pending.append(value.__func__)
        elif isinstance(value, functools.partial):
            pending += [value.func, *value.args, *value.keywords.values()]
        elif isinstance(value, property):
            pending.append(value.fget)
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
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # The enclosing function has not set it yet.
            continue
