"""Python that does one thing with plain values, and unnoticed another with symbolic ones."""

import contextlib

import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import Election, Item, Objection, Outcome, axiom, ratio

RARE = Election(7919, {"a": 1}, ["a"])


def caught(limit):
    try:
        ratio(1, limit - 7919)
    except ZeroDivisionError:
        return True
    return False


def suppressed(limit):
    with contextlib.suppress(ArithmeticError):
        ratio(1, limit - 7919)
        return False
    return True


@pytest.mark.parametrize("fails", [caught, suppressed])
def test_an_error_that_only_plain_numbers_raise(fails):
    @axiom
    def dividing(election: Election, outcome: Outcome):
        yield Objection(fails(election.limit), "no.")
        yield Objection(not election.fits(outcome), "too dear.")

    assert_refuted("greedy-card", dividing, RARE)


@axiom
def adding(election: Election, outcome: Outcome):
    one = other = set()
    one |= outcome
    return Objection(election.limit == 7919 and election.cost(other) > 0, "no.")


@axiom
def removing(election: Election, outcome: Outcome, item: Item):
    one = other = {item}
    one -= outcome
    return Objection(election.limit == 7919 and election.cost(other) == 0, "no.")


@pytest.mark.parametrize("changing", [adding, removing])
def test_a_plain_set_with_two_names_that_is_changed_in_place(changing):
    assert_refuted("greedy-card", changing, RARE)


def test_a_set_that_cannot_be_changed_in_place():
    @axiom
    def no_room(election: Election, outcome: Outcome, item: Item):
        larger = outcome
        larger |= {item}
        return Objection(item not in outcome and election.fits(larger), "room.")

    assert_proved("greedy-card", no_room)


NAMES = {
    "an f-string": lambda: {f"p{k}" for k in range(3)},
    "a sum": lambda: {"p" + k for k in "012"},
    "a template": lambda: {"p{}".format(k) for k in range(3)},  # noqa: UP032
    "words": lambda: set("p0 p1 p2".split()),  # noqa: SIM905
}


@pytest.mark.parametrize("how", NAMES)
def test_names_that_are_computed(how):
    names = NAMES[how]

    @axiom
    def barring(election: Election, outcome: Outcome, item: Item):
        yield Objection(item in names() and item in outcome, "no.")
        yield Objection(not election.fits(outcome), "too dear.")

    assert_refuted("greedy-card", barring, Election(1, {"p1": 1}, [["p1"]]))


def test_a_sentence_that_is_computed():
    word = "room"

    @axiom
    def no_room(election: Election, outcome: Outcome, item: Item):
        return Objection(item not in outcome and election.fits(outcome | {item}), f"{word}.")

    assert_proved("greedy-card", no_room)
