"""Keeping a batch inside the question's domains, by the walk of `domain_draws` on all rows."""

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

    def inside(self, genes: Floats) -> Rows:
        question, layout = self._question, self._layout
        costs, voters = layout.owners @ genes[self._costs], genes[self._counts].sum(0)
        rows = (voters > 0) & (voters <= (question.voters or np.inf))
        rows &= costs.max(0) <= (question.cost or np.inf)
        return in_domain(question, election_at(layout.point(genes), layout.case.election), rows)

    def confined(self, wanted: Floats, parents: Floats | None = None) -> Floats:
        """For each row, one like it that is inside. There are none if no start can be found."""
        if parents is None:
            if not self._starts.size:
                self._starts = self._found_starts(wanted)
            if not self._starts.size:
                return wanted[:, :0]
            picks = self._random.integers(self._starts.shape[1], size=wanted.shape[1])
            parents = self._starts[:, picks]
        genes = np.where(fine := self.inside(wanted), wanted, parents)
        if not fine.all():
            genes[:, ~fine] = self._walked(genes[:, ~fine], wanted[:, ~fine])
        self._starts = genes[:, :_MOST_STARTS].copy()
        return genes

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
        genes = np.hstack(found)
        return genes[:, self.inside(genes)]

    def _walked(self, genes: Floats, wanted: Floats) -> Floats:
        for step in self._steps(genes, wanted):
            if len(rows := np.flatnonzero((step != genes).any(0))):
                rows = rows[self.inside(step[:, rows])]
                genes[:, rows] = step[:, rows]
        return genes

    def _steps(self, genes: Floats, wanted: Floats) -> Iterator[Floats]:
        """Each is made from `genes` as the steps before it have left them."""
        costs, counts, rows = self._costs, self._counts, genes.shape[1]

        def having(lines: slice | int, values: Floats) -> Floats:
            step = genes.copy()
            step[lines] = values
            return step

        yield having(slice(costs.stop), wanted[: costs.stop])
        if (genes[costs] != wanted[costs]).any():
            some = self._random.random(rows) < 0.5
            equal = having(costs, wanted[1])
            equal[0] = np.ceil(genes[0] * equal[costs].sum(0) / genes[costs].sum(0))
            yield np.where(some & (genes[costs] != wanted[costs]).any(0), equal, genes)
            for line in range(1, costs.stop):
                near = np.maximum(
                    genes[line] + np.sign(wanted[line] - genes[line]) * (2 * some - 1), 1
                )
                yield having(line, near)
                yield having(line, wanted[line])
        yield having(counts, wanted[counts])
        if (genes[counts] != wanted[counts]).any():
            yield having(counts, genes[counts] * (wanted[counts] > 0))
            for line in self._random.permutation(range(costs.stop, len(genes))):
                yield having(int(line), wanted[line])
        yield having(0, np.ceil(wanted[0] * genes[costs].sum(0) / wanted[costs].sum(0)))
