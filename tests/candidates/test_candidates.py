"""Whatever is drawn or mutated is a valid election, and keeps what the axiom needs."""

from dataclasses import replace
from random import Random

import pytest

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.draws import Draws
from axiomcheck._candidates.magnitudes import SMALL, WIDE
from axiomcheck._candidates.mutations import mutated

BOTH = pytest.mark.parametrize("magnitudes", [SMALL, WIDE], ids=["small", "wide"])


@BOTH
@pytest.mark.parametrize("most_items", [1, 2, 5])
@pytest.mark.parametrize("needs", [{}, {"one_outcome": True}, {"splits": True}])
def test_draws_and_mutations_are_valid_elections(magnitudes, most_items, needs):
    draws = Draws(Random(0), most_items, magnitudes, **needs)
    for _ in range(100):
        candidate = draws.fresh()
        assert not draws.splits or max(candidate.costs) >= 2
        candidate = replace(candidate, cuts=2, parts=draws.parts(candidate.costs, 2))
        for _ in range(8):
            assert all(type(number) is int and number > 0 for number in candidate.numbers)
            assert len(candidate.parts) == 2 * len(candidate.costs) <= 2 * most_items
            assert max(candidate.election().profile.counts) < 1 << len(candidate.costs)
            parent, before = candidate, candidate.copy()
            candidate = mutated(draws, parent)
            assert parent == before


@BOTH
def test_twins_are_drawn_when_an_axiom_needs_them(magnitudes):
    draws = Draws(Random(0), 5, magnitudes, twins=True)
    for _ in range(200):
        supporters = list(map(tuple, draws.fresh().election().profile.supporters))
        assert len(set(supporters)) < len(supporters)


def test_a_threshold_draws_numbers_to_itself():
    draws = Draws(Random(0), 4, WIDE)
    draws.cost_thresholds.add(73_210)
    assert sum(73_210 in draws.fresh().costs for _ in range(200)) > 5


def test_the_numbers_of_a_candidate_can_be_replaced():
    candidate = Candidate(9, [4, 5], [1, 3, 1], [2, 1, 6], cuts=1, parts=[1, 3])
    assert candidate.numbers == [9, 4, 5, 2, 1, 6, 1, 3]
    doubled = candidate.with_numbers([2 * number for number in candidate.numbers])
    assert doubled == Candidate(18, [8, 10], [1, 3, 1], [4, 2, 12], cuts=1, parts=[2, 6])
    assert doubled.election().profile.counts == {1: 16, 3: 2}
    assert (doubled.parts_of(1), list(doubled.part_places(1))) == ([6], [7])
