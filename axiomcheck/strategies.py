"""Hypothesis strategies for elections, for your own property tests."""

from hypothesis import strategies as st

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._define.parameters import Merge, MergeRange, Split, split_at
from axiomcheck._model.election import Election, election_of, instance_of

__all__ = ["elections", "merges", "splits"]


def elections(
    *,
    max_items: int = 6,
    max_ballots: int = 6,
    max_count: int = 5,
    max_cost: int = 8,
    mergeable: bool = False,
    splittable: bool = False,
) -> st.SearchStrategy[Election]:
    """Elections on the items a, b, c and so on, with positive whole costs and limit.

    A `mergeable` one has two items with the same supporters, and a `splittable` one has an item
    of cost 2 or more. Both are built so, and never filtered for.
    """

    # The searches' own draws would shrink poorly in a user's test, so this one is made of lists.
    @st.composite
    def election(draw: st.DrawFn) -> Election:
        costs = draw(st.lists(st.integers(1, max_cost), min_size=1 + mergeable, max_size=max_items))
        places = st.integers(0, len(costs) - 1)
        if splittable:
            costs[draw(places)] = draw(st.integers(2, max(max_cost, 2)))
        ballot = st.tuples(st.integers(0, 2 ** len(costs) - 1), st.integers(1, max_count))
        masks, counts = zip(*draw(st.lists(ballot, min_size=1, max_size=max_ballots)), strict=True)
        limit = draw(st.integers(1, sum(costs) + 1))
        candidate = Candidate(limit, costs, list(masks), list(counts))
        if mergeable:
            first, distance = draw(places), draw(st.integers(1, len(costs) - 1))
            candidate.make_twins(first, [(first + distance) % len(costs)])
        return election_of(candidate.election())

    return election()


@st.composite
def splits(draw: st.DrawFn, election: Election, *, max_parts: int = 3) -> Split:
    """Splits of an item of a `splittable` election."""
    plain = instance_of(election)
    item = draw(st.sampled_from([item for item, cost in plain.costs.items() if cost >= 2]))
    cuts = st.sets(st.integers(1, int(plain.cost(item)) - 1), min_size=1, max_size=max_parts - 1)
    return split_at(plain, item, sorted(draw(cuts)))


def merges(election: Election) -> st.SearchStrategy[Merge]:
    """Merges of items of a `mergeable` election."""
    return st.sampled_from(list(MergeRange().values(instance_of(election), 0)))
