"""What it takes for a witness to be called minimal, or free of ties."""

import pytest
from support import VIOLATED, decided

from axiomcheck import (
    check,
)
from axiomcheck._errors import InternalError
from axiomcheck._model.evidence import Case, NoneSmaller
from axiomcheck._model.instance import lettered


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "name"), VIOLATED)
def test_enumeration_finds_nothing_below_a_minimal_witness(rule, name):
    election = decided(rule, name).witness.before.election
    items, voters = len(election.items), election.voters
    assert check(rule, name, engine="exhaustive", items=items - 1, cost=4).witness is None
    if voters > 1:
        fewer = check(rule, name, engine="exhaustive", items=items, voters=voters - 1, cost=5)
        assert fewer.witness is None


def test_a_witness_that_z3_cannot_vouch_for_is_only_shrunk():
    cell = decided("mes-cost-add1", "limit")
    assert not cell.witness.minimal
    assert "shrunk witness" in str(cell)


def test_a_violation_says_whether_it_needs_a_tie():
    cell = decided("max-cost", "discount")
    assert len(cell.witness.before.winners) > 1
    untied = cell.unique.witness
    assert len(untied.before.winners) == len(untied.after.winners) == 1
    assert check("max-card", "splitting", ties="necessary").unique is None


def test_a_smaller_witness_than_a_minimal_one_is_an_internal_error(monkeypatch):
    def padded(question, case, effort):
        yield Case(lettered(2, [2, 2, 9, 9], {3: 50}), {"item": "a"})
        yield NoneSmaller((4, 50))

    monkeypatch.setattr("axiomcheck._decide.schedule.minimising", padded)
    with pytest.raises(InternalError, match="was ruled out, yet"):
        check("max-cost", "discount")


def test_a_witness_is_not_called_minimal_for_being_least_within_bounds():
    free = decided("greedy-cover", "limit").witness
    bound = check("greedy-cover", "limit", cost=2).witness
    sizes = [(len(w.before.election.items), w.before.election.voters) for w in (free, bound) if w]
    assert free.minimal and (bound is None or bound.minimal == (sizes[0] == sizes[1]))
