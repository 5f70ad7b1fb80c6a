"""What rewritten code calls: its loops, its generators, and every function that it names."""

from __future__ import annotations

import functools
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, MethodType
from typing import Any
from weakref import WeakValueDictionary

from axiomcheck._errors import NotEncodableError
from axiomcheck._ir.build import negation, union
from axiomcheck._ir.nodes import Figure
from axiomcheck._model.sources import is_internal, is_library
from axiomcheck._model.syntax import nested_codes, syntax_of
from axiomcheck._numbers.conditions import Condition, all_of, any_of
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import maximum, minimum, ratio
from axiomcheck._trace.collections import (
    CollectionTracer,
    ListTracer,
    SetTracer,
    Stream,
    for_each,
    is_symbolic,
    listed,
    plain_members,
)
from axiomcheck._trace.numbers import (
    NumberTracer,
    Tracer,
    condition_node,
    node_of,
    traced_condition,
)
from axiomcheck._trace.objectives import folding
from axiomcheck._trace.rewriting import RUNTIME, is_generator, rewritten_code
from axiomcheck._trace.rounds import in_some_round
from axiomcheck._trace.state import Consumer, Function, current


@dataclass(frozen=True, eq=False)
class Exit:
    """A `return` from inside a loop."""

    value: object


BREAK = Exit(None)
_rewritten: WeakValueDictionary[int, CodeType] = WeakValueDictionary()


def require_immutable(value: object) -> None:
    """What `+=` and the like are applied to. A list or a set would be changed in place."""
    if not isinstance(value, NumberTracer | Condition | int | float | Fraction | str | tuple):
        refuse("an assignment such as `+=` to a list or a set, in a definition that loops")


def run_loop(
    values: object,
    run_round: Callable[[Any], Exit | None],
    forget: Callable[[], None],
    yields: bool,
) -> Exit | None:
    """A `for` statement. `forget` deletes the variables that its rounds assign."""
    if isinstance(values, _PlainIterator):
        values = values.members()
    if not is_symbolic(values):
        return next(filter(None, map(run_round, plain_members(values))), None)

    def rounds(leaving: Consumer) -> None:
        def run(member: object) -> None:
            forget()
            if ending := run_round(member):
                leaving(ending)
            forget()  # A generator that gives the members could read them.

        forget()
        for_each(values, run)

    exits = current().collect(rounds)
    forget()
    if not exits:
        return None
    # Which round returns first depends on the order, so it must not matter.
    results = {_result(ending) for _, ending in exits}
    if yields or len(results) > 1:
        refuse("a `return` or a `break` whose effect depends on the order of a set's members")
    ending: Exit = exits[0][1]
    return ending if current().branch(in_some_round(guards for guards, _ in exits)) else None


def _result(ending: Exit) -> object:
    """What is returned, but for the details of an objection that is surely raised."""
    fields = getattr(ending.value, "__dict__", {})
    if "why" in fields and fields.get("when") is True:  # A `Change` and a `Bid` have no `why`.
        return "an objection"
    if not isinstance(ending.value, int | None):
        refuse("a `return` from a loop over a set, of something other than a constant")
    return "break" if ending is BREAK else repr(ending.value)


def generator_of(values: object, loops: Callable[[object, Consumer], object]) -> Stream:
    return Stream(lambda consumer: loops(values, consumer))


def generating(function: Function) -> Function:
    """A generator function, from its rewritten copy."""

    def start(*arguments: object, **options: object) -> Stream:
        def produce(consumer: Consumer) -> None:
            if function(consumer, *arguments, **options) is not None:
                refuse("a generator that returns a value")

        return Stream(produce)

    return start


def callee(function: Any) -> Function:
    """What to call in the place of a function. Nothing that could change an object passes."""
    if isinstance(function, FunctionType) and not is_internal(function.__code__.co_filename):
        return _rewritten_copy(function)
    if isinstance(function, MethodType):
        return MethodType(callee(function.__func__), function.__self__)
    if isinstance(function, functools.partial):
        return functools.partial(callee(function.func), *function.args, **function.keywords)
    for original, replacement in _REPLACEMENTS:
        if function is original:
            return replacement
    if not _is_harmless(function):
        name = getattr(function, "__name__", type(function).__name__)
        refuse(f"a call of `{name}`, which might carry something between the rounds of a loop")
    harmless: Function = function
    return harmless


def _is_harmless(function: object) -> bool:
    if isinstance(function, BuiltinFunctionType):
        owner, name = function.__self__, function.__name__
        if isinstance(owner, str | tuple | frozenset | int) or owner is math:
            return True
        if owner is dict or type(owner) in (dict, set):
            return name in _READING_METHODS
    home = getattr(function, "__module__", None) or ""
    return home.partition(".")[0] == "axiomcheck" or any(function is pure for pure in _PURE)


def _rewritten_copy(function: FunctionType) -> Function:
    code = function.__code__
    if id(code) in _rewritten:
        return function
    if is_library(code.co_filename) and not function.__module__.startswith("_axiomcheck"):
        refuse(f"a call of `{function.__name__}`, whose loops cannot be followed")
    if (tree := syntax_of(code)) is None:
        raise NotEncodableError(
            "a definition that loops over a set and whose source cannot be found, as with `exec` "
            f"({Path(code.co_filename).name}, line {code.co_firstlineno})"
        )
    new = rewritten_code(tree, code.co_filename, code.co_freevars)
    _rewritten.update({id(inner): inner for inner in nested_codes(new)})
    cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
    cells[RUNTIME] = CellType(sys.modules[__name__])
    closure = tuple(cells[name] for name in new.co_freevars)
    copy = FunctionType(new, function.__globals__, code.co_name, function.__defaults__, closure)
    copy.__kwdefaults__ = function.__kwdefaults__
    return generating(copy) if is_generator(tree) else copy


def _some(values: object, truth: bool) -> Any:
    """That some member has this truth value."""
    tests = current().collect(
        lambda consumer: for_each(values, lambda member: consumer(condition_node(member)))
    )
    return in_some_round((*guards, test if truth else negation(test)) for guards, test in tests)


def _any(values: object) -> Condition:
    return traced_condition(_some(values, True))


def _all(values: object) -> Condition:
    return traced_condition(negation(_some(values, False)))


def _map(function: Function, values: object) -> Stream:
    mapping = callee(function)
    return Stream(lambda consumer: for_each(values, lambda member: consumer(mapping(member))))


def _filter(function: Function | None, values: object) -> Stream:
    test = callee(function or bool)
    return Stream(lambda consumer: for_each(values, lambda one: test(one) and consumer(one)))


def _sequence(collect: Function) -> Function:
    """`list`, `tuple` or `sorted`. No order can show in what is done with a set's members."""

    def collected(values: object = (), **options: Any) -> object:
        if isinstance(values, CollectionTracer):
            return CollectionTracer(node_of(values))
        if isinstance(members := listed(values), list):
            keyed = {"key": callee(options["key"])} if options.get("key") else {}
            return collect(members, **options | keyed)
        return members

    return collected


def set_of(values: Any = (), collect: Function = set) -> object:
    if isinstance(values, CollectionTracer):
        return SetTracer(node_of(values))
    if isinstance(members := listed(values), list):
        return collect(members)
    return SetTracer(union(members.sets()))


def _length(values: Any) -> object:
    if isinstance(values, CollectionTracer):
        return NumberTracer(Figure("count", node_of(values)))
    return values.summed(lambda _: 1) if isinstance(values, ListTracer) else len(values)


def _sum(values: Any, *start: object, **options: object) -> object:
    members = listed(values)
    if isinstance(members, ListTracer) and members.is_over_items:
        return sum([members.summed(lambda member: member)], *start, **options)
    return folding("sum", sum)(members, *start, **options)


class _PlainIterator(Stream):
    """What `zip` or `enumerate` makes of plain collections. A loop over it runs as it is."""

    def __init__(self, make: Function, /, *arguments: object, **options: object) -> None:
        plain = (each.members() if isinstance(each, _PlainIterator) else each for each in arguments)
        given = [each if isinstance(each, int) else plain_members(each) for each in plain]
        super().__init__(functools.partial(for_each, list(make(*given, **options))))

    def members(self) -> list[object]:
        members: list[object] = []
        self.feed(members.append)
        return members


def _fraction(*parts: Any) -> object:
    if any(isinstance(part, Tracer) for part in parts):
        return ratio(*(*parts, 1)[:2])
    return Fraction(*parts)


_REPLACEMENTS: list[tuple[object, Function]] = [
    *((fold, _any) for fold in (any, any_of)),
    *((fold, _all) for fold in (all, all_of)),
    *((collect, _sequence(collect)) for collect in (list, tuple, sorted)),
    *((collect, functools.partial(set_of, collect=collect)) for collect in (set, frozenset)),
    *((make, functools.partial(_PlainIterator, make)) for make in (enumerate, reversed, zip)),
    (sum, _sum),
    *((fold, folding("least", fold)) for fold in (min, minimum)),
    *((fold, folding("greatest", fold)) for fold in (max, maximum)),
    (map, _map),
    (filter, _filter),
    (len, _length),
    (Fraction, _fraction),
]
_PURE = (abs, bool, dict, range, str)
_READING_METHODS = frozenset(
    {"fromkeys", "get", "items", "keys", "values"}
    | {"difference", "intersection", "isdisjoint", "issubset", "issuperset", "union"}
)
