"""The candidates of a batch: drawn afresh over many magnitudes, or mutated from promising ones.

The magnitudes are those of `_candidates`. Its draws and mutations are not used, because they make
one election at a time in Python, which takes longer than screening it, and because they change the
ballots and the items, which all the elections of a batch share.
"""

import itertools
from dataclasses import dataclass, field

import numpy as np

from axiomcheck._candidates.magnitudes import WIDE
from axiomcheck._engines.batch.domain_repair import DomainRepair
from axiomcheck._engines.batch.layout import Layout
from axiomcheck._numbers.columns import Floats, Integers, Rows
from axiomcheck._question.question import Question


@dataclass
class BatchDraws:
    """`constants` are numbers that the rule compares with, and so worth trying."""

    question: Question
    layout: Layout
    random: np.random.Generator
    constants: set[float] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._repair = DomainRepair(self.question, self.layout, self.random)

    def _some(self, share: float, *shape: int) -> Rows:
        return self.random.random(shape) < share

    def _notable(self) -> list[float]:
        return sorted(
            abs(constant) for constant in self.constants if 1 < abs(constant) < WIDE.greatest_amount
        )

    def fresh(self, rows: int) -> Floats:
        layout, random, notable = self.layout, self.random, self._notable()
        dearest = random.choice([*WIDE.dearest, *(k * c for c in notable for k in (2, 5))], rows)
        shares = random.random((layout.amounts, rows)) ** random.choice((1, 1, 1, 2, 4), rows)
        money = np.ceil(shares * dearest / (layout.owners.sum(1) @ layout.owners)[:, None] ** 0.5)
        ballots, crowd = layout.approves.shape[1], random.choice([*WIDE.crowds, *notable], rows)
        cast = random.random((ballots, rows)) < random.integers(2, 7, rows) / ballots
        counts = np.ceil(random.random((ballots, rows)) * crowd) * cast
        # Voters who approve nothing lower every share, and some violations need many of them.
        counts[0] += self._some(0.2, rows) * np.ceil(random.random(rows) * counts.sum(0) * 2)
        numbers = np.vstack([np.ceil(money.sum(0) * random.uniform(0.3, 1.4, rows)), money, counts])
        return self._finished(numbers, 0.4)

    def _finished(self, numbers: Floats, tight: float, parents: Floats | None = None) -> Floats:
        """Valid rows in the domain, of which about the share `tight` have a tight limit."""
        if not self.question.domains:
            self._tighten(numbers, self._some(tight, numbers.shape[1]))
            return self._valid(numbers)
        self._round(numbers)
        if not (numbers := self._repair.confined(numbers, parents)).size:
            return numbers
        # The domain may have changed the costs, on which a tight limit depends.
        tightened = numbers.copy()
        self._tighten(tightened, self._some(tight, numbers.shape[1]))
        self._round(tightened)
        return self._valid(np.where(self._repair.inside(tightened), tightened, numbers))

    def _tighten(self, numbers: Floats, rows: Rows) -> None:
        """Set the limit so that some items only just fit, or their supporters can only just pay."""
        layout, width = self.layout, len(rows)
        costs, counts = (
            layout.owners @ numbers[1 : 1 + layout.amounts],
            numbers[1 + layout.amounts :],
        )
        one, other = (
            layout.approves[:, self.random.integers(len(counts), size=width)] for _ in "12"
        )
        items = np.where(self._some(0.6, width), one * other, one * self._some(0.6, *costs.shape))
        wanted = (costs * items).sum(0)
        voters = (counts * ((1 - layout.approves).T @ items == 0)).sum(0)
        shared = np.ceil(wanted * counts.sum(0) / np.maximum(voters, 1))
        fitting = (costs * self._some(0.5, *costs.shape)).sum(0)
        limit = np.where(self._some(0.3, width), fitting, shared) - self._some(0.2, width)
        np.copyto(numbers[0], limit, where=rows & (wanted > 0))

    def mutated(self, parents: Floats, mates: Floats) -> Floats:
        random, (size, rows), first = self.random, parents.shape, 1 + self.layout.amounts
        numbers, kind, every = parents.copy(), random.random(rows), np.arange(rows)
        money, counts = numbers[:first], numbers[first:]
        # Regions that are too thin to hit at random often lie between two that are known.
        between = random.random(rows) * (kind < 0.1)
        money += between * (mates[:first] * money[0] / mates[0] - money)
        stride = 10 ** random.uniform(-2.5, -0.3, rows)
        moved = self._some(0.6, first, rows) & (kind >= 0.1) & (kind < 0.75)
        money += moved * random.standard_normal((first, rows)) * np.maximum(stride * money, 0.8)
        # Finer units of money, or more voters, keep a run as it is and let later steps be smaller.
        money *= np.where(self._some(0.08, rows), random.choice((0.1, 0.5, 2, 3, 10), rows), 1)
        counts *= np.where(self._some(0.05, rows), random.choice((0.5, 2, 3), rows), 1)
        for _ in range(2):
            weights = random.random(counts.shape) + (counts > 0) * self._some(0.7, rows)
            ballot, changed = weights.argmax(0), (kind >= 0.55) & self._some(0.7, rows)
            present = counts[ballot, every]
            step = random.choice((-1, 1), rows) * np.ceil(stride * present + 1e-9)
            counts[ballot, every] += changed * np.where(self._some(0.15, rows), -present, step)
        if notable := self._notable():
            beside = np.floor(random.choice(notable, rows)) + random.integers(-1, 3, rows)
            line = np.asarray(random.integers(size, size=rows))
            self._aim(numbers, line, beside, self._some(0.15, rows))
        return self._finished(
            numbers, 0.1 if self.question.axiom.form.about_change else 0.4, parents
        )

    def _aim(self, numbers: Floats, line: Integers, target: Floats, rows: Rows) -> None:
        """Bring one number to its target, and half of the time the rest of its kind too."""
        every, first = np.arange(len(rows)), 1 + self.layout.amounts
        factor = np.where(
            rows & self._some(0.5, len(rows)), target / np.maximum(numbers[line, every], 1), 1
        )
        numbers[:first] *= np.where(line < first, factor, 1)
        numbers[first:] *= np.where(line < first, 1, factor)
        numbers[line[rows], every[rows]] = target[rows]

    def _round(self, numbers: Floats) -> None:
        first, question = 1 + self.layout.amounts, self.question
        money, counts = numbers[:first], numbers[first:]
        if question.cost:
            money *= np.minimum(question.cost / (self.layout.owners @ money[1:]).max(0), 1)
        if question.voters:
            counts *= np.minimum(question.voters / np.maximum(counts.sum(0), 1), 1)
        np.clip(np.rint(money), 1, WIDE.greatest_amount, out=money)
        np.clip(np.rint(counts), 0, WIDE.greatest_count, out=counts)

    def _valid(self, numbers: Floats) -> Floats:
        """Whole numbers within the question's bounds. Rows that cannot be mended are dropped."""
        self._round(numbers)
        first, question = 1 + self.layout.amounts, self.question
        money, counts = numbers[:first], numbers[first:]
        self._sort_unnamed(money, counts)
        voters, dearest = counts.sum(0), (self.layout.owners @ money[1:]).max(0)
        within = (voters <= (question.voters or np.inf)) & (dearest <= (question.cost or np.inf))
        return np.ascontiguousarray(numbers[:, within & (voters > 0)])

    def _sort_unnamed(self, money: Floats, counts: Floats) -> None:
        """Cheapest first, so that no election is explored under several names."""
        unnamed, masks = self.layout.unnamed, np.arange(len(counts))
        for one, other in itertools.combinations(unnamed, 2):
            lines = 1 + self.layout.owners[[one, other]].argmax(1)
            rows = np.flatnonzero(money[lines[0]] > money[lines[1]])
            money[np.ix_(lines, rows)] = money[np.ix_(lines[::-1], rows)]
            differ = (masks >> one ^ masks >> other) & 1
            counts[:, rows] = counts[np.ix_(masks ^ differ * (1 << one | 1 << other), rows)]
