"""Axioms about one outcome that ask just what a rule guarantees, or a little more."""

from fractions import Fraction

import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Ballot,
    Election,
    Greedy,
    Max,
    Objection,
    Outcome,
    axiom,
    largest_group,
    negate,
    payable,
    satisfaction,
)

TWO_HALVES = Election(2, {"a": 1, "b": 1, "c": 1}, ["ab", "c"])


def claiming(claim):
    @axiom
    def claims(election: Election, outcome: Outcome):
        def objection(item):
            group = largest_group(election, lambda b: claim(election, b & outcome, {item}), {item})
            return Objection(group > 0, "{item}", item=item)

        return (objection(item) for item in election.items if item not in outcome)

    return claims


def test_a_claim_of_what_one_gets_and_one_item_more():
    assert_proved("mes-cost", claiming(lambda e, got, p: e.cost(got | p)))
    assert_refuted("mes-cost", claiming(lambda e, got, p: e.cost(got | p) - 1), TWO_HALVES)


def test_a_claim_of_a_part_of_the_item():
    assert_proved("mes-cost", claiming(lambda e, got, p: e.cost(got) + 2 * e.cost(p)))
    nearly = claiming(lambda e, got, p: e.cost(got) + Fraction(99, 100) * e.cost(p))
    assert_refuted("mes-cost", nearly, Election(99, {"a": 100}, ["a"]))


def endowed_above(times):
    @axiom
    def endowed(election: Election, outcome: Outcome):
        above = times * election.limit
        paid = payable(election, outcome, keeping=election.cost, among=election.fits, above=above)
        return Objection(negate(paid), "")

    return endowed


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["mes-cost", "phragmen"])
def test_endowments_above_the_limit(rule):
    assert_proved(rule, endowed_above(1))
    assert_proved(rule, endowed_above(Fraction(1, 2)))
    assert_refuted(rule, endowed_above(2), TWO_HALVES)
    tight = Election(100, {"a": 100, "b": 1}, [Ballot("a", 100), "b"])
    assert_refuted(rule, endowed_above(Fraction(101, 100)), tight)


def test_pareto_optimality_needs_a_satisfaction_that_rises_strictly_with_the_cost():
    squared = satisfaction(name="squared")(lambda got: got.cost * got.cost)
    mixed = satisfaction(name="mixed")(lambda got: got.cost + got.count)
    assert_proved(Max(squared), "pareto-cost")
    crumbs = Election(4, {"a": 4, "b": 1, "c": 1, "d": 1}, ["abcd"])
    assert_refuted(Max(mixed), "pareto-cost", crumbs)
    assert_refuted(Greedy(squared), "pareto-cost", Election(4, {"a": 3, "b": 2, "c": 2}, ["abc"]))
