"""Slips in a user's program give the right result, or an error that names the cause."""

import math
import time

import pytest
from support import VILLAGE

from axiomcheck import (
    Bid,
    DefinitionError,
    Election,
    InputError,
    Max,
    audit,
    check,
    find_axiom,
    find_rule,
    ratio,
    rule,
    satisfaction,
)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: Election(5, {"1": 2, "2": 3, "12": 5}, ["12"]), "one item or several"),
        (lambda: Election(5, {"a": 2, "b": 3}, [{"a": 3, "b": 0}]), "a dict is no ballot"),
        (lambda: Election(5, {"a": 2}, {("a",): 3}), "must be a list, not a dict"),
        (lambda: Election({"a": 2}, 5, [["a"]]), "the limit, a dict of costs"),
        (lambda: VILLAGE.count(lambda ballot: True, ["pork"]), "did you mean 'park'"),
        (lambda: VILLAGE.with_cost(3, "park"), "the item first"),
        (lambda: VILLAGE.deserves(["park"], 2), "the number of voters first"),
        (lambda: VILLAGE.cost(VILLAGE.ballots[0]), "a Ballot is a pair"),
        (lambda: find_rule("max-card").outcome(VILLAGE.with_cost("park", -1)), "negative"),
        (lambda: find_rule("max-card").outcome("town.pb"), "read_election"),
        (lambda: check("discount", "max-cost"), "the rule comes first"),
        (lambda: check(find_axiom("limit"), find_rule("max-cost")), "the rule comes first"),
        (
            lambda: check(satisfaction(name="mine")(lambda got: got.cost), "limit"),
            "a satisfaction function, not a rule",
        ),
        (lambda: check("cost", "limit"), "such as max-cost"),
        (lambda: check(Max, "limit"), "an approach, not a rule"),
        (lambda: audit(find_rule("max-cost"), VILLAGE), "elections or paths first"),
        (lambda: find_rule("town.pb"), "names a file"),
    ],
)
def test_a_slip_is_named(slip, words):
    with pytest.raises(InputError, match=words):
        slip()


def test_a_slip_inside_a_definition_is_named():
    with pytest.raises(DefinitionError, match=r"run\(find_rule\('mes-cost'\), election\)"):
        check(rule(name="mine", tied=True)(lambda e, run: run("mes-cost", e)), "budget")
    with pytest.raises(DefinitionError, match="square root"):
        check(Max(satisfaction(name="root")(lambda got: math.sqrt(got.cost))), "budget")
    with pytest.raises(TypeError, match="when="):
        Bid(1, False)


def test_a_fault_says_where_its_election_came_from():
    @rule
    def assumes_support(election):
        best = min(election.items, key=lambda i: ratio(election.cost(i), election.approvals(i)))
        return [best] * election.fits(best)

    with pytest.raises(DefinitionError, match=r"generated the election.*nobody approves"):
        check(assumes_support, "discount")


def test_costs_too_small_to_split_are_said_to_be():
    election = Election(1, {"a": 0.5, "b": 0.75}, ["a", "ab"])
    (cell,) = audit(election, "phragmen", "splitting").files[0].cells
    assert cell.verdict == "unknown" and "each part costs at least 1" in cell.notes[0]


@pytest.mark.elapsed_time
def test_a_slow_rule_is_called_only_as_often_as_the_time_allows():
    calls = []

    @rule
    def slow(election):
        calls.append(time.sleep(0.1))
        return []

    assert check(slow, "discount", timeout=2).timed_out
    assert len(calls) <= 23


def test_a_bid_of_two_numbers_is_told_how_to_make_one():
    with pytest.raises(TypeError, match="one number"):
        Bid((1, 2))
