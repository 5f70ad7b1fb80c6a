"""Running a sequential rule so that it cannot learn the items' names or order without a refusal.

A run that is not refused is the same under every renaming. So renamed elections can be skipped
for a rule that does not promise to be neutral.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from axiomcheck._define.rules import SequentialRule
from axiomcheck._model.election import Election
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number
from axiomcheck._question.question import Question
from axiomcheck._trace.collections import Opaque
from axiomcheck._winners.sequential import Process

_LOOK = "a look at the items' names or order"
_HARMLESS = {"limit", "voters", "cost", "approvals", "fits", "_instance", "__class__"}


def blindfolded(question: Question) -> Question | None:
    """The question as a symmetric one; None if it is that already, or cannot be made so."""
    rule = question.rule
    # Without a start, the state is a set of names, which could be asked about any name unseen.
    if rule.neutral or not isinstance(rule, SequentialRule) or not rule.start:
        return None
    blind = replace(question, rule=_GuardedRule(rule))
    return blind if blind.symmetric else None


class _Name(Opaque):
    """An item without a name. All that it shows is whether it is another one."""

    def __eq__(self, other: object) -> bool:
        if other is not None and type(other) is not _Name:
            refuse(_LOOK)
        return other is self

    if not TYPE_CHECKING:
        __bool__ = lambda _: True  # noqa: E731 - no name is empty
        __class__ = property(lambda _: refuse(_LOOK))


class _Unnamed(Instance):
    """An election whose items are `_Name`s. It finds them by `id`, since they have no hash."""

    def __init__(self, named: Instance) -> None:
        names = tuple([cast(str, _Name()) for _ in named.items])
        super().__init__(named.limit, names, named.prices, named.profile)
        self._places = {id(name): at for at, name in enumerate(names)}

    def place(self, item: str) -> int:
        return self._places[id(item)] if id(item) in self._places else refuse(_LOOK)


class _Face(Election):
    """What the rule sees of an `_Unnamed`."""

    def __init__(self, instance: _Unnamed) -> None:
        object.__setattr__(self, "_instance", instance)
        object.__setattr__(self, "limit", instance.limit)

    def cost(self, items: str | Iterable[str]) -> Number:
        election = self._instance
        if issubclass(type(items), _Name | str):
            return election.prices[election.place(cast(str, items))]
        return sum([election.prices[election.place(item)] for item in items])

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
        unnamed = _Unnamed(election)
        face, start, blind = _Face(unnamed), self.start, copy.copy(self)
        assert start is not None
        blind.start = lambda _: start(face)
        blind.function = lambda _, *rest, **options: self.function(face, *rest, **options)
        return SequentialRule.process(blind, unnamed)
