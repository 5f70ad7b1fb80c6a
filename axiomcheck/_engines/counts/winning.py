"""The inequalities on the counts under which a given budget wins, traced from the rule."""

import itertools
from typing import NamedTuple

import numpy as np

from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._engines.counts.dual_numbers import DualNumber, Inequality, Tape, value_of
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.terms import Number
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.sequential import Bid, Process, State

_MOST_FLIPS = 3


class Winning(NamedTuple):
    """They are exact if the tape stayed linear, and else hold only near its counts."""

    wins: list[Inequality]
    order: list[Inequality]
    """These keep the funded items in the order in which they were `taken`."""
    taken: list[int]


class Goal(NamedTuple):
    """The budget that must win, and its items that are twins, as masks.

    With `alone`, it may not be tied with another, and no step of a run may be tied.
    """

    outcome: int
    twins: int
    alone: bool


def winning(rule: DefinedRule, election: Instance, goal: Goal, tape: Tape) -> Winning:
    """The election's counts are the tape's variables, or are made of them."""
    if not isinstance(rule, OptimisingRule):
        return _Run(rule.process(election), goal, tape).traced()
    value = rule.objective(election)
    best, rivals = value(goal.outcome), _rivals(election, goal)
    return Winning([_at_least_zero(tape, best - value(one), goal.alone) for one in rivals], [], [])


def _rivals(election: Instance, goal: Goal) -> list[int]:
    """The other budgets, up to a renaming of the twins."""
    sets = [0, *itertools.accumulate(1 << at for at in bits(goal.twins))]
    for at in range(len(election.items)):
        sets += [mask | 1 << at for mask in sets if not goal.twins >> at & 1]
    return [mask for mask in sets if mask != goal.outcome and election.fits(election.named(mask))]


def _at_least_zero(tape: Tape, gap: Number, strict: bool = False) -> Inequality:
    if isinstance(gap, DualNumber):
        return tape.at_least_zero(gap, strict)
    return Inequality(np.full(len(tape.counts), value_of(gap)), strict)


class _Run:
    """A run that is made to fund the goal's budget, lowest bid first."""

    def __init__(self, process: Process, goal: Goal, tape: Tape) -> None:
        self._process, self._goal, self._tape = process, goal, tape
        self._state: State = process.start
        self._funded = 0
        self._needs = Winning([], [], [])

    def traced(self) -> Winning:
        while self._funded != self._goal.outcome:
            poll()
            if not self._step():
                return self._needs
        for at in filter(self._fits, self._unfunded()):
            self._silence(at)
        return self._needs

    def _step(self) -> bool:
        offers = {at: self._offer(at) for at in self._unfunded()}
        bids = {at: bid for at, (bid, _) in offers.items() if bid}
        due = [at for at in offers if self._goal.outcome >> at & 1]
        if not (wanted := [at for at in due if at in bids]):
            self._need_one([made[-1].negated() for at in due if (made := offers[at][1])])
            return False
        chosen = min(wanted, key=lambda at: value_of(bids[at].price))
        best = bids.pop(chosen)
        self._needs.wins.extend(offers[chosen][1][:1])  # The first usually asks whether it may bid.
        for at, rival in bids.items():
            needs = self._needs.order if at in wanted else self._needs.wins
            needs.append(_at_least_zero(self._tape, rival.price - best.price, self._goal.alone))
        self._state = best.then() if best.then else self._state
        self._funded |= 1 << chosen
        self._needs.taken.append(chosen)
        return True

    def _unfunded(self) -> list[int]:
        """One twin bids for them all."""
        left = (1 << len(self._process.election.items)) - 1 & ~self._funded
        twins = left & self._goal.twins
        return list(bits(left - twins | twins & -twins))

    def _fits(self, at: int) -> bool:
        election = self._process.election
        return election.fits(election.named(self._funded | 1 << at))

    def _offer(self, at: int, flipped: int | None = None) -> tuple[Bid | None, list[Inequality]]:
        """The item's bid, and the comparisons that led to it."""
        if self._process.overflow == "skip" and not self._fits(at):
            return None, []
        self._tape.made, self._tape.flipped = [], flipped
        bid = self._process.bid(self._state, self._funded, at)
        bid = bid if bid and bid.when else None
        made, self._tape.made, self._tape.flipped = self._tape.made, [], None
        return bid, made

    def _silence(self, at: int) -> None:
        """Needs the comparison by which the item makes no bid."""
        bid, made = self._offer(at)
        if not bid:
            self._needs.wins.extend(made[-1:])
            return
        flips = range(min(len(made), _MOST_FLIPS))
        self._need_one([made[flip].negated() for flip in flips if not self._offer(at, flip)[0]])

    def _need_one(self, ways: list[Inequality]) -> None:
        self._needs.wins.append(ways[0] if ways else _at_least_zero(self._tape, -1))
