"""A series of batches, each mutated from the rarest and nearest runs of those before."""

import zlib
from collections.abc import Iterator
from random import Random

import numpy as np

from axiomcheck._engines.batch.candidates import BatchDraws
from axiomcheck._engines.batch.layout import Layout
from axiomcheck._engines.batch.plans import Plan
from axiomcheck._engines.batch.screen import Screened, screened
from axiomcheck._engines.shards import Tally
from axiomcheck._model.evidence import Case
from axiomcheck._numbers.columns import Floats, Integers, Rows
from axiomcheck._question.question import Closeness, Question
from axiomcheck._timing.deadline import poll

_FRESH_SHARE = 0.1
_REPLAYS_A_BATCH = 6
_MOST_RESCREENED = 600
_APPEAL = np.array([0.01, 1, 4, 16, 6, 24, 100])
"""Of a run that misses the premise; that moves 0, 1 or more items; and that also takes slack."""


class Population:
    """For each way that runs have gone: how often, the closest call, and the latest election."""

    def __init__(self, lines: int) -> None:
        self.routes = self.kinds = np.zeros(0, np.int64)
        self.visits = self.margin = np.zeros(0)
        self.closest = self.latest = np.zeros((lines, 0))

    def add(self, numbers: Floats, seen: Screened) -> None:
        level = np.where(
            seen.closeness > 0, 1 + np.minimum(seen.moved, 2) + 3 * (seen.slack_left < 1), 0
        )
        kinds = np.where(level > 0, seen.kind * len(_APPEAL) + level, 0)
        routes = np.concatenate([self.routes, seen.route * len(_APPEAL) + level])
        margin = np.where(seen.slack_left < 1, seen.slack_left, seen.margin)
        margin = np.concatenate([self.margin * 1.2, margin])  # So that none stays for ever.
        ranked = np.lexsort((margin, routes))
        self.routes, starts = np.unique(routes[ranked], return_index=True)
        best, last = ranked[starts], np.maximum.reduceat(ranked, starts)
        visits = np.concatenate([self.visits, np.ones(len(kinds))])
        self.visits, self.margin = np.add.reduceat(visits[ranked], starts), margin[best]
        self.kinds = np.concatenate([self.kinds, kinds])[best]
        self.closest = np.hstack([self.closest, numbers])[:, best]
        self.latest = np.hstack([self.latest, numbers])[:, last]

    def parents(self, random: np.random.Generator, rows: int) -> Floats:
        """Rare outcomes are the likeliest parents, and among those the rare ways to reach them."""
        kind, rarity = np.unique(self.kinds, return_inverse=True)[1], 1 / self.visits
        share = (np.bincount(kind, self.visits) ** -0.5 / np.bincount(kind, rarity))[kind]
        appeal = _APPEAL[self.kinds % len(_APPEAL)] * share * rarity
        appeal = (
            appeal / appeal.sum() + (by_route := (self.kinds > 0) * rarity + 1e-9) / by_route.sum()
        )
        picks = random.choice(len(appeal), rows, p=appeal / appeal.sum())
        return np.where(random.random(rows) < 0.5, self.closest[:, picks], self.latest[:, picks])


def evolve(question: Question, tally: Tally, plan: Plan) -> None:
    """Screen the plan's batches, until an election is a violation on exact numbers too."""
    if (layout := Layout.drawn(question, Random(plan.seed), plan.items, plan.ballots)) is None:
        return
    random, rows = np.random.default_rng(zlib.crc32(plan.seed.encode())), plan.rows
    draws, population = BatchDraws(question, layout, random), Population(len(layout.atoms))
    with np.errstate(all="ignore"):  # Rows that are on another branch may divide by zero.
        numbers = draws.fresh(rows)
        for _ in range(plan.batches if numbers.size else 0):
            poll()
            seen = screened(question, layout, numbers, shuffle=0)
            tally.tried += len(seen.closeness)
            tally.met += int(np.count_nonzero(seen.closeness))
            for row in _suspects(question, layout, numbers, seen):
                if violation := question.violation(layout.single(numbers[:, row])):
                    tally.found = Case(violation.election, violation.arguments)
                    return
            population.add(numbers, seen)
            draws.constants |= seen.constants
            fresh = int(rows * _FRESH_SHARE)
            parents, mates = (population.parents(random, rows - fresh) for _ in range(2))
            numbers = np.hstack([draws.fresh(fresh), draws.mutated(parents, mates)])


def _suspects(question: Question, layout: Layout, numbers: Floats, seen: Screened) -> Iterator[int]:
    """The smallest rows that look like violations, also when ties are broken in other ways."""
    rows: Integers = np.flatnonzero(seen.closeness == Closeness.VIOLATION)
    rows = rows[np.argsort(np.log1p(numbers[:, rows]).sum(0), kind="stable")]
    if len(rows) > _MOST_RESCREENED:
        rows = rows[:: len(rows) // _MOST_RESCREENED + 1]
    one_outcome = not question.axiom.form.about_change
    if question.untied or not (question.ties == "order" or one_outcome):
        for shuffle in (1, 2, 3) if len(rows) > _REPLAYS_A_BATCH else ():
            if len(rows):
                other = screened(question, layout, numbers[:, rows], shuffle)
                rows = rows[_bears_out(question, seen, rows, other)]
    yield from rows[:: len(rows) // _REPLAYS_A_BATCH + 1].tolist()


def _bears_out(question: Question, seen: Screened, rows: Integers, other: Screened) -> Rows:
    violated: Rows = other.closeness == Closeness.VIOLATION
    if question.ties == "unique":
        violated &= (other.old == seen.old[rows]) & (other.new == seen.new[rows])
        return violated
    unmet: Rows = other.closeness == Closeness.PREMISE_UNMET
    return ~unmet if question.ties == "necessary" else violated | unmet
