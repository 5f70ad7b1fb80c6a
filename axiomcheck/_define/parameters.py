"""What an axiom ranges over. Each kind can be listed, made symbolic, saved and read back."""

import itertools
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Generic, NewType, Protocol, TypeAlias, TypeVar

from axiomcheck._errors import InputError
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import given_amount
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.terms import Number, as_amount, variable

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


_FEW_ITEMS = 10
_Value = TypeVar("_Value")
Symbolic: TypeAlias = tuple[Instance, _Value, Condition]
Saved: TypeAlias = Mapping[str, Any]
"""A change as a file gives it, unchecked."""


class Range(Generic[_Value]):
    """The values of one kind of parameter. `parts` bounds the parts of a split."""

    reshapes = False
    """Whether a symbolic value replaces the election by a more special one."""
    needs_twins = False
    """Whether a value needs items with the same supporters."""
    least_cost = 1
    """A value needs an item of at least this cost."""
    counts_voters = False
    """Whether the values depend on how many voters cast each ballot, and not just on who does."""

    def values(self, election: Instance, parts: int) -> Iterable[_Value]:
        raise NotImplementedError

    def sample(self, election: Instance, parts: int, random: Random) -> list[_Value]:
        """Some of the values: all of them, unless they grow much faster than the election."""
        return list(self.values(election, parts))

    def symbolic(self, election: Instance, parts: int) -> Iterator[Symbolic[_Value]]:
        """Cases that cover every value: the election, the value, and what they must satisfy."""
        return ((election, value, True) for value in self.values(election, parts))

    def role(self, value: _Value, item: str) -> Hashable:
        """Cases in which the items have the same roles differ only by a renaming."""
        raise NotImplementedError

    def saved(self, name: str, value: _Value, election: Instance) -> dict[str, object]:
        raise NotImplementedError

    def restored(self, name: str, saved: Saved, election: Instance) -> _Value:
        """The value that `saved` names. Raises `InputError` if it is out of the range."""
        raise NotImplementedError


class ItemRange(Range[str]):
    def values(self, election: Instance, parts: int) -> Iterable[str]:
        return election.items

    def role(self, value: str, item: str) -> Hashable:
        return item == value

    def saved(self, name: str, value: str, election: Instance) -> dict[str, object]:
        return {name: value}

    def restored(self, name: str, saved: Saved, election: Instance) -> str:
        return election.items[election.place(saved[name])]


class _SetRange(Range[Budget]):
    def role(self, value: Budget, item: str) -> Hashable:
        return item in value

    def saved(self, name: str, value: Budget, election: Instance) -> dict[str, object]:
        return {name: election.ordered(value)}

    def restored(self, name: str, saved: Saved, election: Instance) -> Budget:
        return election.named(election.mask(saved[name]))


class ItemsRange(_SetRange):
    def values(self, election: Instance, parts: int) -> Iterable[Budget]:
        return map(frozenset, subsets(election.items))

    def sample(self, election: Instance, parts: int, random: Random) -> list[Budget]:
        items = election.items
        halves = [election.named(random.getrandbits(len(items))) for _ in range(3)]
        if len(items) <= _FEW_ITEMS:
            return halves
        # Half of a city's projects are never all funded, nor all on one ballot.
        return [halves[0], *(frozenset(random.sample(items, size)) for size in (0, 1, 1, 2, 3))]


class VoterRange(_SetRange):
    def values(self, election: Instance, parts: int) -> Iterable[Budget]:
        return [approves for approves, _ in election.ballots]

    def symbolic(self, election: Instance, parts: int) -> Iterator[Symbolic[Budget]]:
        return ((election, approves, voters >= 1) for approves, voters in election.ballots)

    def restored(self, name: str, saved: Saved, election: Instance) -> Budget:
        if election.mask(saved[name]) not in election.profile.counts:
            raise InputError("no voter casts the ballot that the change names")
        return super().restored(name, saved, election)


class SplitRange(Range[Split]):
    reshapes = True
    least_cost = 2

    def sample(self, election: Instance, parts: int, random: Random) -> list[Split]:
        splits = []
        for item, cost in election.costs.items():
            if (whole := int(cost)) >= 2:
                cuts = _some_cuts(whole, random.randrange(1, min(parts, whole)), random)
                splits.append(split_at(election, item, sorted(cuts)))
        return splits

    def values(self, election: Instance, parts: int) -> Iterator[Split]:
        for number in range(2, parts + 1):
            for item, cost in election.costs.items():
                for cuts in _all_cuts(1, int(cost), number - 1):
                    yield split_at(election, item, cuts)

    def symbolic(self, election: Instance, parts: int) -> Iterator[Symbolic[Split]]:
        for number, item in itertools.product(range(2, parts + 1), election.items):
            costs = [as_amount(variable("part", least=1)) for _ in range(number)]
            yield election.with_cost(item, sum(costs)), _split(election, item, costs), True

    def role(self, value: Split, item: str) -> Hashable:
        return len(value.parts) * (item == value.item)

    def saved(self, name: str, value: Split, election: Instance) -> dict[str, object]:
        return {"split": value.item, "into": dict(value.parts)}

    def restored(self, name: str, saved: Saved, election: Instance) -> Split:
        parts = {name: given_amount(cost, "a part's cost") for name, cost in saved["into"].items()}
        split, costs = Split(saved["split"], parts), parts.values()
        if len(costs) < 2 or min(costs) <= 0 or sum(costs) != election.cost(split.item):
            raise InputError("the parts are not a split of the item's cost")
        return split


class MergeRange(Range[Merge]):
    reshapes = True
    needs_twins = True

    def sample(self, election: Instance, parts: int, random: Random) -> list[Merge]:
        picks = (
            tuple(election.ordered(random.sample(group, random.randint(2, len(group)))))
            for group in same_supporters(election)
            for _ in group
        )
        return [_merge(election, items) for items in dict.fromkeys(picks)]

    def values(self, election: Instance, parts: int) -> Iterator[Merge]:
        for group in same_supporters(election):
            yield from (_merge(election, items) for items in subsets(group, least=2))

    def symbolic(self, election: Instance, parts: int) -> Iterator[Symbolic[Merge]]:
        for items in subsets(election.items, least=2):
            mask, profile = election.mask(items), election.profile
            counts = {b: n for b, n in profile.counts.items() if b & mask in (0, mask)}
            yield election.with_counts(counts), _merge(election, items), True

    def role(self, value: Merge, item: str) -> Hashable:
        return item in value.items

    def saved(self, name: str, value: Merge, election: Instance) -> dict[str, object]:
        return {"merged": list(value.items), "into": value.into}

    def restored(self, name: str, saved: Saved, election: Instance) -> Merge:
        items = tuple(election.ordered(set(saved["merged"])))
        if len(items) < 2 or not any({*items} <= {*group} for group in same_supporters(election)):
            raise InputError("the merged items are not two or more with the same supporters")
        if not isinstance(saved["into"], str):
            raise InputError("the merged item has no name")
        return Merge(items, saved["into"])


AnyRange: TypeAlias = Range[Any]
"""Which kind it is depends on an annotation in the user's function."""

RANGES: dict[object, AnyRange] = {
    Item: ItemRange(),
    Items: ItemsRange(),
    Voter: VoterRange(),
    Split: SplitRange(),
    Merge: MergeRange(),
}


def subsets(items: Iterable[str], least: int = 0) -> Iterator[tuple[str, ...]]:
    listed = tuple(items)
    for size in range(least, len(listed) + 1):
        yield from itertools.combinations(listed, size)


def same_supporters(election: Instance) -> list[list[str]]:
    groups: dict[tuple[int, ...], list[str]] = {}
    for item, rows in zip(election.items, election.profile.supporters, strict=True):
        groups.setdefault(tuple(rows), []).append(item)
    return [group for group in groups.values() if len(group) > 1]


def _fresh(election: Instance, names: Callable[[str], list[str]]) -> list[str]:
    mark = ""
    while not election.places.keys().isdisjoint(names(mark)):
        mark += "'"
    return names(mark)


def _split(election: Instance, item: str, costs: Sequence[Number]) -> Split:
    stem = item if item[-1].isalpha() else f"{item}."
    names = _fresh(election, lambda mark: [f"{stem}{k + 1}{mark}" for k in range(len(costs))])
    return Split(item, dict(zip(names, costs, strict=True)))


def _some_cuts(cost: int, how_many: int, random: Random) -> Iterable[int]:
    if cost > sys.maxsize:  # `sample` needs a range whose length is a machine integer.
        return {random.randrange(1, cost) for _ in range(how_many)}
    return random.sample(range(1, cost), how_many)


def _all_cuts(first: int, cost: int, how_many: int) -> Iterator[tuple[int, ...]]:
    """As `combinations`, which would first list every amount up to a cost in the billions."""
    if not how_many:
        yield ()
        return
    for cut in range(first, cost):
        yield from ((cut, *later) for later in _all_cuts(cut + 1, cost, how_many - 1))


def split_at(election: Instance, item: str, cuts: Iterable[int]) -> Split:
    """The split whose parts end at the given running totals, in ascending order."""
    ends = itertools.pairwise([0, *cuts, election.cost(item)])
    return _split(election, item, [end - start for start, end in ends])


def _merge(election: Instance, items: tuple[str, ...]) -> Merge:
    joint = "" if all(len(item) == 1 and item.isalpha() for item in items) else "+"
    return Merge(items, _fresh(election, lambda mark: [joint.join(items) + mark])[0])
