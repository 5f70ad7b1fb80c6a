"""Sets of items of any size, as unions of the regions of a Venn diagram.

A *circle* is a set that nothing defines, such as the outcome or a ballot. Each has a bit, a region
is the mask of the circles that it lies in, and a region has an unknown size and an unknown cost.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from axiomcheck._engines.proof.steps import NoProofError
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._model.profile import bits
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
class Shape:
    """A set made of `circles` by union, intersection and difference."""

    circles: int
    regions: frozenset[int]
    name: str = field(compare=False)

    def has(self, region: int) -> bool:
        return region & self.circles in self.regions

    def _joined(self, other: Shape, word: str, keep: Callable[[bool, bool], bool]) -> Shape:
        circles = self.circles | other.circles
        if circles.bit_count() > _MOST_CIRCLES:
            raise NoProofError(_TOO_MANY)
        kept = (
            region for region in _submasks(circles) if keep(self.has(region), other.has(region))
        )
        return Shape(circles, frozenset(kept), f"{self.name}_{word}_{other.name}")

    def __and__(self, other: Shape) -> Shape:
        return self._joined(other, "and", operator.and_)

    def __or__(self, other: Shape) -> Shape:
        return self._joined(other, "or", operator.or_) if self.regions else other

    def __sub__(self, other: Shape) -> Shape:
        return self._joined(other, "less", operator.gt)


NOTHING = Shape(0, frozenset(), "nothing")
EVERYTHING = Shape(0, frozenset({0}), "items")


@dataclass(frozen=True)
class Circle:
    """A subset of `home`. If `single`, it is one item of it, unless `home` is empty."""

    shape: Shape
    home: Shape
    single: bool


class Diagram:
    """The circles drawn so far, and unknowns for the figures of the sets asked about."""

    def __init__(self) -> None:
        self.circles: list[Circle] = []
        self.shapes: dict[Atom, Shape] = {}
        self._figures: dict[Shape, SetSummary] = {}
        self._drawn: dict[Hashable, Shape] = {}
        self.turn = 0
        """Counts the draws. Branches that exclude each other set it back, and share circles."""
        self.outcome, self.ballot = self.draw("outcome"), self.draw("ballot")

    def draw(self, name: str, home: Shape = EVERYTHING, single: bool = False) -> Shape:
        self.turn += 1
        if (key := (self.turn, name, home, single)) not in self._drawn:
            bit = 1 << len(self.circles)
            self._drawn[key] = Shape(bit, frozenset({bit}), name)
            self.circles.append(Circle(self._drawn[key], home, single))
        return self._drawn[key]

    def figures(self, shape: Shape) -> SetSummary:
        if not shape.regions:
            return SetSummary()
        if shape not in self._figures:
            bundle = self._figures[shape] = SetSummary.unknown(shape.name)
            self.shapes |= {atom_of(getattr(bundle, figure)): shape for figure in FIGURES}
        return self._figures[shape]

    def is_empty(self, shape: Shape) -> Condition:
        return self.figures(shape).count == 0

    def with_homes(self, circles: int) -> int:
        """These circles, and those that they were drawn within. A home is older than its circle."""
        for at in reversed(range(circles.bit_length())):
            if circles >> at & 1:
                circles |= self.circles[at].home.circles
        return circles


class Regions:
    """The regions into which some circles, with their homes, cut the items."""

    def __init__(self, diagram: Diagram, circles: int) -> None:
        self._diagram, self.circles = diagram, circles
        regions = [0]
        for at in bits(circles):
            regions += [
                region | 1 << at for region in regions if diagram.circles[at].home.has(region)
            ]
            if len(regions) > _MOST_REGIONS:
                raise NoProofError(_TOO_MANY)
        self._parts = {
            region: SetSummary(variable("region_count", least=0), variable("region_cost", least=0))
            for region in regions
        }

    def parts_of(self, shape: Shape) -> list[SetSummary]:
        assert not shape.circles & ~self.circles
        return [part for region, part in self._parts.items() if shape.has(region)]

    def _count(self, shape: Shape) -> Number:
        return sum([part.count for part in self.parts_of(shape)])

    def facts(self, atoms: Iterable[Atom]) -> Iterator[Condition]:
        """What is true of the regions, and of the figures among `atoms`."""
        yield self._count(EVERYTHING) >= 1
        for part in self._parts.values():
            yield (part.cost >= part.count) & implies(part.count == 0, part.cost == 0)
        for circle in (self._diagram.circles[at] for at in bits(self.circles)):
            if circle.single:
                yield self._count(circle.shape) == if_else(self._count(circle.home) > 0, 1, 0)
        for atom in atoms:
            if shape := self._diagram.shapes.get(atom):
                whole = self._diagram.figures(shape)
                cost = sum([part.cost for part in self.parts_of(shape)])
                if atom is not atom_of(whole.cost):
                    yield whole.count == self._count(shape)
                if atom is not atom_of(whole.count):
                    yield whole.cost == cost
                if atom not in (atom_of(whole.count), atom_of(whole.cost)):
                    yield whole.consistent()
