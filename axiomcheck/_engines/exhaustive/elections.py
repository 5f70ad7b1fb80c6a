"""Every small election, smallest first, and once only up to renaming where that is sound."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from functools import partial

from axiomcheck._define.domains import Domain
from axiomcheck._engines.shards import Shard, Tally
from axiomcheck._model.instance import lettered
from axiomcheck._model.profile import bits
from axiomcheck._question.question import Question
from axiomcheck._question.traced_domains import admits_money
from axiomcheck._timing.deadline import poll

_ELECTIONS_A_SHARD = 3_000
_MOST_A_SHARD = 1_000_000
_GROWTH = 200
"""Shards grow to 1/200 of what went before, so that one client can feed a large cluster."""

Ballots = tuple[int, ...]
"""One mask a voter, in ascending order, so that the voters' names play no part."""
Renaming = list[int]


def cost_vectors(items: int, dearest: int, symmetric: bool) -> Iterator[tuple[int, ...]]:
    for top in range(1, dearest + 1):
        poll()
        costs = range(1, top + 1)
        vectors = (
            itertools.combinations_with_replacement(costs, items)
            if symmetric
            else itertools.product(costs, repeat=items)
        )
        yield from (vector for vector in vectors if top in vector)


def renamings(costs: tuple[int, ...], symmetric: bool) -> list[Renaming]:
    """What each reordering that keeps the sorted costs, but the identity, does to every mask."""
    if not symmetric:
        return []
    runs = [list(run) for _, run in itertools.groupby(range(len(costs)), key=costs.__getitem__)]
    orders = itertools.product(*map(itertools.permutations, runs))
    targets = [list(itertools.chain(*order)) for order in orders][1:]
    masks = [list(bits(mask)) for mask in range(1 << len(costs))]
    return [[sum([1 << target[at] for at in mask]) for mask in masks] for target in targets]


def profiles(
    items: int, voters: int, moves: list[Renaming], start: Ballots = ()
) -> Iterator[Ballots]:
    """The profiles that begin with `start` and are the least of their renamings.

    The beginning of a least profile is itself least, so whole branches are skipped.
    """
    if not _is_least(start, moves):
        return
    if len(start) == voters:
        yield start
        return
    for mask in range(start[-1] if start else 0, 1 << items):
        yield from profiles(items, voters, moves, (*start, mask))


def _is_least(ballots: Ballots, moves: list[Renaming]) -> bool:
    poll()
    listed = list(ballots)
    return all(sorted([move[mask] for mask in ballots]) >= listed for move in moves)


def _branches(
    items: int, voters: int, moves: list[Renaming], limits: int, most: int, start: Ballots = ()
) -> Iterator[tuple[Ballots, int]]:
    """Beginnings that divide the profiles, each with an estimate of its elections."""
    if not _is_least(start, moves):
        return
    first, left = start[-1] if start else 0, voters - len(start)
    estimate = math.comb((1 << items) - first + left - 1, left) * limits
    if estimate <= most or not left:
        yield start, estimate
        return
    for mask in range(first, 1 << items):
        yield from _branches(items, voters, moves, limits, most, (*start, mask))


def _limits(domains: tuple[Domain, ...], costs: tuple[int, ...], most: int) -> list[int]:
    return [limit for limit in range(1, most + 1) if admits_money(domains, limit, costs)]


def shards(
    symmetric: bool,
    items: int,
    most_voters: int,
    dearest: int,
    limit: int,
    domains: tuple[Domain, ...] = (),
) -> Iterator[Shard]:
    """The elections with exactly so many items, by voters and then by greatest cost."""
    branches: list[tuple[int, tuple[int, ...], Ballots]] = []
    weight = before = 0
    for voters in range(1, most_voters + 1):
        for costs in cost_vectors(items, dearest, symmetric):
            if not (limits := len(_limits(domains, costs, limit))):
                continue
            most = min(max(before // _GROWTH, _ELECTIONS_A_SHARD), _MOST_A_SHARD)
            moves = renamings(costs, symmetric)
            for start, estimate in _branches(items, voters, moves, limits, most):
                branches.append((voters, costs, start))
                if (weight := weight + estimate) >= most:
                    yield partial(_enumerate, most_limit=limit, branches=branches)
                    branches, before, weight = [], before + weight, 0
    if branches:
        yield partial(_enumerate, most_limit=limit, branches=branches)


def _enumerate(
    question: Question,
    tally: Tally,
    most_limit: int,
    branches: list[tuple[int, tuple[int, ...], Ballots]],
) -> None:
    for costs, group in itertools.groupby(branches, key=lambda branch: branch[1]):
        moves = renamings(costs, question.symmetric)
        limits = _limits(question.domains, costs, most_limit)
        for voters, _, start in group:
            for ballots in profiles(len(costs), voters, moves, start):
                election = lettered(1, costs, dict(Counter(ballots)))
                for limited in filter(question.in_domain, map(election.with_limit, limits)):
                    tally.record(*question.examine(limited))
                    if tally.found:
                        return
