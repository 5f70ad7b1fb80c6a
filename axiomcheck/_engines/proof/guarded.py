"""A copy of a user's axiom that can reach only what is known not to count the members of a loop.

Its globals, closures and defaults are replaced, and so are those of its author's other functions.
In the copy, whatever is made from a loop is `Rounds`, so one consumer sees each member, once.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from types import CellType, FunctionType, GeneratorType, ModuleType, SimpleNamespace
from typing import cast

from axiomcheck._define.claims import Objection, Premise
from axiomcheck._define.combinators import largest_group, payable, subsets
from axiomcheck._define.satisfaction import Satisfaction
from axiomcheck._engines.proof.generic import Opaque
from axiomcheck._engines.proof.plain_loops import decline, globals_of, require_plain_loops
from axiomcheck._engines.proof.rounds import Rounds, members_of
from axiomcheck._engines.proof.stand_ins import Listed, SomeSet, shape_of
from axiomcheck._model.sources import BUILTIN, is_library
from axiomcheck._numbers.conditions import all_of, any_of, negate, possibly
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Series, if_else, maximum, minimum, ratio

_Function = Callable[..., object]


def _folding(fold: _Function) -> _Function:
    def folded(first: Iterable[object], *others: object) -> object:
        return fold(first, *others) if others else fold(members_of(first))

    return folded


def _listing(collect: Callable[..., Iterable[object]]) -> _Function:
    def listed(values: Iterable[object], **order: object) -> object:
        if isinstance(values, SomeSet | Listed) and not order:
            return Listed(values)
        return Rounds(collect(members_of(values), **order))

    return listed


def _lazy(stage: Callable[..., Iterable[object]]) -> _Function:
    def staged(function: object, values: Iterable[object], *others: object) -> object:
        if others:
            refuse("`map` over several collections")
        return Rounds(stage(function, members_of(values)))

    return staged


def _as_set(items: Iterable[object] = ()) -> object:
    shape_of(items)  # Anything but a stand-in, one item or nothing is refused.
    if isinstance(items, SomeSet):
        return items
    return frozenset().union(*({item} for item in items))


_CONSUMERS: dict[object, _Function] = {
    **{fold: _folding(fold) for fold in (all, any, all_of, any_of, minimum, maximum)},
    **{collect: _listing(collect) for collect in (sorted, list, tuple)},
}
_HARMLESS = (abs, bool, str, Fraction, negate, possibly, if_else, ratio, subsets, payable)
_ALLOWED: dict[object, object] = {
    **_CONSUMERS,
    **{same: same for same in (*_HARMLESS, largest_group, Objection, Premise, Series)},
    map: _lazy(map),
    filter: _lazy(filter),
    set: _as_set,
    frozenset: _as_set,
}
_BY_NAME = {getattr(real, "__name__", ""): safe for real, safe in _ALLOWED.items()}


def guarded(function: _Function) -> _Function:
    """Raises `NoProofError` unless the function, and all that it refers to, is known to be safe."""
    code = getattr(function, "__code__", None)
    election = code.co_varnames[0] if code and code.co_argcount else ""
    copy = cast(_Function, _Copier(election).of("the axiom", function))

    def called(*given: object, **named: object) -> object:
        result = copy(*given, **named)
        return result.members() if isinstance(result, Rounds) else result

    return called


def _is_copied(file: str) -> bool:
    """A built-in family with a user's satisfaction function is read as warily as her own axiom."""
    return not is_library(file) or Path(file).parent == BUILTIN / "axioms"


class _Copier:
    def __init__(self, election: str) -> None:
        self._election = election
        self._copies: dict[FunctionType, _Function] = {}

    def of(self, name: str, value: object) -> object:
        if isinstance(value, FunctionType) and _is_copied(value.__code__.co_filename):
            return self._copies.get(value) or self._of_function(value)
        if type(value) in (list, tuple):
            return type(value)(self.of(name, member) for member in cast(list[object], value))  # type: ignore[call-arg]
        if value is None or type(value) in (bool, int, str, Fraction, Series, Satisfaction):
            return value
        for real, safe in _ALLOWED.items():
            if value is real:
                return safe
        if isinstance(value, ModuleType) and value.__name__ == "axiomcheck":
            return SimpleNamespace(**_BY_NAME)
        module = str(getattr(value, "__module__", type(value).__module__)).partition(".")[0]
        if module in ("axiomcheck", "typing", "types") or hasattr(value, "__origin__"):
            return Opaque()  # Good for an annotation, and for nothing else.
        decline(f"`{name}`")

    def _of_function(self, function: FunctionType) -> _Function:
        def called(*given: object, **named: object) -> object:
            result = copy(*given, **named)
            return Rounds(result) if isinstance(result, list | GeneratorType) else result

        self._copies[function], code = called, function.__code__
        names = {
            name: self.of(name, function.__globals__.get(name, getattr(builtins, name, None)))
            for name in globals_of(code)
        }
        cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
        closure = tuple(CellType(self.of(name, cell.cell_contents)) for name, cell in cells)
        defaults = tuple(self.of("a default", value) for value in function.__defaults__ or ())
        copy = FunctionType(code, names, function.__name__, defaults, closure)
        keywords = function.__kwdefaults__ or {}
        copy.__kwdefaults__ = {name: self.of(name, value) for name, value in keywords.items()}
        consumers = {name for name, value in names.items() if _consumes(value)}
        for name, value in names.items():
            if isinstance(value, SimpleNamespace):
                consumers |= {f"{name}.{its}" for its, safe in _BY_NAME.items() if _consumes(safe)}
        require_plain_loops(code, self._election, consumers, _BY_NAME.keys())
        return called


def _consumes(value: object) -> bool:
    return any(value is consumer for consumer in _CONSUMERS.values())
