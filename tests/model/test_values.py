"""Elections, ballots and results behave as a reader of Python would expect."""

import pickle

import pytest
from support import VILLAGE, decided

from axiomcheck import (
    Ballot,
    Election,
    check,
    minimum,
    satisfaction,
    table,
)


def test_a_ballot_knows_its_items():
    ballot = VILLAGE.ballots[0]
    assert "park" in ballot and "pool" not in ballot
    assert not Ballot(frozenset())
    assert tuple(ballot._replace(voters=2)) == ({"park"}, 2)
    assert pickle.loads(pickle.dumps(ballot)) == ballot
    with pytest.raises(TypeError, match=r"ballot\.approves"):
        len(ballot)


def test_asserting_a_result_can_fail():
    violated = decided("max-cost", "discount")
    assert not violated and not table("max-cost", "discount,budget")
    assert check("max-card", "discount") and table("max-card", "discount,budget")
    assert not check("phragmen", "merging", engine="proof")
    assert violated.unique and violated.unique.verdict == "violated"


def test_a_name_is_not_read_as_letters():
    assert VILLAGE.count(lambda ballot: True, approving="park") == 2
    assert VILLAGE.only("park").items == ("park",)
    assert VILLAGE.with_vote("park", "pool").approvals("pool") == 3
    assert satisfaction(name="spent")(lambda got: got.cost).of(VILLAGE, "pool") == 3
    assert Election(5, VILLAGE.costs, ["park", Ballot("park", 2)]).approvals("park") == 3
    assert Election(5, {"a": 1, "b": 1}, ["ab"]).approvals("b") == 1
    assert minimum([3, 2]) == 2
