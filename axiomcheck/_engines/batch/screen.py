"""Which elections of a batch look like violations, and how near the others come to one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from random import Random

import numpy as np

from axiomcheck._define.claims import Demand, Funding
from axiomcheck._engines.batch.domain_repair import in_domain
from axiomcheck._engines.batch.joins import screened_join
from axiomcheck._engines.batch.layout import Layout
from axiomcheck._engines.batch.outcomes import Outcomes, by_value, outcomes, selected
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.columns import (
    TOLERANCE,
    Flags,
    Floats,
    Integers,
    Rows,
    branches,
    floats,
    truths,
)
from axiomcheck._numbers.conditions import Condition
from axiomcheck._question.question import Closeness, Question
from axiomcheck._question.symbolic_cases import case_at


@dataclass
class Screened:
    """For each row. Rows with one `route` ran alike, and `margin` is their closest call.

    `old` and `new` are the outcomes, and `moved` counts the items that only one of them has. If
    the change takes much of the slack of the item that must stay funded, `slack_left` is below 1.
    """

    margin: Floats
    slack_left: Floats
    closeness: Integers
    route: Integers
    old: Integers
    new: Integers
    moved: Integers
    kind: Integers
    constants: set[float] = field(default_factory=set)

    def include(self, run: Outcomes, rows: Rows) -> None:
        digest = self.route * 1_000_003 + run.route * 8191 + run.noted.sides
        self.route = np.where(rows, digest, self.route)
        self.margin = np.where(rows, run.noted.margin, self.margin)
        self.constants |= run.noted.constants


def screened(question: Question, layout: Layout, numbers: Floats, shuffle: int) -> Screened:
    """`shuffle` picks how ties are broken: 0 by item order, 1 against it, and else at random."""
    case, width = case_at(layout.point(numbers), layout.case), numbers.shape[1]
    result = Screened(np.ones(width), np.ones(width), *np.zeros((6, width), np.int64))
    rows = np.zeros(width, np.bool_)
    for taken, holds in branches(lambda: layout.point(numbers).truth(layout.needs), ~rows):
        rows |= taken & holds
    before = outcomes(question.rule, case.election, rows, _order(case.election, shuffle))
    result.include(before, rows)
    result.old, result.kind = before.funded, np.bitwise_count(before.funded).astype(np.int64)
    if question.axiom.form.about_change:
        asking = partial(question.axiom.form.demand, case.election, case.arguments)
        for taken, change in branches(asking, before.ended):
            if isinstance(change, Demand):
                _screen_change(question, case.election, before, change, taken, shuffle, result)
                continue
            order = partial(_order, shuffle=shuffle)
            joined = screened_join(question, case.election, before, change, taken, order)
            result.closeness[taken] = joined.closeness[taken]
            result.kind[taken] |= joined.kind[taken] << 8
            for run in joined.runs:
                result.include(run, run.ended)
    else:
        _screen_outcomes(question, case, before.ended, result)
    return result


def _order(election: Instance, shuffle: int) -> Sequence[int]:
    places = range(len(election.items))
    return (
        places[:: 1 - 2 * shuffle] if shuffle < 2 else Random(shuffle).sample(places, len(places))
    )


def _screen_change(
    question: Question,
    batch: Instance,
    before: Outcomes,
    change: Demand,
    rows: Rows,
    shuffle: int,
    result: Screened,
) -> None:
    changed, olds = change.to, [batch.named(mask) for mask in range(1 << len(batch.items))]
    rows = rows & truths(change.when) & np.array(list(map(change.applies, olds)))[result.old]
    for amount in (changed.limit, *changed.prices):
        rows &= floats(amount) > 0
    if not changed.items or not (rows := in_domain(question, changed, rows)).any():
        return
    after = outcomes(question.rule, changed, rows, _order(changed, shuffle))
    result.include(after, rows := after.ended)
    result.new = np.where(rows, after.funded, result.new)
    news = [changed.named(mask) for mask in range(1 << len(changed.items))]
    others = batch.places.keys() & changed.items
    was, now = (np.array([batch.mask(b & others) for b in budgets]) for budgets in (olds, news))
    was, now = was[result.old], now[result.new]
    kept, lost, gained = (
        np.bitwise_count(m).astype(np.int64) for m in (was & now, was & ~now, now & ~was)
    )
    result.moved[rows], result.kind[rows] = (
        (lost + gained)[rows],
        (kept << 8 | lost << 4 | gained)[rows],
    )
    result.closeness[rows] = Closeness.PREMISE_MET
    for shift, run in ((12, before), (13, after)):
        result.kind[rows] |= (run.displaced[rows] > 0) << shift
        result.moved[rows] += run.displaced[rows] > 0
    if change.before is not None and change.after is not None:
        losers = {item: (was | now) >> batch.place(item) & 1 == 0 for item in others}
        had, has = (
            _slack(before, batch, change.before, losers),
            _slack(after, changed, change.after, losers),
        )
        left = ((has + 1e-6) / (had + 1e-6)).min(0)
        np.copyto(result.slack_left, left, where=rows & (left < 0.7))
        result.closeness[rows & ~np.array(list(map(change.after, news)))[result.new]] = (
            Closeness.VIOLATION
        )
        return
    for pair, same in by_value(result.old * len(news) + result.new, rows):
        old, new = divmod(pair, len(news))
        for taken, allowed in branches(partial(change.allows, olds[old], news[new]), same):
            result.closeness[taken & np.logical_not(truths(allowed))] = Closeness.VIOLATION


def _slack(run: Outcomes, election: Instance, claim: Funding, losers: dict[str, Rows]) -> Floats:
    """By how much the claim's items could be funded, and outbid those that lose in both."""
    own = list(map(election.place, claim.names))
    slack, leads = run.slack[own], np.ones(len(run.funded))
    for item, lost in losers.items():
        if item not in claim.names:
            np.minimum(
                leads, slack[:, election.place(item)].min(0, initial=1), out=leads, where=lost
            )
    return np.array([run.slack[own, own].min(0, initial=1), leads])


def _screen_outcomes(question: Question, case: Case, rows: Rows, result: Screened) -> None:
    """A row's route takes in which objection comes nearest to holding, and its margin how near."""
    for mask, same in by_value(result.old, rows):
        places = np.flatnonzero(same)
        part = Case(selected(case.election, places), case.arguments)
        asking = partial(_demands, question, part, case.election.named(mask))
        for taken, (premise, objections) in branches(asking, same[places]):
            holds, leads = np.zeros(len(places), np.bool_), [np.full(len(places), -1.0)]
            for when in objections:
                holds |= truths(when)
                if isinstance(when, Flags):  # One that fails by a draw is no guide.
                    leads.append(np.where(when.lead < -TOLERANCE, when.lead, -1))
            met = taken & truths(premise)
            result.closeness[places[met]] = np.where(
                holds, Closeness.VIOLATION, Closeness.PREMISE_MET
            )[met]
            result.margin[places[met]] = -np.max(leads, 0)[met]
            result.route[places[met]] += np.argmax(leads, 0)[met] << 48


def _demands(question: Question, case: Case, outcome: Budget) -> tuple[Condition, list[Condition]]:
    form = question.axiom.form
    premise, objections = form.demands(case.election, case.arguments, outcome, outcome.__eq__)
    return True if premise is None else premise, [] if premise is False else [
        o.when for o in objections
    ]
