"""One objection of an axiom about one outcome, as arithmetic for a theorem to contradict."""

from __future__ import annotations

from collections.abc import Iterator

from axiomcheck._engines.proof.translation import Translation
from axiomcheck._engines.proof.venn import Regions, VennSet
from axiomcheck._ir.forms import OUTCOME, TracedObjection
from axiomcheck._ir.nodes import (
    CountVoters,
    Exists,
    Figure,
    LargestGroup,
    Node,
    Payable,
    free_variables,
    walk,
)
from axiomcheck._numbers.conditions import Condition, all_of, implies, negate


class RaisedObjection:
    """Whenever the axiom raises the objection, `raised` holds for some values of the unknowns."""

    def __init__(self, objection: TracedObjection) -> None:
        self.why, self.when = objection.why, objection.when
        self.translation = translation = Translation()
        self.diagram, self.outcome = translation.diagram, translation.outcome
        self.voters, self.limit = translation.voters, translation.limit
        # Leaving out a guard only weakens the hypotheses. Each circle would double the regions.
        needed = free_variables(objection.when) | {OUTCOME}
        for loop in reversed(objection.loops):
            needed |= free_variables(loop) if loop.variable in needed else set()
        loops = [loop for loop in objection.loops if loop.variable in needed]
        self.raised = [translation.enter(loop.variable, loop.over) for loop in loops]
        self.raised.append(translation.value(objection.when))
        for condition in objection.conditions:
            if free_variables(condition) <= needed and _is_worth_keeping(condition, self.when):
                self.raised.append(translation.value(condition))
        self.regions = Regions(self.diagram)

    def sets(self, items_too: bool = False) -> list[VennSet]:
        """The sets over which the axiom ranges, outside its counts."""
        singles = [] if items_too else self.items()
        return [circle for circle in self.translation.ranged_over if circle not in singles]

    def items(self) -> list[VennSet]:
        return [circle.items for circle in self.diagram.circles if circle.single]

    def priced_sets(self) -> list[VennSet]:
        """The sets of whose figures the objection speaks, outside its counts."""
        free = free_variables(self.when)
        sets = (node.items for node in walk(self.when) if isinstance(node, Figure))
        return [self.translation.set(items) for items in sets if free_variables(items) <= free]

    def hypotheses(self, guaranteed: list[Condition]) -> list[Condition]:
        """What is guaranteed, with what holds of every winner in every election."""
        given = [*guaranteed, *self._always()]
        return [*given, *self.translation.hypotheses(self.regions, [*given, *self.raised])]

    def _always(self) -> Iterator[Condition]:
        diagram, outcome = self.diagram, self.outcome
        yield diagram.figures(outcome).cost <= self.limit
        for count in self.translation.counts:
            yield count.voters <= self.voters
            yield implies(count.passes, count.voters >= 1)
            yield implies(negate(count.passes), count.voters < self.voters)
        for wins, items in self.translation.wins:
            same = [diagram.is_empty(items - outcome), diagram.is_empty(outcome - items)]
            yield implies(all_of(same), wins)
            yield implies(wins, diagram.figures(items).cost <= self.limit)


def _is_worth_keeping(guard: Node, when: Node) -> bool:
    """Whether it needs no further circle, or has the only count of voters for a theorem to use."""
    return _witnessed(guard) <= _witnessed(when) or (_counts(guard) and not _counts(when))


def _counts(condition: Node) -> bool:
    return any(isinstance(node, CountVoters | LargestGroup) for node in walk(condition))


def _witnessed(condition: Node) -> set[Node]:
    """The parts of a condition that each need a circle of their own."""
    return {node for node in walk(condition) if isinstance(node, Exists | Payable)}
