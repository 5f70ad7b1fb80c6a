"""What every winner of an optimising rule guarantees."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from axiomcheck._engines.proof import aggregates
from axiomcheck._engines.proof.guarantees import Instances
from axiomcheck._engines.proof.objections import RaisedObjection
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.venn import VennSet
from axiomcheck._errors import NoProofError
from axiomcheck._ir.evaluation import evaluate, gain_of, satisfaction_with
from axiomcheck._ir.forms import Optimising
from axiomcheck._ir.nodes import And, Arithmetic, Compare, CountVoters, Node, Not, Or, children
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import all_of, implies
from axiomcheck._numbers.terms import Number, Term, if_else


def _rivals(objection: RaisedObjection) -> list[VennSet]:
    """The sets that an objection may hold against the winner."""
    outcome = objection.outcome
    items = [each for each in objection.translation.ranged_over if each in objection.items()]
    swaps = [(outcome - old) | new for old, new in itertools.permutations(items, 2)]
    sets = [
        *objection.sets(),
        *objection.priced_sets(),
        *(outcome | item for item in items),
        *swaps,
    ]
    return [rival for rival in dict.fromkeys(sets) if rival != outcome and rival not in items]


def _satisfaction(objection: RaisedObjection, satisfaction: Node, items: VennSet) -> Number:
    hers = objection.diagram.figures(objection.translation.ballot & items)
    return satisfaction_with(satisfaction, hers)


@dataclass(frozen=True)
class Undominated:
    """Beside any other budget, some voter is better off with the winner, or none is worse off."""

    satisfaction: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        """She is a voter who loses by the rival, or else a counted one."""
        for count in objection.translation.counts:
            for rival in _rivals(objection):
                ours = _satisfaction(objection, self.satisfaction, objection.outcome)
                theirs = _satisfaction(objection, self.satisfaction, rival)
                level = all_of([theirs == ours, implies(count.voters > 0, count.passes)])
                fits = objection.diagram.figures(rival).cost <= objection.limit
                yield [implies(fits, (theirs < ours) | level)]


@dataclass(frozen=True)
class GreatestTotal:
    """No other budget has a greater total satisfaction."""

    satisfaction: Node

    def instances(self, objection: RaisedObjection) -> Instances:
        """She is a voter who gains less from the rival than the objection counts for her.

        The objection may count in units of what a first item adds.
        """
        scales = dict.fromkeys([1, abs(gain_of(self.satisfaction, SetSummary(), 1)) or 1])
        for comparison, sign in _comparisons(objection.when, 1):
            weights = _weights(objection, Arithmetic("-", comparison.left, comparison.right))
            counts = [
                (count, sign * weight)
                for count in objection.translation.counts
                for voters, weight in weights
                if voters is count.voters
            ]
            for rival in _rivals(objection) if counts else ():
                ours = _satisfaction(objection, self.satisfaction, objection.outcome)
                gain = _satisfaction(objection, self.satisfaction, rival) - ours
                total = sum([count.voters * weight for count, weight in counts])
                hers = sum([if_else(count.passes, weight, 0) for count, weight in counts])
                fits = objection.diagram.figures(rival).cost <= objection.limit
                for scale in scales:
                    yield [implies(all_of([fits, total > 0]), gain < scale * hers)]


def _comparisons(condition: Node, sign: int) -> Iterator[tuple[Compare, int]]:
    """Each with 1 if the condition asks for a great left side, and else with -1."""
    if isinstance(condition, Compare):
        yield condition, sign
    elif isinstance(condition, And | Or | Not):
        for part in children(condition):
            yield from _comparisons(part, -sign if isinstance(condition, Not) else sign)


def _weights(objection: RaisedObjection, number: Node) -> list[tuple[Term, Number]]:
    """For each count of voters in the number, how much one such voter adds to it."""
    counts: dict[Node, None] = {}

    def value(counted: Node | None) -> Number:
        def leaf(node: Node) -> Number:
            if isinstance(node, CountVoters):
                counts[node] = None
                return int(node == counted)
            return objection.translation.value(node)  # type: ignore[no-any-return]

        result: Number = evaluate(number, leaf)
        return result

    try:
        nobody = value(None)
        return [
            (objection.translation.value(count), value(count) - nobody) for count in list(counts)
        ]
    except ZeroDivisionError:
        return []


def harmonic_gains(rule: Optimising) -> list[Step]:
    satisfaction = aggregates.as_total(rule)
    first = gain_of(satisfaction, SetSummary(), 1)
    step = Obligation()
    held = step.any_set("held")
    step.assume(held.cost == held.count, held.dearest <= 1)
    gain = step.gain("gain", satisfaction, held, 1)
    if not first > 0:
        raise NoProofError("a first item adds nothing for its supporters")
    claim = f"At unit costs, one more item adds {first}/(k + 1) for a supporter who has k."
    return step.discharged("harmonic", claim, gain * (held.count + 1) == first)
