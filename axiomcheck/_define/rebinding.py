"""A copy of a user's definitions in which a library's name means something else.

`Fraction(a, b)` has no hook for numbers of other kinds. So an engine runs copies of the user's
functions, whose globals and closures hold a substitute. The originals are left as they are.
"""

from __future__ import annotations

import builtins
import functools
import inspect
import sys
from abc import ABCMeta
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from types import CellType, FunctionType, MemberDescriptorType, ModuleType, NoneType
from typing import Any, TypeVar, cast

from axiomcheck._define.base import users_files
from axiomcheck._model.sources import (
    WRAPPED,
    cell_contents,
    is_library_or_generated,
    names_in,
    wrapped_by,
)
from axiomcheck._numbers.branching import BranchingFraction

_Value = TypeVar("_Value")

_PLAIN = frozenset({NoneType, bool, int, float, str, bytes, Fraction})
_FUNCTION_ATTRIBUTES = ("__defaults__", "__kwdefaults__", "__dict__")


def for_branching_numbers(value: _Value, others: Mapping[Any, object] | None = None) -> _Value:
    """A question or a rule in whose code `Fraction` accepts branching numbers.

    `others` has further substitutes. If the code names none of these, or cannot be copied, the
    value itself comes back. A call that the copy misses fails on branching numbers, and the
    engine then declines.
    """
    pairs = {Fraction: BranchingFraction, **(others or {})}.items()
    graph = _Graph(value, {id(original): substitute for original, substitute in pairs})
    if not (affected := graph.affected()):
        return value
    try:
        return cast(_Value, _Copier(graph, affected).copy(value))
    except (AttributeError, RecursionError, TypeError):
        return value


class _Graph:
    """Every object that a value leads to, by its `id`, with the objects that hold it."""

    def __init__(self, root: object, substitutes: dict[int, object]) -> None:
        self.substitutes = substitutes
        self._objects: dict[int, object] = {id(root): root}
        self._holders: dict[int, list[int]] = {}
        pending = [root]
        for value in pending:  # The list grows as it is read.
            for part in () if id(value) in substitutes else self._parts(value):
                if type(part) not in _PLAIN:
                    self._holders.setdefault(id(part), []).append(id(value))
                    if id(part) not in self._objects:
                        self._objects[id(part)] = part
                        pending.append(part)

    def affected(self) -> set[int]:
        """What must be copied: whatever leads to a substitute, and then all the user's functions.

        Those share their globals, so they go together. But a copied class is another class, so a
        class is copied only if it needs a substitute itself.
        """
        if not (needing := self._leading_to(self.substitutes.keys() & self._objects, set())):
            return set()
        objects = self._objects.items()
        functions = {key for key, value in objects if _is_users_function(value)}
        classes = {key for key, value in objects if issubclass(type(value), type)}
        return self._leading_to(needing | functions, classes - needing)

    def _leading_to(self, ends: set[int], barred: set[int]) -> set[int]:
        found, pending = set(ends), list(ends)
        while pending:
            holders = set(self._holders.get(pending.pop(), ())) - found - barred
            found |= holders
            pending += holders
        return found

    def _parts(self, value: Any) -> Iterable[object]:
        kind = type(value)
        if kind is FunctionType:
            attributes = [getattr(value, name) for name in _FUNCTION_ATTRIBUTES]
            return [*attributes, *(value.__closure__ or ()), *_globals_of(value).values()]
        if kind is CellType:
            return cell_contents(value)
        if kind in WRAPPED:
            return wrapped_by(value)
        if kind is functools.partial:
            return value.func, value.args, value.keywords
        if kind is dict:
            return [*value, *value.values()]
        if kind in (list, set, frozenset) or issubclass(kind, tuple):
            return [kind, *value]
        if kind is ModuleType:
            return self.members_of(value).values()
        if issubclass(kind, type):
            return [*value.__bases__, *vars(value).values()] if _may_copy(value) else ()
        return [kind, *_attributes_of(value).values()]

    def members_of(self, module: ModuleType) -> dict[str, object]:
        """All of a user's module. Of a library, only what has a substitute."""
        members, file = vars(module).items(), vars(module).get("__file__")
        if _is_users_file(file) if file else _is_users_module(module.__name__):
            return {name: value for name, value in members if not name.startswith("__")}
        return {name: value for name, value in members if id(value) in self.substitutes}


class _Copier:
    """It copies the affected objects, once each, and shares all the others."""

    def __init__(self, graph: _Graph, affected: set[int]) -> None:
        self._graph, self._affected = graph, affected
        self._copies: dict[int, Any] = dict(graph.substitutes)
        self._modules: dict[int, ModuleType] = {}

    def copy(self, value: Any) -> Any:
        if id(value) not in self._affected:
            return value
        if id(value) not in self._copies:
            made = self._begun(value)
            # An object that leads back to itself may have been copied on the way.
            if self._copies.setdefault(id(value), made) is made:
                self._fill(made, value)
        return self._copies[id(value)]

    def _begun(self, value: Any) -> object:
        """The copy, with only those parts that cannot be put in later."""
        kind, copy = type(value), self.copy
        if kind is FunctionType:
            scope = value.__globals__
            scope = vars(self._module(scope)) if _is_users_function(value) else scope
            cells = tuple(map(copy, value.__closure__ or ()))
            return FunctionType(value.__code__, scope, value.__name__, None, cells)
        if kind in (CellType, dict, list, set):
            return kind()
        if kind in WRAPPED:
            return kind(*map(copy, wrapped_by(value)))
        if kind is functools.partial:
            return kind(copy(value.func), *copy(value.args), **copy(value.keywords))
        if kind is frozenset:
            return frozenset(map(copy, value))
        if issubclass(kind, tuple):
            return tuple.__new__(copy(kind), map(copy, value))
        if kind is ModuleType:
            return self._module(vars(value))
        if issubclass(kind, type):
            members = {name: one for name, one in vars(value).items() if not _is_storage(one)}
            return kind(value.__name__, tuple(map(copy, value.__bases__)), members)
        return object.__new__(copy(kind))

    def _fill(self, made: Any, value: Any) -> None:
        kind, copy = type(value), self.copy
        if kind is FunctionType:
            for name in _FUNCTION_ATTRIBUTES:
                setattr(made, name, copy(getattr(value, name)))
            self._put(made.__globals__.__setitem__, _globals_of(value))
        elif kind is CellType:
            made.cell_contents = copy(value.cell_contents)
        elif kind is dict:
            made.update({copy(key): copy(member) for key, member in value.items()})
        elif kind is list:
            made.extend(map(copy, value))
        elif kind is set:
            made.update(map(copy, value))
        elif kind is ModuleType:
            self._put(functools.partial(setattr, made), self._graph.members_of(value))
        elif issubclass(kind, type):
            self._put(functools.partial(setattr, made), vars(value))
        else:
            for name, attribute in _attributes_of(value).items():
                object.__setattr__(made, name, copy(attribute))

    def _put(self, setter: Callable[[str, object], None], members: Mapping[str, object]) -> None:
        for name, member in members.items():
            if id(member) in self._affected:
                setter(name, self.copy(member))

    def _module(self, scope: dict[str, object]) -> ModuleType:
        """One copy of a module's globals, for the module and for all its functions."""
        if id(scope) not in self._modules:
            self._modules[id(scope)] = ModuleType("copy")
            vars(self._modules[id(scope)]).update(scope)
        return self._modules[id(scope)]


def _globals_of(function: FunctionType) -> dict[str, object]:
    """The globals and built-in names that a user's function may read."""
    if not _is_users_function(function):
        return {}
    scope, names = function.__globals__, names_in(function.__code__)
    return {name: scope.get(name, vars(builtins).get(name)) for name in names}


def _attributes_of(value: object) -> dict[str, object]:
    """Those of a user's object or of ours. A library's objects are not looked into."""
    kind = type(value)
    if _is_our_class(kind) or kind is functools.cached_property:
        return dict(getattr(value, "__dict__", {}))
    if not _is_users_module(kind.__module__):
        return {}
    members = (member for base in kind.__mro__ for member in vars(base).items())
    slots = [name for name, slot in members if type(slot) is MemberDescriptorType]
    filled = {name: getattr(value, name) for name in slots if hasattr(value, name)}
    return filled | getattr(value, "__dict__", {})


def _is_users_file(file: str) -> bool:
    return file in users_files or not is_library_or_generated(file)


def _is_users_function(value: object) -> bool:
    return type(value) is FunctionType and _is_users_file(value.__code__.co_filename)


def _is_users_module(name: str) -> bool:
    file = getattr(sys.modules.get(name), "__file__", None)
    return _is_users_file(file) if file else name not in sys.stdlib_module_names


def _may_copy(kind: type) -> bool:
    """Making a class again must run no code of its own, as an enumeration's would."""
    own = [base for base in kind.__mro__ if _is_users_module(base.__module__)]
    hooked = any("__init_subclass__" in vars(base) for base in own)
    return kind in own and type(kind) in (type, ABCMeta) and not hooked


def _is_our_class(kind: type) -> bool:
    return kind.__module__.startswith("axiomcheck.")


def _is_storage(member: object) -> bool:
    """Whether Python made it to reach an instance's slots or dictionary, and will again."""
    return inspect.ismemberdescriptor(member) or inspect.isgetsetdescriptor(member)
