"""Keeping a batch inside the question's domains, by the walk of `Walker` on all rows at once."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from axiomcheck._engines.batch.layout import POOL, Layout
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.columns import Floats, Rows, branches, truths
from axiomcheck._question.domain_repair import Region, drawn_in
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import election_at

_MOST_STARTS = 500


def in_domain(question: Question, batch: Instance, rows: Rows) -> Rows:
    """Those of the rows that look to be in the domains."""
    for domain in question.domains:
        asked, rows = rows, np.zeros_like(rows)
        for taken, holds in branches(partial(domain.condition, batch), asked):
            rows |= taken & truths(holds)
    return rows


class DomainRepair:
    def __init__(self, question: Question, layout: Layout, random: np.random.Generator) -> None:
        self._question, self._layout, self._random = question, layout, random
        self._starts = np.zeros((len(layout.atoms), 0))

    def inside(self, numbers: Floats) -> Rows:
        question, layout = self._question, self._layout
        costs, voters = layout.owners @ numbers[self._costs], numbers[self._counts].sum(0)
        rows = (voters > 0) & (voters <= (question.voters or np.inf))
        rows &= costs.max(0) <= (question.cost or np.inf)
        return in_domain(question, election_at(layout.point(numbers), layout.case.election), rows)

    def confined(self, wanted: Floats, parents: Floats | None = None) -> Floats:
        """For each row, one like it that is inside. There are none if no start can be found."""
        if parents is None:
            if not self._starts.size:
                self._starts = self._found_starts(wanted)
            if not self._starts.size:
                return wanted[:, :0]
            picks = self._random.integers(self._starts.shape[1], size=wanted.shape[1])
            parents = self._starts[:, picks]
        numbers = np.where(fine := self.inside(wanted), wanted, parents)
        if not fine.all():
            numbers[:, ~fine] = self._walked(numbers[:, ~fine], wanted[:, ~fine])
        self._starts = numbers[:, :_MOST_STARTS].copy()
        return numbers

    @property
    def _costs(self) -> slice:
        return slice(1, 1 + self._layout.amounts)

    @property
    def _counts(self) -> slice:
        return slice(1 + self._layout.amounts, None)

    def _found_starts(self, wanted: Floats) -> Floats:
        """The amounts of elections that are known to be inside, with their ballots or others."""
        layout, found = self._layout, [wanted]
        masks = (2 ** np.arange(len(layout.owners)) @ layout.approves).astype(int).tolist()
        shares = layout.owners.sum(1)
        for known in drawn_in(Region.of(self._question), len(layout.owners), POOL):
            costs = np.array(known.prices, np.float64) // shares @ layout.owners
            costs[layout.owners.argmax(1)] += np.array(known.prices, np.float64) % shares
            counts = np.array([[known.profile.counts.get(mask, 0) for mask in masks]]).T
            ballots = np.hstack([counts, np.eye(len(masks)), wanted[self._counts, :20]])
            money = np.maximum([float(known.limit), *costs], 1)[:, None]
            found.append(np.vstack([money.repeat(ballots.shape[1], 1), ballots]))
        numbers = np.hstack(found)
        return numbers[:, self.inside(numbers)]

    def _walked(self, numbers: Floats, wanted: Floats) -> Floats:
        for step in self._steps(numbers, wanted):
            if len(rows := np.flatnonzero((step != numbers).any(0))):
                rows = rows[self.inside(step[:, rows])]
                numbers[:, rows] = step[:, rows]
        return numbers

    def _steps(self, numbers: Floats, wanted: Floats) -> Iterator[Floats]:
        """Each is made from `numbers` as the steps before it have left them."""
        costs, counts, rows = self._costs, self._counts, numbers.shape[1]

        def having(lines: slice | int, values: Floats) -> Floats:
            step = numbers.copy()
            step[lines] = values
            return step

        yield having(slice(costs.stop), wanted[: costs.stop])
        if (numbers[costs] != wanted[costs]).any():
            some = self._random.random(rows) < 0.5
            equal = having(costs, wanted[1])
            equal[0] = np.ceil(numbers[0] * equal[costs].sum(0) / numbers[costs].sum(0))
            yield np.where(some & (numbers[costs] != wanted[costs]).any(0), equal, numbers)
            for line in range(1, costs.stop):
                near = np.maximum(
                    numbers[line] + np.sign(wanted[line] - numbers[line]) * (2 * some - 1), 1
                )
                yield having(line, near)
                yield having(line, wanted[line])
        yield having(counts, wanted[counts])
        if (numbers[counts] != wanted[counts]).any():
            yield having(counts, numbers[counts] * (wanted[counts] > 0))
            for line in self._random.permutation(range(costs.stop, len(numbers))):
                yield having(int(line), wanted[line])
        yield having(0, np.ceil(wanted[0] * numbers[costs].sum(0) / wanted[costs].sum(0)))
