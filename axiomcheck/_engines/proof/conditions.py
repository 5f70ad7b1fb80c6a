"""Taking apart the conditions of a form, for a proof that one follows from others."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace

from axiomcheck._ir import nodes
from axiomcheck._ir.build import FALSE, TRUE, conjunction, disjunction, is_empty, negation
from axiomcheck._ir.nodes import Node, Sort, Var, substituted, walk

Count = nodes.CountVoters | nodes.LargestGroup
BALLOT = Var("A", Sort.SET, -1)
"""The bound variable of the counts that a proof writes itself."""
NOBODY: Node = nodes.Const(0)
EVERYBODY: Node = nodes.VoterCount()


def with_children(node: Node, changed: Callable[[Node], Node]) -> Node:
    """The node with each of its children changed."""

    def put(part: object) -> object:
        if isinstance(part, tuple):
            return tuple(map(put, part))
        return changed(part) if isinstance(part, Node) else part

    return replace(node, **{name: put(part) for name, part in vars(node).items()})


@functools.lru_cache(maxsize=4096)
def canonical(node: Node) -> Node:
    """Equal for nodes that differ only in the names of their bound variables."""
    node = with_children(node, canonical)
    if not isinstance(node, nodes.Binder):
        return node
    binders = sum(isinstance(part, nodes.Binder) for part in walk(node))
    return substituted(node, {node.variable: Var("", node.variable.sort, binders)})


def pushed(condition: Node) -> Node:
    """A negated conjunction or disjunction, with the negation moved one level in."""
    match condition:
        case nodes.Not(nodes.And(parts)):
            return disjunction(map(negation, parts))
        case nodes.Not(nodes.Or(parts)):
            return conjunction(map(negation, parts))
    return condition


def outside_binders(node: Node) -> Iterator[Node]:
    """As `walk`, but it does not enter a loop, a count of voters or any other binder."""
    yield node
    if not isinstance(node, nodes.Binder):
        for child in nodes.children(node):
            yield from outside_binders(child)


def counts_in(condition: Node) -> list[Node]:
    return list(dict.fromkeys(n for n in outside_binders(condition) if isinstance(n, Count)))


def is_arithmetic(condition: Node) -> bool:
    """Whether it has no loop and no payment, except within its counts."""
    return not any(isinstance(n, nodes.Exists | nodes.Payable) for n in outside_binders(condition))


def at_least(more: Node, less: Node) -> Node:
    return nodes.Compare(">=", more, less)


def times(one: Node, other: Node) -> Node:
    return nodes.Arithmetic("*", one, other)


def is_positive(number: Node) -> Node:
    return nodes.Compare(">", number, nodes.Const(0))


def is_covered(amount: Node, voters: Node) -> Node:
    """That so many voters' share of the limit covers the amount."""
    return at_least(times(voters, nodes.Limit()), times(amount, nodes.VoterCount()))


def is_counted(count: Node, ballot: Node, size: Node) -> Node:
    """That a voter with this ballot is counted, or may be in a group that has this size."""
    if not isinstance(count, Count):
        return {NOBODY: FALSE, EVERYBODY: TRUE}[count]
    hers = substituted(count, {count.variable: ballot})
    test = hers.test if isinstance(hers, nodes.CountVoters) else is_covered(hers.claim, size)
    approves = TRUE if count.approving == nodes.Empty() else nodes.Subset(count.approving, ballot)
    return conjunction([approves, test])


def is_in_range(value: Node, over: Node) -> Node:
    """That a loop comes to this item or set."""
    cost = nodes.Figure("cost", value)
    match over:
        case nodes.ItemsOf(nodes.AllItems()) | nodes.SubsetsOf(nodes.AllItems()):
            return TRUE
        case nodes.ItemsOf(items):
            return nodes.Subset(nodes.Single(value), items)
        case nodes.SubsetsOf(items):
            return nodes.Subset(value, items)
        case nodes.Budgets():
            return at_least(nodes.Limit(), cost)
    assert isinstance(over, nodes.DeservedSets)
    supporters = nodes.CountVoters(BALLOT, value, TRUE)
    deserved = [is_positive(supporters), is_covered(cost, supporters)]
    return conjunction([negation(is_empty(value)), *deserved])


def instance(loop: nodes.Exists, value: Node) -> Node:
    """That the value is one of those that the loop looks for."""
    body = substituted(loop.body, {loop.variable: value})
    return conjunction([is_in_range(value, loop.over), body])
