"""What every definition has: a name, a meaning, and the place where it was written."""

import inspect
import re
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from axiomcheck._define.pickling import PickledByValue
from axiomcheck._errors import DefinitionError, NotEncodableError
from axiomcheck._model.instance import Instance
from axiomcheck._model.sources import (
    BUILTIN,
    PACKAGE,
    is_library,
    is_library_or_generated,
    real_path,
)

UserFunction: TypeAlias = Callable[..., Any]
"""What a user decorates. Nothing is known of its result until that has been checked."""

_Built = TypeVar("_Built")
_BUILTIN_FOLDERS = BUILTIN / "rules", BUILTIN / "axioms", BUILTIN / "domains"


users_files: set[str] = set()
"""The files in which users have written definitions. Those of plugins lie among the libraries."""


@dataclass(frozen=True)
class Origin:
    file: str
    line: int
    builtin: bool

    def __post_init__(self) -> None:
        if not self.builtin:
            users_files.add(self.file)

    def __reduce__(self) -> tuple[object, ...]:
        """A worker has to note the file too."""
        return Origin, (self.file, self.line, self.builtin)

    @property
    def place(self) -> str:
        return place(self.file, self.line)


class Definition(PickledByValue):
    """`name` is what the command line takes, and `meaning` is the docstring's first line."""

    made_of: "tuple[Definition, ...]" = ()
    """For a combined name: the approach or the family of axioms, and the satisfaction function."""

    def __init__(self, function: UserFunction, name: str | None = None) -> None:
        code = getattr(inspect.unwrap(function), "__code__", None)
        if code is None:
            kind = kind_name(type(self))
            raise DefinitionError(f"a {kind} is made from a function, not from {function!r}")
        ours = *_BUILTIN_FOLDERS, PACKAGE / "_define"
        file = code.co_filename
        self.origin = Origin(file, code.co_firstlineno, Path(real_path(file)).parent in ours)
        self.name = name or function.__name__.strip("_").replace("_", "-").lower()
        self.meaning = (inspect.getdoc(function) or "").partition("\n")[0]
        if not re.fullmatch(r"\w[\w.+-]*", self.name) or self.name == "all":
            raise fault_of(self, "needs another name: letters, digits and hyphens, given as name=")

    def __repr__(self) -> str:
        return f"<{kind_name(type(self))} {self.name}>"


def same(first: Definition, second: Definition) -> bool:
    """Whether two definitions are one, or are combined from the same two."""
    combined = bool(first.made_of) and (first.made_of, first.name) == (second.made_of, second.name)
    return combined or first is second


def kind_name(kind: type[Definition]) -> str:
    """Rule, axiom, approach or satisfaction: the class that derives directly from `Definition`."""
    return kind.__mro__[max(kind.__mro__.index(Definition) - 1, 0)].__name__.lower()


class Fault(DefinitionError):
    """A definition's error, with the election on which it showed, if that is known."""

    election: Instance | None = None


def on_election(error: DefinitionError, election: Instance) -> Fault:
    fault = error if isinstance(error, Fault) else Fault(str(error))
    fault.election = election
    return fault


def fault_of(definition: Definition, complaint: str, where: str | None = None) -> Fault:
    kind, where = kind_name(type(definition)), where or definition.origin.place
    return Fault(f"{kind} {definition.name!r} ({where}) {complaint}")


def crash_of(definition: Definition, error: BaseException, what: str | None = None) -> Fault:
    """Describe an exception at the line of the user's code that it came through."""
    what = what or f"raised {type(error).__name__}: {error}"
    return fault_of(definition, what, line_of(error, definition.origin.file))


def place(filename: str, line: int | None) -> str:
    return f"{Path(filename).name}, line {line}"


def line_of(error: BaseException, home: str) -> str | None:
    """The deepest line of an exception's traceback that is in `home` or other user code."""
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        filename = frame.f_code.co_filename
        if filename == home or not is_library_or_generated(filename):
            return place(filename, line)
    return None


def _arose_in_users_code(error: BaseException) -> bool:
    """Not if it arose in a built-in definition, even one that the user's code called."""
    for frame, _ in reversed(list(traceback.walk_tb(error.__traceback__))):
        filename = frame.f_code.co_filename
        if Path(filename).parent in _BUILTIN_FOLDERS:
            return False
        if not is_library(filename):
            return True
    return False


def why_not_symbolic(error: Exception) -> str:
    """Why a definition could not run on solver terms, with the user's line if it is theirs.

    Advice on how to write it instead is kept only where the line at fault is the user's.
    """
    reason = str(error)
    if not (_arose_in_users_code(error) or re.search(r", line \d+\)$", reason)):
        reason = reason.partition("; use ")[0]
    if not isinstance(error, NotEncodableError):
        reason = f"an operation that solver terms lack ({type(error).__name__}: {error})"
    where = line_of(error, "")
    return f"{reason} ({where})" if where else reason


def decorator(
    function: UserFunction | None, build: Callable[[UserFunction], _Built]
) -> _Built | Callable[[UserFunction], _Built]:
    """Let a decorator be used bare, or with options."""
    return build if function is None else build(function)
