"""Conditions about sets of any size, translated into arithmetic on a Venn diagram.

A loop "some x has c" becomes "there is an x, and the witness w has c", for a new circle w. That is
exact for the right choice of w, so whatever holds for every choice holds of the real condition.
Every count of voters speaks of one circle, the `ballot`, which a proof is still free to choose.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterator
from typing import NamedTuple

from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._engines.proof.venn import EVERYTHING, NOTHING, Diagram, Regions, VennSet
from axiomcheck._errors import NoProofError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import TRUE
from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._ir.nodes import Node, Sort, Var, free_variables, sort_of, substituted
from axiomcheck._ir.printing import show
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, flag, negate
from axiomcheck._numbers.terms import Number, if_else, known_positive, variable
from axiomcheck._solvers.smtlib import Script

_BALLOT = Var("voter", Sort.SET)
_NAMES: dict[Node, str] = {OUTCOME: "outcome", _BALLOT: "ballot"}
_SET_OPERATORS = {"|": operator.or_, "&": operator.and_, "-": operator.sub}


class Count(NamedTuple):
    """So many `voters` have a ballot that `passes`, which includes approving `approving`."""

    voters: Number
    passes: Condition
    approving: VennSet
    reads_outcome: bool


class Payment(NamedTuple):
    """Whether `bought` is `payable`. An `item` outside it, if it `counts`, may `keep` so much."""

    payable: Condition
    bought: VennSet
    item: VennSet
    counts: Condition
    keep: Number
    above: Number | None


class Translation:
    """With `new_items`, the diagram also has items that a change brings in."""

    def __init__(self, new_items: bool = False) -> None:
        self.diagram, self._new_items = Diagram(), new_items
        self.voters = variable("voters", least=1)
        self.limit = known_positive(variable("limit", least=0, integer=False))
        self.facts: list[Condition] = [self.limit > 0]
        self.counts: list[Count] = []
        self.payments: list[Payment] = []
        self.wins: list[tuple[Condition, VennSet]] = []
        self.ranged_over: list[VennSet] = []
        """The sets and items that the condition is about, other than a ballot or the outcome."""
        self._circles: dict[Node, VennSet] = {}
        self._values: dict[Node, Value] = {
            nodes.Limit(): self.limit,
            nodes.VoterCount(): self.voters,
        }
        self._serials, self._is_inside = itertools.count(-1, -1), False

    @property
    def outcome(self) -> VennSet:
        return self.set(OUTCOME)

    @property
    def ballot(self) -> VennSet:
        return self.set(_BALLOT)

    def value(self, node: Node) -> Value:
        return evaluate(node, self._leaf)

    def set(self, node: Node) -> VennSet:
        match node:
            case nodes.Empty():
                return NOTHING
            case nodes.AllItems() if not self._new_items:
                return EVERYTHING
            case nodes.Single(item):
                return self.set(item)
            case nodes.SetOperation(symbol, left, right):
                joined: VennSet = _SET_OPERATORS[symbol](self.set(left), self.set(right))
                return joined
        if node not in self._circles:
            if not (self._new_items or isinstance(node, Var | nodes.FirstItem)):
                raise NoProofError(f"no theorem covers an axiom that speaks of {show(node)}")
            self._draw(node, EVERYTHING, is_ranged_over=node not in (OUTCOME, _BALLOT))
        return self._circles[node]

    def _draw(self, node: Node, home: VennSet, is_ranged_over: bool) -> VennSet:
        # The user's own names stay out of the script, where they might not be valid.
        single = sort_of(node) is Sort.ITEM
        name = _NAMES.get(node, "item" if single else "set")
        circle = self._circles[node] = self.diagram.draw(name, home, single)
        self.ranged_over += [circle] * is_ranged_over
        return circle

    def enter(self, member: Var, over: Node) -> Condition:
        """Draw a circle for a member of the range. The result says that there is one."""
        has_a_home = isinstance(over, nodes.ItemsOf | nodes.SubsetsOf)
        home = self.set(next(nodes.children(over)) if has_a_home else nodes.AllItems())
        circle = self._draw(member, home, is_ranged_over=not self._is_inside)
        match over:
            case nodes.ItemsOf():
                return home == EVERYTHING or negate(self.diagram.is_empty(home))
            case nodes.Budgets():
                self.facts.append(self.diagram.figures(circle).cost <= self.limit)
            case nodes.DeservedSets():
                self.facts.append(self.diagram.figures(circle).count >= 1)
                return flag("some_set_is_deserved")
        return True

    def _leaf(self, node: Node) -> Value:
        if node not in self._values:
            self._values[node] = self._translated(node)
        return self._values[node]

    def _translated(self, node: Node) -> Value:
        match node:
            case nodes.Figure(name, items):
                figure = getattr(self.diagram.figures(self.set(items)), name)
                return known_positive(figure) if isinstance(items, nodes.Single) else figure
            case nodes.Exists(member, over, body):
                witness = self._fresh(member)
                exists = self.enter(witness, over)
                return all_of([exists, self.value(substituted(body, {member: witness}))])
            case nodes.Wins(items):
                self.wins.append((flag("wins"), self.set(items)))
                return self.wins[-1][0]
        if self._is_inside:
            raise NoProofError("no theorem covers a count or a payment within another")
        self._is_inside = True
        value = self._payable(node) if isinstance(node, nodes.Payable) else self._counted(node)
        self._is_inside = False
        return value

    def _fresh(self, member: Var) -> Var:
        return Var(member.name, member.sort, next(self._serials))

    def _counted(self, node: Node) -> Number:
        assert isinstance(node, nodes.CountVoters | nodes.LargestGroup)
        hers, approving = substituted(node, {node.variable: _BALLOT}), self.set(node.approving)
        voters = variable("counted", least=0)
        result: Number = voters
        if isinstance(hers, nodes.CountVoters):
            test = self.value(hers.test)
        else:
            # The largest group has everyone whose claim it covers, so some size is the true one.
            size = variable("group", least=0)
            test = self.value(hers.claim) * self.voters <= size * self.limit
            result = if_else(voters == size, voters, 0)
        passes = all_of([test, self.diagram.is_empty(approving - self.ballot)])
        self.counts.append(Count(voters, passes, approving, OUTCOME in free_variables(node)))
        return result

    def _payable(self, node: nodes.Payable) -> Condition:
        payable, member = flag("payable"), self._fresh(node.variable)
        if node.stable:  # No theorem says anything of it.
            return payable
        its, bought = substituted(node, {node.variable: member}), self.set(node.bought)
        item = self._draw(member, self.set(nodes.AllItems()), is_ranged_over=False)
        counts = all_of([self.diagram.is_empty(item & bought), self.value(its.among)])
        above = self.value(node.above) if node.above else None
        self.payments.append(Payment(payable, bought, item, counts, self.value(its.keeping), above))
        return payable

    def hypotheses(self, regions: Regions, conditions: list[Condition]) -> Iterator[Condition]:
        """What holds of the unknowns that the conditions speak of."""
        script = Script()
        script.require([*conditions, *self.facts])
        # To the script a partial sum is one unknown, which hides those of its number of terms.
        script.require([atom.parts[1] == 0 for atom in script.names if atom.kind == "series"])
        yield from self.facts
        yield from regions.facts(script.names)


def follows(premise: Node, conclusion: Node, name: str, claim: str) -> list[Step]:
    """The step that one condition implies another. There is none if they are written alike."""
    if conclusion in (premise, TRUE):
        return []
    translation = Translation(new_items=True)
    given, wanted = translation.value(premise), translation.value(conclusion)
    facts = translation.hypotheses(Regions(translation.diagram), [given, wanted])
    return Obligation([given, *facts]).discharged(name, claim, wanted)
