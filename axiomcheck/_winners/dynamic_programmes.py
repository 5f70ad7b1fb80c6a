"""The paper's table-filling algorithms for max rules. Each breaks ties by item order."""

import sys
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from axiomcheck._errors import InputError, TooLargeError
from axiomcheck._model.instance import Instance
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.knapsack import Knapsack, whole_money
from axiomcheck._winners.valuation import Valuation

Entries = NDArray[np.int64]
"""Or Python's own integers, where `_entry_type` chooses those."""

_MOST_BYTES = 1 << 30


def _entry_type(entries: int, largest: int, what: str, other_bytes: int = 0) -> type:
    """Machine integers where they cannot overflow, and otherwise Python's own."""
    advice = "try another algorithm"
    small = largest < 2**62
    if entries * (8 if small else 16 + sys.getsizeof(largest)) + other_bytes > _MOST_BYTES:
        raise TooLargeError(f"the table over {what} would need more than 1 GB; {advice}")
    return np.int64 if small else object


def over_satisfaction(problem: Knapsack) -> int:
    """`least[k][z]` is the least cost of satisfaction at least z from the k-th item on."""
    items = problem.candidates()
    width = sum(problem.values[at] for at in items) + 1
    entry = _entry_type(width * (len(items) + 1), 2 * problem.limit, "satisfaction")
    least: Entries = np.full((len(items) + 1, width), problem.limit + 1, entry)
    least[:, 0] = 0
    for k, at in reversed(list(enumerate(items))):
        poll()
        still_needed = np.maximum(np.arange(width) - problem.values[at], 0)
        least[k] = np.minimum(least[k + 1], least[k + 1][still_needed] + problem.costs[at])
    needed = int(np.flatnonzero(least[0] <= problem.limit)[-1])
    funded, room = 0, problem.limit
    for k, at in enumerate(items):
        rest = max(needed - problem.values[at], 0)
        if least[k + 1][rest] + problem.costs[at] <= room:
            funded, room, needed = funded | 1 << at, room - problem.costs[at], rest
    return funded


def over_cost(problem: Knapsack) -> int:
    """`best[b]` is the most satisfaction that b buys from the items seen, last to first."""
    items, width = problem.candidates(), problem.limit + 1
    most = sum(problem.values[at] for at in items)
    entry = _entry_type(2 * width, most, "money", width * (len(items) + 12) // 8)
    best: Entries = np.zeros(width, entry)
    taken = {}
    for at in reversed(items):
        poll()
        cost = problem.costs[at]
        with_item = best[: width - cost] + problem.values[at]
        taken[at] = np.packbits(with_item >= best[cost:], bitorder="little")
        np.maximum(best[cost:], with_item, out=best[cost:])
    funded, room = 0, problem.limit
    for at in items:
        left = room - problem.costs[at]
        if left >= 0 and taken[at][left >> 3] >> (left & 7) & 1:
            funded, room = funded | 1 << at, left
    return funded


def approximately(problem: Knapsack, epsilon: Fraction) -> int:
    """The FPTAS: a budget worth at least 1 - epsilon times the optimum."""
    items = problem.candidates()
    best_alone = max((problem.values[at] for at in items), default=0)
    unit = max(epsilon * best_alone / max(len(items), 1), Fraction(1))
    coarse = [value // unit for value in problem.values]
    return over_satisfaction(Knapsack(coarse, problem.costs, problem.limit))


def counts_covered_voters(election: Instance, valuation: Valuation) -> bool:
    table = valuation.by_count(max(len(election.items), 1))
    return table is not None and table[0] < table[1] and len(set(table[1:])) == 1


def over_voters(election: Instance, valuation: Valuation) -> int:
    """`least[k][S]` is the least cost of covering the distinct ballots S from the k-th item on."""
    if not counts_covered_voters(election, valuation):
        raise InputError("this algorithm needs a satisfaction that counts covered voters")
    profile, (costs, limit) = election.profile, whole_money(election)
    entry = _entry_type(len(costs) + 5 << len(profile.counts), 2 * limit, "sets of voters")
    sets = np.arange(1 << len(profile.counts))
    voters: Entries = np.zeros(1, np.int64)
    for count in profile.counts.values():
        voters = np.concatenate([voters, voters + count])
    covers = [sum(1 << row for row in rows) for rows in profile.supporters]
    least: Entries = np.full((len(costs) + 1, len(sets)), limit + 1, entry)
    least[:, 0] = 0
    for at in reversed(range(len(costs))):
        poll()
        least[at] = np.minimum(least[at + 1], least[at + 1][sets & ~covers[at]] + costs[at])
    optimum = voters[least[0] <= limit].max()
    funded, covered, room = 0, 0, limit
    for at, cost in enumerate(costs):
        reachable = sets[least[at + 1] <= room - cost] | covered | covers[at]
        if len(reachable) and voters[reachable].max() == optimum:
            funded, covered, room = funded | 1 << at, covered | covers[at], room - cost
    return funded
