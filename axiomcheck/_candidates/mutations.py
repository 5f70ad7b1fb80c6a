"""Changes to a candidate. Most of it stays, so that what was rare about it is likely to stay."""

import bisect
import itertools
from collections.abc import Callable

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.draws import Draws
from axiomcheck._candidates.magnitudes import SMALL, WIDE, up_to

_MOST_BALLOTS = 9


class _Mutation:
    """Each method changes the candidate at a random item or ballot, or says that it cannot."""

    def __init__(self, draws: Draws, candidate: Candidate) -> None:
        self._draws, self._random, self._candidate = draws, draws.random, candidate
        self._item = self._random.randrange(len(candidate.costs))
        self._row = self._random.randrange(len(candidate.ballots))
        self._step = self._random.choice((-1, 1))

    def step_cost(self) -> bool:
        costs = self._candidate.costs
        costs[self._item] = max(costs[self._item] + self._step, 1)
        return True

    def step_limit(self) -> bool:
        self._candidate.limit = max(self._candidate.limit + self._step, 1)
        return True

    def step_count(self) -> bool:
        counts = self._candidate.counts
        counts[self._row] = max(counts[self._row] + self._step, 1)
        return True

    def redraw_limit(self) -> bool:
        costs = self._candidate.costs
        self._candidate.limit = self._draws.magnitudes.limit(self._random, costs, max(costs))
        return True

    def redraw_cost(self) -> bool:
        random, costs = self._random, self._candidate.costs
        costs[self._item] = up_to(random, random.choice((self._candidate.limit, max(costs))), 0.2)
        return True

    def match_another_cost(self) -> bool:
        random, costs = self._random, self._candidate.costs
        costs[self._item] = round(random.choice(costs) * random.uniform(0.8, 1.25)) or 1
        return True

    def fill_limit(self) -> bool:
        """The item only just fits beside some others, at a limit that may be a rare one."""
        random, costs = self._random, self._candidate.costs
        others = [cost for at, cost in enumerate(costs) if at != self._item]
        room = self._candidate.limit - sum([cost for cost in others if random.random() < 0.6])
        if room <= 1:
            return False
        costs[self._item] = room + 1 - up_to(random, room // 20 + 2, 1)
        return True

    def match_another_count(self) -> bool:
        random, counts = self._random, self._candidate.counts
        counts[self._row] = round(random.choice(counts) * random.uniform(0.8, 1.25)) or 1
        return True

    def redraw_count(self) -> bool:
        random, counts = self._random, self._candidate.counts
        counts[self._row] = up_to(random, random.choice((2, 2, 200)) * max(counts), 0.3)
        return True

    def flip_approval(self) -> bool:
        self._candidate.ballots[self._row] = self._flipped()
        return True

    def add_voter(self) -> bool:
        return self._added(self._flipped(), 1)

    def add_crowd(self) -> bool:
        """Voters who approve nothing lower every share, and some violations need many of them."""
        voters = up_to(self._random, max(self._candidate.counts), 0.3)
        return self._added(self._random.choice((0, self._flipped())), voters)

    def drop_ballot(self) -> bool:
        candidate = self._candidate
        rows = list(zip(candidate.ballots, candidate.counts, strict=True))
        if len(rows) == 1:
            return False
        rows.remove(rows[self._row])
        candidate.ballots, candidate.counts = [mask for mask, _ in rows], [n for _, n in rows]
        return True

    def add_item(self) -> bool:
        random, candidate, items = self._random, self._candidate, len(self._candidate.costs)
        if items >= self._draws.most_items:
            return False
        candidate.ballots = [mask | random.getrandbits(1) << items for mask in candidate.ballots]
        candidate.costs.append(up_to(random, candidate.limit, 0.2))
        candidate.parts += self._draws.parts(candidate.costs[-1:], candidate.cuts)
        return True

    def redraw_parts(self) -> bool:
        self._candidate.parts = self._draws.parts(self._candidate.costs, self._candidate.cuts)
        return bool(self._candidate.cuts)

    def redraw_ballots(self) -> bool:
        candidate, items = self._candidate, len(self._candidate.costs)
        candidate.ballots = [self._random.getrandbits(items) for _ in candidate.ballots]
        return True

    def double_money(self) -> bool:
        """Doubling keeps a tie, and lets the next step break it by less."""
        candidate = self._candidate
        if 2 * max(candidate.costs) > self._draws.magnitudes.greatest_amount:
            return False
        candidate.limit *= 2
        candidate.costs = [2 * cost for cost in candidate.costs]
        return True

    def double_counts(self) -> bool:
        if 2 * max(self._candidate.counts) > self._draws.magnitudes.greatest_count:
            return False
        self._candidate.counts = [2 * count for count in self._candidate.counts]
        return True

    def _flipped(self) -> int:
        """The ballot with the opposite opinion of the item, and of its twins if they must stay."""
        items = self._candidate.twins_of(self._item) if self._draws.twins else 1 << self._item
        return self._candidate.ballots[self._row] ^ items

    def _added(self, ballot: int, voters: int) -> bool:
        if len(self._candidate.ballots) >= _MOST_BALLOTS:
            return False
        self._candidate.ballots.append(ballot)
        self._candidate.counts.append(voters)
        return True


# The relative chances. A mutation that cannot be made gives way to the next in its list.
# A step of 1 changes much among small numbers, and next to nothing among large ones.
_CHANCES: dict[object, dict[Callable[[_Mutation], bool], int]] = {
    SMALL: {
        _Mutation.step_cost: 25,
        _Mutation.step_limit: 20,
        _Mutation.step_count: 20,
        _Mutation.flip_approval: 15,
        _Mutation.add_voter: 7,
        _Mutation.drop_ballot: 3,
        _Mutation.double_money: 5,
        _Mutation.double_counts: 5,
    },
    WIDE: {
        _Mutation.redraw_limit: 20,
        _Mutation.match_another_cost: 8,
        _Mutation.fill_limit: 15,
        _Mutation.redraw_cost: 12,
        _Mutation.match_another_count: 8,
        _Mutation.redraw_count: 15,
        _Mutation.flip_approval: 20,
        _Mutation.add_crowd: 7,
        _Mutation.add_item: 10,
        _Mutation.redraw_parts: 8,
        _Mutation.redraw_ballots: 0,
    },
}


def mutated(draws: Draws, parent: Candidate) -> Candidate:
    """A copy of the candidate with one change, or a few."""
    candidate, chances = parent.copy(), _CHANCES[draws.magnitudes]
    ends = list(itertools.accumulate(chances.values()))
    for _ in range(draws.random.choice((1, 1, 2, 3))):
        mutation = _Mutation(draws, candidate)
        first = bisect.bisect(ends, draws.random.random() * ends[-1])
        for change in itertools.islice(chances, first, None):
            if change(mutation):
                break
    return candidate
