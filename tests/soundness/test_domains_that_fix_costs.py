"""Domains that seem to make all costs equal, and do not in every election."""

import pytest
import user_domains as theirs
from corpus import assert_proved, assert_refuted

from axiomcheck import Ballot, Bid, Election, domain, negate, sequential


@domain
def pairwise(election):
    return election.every_cost(lambda a: election.every_cost(lambda b: a <= b))


@domain
def unit_unless_rich(election):
    return election.every_cost(lambda cost: cost == 1) | (election.limit > 10**9)


@domain
def unit_unless_long(election):
    return len(election.items) > 20 or election.every_cost(lambda cost: cost == 1)


@domain
def unit_unless_named(election):
    return election.items[0] in {"park"} or election.every_cost(lambda cost: cost == 1)


@domain
def not_all_dear(election):
    return negate(election.every_cost(lambda cost: cost > 1))


# With one unit more, the pool takes the place of the road.
SMALL = Election(2, {"park": 1, "pool": 2, "road": 1}, [["park", "pool"], ["park"]])
RICH = Election(10**9 + 2, {**SMALL.costs, "park": 10**9 + 1}, SMALL.ballots)
LONG = Election(2, {**SMALL.costs, **{f"p{k}": 9 for k in range(20)}}, SMALL.ballots)


@pytest.mark.parametrize(
    ("loose", "election"),
    [
        (theirs.one_or_two, SMALL),
        (not_all_dear, SMALL),
        (unit_unless_named, SMALL),
        (unit_unless_rich, RICH),
        (unit_unless_long, LONG),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_domain_that_lets_costs_differ(loose, election):
    assert_refuted("greedy-card", "limit", election, domain=loose)


@pytest.mark.parametrize("equal", ["supported,unit-cost", theirs.one_price, pairwise], ids=str)
def test_a_domain_of_equal_costs(equal):
    assert_proved("greedy-card", "limit", domain=equal)


def test_a_rule_that_reads_the_limit():
    @sequential
    def least_liked(election, funded, item):
        return Bid(election.approvals(item))

    @sequential
    def turncoat(election, funded, item):
        return Bid(election.approvals(item) * (2 * election.limit - 3))

    election = Election(1, dict.fromkeys("abc", 1), [Ballot("a", 2)])
    assert_refuted(turncoat, "limit", election, domain="unit-cost")
    assert_proved(least_liked, "limit", domain="unit-cost")
