"""The numbers and conditions of a form, as Lean's terms over the rationals."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from axiomcheck._ir.forms import GOT, Unread
from axiomcheck._ir.nodes import (
    And,
    Arithmetic,
    Compare,
    Const,
    Figure,
    If,
    Node,
    Not,
    Or,
    PartialSum,
    Truth,
)
from axiomcheck._ir.objectives import Aggregate
from axiomcheck._ir.printing import show

_CONDITION, _COMPARISON, _SUM, _PRODUCT, _APPLICATION, _ATOM = range(6)
"""How tightly a term binds."""
_RELATIONS = {">=": "≥", ">": ">", "=": "="}


class UnstatedError(Exception):
    """The library's definitions cannot say the claim. The message says why."""


def term(node: Node, names: Mapping[Node, str]) -> str:
    """`names` has Lean's word for each thing that the node may read. Each must be a `Rat`."""
    return _Printer(names).within(_CONDITION, node)


def argument(node: Node, names: Mapping[Node, str]) -> str:
    return _Printer(names).within(_ATOM, node)


class _Printer:
    def __init__(self, names: Mapping[Node, str]) -> None:
        self._names = names

    def within(self, level: int, node: Node) -> str:
        text, binds = (self._names[node], _ATOM) if node in self._names else self._printed(node)
        return text if binds >= level else f"({text})"

    def _printed(self, node: Node) -> tuple[str, int]:
        # Lean takes bare numerals for naturals, so a term that may have no other leaf says `Rat`.
        match node:
            case Const(value):
                exact = Fraction(value)
                return (str(exact) if str(exact).isdigit() else f"({exact} : Rat)"), _ATOM
            case Arithmetic(symbol, left, right):
                level = _SUM if symbol in "+-" else _PRODUCT
                return f"{self.within(level, left)} {symbol} {self.within(level + 1, right)}", level
            case If(Compare(">=" | ">", left, right), then, other) if {then, other} == {
                left,
                right,
            }:
                both = f"{self.within(_ATOM, then)} {self.within(_ATOM, other)}"
                return f"{'max' if then == left else 'min'} {both}", _APPLICATION
            case If():
                parts = (node.condition, node.then, node.otherwise)
                test, yes, no = (self.within(_CONDITION, part) for part in parts)
                return f"(if {test} then {yes} else {no} : Rat)", _ATOM
            case PartialSum(index, weight, count) if count == Figure("count", GOT):
                return f"series (fun k => {term(weight, {index: 'k'})}) got.count", _APPLICATION
            case Aggregate(variable, kind, each):
                function = f"fun x => {term(each, {variable: 'x'})}"
                text = f"sumOver s ({function})" if kind == "sum" else f"{kind} (s.map {function})"
                return text, _APPLICATION
            case Truth(value):
                return str(value), _ATOM
            case Compare(relation, left, right):
                sides = self.within(_SUM, left), self.within(_SUM, right)
                return f" {_RELATIONS[relation]} ".join(sides), _COMPARISON
            case Not(condition):
                return f"¬ {self.within(_ATOM, condition)}", _COMPARISON
            case And(conditions) | Or(conditions):
                joint = " ∧ " if isinstance(node, And) else " ∨ "
                return joint.join(self.within(_COMPARISON, each) for each in conditions), _CONDITION
            case Unread(reason):
                raise UnstatedError(f"axiomcheck cannot read {reason}")
        raise UnstatedError(f"the Lean library has no word for `{show(node)}`")
