"""What the rounds of a loop come to, once it has ended: a condition, or a set of items."""

from collections.abc import Iterable

from axiomcheck._ir.build import TRUE, is_empty, negation, satisfiable
from axiomcheck._ir.nodes import (
    ItemsOf,
    Loop,
    Node,
    Not,
    SetOperation,
    Single,
    Subset,
    Var,
    free_variables,
    substituted,
)
from axiomcheck._trace.state import Guards, current


def in_some_round(cases: Iterable[Guards]) -> Node:
    """That the guards of some case can all be met.

    The condition gets variables of its own, as it may be used in another loop over the same list.
    """
    shortened, trace = list(map(_with_sets_for_loops, cases)), current()
    loops = (guard for guards in shortened for guard in guards if isinstance(guard, Loop))
    variables = dict.fromkeys(loop.variable for loop in loops)
    renamed: dict[Var, Node] = {each: trace.variable(each.name, each.sort) for each in variables}
    return satisfiable([substituted(guard, renamed) for guard in guards] for guards in shortened)


def _with_sets_for_loops(guards: Guards) -> Guards:
    """A proof can do more with "these two sets meet" than with "some item is in both"."""
    for place in range(len(guards)):
        if items := items_that_pass(guards[place:]):
            return (*guards[:place], negation(is_empty(items)))
    return guards


def items_that_pass(guards: Guards) -> Node | None:
    """The set, if the guards are a loop over items and then tests of whether one is in a set."""
    if not (guards and isinstance(loop := guards[0], Loop) and isinstance(loop.over, ItemsOf)):
        return None
    items = loop.over.items
    for test in (test for test in guards[1:] if test != TRUE):
        asked = test.condition if isinstance(test, Not) else test
        if not isinstance(asked, Subset) or asked.left != Single(loop.variable):
            return None
        if loop.variable in free_variables(asked.right):
            return None
        items = SetOperation("&" if asked is test else "-", items, asked.right)
    return items
