"""Guided sampling: fresh elections, and small mutations of those that came near a violation."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from axiomcheck._engines.shards import Tally
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Closeness, Question
from axiomcheck._timing.deadline import poll

DEFAULT_ITEMS = 6
_CHOICES_A_SAMPLE = 8
_DEAREST = 60
_MOST_WITH_A_BALLOT = 60

Fitting = Callable[[list[int]], list[int]]
"""From the costs that were drawn to costs that the domain allows."""


@dataclass
class Draft:
    """An election that is cheap to alter. Ballots are [mask, count]."""

    limit: int
    costs: list[int]
    ballots: list[list[int]]

    @classmethod
    def of(cls, election: Instance) -> "Draft":
        ballots = list(map(list, election.profile.counts.items()))
        return cls(int(election.limit), list(map(int, election.prices)), ballots)

    def election(self) -> Instance:
        counts: dict[int, int] = {}
        for mask, count in self.ballots:
            counts[mask] = counts.get(mask, 0) + count
        return lettered(self.limit, self.costs, counts)

    def twins_of(self, at: int) -> int:
        """The items with the same supporters as this one, itself included, as a mask."""
        twins = (1 << len(self.costs)) - 1
        for mask, _ in self.ballots:
            twins &= mask if mask >> at & 1 else ~mask
        return twins


def fresh(
    random: Random, most_items: int, twins: bool = False, splits: bool = False, fit: Fitting = list
) -> Draft:
    """With `twins`, two items have the same supporters. With `splits`, a cost can be split."""
    drawn = max(random.randint(1, most_items), random.randint(1, most_items))
    size = max(drawn, min(2, most_items) * twins)
    dearest = random.choice((1, 2, 3, 4, 6, 6, 9, 9, 14, 20))
    costs = [random.randint(1, dearest) for _ in range(size)]
    if splits and max(costs) < 2:
        costs[random.randrange(size)] = random.randint(2, 3)
    if (fitted := fit(costs)) != costs:
        costs, dearest = fitted, max(fitted)
    density, most = random.choice((0.3, 0.5, 0.5, 0.7)), random.choice((1, 1, 2, 4, 9))
    ballots = [
        [sum([(random.random() < density) << at for at in range(size)]), random.randint(1, most)]
        for _ in range(random.randint(1, 7))
    ]
    if twins and size > 1:
        first, *others = random.sample(range(size), min(size, random.choice((2, 2, 2, 3))))
        copies = sum(1 << at for at in others)
        for ballot in ballots:
            ballot[0] = ballot[0] & ~copies | copies * (ballot[0] >> first & 1)
    if random.random() < 0.4:
        # A limit at which some set only just fits, or only just does not.
        limit = sum(cost for cost in costs if random.random() < 0.65) + random.randint(-1, 1)
    else:
        limit = random.randint(min(costs), sum(costs) + dearest // 2)
    return Draft(max(limit, 1), costs, ballots)


def with_bloc(random: Random, most_items: int, fit: Fitting = list) -> Draft:
    """A bloc agrees on some items, differs on the rest, and can only just pay for the former."""
    size = random.randint(min(4, most_items), most_items)
    common = random.randint(1, min(3, size))
    dearest, most = random.choice((2, 4, 6, 12, 20)), random.choice((1, 1, 2, 4))
    # The members' own items distract a rule most when they are somewhat cheaper.
    shared, apart = (dearest // 2, dearest), (max(dearest // 3, 1), max(2 * dearest // 3, 1))
    costs = fit([random.randint(*(shared if at < common else apart)) for at in range(size)])
    own = [1 << at for at in range(common, size)] or [0]
    members = random.sample(own, random.randint(min(2, len(own)), len(own)))
    bloc = [[(1 << common) - 1 | extra, random.randint(1, most)] for extra in members]
    others = [
        [sum([extra for extra in own if random.random() < 0.7]), random.randint(1, most)]
        for _ in range(random.randint(0, 2))
    ]
    inside, outside = (sum([count for _, count in part]) for part in (bloc, others))
    limit = -(-sum(costs[:common]) * (inside + outside) // inside)
    return Draft(limit, costs, bloc + others)


def mutated(random: Random, parent: Draft, keep_twins: bool) -> Draft:
    draft = Draft(parent.limit, list(parent.costs), [list(ballot) for ballot in parent.ballots])
    for _ in range(random.choice((1, 1, 2, 3))):
        at, ballot = random.randrange(len(draft.costs)), random.choice(draft.ballots)
        step, kind = random.choice((-1, 1)), random.random()
        flipped = draft.twins_of(at) if keep_twins else 1 << at
        if kind < 0.25:
            draft.costs[at] = max(draft.costs[at] + step, 1)
        elif kind < 0.45:
            draft.limit = max(draft.limit + step, 1)
        elif kind < 0.65:
            ballot[1] = max(ballot[1] + step, 1)
        elif kind < 0.8:
            ballot[0] ^= flipped
        elif kind < 0.87 and len(draft.ballots) < 9:
            draft.ballots.append([ballot[0] ^ flipped, 1])
        elif kind < 0.9 and len(draft.ballots) > 1:
            draft.ballots.remove(ballot)
        # Doubling keeps a tie, and lets the next step break it by less.
        elif kind < 0.95 and 2 * max(draft.costs) <= _DEAREST:
            draft.limit, draft.costs = 2 * draft.limit, [2 * cost for cost in draft.costs]
        elif 2 * max(count for _, count in draft.ballots) <= _MOST_WITH_A_BALLOT:
            draft.ballots = [[mask, 2 * count] for mask, count in draft.ballots]
    return draft


def sample(question: Question, tally: Tally, most_items: int, seed: str, samples: int) -> None:
    """Draw `samples` elections and try each distinct one, up to the first violation."""
    random = Random(seed)
    form, twins, splits = question.axiom.form, question.needs_twins, question.splits
    near: dict[Closeness, deque[Draft]] = {}
    seen: set[Instance] = set()
    walker = Walker(Region.of(question), random)
    for _ in range(samples):
        poll()
        if not (form.about_change or twins) and random.random() < 0.5:
            draft = with_bloc(random, most_items, walker.costs_like)
        elif near and random.random() < 0.6:
            pool = near[max(near) if random.random() < 0.6 else min(near)]
            draft = mutated(random, random.choice(pool), twins)
        else:
            draft = fresh(random, most_items, twins, splits, walker.costs_like)
        drawn = question.within_bounds(draft.election())
        if (election := walker.like(drawn)) is None or election in seen:
            continue
        if election is not drawn:
            draft = Draft.of(election)
        seen.add(election)
        choices = form.some_choices(election, question.parts, random, _CHOICES_A_SAMPLE)
        closeness = tally.record(*question.examine(election, choices))
        if tally.found:
            return
        if closeness > Closeness.PREMISE_MET:
            near.setdefault(closeness, deque(maxlen=24)).append(draft)
