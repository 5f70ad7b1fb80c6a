"""Building nodes, with the few simplifications that make equal definitions read alike."""

from collections.abc import Iterable, Sequence

from axiomcheck._ir.nodes import (
    And,
    CountVoters,
    Empty,
    Exists,
    Figure,
    If,
    Loop,
    Node,
    Not,
    Or,
    SetOperation,
    Single,
    Sort,
    Subset,
    Truth,
    Var,
    sort_of,
)

TRUE, FALSE = Truth(True), Truth(False)


def negation(condition: Node) -> Node:
    if isinstance(condition, Truth):
        return Truth(not condition.value)
    return condition.condition if isinstance(condition, Not) else Not(condition)


def _joined(kind: type[And | Or], neutral: Truth, conditions: Iterable[Node]) -> Node:
    parts: dict[Node, None] = {}
    for condition in conditions:
        inside = condition.conditions if isinstance(condition, kind) else (condition,)
        parts |= dict.fromkeys(part for part in inside if part != neutral)
    if (decisive := negation(neutral)) in parts:
        return decisive
    return kind(tuple(parts)) if len(parts) > 1 else next(iter(parts), neutral)


def conjunction(conditions: Iterable[Node]) -> Node:
    return _joined(And, TRUE, conditions)


def disjunction(conditions: Iterable[Node]) -> Node:
    return _joined(Or, FALSE, conditions)


def implication(premise: Node, conclusion: Node) -> Node:
    return disjunction([negation(premise), conclusion])


def choice(condition: Node, then: Node, otherwise: Node) -> Node:
    """`then if condition else otherwise`, for two numbers or two conditions."""
    if then == otherwise:
        return then
    if sort_of(then) is Sort.NUMBER:
        return If(condition, then, otherwise)
    if then == TRUE:
        return disjunction([condition, otherwise])
    if otherwise == TRUE:
        return implication(condition, then)
    sides = conjunction([condition, then]), conjunction([negation(condition), otherwise])
    return disjunction(sides)


def satisfiable(cases: Iterable[Sequence[Node]]) -> Node:
    """That the guards of some case can all be met. A guard is a condition or a `Loop`."""
    by_first: dict[Node, list[Sequence[Node]]] = {}
    for guards in cases:
        if not guards:
            return TRUE
        by_first.setdefault(guards[0], []).append(guards[1:])
    return disjunction(_guarded(first, satisfiable(rest)) for first, rest in by_first.items())


def _guarded(guard: Node, body: Node) -> Node:
    if isinstance(guard, Loop):
        return FALSE if body == FALSE else Exists(guard.variable, guard.over, body)
    return conjunction([guard, body])


def union(sets: Iterable[Node]) -> Node:
    whole: Node = Empty()
    for items in dict.fromkeys(sets):
        whole = items if whole == Empty() else SetOperation("|", whole, items)
    return whole


def is_empty(items: Node) -> Node:
    return Subset(items, Empty())


def same_set(one: Node, other: Node) -> Node:
    return TRUE if one == other else conjunction([Subset(one, other), Subset(other, one)])


def funds(budget: Node, items: Node, every: bool = True) -> Node:
    """That the budget holds `every` one of the items, or else at least one."""
    if every or isinstance(items, Single):
        return Subset(items, budget)
    return negation(is_empty(SetOperation("&", items, budget)))


def cost_of(item: Node) -> Node:
    return Figure("cost", Single(item))


def approvals_of(item: Node) -> Node:
    return CountVoters(Var("ballot", Sort.SET), Single(item), TRUE)
