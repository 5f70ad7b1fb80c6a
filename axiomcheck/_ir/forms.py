"""Whole rules and axioms, made of the expressions in `nodes.py`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from axiomcheck._ir.build import conjunction, satisfiable
from axiomcheck._ir.nodes import Loop, Node, Sort, Var

GOT = Var("got", Sort.SET)
"""In a satisfaction function, the funded items that the voter approves."""
GAIN, COST = Var("gain", Sort.NUMBER), Var("cost", Sort.NUMBER)
"""In a rank."""
LEFT = Var("left", Sort.NUMBER)
"""In a test for overspending on an item of some `COST`, the money that is left."""
BIDDER, FUNDED = Var("p", Sort.ITEM), Var("funded", Sort.SET)
"""In a bid, the item that makes it, and the items that were funded before."""
OUTCOME = Var("W", Sort.SET)
"""In an axiom about one outcome, a winning budget. In a join, that of the joined election."""
OLD, NEW = Var("old", Sort.SET), Var("new", Sort.SET)
"""In an axiom about a change, the outcomes before it and after it."""


def outcome_of_part(place: int) -> Var:
    """In a join, the outcome of one of the elections that are joined."""
    return Var(f"W{place + 1}", Sort.SET)


@dataclass(frozen=True)
class Unread(Node):
    """Stands where a definition, or a part of one, has no form. `reason` names its line."""

    reason: str


# Rules.


@dataclass(frozen=True)
class Optimising(Node):
    """The budgets of greatest `objective` win."""

    objective: Node
    satisfaction: Node


@dataclass(frozen=True)
class Ranked(Node):
    """While an item fits, one of greatest `rank` is added."""

    rank: Node
    satisfaction: Node


UpdateKind: TypeAlias = Literal["pay", "charge", "reset"]


@dataclass(frozen=True)
class Update(Node):
    """A call of the accounts' method `kind`, such as `accounts.pay(item, amount)`."""

    kind: UpdateKind
    amount: Node


@dataclass(frozen=True)
class Offer(Node):
    """If `when` holds, the item bids `price`. If it then wins, the `update` is made."""

    when: Node
    price: Node
    update: Update | None


@dataclass(frozen=True)
class Sequential(Node):
    """The lowest bid wins each round. At most one of the offers applies to an item.

    `start` is every voter's first balance, or None if the rule keeps no accounts.
    """

    start: Node | None
    offers: tuple[Offer, ...]
    overflow: Literal["skip", "stop", "stop-if-any"]


@dataclass(frozen=True)
class Overspending(Node):
    """As the base, but an item also fits if it passes the `test`. Its winners may exceed the limit.

    It is no `Sequential`, so that a theorem covers it only by saying so.
    """

    base: Sequential
    test: Node


@dataclass(frozen=True)
class Raising(Node):
    """The base is rerun at higher limits, while its outcome fits."""

    base: RuleForm


@dataclass(frozen=True)
class Staged(Node):
    """Each stage runs on the items and the money that those before it have left."""

    stages: tuple[RuleForm, ...]


@dataclass(frozen=True)
class Choice(Node):
    """Each winner is a winner of one of the rules. Nothing is known of how it is chosen."""

    rules: tuple[RuleForm, ...]


RuleForm: TypeAlias = (
    Optimising | Ranked | Sequential | Overspending | Raising | Staged | Choice | Unread
)


# Edits, which make one election of another.


@dataclass(frozen=True)
class WithLimit(Node):
    limit: Node


@dataclass(frozen=True)
class NewItem(Node):
    name: Node
    cost: Node


@dataclass(frozen=True)
class Replace(Node):
    """The set `old` gives way to items that are listed, or to the `Parts` of a split."""

    old: Node
    new: tuple[NewItem, ...] | Node


@dataclass(frozen=True)
class WithVote(Node):
    old: Node
    new: Node


@dataclass(frozen=True)
class ChangeVoters(Node):
    """`voters` is a group, or has one ballot for each voter."""

    method: Literal["with_voters", "without_voters", "only_voters"]
    voters: tuple[Node, ...] | Node


@dataclass(frozen=True)
class Edited(Node):
    """The given election after the edits. Their expressions all speak of the given election."""

    edits: tuple[WithLimit | Replace | WithVote | ChangeVoters, ...]


# Axioms.


@dataclass(frozen=True)
class Parameter(Node):
    """What an axiom ranges over. The variable of a split is its item, that of a merge its items."""

    kind: Literal["item", "items", "voter", "voters", "split", "merge"]
    variable: Var


@dataclass(frozen=True)
class ChangeCase(Node):
    """On one `path` through the axiom's branches: if `when` holds, the outcomes meet `demand`."""

    path: Node
    when: Node
    to: Edited
    demand: Node


@dataclass(frozen=True)
class JoinCase(Node):
    """As a `ChangeCase`. The demand binds if the outcomes of the elections `of` meet `given`."""

    path: Node
    when: Node
    of: tuple[Edited, ...]
    given: Node
    demand: Node


@dataclass(frozen=True)
class ChangeAxiom(Node):
    """On a path that has no case, the axiom asks nothing."""

    parameters: tuple[Parameter, ...]
    cases: tuple[ChangeCase | JoinCase, ...]


@dataclass(frozen=True)
class TracedObjection(Node):
    """It is raised if some round of the loops among the guards meets the others, and `when`."""

    guards: tuple[Node, ...]
    when: Node
    why: str

    @property
    def loops(self) -> list[Loop]:
        return [guard for guard in self.guards if isinstance(guard, Loop)]

    @property
    def conditions(self) -> list[Node]:
        return [guard for guard in self.guards if not isinstance(guard, Loop)]


@dataclass(frozen=True)
class OutcomeAxiom(Node):
    parameters: tuple[Parameter, ...]
    premise: Node
    objections: tuple[TracedObjection, ...]

    @property
    def violation(self) -> Node:
        """The condition under which the outcome fails the axiom."""
        raised = satisfiable((*each.guards, each.when) for each in self.objections)
        return conjunction([self.premise, raised])


AxiomForm: TypeAlias = ChangeAxiom | OutcomeAxiom | Unread
