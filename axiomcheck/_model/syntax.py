"""The syntax tree of a loaded function, if a source that compiles to its code can be found."""

import __future__

import ast
import contextlib
import functools
import linecache
import warnings
from collections.abc import Iterator
from types import CodeType
from typing import TypeAlias

FunctionSyntax: TypeAlias = ast.FunctionDef | ast.Lambda

kept_sources: dict[str, str] = {}
"""The text of files as they were run, and in a worker, that of the notebook's cells."""


def source_of(filename: str) -> str:
    """The file's text, or "". A notebook gives its cells to `linecache` as if they were files."""
    return kept_sources.get(filename) or "".join(linecache.getlines(filename))


def syntax_of(code: CodeType) -> FunctionSyntax | None:
    """The tree is shared, so copy it before you change it."""
    if found := _located(source_of(code.co_filename), code):
        return found
    linecache.checkcache(code.co_filename)  # The file may have been edited and imported again.
    return _located("".join(linecache.getlines(code.co_filename)), code)


def nested_codes(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of each function and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_codes(constant)


@functools.lru_cache(maxsize=1024)
def _located(source: str, code: CodeType) -> FunctionSyntax | None:
    with contextlib.suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        module = _parsed(source)
        for statement in module.body:
            if _first_line(statement) <= code.co_firstlineno <= (statement.end_lineno or 0):
                found = [node for node in ast.walk(statement) if _may_be(node, code)]
                # A notebook compiles each statement alone, which can give other code.
                alone = ast.Module([statement], [])
                if len(found) == 1 and any(_compiles_to(unit, code) for unit in (alone, module)):
                    assert isinstance(found[0], FunctionSyntax)
                    return found[0]
    return None


@functools.lru_cache(maxsize=64)
def _parsed(source: str) -> ast.Module:
    return ast.parse(source)


def _first_line(statement: ast.stmt) -> int:
    return min(node.lineno for node in (statement, *getattr(statement, "decorator_list", ())))


def _may_be(node: ast.AST, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        return (node.name, _first_line(node)) == (code.co_name, code.co_firstlineno)
    if not isinstance(node, ast.Lambda) or code.co_name != "<lambda>":
        return False
    parameters = tuple(parameter.arg for parameter in (*node.args.posonlyargs, *node.args.args))
    return (node.lineno, parameters) == (code.co_firstlineno, code.co_varnames[: code.co_argcount])


def _compiles_to(module: ast.Module, code: CodeType) -> bool:
    flags = code.co_flags & __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    return code in nested_codes(compile(module, code.co_filename, "exec", flags, dont_inherit=True))
