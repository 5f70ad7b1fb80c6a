"""Expressions about an election of any size. They are frozen, and equal if they are built alike."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal, TypeVar

from axiomcheck._numbers.amounts import Amount

_Node = TypeVar("_Node", bound="Node")


class Sort(StrEnum):
    CONDITION = "condition"
    NUMBER = "number"
    ITEM = "item"
    SET = "set of items"
    GROUP = "group of voters"


@dataclass(frozen=True)
class Node:
    """A part of a form. An expression derives from the class of its sort, or is a `Var`."""


class ConditionNode(Node):
    sort = Sort.CONDITION


class NumberNode(Node):
    sort = Sort.NUMBER


class ItemNode(Node):
    sort = Sort.ITEM


class SetNode(Node):
    sort = Sort.SET


@dataclass(frozen=True)
class Var(Node):
    """A parameter, or a variable that a binder introduces. `serial` tells namesakes apart."""

    name: str
    sort: Sort
    serial: int = 0


@dataclass(frozen=True)
class Binder(Node):
    """A node whose other fields may speak of its `variable`."""

    variable: Var


# Numbers. All arithmetic is exact.


@dataclass(frozen=True)
class Const(NumberNode):
    value: Amount


@dataclass(frozen=True)
class Arithmetic(NumberNode):
    operator: Literal["+", "-", "*", "/"]
    left: Node
    right: Node


@dataclass(frozen=True)
class If(NumberNode):
    condition: Node
    then: Node
    otherwise: Node


@dataclass(frozen=True)
class PartialSum(Binder, NumberNode):
    """The sum of `weight`, as the variable goes from 1 to `count`."""

    weight: Node
    count: Node


@dataclass(frozen=True)
class Figure(NumberNode):
    """A set's `count`, its `cost`, or the cost of its `cheapest` or `dearest` item."""

    name: str
    items: Node


@dataclass(frozen=True)
class Limit(NumberNode):
    pass


@dataclass(frozen=True)
class VoterCount(NumberNode):
    pass


@dataclass(frozen=True)
class CountVoters(Binder, NumberNode):
    """How many voters approve all of `approving`, and have a ballot that passes `test`."""

    approving: Node
    test: Node


@dataclass(frozen=True)
class LargestGroup(Binder, NumberNode):
    """The public function `largest_group`. The variable is a member's ballot."""

    approving: Node
    claim: Node


@dataclass(frozen=True)
class Total(NumberNode):
    """`Accounts.total`."""

    item: Node


@dataclass(frozen=True)
class Cap(NumberNode):
    """`Accounts.cap`, for an item whose supporters hold its cost."""

    item: Node


@dataclass(frozen=True)
class Payers(NumberNode):
    """`Accounts.payers`."""

    item: Node


@dataclass(frozen=True)
class Part(NumberNode):
    """The part that `Accounts.best_part` gives, or 0 if it gives None."""

    item: Node


@dataclass(frozen=True)
class PartCap(NumberNode):
    """The cap that `Accounts.best_part` gives, for an item whose `Part` is positive."""

    item: Node


# Items, and sets of them.


@dataclass(frozen=True)
class FirstItem(ItemNode):
    pass


@dataclass(frozen=True)
class NewName(ItemNode):
    """A name that no item has: for the twin of an item, or for the merger of a set."""

    source: Node


@dataclass(frozen=True)
class Name(ItemNode):
    """A name that the definition spells out."""

    text: str


@dataclass(frozen=True)
class Empty(SetNode):
    pass


@dataclass(frozen=True)
class AllItems(SetNode):
    pass


@dataclass(frozen=True)
class Single(SetNode):
    item: Node


@dataclass(frozen=True)
class Parts(SetNode):
    """The two or more parts of a `Split` of the item."""

    item: Node


@dataclass(frozen=True)
class SetOperation(SetNode):
    operator: Literal["|", "&", "-"]
    left: Node
    right: Node


# What a loop ranges over.


@dataclass(frozen=True)
class ItemsOf(Node):
    items: Node


@dataclass(frozen=True)
class SubsetsOf(Node):
    items: Node


@dataclass(frozen=True)
class Budgets(Node):
    pass


@dataclass(frozen=True)
class DeservedSets(Node):
    pass


@dataclass(frozen=True)
class Loop(Node):
    """Among a list of guards, it gives the variable each value in turn for those that follow."""

    variable: Var
    over: Node


# Conditions.


@dataclass(frozen=True)
class Truth(ConditionNode):
    value: bool


@dataclass(frozen=True)
class Compare(ConditionNode):
    relation: Literal[">=", ">", "="]
    left: Node
    right: Node


@dataclass(frozen=True)
class Subset(ConditionNode):
    left: Node
    right: Node


@dataclass(frozen=True)
class Not(ConditionNode):
    condition: Node


@dataclass(frozen=True)
class And(ConditionNode):
    conditions: tuple[Node, ...]


@dataclass(frozen=True)
class Or(ConditionNode):
    conditions: tuple[Node, ...]


@dataclass(frozen=True)
class Exists(Binder, ConditionNode):
    over: Node
    body: Node


@dataclass(frozen=True)
class Wins(ConditionNode):
    items: Node


@dataclass(frozen=True)
class Payable(Binder, ConditionNode):
    """The public function `payable`. The variable is an item outside `bought`."""

    bought: Node
    keeping: Node
    among: Node
    above: Node | None
    stable: bool


def sort_of(node: Node) -> Sort:
    assert isinstance(node, Var | ConditionNode | NumberNode | ItemNode | SetNode)
    return node.sort


def children(node: Node) -> Iterator[Node]:
    for value in vars(node).values():
        members = value if isinstance(value, tuple) else (value,)
        yield from (member for member in members if isinstance(member, Node))


def walk(node: Node) -> Iterator[Node]:
    """The node, and every node inside it."""
    yield node
    for child in children(node):
        yield from walk(child)


def free_variables(node: Node) -> set[Var]:
    if isinstance(node, Var):
        return {node}
    inside = {variable for child in children(node) for variable in free_variables(child)}
    return inside - {node.variable} if isinstance(node, Binder) else inside


def substituted(node: _Node, values: Mapping[Var, Node]) -> _Node:
    """The node with values in the place of free variables, which no binder inside it may bind."""

    def put(part: object) -> object:
        if isinstance(part, Var):
            return values.get(part, part)
        if isinstance(part, tuple):
            return tuple(map(put, part))
        if isinstance(part, Node):
            return replace(part, **{name: put(value) for name, value in vars(part).items()})
        return part

    return put(node)  # type: ignore[return-value]
