"""Conditions as arithmetic on a Venn diagram in which some items are singled out.

Each set variable is a circle, as in `venn.py`. An item is no circle, but a point that may lie in
any of them, so a further item does not double the regions. The regions have the items that have no
name. A count of voters is an unknown, which a proof must relate to others by steps of its own.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from axiomcheck._engines.proof.conditions import canonical, instance, with_children
from axiomcheck._engines.proof.obligations import Costs
from axiomcheck._errors import NoProofError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import is_empty, same_set
from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._ir.nodes import Node, Sort, Var, walk
from axiomcheck._ir.printing import show
from axiomcheck._model.funded import SetSummary
from axiomcheck._numbers.conditions import Condition, all_of, any_of, flag, implies, negate
from axiomcheck._numbers.terms import Number, if_else, known_positive, variable

_MOST_CIRCLES = 5
_MOST_ITEMS = 8


@dataclass(frozen=True)
class _IsEmpty(nodes.ConditionNode):
    """Stands for a `Subset`. Z3 is much quicker with truth values than with a size that is 0."""

    items: Node


class _Part(NamedTuple):
    """Some items of a set. The cheapest and the dearest mean something only if it `is_filled`."""

    is_filled: Condition
    figures: SetSummary


def _without_subsets(node: Node) -> Node:
    if isinstance(node, nodes.Subset):
        return _IsEmpty(nodes.SetOperation("-", node.left, node.right))
    return node if isinstance(node, nodes.Binder) else with_children(node, _without_subsets)


def _alike(one: Condition, other: Condition) -> Condition:
    return all_of([implies(one, other), implies(other, one)])


def _has(items: Node, is_in: Callable[[Node], Condition]) -> Condition:
    """Whether the set has an item, if `is_in` says so of each circle and each single item."""
    match items:
        case nodes.Empty() | nodes.AllItems():
            return isinstance(items, nodes.AllItems)
        case nodes.SetOperation("|", left, right):
            return any_of([_has(left, is_in), _has(right, is_in)])
        case nodes.SetOperation(symbol, left, right):
            inside = _has(right, is_in)
            return all_of([_has(left, is_in), inside if symbol == "&" else negate(inside)])
    return is_in(items)


class NamedItems:
    """Ask for the `value` of every condition first, and then for the `hypotheses`."""

    def __init__(self, costs: Costs) -> None:
        self._voters = variable("voters", least=1)
        limit = known_positive(variable("limit", least=0, integer=False))
        prices: dict[Costs, Number] = {"unit": 1, "equal": variable("price", least=1)}
        self._price = prices.get(costs)
        self._values: dict[Node, Value] = {nodes.Limit(): limit, nodes.VoterCount(): self._voters}
        self._facts: list[Condition] = [limit > 0]
        self._circles: list[Node] = []
        self._costs: dict[Node, Number] = {}
        """The named items."""
        self._flags: dict[frozenset[Node], Condition] = {}
        self._loops: list[nodes.Exists] = []

    def value(self, node: Node) -> Value:
        return evaluate(_without_subsets(node), self._leaf)

    def hypotheses(self) -> list[Condition]:
        """What holds of the unknowns in every election."""
        facts = [*self._of_loops(), *self._of_winning()]
        if len(self._circles) > _MOST_CIRCLES or len(self._costs) > _MOST_ITEMS:
            raise NoProofError("the axioms relate too many sets and items at once")
        return [*self._facts, *facts, *self._of_names(), *self._of_sets()]

    def _leaf(self, node: Node) -> Value:
        if (key := canonical(node)) not in self._values:
            self._values[key] = self._unknown(node)
        return self._values[key]

    def _unknown(self, node: Node) -> Value:
        match node:
            case nodes.Figure("cost", nodes.Single(item) as single):
                self._draw(single)
                return self._costs[item]
            case nodes.Figure(name, items):
                self._draw(items)
                return variable(f"set_{name}", least=0)
            case _IsEmpty(items):
                self._draw(items)
                return flag("is_empty")
            case nodes.CountVoters() | nodes.LargestGroup():
                counted = variable("counted", least=0)
                self._facts.append(counted <= self._voters)
                return counted
            case nodes.Exists(_, over, _):
                self._loops += [node] * isinstance(over, nodes.ItemsOf)
                return flag("some")
            case nodes.Wins() | nodes.Payable():
                return flag(type(node).__name__.lower())
        raise NoProofError(f"no theorem covers an axiom that speaks of {show(node)}")

    def _draw(self, items: Node) -> None:
        for node in walk(items):
            match node:
                case Var(sort=Sort.SET):
                    self._circles += [node] * (node not in self._circles)
                case Var(sort=Sort.ITEM) | nodes.FirstItem():
                    cost = variable("item_cost", least=1) if self._price is None else self._price
                    self._costs.setdefault(node, cost)
                case nodes.Empty() | nodes.AllItems() | nodes.Single() | nodes.SetOperation():
                    pass
                case _:
                    raise NoProofError(f"no theorem covers an axiom that speaks of {show(node)}")

    def _is_in(self, item: Node, where: Node) -> Condition:
        """Whether the named item is in a circle, or is the item of a `Single`."""
        other = where.item if isinstance(where, nodes.Single) else where
        if (pair := frozenset((item, other))) not in self._flags:
            self._flags[pair] = item == other or flag("in_set" if other is where else "same_item")
        return self._flags[pair]

    def _is_same(self, one: Node, other: Node) -> Condition:
        return self._is_in(one, nodes.Single(other))

    def _of_loops(self) -> Iterator[Condition]:
        """A loop over items has a witness, and tries each named item. Loops within it stay open."""
        loops = list(self._loops)
        for serial, loop in enumerate(loops):
            assert isinstance(loop.over, nodes.ItemsOf)
            witness, items = Var("", Sort.ITEM, -1 - serial), loop.over.items
            # If no item will do, any item of the range may serve as the witness.
            is_inside = self.value(nodes.Subset(nodes.Single(witness), items))
            yield any_of([self.value(is_empty(items)), is_inside])
            yield implies(self.value(loop), self.value(instance(loop, witness)))
        for loop, item in itertools.product(loops, list(self._costs)):
            yield implies(self.value(instance(loop, item)), self.value(loop))

    def _of_winning(self) -> Iterator[Condition]:
        asked = [node for node in self._values if isinstance(node, nodes.Wins)]
        for one, other in itertools.combinations([nodes.Wins(OUTCOME), *asked], 2):
            same = self.value(same_set(one.items, other.items))
            yield implies(same, _alike(self.value(one), self.value(other)))
        if asked:
            yield self.value(nodes.Wins(OUTCOME))

    def _of_names(self) -> Iterator[Condition]:
        """What holds if two names are of one item."""
        for one, other in itertools.combinations(self._costs, 2):
            thirds = (nodes.Single(item) for item in self._costs if item not in (one, other))
            places = [*self._circles, *thirds]
            same = [_alike(self._is_in(one, each), self._is_in(other, each)) for each in places]
            same.append(self._costs[one] == self._costs[other])
            yield implies(self._is_same(one, other), all_of(same))

    def _of_sets(self) -> Iterator[Condition]:
        regions = {
            frozenset(itertools.compress(self._circles, inside)): _region()
            for inside in itertools.product((False, True), repeat=len(self._circles))
        }
        measured: dict[int, _Part] = {}
        figures = [node.name for node in self._values if isinstance(node, nodes.Figure)]
        for node, value in self._values.items():
            if not isinstance(node, _IsEmpty | nodes.Figure):
                continue
            parts = [part for at, part in regions.items() if _has(node.items, at.__contains__)]
            if isinstance(node, _IsEmpty):
                named = (_has(node.items, functools.partial(self._is_in, n)) for n in self._costs)
                yield _alike(negate(value), any_of([*(part.is_filled for part in parts), *named]))
            elif not isinstance(node.items, nodes.Single):
                measured |= {id(part): part for part in parts}
                yield _is_figure(value, node.name, [*parts, *self._named_parts(node.items)])
        for is_filled, part in measured.values():
            yield implies(is_filled, (part.count >= 1) & (part.cost >= part.count))
            yield any_of([is_filled, (part.count == 0) & (part.cost == 0)])
            yield self._price is None or part.cost == self._price * part.count
            yield {"count", "cost"}.issuperset(figures) or part.consistent()

    def _named_parts(self, items: Node) -> Iterator[_Part]:
        """For each name, its item, if that is in the set and has no earlier name."""
        names = list(self._costs)
        for at, (item, cost) in enumerate(self._costs.items()):
            is_first = all_of(negate(self._is_same(item, earlier)) for earlier in names[:at])
            counts = all_of([is_first, _has(items, functools.partial(self._is_in, item))])
            yield _Part(
                counts, SetSummary(if_else(counts, 1, 0), if_else(counts, cost, 0), cost, cost)
            )


def _region() -> _Part:
    return _Part(flag("region_is_filled"), SetSummary.unknown("region"))


def _is_figure(value: Number, name: str, parts: list[_Part]) -> Condition:
    """That the value is this figure of the union of some disjoint parts."""
    own = [(is_filled, getattr(figures, name)) for is_filled, figures in parts]
    if name in ("count", "cost"):
        return value == sum(figure for _, figure in own)
    sign = 1 if name == "cheapest" else -1
    bounds = [implies(is_filled, sign * value <= sign * figure) for is_filled, figure in own]
    attained = any_of(all_of([is_filled, value == figure]) for is_filled, figure in own)
    has_none = all_of([negate(any_of(part.is_filled for part in parts)), value == 0])
    return all_of([*bounds, any_of([attained, has_none])])
