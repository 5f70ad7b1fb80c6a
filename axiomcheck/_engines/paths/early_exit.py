"""Seeing with few comparisons that a case is no violation, since each one may double the paths."""

from __future__ import annotations

from functools import partial

from axiomcheck._define.claims import Demand, Funding
from axiomcheck._define.rules import SequentialRule
from axiomcheck._engines.paths.walk import Walk
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.terms import Number
from axiomcheck._question.question import Question, admissible
from axiomcheck._winners.sequential import Bid, Process, State

Way = tuple[int, ...]
"""The items that a run has funded so far, in the order in which it did."""


def is_acquitted(question: Question, case: Case, walk: Walk) -> bool:
    """True only if the judge finds no violation. It covers changes with `before` and `after`."""
    form, ties = question.axiom.form, question.ties
    if not walk.recall("inside", lambda: question.in_domain(case.election)):
        return True
    if not form.about_change:
        return False
    change = form.demand(case.election, case.arguments)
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


class _Run:
    """A sequential rule's states and bids on the present path, each made when first needed."""

    def __init__(self, rule: SequentialRule, election: Instance) -> None:
        self._rule, self._election = rule, election
        self._process: Process | None = None
        self._states: dict[Way, State] = {}
        self._bids: dict[tuple[Way, int], Bid | None] = {}

    def price(self, way: Way, at: int) -> Number | None:
        """None if the item does not bid."""
        bid = self._bid(way, at)
        return bid.price if bid is not None and bid.when else None

    def _bid(self, way: Way, at: int) -> Bid | None:
        if self._process is None:
            self._process = self._rule.process(self._election)
            self._states[()] = self._process.start
        if (way, at) not in self._bids:
            funded = sum([1 << earlier for earlier in way])
            self._bids[way, at] = self._process.bid(self._state(way), funded, at)
        return self._bids[way, at]

    def _state(self, way: Way) -> State:
        if way not in self._states:
            bid = self._bid(way[:-1], way[-1])
            self._states[way] = bid.then() if bid and bid.then else self._state(way[:-1])
        return self._states[way]


class _Claim:
    """A claim that items are funded, about the winners of one of the two elections."""

    def __init__(
        self, question: Question, walk: Walk, name: str, election: Instance, claim: Funding
    ) -> None:
        self._question, self._recall, self._name = question, walk.recall, name
        self._election, self._claim = election, claim
        self._run: _Run | None = None
        if isinstance(rule := question.rule, SequentialRule):
            self._run, self._overflow = _Run(rule, election), rule.overflow

    def somewhere(self, holds: bool, tied: bool) -> bool:
        """Whether it holds, or fails, of some winner; if not `tied`, of the one by order."""
        return self._recall((self._name, "answer", tied), partial(self._somewhere, holds, tied))

    def _somewhere(self, holds: bool, tied: bool) -> bool:
        if self._run is not None:
            return self._from((), 0, 0, holds, tied)
        winners = self._question.winners(self._election, only_first=not tied)
        return any(self._claim(budget) == holds for budget in winners)

    def _from(self, way: Way, funded: int, spent: Number, holds: bool, tied: bool) -> bool:
        election, wary = self._election, self._overflow == "stop-if-any"
        find = partial(self._lowest, way, funded, spent, tied or wary)
        lowest = self._recall((self._name, "lowest", tied, way), find)
        fitting = [bool(spent + election.prices[at] <= election.limit) for at in lowest]
        if not lowest or (wary and not all(fitting)):
            return self._claim(election.named(funded)) == holds
        for at, fits in zip(lowest if tied else lowest[:1], fitting, strict=False):
            more = funded | fits << at
            # What is funded stays so, however the run goes on.
            if (claimed := self._claim(election.named(more))) or not fits:
                found = claimed == holds
            else:
                found = self._from((*way, at), more, spent + election.prices[at], holds, tied)
            if found:
                return True
        return False

    def _lowest(self, way: Way, funded: int, spent: Number, tied: bool) -> tuple[int, ...]:
        """As the process has it, but it asks whether an item fits only where that matters."""
        assert self._run is not None
        skips, limit = self._overflow == "skip", self._election.limit
        lowest: tuple[int, ...] = ()
        least: Number = 0
        for at, cost in enumerate(self._election.prices):
            if funded >> at & 1:
                continue
            try:
                price = self._recall((self._name, way, at), partial(self._run.price, way, at))
            except Exception:  # The rule may count on never being asked about what does not fit.
                if not skips or spent + cost <= limit:
                    raise
                continue
            if price is None:
                continue
            lower = not lowest or price < least
            if (lower or (tied and price == least)) and (not skips or spent + cost <= limit):
                lowest, least = ((at,), price) if lower else ((*lowest, at), least)
        return lowest
