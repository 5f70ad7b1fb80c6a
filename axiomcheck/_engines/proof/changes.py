"""Recognising an axiom's change by its edits, whatever the axiom then demands of the outcomes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

from axiomcheck._engines.proof.replacements import Replacement, replacement
from axiomcheck._ir.build import (
    TRUE,
    choice,
    conjunction,
    cost_of,
    funds,
    implication,
    is_empty,
    negation,
    same_set,
    union,
)
from axiomcheck._ir.forms import (
    NEW,
    OLD,
    OUTCOME,
    ChangeCase,
    ChangeVoters,
    Edited,
    JoinCase,
    NewItem,
    Parameter,
    Replace,
    WithLimit,
    WithVote,
    outcome_of_part,
)
from axiomcheck._ir.nodes import Limit, NewName, Node, Parts, SetOperation, Single, Sort, Var
from axiomcheck._ir.printing import show


class Kind(Enum):
    """The changes that some theorem is about."""

    SOME_NEW_ITEM = "a replacement, after which one of its items must be funded"
    EVERY_NEW_ITEM = "a replacement, after which all of its items must be funded"
    NEW_LIMIT = "a new limit"
    APPROVAL = "one more approval"
    APPROVALS = "a voter's approval of a set"
    NEW_VOTER = "a new voter who approves one item"
    NEW_VOTER_FOR_A_SET = "a new voter who approves a set"
    TWIN = "a twin"
    DELETION = "the deletion of an item"
    DEPARTURE = "a voter who leaves"
    JOIN = "a join of two electorates"


class Change(NamedTuple):
    """`promise` is what the theorems about this kind say of the outcomes before and after.

    They say it only if `provided` holds. For a departure, it depends on the rule and the `ballot`.
    """

    kind: Kind
    promise: Node = TRUE
    provided: Node = TRUE
    replacement: Replacement | None = None
    ballot: Node | None = None
    backwards: bool = False
    """Whether it leads from the changed election to the given one."""
    subject: Node | None = None
    """The items that gain support, are deleted or get a twin."""

    @property
    def items(self) -> Replacement:
        """For the kinds that are about items and the limit."""
        assert self.replacement is not None
        return self.replacement


def setting_of(change: Change) -> str:
    """What the theorem's symbols stand for in this axiom."""
    first, second = (
        ("the changed", "the given") if change.backwards else ("the given", "the changed")
    )
    if change.kind is Kind.JOIN:
        return ""
    text = f"E is {first} election, and E' is {second} one."
    if items := change.replacement:
        text += f" X is {items.words.before}, and Y is {items.words.after}."
    elif change.subject:
        text += f" The change is {change.kind.value}, and concerns {show(change.subject)}."
    return text


def changes_in(
    case: ChangeCase | JoinCase, parameters: tuple[Parameter, ...], alone: bool
) -> Iterator[Change]:
    """Each way in which a theorem may see the case."""
    kinds = {parameter.variable: parameter.kind for parameter in parameters}
    if isinstance(case, JoinCase):
        yield from _join(case)
        return
    match case.to.edits:
        case (WithVote(Var() as voter, SetOperation("|", one, other)),) if voter in (one, other):
            items = other if one == voter else one
            if isinstance(items, Single):
                yield Change(Kind.APPROVAL, _stay_funded(items), subject=items)
            else:
                disjoint = is_empty(SetOperation("&", voter, items))
                yield Change(Kind.APPROVALS, _stay_funded(items), disjoint, subject=items)
        case (WithVote(voter, SetOperation("-", same, Single() as items)),) if voter == same:
            yield Change(Kind.APPROVAL, _were_funded(items, items), backwards=True, subject=items)
        case (ChangeVoters("with_voters", (items,)),):
            kind = Kind.NEW_VOTER if isinstance(items, Single) else Kind.NEW_VOTER_FOR_A_SET
            yield Change(kind, _stay_funded(items), subject=items)
        case (ChangeVoters("without_voters", (ballot,)),):
            yield Change(Kind.DEPARTURE, ballot=ballot)
        case (Replace(Single(item) as items, ()),):
            gone = negation(funds(NEW, items))
            stays = implication(negation(funds(OLD, items)), same_set(NEW, OLD))
            yield Change(Kind.DELETION, conjunction([gone, stays]), subject=items)
        case (Replace(Single(item) as items, new),) if new == _twins(item):
            either = funds(NEW, union([items, Single(NewName(item))]), every=False)
            yield Change(
                Kind.TWIN, choice(funds(OLD, items), either, negation(either)), subject=items
            )
    yield from _replacements(case, kinds, alone)


def _stay_funded(old: Node, new: Node | None = None, every: bool = True) -> Node:
    return implication(funds(OLD, old), funds(NEW, new or old, every))


def _were_funded(old: Node, new: Node) -> Node:
    return implication(funds(NEW, new), funds(OLD, old))


def _twins(item: Node) -> tuple[NewItem, ...]:
    return NewItem(item, cost_of(item)), NewItem(NewName(item), cost_of(item))


def _join(case: JoinCase) -> Iterator[Change]:
    match case.of:
        case (
            Edited((ChangeVoters(one, Var() as group),)),
            Edited((ChangeVoters(other, rest),)),
        ) if group == rest and {one, other} == {"only_voters", "without_voters"}:
            first, second = outcome_of_part(0), outcome_of_part(1)
            yield Change(Kind.JOIN, implication(same_set(first, second), same_set(OUTCOME, first)))


def _replacements(case: ChangeCase, kinds: Mapping[Var, str], alone: bool) -> Iterator[Change]:
    limits = [edit.limit for edit in case.to.edits if isinstance(edit, WithLimit)]
    subjects = [Single(variable) for variable in kinds if variable.sort is Sort.ITEM]
    merged = [variable for variable, kind in kinds.items() if kind == "merge"]
    old: Node
    match [edit for edit in case.to.edits if not isinstance(edit, WithLimit)]:
        case [] if subjects or merged:
            old = names = [*merged, *subjects][0]
            new = None
        case [Replace(Single(item) as old, Parts(split) as new)] if item == split:
            names = new
        case [Replace(old, (_, *_) as new)] if old in (*subjects, *merged):
            names = union(Single(each.name) for each in new)
        case _:
            return
    when, limit = conjunction([case.path, case.when]), limits[-1] if limits else Limit()
    ways = [Kind.SOME_NEW_ITEM] + [Kind.EVERY_NEW_ITEM] * (not isinstance(names, Single))
    if case.demand == _stay_funded(old, names):  # Spare Z3 the weaker theorems.
        ways = ways[-1:]
    ways = [Kind.NEW_LIMIT] * (new is None) + ways
    for kind in ways:
        every = kind is not Kind.SOME_NEW_ITEM and not isinstance(names, Single)
        items = replacement(old, new, limit, when, every, alone)
        yield Change(kind, _stay_funded(old, names, every), replacement=items)
    if (
        isinstance(old, Single)
        and isinstance(names, Single)
        and case.demand != _stay_funded(old, names)
    ):
        undone = replacement(old, new, limit, when, False, alone).backwards()
        for kind in ways:
            yield Change(kind, _were_funded(old, names), replacement=undone, backwards=True)
