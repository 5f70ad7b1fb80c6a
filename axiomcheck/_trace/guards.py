"""What must hold before anything relies on what a definition did with symbolic values."""

import ast
import builtins
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import FunctionType

from axiomcheck._errors import NotEncodableError
from axiomcheck._model.snapshots import snapshot
from axiomcheck._model.sources import names_in, reachable_functions
from axiomcheck._model.syntax import syntax_of
from axiomcheck._numbers.sealed import refuse

_INSPECTORS = (type, id, isinstance)


def require_traceable(function: object) -> None:
    """No value can notice that its type or its identity is asked, so the source must not ask."""
    for reached in reachable_functions(function):
        # In `type(x) is int`, the call is the more telling of the two.
        for what, line in sorted(_inspections(reached), key=lambda found: found[0] == "`is`"):
            raise NotEncodableError(
                f"{what}, which could tell a symbolic value from a plain one "
                f"({Path(reached.__code__.co_filename).name}, line {line})"
            )


def _inspections(function: FunctionType) -> Iterator[tuple[str, int]]:
    code = function.__code__
    if (tree := syntax_of(code)) is None:
        for name in names_in(code):
            if name == "__class__" or _is_inspector(function, name):
                yield f"`{name}`", code.co_firstlineno
        return
    body = tree.body if isinstance(tree.body, list) else [tree.body]
    for node in (node for statement in body for node in ast.walk(statement)):
        match node:
            case ast.Name(name) if name in code.co_varnames:
                continue
            case ast.Name(name) if _is_inspector(function, name):
                yield f"a call of {name}()", node.lineno
            case ast.Attribute(_, "__class__" | "isinstance") | ast.MatchClass():
                yield "a test of a value's class", node.lineno
            case ast.MatchSingleton(bool()):
                yield "`case True` or `case False`", node.lineno
            case ast.Compare(left, operators, others) if _compares_identity(operators):
                if not any(_is_sentinel(function, side) for side in (left, *others)):
                    yield "`is`", node.lineno


def _is_inspector(function: FunctionType, name: str) -> bool:
    value = function.__globals__.get(name, getattr(builtins, name, None))
    return any(value is inspector for inspector in _INSPECTORS)


def _compares_identity(operators: list[ast.cmpop]) -> bool:
    return any(isinstance(operator, ast.Is | ast.IsNot) for operator in operators)


def _is_sentinel(function: FunctionType, side: ast.expr) -> bool:
    """Whether it is None, or a global such as an enum's member, which no traced value can be."""
    while isinstance(side, ast.Attribute):
        side = side.value
    if isinstance(side, ast.Name) and side.id not in function.__code__.co_varnames:
        return not isinstance(function.__globals__.get(side.id, 0), int | str)
    return isinstance(side, ast.Constant) and side.value is None


class Memory:
    """All that some functions can reach. One traced call would not show what they keep there."""

    def __init__(self, functions: Iterable[object]) -> None:
        self._functions = list(functions)
        self._before = snapshot(self._functions, thorough=True)

    def require_unchanged(self) -> None:
        now = snapshot(self._functions, thorough=True)
        if self._before is None or now is None:
            refuse("a definition that holds an object in which it could keep notes unseen")
        if not now.matches(self._before):
            refuse("a definition that changes a variable or an object outside its own call")


def require_same(traced: object, plain: object, where: str) -> None:
    if traced != plain:
        raise NotEncodableError(f"a definition whose formula differs from its result on {where}")
