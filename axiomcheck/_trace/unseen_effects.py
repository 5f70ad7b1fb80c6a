"""Source that may have an effect in a plain run, of which a traced run shows nothing."""

import ast
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import CodeType

from axiomcheck._errors import NotEncodableError
from axiomcheck._model.syntax import syntax_of
from axiomcheck._trace.state import Trace

_SET_OPERATORS: dict[type[ast.operator], str] = {ast.BitOr: "|", ast.BitAnd: "&", ast.Sub: "-"}
_MAKE_TEXT = frozenset({"str", "chr", "repr", "format"})
_OF_TEXT_ALONE = frozenset(dir(str)) - {"count", "index", "replace"}
"""The methods that a string has, and that an election and a list lack."""


def require_no_unseen_effects(codes: Iterable[CodeType], trace: Trace) -> None:
    """The `trace` of these functions has ended, and tells which effects could matter."""
    for code in codes:
        for node in ast.walk(tree) if (tree := syntax_of(code)) else ():
            if isinstance(node, ast.stmt | ast.expr) and (what := _effect(node, trace)):
                where = f"{Path(code.co_filename).name}, line {node.lineno}"
                raise NotEncodableError(f"{what} ({where})")


def _effect(node: ast.stmt | ast.expr, trace: Trace) -> str | None:
    if isinstance(node, ast.Try | ast.TryStar | ast.With):
        return "a `try` or a `with`, which may hide an error of plain values"
    if isinstance(node, ast.AugAssign):
        symbol = _SET_OPERATORS.get(type(node.op))
        if symbol in trace.on_mutable_sets:
            return f"`{symbol}=`, which may change a plain set in place"
    if trace.has_hashed_an_item and _has_computed_keys(node):
        return "a set or a dict of computed text, which may single out an item by its name"
    return None


def _has_computed_keys(node: ast.AST) -> bool:
    """An item that is looked up among strings is never found, and nothing shows that it was."""
    sources: Sequence[ast.AST | None]
    match node:
        case ast.Call(ast.Name("set" | "frozenset"), [ast.Constant(str())]):
            return True
        case ast.Call(ast.Name("set" | "frozenset" | "dict") | ast.Attribute(_, "fromkeys")):
            sources = node.args
        case ast.Set(members) | ast.Dict(members):
            sources = members
        case ast.SetComp(key, clauses) | ast.DictComp(key, _, clauses):
            sources = [key, *(clause.iter for clause in clauses)]
        case _:
            return False
    return any(_computes_text(part) for each in sources if each for part in ast.walk(each))


def _computes_text(node: ast.AST) -> bool:
    match node:
        case ast.JoinedStr():
            return True
        case ast.BinOp(ast.Constant(str())) | ast.BinOp(_, _, ast.Constant(str())):
            return True
        case ast.Call(ast.Name(name)):
            return name in _MAKE_TEXT
        case ast.Call(ast.Attribute(_, name)):
            return name in _OF_TEXT_ALONE
    return False
