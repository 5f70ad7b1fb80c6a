"""The theorems that may hold of a rule's winners, found from the rule's form."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from axiomcheck._engines.proof import payments
from axiomcheck._engines.proof.bids import Bidding
from axiomcheck._engines.proof.guarantees import (
    CohesiveGroupsServed,
    Guarantee,
    NoRoom,
    Optimal,
    Priced,
    Served,
    SupersetsWin,
    SupportersServed,
)
from axiomcheck._engines.proof.obligations import require_read
from axiomcheck._engines.proof.optimising import monotone
from axiomcheck._ir.evaluation import is_total
from axiomcheck._ir.forms import Optimising, Raising, Ranked, RuleForm, Sequential, Staged
from axiomcheck._model.results import Step
from axiomcheck._model.settings import Ties


class Theorem(NamedTuple):
    """Every winner has the guarantee, if Z3 discharges the `steps`.

    docs/theorems.md has its argument under the first title. The others carry it to a rule that is
    built on the one which it is about.
    """

    titles: tuple[str, ...]
    schema: str
    guarantee: Guarantee
    steps: Callable[[], list[Step]] = list

    def carried(self, title: str) -> Theorem:
        return self._replace(titles=(*self.titles, title))


_Row = tuple[str, Guarantee, Callable[[Bidding], list[Step]]]
_MEMBER, _SUPPORTER = "a cohesive group's member", "one of an item's supporters"

SHARES: tuple[_Row, ...] = (
    ("Shares are prices", Priced(), partial(payments.shares, whole=False)),
    ("Shares serve a cohesive group", CohesiveGroupsServed("cost", True), payments.shares),
    (
        f"Shares serve {_MEMBER}, by cost",
        CohesiveGroupsServed("cost", False),
        payments.shares_by_rate,
    ),
    (
        f"Shares serve {_MEMBER}, by count",
        CohesiveGroupsServed("count", False),
        payments.shares_by_cap,
    ),
    ("Shares are prices, above the limit", Priced(above=True), payments.shares),
    ("Shares serve an item's supporters", SupportersServed("cost", True), payments.shares),
    (
        f"Shares serve {_SUPPORTER}, by cost",
        SupportersServed("cost", False),
        payments.shares_by_rate,
    ),
    (
        f"Shares serve {_SUPPORTER}, by count",
        SupportersServed("count", False),
        payments.shares_by_cap,
    ),
)
LOADS: tuple[_Row, ...] = (
    ("Loads are prices", Priced(), payments.loads),
    ("Loads serve a cohesive group, by cost", CohesiveGroupsServed("cost", True), payments.loads),
    ("Loads serve a cohesive group, by count", CohesiveGroupsServed("count", True), payments.loads),
    ("Loads are prices, above the limit", Priced(above=True), payments.loads),
    ("Loads serve an item's supporters", SupportersServed("cost", True), payments.loads),
)


def theorems_about(rule: RuleForm, ties: Ties) -> Iterator[Theorem]:
    """The weakest come first. Their steps decide which of them hold."""
    if isinstance(rule, Optimising) and is_total(rule.objective):
        steps = partial(monotone, rule.satisfaction)
        if ties == "order":
            yield Theorem(("No room is left, by item order",), "extension", NoRoom(), steps)
        else:
            yield Theorem(("Larger budgets win too",), "extension", SupersetsWin(), steps)
    if theorem := _leaving_no_room(rule):
        yield theorem
    yield from _of_first_stage(rule)


def _leaving_no_room(rule: RuleForm) -> Theorem | None:
    if isinstance(rule, Ranked):
        return Theorem(("No room is left",), "extension", NoRoom())
    if isinstance(rule, Raising) and (theorem := _leaving_no_room(rule.base)):
        return theorem.carried("Reruns at higher limits")
    for stage in rule.stages if isinstance(rule, Staged) else ():
        if theorem := _leaving_no_room(stage):
            return theorem.carried("A stage that leaves no room")
    return None


def _of_first_stage(rule: RuleForm) -> Iterator[Theorem]:
    require_read(rule)
    match rule:
        case Raising(base):
            yield from (each.carried("Reruns at higher limits") for each in _of_first_stage(base))
        case Staged((only,)):
            yield from _of_first_stage(only)
        case Staged((first, *_)):
            for theorem in _of_first_stage(first):
                if isinstance(theorem.guarantee, Served):
                    yield theorem.carried("Later stages")
        case Optimising(objective, satisfaction) if is_total(objective):
            yield Theorem(("Optimality",), "optimality", Optimal(satisfaction))
        case Sequential(start) if start:
            bidding = Bidding(rule)
            for update, schema, rows in (("pay", "payments", SHARES), ("reset", "loads", LOADS)):
                for title, guarantee, steps in rows if update in bidding.updates else ():
                    yield Theorem((title,), schema, guarantee, partial(steps, bidding))
