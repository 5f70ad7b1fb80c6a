"""The numbers that a user's domains name. A random draw would seldom hit one of them."""

import ast
import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from random import Random
from types import CodeType

from axiomcheck._define.domains import Domain
from axiomcheck._model.calls import per_call
from axiomcheck._model.instance import lettered
from axiomcheck._model.sources import reachable_code
from axiomcheck._model.syntax import nested_codes, syntax_of
from axiomcheck._numbers.concolic import Log
from axiomcheck._question.simple_elections import simple_election

_GREATEST = 10**12
_TRIALS = 12
_OPERATIONS: dict[type, Callable[[int, int], object]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Pow: lambda base, exponent: base**exponent if abs(exponent) < 64 else None,
}


@per_call
def named_numbers(domains: tuple[Domain, ...]) -> list[int]:
    """Those in the source, and those that runs compare with, as there may be no source."""
    found: list[object] = []
    for domain in domains:
        if codes := list(reachable_code(domain.function)):
            found += [number for code in codes for number in _written(code)]
            found += _compared_with(domain)
    return sorted({number for number in found if type(number) is int and 1 < number < _GREATEST})


def _written(code: CodeType) -> Iterator[object]:
    """Without source, the code's constants must do. Python may leave small numbers out of those."""
    if tree := syntax_of(code):
        return map(_value, ast.walk(tree))
    return (constant for nested in nested_codes(code) for constant in nested.co_consts)


def _value(node: ast.AST) -> object:
    """Of a literal, or of arithmetic on whole literals such as `2 * 10**6`. Otherwise None."""
    if isinstance(node, ast.Constant):
        return node.value
    if isinstance(node, ast.BinOp) and (operation := _OPERATIONS.get(type(node.op))):
        left, right = _value(node.left), _value(node.right)
        if type(left) is int and type(right) is int and min(left, right) >= 0:
            return operation(left, right)
    return None


def _compared_with(domain: Domain) -> Iterator[object]:
    random = Random(0)
    for trial in range(_TRIALS):
        plain, log = simple_election(random, 1 + trial % 4), Log(wary=True)
        limit, *costs = log.variables([int(plain.limit), *map(int, plain.prices)])
        counts = log.variables(list(plain.profile.counts.values()))
        with suppress(Exception):  # A plain run shows whether the fault is the domain's.
            ballots = dict(zip(plain.profile.counts, counts, strict=True))
            domain.condition(lettered(limit, costs, ballots))
        yield from (comparison.right for comparison in log.comparisons)
