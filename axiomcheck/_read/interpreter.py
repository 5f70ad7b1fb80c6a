"""What a form means on one plain election. It serves only to compare a form with plain runs."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from axiomcheck._define.combinators import largest_group, payable, subsets
from axiomcheck._ir import forms, nodes
from axiomcheck._ir.evaluation import Value, evaluate
from axiomcheck._ir.nodes import Node, Var
from axiomcheck._model.election import Election
from axiomcheck._model.funded import Funded
from axiomcheck._model.instance import Budget
from axiomcheck._winners.accounts import Accounts

_SET_OPERATORS = {"|": operator.or_, "&": operator.and_, "-": operator.sub}


@dataclass(frozen=True)
class Interpreter:
    """`values` has the variables, and the parts and the new name of a split or a merge."""

    election: Election
    values: Mapping[Node, Value] = field(default_factory=dict)
    winners: tuple[Budget, ...] = ()
    accounts: Accounts | None = None

    def value(self, node: Node) -> Value:
        return evaluate(node, self._leaf)

    def _function(self, variable: Var, body: Node) -> Callable[[Value], Value]:
        return lambda given: replace(self, values={**self.values, variable: given}).value(body)

    def _leaf(self, node: Node) -> Value:
        election, value = self.election, self._leaf
        match node:
            case Var() | nodes.Parts():
                return self.values[node]
            case nodes.SetOperation(symbol, left, right):
                return _SET_OPERATORS[symbol](frozenset(value(left)), frozenset(value(right)))
            case nodes.Figure("count", items):
                return len(value(items))
            case nodes.Figure(name, items):
                return getattr(Funded(map(election.cost, value(items))), name)
            case nodes.Single(item):
                return frozenset([value(item)])
            case nodes.Empty():
                return frozenset()
            case nodes.AllItems():
                return frozenset(election.items)
            case nodes.FirstItem():
                return election.items[0]
            case nodes.Name(text):
                return text
            case nodes.NewName(source):
                return self.values.get(node) or election.unused_name(value(source))
            case nodes.Limit():
                return election.limit
            case nodes.VoterCount():
                return election.voters
            case nodes.Wins(items):
                return frozenset(value(items)) in self.winners
            case nodes.Total(item) if self.accounts:
                return self.accounts.total(value(item))
            case nodes.Cap(item) if self.accounts:
                return self.accounts.cap(value(item))
            case nodes.Payers(item) if self.accounts:
                return self.accounts.payers(value(item))
            case nodes.Part(item) | nodes.PartCap(item) if self.accounts:
                cap, part = self.accounts.best_part(value(item)) or (0, 0)
                return part if isinstance(node, nodes.Part) else cap
        return self._bound(node)

    def _bound(self, node: Node) -> Value:
        election, value, function = self.election, self.value, self._function
        match node:
            case nodes.Exists(variable, over, body):
                return any(map(function(variable, body), self._members(over)))
            case nodes.CountVoters(ballot, approving, test):
                return election.count(function(ballot, test), value(approving))
            case nodes.LargestGroup(ballot, approving, claim):
                return largest_group(election, function(ballot, claim), value(approving))
            case nodes.Payable(item, bought, keeping, among, above, stable):
                kept, counted = function(item, keeping), function(item, among)
                floor = value(above) if above else None
                return payable(
                    election, value(bought), keeping=kept, among=counted, above=floor, stable=stable
                )
        raise TypeError(f"{node} has no value")

    def _members(self, over: Node) -> Iterable[Value]:
        match over:
            case nodes.ItemsOf(items):
                return sorted(self.value(items))
            case nodes.SubsetsOf(items):
                return subsets(self.value(items))
            case nodes.Budgets():
                return self.election.budgets()
        return self.election.deserved_sets()

    def edited(self, node: forms.Edited) -> Election:
        election, value = self.election, self.value
        for edit in node.edits:
            match edit:
                case forms.WithLimit(limit):
                    election = election.with_limit(value(limit))
                case forms.Replace(old, Node() as parts):
                    election = election.replace(value(old), value(parts))
                case forms.Replace(old, tuple(new)):
                    costs = {value(item.name): value(item.cost) for item in new}
                    election = election.replace(value(old), costs)
                case forms.WithVote(old, new):
                    election = election.with_vote(value(old), value(new))
                case forms.ChangeVoters(method, voters):
                    group = value(voters) if isinstance(voters, Node) else [*map(value, voters)]
                    election = getattr(election, method)(group)
        return election
