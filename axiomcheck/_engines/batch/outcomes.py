"""A rule's outcome in each election of a batch, under one order of the items for breaking ties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np

from axiomcheck._define.completions import RaisingRule, StagedRule
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._engines.batch.states import Group, joined
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import Profile
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.columns import (
    TOLERANCE,
    Column,
    Comparisons,
    Floats,
    Integers,
    Rows,
    branches,
    compared,
    floats,
    truths,
)
from axiomcheck._numbers.terms import as_amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.sequential import Bid, Process

_MOST_RAISES = 6


@dataclass
class Outcomes:
    """For each row: the funded items as a mask, a digest of how the run went, and whether it ended.

    `slack` says, for each item, by how much it outbid each other item when it was funded, and in
    its own place by how much it could bid and fitted. `displaced` has the items that a rerun at a
    higher limit dropped.
    """

    funded: Integers
    route: Integers
    ended: Rows
    noted: Comparisons
    slack: Floats
    displaced: Integers

    @classmethod
    def empty(cls, rows: Rows, items: int) -> "Outcomes":
        nothing = np.zeros(len(rows), np.int64)
        return cls(
            nothing,
            nothing.copy(),
            rows.copy(),
            Comparisons.none(len(rows)),
            np.ones((items, items, len(rows))),
            nothing.copy(),
        )


def outcomes(
    rule: DefinedRule, batch: Instance, rows: Rows, order: Sequence[int], absent: Integers | int = 0
) -> Outcomes:
    """Of tied items, the first in `order` wins. The `absent` ones, a mask a row, cannot."""
    if isinstance(rule, StagedRule):
        return _staged(rule, batch, rows, order, absent)
    if isinstance(rule, RaisingRule):
        return _raised(rule, batch, rows, order, absent)
    if isinstance(rule, OptimisingRule):
        return _optimal(rule, batch, rows, order, absent)
    result, stateful = (
        Outcomes.empty(rows, len(order)),
        isinstance(rule, SequentialRule) and bool(rule.start),
    )
    for taken, process in branches(partial(rule.process, batch), rows, result.noted):
        _SequentialRun(process, stateful, order, absent, result).finish(taken)
    return result


def by_value(masks: Integers, rows: Rows) -> Iterator[tuple[int, Rows]]:
    """Each mask that some of the rows have, with those rows."""
    return ((mask, rows & (masks == mask)) for mask in np.unique(masks[rows]).tolist())


def selected(batch: Instance, places: Integers) -> Instance:
    def part(number: object) -> Amount:
        return as_amount(Column(number.values[places]) if isinstance(number, Column) else number)

    counts = {mask: cast(int, part(count)) for mask, count in batch.profile.counts.items()}
    prices = tuple(map(part, batch.prices))
    return Instance(part(batch.limit), batch.items, prices, Profile(len(prices), counts))


def _spent(batch: Instance, funded: Integers) -> Floats:
    each = ((funded >> at & 1) * floats(cost) for at, cost in enumerate(batch.prices))
    return sum(each, np.zeros(len(funded)))


@dataclass
class _SequentialRun:
    process: Process
    stateful: bool
    order: Sequence[int]
    absent: Integers | int
    result: Outcomes

    def finish(self, rows: Rows) -> None:
        """A group's state is the rule's own, or else the mask of funded items."""
        groups: list[Group] = [(rows, self.process.start if self.stateful else 0)]
        while groups:
            poll()
            groups = joined(self._round(groups))

    def _round(self, groups: list[Group]) -> list[Group]:
        process, result = self.process, self.result
        batch, width = process.election, len(result.funded)
        spent, taken = _spent(batch, result.funded), result.funded | self.absent
        room = [compared(floats(batch.limit), spent + floats(c), False) for c in batch.prices]
        prices, offers = np.full((len(room), width), np.inf), []
        slack = np.abs([fits.lead for fits in room])
        for at, fits in enumerate(room):
            unfunded = taken >> at & 1 == 0
            bidding = unfunded & fits.values if process.overflow == "skip" else unfunded
            result.noted.slack = slack[at]
            for rows, state in groups:
                for branch, bid in branches(
                    partial(self._bid, state, at), rows & bidding, result.noted
                ):
                    if bid is not None:
                        np.copyto(prices[at], floats(bid.price), where=branch)
                        offers.append((at, branch, state, bid))
        least, result.noted.slack = prices.min(0), None
        lead = (prices - least) / (np.abs(prices) + np.abs(least) + 1e-300)
        tied, chosen = lead <= TOLERANCE, np.full(width, -1)
        lead = np.where(lead > TOLERANCE, lead, 1)
        result.noted.note_margin(lead.min(0), least < np.inf)
        for at in reversed(self.order):
            chosen[tied[at]] = at
        for at, fits in enumerate(room):
            np.copyto(result.slack[at], lead, where=chosen == at)
            np.copyto(result.slack[at, at], slack[at], where=chosen == at)
            if process.overflow != "skip":
                blocks = tied[at] if process.overflow == "stop-if-any" else chosen == at
                chosen[blocks & ~fits.values] = -1
        buys = chosen >= 0
        result.funded[buys] |= 1 << chosen[buys]
        result.route[buys] = result.route[buys] * 11 + chosen[buys] + 1
        return [
            group
            for at, branch, state, bid in offers
            for group in self._following(branch & (chosen == at), state, bid, at)
        ]

    def _bid(self, state: object, at: int) -> Bid | None:
        funded = state if isinstance(state, int) and not self.stateful else 0
        bid = self.process.bid(state, funded, at)
        return bid if bid is not None and bid.when else None

    def _following(self, rows: Rows, state: object, bid: Bid, at: int) -> Iterator[Group]:
        if not self.stateful:
            assert isinstance(state, int)
            return branches(lambda: state | 1 << at, rows)
        return branches(bid.then or (lambda: state), rows, self.result.noted)


def _optimal(
    rule: OptimisingRule, batch: Instance, rows: Rows, order: Sequence[int], absent: Integers | int
) -> Outcomes:
    result, best = Outcomes.empty(rows, len(order)), np.full(len(rows), -np.inf)
    masks = range(1 << len(order))
    for mask in sorted(masks, key=lambda mask: [mask >> at & 1 for at in order], reverse=True):
        allowed = rows & truths(batch.fits(batch.named(mask))) & (absent & mask == 0)
        for taken, value in branches(partial(_value, rule, batch, mask), allowed, result.noted):
            lead = compared(floats(value), best, strictly=True)
            result.noted.note_margin(lead.lead, taken)
            better = taken & (lead.values | np.isinf(best))
            result.funded[better], best = mask, np.where(better, floats(value), best)
    result.route = result.funded
    return result


def _value(rule: OptimisingRule, batch: Instance, mask: int) -> object:
    return rule.objective(batch)(mask)  # Afresh, as what it remembers holds for one branch only.


def _staged(
    rule: StagedRule, batch: Instance, rows: Rows, order: Sequence[int], absent: Integers | int
) -> Outcomes:
    result = outcomes(rule.stages[0], batch, rows, order, absent)
    for stage in rule.stages[1:]:
        left = batch.with_limit(as_amount(batch.limit - Column(_spent(batch, result.funded))))
        more = outcomes(stage, left, result.ended, order, absent | result.funded)
        result.funded, result.route = result.funded | more.funded, result.route * 1009 + more.funded
        result.ended = more.ended
        # An item that only a later stage saves has all but lost.
        result.slack = np.where(more.slack < 1, more.slack / 100, result.slack)
    return result


def _raised(
    rule: RaisingRule, batch: Instance, rows: Rows, order: Sequence[int], absent: Integers | int
) -> Outcomes:
    """Rows that need more than a few raises are given up."""
    result = outcomes(rule.base, batch, rows, order, absent)
    limit, step = floats(batch.limit) + np.zeros(len(rows)), np.zeros(len(rows))
    going, changed = result.ended.copy(), result.ended.copy()
    for _ in range(_MOST_RAISES):
        poll()
        for mask, same in by_value(result.funded, changed):
            asking = partial(rule.function, election_of(batch), batch.named(mask), **rule.options)
            for taken, amount in branches(asking, same):
                np.copyto(step, 0.0 if amount is None else floats(amount), where=taken)
        going &= step > 0
        if not len(places := np.flatnonzero(going)):
            break
        limit += step
        part = selected(batch, places)
        raised = part.with_limit(as_amount(Column(limit[places])))
        gone = np.broadcast_to(absent, len(rows))[places]
        rerun = outcomes(rule.base, raised, going[places], order, gone)
        fits = compared(floats(part.limit), _spent(part, rerun.funded), strictly=False)
        result.ended[places] &= rerun.ended
        going[places] = fits.values & rerun.ended
        changed = np.zeros(len(rows), np.bool_)
        changed[places] = going[places] & (rerun.funded != result.funded[places])
        result.route[places] = np.where(
            changed[places] | ~fits.values,
            result.route[places] * 1009 + rerun.route,
            result.route[places],
        )
        result.displaced[places] |= result.funded[places] & ~rerun.funded
        result.slack[..., changed] = rerun.slack[..., changed[places]]
        result.funded[changed] = rerun.funded[changed[places]]
        result.noted.margin[places] = np.minimum(rerun.noted.margin, np.abs(fits.lead) + TOLERANCE)
        result.noted.constants |= rerun.noted.constants
    result.ended &= ~going
    return result
