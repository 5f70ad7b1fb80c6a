"""Seeing with few comparisons that a case is no violation, since each one may double the paths."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from numbers import Rational
from typing import TypeVar

from axiomcheck._define.claims import Demand, Funding
from axiomcheck._define.rules import SequentialRule
from axiomcheck._engines.paths.walk import Walk
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.terms import Number, Term
from axiomcheck._question.question import Question, admissible
from axiomcheck._winners.accounts import Accounts
from axiomcheck._winners.sequential import Bid

_Value = TypeVar("_Value")


def is_acquitted(question: Question, case: Case, walk: Walk) -> bool:
    """True only if the judge finds no violation. It covers changes with `before` and `after`."""
    form, ties = question.axiom.form, question.ties
    if not walk.recall("inside", lambda: question.in_domain(case.election)):
        return True
    if not form.about_change:
        return False
    change = walk.recall("change", lambda: form.demand(case.election, case.arguments))
    if not isinstance(change, Demand):
        return False
    if not change.when or not walk.recall("valid", lambda: admissible(case.election, change.to)):
        return True
    if not walk.recall("stays inside", lambda: question.in_domain(change.to)):
        return True
    if change.before is None or change.after is None:
        return False
    old = _Claim(question, walk, "old", case.election, change.before)
    new = _Claim(question, walk, "new", change.to, change.after)
    if ties == "necessary":
        return old.somewhere(False, tied=True) or not new.somewhere(False, tied=True)
    first_wins = ties == "order" or question.rule.first_is_quick
    if not old.somewhere(True, tied=ties == "possible" or not first_wins):
        return True
    if first_wins and new.somewhere(True, tied=False):
        return True
    return ties != "order" and new.somewhere(True, tied=True)


def _never_changes(state: object) -> bool:
    """Only such a state can serve several paths."""
    if isinstance(state, Term | Accounts | Rational | str | None):
        return True
    if isinstance(state, tuple | frozenset):
        return all(map(_never_changes, state))
    frozen = getattr(getattr(state, "__dataclass_params__", None), "frozen", False)
    return frozen and all(map(_never_changes, getattr(state, "__dict__", {0: []}).values()))


def _afresh(key: Hashable, compute: Callable[[], _Value]) -> _Value:
    return compute()


class _Claim:
    """A claim that items are funded, about the winners of one of the two elections."""

    def __init__(
        self, question: Question, walk: Walk, name: str, election: Instance, claim: Funding
    ) -> None:
        self._question, self._recall, self._name = question, walk.recall, name
        self._election, self._claim = election, claim

    def somewhere(self, holds: bool, tied: bool) -> bool:
        """Whether it holds, or fails, of some winner; if not `tied`, of the one by order."""
        return self._recall((self._name, "answer", tied), partial(self._somewhere, holds, tied))

    def _somewhere(self, holds: bool, tied: bool) -> bool:
        rule, election = self._question.rule, self._election
        if not isinstance(rule, SequentialRule):
            winners = self._question.winners(election, only_first=not tied)
            return any(self._claim(budget) == holds for budget in winners)
        self._process = self._recall((self._name, "start"), partial(rule.process, election))
        if not _never_changes(self._process.start):
            self._process, self._recall = rule.process(election), _afresh
        return self._from((f"{self._name}, tied: {tied}",), self._process.start, 0, 0, holds, tied)

    def _from(
        self,
        way: tuple[object, ...],
        state: object,
        funded: int,
        spent: Number,
        holds: bool,
        tied: bool,
    ) -> bool:
        """`way` names the run so far."""
        election, wary = self._election, self._process.overflow == "stop-if-any"
        lowest = self._recall(way, partial(self._lowest, way, state, funded, spent, tied or wary))
        fitting = [bool(spent + election.prices[at] <= election.limit) for at, _ in lowest]
        if not lowest or (wary and not all(fitting)):
            return self._claim(election.named(funded)) == holds
        for (at, bid), fits in zip(lowest if tied else lowest[:1], fitting, strict=False):
            more = funded | fits << at
            # What is funded stays so, however the run goes on.
            if (claimed := self._claim(election.named(more))) or not fits:
                found = claimed == holds
            else:
                following = self._recall((way, at, "then"), bid.then) if bid.then else state
                cost = spent + election.prices[at]
                found = self._from((*way, at), following, more, cost, holds, tied)
            if found:
                return True
        return False

    def _lowest(
        self, way: tuple[object, ...], state: object, funded: int, spent: Number, tied: bool
    ) -> list[tuple[int, Bid]]:
        """As the process has it, but it asks whether an item fits only where that matters."""
        process, limit = self._process, self._election.limit
        lowest: list[tuple[int, Bid]] = []
        for at, price in enumerate(self._election.prices):
            if funded >> at & 1:
                continue
            try:
                bid = self._recall((way, at), partial(process.bid, state, funded, at))
            except Exception:  # The rule may count on never being asked about what does not fit.
                if process.overflow != "skip" or spent + price <= limit:
                    raise
                continue
            if bid is None or not bid.when:
                continue
            lower = not lowest or bid.price < lowest[0][1].price
            if not (lower or (tied and bid.price == lowest[0][1].price)):
                continue
            if process.overflow != "skip" or spent + price <= limit:
                lowest = [(at, bid)] if lower else [*lowest, (at, bid)]
        return lowest
