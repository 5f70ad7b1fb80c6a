"""Ways to write a definition that come naturally, and slips in them that must get no proof."""

import textwrap
from fractions import Fraction

import pytest
from corpus import assert_proved, assert_refuted
from support import defined

from axiomcheck import Bid, Election, Max, check, minimum, satisfaction, sequential
from axiomcheck._audit.exact.encoding import Encoding
from axiomcheck._audit.exact.reading import readings_of
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._model.election import instance_of

HELPERS = """
class Prices:
    def fit(self, e, items):
        return e.fits(items)

class Settings:
    strict = True

PRICES = Prices()
"""
TWO_FOR_ONE_SEAT = Election(1, {"a": 1, "b": 1}, ["a"])
SIX = Election(5, dict.fromkeys("abcdef", 1), ["abcdef"])


def about_the_outcome(body):
    head = "@axiom\ndef mine(e: Election, W: Outcome):\n"
    return defined(HELPERS + head + textwrap.indent(textwrap.dedent(body), "    "))["mine"]


# With LIMIT for `e.limit` each says that no room is left, and with `e.limit + 1` it says more.
NO_ROOM = {
    "+= within a round": """
        for p in set(e.items) - W:
            total = e.cost(W)
            total += e.costs[p]
            yield Objection(total <= LIMIT, "room.")
    """,
    "enumerate and zip": """
        for place, (why, extra) in enumerate(zip(["room.", "more room."], (0, 1))):
            for p in set(e.items) - W:
                yield Objection(e.cost(W | {p}) + place + extra <= LIMIT, why)
    """,
    "a method": """
        for p in set(e.items) - W:
            yield Objection(PRICES.fit(e, W) and e.cost(W | {p}) <= LIMIT, "room.")
    """,
    "a set comprehension and a sum": """
        spent = sum(e.cost(p) for p in e.items if p in W)
        for p in {q for q in e.items if q not in W}:
            yield Objection(spent + e.cost(p) <= LIMIT, "room.")
    """,
    "break and else": """
        for p in e.items:
            if p not in W and e.cost(W | {p}) <= LIMIT:
                break
        else:
            return True
        return False
    """,
}


@pytest.mark.parametrize("style", NO_ROOM)
def test_a_style_is_read_and_its_slip_is_not_proved(style):
    assert_proved("greedy-card", about_the_outcome(NO_ROOM[style].replace("LIMIT", "e.limit")))
    slip = about_the_outcome(NO_ROOM[style].replace("LIMIT", "e.limit + 1"))
    assert_refuted("greedy-card", slip, TWO_FOR_ONE_SEAT)


FALSE_OF_SIX = {
    "one list in a condition and in a loop": """
        every = [p for p in e.items]
        some_is_funded = any(p in W and e.cost(p) > 0 for p in every)
        for p in every:
            if p not in W:
                yield Objection(some_is_funded, "only some are funded.")
    """,
    "a list's truth in a loop over it": """
        every = [p for p in e.items]
        funded_ones = [p for p in every if p in W and e.cost(p) > 0]
        for p in every:
            if p not in W and funded_ones:
                yield Objection(True, "only some are funded.")
    """,
    "+= from round to round": """
        seats = 0
        for p in W:
            seats += 1
        return seats < 5
    """,
    "+= on a list that has two names": """
        found = also = []
        for p in W:
            also += [p]
        return len(found) < 5
    """,
    "a zip that is used up": """
        pairs = zip([1], [2])
        for p in e.items:
            yield Objection(p not in W and not list(pairs), "no pair.")
            yield Objection(p in W and len(W) == 5 and not list(pairs), "no pair.")
    """,
    "an item in two loops of one list": """
        def twice():
            yield from W
            yield from W
        return sum(e.cost(p) for p in twice()) <= e.limit
    """,
    "`is` with an attribute": """
        yield Objection(e.fits(W) is Settings.strict, "it fits.")
        yield Objection(negate(e.fits(W)), "it does not fit.")
    """,
    "a sequence pattern": """
        match e.items:
            case [_, _, _, _, _, _]:
                return False
        return e.fits(W)
    """,
    "isinstance of an item": """
        return e.fits(W) & negate(isinstance(e.items[0], str))
    """,
}


@pytest.mark.parametrize("slip", FALSE_OF_SIX)
def test_what_python_would_read_otherwise_gets_no_proof(slip):
    assert_refuted("greedy-card", about_the_outcome(FALSE_OF_SIX[slip]), SIX)


def test_the_first_change_that_a_loop_returns_depends_on_the_order():
    source = """
    @axiom
    def mine(e: Election, item: Item):
        def repriced(cost):
            return Change(to=e.with_cost(item, cost), before=funded(item), after=funded(item))

        for p in e.items:
            if e.cost(p) == 1:
                return repriced(1)
            if e.cost(p) == 2 and e.cost(item) == 1:
                return repriced(1)
            if e.cost(p) == 3 and e.limit == 3 and any(e.cost(q) == 1 for q in e.items):
                return repriced(4)
        return repriced(1)
    """
    election = Election(3, {"a": 3, "b": 1}, ["a"])
    assert_refuted("greedy-card", defined(source)["mine"], election)


def test_some_part_is_funded_in_the_words_of_any():
    source = """
    @axiom
    def mine(e: Election, split: Split):
        def holds(old, new):
            return split.item not in old or FOLD(part in new for part in split.parts)

        return Change(to=e.replace(split.item, split.parts), holds=holds)
    """
    assert_proved("max-cover", defined(source.replace("FOLD", "any"))["mine"])
    every = defined(source.replace("FOLD", "all"))["mine"]
    assert_refuted("max-cover", every, Election(2, {"a": 2, "b": 1}, ["a", "a", "b"]))


def test_an_audit_encodes_a_condition_that_is_also_a_guard():
    pytest.importorskip("ortools")
    mine = about_the_outcome("""
        dear = any(e.cost(p) > 1 for p in W)
        if dear:
            for S in subsets(W):
                yield Objection((e.cost(S) > 2) & dear, "dear.")
    """)
    (reading,), election = readings_of(mine), instance_of(Election(3, {"a": 1, "b": 2}, ["a"]))
    chosen, item = (loop.variable for loop in reading.loops)
    assert Encoding(reading, election, {OUTCOME: 0b11, item: 0b10}).solution()[chosen] == 0b11
    assert Encoding(reading, election, {OUTCOME: 0b11, item: 0b01}).solution() is None


def test_a_fraction_of_symbolic_numbers():
    @sequential
    def thrifty(election, so_far, item):
        return Bid(-Fraction(election.approvals(item), election.cost(item)))

    assert_proved(thrifty, "discount")


CAP = 2


def test_the_type_of_an_option_or_a_global_may_be_asked():
    @satisfaction
    def capped(got):
        return minimum(got.count, CAP) if isinstance(CAP, int) else got.count

    @sequential
    def cheapest(election, so_far, item, *, weight=1, strict=True):
        if type(weight) is not int:
            raise ValueError(weight)
        return Bid(weight * election.cost(item) if strict is True else 0)

    for rule in (Max(capped), cheapest):
        assert_proved(rule, "discount")
        assert check(rule, "discount", engine="smt", items=2).verdict == "bounded"


def test_a_helper_may_ask_for_a_string_where_only_numbers_are_symbolic():
    def cost(election, items):
        return election.cost([items] if isinstance(items, str) else items)

    @sequential
    def mine(election, so_far, item):
        return Bid(cost(election, item))

    assert check(mine, "discount", engine="smt", items=2).verdict == "bounded"


def test_an_option_that_is_assigned_again_is_no_option():
    @sequential
    def mine(election, so_far, item, *, price=None):
        price = election.cost(item)
        return Bid(-price if isinstance(price, int) else price)

    assert_refuted(mine, "discount", Election(2, {"a": 2, "b": 2}, ["ab"]), smt=True)


def test_a_property_on_a_branch_that_is_not_taken_may_raise():
    class Settings:
        weighted = False

        @property
        def weights(self):
            raise ValueError("there are no weights")

    settings = Settings()

    @satisfaction
    def mine(got):
        return settings.weights.get("each") if settings.weighted else got.count

    assert_proved(Max(mine), "discount")
