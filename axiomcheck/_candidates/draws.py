"""Drawing new candidates, at random or with a structure that violations often have."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.magnitudes import SMALL, Magnitudes, Thresholds, up_to
from axiomcheck._question.question import Question


@dataclass
class Draws:
    """A seeded source of candidates that are likely to meet an axiom's premise.

    With `twins`, two items have the same supporters. With `splits`, some cost can be split.
    `fit` turns the costs that were drawn into costs that the domain allows.
    """

    random: Random
    most_items: int
    magnitudes: Magnitudes = SMALL
    twins: bool = False
    splits: bool = False
    one_outcome: bool = False
    fit: Callable[[list[int]], list[int]] = list
    cost_thresholds: Thresholds = field(default_factory=Thresholds)
    count_thresholds: Thresholds = field(default_factory=Thresholds)

    def suited_to(self, question: Question) -> Draws:
        one_outcome = not question.axiom.form.about_change
        return replace(
            self, twins=question.needs_twins, splits=question.splits, one_outcome=one_outcome
        )

    def fresh(self) -> Candidate:
        return self.structured() or self.unstructured()

    def structured(self) -> Candidate | None:
        """Some of the time, a candidate with a structure that suits the axiom."""
        if not self.one_outcome or self.twins or self.random.random() >= 0.5:
            return None
        candidate = self._with_bloc()
        money, voters = self.magnitudes.units(self.random)
        candidate.limit *= money
        candidate.costs = [cost * money for cost in candidate.costs]
        candidate.counts = [count * voters for count in candidate.counts]
        return candidate

    def unstructured(self) -> Candidate:
        random, magnitudes = self.random, self.magnitudes
        items = max(magnitudes.items(random, self.most_items), min(2, self.most_items) * self.twins)
        dearest = random.choice(magnitudes.dearest)
        cost = self.cost_thresholds.numbers(random) or magnitudes.numbers(random, dearest)
        costs = [cost() for _ in range(items)]
        if self.splits and max(costs) < 2:
            costs[random.randrange(items)] = random.randint(2, 3)
        if (fitted := self.fit(costs)) != costs:
            costs, dearest = fitted, max(fitted)
        density, crowd = random.choice(magnitudes.densities), random.choice(magnitudes.crowds)
        count = self.count_thresholds.numbers(random) or magnitudes.numbers(random, crowd)
        candidate = Candidate(0, costs, [], [])
        for _ in range(magnitudes.ballots(random, items)):
            mask = sum([(random.random() < density) << at for at in range(items)])
            candidate.ballots.append(mask)
            candidate.counts.append(count())
        if self.twins and items > 1:
            first, *others = random.sample(range(items), min(items, random.choice((2, 2, 2, 3))))
            candidate.make_twins(first, others)
        candidate.limit = magnitudes.limit(random, costs, dearest)
        return candidate

    def parts(self, costs: list[int], cuts: int) -> list[int]:
        """So many parts of each cost, which are often equal."""
        random = self.random
        return [
            max(cost // (cuts + 1), 1)
            if random.random() < 0.3
            else up_to(random, max(cost - 1, 1), 0.3)
            for cost in costs
            for _ in range(cuts)
        ]

    def _with_bloc(self) -> Candidate:
        """A bloc agrees on some items, differs on the rest, and can only just pay for those."""
        random = self.random
        items = random.randint(min(4, self.most_items), self.most_items)
        common = random.randint(1, min(3, items))
        dearest, crowd = random.choice((2, 4, 6, 12, 20)), random.choice((1, 1, 2, 4))
        # The members' own items distract a rule most when they are somewhat cheaper.
        shared, apart = (dearest // 2, dearest), (max(dearest // 3, 1), max(2 * dearest // 3, 1))
        ranges = [shared if at < common else apart for at in range(items)]
        costs = self.fit([random.randint(*bounds) for bounds in ranges])
        own = [1 << at for at in range(common, items)] or [0]
        members = random.sample(own, random.randint(min(2, len(own)), len(own)))
        ballots = [(1 << common) - 1 | extra for extra in members]
        counts = [random.randint(1, crowd) for _ in members]
        in_the_bloc = sum(counts)
        for _ in range(random.randint(0, 2)):
            ballots.append(sum([extra for extra in own if random.random() < 0.7]))
            counts.append(random.randint(1, crowd))
        limit = -(-sum(costs[:common]) * sum(counts) // in_the_bloc)
        return Candidate(limit, costs, ballots, counts)
