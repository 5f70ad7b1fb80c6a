"""Recognising an axiom in which voters or items come and go, by running it on stand-ins.

The function can learn only what a shape's stand-ins answer, and it is run for every way to answer.
Its `when` is never assumed. So an axiom that has a shape demands at most what the shape does.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NoReturn, TypeAlias, cast

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Change, Join, JoinDemand
from axiomcheck._define.parameters import Item, Items, Voter
from axiomcheck._engines.proof.generic import Nameless, Opaque, names_exactly
from axiomcheck._engines.proof.unrounded import as_if_int
from axiomcheck._model.any_size import AnyElection
from axiomcheck._model.ballots import Voters
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._model.instance import Budget
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Number, known_positive, variable

Shape: TypeAlias = Literal[
    "one more voter", "set of one more voter", "set of a voter", "twin", "deletion", "exit", "join"
]
_BOTH = (False, True)


class _Set(Nameless):
    """A ballot, a budget or the axiom's own items. It answers only what it was told."""

    def __init__(self, members: Mapping[Opaque, bool] | None = None, same: object = None) -> None:
        self._members, self._same = members or {}, same

    def __contains__(self, item: object) -> bool:  # type: ignore[override]
        known = isinstance(item, Opaque) and item in self._members
        return self._members[cast(Opaque, item)] if known else self._refuse()

    __hash__ = Nameless.__hash__

    def __eq__(self, other: object) -> bool:
        """Two budgets are equal if they have the same mark."""
        if isinstance(other, _Set) and None not in (self._same, other._same):
            return self._same == other._same
        return other is self or self._refuse()


class _Items(Nameless):
    def __init__(self, some: bool) -> None:
        self._some = some

    def __bool__(self) -> bool:  # type: ignore[override]
        return self._some


class _Ballot(Nameless):
    def __init__(self, items: Opaque | None = None, disjoint: bool = False) -> None:
        self._items, self._disjoint, self.widened = items, disjoint, Nameless()

    def isdisjoint(self, items: object) -> bool:
        return self._disjoint if items is self._items else self._refuse()

    def __or__(self, items: object) -> Opaque:
        return self.widened if items is self._items else self._refuse()

    def __and__(self, outcome: object) -> _Share:
        return outcome.share if isinstance(outcome, _Outcome) else self._refuse()


class _Share(Nameless):
    """The funded items that the voter approves."""

    def __init__(self, bundle: SetSummary) -> None:
        self.bundle = bundle


class _Outcome(Nameless):
    def __init__(self, bundle: SetSummary) -> None:
        self.share = _Share(bundle)

    def __and__(self, ballot: object) -> _Share:
        return self.share if isinstance(ballot, _Ballot) else self._refuse()


class _Derived(Nameless):
    """An election that a method made, known by the method's name and its arguments."""

    def __init__(self, *call: object) -> None:
        self.call = call


def _as_it_is_now(argument: object) -> object:
    """The axiom may go on to change a collection that it has passed."""
    if type(argument) in (list, tuple, set, frozenset):
        return list(map(_as_it_is_now, cast(Iterable[object], argument)))
    if type(argument) is dict:
        return argument.copy()
    return argument if isinstance(argument, Opaque) else refuse("another change")


class _Election(Nameless, AnyElection):
    def __init__(self, item: Opaque | None = None) -> None:
        self._item, self.twin = item, Opaque()
        self.price, self.voters = (as_if_int(variable(n, least=1)) for n in ("cost", "voters"))
        self.limit = as_if_int(known_positive(variable("limit", least=0, integer=False)))

    def __getattribute__(self, name: str) -> object:
        if name in ("with_voters", "without_voters", "only_voters", "with_vote", "replace"):
            return lambda *arguments: _Derived(name, *map(_as_it_is_now, arguments))
        return super().__getattribute__(name)

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"`Election.{name}`")

    def cost(self, item: object) -> Number:
        return self.price if item is self._item else self._refuse()

    def unused_name(self, item: object) -> Opaque:
        return self.twin if item is self._item else self._refuse()

    def figures(self, items: Iterable[str]) -> SetSummary:
        bundle = items.bundle if isinstance(items, _Share) else self._refuse()
        return SetSummary(*(as_if_int(getattr(bundle, figure)) for figure in FIGURES))


def _stated(axiom: Axiom, election: _Election, given: Mapping[object, object]) -> Change | Join:
    return axiom.form.stated(election, {n: given[kind] for n, kind in axiom.form.kinds.items()})


def _call(election: object) -> tuple[object, ...]:
    return election.call if isinstance(election, _Derived) else ()


def _keeps(change: Change, items: Opaque) -> bool:
    claims = change.before, change.after
    return all(c is not None and c.every and names_exactly(c.items, items) for c in claims)


def _holds(change: Change, old: Opaque, new: Opaque) -> Condition:
    return change.holds is not None and change.holds(cast(Budget, old), cast(Budget, new))


def _joins_with(change: Change | Join, items: Opaque) -> bool:
    match isinstance(change, Change) and _keeps(change, items) and _call(change.to):
        case ("with_voters", [ballot]):
            return names_exactly(ballot, items)
    return False


def _one_more_voter(axiom: Axiom) -> bool:
    return _joins_with(_stated(axiom, _Election(item := Opaque()), {Item: item}), item)


def _set_of_one_more_voter(axiom: Axiom) -> bool:
    return all(
        _joins_with(_stated(axiom, _Election(), {Items: items}), items)
        for items in map(_Items, _BOTH)
    )


def _set_of_a_voter(axiom: Axiom) -> bool:
    for some, disjoint in itertools.product(_BOTH, _BOTH):
        ballot = _Ballot(items := _Items(some), disjoint)
        match change := _stated(axiom, _Election(), {Items: items, Voter: ballot}):
            case Change(when=False):
                continue
            case Change() if disjoint and _keeps(change, items):
                match _call(change.to):
                    case ("with_vote", old, new) if old is ballot and new is ballot.widened:
                        continue
        return False
    return True


def _replaced(axiom: Axiom, election: _Election, item: Opaque) -> tuple[Change, list[object]]:
    """The change, and the names of the items that take the item's place, each at its cost."""
    change = _stated(axiom, election, {Item: item})
    match isinstance(change, Change) and _call(change.to):
        case ("replace", old, dict(new)) if isinstance(change, Change) and names_exactly(old, item):
            if all(cost is election.price for cost in new.values()):
                return change, list(new)
    refuse("another change")


def _twin(axiom: Axiom) -> bool:
    change, names = _replaced(axiom, election := _Election(item := Opaque()), item)
    return list(map(id, names)) == [id(item), id(election.twin)] and all(
        _holds(change, _Set({item: one or other}), _Set({item: one, election.twin: other})) is True
        for one, other in itertools.product(_BOTH, _BOTH)
    )


def _deletion(axiom: Axiom) -> bool:
    change, names = _replaced(axiom, _Election(item := Opaque()), item)
    olds = _Set({item: True}, same="other"), _Set({item: False}, same="new")
    return not names and all(_holds(change, o, _Set({item: False}, "new")) is True for o in olds)


def exit_demand(axiom: Axiom, staying: SetSummary, leaving: SetSummary) -> Condition:
    """What the axiom demands when a voter leaves, given what she gets in either case."""
    change = _stated(axiom, _Election(), {Voter: (ballot := _Ballot())})
    match isinstance(change, Change) and _call(change.to):
        case ("without_voters", [gone]) if isinstance(change, Change) and gone is ballot:
            return _holds(change, _Outcome(staying), _Outcome(leaving))
    refuse("another change")


def _exit(axiom: Axiom) -> bool:
    return (
        exit_demand(axiom, SetSummary.unknown("staying"), SetSummary.unknown("leaving"))
        is not False
    )


def _join(axiom: Axiom) -> bool:
    join = _stated(axiom, _Election(), {Voters: (group := Nameless())})
    if not isinstance(join, Join):
        return False
    calls = [_call(election) for election in join.of]
    halves = sorted(str(call[0]) for call in calls if len(call) == 2 and call[1] is group)
    if len(calls) != 2 or halves != ["only_voters", "without_voters"]:
        return False
    demand = JoinDemand((), True, join.given, join.holds, None)
    # Every way for three budgets to be equal or not, but that in which only the join differs.
    ways = ([cast(Budget, _Set(same=mark)) for mark in way] for way in ("aaa", "aba", "abb", "abc"))
    return all(demand.permits(joined, theirs) is True for *theirs, joined in ways)


_READERS: list[tuple[Shape, set[object], Callable[[Axiom], bool]]] = [
    ("one more voter", {Item}, _one_more_voter),
    ("twin", {Item}, _twin),
    ("deletion", {Item}, _deletion),
    ("set of one more voter", {Items}, _set_of_one_more_voter),
    ("set of a voter", {Items, Voter}, _set_of_a_voter),
    ("exit", {Voter}, _exit),
    ("join", {Voters}, _join),
]


def shape_of(axiom: Axiom) -> Shape | None:
    kinds = axiom.form.kinds.values()
    for shape, wanted, has_shape in _READERS:
        if len(kinds) == len(wanted) and {*kinds} == wanted:
            try:
                with tracing():
                    found = has_shape(axiom)
            except Exception:  # It looked at something that this shape does not offer.
                continue
            if found:
                return shape
    return None
