"""What an axiom about one outcome is given in a proof: an election, its sets and its items."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import NoReturn, cast

from axiomcheck._engines.proof.generic import Opaque
from axiomcheck._engines.proof.rounds import Loopable, Rounds, asked_by
from axiomcheck._engines.proof.trace import Trace
from axiomcheck._engines.proof.venn import EVERYTHING, NOTHING, Shape
from axiomcheck._model.any_size import AnyElection, AnySet
from axiomcheck._model.election import Election
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.instance import Budget
from axiomcheck._numbers.conditions import Condition, flag, negate
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, known_positive


class SomeItem(Opaque):
    """`earlier` is the other member of its loop, with which `sorted` may compare it once."""

    def __init__(self, shape: Shape, earlier: SomeItem | None = None) -> None:
        self._shape, self._earlier = shape, earlier

    def __hash__(self) -> int:
        if not asked_by("BUILD_SET"):  # A look-up among names would silently find nothing.
            self._refuse()
        return 0  # Two stand-ins may be one item, so a set must compare them, which is refused.

    def __lt__(self, other: object) -> bool:
        earlier, self._earlier = self._earlier, None
        return other is not earlier and self._refuse()


def shape_of(items: object) -> Shape:
    """The set that an item, a set, or a collection of items stands for."""
    if isinstance(items, SomeItem | SomeSet):
        return cast(Shape, vars(items)["_shape"])
    if isinstance(items, set | frozenset | list | tuple) and len(items) < 2:
        if not items:
            return NOTHING
        if isinstance(item := next(iter(items)), SomeItem):
            return shape_of(item)
    refuse("items that are named, or collected one by one")


def as_item(shape: Shape) -> str:
    return cast(str, SomeItem(shape))


def as_set(trace: Trace, shape: Shape) -> Budget:
    return cast(Budget, SomeSet(trace, shape))


class SomeSet(Loopable[SomeItem], AnySet):
    def __init__(self, trace: Trace, shape: Shape) -> None:
        self._trace, self._shape = trace, shape

    def _with(self, join: Callable[[Shape, Shape], Shape], other: object) -> SomeSet:
        if isinstance(other, SomeItem):  # A plain set would take the letters of its name.
            self._refuse()
        return SomeSet(self._trace, join(self._shape, shape_of(other)))

    def __and__(self, other: object) -> SomeSet:
        return self._with(operator.and_, other)

    def __or__(self, other: object) -> SomeSet:
        return self._with(operator.or_, other)

    def __sub__(self, other: object) -> SomeSet:
        return self._with(operator.sub, other)

    def __rsub__(self, other: object) -> SomeSet:
        return self._with(lambda mine, theirs: theirs - mine, other)

    __rand__ = intersection = __and__
    __ror__ = union = __or__
    difference = __sub__

    def _is_inhabited(self) -> Condition:
        return negate(self._trace.diagram.is_empty(self._shape))

    def __bool__(self) -> bool:  # type: ignore[override]
        return self._trace.branch(self._is_inhabited())

    def __contains__(self, item: object) -> bool:  # type: ignore[override]
        return bool(self & [item])

    def isdisjoint(self, other: object) -> bool:
        return not self & other

    def __le__(self, other: object) -> bool:
        return not self - other

    def __ge__(self, other: object) -> bool:
        return not self.__rsub__(other)

    issubset, issuperset = __le__, __ge__

    def __hash__(self) -> int:
        self._refuse()

    def members(self) -> Iterator[SomeItem]:
        trace, item = self._trace, None
        draw = functools.partial(trace.diagram.draw, "item", self._shape, single=True)
        for shape in trace.members(draw, self._shape == EVERYTHING or self._is_inhabited()):
            yield (item := SomeItem(shape, item))

    def subsets(self) -> Iterator[Budget]:
        draw = functools.partial(self._trace.diagram.draw, "subset", self._shape)
        return _once(as_set(self._trace, shape) for shape in self._trace.members(draw))


def _once(sets: Iterator[Budget]) -> Iterator[Budget]:
    return cast(Iterator[Budget], Rounds(sets))


class Listed(Loopable[SomeItem], AnySet):
    """A set's items in some order, as in `Election.items`. Each loop over it has new members."""

    def __init__(self, items: SomeSet | Listed) -> None:
        self._items = items

    def members(self) -> Iterator[SomeItem]:
        return self._items.members()

    def __bool__(self) -> bool:  # type: ignore[override]
        return bool(self._items)

    def subsets(self) -> Iterator[Budget]:
        return self._items.subsets()


class SomeElection(Opaque, AnyElection):
    def __init__(self, trace: Trace) -> None:
        self._trace, self.items = trace, Listed(SomeSet(trace, EVERYTHING))
        self.voters, self.limit = trace.voters, trace.limit

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"`Election.{name}`")

    def figures(self, items: Iterable[str]) -> SetSummary:
        return self._trace.diagram.figures(shape_of(items))

    def cost(self, items: Iterable[str]) -> Number:
        cost = self.figures(items).cost
        return known_positive(cost) if isinstance(items, SomeItem) else cost

    fits, deserves = Election.fits, Election.deserves

    def approvals(self, item: str) -> Number:
        return self.count(lambda _: True, [item])

    def count(self, test: Callable[[Budget], Condition], approving: Iterable[str] = ()) -> Number:
        ballot = as_set(self._trace, self._trace.diagram.ballot)
        return self._trace.count(lambda: test(ballot), shape_of(approving))

    def budgets(self, *, guarded: bool = False) -> Iterator[Budget]:
        return _once(self._sets("other", True, lambda figures: figures.cost <= self.limit))

    def deserved_sets(self, *, guarded: bool = False) -> Iterator[Budget]:
        exist = flag("some_set_is_deserved")
        return _once(self._sets("due", exist, lambda figures: figures.count >= 1))

    def _sets(
        self, name: str, exist: Condition, fact: Callable[[SetSummary], Condition]
    ) -> Iterator[Budget]:
        trace = self._trace
        for shape in trace.members(lambda: trace.diagram.draw(name), exist):
            trace.facts[shape.circles] = fact(trace.diagram.figures(shape))
            yield as_set(trace, shape)

    def payable(
        self,
        items: Iterable[str],
        keeping: Callable[[str], Number],
        among: Callable[[str], Condition],
        above: Number | None,
    ) -> Condition:
        return self._trace.payment(
            shape_of(items),
            lambda item: keeping(as_item(item)),
            lambda item: among(as_item(item)),
            above,
        )
