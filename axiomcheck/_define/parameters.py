"""What an axiom ranges over. Each kind can be listed, made symbolic, saved and read back."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any, NewType, Protocol

from axiomcheck._errors import InputError
from axiomcheck._logic.formulas import Condition
from axiomcheck._logic.terms import Number, variable
from axiomcheck._model.election import Budget, Election, _amount
from axiomcheck._model.profile import Profile

Item = NewType("Item", str)
"""Any item of the election."""
Items = NewType("Items", frozenset[str])
"""Any set of items."""
Voter = NewType("Voter", frozenset[str])
"""Any voter, known by the items that she approves."""
Outcome = NewType("Outcome", frozenset[str])
"""Each winning budget."""


class Wins(Protocol):
    """Tells whether a set of items is among the winning budgets."""

    def __call__(self, budget: Budget, /) -> Condition: ...


@dataclass(frozen=True)
class Split:
    """Any item, cut into two or more `parts` (name: cost) that together cost the same."""

    item: str
    parts: Mapping[str, Number]


@dataclass(frozen=True)
class Merge:
    """Any two or more `items` with the same supporters, and a fresh name to merge them `into`."""

    items: tuple[str, ...]
    into: str


Symbolic = tuple[Election, Any, Condition]


class Domain:
    """The values of one kind of parameter. `parts` bounds the parts of a split."""

    reshapes = False
    """Whether a symbolic value replaces the election by a more special one."""
    needs_twins = False
    """Whether a value needs items with the same supporters."""
    least_cost = 1
    """A value needs an item of at least this cost."""

    def values(self, election: Election, parts: int) -> Iterable[Any]:
        raise NotImplementedError

    def sample(self, election: Election, parts: int, random: Random) -> list[Any]:
        """Some of the values: all of them, unless they grow much faster than the election."""
        return list(self.values(election, parts))

    def symbolic(self, election: Election, parts: int) -> Iterator[Symbolic]:
        """Cases that cover every value: the election, the value, and what they must satisfy."""
        return ((election, value, True) for value in self.values(election, parts))

    def role(self, value: Any, item: str) -> Hashable:
        """Cases in which the items have the same roles differ only by a renaming."""
        return item in value

    def saved(self, name: str, value: Any, election: Election) -> dict[str, Any]:
        return {name: election._ordered(value)}

    def restored(self, name: str, saved: Mapping[str, Any], election: Election) -> Any:
        """The value that `saved` names. Raises `InputError` if it is none of the domain's."""
        return election._named(election._mask(saved[name]))


class ItemDomain(Domain):
    def values(self, election: Election, parts: int) -> Iterable[str]:
        return election.items

    def role(self, value: str, item: str) -> Hashable:
        return item == value

    def saved(self, name: str, value: str, election: Election) -> dict[str, Any]:
        return {name: value}

    def restored(self, name: str, saved: Mapping[str, Any], election: Election) -> str:
        return election.items[election._place(saved[name])]


class ItemsDomain(Domain):
    def values(self, election: Election, parts: int) -> Iterable[Budget]:
        return map(frozenset, subsets(election.items))

    def sample(self, election: Election, parts: int, random: Random) -> list[Budget]:
        return [election._named(random.getrandbits(len(election.items))) for _ in range(3)]


class VoterDomain(Domain):
    def values(self, election: Election, parts: int) -> Iterable[Budget]:
        return [ballot.approves for ballot in election.ballots]

    def symbolic(self, election: Election, parts: int) -> Iterator[Symbolic]:
        return ((election, approves, voters >= 1) for approves, voters in election._ballots)

    def restored(self, name: str, saved: Mapping[str, Any], election: Election) -> Any:
        if election._mask(saved[name]) not in election._profile.counts:
            raise InputError("no voter casts the ballot that the change names")
        return super().restored(name, saved, election)


class SplitDomain(Domain):
    reshapes = True
    least_cost = 2

    def sample(self, election: Election, parts: int, random: Random) -> list[Split]:
        splits = []
        for item, cost in election.costs.items():
            if (whole := int(cost)) >= 2:
                cuts = random.sample(range(1, whole), random.randrange(1, min(parts, whole)))
                splits.append(split_at(election, item, sorted(cuts)))
        return splits

    def values(self, election: Election, parts: int) -> Iterator[Split]:
        for number in range(2, parts + 1):
            for item, cost in election.costs.items():
                for cuts in itertools.combinations(range(1, int(cost)), number - 1):
                    yield split_at(election, item, cuts)

    def symbolic(self, election: Election, parts: int) -> Iterator[Symbolic]:
        for number, item in itertools.product(range(2, parts + 1), election.items):
            costs = [variable("part", least=1) for _ in range(number)]
            yield election.with_cost(item, sum(costs)), _split(election, item, costs), True

    def role(self, value: Split, item: str) -> Hashable:
        return len(value.parts) * (item == value.item)

    def saved(self, name: str, value: Split, election: Election) -> dict[str, Any]:
        return {"split": value.item, "into": dict(value.parts)}

    def restored(self, name: str, saved: Mapping[str, Any], election: Election) -> Split:
        parts = {name: _amount(cost, "a part's cost") for name, cost in saved["into"].items()}
        split = Split(saved["split"], parts)
        costs = split.parts.values()
        if len(costs) < 2 or min(costs) <= 0 or sum(costs) != election.cost(split.item):
            raise InputError("the parts are not a split of the item's cost")
        return split


class MergeDomain(Domain):
    reshapes = True
    needs_twins = True

    def sample(self, election: Election, parts: int, random: Random) -> list[Merge]:
        picks = (
            tuple(election._ordered(random.sample(group, random.randint(2, len(group)))))
            for group in same_supporters(election)
            for _ in group
        )
        return [_merge(election, items) for items in dict.fromkeys(picks)]

    def values(self, election: Election, parts: int) -> Iterator[Merge]:
        for group in same_supporters(election):
            yield from (_merge(election, items) for items in subsets(group, least=2))

    def symbolic(self, election: Election, parts: int) -> Iterator[Symbolic]:
        for items in subsets(election.items, least=2):
            mask, profile = election._mask(items), election._profile
            counts = {b: n for b, n in profile.counts.items() if b & mask in (0, mask)}
            narrowed = Profile(profile.width, counts)
            special = Election._of(election.limit, election.items, election._prices, narrowed)
            yield special, _merge(election, items), True

    def role(self, value: Merge, item: str) -> Hashable:
        return item in value.items

    def saved(self, name: str, value: Merge, election: Election) -> dict[str, Any]:
        return {"merged": list(value.items), "into": value.into}

    def restored(self, name: str, saved: Mapping[str, Any], election: Election) -> Merge:
        items = tuple(election._ordered(set(saved["merged"])))
        if len(items) < 2 or not any({*items} <= {*group} for group in same_supporters(election)):
            raise InputError("the merged items are not two or more with the same supporters")
        return Merge(items, saved["into"])


DOMAINS: dict[object, Domain] = {
    Item: ItemDomain(),
    Items: ItemsDomain(),
    Voter: VoterDomain(),
    Split: SplitDomain(),
    Merge: MergeDomain(),
}


def subsets(items: Iterable[str], least: int = 0) -> Iterator[tuple[str, ...]]:
    listed = tuple(items)
    for size in range(least, len(listed) + 1):
        yield from itertools.combinations(listed, size)


def same_supporters(election: Election) -> list[list[str]]:
    groups: dict[tuple[int, ...], list[str]] = {}
    for item, rows in zip(election.items, election._profile.supporters, strict=True):
        groups.setdefault(tuple(rows), []).append(item)
    return [group for group in groups.values() if len(group) > 1]


def _fresh(election: Election, names: Callable[[str], list[str]]) -> list[str]:
    mark = ""
    while not election._places.keys().isdisjoint(names(mark)):
        mark += "'"
    return names(mark)


def _split(election: Election, item: str, costs: list[Number]) -> Split:
    stem = item if item[-1].isalpha() else f"{item}."
    names = _fresh(election, lambda mark: [f"{stem}{k + 1}{mark}" for k in range(len(costs))])
    return Split(item, dict(zip(names, costs, strict=True)))


def split_at(election: Election, item: str, cuts: Iterable[int]) -> Split:
    """The split whose parts end at the given running totals, in ascending order."""
    ends = itertools.pairwise([0, *cuts, election.cost(item)])
    return _split(election, item, [end - start for start, end in ends])


def _merge(election: Election, items: tuple[str, ...]) -> Merge:
    joint = "" if all(len(item) == 1 and item.isalpha() for item in items) else "+"
    return Merge(items, _fresh(election, lambda mark: [joint.join(items) + mark])[0])
