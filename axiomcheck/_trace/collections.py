"""Tracers for items, for sets of any size, and for what a loop over such a set makes."""

from __future__ import annotations

import functools
from collections.abc import Callable, ItemsView, Iterable, Iterator, KeysView, ValuesView
from fractions import Fraction
from typing import Any, Literal, NoReturn, cast

from axiomcheck._ir.build import cost_of, is_empty, negation, same_set, union
from axiomcheck._ir.nodes import (
    AllItems,
    Figure,
    FirstItem,
    ItemsOf,
    Loop,
    Name,
    NewName,
    Node,
    SetOperation,
    Single,
    Sort,
    Subset,
)
from axiomcheck._model.ballots import Ballot
from axiomcheck._numbers.conditions import Condition, negate
from axiomcheck._numbers.sealed import Sealed, refuse
from axiomcheck._numbers.terms import Number
from axiomcheck._trace.numbers import NumberTracer, Tracer, node_of, traced_condition
from axiomcheck._trace.rounds import in_some_round, items_that_pass
from axiomcheck._trace.state import Consumer, Guards, current

PLAIN_COLLECTIONS = (list, tuple, set, frozenset, dict, range, str, KeysView, ValuesView, ItemsView)
"""A loop over one of these leaves it as it was, which cannot be said of an iterator."""
BY_NAME = "an item that is singled out by its name"
_AS_A_WHOLE = "a use of a set's members other than one by one"


class Opaque(Sealed):
    """It refuses what Python would otherwise answer by itself, from the object's identity."""

    def _refuse(self, *_: object) -> NoReturn:
        refuse("a look at particular items, or at how many there are")

    __iter__ = __len__ = __contains__ = __getitem__ = __bool__ = _refuse

    def __eq__(self, other: object) -> Any:
        self._refuse()

    def __ne__(self, other: object) -> Any:
        return negate(self == other)


class ItemTracer(Tracer, Opaque):
    def __init__(self, node: Node) -> None:
        self._node = node

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, ItemTracer):
            refuse(BY_NAME)
        mine, theirs = self._node, node_of(other)
        if mine == theirs or NewName(mine) == theirs or mine == NewName(theirs):
            return mine == theirs
        return traced_condition(Subset(Single(mine), Single(theirs)))

    def __hash__(self) -> int:
        """All items collide, so that a set or a dict has to ask whether two of them are one."""
        trace = current()
        trace.has_hashed_an_item = True
        return trace.item_hash


def item_node(item: object) -> Node:
    if isinstance(item, str):
        return Name(item)
    return node_of(item) if isinstance(item, ItemTracer) else refuse("something that is no item")


class CollectionTracer(Tracer, Opaque):
    """The items of a set in some order, as a tuple or a sorted list has them."""

    def __init__(self, node: Node) -> None:
        self._node = node

    def __iter__(self) -> NoReturn:  # type: ignore[override]
        current().needs_source(_AS_A_WHOLE)

    __len__ = __iter__  # type: ignore[assignment]

    def __bool__(self) -> bool:  # type: ignore[override]
        return current().branch(negation(is_empty(self._node)))

    def __contains__(self, item: object) -> bool:  # type: ignore[override]
        return current().branch(Subset(Single(item_node(item)), self._node))


class ElectionItems(CollectionTracer):
    """`Election.items`, of which there is always a first."""

    def __init__(self) -> None:
        super().__init__(AllItems())

    def __getitem__(self, place: object) -> ItemTracer:  # type: ignore[override]
        return ItemTracer(FirstItem()) if type(place) is int and place == 0 else self._refuse()


class SetTracer(CollectionTracer):
    def _with(self, symbol: Literal["|", "&", "-"], other: object) -> SetTracer:
        if isinstance(other, ItemTracer | str):  # A plain set would take the letters of its name.
            self._refuse()
        return SetTracer(SetOperation(symbol, self._node, set_node(other)))

    def union(self, other: object) -> SetTracer:
        return self._with("|", other)

    def intersection(self, other: object) -> SetTracer:
        return self._with("&", other)

    def difference(self, other: object) -> SetTracer:
        return self._with("-", other)

    __or__, __and__, __sub__ = union, intersection, difference

    def __ror__(self, other: object) -> SetTracer:
        return self.union(_left_of("|", other))

    def __rand__(self, other: object) -> SetTracer:
        return self.intersection(_left_of("&", other))

    def __rsub__(self, other: object) -> SetTracer:
        return SetTracer(_as_a_set(_left_of("-", other))).difference(self)

    def isdisjoint(self, other: object) -> Condition:
        return traced_condition(is_empty(node_of(self.intersection(other))))

    def issubset(self, other: object) -> Condition:
        return traced_condition(is_empty(node_of(self.difference(other))))

    def issuperset(self, other: object) -> Condition:
        if isinstance(other, ItemTracer | str):
            self._refuse()
        return traced_condition(Subset(set_node(other), self._node))

    __le__, __ge__ = issubset, issuperset

    def __lt__(self, other: object) -> Condition:
        return self.issubset(other) & negate(self.issuperset(other))

    def __gt__(self, other: object) -> Condition:
        return self.issuperset(other) & negate(self.issubset(other))

    def __eq__(self, other: object) -> Any:
        return traced_condition(same_set(self._node, _as_a_set(other)))


def _left_of(symbol: str, operand: object) -> object:
    """Python also comes here for `|=` and the like, which in a plain run would change a `set`."""
    if isinstance(operand, set):
        current().on_mutable_sets.add(symbol)
    return operand


def _as_a_set(items: object) -> Node:
    if not isinstance(items, SetTracer | set | frozenset):
        refuse("a comparison of a set with something that is no set")
    return set_node(items)


def set_node(items: object) -> Node:
    """The set that an item, a set, or a plain collection of items stands for."""
    if isinstance(items, CollectionTracer):
        return node_of(items)
    if isinstance(items, ItemTracer):
        return Single(node_of(items))
    if isinstance(items, str):
        refuse(BY_NAME)
    if not isinstance(items, PLAIN_COLLECTIONS) or isinstance(items, Ballot):
        refuse("items that are collected one by one")
    return union(Single(item_node(item)) for item in items)


class Stream(Opaque):
    """An iterator of any length. `produce` hands a consumer its typical members, under guards."""

    def __init__(self, produce: Callable[[Consumer], object]) -> None:
        self._produce, self._token, self._loops = produce, object(), current().loops

    def feed(self, consumer: Consumer) -> None:
        trace = current()
        if trace.loops != self._loops:
            refuse("an iterator that is carried from one round of a loop to the next")
        trace.spend(self._token)
        self._produce(consumer)

    def __iter__(self) -> Iterator[Any]:  # type: ignore[override]
        members = listed(self)
        return iter(members) if isinstance(members, list) else current().needs_source(_AS_A_WHOLE)

    def __len__(self) -> NoReturn:  # type: ignore[override]
        raise TypeError("an iterator has no length")  # `list` asks, and goes on without one.


class ListTracer(Opaque):
    """A list of any length, as its typical members with their guards."""

    def __init__(self, members: list[tuple[Guards, Any]]) -> None:
        self._members = members

    def feed(self, consumer: Consumer) -> None:
        for guards, member in self._members:
            current().explore(functools.partial(consumer, member), guards)

    def __bool__(self) -> bool:  # type: ignore[override]
        return current().branch(in_some_round(guards for guards, _ in self._members))

    @property
    def is_over_items(self) -> bool:
        """Whether each of its loops picks items by no other test than being in some sets."""
        return all(items_that_pass(guards) for guards, _ in self._members)

    def _selections(self) -> Iterator[tuple[Node, Node, Any]]:
        """The items that each loop picks, its variable, and the member that it makes of one."""
        for guards, member in self._members:
            if not (items := items_that_pass(guards)):
                refuse("a set or a sum of the members that pass a test other than `in`")
            yield items, cast(Loop, guards[0]).variable, member

    def sets(self) -> Iterator[Node]:
        """Sets that together have its members, if those are items."""
        for items, item, member in self._selections():
            yield items if item_node(member) == item else refuse(_AS_A_WHOLE)

    def summed(self, term: Callable[[Any], object]) -> Number:
        """The sum of a term for each member, which must be the item's cost or a constant."""
        total: Number = 0
        for items, item, member in self._selections():
            if type(value := term(member)) is int:
                total += value * NumberTracer(Figure("count", items))
            elif isinstance(value, NumberTracer) and node_of(value) == cost_of(item):
                total += NumberTracer(Figure("cost", items))
            else:
                refuse("a sum over a set of anything but costs or a whole constant")
        return total


def loop_over(name: str, sort: Sort, over: Node) -> Stream:
    """The members of a range, for which one new variable stands."""

    def produce(consumer: Consumer) -> None:
        trace = current()
        variable = trace.variable(name, sort)
        member = ItemTracer(variable) if sort is Sort.ITEM else SetTracer(variable)
        trace.explore(lambda: consumer(member), [Loop(variable, over)])

    return Stream(produce)


def is_symbolic(values: object) -> bool:
    return isinstance(values, CollectionTracer | Stream | ListTracer)


def for_each(values: object, consumer: Consumer) -> None:
    """Hand the consumer each member of a plain collection, or the typical members of another."""
    if isinstance(values, CollectionTracer):
        values = loop_over("p", Sort.ITEM, ItemsOf(node_of(values)))
    if isinstance(values, Stream | ListTracer):
        values.feed(consumer)
        return
    for member in plain_members(values):
        consumer(member)


def plain_members(values: object) -> Iterable[Any]:
    if is_symbolic(values):
        refuse(_AS_A_WHOLE)
    if not isinstance(values, PLAIN_COLLECTIONS):
        refuse(f"a loop over a {type(values).__name__}, which may carry something between rounds")
    return values


def listed(values: object) -> list[Any] | ListTracer:
    """`list(values)`."""
    if not is_symbolic(values):
        return list(plain_members(values))
    members = current().collect(functools.partial(for_each, values))
    if not all(_can_wait(member) for _, member in members):
        refuse("a list of functions or iterators, which may read a loop's variable later")
    if any(guards for guards, _ in members):
        return ListTracer(members)
    return [member for _, member in members]


def _can_wait(value: object) -> bool:
    if isinstance(value, list | tuple | set | frozenset):
        return all(map(_can_wait, value))
    if isinstance(value, Tracer | ListTracer | int | float | Fraction | str | None):
        return True
    fields = None if isinstance(value, Stream) or callable(value) else vars(value)
    return fields is not None and all(
        _can_wait([*field.values()] if isinstance(field, dict) else field)
        for field in fields.values()
    )
