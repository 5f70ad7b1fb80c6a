"""That enumeration misses no election, and claims none that it did not reach."""

import itertools
from collections import Counter

import networkx as nx
import pytest

from axiomcheck import (
    check,
)
from axiomcheck._engines.exhaustive import elections as exhaustive


def test_when_time_runs_out_nothing_is_bounded():
    cell = check("mes-cost", "discount", engine="exhaustive", items=6, timeout=0.3)
    assert (cell.verdict, cell.bounds, cell.timed_out) == ("unknown", None, True)


def graph_of(costs, ballots):
    graph = nx.Graph()
    graph.add_nodes_from((("item", at), {"kind": cost}) for at, cost in enumerate(costs))
    graph.add_nodes_from((("voter", v) for v in range(len(ballots))), kind=0)
    pairs = itertools.product(enumerate(ballots), range(len(costs)))
    graph.add_edges_from((("voter", v), ("item", at)) for (v, m), at in pairs if m >> at & 1)
    return graph


def classes(graphs):
    buckets = {}
    for graph in graphs:
        degrees = sorted((kind, graph.degree[node]) for node, kind in graph.nodes("kind"))
        bucket = buckets.setdefault(tuple(degrees), [])
        if not any(nx.is_isomorphic(graph, other, node_match=dict.__eq__) for other in bucket):
            bucket.append(graph)
    return sum(map(len, buckets.values()))


@pytest.mark.parametrize(("items", "voters", "cost"), [(2, 3, 3), (3, 2, 2), (3, 3, 2), (4, 2, 1)])
def test_enumeration_has_each_election_once_up_to_renaming(items, voters, cost):
    ours = [
        graph_of(costs, ballots)
        for costs in exhaustive.cost_vectors(items, cost, True)
        for ballots in exhaustive.profiles(items, voters, exhaustive.renamings(costs, True))
    ]
    everything = (
        graph_of(costs, ballots)
        for costs in itertools.product(range(1, cost + 1), repeat=items)
        for ballots in itertools.combinations_with_replacement(range(1 << items), voters)
    )
    assert len(ours) == classes(ours) == classes(everything)


@pytest.mark.parametrize("symmetric", [False, True])
def test_shards_divide_the_enumeration_exactly(symmetric, monkeypatch):
    def listed():
        return Counter(
            (costs, ballots)
            for shard in exhaustive.shards(symmetric, 3, 3, 2, 6)
            for voters, costs, start in shard.keywords["branches"]
            for ballots in exhaustive.profiles(
                3, voters, exhaustive.renamings(costs, symmetric), start
            )
        )

    whole = listed()
    monkeypatch.setattr(exhaustive, "_ELECTIONS_A_SHARD", 20)
    assert listed() == whole
    assert set(whole.values()) == {1}
    assert symmetric or len(whole) == 2**3 * (8 + 36 + 120)


@pytest.mark.parametrize(("axiom", "by_z3"), [("priceable", True), ("ejr-card", False)])
def test_bounds_name_a_solver_that_the_axiom_asked(axiom, by_z3):
    cell = check("mes-card", axiom, engine="exhaustive", items=2, voters=2)
    assert (cell.verdict, "Z3's answers" in cell.trusts) == ("bounded", by_z3)
