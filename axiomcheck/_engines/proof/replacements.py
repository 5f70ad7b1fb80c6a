"""A change that reprices, splits or merges items, and the steps about it that theorems share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from axiomcheck._engines.proof.abstraction import Abstraction
from axiomcheck._engines.proof.obligations import Obligation
from axiomcheck._errors import NoProofError
from axiomcheck._ir.build import cost_of
from axiomcheck._ir.forms import NewItem
from axiomcheck._ir.nodes import Figure, Node, Single, Sort, Var
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, any_of, implies
from axiomcheck._numbers.terms import Number, Term, known_positive, variable

_ANY_ITEM = Var("any", Sort.ITEM)


@dataclass(frozen=True, eq=False)
class Group:
    """Items with the same supporters. `member` is the cost of any one of them, given `facts`."""

    summary: SetSummary
    member: Number
    facts: tuple[Condition, ...] = ()
    single: bool = False
    whole: bool = False
    """Whether every member's cost is known to be a whole number, as in `SetSummary.consistent`."""

    @classmethod
    def one(cls, cost: Number) -> Group:
        return cls(SetSummary.single(cost), cost, single=True)

    @classmethod
    def several(cls, name: str) -> Group:
        member, others = variable(f"{name}_cost", least=1), SetSummary.unknown("remaining", 1)
        return cls(SetSummary.single(member) | others, member, (others.consistent(),), whole=True)

    @classmethod
    def listed(cls, costs: list[Number]) -> Group:
        if len(costs) == 1:
            return cls.one(costs[0])
        summary = SetSummary()
        for cost in costs:
            summary |= SetSummary.single(cost)
        member = known_positive(variable("new_cost", integer=False))
        return cls(summary, member, (any_of(member == cost for cost in costs),))


class Words(NamedTuple):
    """What a proof calls the items before the change, those after it, and one of the latter."""

    before: str
    after: str
    member: str = ""


@dataclass(frozen=True, eq=False)
class Replacement:
    """The items `old` give way to `new`, which have their supporters. Only the limit changes too.

    If all of `old` are funded, `every` one of `new` must be, or else at least one. `given` is what
    is known if the axiom asks for this change, also of `any_cost`, the cost of any item. If the
    items are `alone`, the election has no others.
    """

    old: Group
    new: Group
    limit: Number
    new_limit: Number
    given: tuple[Condition, ...]
    any_cost: Number
    every: bool
    alone: bool
    words: Words

    def backwards(self) -> Replacement:
        """The change that undoes this one, which must be about one item before and after."""
        # A change to an amount that is not positive is not admissible, so nothing is asked of it.
        given = *self.given, self.new.member > 0, self.new_limit > 0
        words = Words(self.words.after, self.words.before)
        limits = {"limit": known_positive(self.new_limit), "new_limit": self.limit}
        return replace(self, old=self.new, new=self.old, given=given, words=words, **limits)  # type: ignore[arg-type]


def _words(before: Group, after: Group) -> Words:
    own = "the item" if before.single else "the items that merge"
    if after is before:
        return Words(own, own, "item")
    if not after.single:
        return Words(own, "the parts", "part")
    if not before.single:
        return Words(own, "the merged item")
    rise = after.member - before.member
    kind = "repriced" if isinstance(rise, Term) or not rise else "dearer" if rise > 0 else "cheaper"
    return Words(own, f"the {kind} item")


def replacement(
    old: Node,
    new: tuple[NewItem, ...] | Node | None,
    new_limit: Node,
    when: Node,
    every: bool,
    alone: bool,
) -> Replacement:
    """`old` is one item or a merged set. `new` is as in `Replace`, or None if the items stay."""
    parts = Group.several("part") if isinstance(new, Node) else None
    if isinstance(old, Single):
        cost = known_positive(parts.summary.cost) if parts else variable("cost", least=1)
        before, known = Group.one(cost), {cost_of(old.item): cost}
    else:
        before = Group.several("merged")
        known = {Figure(name, old): getattr(before.summary, name) for name in FIGURES}
    election = Abstraction(known, [_ANY_ITEM])
    after = parts or before
    if isinstance(new, tuple):
        after = Group.listed([known_positive(election.value(item.cost)) for item in new])
    premise, limit, any_cost = map(election.value, (when, new_limit, cost_of(_ANY_ITEM)))
    given = *before.facts, *after.facts, *election.facts, premise
    words = _words(before, after)
    return Replacement(before, after, election.limit, limit, given, any_cost, every, alone, words)


def positive_costs(change: Replacement) -> list[Step]:
    if change.every and not change.new.whole:
        raise NoProofError("the parts are listed one by one, and all of them must be funded")
    return Obligation(change.given).discharged(
        "positive", f"No cost of {change.words.after} is 0 or less.", change.new.member > 0
    )


def fits(change: Replacement, needed: Number, what: str, picked: Condition = True) -> list[Step]:
    step, others = Obligation([*change.given, picked]), variable("others_cost", least=0)
    had, needs = step.named("old_cost", change.old.summary.cost), step.named("needed", needed)
    return step.discharged(
        "fits",
        f"Wherever other items leave room for {change.words.before}, they leave room for {what}.",
        implies(others + had <= change.limit, others + needs <= change.new_limit),
    )


def all_new_items_fit(change: Replacement) -> list[Step]:
    return fits(change, change.new.summary.cost, change.words.after)


def same_limit(change: Replacement) -> list[Step]:
    step = Obligation(change.given)
    new_limit = step.named("new_limit", change.new_limit)
    claim = "The change leaves the limit as it is."
    return step.discharged("same limit", claim, new_limit == change.limit)


def more_room(change: Replacement) -> list[Step]:
    step = Obligation(change.given)
    new_limit = step.named("new_limit", change.new_limit)
    return step.discharged("more room", "The limit does not fall.", new_limit >= change.limit)


def some_but_not_all(step: Obligation, change: Replacement) -> tuple[SetSummary, Number]:
    """Any proper subset of the new items, and the cost of any new item outside it."""
    if not change.every:
        return SetSummary(), change.new.member
    taken, left = step.any_set("taken"), step.any_set("left")
    cost = variable("next_cost", least=1)
    whole = taken | SetSummary.single(cost) | left
    step.assume(*(getattr(whole, name) == getattr(change.new.summary, name) for name in FIGURES))
    return taken, cost


def ways_to_pick(change: Replacement) -> dict[str, Condition]:
    """Ways to pick one new item, each with what that says of `new.member`."""
    new = change.new
    if new.single:
        return {change.words.after: True}
    # A member of an unchanged group is one variable on both sides, and so stands for itself only.
    if new is change.old:
        raise NoProofError("the change keeps several items as they are")
    return {
        f"any {change.words.member}": True,
        f"the dearest {change.words.member}": new.member == new.summary.dearest,
        f"the cheapest {change.words.member}": new.member == new.summary.cheapest,
    }
