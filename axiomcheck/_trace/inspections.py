"""The places where a function's source may ask for the type or the identity of a symbolic value."""

import ast
import contextlib
import inspect
from collections.abc import Iterator
from fractions import Fraction
from types import FunctionType

from axiomcheck._model.sources import names_in, outer_value
from axiomcheck._model.syntax import FunctionSyntax, syntax_of

_INSPECTORS = (type, id, isinstance)
_NO_NUMBERS = (str, list, tuple, dict, set, frozenset)
_UNKNOWN = object()


def inspections(
    function: FunctionType, is_definition: bool, sets: bool
) -> Iterator[tuple[str, int]]:
    """Each such place, in words and by its line. With `sets`, items and sets are symbolic too."""
    code = function.__code__
    if tree := syntax_of(code):
        scope = _Scope(function, tree, is_definition, sets)
        for statement in tree.body if isinstance(tree.body, list) else [tree.body]:
            yield from scope.inspections(statement)
        return
    for name in names_in(code):
        if name == "__class__" or _is_among(outer_value(function, name, _UNKNOWN), _INSPECTORS):
            yield f"`{name}`", code.co_firstlineno


def _is_among(value: object, some: tuple[object, ...]) -> bool:
    return any(value is each for each in some)


def _bindings(tree: FunctionSyntax) -> Iterator[str]:
    """A name, for each place that gives it a value."""
    for node in ast.walk(tree):
        match node:
            case ast.arg(name) | ast.Name(name, ast.Store()) | ast.MatchAs(_, str(name)):
                yield name


class _Scope:
    """What is known of a function's names before it runs."""

    def __init__(
        self, function: FunctionType, tree: FunctionSyntax, is_definition: bool, sets: bool
    ) -> None:
        self._function, self._sets, self._bound = function, sets, list(_bindings(tree))
        parameters = inspect.signature(function, follow_wrapped=False).parameters.values()
        # A helper may be handed a symbolic value for any parameter, but a definition is not.
        self._options = {
            each.name
            for each in parameters
            if is_definition and each.default is not each.empty
            if self._bound.count(each.name) == 1
        }

    def inspections(self, node: ast.AST) -> Iterator[tuple[str, int]]:
        inside = list(ast.iter_child_nodes(node))
        match node:
            case ast.Call(called, [subject, *classes]) if self._is_inspector(called):
                if self._is_plain(subject) or (classes and self._rules_out_numbers(classes[0])):
                    inside.remove(called)
            case ast.Name(name) if self._is_inspector(node):
                yield f"a call of {name}()", node.lineno
            case ast.Attribute(_, "__class__" | "isinstance") | ast.MatchClass():
                yield "a test of a value's class", node.lineno
            case ast.MatchSingleton(bool()):
                yield "`case True` or `case False`", node.lineno
            case ast.Match(subject, cases) if self._sets and not isinstance(subject, ast.Tuple):
                patterns = (part for case in cases for part in ast.walk(case.pattern))
                if any(isinstance(p, ast.MatchSequence | ast.MatchMapping) for p in patterns):
                    yield "a `match` with a sequence or a mapping", node.lineno
            case ast.Compare(left, operators, others):
                for one, operator, other in zip([left, *others], operators, others, strict=False):
                    if isinstance(operator, ast.Is | ast.IsNot) and not self._is_fixed(one, other):
                        yield "`is`", node.lineno
        for child in inside:
            yield from self.inspections(child)

    def _value(self, node: ast.expr) -> object:
        """That of a constant, or of a name from outside the function and its attributes."""
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name not in self._bound:
                return outer_value(self._function, name, _UNKNOWN)
            case ast.Attribute(owner, name) if (held := self._value(owner)) is not _UNKNOWN:
                with contextlib.suppress(Exception):  # A property may be on a branch not taken.
                    return getattr(held, name)
        return _UNKNOWN

    def _is_inspector(self, node: ast.expr) -> bool:
        return _is_among(self._value(node), _INSPECTORS)

    def _is_plain(self, node: ast.expr) -> bool:
        match node:
            case ast.Name(name) if name in self._options:
                return True
            case ast.Call(called, [subject]) if self._is_inspector(called):
                return self._is_plain(subject)
        return self._value(node) is not _UNKNOWN

    def _rules_out_numbers(self, classes: ast.expr) -> bool:
        """Whether only numbers are symbolic, and the test is false of every number."""
        match classes:
            case ast.Tuple(parts):
                return all(map(self._rules_out_numbers, parts))
            case ast.BinOp(left, ast.BitOr(), right):
                return self._rules_out_numbers(left) and self._rules_out_numbers(right)
        return not self._sets and _is_among(self._value(classes), _NO_NUMBERS)

    def _is_fixed(self, *sides: ast.expr) -> bool:
        """Whether `is` answers alike in a plain run, as with None or a member of an enum."""
        values = (value for value in map(self._value, sides) if value is not _UNKNOWN)
        return all(map(self._is_plain, sides)) or any(
            type(value) not in (bool, int, float, Fraction, str, tuple, frozenset)
            for value in values
        )
