"""Tracers for an election of any size, for the elections made of it, and for its accounts."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NoReturn

from axiomcheck._ir import forms
from axiomcheck._ir.build import approvals_of, cost_of, negation, satisfiable
from axiomcheck._ir.nodes import (
    AllItems,
    Budgets,
    Cap,
    CountVoters,
    DeservedSets,
    Figure,
    ItemsOf,
    LargestGroup,
    Limit,
    Loop,
    NewName,
    Node,
    Part,
    PartCap,
    Parts,
    Payable,
    Payers,
    Sort,
    SubsetsOf,
    Total,
    Var,
    VoterCount,
)
from axiomcheck._model.ballots import Ballot
from axiomcheck._model.election import Election
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, exact
from axiomcheck._trace.collections import (
    BY_NAME,
    CollectionTracer,
    ElectionItems,
    ItemTracer,
    Opaque,
    SetTracer,
    Stream,
    item_node,
    loop_over,
    set_node,
)
from axiomcheck._trace.guards import Memory
from axiomcheck._trace.numbers import (
    NumberTracer,
    PlainType,
    Tracer,
    condition_node,
    node_of,
    number_node,
    traced_condition,
)
from axiomcheck._trace.state import Function, current

_Edit = forms.WithLimit | forms.Replace | forms.WithVote | forms.ChangeVoters


class GroupTracer(Tracer, Opaque):
    """`Voters`."""

    def __init__(self, node: Node) -> None:
        self._node = node


class EditedElection(Tracer, Opaque):
    """An election that was made of the given one. It can be edited further, but not asked."""

    def __init__(self, edits: tuple[_Edit, ...]) -> None:
        self._node, self._edits = forms.Edited(edits), edits
        limits = [edit.limit for edit in edits if isinstance(edit, forms.WithLimit)]
        self.limit = NumberTracer(limits[-1] if limits else Limit())

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        refuse(f"`Election.{name}`" + " after a change" * bool(self._edits))

    def _after(self, edit: _Edit) -> EditedElection:
        return EditedElection((*self._edits, edit))

    def with_limit(self, limit: Number) -> EditedElection:
        return self._after(forms.WithLimit(number_node(limit)))

    def with_cost(self, item: object, cost: Number) -> EditedElection:
        repriced = forms.NewItem(_own_item(item), number_node(cost))
        return self._after(forms.Replace(set_node(item), (repriced,)))

    def replace(self, old: object, new: object) -> EditedElection:
        if isinstance(new, CollectionTracer) and isinstance(node_of(new), Parts):
            return self._after(forms.Replace(set_node(old), node_of(new)))
        if not isinstance(new, Mapping):
            refuse("new items that are not given as a dict")
        listed = (forms.NewItem(item_node(name), number_node(cost)) for name, cost in new.items())
        return self._after(forms.Replace(set_node(old), tuple(listed)))

    def with_vote(self, old: object, new: object) -> EditedElection:
        return self._after(forms.WithVote(set_node(old), set_node(new)))

    def with_voters(self, ballots: object) -> EditedElection:
        return self._after(forms.ChangeVoters("with_voters", _voters(ballots)))

    def without_voters(self, ballots: object) -> EditedElection:
        return self._after(forms.ChangeVoters("without_voters", _voters(ballots)))

    def only_voters(self, ballots: object) -> EditedElection:
        return self._after(forms.ChangeVoters("only_voters", _voters(ballots)))


def _own_item(item: object) -> Node:
    return node_of(item) if isinstance(item, ItemTracer) else refuse(BY_NAME)


def _voters(ballots: object) -> tuple[Node, ...] | Node:
    if isinstance(ballots, GroupTracer):
        return node_of(ballots)
    if not isinstance(ballots, list | tuple) or any(isinstance(b, Ballot) for b in ballots):
        refuse("voters other than a group, or a list with one set for each")
    return tuple(map(set_node, ballots))


class _Costs(Opaque):
    """`Election.costs`, in which an item can be looked up."""

    def __getitem__(self, item: object) -> Number:  # type: ignore[override]
        return NumberTracer(cost_of(_own_item(item)))


class ElectionTracer(EditedElection):
    """The election that a definition is given."""

    def __init__(self) -> None:
        super().__init__(())
        self.items, self.voters = ElectionItems(), NumberTracer(VoterCount())
        self.costs = _Costs()

    fits, deserves = Election.fits, Election.deserves

    def cost(self, items: object) -> Number:
        if isinstance(items, list | tuple) and len(items) > 1:  # An item may be listed twice.
            return sum(self.cost(item) for item in items)
        return NumberTracer(Figure("cost", set_node(items)))

    def approvals(self, item: object) -> Number:
        return NumberTracer(approvals_of(_own_item(item)))

    def unused_name(self, name: object) -> ItemTracer:
        if not isinstance(source := _own_item(name), Var):
            refuse("a new name that is made of another new name")
        return ItemTracer(NewName(source))

    def budgets(self, *, guarded: bool = False) -> Stream:
        return loop_over("B", Sort.SET, Budgets())

    def deserved_sets(self, *, guarded: bool = False) -> Stream:
        return loop_over("T", Sort.SET, DeservedSets())

    def every_cost(self, test: Function) -> Condition:
        loop = Loop(current().variable("p", Sort.ITEM), ItemsOf(AllItems()))
        passes = _called(test, NumberTracer(cost_of(loop.variable)), loop, condition_node)
        return traced_condition(negation(satisfiable([(loop, negation(passes))])))

    def count(self, test: Function, approving: object = ()) -> Number:
        loop = _over_ballots()
        passes = _called(test, SetTracer(loop.variable), loop, condition_node)
        return NumberTracer(CountVoters(loop.variable, set_node(approving), passes))

    def largest_group(self, claim: Function, approving: object) -> Number:
        loop = _over_ballots()
        claimed = _called(claim, SetTracer(loop.variable), loop, _exact_node)
        return NumberTracer(LargestGroup(loop.variable, set_node(approving), claimed))

    def payable(
        self, items: object, keeping: Function, among: Function, above: Number | None, stable: bool
    ) -> Condition:
        loop = Loop(current().variable("p", Sort.ITEM), ItemsOf(AllItems()))
        item = ItemTracer(loop.variable)
        counted = _called(among, item, loop, condition_node)
        kept = _called(keeping, item, loop, _exact_node)
        floor = None if above is None else _exact_node(above)
        node = Payable(loop.variable, set_node(items), kept, counted, floor, bool(stable))
        return traced_condition(node)


def subsets_of(items: CollectionTracer) -> Stream:
    return loop_over("S", Sort.SET, SubsetsOf(node_of(items)))


def _exact_node(value: object) -> Node:
    return number_node(exact(value))


def _over_ballots() -> Loop:
    return Loop(current().variable("A", Sort.SET), SubsetsOf(AllItems()))


def _called(callback: Function, member: Tracer, loop: Loop, read: Callable[[object], Node]) -> Node:
    """What a function gives for a typical member, when a plain run calls it for every one."""
    trace = current()
    memory = Memory([] if trace.rewrite else [callback])  # Rewritten code can change nothing.

    def run() -> Node:
        result = read(trace.prepared(callback)(member))
        memory.require_unchanged()
        return result

    return trace.merged(run, [loop])


class OpeningBalance(Tracer, Opaque):
    """What `Accounts` hold when they are opened on a traced election."""

    def __init__(self, amount: Number) -> None:
        self._node = number_node(amount)


class UpdatedAccounts(Tracer, Opaque):
    """Accounts after one update. They can be handed back, and nothing else."""

    def __init__(self, kind: forms.UpdateKind, item: object, amount: Number) -> None:
        if _own_item(item) != forms.BIDDER:
            refuse("a bid that pays for another item than its own")
        self._node = forms.Update(kind, _exact_node(amount))


class AccountsTracer(Opaque):
    """`Accounts` at any moment of a run."""

    def total(self, item: object) -> Number:
        return NumberTracer(Total(_own_item(item)), PlainType.FRACTION)

    def cap(self, item: object) -> Number | None:
        if self.total(item) >= NumberTracer(cost_of(_own_item(item))):
            return NumberTracer(Cap(_own_item(item)), PlainType.FRACTION)
        return None

    def payers(self, item: object) -> Number:
        return NumberTracer(Payers(_own_item(item)))

    def best_part(self, item: object) -> tuple[Number, Number] | None:
        part = NumberTracer(Part(_own_item(item)), PlainType.FRACTION)
        if part > 0:
            return NumberTracer(PartCap(_own_item(item)), PlainType.FRACTION), part
        return None

    def charge(self, item: object, amount: Number) -> UpdatedAccounts:
        return UpdatedAccounts("charge", item, amount)

    def pay(self, item: object, cap: Number) -> UpdatedAccounts:
        return UpdatedAccounts("pay", item, cap)

    def reset(self, item: object, amount: Number) -> UpdatedAccounts:
        return UpdatedAccounts("reset", item, amount)
