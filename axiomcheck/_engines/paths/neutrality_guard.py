"""Running a sequential rule so that it cannot learn the items' names or order without a refusal.

A run that is not refused is the same under every renaming. So renamed elections can be skipped
for a rule that does not promise to be neutral.
"""

from __future__ import annotations

import copy
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from axiomcheck._define.rules import SequentialRule
from axiomcheck._model.election import Election
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.sealed import Sealed, refuse, sealed_hash
from axiomcheck._question.question import Question
from axiomcheck._winners.sequential import Process

_LOOK = "a look at the items' names or order"
_HARMLESS = {"limit", "voters", "cost", "approvals", "fits", "_instance", "_listed", "__class__"}


def blindfolded(question: Question) -> Question | None:
    """The question as a symmetric one; None if it is that already, or cannot be made so."""
    rule = question.rule
    # Without a start, the state is a set of names, which could be asked about any name unseen.
    if rule.neutral or not isinstance(rule, SequentialRule) or not rule.start:
        return None
    blind = replace(question, rule=_GuardedRule(rule))
    return blind if blind.symmetric else None


class _Name(Sealed):
    """Only axiomcheck may use it as a key, or take it for a string."""

    __slots__ = ("_hash",)

    def __init__(self, name: str) -> None:
        self._hash = hash(name)  # So that a lookup of the name itself comes to `__eq__`.

    def __hash__(self) -> int:
        sealed_hash(self)
        return self._hash

    def __eq__(self, other: object) -> bool:
        if other is not None and type(other) is not _Name:
            refuse(_LOOK)
        return other is self

    if not TYPE_CHECKING:

        @property
        def __class__(self):
            sealed_hash(self)
            return str


class _Face(Election):
    def __init__(self, instance: Instance) -> None:
        object.__setattr__(self, "_instance", instance)
        object.__setattr__(self, "limit", instance.limit)

    def __getattribute__(self, name: str) -> object:
        if name not in _HARMLESS:
            refuse(_LOOK)
        return object.__getattribute__(self, name)

    def __eq__(self, other: object) -> bool:
        refuse(_LOOK)

    def __hash__(self) -> int:
        refuse(_LOOK)


class _GuardedRule(SequentialRule):
    def __init__(self, rule: SequentialRule) -> None:
        vars(self).update(vars(rule), neutral=True)

    def process(self, election: Instance) -> Process:
        unnamed = election.with_names([cast(str, _Name(item)) for item in election.items])
        face, start, blind = _Face(unnamed), self.start, copy.copy(self)
        assert start is not None
        blind.start = lambda _: start(face)
        blind.function = lambda _, *rest, **options: self.function(face, *rest, **options)
        return SequentialRule.process(blind, unnamed)
