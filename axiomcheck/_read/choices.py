"""Showing that a rule in plain Python returns only budgets that other rules gave it.

The function is not run. Its syntax tree is read again and again, and each variable collects all
that any assignment could put in it, until nothing grows. Conditions are never evaluated, so the
answer holds on every path. Whatever is not understood gives `ANYTHING`, and so does a list that
reaches code which might change it.
"""

from __future__ import annotations

import ast
import inspect
import itertools
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from types import FunctionType
from typing import TypeAlias

from axiomcheck._define.catalogue import find_rule
from axiomcheck._define.rules import DefinedRule, PlainRule
from axiomcheck._define.satisfaction import Approach
from axiomcheck._model.sources import is_internal, outer_value
from axiomcheck._model.syntax import syntax_of
from axiomcheck._numbers.sealed import refuse

_OTHER_WAYS_TO_BIND = (
    *(ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom, ast.ClassDef, ast.AsyncFunctionDef),
    *(ast.ExceptHandler, ast.Match, ast.NamedExpr),
)
_REFLECTION = frozenset({"eval", "exec", "globals", "locals", "vars"})
_MOST_PASSES = 30


class Token(Enum):
    ANYTHING = auto()
    ELECTION = auto()
    RUN = auto()
    PICK = auto()


@dataclass(frozen=True)
class Winner:
    """A budget that wins under the rule in the given election. It is a frozenset."""

    rule: DefinedRule


@dataclass(eq=False)
class Known:
    """An object that is the same in every call, such as a rule or a function."""

    value: object


@dataclass(eq=False)
class Collection:
    """All that one place in the code makes. A tuple of fixed length has its `fields` apart."""

    is_list: bool
    members: Values = field(default_factory=dict)
    fields: list[Values] = field(default_factory=list)


Value: TypeAlias = Token | Winner | Known | Collection
Values: TypeAlias = dict[Value, None]
"""What an expression may be, as a set that keeps its order."""


@dataclass
class Scope:
    function: FunctionType
    variables: dict[str, Values]
    returned: Values
    yielded: Values


def _one(value: Value) -> Values:
    return {value: None}


def _union(parts: Iterable[Values]) -> Values:
    return {value: None for part in parts for value in part}


def chosen_from(rule: PlainRule) -> list[DefinedRule]:
    """The rules among whose winners are all those of this one. It raises if that is not shown."""
    flow = _Flow()
    given = {name: flow.known(value) for name, value in rule.options.items()}
    given |= {"run": _one(Token.RUN)} if rule.runs_others else {}
    given |= {"pick": _one(Token.PICK)} if rule.picks else {}
    for _ in range(_MOST_PASSES):
        flow.has_grown = False
        result = flow.call_of(rule.function, [_one(Token.ELECTION)], given)
        budgets = flow.members(result) if rule.tied else result
        if not flow.has_grown:
            break
    # To return None is an error, so that is no further winner.
    budgets = {each: None for each in budgets if each not in flow.known(None)}
    rules = [each.rule for each in budgets if isinstance(each, Winner)]
    if flow.has_grown or not rules or len(rules) < len(budgets):
        refuse("a rule in plain Python that may return other budgets than `run` gives it")
    return rules


class _Flow:
    """Where values may flow, among a function and the helpers that it calls."""

    def __init__(self) -> None:
        self.has_grown = False
        self._known: dict[int, tuple[object, Values]] = {}
        self._made: dict[Hashable, Values] = {}
        self._collections: dict[Hashable, Collection] = {}
        self._scopes: dict[Hashable, Scope] = {}
        self._running: list[FunctionType] = []

    # Values.

    def _add(self, target: Values, values: Values) -> None:
        self.has_grown |= not values.keys() <= target.keys()
        target |= values

    def known(self, value: object) -> Values:
        if id(value) not in self._known:
            self._known[id(value)] = value, _one(Known(value))
            if type(value) in (tuple, list):
                assert isinstance(value, tuple | list)
                members = _union(map(self.known, value))
                self._known[id(value)] = value, _one(Collection(type(value) is list, members))
        return self._known[id(value)][1]

    def _collection(self, place: Hashable, members: Values, is_list: bool = False) -> Values:
        made = self._collections.setdefault(place, Collection(is_list))
        self._add(made.members, members)
        return _one(made)

    def _tuple(self, place: Hashable, fields: list[Values]) -> Values:
        made = self._collection(place, _union(fields))
        own = self._collections[place].fields
        own += [{} for _ in fields[len(own) :]]
        for target, values in zip(own, fields, strict=True):
            self._add(target, values)
        return made

    def members(self, values: Values, place: int | None = None) -> Values:
        """What the values may hold, at the `place` if that is given."""

        def of(value: Value) -> Values:
            if not isinstance(value, Collection):
                return _one(Token.ANYTHING)
            is_known = place is not None and place < len(value.fields)
            return value.fields[place or 0] if is_known else value.members

        return _union(map(of, values))

    def _escape(self, values: Values) -> Values:
        """Unknown code gets the values, and may put anything into the lists among them."""
        reached = [value for value in values if isinstance(value, Collection)]
        for collection in reached:  # The list grows as it is read.
            inside = (each for each in collection.members if isinstance(each, Collection))
            reached += [each for each in inside if each not in reached]
            if collection.is_list:
                self._add(collection.members, _one(Token.ANYTHING))
        return _one(Token.ANYTHING)

    # Variables and statements.

    def _look_up(self, name: str, scope: Scope) -> Values:
        if name in scope.variables:
            return dict(scope.variables[name])
        return self.known(outer_value(scope.function, name, NotImplemented))

    def _bind(self, target: ast.expr, values: Values, scope: Scope) -> None:
        match target:
            case ast.Name(name):
                self._add(scope.variables[name], values)
            case ast.Tuple(parts) | ast.List(parts) if not _has_a_star(parts):
                for place, part in enumerate(parts):
                    self._bind(part, self.members(values, place), scope)
            case _:
                self._escape(values)
                self._unknown(target, scope)

    def _unknown(self, node: ast.AST, scope: Scope) -> Values:
        """It may do anything with the variables that it names."""
        for name in (inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)):
            self._escape(self._look_up(name, scope))
        for inner in _in_scope(node):
            match inner:
                case ast.Name(id=name, ctx=ast.Store()) | ast.FunctionDef(name=name):
                    self._add(scope.variables[name], _one(Token.ANYTHING))
                case ast.Return():
                    self._add(scope.returned, _one(Token.ANYTHING))
                case ast.Yield() | ast.YieldFrom():
                    self._add(scope.yielded, _one(Token.ANYTHING))
        return _one(Token.ANYTHING)

    def _follow(self, statements: list[ast.stmt], scope: Scope) -> None:
        for statement in statements:
            match statement:
                case ast.Assign(targets, value):
                    for target in targets:
                        self._bind(target, self._value(value, scope), scope)
                case ast.AnnAssign(target, _, ast.expr() as value):
                    self._bind(target, self._value(value, scope), scope)
                case ast.For(target, values, body, orelse):
                    self._bind(target, self.members(self._value(values, scope)), scope)
                    self._follow(body + orelse, scope)
                case ast.If(test, body, orelse) | ast.While(test, body, orelse):
                    self._value(test, scope)
                    self._follow(body + orelse, scope)
                case ast.Return(ast.expr() as value):
                    self._add(scope.returned, self._value(value, scope))
                case ast.Expr(ast.Yield(ast.expr() as value)):
                    self._add(scope.yielded, self._value(value, scope))
                case ast.Expr(ast.YieldFrom(values)):
                    self._add(scope.yielded, self.members(self._value(values, scope)))
                case ast.Expr(value):
                    self._value(value, scope)
                case _:
                    self._unknown(statement, scope)

    # Expressions.

    def _value(self, node: ast.expr, scope: Scope) -> Values:
        def value(part: ast.expr) -> Values:
            return self._value(part, scope)

        match node:
            case ast.Name(name):
                return self._look_up(name, scope)
            case ast.Constant(constant):
                return self.known(constant)
            case ast.IfExp(test, then, otherwise):
                value(test)
                return value(then) | value(otherwise)
            case ast.Compare(left, _, others):
                _union(map(value, [left, *others]))
                return _one(Token.ANYTHING)
            case ast.UnaryOp(ast.Not(), test):
                value(test)
                return _one(Token.ANYTHING)
            case ast.BoolOp(_, parts):
                return _union(map(value, parts))
            case ast.Tuple(parts) if not _has_a_star(parts):
                return self._tuple((scope.function, node), list(map(value, parts)))
            case ast.Tuple(parts) | ast.List(parts):
                members = _union(map(value, parts))
                return self._collection(node, members, isinstance(node, ast.List))
            case ast.Starred(values):
                return self.members(value(values))
            case ast.BinOp(left, ast.Add(), right):
                sides = value(left) | value(right)
                if all(isinstance(side, Collection) for side in sides):
                    return self._collection(node, self.members(sides), is_list=True)
            case ast.Subscript(values, ast.Slice() as part):
                self._unknown(part, scope)
                return self._collection(node, self.members(value(values)), is_list=True)
            case ast.Subscript(values, ast.Constant(int(place))):
                return self.members(value(values), place)
            case ast.GeneratorExp(member, clauses) | ast.ListComp(member, clauses):
                members = self._comprehension(member, clauses, scope)
                return self._collection(node, members, isinstance(node, ast.ListComp))
            case ast.Call():
                return self._call(node, scope)
        return self._unknown(node, scope)

    def _comprehension(
        self, member: ast.expr, clauses: list[ast.comprehension], outer: Scope
    ) -> Values:
        own: dict[str, Values] = {name: {} for each in clauses for name in _assigned(each.target)}
        fresh = Scope(outer.function, outer.variables | own, outer.returned, outer.yielded)
        scope = self._scopes.setdefault((outer.function, member), fresh)
        for clause in clauses:
            values = self._value(clause.iter, outer if clause is clauses[0] else scope)
            self._bind(clause.target, self.members(values), scope)
            for test in clause.ifs:
                self._value(test, scope)
        return self._value(member, scope)

    # Calls.

    def _call(self, node: ast.Call, scope: Scope) -> Values:
        arguments = [self._value(argument, scope) for argument in node.args]
        if any(keyword.arg is None for keyword in node.keywords):
            return self._escape(_union([*arguments, self._unknown(node, scope)]))
        options = {str(keyword.arg): self._value(keyword.value, scope) for keyword in node.keywords}
        call = _Call(node, arguments, options)
        if isinstance(node.func, ast.Attribute):
            owners = self._value(node.func.value, scope)
            return _union(self._method(owner, node.func.attr, call) for owner in owners)
        return _union(self._function(each, call) for each in self._value(node.func, scope))

    def _unknown_call(self, callee: Value, call: _Call) -> Values:
        return self._escape(_union([_one(callee), *call.arguments, *call.options.values()]))

    def _method(self, owner: Value, name: str, call: _Call) -> Values:
        # A list that outlives the call would still hold the winners of other elections.
        is_own = owner in self._collections.values()
        match owner, name, call.listed:
            case Collection(members=members), "append", [member] if is_own:
                self._add(members, member)
                return self.known(None)
            case Collection(members=members), "extend", [more] if is_own:
                self._add(members, self.members(more))
                return self.known(None)
            case Known(DefinedRule() as rule), "using", []:
                return self._evaluated(rule.using, call)
            case Known(value), _, _ if inspect.ismodule(value) and hasattr(value, name):
                return _union(self._function(f, call) for f in self.known(getattr(value, name)))
        return self._unknown_call(owner, call)

    def _function(self, callee: Value, call: _Call) -> Values:
        match callee, call.listed:
            case Token.RUN, [rules, elections] if elections.keys() <= {Token.ELECTION}:
                return self._collection(call.node, _union(map(_winner_of, rules)))
            case Token.PICK, [choices]:
                return self._collection(call.node, self.members(choices), is_list=True)
            case Known(function), _ if _makes_a_rule(function):
                return self._evaluated(function, call)
            case Known(FunctionType() as function), list(arguments):
                return self.call_of(function, arguments, call.options)
            case Known(function), _ if (result := self._built_in(function, call)) is not None:
                return result
        return self._unknown_call(callee, call)

    def _built_in(self, function: object, call: _Call) -> Values | None:
        place, arguments = (call.node, id(function)), call.listed
        held = _union(map(self.members, call.arguments))
        if function is itertools.product and not call.options:
            if arguments is None:
                return self._collection(place, self._collection((place, "one"), held))
            fields = list(map(self.members, arguments))
            return self._collection(place, self._tuple((place, "one"), fields))
        if arguments is None or call.options.keys() - {"key", "reverse"}:
            return None
        if function is itertools.chain:
            return self._collection(place, held)
        if function is len:
            return _one(Token.ANYTHING)
        is_extreme = function is max or function is min
        candidates = _union(arguments) if is_extreme and len(arguments) > 1 else held
        if "key" in call.options:
            self._escape(candidates)
        if is_extreme or (function is next and len(arguments) == 1):
            return candidates
        if any(function is each for each in (list, tuple, sorted, iter, reversed)):
            is_list = function is not tuple
            return self._collection(place, held, is_list) if len(arguments) == 1 else None
        return None

    def _evaluated(self, function: object, call: _Call) -> Values:
        """One of our functions that make a rule, called on each choice of known arguments."""
        assert callable(function)
        given, results = [*call.arguments, *call.options.values()], []
        for choice in itertools.product(*given):
            values = [each.value for each in choice if isinstance(each, Known)]
            if call.listed is None or len(values) < len(choice):
                return self._escape(_union(given))
            if (key := (function, call.node, choice)) not in self._made:
                options = dict(zip(call.options, values[len(call.arguments) :], strict=True))
                self._made[key] = self.known(function(*values[: len(call.arguments)], **options))
            results.append(self._made[key])
        return _union(results)

    def call_of(
        self, function: object, arguments: list[Values], options: dict[str, Values]
    ) -> Values:
        """All the calls of one helper share its variables."""
        if not isinstance(function, FunctionType) or not (tree := _readable(function)):
            return self._escape(_union([*arguments, *options.values()]))
        signature = inspect.signature(function, follow_wrapped=False)
        names = [*signature.parameters, *(name for s in tree.body for name in _assigned(s))]
        fresh = Scope(function, {name: {} for name in names}, {}, {})
        scope = self._scopes.setdefault(function, fresh)
        given = signature.bind(*arguments, **options).arguments
        for name, parameter in signature.parameters.items():
            values = given[name] if name in given else self.known(parameter.default)
            self._add(scope.variables[name], values)
        if function not in self._running:
            self._running.append(function)
            self._follow(tree.body, scope)
            self._running.pop()
        if inspect.isgeneratorfunction(function):
            self._escape(scope.returned)
            return self._collection(function, scope.yielded)
        return dict(scope.returned)


@dataclass
class _Call:
    node: ast.Call
    arguments: list[Values]
    options: dict[str, Values]

    @property
    def listed(self) -> list[Values] | None:
        """The arguments, unless a star hides how many there are."""
        return None if _has_a_star(self.node.args) else self.arguments


def _makes_a_rule(function: object) -> bool:
    if isinstance(function, FunctionType) and is_internal(function.__code__.co_filename):
        return inspect.unwrap(function) is find_rule
    return isinstance(function, Approach)


def _winner_of(rule: Value) -> Values:
    if isinstance(rule, Known) and isinstance(rule.value, DefinedRule):
        return _one(Winner(rule.value))
    return _one(Token.ANYTHING)


def _has_a_star(parts: list[ast.expr]) -> bool:
    return any(isinstance(part, ast.Starred) for part in parts)


def _readable(function: FunctionType) -> ast.FunctionDef | None:
    """Its syntax tree, unless it can bind a variable in a way that is not followed here."""
    code = function.__code__
    tree = None if is_internal(code.co_filename) else syntax_of(code)
    if not isinstance(tree, ast.FunctionDef) or tree.args.vararg or tree.args.kwarg:
        return None
    for node in ast.walk(tree):
        if isinstance(node, _OTHER_WAYS_TO_BIND) or getattr(node, "id", None) in _REFLECTION:
            return None
    return tree


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The node and those inside it, without the insides of functions and comprehensions."""
    yield node
    if not isinstance(node, ast.FunctionDef | ast.Lambda | ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _in_scope(child)


def _assigned(node: ast.AST) -> Iterator[str]:
    for inner in _in_scope(node):
        match inner:
            case ast.Name(id=name, ctx=ast.Store()) | ast.FunctionDef(name=name):
                yield name
