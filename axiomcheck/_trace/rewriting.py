"""The one pass over a function's syntax tree. It turns each loop into a call of `loops.py`.

Operators cannot see a loop. So the body of a `for` becomes a function of one member, and a
generator becomes a function that hands its values to a consumer. Whatever could carry something
from one round to the next is declined, or is deleted between rounds.
"""

from __future__ import annotations

import ast
import copy
import functools
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import NoReturn

from axiomcheck._errors import NotEncodableError
from axiomcheck._model.syntax import FunctionSyntax, nested_codes

RUNTIME = "_loops_"
"""The name by which rewritten code reaches `loops.py`."""

_STATEMENTS = (
    *(ast.FunctionDef, ast.Return, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr),
    *(ast.If, ast.For, ast.While, ast.Pass, ast.Continue, ast.Break, ast.Raise, ast.Assert),
)
_DECLINED = {
    ast.DictComp: "a dict comprehension",
    ast.Yield: "the value of a `yield`",
    ast.YieldFrom: "the value of a `yield from`",
}
_SCOPES = (ast.FunctionDef, ast.Lambda, ast.GeneratorExp, ast.ListComp, ast.SetComp)

# In these templates, a name in capitals is the place for a part of the user's code.
_FOR = """
def _forget_():
    nonlocal {names}
    {unset}
def _round_(_member_):
    nonlocal {names}
    TARGET = _member_
    BODY
_exit_ = _loops_.run_loop(VALUES, _round_, _forget_, {yields})
if _exit_ is None:
    ORELSE
elif _exit_ is not _loops_.BREAK:
    return {result}
"""
_GENERATOR = "_loops_.generator_of(VALUES, lambda _values_, _emit_: LOOPS)"
_CLAUSE = "_loops_.for_each(VALUES, lambda _member_: [INNER for TARGET in [_member_] if TEST])"


@functools.lru_cache(maxsize=256)
def rewritten_code(tree: FunctionSyntax, filename: str, free: tuple[str, ...]) -> CodeType:
    """The code of the rewritten function. A generator's takes its consumer as a first argument."""
    function = copy.deepcopy(tree)
    function.args.defaults, function.args.kw_defaults = [], [None] * len(function.args.kwonlyargs)
    if isinstance(function, ast.FunctionDef):
        function.decorator_list = []
    _Rewriter(filename).visit(function)
    # The enclosing function makes the variables of the closure, and `RUNTIME`, free again.
    enclosing = f"def _enclosing_({', '.join([RUNTIME, *free])}): FUNCTION"
    statement = function if isinstance(function, ast.FunctionDef) else ast.Expr(function)
    if isinstance(function, ast.FunctionDef):
        function.name = "_function_"  # Its own name must stay a global, if it was one.
    module = ast.Module(_filled(enclosing, tree, FUNCTION=[statement]), [])
    compiled = compile(ast.fix_missing_locations(module), filename, "exec", dont_inherit=True)
    return next(
        code for code in nested_codes(compiled) if code.co_name in ("_function_", "<lambda>")
    )


def is_generator(function: ast.AST) -> bool:
    return any(isinstance(node, ast.Yield | ast.YieldFrom) for node in _in_scope(function))


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes inside this one, without the insides of functions and comprehensions."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, _SCOPES):
            yield from _in_scope(child)


def _assigned(node: ast.AST) -> list[str]:
    names = set()
    for child in _in_scope(node):
        match child:
            case ast.Name(name, ast.Store()) | ast.FunctionDef(name):
                names.add(name)
    return sorted(names)


class _Filler(ast.NodeTransformer):
    def __init__(self, parts: dict[str, ast.expr | list[ast.stmt]]) -> None:
        self._parts = parts

    def visit_Expr(self, node: ast.Expr) -> object:
        part = self._parts.get(node.value.id) if isinstance(node.value, ast.Name) else None
        return (part or ast.Pass()) if isinstance(part, list) else self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> object:
        return self._parts.get(node.id, node)


def _filled(template: str, at: ast.AST, **parts: ast.expr | list[ast.stmt]) -> list[ast.stmt]:
    """The template's statements, on the line of the code that they replace."""
    module = ast.parse(template)
    for node in ast.walk(module):
        ast.copy_location(node, at)
    _Filler(parts).visit(module)
    return module.body


def _expression(template: str, at: ast.AST, **parts: ast.expr) -> ast.expr:
    (statement,) = _filled(template, at, **parts)
    assert isinstance(statement, ast.Expr)
    return statement.value


class _Rewriter(ast.NodeTransformer):
    def __init__(self, filename: str) -> None:
        self._file = Path(filename).name
        self._enclosing: list[type[ast.AST]] = []
        """The kinds of the functions and loops around the node in hand, the innermost last."""

    def _decline(self, what: str, node: ast.stmt | ast.expr) -> NoReturn:
        where = f"{self._file}, line {node.lineno}"
        raise NotEncodableError(f"{what} in a definition that loops over a set ({where})")

    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, ast.stmt | ast.expr):
            if what := _DECLINED.get(type(node)):
                self._decline(what, node)
            if isinstance(node, ast.stmt) and not isinstance(node, _STATEMENTS):
                self._decline(f"`{type(node).__name__.lower().removesuffix('def')}`", node)
            if isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Store):
                self._decline("an assignment to something other than a variable", node)
        visited: ast.AST = super().visit(node)
        return visited

    def _block(self, statements: list[ast.stmt], inside: type[ast.AST] | None) -> list[ast.stmt]:
        outer = self._enclosing
        self._enclosing = [*outer, inside] if inside else outer
        block = ast.Module(statements, [])
        self.generic_visit(block)
        self._enclosing = outer
        return block.body

    def _is_in_a_round(self) -> bool:
        """Whether the code in hand has moved into the function for a round of a `for`."""
        return next(kind for kind in self._enclosing[::-1] if kind is not ast.While) is ast.For

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if node.decorator_list:
            self._decline("a decorated inner function", node)
        generates, names = is_generator(node), _assigned(node)
        node.args, node.returns = self.visit(node.args), None  # type: ignore[assignment]
        # A variable that only a loop assigns must still belong to this function.
        declared = _filled(f"if False: {' = '.join([*names, 'None'])}", node)
        node.body = declared + self._block(node.body, ast.FunctionDef)
        if generates:
            node.args.posonlyargs.insert(0, ast.copy_location(ast.arg("_emit_"), node))
            node.decorator_list = [_expression("_loops_.generating", node)] * bool(self._enclosing)
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        node.annotation = None
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        assignment = ast.Assign([node.target], node.value) if node.value else ast.Pass()
        return self.visit(ast.copy_location(assignment, node))

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        self.generic_visit(node)
        assert isinstance(node.target, ast.Name)
        return [*_filled(f"_loops_.require_immutable({node.target.id})", node), node]

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        if not isinstance(node.value, ast.Yield | ast.YieldFrom):
            return self.generic_visit(node)
        each = isinstance(node.value, ast.YieldFrom)
        template = "_loops_.for_each(VALUE, _emit_)" if each else "_emit_(VALUE)"
        return _filled(template, node, VALUE=self._value(node.value.value))[0]

    def _value(self, node: ast.expr | None) -> ast.expr:
        value = self.visit(node or ast.Constant(None))
        assert isinstance(value, ast.expr)
        return value

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        node.func = _expression("_loops_.callee(FUNCTION)", node, FUNCTION=node.func)
        return node

    def visit_For(self, node: ast.For) -> list[ast.stmt]:
        names = _assigned(node)
        template = _FOR.format(
            names=", ".join(names),
            unset=f"{' = '.join(names)} = None; del {', '.join(names)}",
            yields=is_generator(ast.Module(node.body, [])),
            result="_exit_" if self._is_in_a_round() else "_exit_.value",
        )
        parts = {"TARGET": self._value(node.target), "VALUES": self._value(node.iter)}
        body, orelse = self._block(node.body, ast.For), self._block(node.orelse, None)
        return _filled(template, node, BODY=body, ORELSE=orelse, **parts)

    def visit_While(self, node: ast.While) -> ast.AST:
        node.test, node.body = self._value(node.test), self._block(node.body, ast.While)
        node.orelse = self._block(node.orelse, None)
        return node

    def visit_Continue(self, node: ast.Continue) -> ast.AST:
        return _filled("return", node)[0] if self._enclosing[-1] is ast.For else node

    def visit_Break(self, node: ast.Break) -> ast.AST:
        leaves_for = self._enclosing[-1] is ast.For
        return _filled("return _loops_.BREAK", node)[0] if leaves_for else node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        template = "return _loops_.Exit(VALUE)" if self._is_in_a_round() else "return VALUE"
        return _filled(template, node, VALUE=self._value(node.value))[0]

    def visit_GeneratorExp(self, node: ast.GeneratorExp | ast.ListComp | ast.SetComp) -> ast.expr:
        if any(isinstance(inner, ast.NamedExpr) for inner in ast.walk(node)):
            self._decline("`:=` in a comprehension, which outlasts its round,", node)
        loops = _expression("_emit_(VALUE)", node, VALUE=self._value(node.elt))
        first = node.generators[0]
        for clause in reversed(node.generators):
            tests = [ast.Constant(True), ast.Constant(True), *map(self._value, clause.ifs)]
            values = _expression("_values_", node) if clause is first else self._value(clause.iter)
            parts = {"TARGET": self._value(clause.target), "TEST": ast.BoolOp(ast.And(), tests)}
            loops = _expression(_CLAUSE, node, VALUES=values, INNER=loops, **parts)
        return _expression(_GENERATOR, node, VALUES=self._value(first.iter), LOOPS=loops)

    def visit_ListComp(self, node: ast.ListComp) -> ast.AST:
        return _expression("_loops_.listed(VALUES)", node, VALUES=self.visit_GeneratorExp(node))

    def visit_SetComp(self, node: ast.SetComp) -> ast.AST:
        return _expression("_loops_.set_of(VALUES)", node, VALUES=self.visit_GeneratorExp(node))
