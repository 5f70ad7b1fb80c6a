"""Sets of items of any size, as unions of the regions of a Venn diagram.

A *circle* is a set that nothing defines, such as the outcome or a ballot. Each has a bit, a region
is the mask of the circles that it lies in, and a region has an unknown size and an unknown cost.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from axiomcheck._errors import NoProofError
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._numbers.conditions import Condition, implies
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import Number, atom_of, if_else, variable

_MOST_CIRCLES = 8
_MOST_REGIONS = 48
_TOO_MANY = "the axiom relates too many sets at once"


def _submasks(mask: int) -> Iterator[int]:
    part = mask
    while part:
        yield part
        part = (part - 1) & mask
    yield 0


@dataclass(frozen=True)
class VennSet:
    """A set made of `circles` by union, intersection and difference."""

    circles: int
    regions: frozenset[int]
    name: str = field(compare=False)

    def has(self, region: int) -> bool:
        return region & self.circles in self.regions

    def _joined(self, other: VennSet, word: str, keep: Callable[[bool, bool], bool]) -> VennSet:
        circles = self.circles | other.circles
        if circles.bit_count() > _MOST_CIRCLES:
            raise NoProofError(_TOO_MANY)
        kept = (
            region for region in _submasks(circles) if keep(self.has(region), other.has(region))
        )
        return VennSet(circles, frozenset(kept), f"{self.name}_{word}_{other.name}")

    def __and__(self, other: VennSet) -> VennSet:
        return self._joined(other, "and", operator.and_)

    def __or__(self, other: VennSet) -> VennSet:
        return self._joined(other, "or", operator.or_) if self.regions else other

    def __sub__(self, other: VennSet) -> VennSet:
        return self._joined(other, "less", operator.gt)


NOTHING = VennSet(0, frozenset(), "nothing")
EVERYTHING = VennSet(0, frozenset({0}), "items")


@dataclass(frozen=True)
class Circle:
    """A subset of `home`. If `single`, it is one item of it, unless `home` is empty."""

    items: VennSet
    home: VennSet
    single: bool


class Diagram:
    """The circles drawn so far, and unknowns for the figures of the sets asked about."""

    def __init__(self) -> None:
        self.circles: list[Circle] = []
        self.sets: dict[Atom, VennSet] = {}
        """For the unknown of each figure, the set that it is a figure of."""
        self._figures: dict[VennSet, SetSummary] = {}

    def draw(self, name: str, home: VennSet = EVERYTHING, single: bool = False) -> VennSet:
        bit = 1 << len(self.circles)
        self.circles.append(Circle(VennSet(bit, frozenset({bit}), name), home, single))
        return self.circles[-1].items

    def figures(self, items: VennSet) -> SetSummary:
        if not items.regions:
            return SetSummary()
        if items not in self._figures:
            summary = self._figures[items] = SetSummary.unknown(items.name)
            self.sets |= {atom_of(getattr(summary, figure)): items for figure in FIGURES}
        return self._figures[items]

    def is_empty(self, items: VennSet) -> Condition:
        return self.figures(items).count == 0


class Regions:
    """The regions into which the circles of a finished diagram cut the items."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram, self._drawn = diagram, len(diagram.circles)
        regions = [0]
        for at, circle in enumerate(diagram.circles):
            regions += [region | 1 << at for region in regions if circle.home.has(region)]
            if len(regions) > _MOST_REGIONS:
                raise NoProofError(_TOO_MANY)
        self._parts = {
            region: SetSummary(variable("region_count", least=0), variable("region_cost", least=0))
            for region in regions
        }

    def parts_of(self, items: VennSet) -> list[SetSummary]:
        assert not items.circles >> self._drawn
        return [part for region, part in self._parts.items() if items.has(region)]

    def _count(self, items: VennSet) -> Number:
        return sum([part.count for part in self.parts_of(items)])

    def facts(self, atoms: Iterable[Atom]) -> Iterator[Condition]:
        """What is true of the regions, and of the figures among `atoms`."""
        yield self._count(EVERYTHING) >= 1
        for part in self._parts.values():
            yield (part.cost >= part.count) & implies(part.count == 0, part.cost == 0)
        for circle in self._diagram.circles:
            if circle.single:
                yield self._count(circle.items) == if_else(self._count(circle.home) > 0, 1, 0)
        for atom in atoms:
            if items := self._diagram.sets.get(atom):
                whole = self._diagram.figures(items)
                cost = sum([part.cost for part in self.parts_of(items)])
                if atom is not atom_of(whole.cost):
                    yield whole.count == self._count(items)
                if atom is not atom_of(whole.count):
                    yield whole.cost == cost
                if atom not in (atom_of(whole.count), atom_of(whole.cost)):
                    yield whole.consistent()
