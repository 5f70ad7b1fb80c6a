"""A definition that looks inside a symbolic value gets no proof, no bound and no fast path."""

import contextlib
import math
import pickle
from fractions import Fraction

import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Bid,
    Change,
    Election,
    Greedy,
    Item,
    Max,
    Objection,
    Outcome,
    axiom,
    check,
    funded,
    optimising,
    satisfaction,
    sequential,
    stepwise,
)


def swallowing(look):
    def is_plain(number):
        with contextlib.suppress(Exception):
            look(number)
            return True
        return False

    return is_plain


# Each is true of every plain amount, and would be false of a symbolic value that let it pass.
LOOKS = {
    "str": lambda x: str(x)[0].isdigit(),
    "repr": lambda x: repr(x)[0] != "<",
    "format": lambda x: f"{x}"[0].isdigit(),
    "percent": lambda x: ("%s" % (x,))[0].isdigit(),  # noqa: UP031
    "in a list": lambda x: "<" not in str([x]),
    "isinstance": lambda x: isinstance(x, int | Fraction),
    "type": lambda x: type(x) in (int, Fraction),
    "class": lambda x: x.__class__.__name__ in ("int", "Fraction"),
    "hasattr": lambda x: hasattr(x, "denominator"),
    "getattr": lambda x: getattr(x, "real", None) is not None,
    "dir": lambda x: "denominator" in dir(x),
    "is True": lambda x: (x >= 0) is True,
    "in a set": lambda x: (x >= 0) in {True},
    "pickle": lambda x: b"axiomcheck" not in pickle.dumps(x),
    "caught bool": swallowing(bool),
    "caught floor": swallowing(lambda x: x // 1),
    "caught sqrt": swallowing(math.sqrt),
    "caught Fraction": swallowing(Fraction),
    "unseen by any guard": lambda x: hasattr(x, "__getnewargs__") or hasattr(x, "__copy__"),
}


UNSEEN = {"caught Fraction", "unseen by any guard"}
"""Only the comparison with plain runs notices these."""
TWINS = Election(2, {"a": 2, "b": 2}, ["ab"])


@pytest.mark.parametrize("look", LOOKS)
def test_a_satisfaction_that_tells_symbolic_values_from_numbers(look):
    is_plain, unseen = LOOKS[look], look in UNSEEN
    two_faced = satisfaction(name="mine")(lambda got: got.cost if is_plain(got.cost) else got.count)
    assert_refuted(Max(two_faced), "discount", TWINS, smt=True, needs_cross_check=unseen)
    election = Election(100, {"a": 5, "b": 100}, [["a"], ["b"]])
    assert Greedy(two_faced).outcome(election) == {"b"}


def cells_that_ask(is_plain):
    """Each is violated on `TWINS` if `is_plain` says yes, and holds if it says no."""

    @sequential
    def bidding(election, so_far, item):
        cost = election.cost(item)
        return Bid(-cost if is_plain(cost) else cost)

    @stepwise
    def ranking(gain, cost):
        return gain * cost if is_plain(cost) else gain

    @optimising
    def valuing(voters):
        return -voters.total if is_plain(voters.total) else voters.total

    @axiom
    def repricing(election: Election, item: Item):
        cost = election.cost(item)
        to = election.with_cost(item, cost + 1 if is_plain(cost) else cost)
        return Change(to=to, before=funded(item), after=funded(item))

    @axiom
    def objecting(election: Election, outcome: Outcome):
        yield Objection(is_plain(election.limit), "no.")
        for item in election.items:
            yield Objection(item not in outcome and election.fits(outcome | {item}), "room.")

    return [
        (bidding, "discount"),
        (ranking("card"), "discount"),
        (valuing("card"), "budget"),
        ("greedy-card", repricing),
        ("greedy-card", objecting),
    ]


@pytest.mark.parametrize("look", ["type", "caught floor", "unseen by any guard"])
def test_the_same_in_a_bid_an_approach_and_an_axiom(look):
    for cell in cells_that_ask(LOOKS[look]):
        assert_refuted(*cell, TWINS, smt=True, needs_cross_check=look in UNSEEN)


def test_the_same_definitions_without_a_look():
    for cell in cells_that_ask(lambda number: False):
        assert_proved(*cell)
        assert check(*cell, engine="smt", items=2).verdict == "bounded"


def test_the_number_of_digits_is_not_taken_for_a_constant():
    digits = satisfaction(name="digits")(lambda got: len(str(got.cost)))
    assert_refuted(Max(digits), "discount", Election(10, {"a": 10, "b": 10}, ["ab"]), smt=True)
    assert Greedy(digits).outcome(Election(100, {"a": 5, "b": 100}, ["a", "b"])) == {"b"}
