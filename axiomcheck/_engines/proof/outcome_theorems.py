"""The theorems that may hold of a rule's winners, found from the rule's form."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from axiomcheck._engines.proof import aggregates, optimising, payments
from axiomcheck._engines.proof.bids import Bidding
from axiomcheck._engines.proof.guarantees import (
    Bidders,
    Covered,
    Guarantee,
    NoRoom,
    Priced,
    Served,
    SupersetsWin,
)
from axiomcheck._engines.proof.obligations import require_read
from axiomcheck._engines.proof.optimality import GreatestTotal, Undominated, harmonic_gains
from axiomcheck._engines.proof.worths import COST, COUNT, Worth
from axiomcheck._errors import NoProofError
from axiomcheck._ir.forms import Choice, Optimising, Raising, Ranked, RuleForm, Sequential, Staged
from axiomcheck._ir.nodes import Arithmetic, Limit, Node, VoterCount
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

    def carried(self, title: str, more: Callable[[], list[Step]] = list) -> Theorem:
        return self._replace(titles=(*self.titles, title), steps=lambda: self.steps() + more())


def without_choices(rule: RuleForm) -> list[RuleForm]:
    """Each winner of the rule is one that some of these may have."""
    match rule:
        case Choice(rules):
            return [each for part in rules for each in without_choices(part)]
        case Raising(base):
            return list(map(Raising, without_choices(base)))
        case Staged(stages):
            return list(map(Staged, itertools.product(*map(without_choices, stages))))
    return [rule]


def theorems_about(
    rule: RuleForm, ties: Ties, worths: list[Worth], unit: bool
) -> Iterator[Theorem]:
    """The weakest come first. Their steps decide which of them hold."""
    if isinstance(rule, Optimising):
        steps = partial(_more_is_no_worse, rule)
        if ties == "order":
            yield Theorem(("No room is left, by item order",), "extension", NoRoom(), steps)
        else:
            yield Theorem(("Larger budgets win too",), "extension", SupersetsWin(), steps)
    yield from of_every_winner(rule, worths)
    if isinstance(rule, Optimising) and unit:
        served, steps = Served(COUNT, False, Limit()), partial(harmonic_gains, rule)
        yield Theorem(("Harmonic gains serve every group",), "optimality", served, steps)


def _more_is_no_worse(rule: Optimising) -> list[Step]:
    return aggregates.monotone(rule) + optimising.monotone(rule.satisfaction)


def of_every_winner(rule: RuleForm, worths: list[Worth]) -> Iterator[Theorem]:
    """These hold under every reading of ties, and say nothing of which other budgets win."""
    yield from _leaving_no_room(rule)
    with contextlib.suppress(NoProofError):
        bidders = Bidders(tuple(_biddings(rule)), isinstance(rule, Sequential))
        yield Theorem(("Only bidders are funded",), "bidders", bidders)
    yield from _of_first_stage(rule, worths)


def _leaving_no_room(rule: RuleForm) -> Iterator[Theorem]:
    match rule:
        case Ranked():
            yield Theorem(("No room is left",), "extension", NoRoom())
        case Sequential(overflow="skip"):
            steps = partial(payments.every_item_bids, rule)
            yield Theorem(("No room is left, by bid",), "extension", NoRoom(), steps)
        case Raising(base):
            yield from (each.carried("Reruns at higher limits") for each in _leaving_no_room(base))
        case Staged(stages):
            for stage in reversed(stages):
                for theorem in _leaving_no_room(stage):
                    yield theorem.carried("A stage that leaves no room")


def _biddings(rule: RuleForm) -> list[Bidding]:
    match rule:
        case Sequential():
            return [Bidding(rule)]
        case Raising(base):
            return _biddings(base)
        case Staged(stages):
            return [bidding for stage in stages for bidding in _biddings(stage)]
    raise NoProofError("the rule may fund an item that makes no bid")


def _of_first_stage(rule: RuleForm, worths: list[Worth]) -> Iterator[Theorem]:
    require_read(rule)
    match rule:
        case Raising(base):
            for theorem in _of_first_stage(base, worths):
                if isinstance(guarantee := theorem.guarantee, Priced | Served):
                    more = partial(payments.more_money, guarantee.money)
                    yield theorem.carried("Reruns at higher limits", more)
                elif isinstance(guarantee, Undominated | GreatestTotal):
                    yield theorem.carried("Reruns at higher limits")
        case Staged((only,)):
            yield from _of_first_stage(only, worths)
        case Staged((first, *_)):
            yield from _with_more_funded(_of_first_stage(first, worths), "Later stages")
        case Optimising():
            steps = partial(aggregates.monotone, rule, strictly=True)
            yield Theorem(("Optimality",), "optimality", Undominated(rule.satisfaction), steps)
            with contextlib.suppress(NoProofError):
                greatest = GreatestTotal(aggregates.as_total(rule))
                yield Theorem(("No rival has a greater total",), "optimality", greatest)
        case Sequential(start) if start:
            bidding = Bidding(rule)
            if not bidding.updates.isdisjoint({"pay", "charge"}):
                yield from _of_shares(bidding, Arithmetic("*", start, VoterCount()), worths)
            if "reset" in bidding.updates and rule.overflow == "skip":
                yield from _with_more_funded(_of_loads(bidding, worths), "Skipping")
            elif "reset" in bidding.updates:
                yield from _of_loads(bidding, worths)


def _with_more_funded(theorems: Iterator[Theorem], title: str) -> Iterator[Theorem]:
    return (each.carried(title) for each in theorems if isinstance(each.guarantee, Served))


def _of_shares(bidding: Bidding, money: Node, worths: list[Worth]) -> Iterator[Theorem]:
    by_caps = "charge" not in bidding.updates
    priced = Theorem(
        ("Shares are prices",), "payments", Priced(money), partial(payments.shares, bidding)
    )
    if by_caps:
        yield priced
        yield _by_prices(priced, COST, money)
    for worth in worths:
        steps = partial(payments.shares_by, worth, bidding)
        yield Theorem(("Shares serve a member",), "payments", Served(worth, False, money), steps)
    for worth in (worth for worth in worths if by_caps and worth not in (COST, COUNT)):
        steps = partial(payments.shares_by, COUNT, bidding)
        capped = priced._replace(titles=("Least caps are capped prices",), steps=steps)
        yield _by_prices(capped, worth, money)
    steps = partial(payments.payments, bidding)
    yield Theorem(("Payers cover what they buy",), "payments", Covered(money), steps)


def _of_loads(bidding: Bidding, worths: list[Worth]) -> Iterator[Theorem]:
    steps = partial(payments.loads, bidding)
    priced = Theorem(("Loads are capped prices",), "loads", Priced(Limit()), steps)
    yield priced
    yield from (_by_prices(priced, worth, Limit()) for worth in worths)


def _by_prices(priced: Theorem, worth: Worth, money: Node) -> Theorem:
    """For any worth but the cost, the prices must be capped."""
    served = priced.carried("Prices serve groups", worth.steps)
    return served._replace(guarantee=Served(worth, True, money))
