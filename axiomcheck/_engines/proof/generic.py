"""An axiom's change, read off by running its function on an election of no particular size."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass
from random import Random
from typing import NoReturn

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Funding
from axiomcheck._define.parameters import Item, Merge, Split, split_at
from axiomcheck._engines.proof.steps import NoProofError
from axiomcheck._engines.proof.unrounded import as_if_int
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.funded import FIGURES, Funded, SetSummary
from axiomcheck._model.instance import Instance
from axiomcheck._model.traces import require_same
from axiomcheck._model.trials import trial_elections
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.conditions import Condition, Formula, all_of, any_of, flag, implies
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.sealed import Sealed, refuse, tracing
from axiomcheck._numbers.terms import Number, as_amount, atom_of, exact, known_positive, variable

_TRIALS = 60


class Opaque(Sealed):
    """Stands for something of which a definition may learn nothing by looking."""

    def _refuse(self, *_: object) -> NoReturn:
        refuse("a look at particular items, or at how many there are")

    __iter__ = __len__ = __contains__ = __getitem__ = __bool__ = _refuse

    def __hash__(self) -> int:
        """An item may be a key, as in `replace`. Trials catch a look-up among names."""
        return id(self) >> 4

    def __eq__(self, other: object) -> bool:
        return other is self or self._refuse()


class Nameless(Opaque):
    """It cannot be a key either. A set or a dict would silently take it for unlike all others."""

    def __hash__(self) -> int:
        self._refuse()


@dataclass(frozen=True, eq=False, repr=False)
class Group(Opaque):
    """Items with the same supporters. `member` is the cost of any one of them, given `facts`."""

    bundle: SetSummary
    member: Number
    facts: tuple[Condition, ...] = ()
    single: bool = False
    whole: bool = False
    """Whether every member's cost is known to be a whole number, as in `SetSummary.consistent`."""
    others: SetSummary | None = None

    @classmethod
    def one(cls, cost: Number) -> Group:
        return cls(SetSummary.single(cost), cost, single=True)

    @classmethod
    def several(cls, name: str) -> Group:
        member, others = variable(f"{name}_cost", least=1), SetSummary.unknown(f"other_{name}s", 1)
        return cls(
            SetSummary.single(member) | others, member, (others.consistent(),), False, True, others
        )

    def values_for(self, costs: list[Amount]) -> dict[Atom, Amount]:
        """The values at which a group of unknown costs is the one with these."""
        rest = self.others.values_for(costs[1:]) if self.others else {}
        return {atom_of(self.member): costs[0]} | rest

    @classmethod
    def listed(cls, costs: list[Number]) -> Group:
        if len(costs) == 1:
            return cls.one(costs[0])
        bundle = SetSummary()
        for cost in costs:
            bundle |= SetSummary.single(cost)
        member = known_positive(variable("new_cost", integer=False))
        return cls(bundle, member, (any_of(member == cost for cost in costs),))


class CostTests:
    """An axiom's calls of `every_cost`. Each is answered by a flag, and tried on any one `cost`."""

    def __init__(self) -> None:
        self.cost = variable("any_cost", least=1)
        self._calls: list[tuple[Formula, Condition | None]] = []

    def answer(self, test: Callable[[Number], Condition] | None) -> Condition:
        """Without a test, or with one that terms cannot follow, the flags tell nothing."""
        passes = None
        with contextlib.suppress(Exception), tracing():
            passes = all_of([test(as_if_int(self.cost))]) if test else None
        self._calls.append((answer := flag(f"every_cost{len(self._calls) or ''}"), passes))
        return answer

    def _followed(self) -> list[tuple[Formula, Condition]]:
        followed = [(answer, passes) for answer, passes in self._calls if passes is not None]
        nested = any(_has_flag(passes) for _, passes in followed)
        return [] if nested or len(followed) < len(self._calls) else followed

    def facts(self) -> list[Condition]:
        """What the flags say of an item of this `cost`."""
        return [implies(answer, passes) for answer, passes in self._followed()]

    def flags_at(self, values: dict[Atom, Amount], election: Instance) -> dict[str, bool]:
        points = [Point(values | {atom_of(self.cost): cost}) for cost in election.prices]
        return {
            str(answer.operands[0]): all(point.truth(passes) for point in points)
            for answer, passes in self._followed()
        }


class GenericElection(Nameless):
    """Any election that has the group `old`. It offers only what the inductions can follow."""

    def __init__(
        self,
        old: Group,
        tests: CostTests,
        limit: Number,
        new: Group | None = None,
        names: object = None,
    ) -> None:
        self._old, self.new, self.names, self.limit = old, new, names, as_if_int(limit)
        self._tests = tests

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"`Election.{name}`")

    def _require_old(self, items: object) -> None:
        if self.new is not None or not names_exactly(items, self._old):
            refuse("a second change, or one to other items than the axiom's own")

    def cost(self, items: object) -> Number:
        self._require_old(items)
        if not isinstance(items, Opaque) and not (isinstance(items, Sized) and len(items) == 1):
            refuse("the cost of a list that may name an item twice")
        return as_if_int(known_positive(self._old.bundle.cost))

    def fits(self, items: object) -> Condition:
        return self.cost(items) <= self.limit

    def every_cost(self, test: Callable[[Number], Condition]) -> Condition:
        return self._tests.answer(test if self.new is None else None)

    def with_limit(self, limit: Number) -> GenericElection:
        return GenericElection(self._old, self._tests, exact(limit), self.new, self.names)

    def with_cost(self, item: object, cost: Number) -> GenericElection:
        if not self._old.single:
            self._refuse()
        return self.replace(item, {item: cost})

    def replace(self, old: object, new: Mapping[object, Number] | Group) -> GenericElection:
        self._require_old(old)
        if isinstance(new, Group):
            if new is self._old:
                self._refuse()
            return GenericElection(self._old, self._tests, self.limit, new, new)
        if not new:
            refuse("a change that only removes items")
        group = Group.listed([known_positive(exact(cost)) for cost in new.values()])
        return GenericElection(self._old, self._tests, self.limit, group, list(new))


def names_exactly(items: object, wanted: object) -> bool:
    """Whether `items`, a name or a collection of names, is the group or the list `wanted`."""

    def identities(value: object) -> set[str | int]:
        members = [value] if isinstance(value, Opaque | str) else value
        if not isinstance(members, Iterable):
            refuse("something that is neither an item nor a collection of items")
        return {member if isinstance(member, str) else id(member) for member in members}

    return identities(items) == identities(wanted)


@dataclass(frozen=True)
class Replacement:
    """The items `old` give way to `new`, which have their supporters. Nothing else but the limit
    changes. If all of `old` are funded, `every` one of `new` must be, or else at least one."""

    old: Group
    new: Group
    limit: Number
    new_limit: Number
    every: bool
    given: tuple[Condition, ...]
    tests: CostTests


def replacement_of(axiom: Axiom) -> Replacement:
    """Raises `Declined` if the axiom has another shape."""
    kinds = list(axiom.form.kinds.values())
    if kinds not in ([Item], [Split], [Merge]):
        raise NoProofError("the axiom ranges over something other than one item, split or merge")
    argument: object
    parts = Group.several("part")
    if kinds == [Split]:
        old = Group.one(known_positive(parts.bundle.cost))
        argument = Split(old, parts)  # type: ignore[arg-type]
    elif kinds == [Merge]:
        old = Group.several("merged")
        argument = Merge(old, Opaque())  # type: ignore[arg-type]
    else:
        argument = old = Group.one(variable("cost", least=1))
    tests, limit = CostTests(), known_positive(variable("limit", least=0, integer=False))
    election = GenericElection(old, tests, limit)
    change = axiom.form.stated_change(election, dict.fromkeys(axiom.form.kinds, argument))
    changed: object = change.to
    before, after = change.before, change.after
    if not (isinstance(changed, GenericElection) and change.when is not False) or (
        before is None or after is None
    ):
        raise NoProofError("the axiom does not say that funded items stay funded")
    new, names = (old, old) if changed.new is None else (changed.new, changed.names)
    if not (_claims(before, old) and (before.every or old.single) and _claims(after, names)):
        raise NoProofError("the axiom speaks of other items than those that it changes")
    facts = (*old.facts, *new.facts, *(parts.facts if kinds == [Split] else ()))
    given = (*dict.fromkeys(facts), election.limit > 0, change.when)
    every = after.every and not new.single
    replacement = Replacement(old, new, limit, changed.limit, every, given, tests)
    if not axiom.origin.builtin:
        _try_on_plain_elections(axiom, replacement, parts if kinds == [Split] else old)
    return replacement


def _some_choices(axiom: Axiom, election: Instance, random: Random) -> list[Arguments]:
    ((name, kind),) = axiom.form.kinds.items()
    if kind is not Split:
        return axiom.form.some_choices(election, 4, random, 8)
    # The sampler of splits cannot draw from costs as large as those of the trials.
    cuts = {
        item: {random.randrange(1, int(cost)) for _ in range(random.randint(1, 3))}
        for item, cost in election.costs.items()
        if cost >= 2
    }
    return [{name: split_at(election, item, sorted(cuts[item]))} for item in cuts]


def _try_on_plain_elections(axiom: Axiom, traced: Replacement, unknown: Group) -> None:
    """Each change that the axiom really makes must be one that the proof is about."""
    random = Random(0)
    for election in trial_elections(_TRIALS, 5):
        for arguments in _some_choices(axiom, election, random):
            change, (argument,) = axiom.form.change(election, arguments), arguments.values()
            if not change.when or min((change.to.limit, *change.to.prices)) <= 0:
                continue
            old = (
                list(argument.items)
                if isinstance(argument, Merge)
                else [argument.item if isinstance(argument, Split) else str(argument)]
            )
            costs = (
                argument.parts.values() if isinstance(argument, Split) else map(election.cost, old)
            )
            values = unknown.values_for([*map(as_amount, costs)]) | {
                atom_of(traced.limit): election.limit
            }
            flags = traced.tests.flags_at(values, election)
            point, when, where = Point(values, flags), traced.given[-1], repr(election)
            require_same((not flags and _has_flag(when)) or point.truth(when), True, where)
            assert change.before is not None and change.after is not None
            new = change.after.names
            bundle = [point.number(getattr(traced.new.bundle, name)) for name in FIGURES]
            really = Funded(map(change.to.cost, new))
            require_same(bundle, [getattr(really, name) for name in FIGURES], where)
            require_same(
                (set(change.before.names), change.after.every and len(new) > 1),
                (set(old), traced.every),
                where,
            )
            replaced = election.replace(
                old, {item: change.to.cost(item) for item in change.to.ordered(new)}
            )
            require_same(replaced.with_limit(point.number(traced.new_limit)), change.to, where)


def _has_flag(condition: Condition) -> bool:
    return isinstance(condition, Formula) and (
        condition.operator == "flag" or any(map(_has_flag, condition.operands))
    )


def _claims(funding: Funding, names: object) -> bool:
    return names_exactly(funding.items, names)
