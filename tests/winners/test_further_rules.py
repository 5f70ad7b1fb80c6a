"""The further rules against other libraries and at large sizes, and the parts that they need."""

from collections import Counter
from fractions import Fraction
from math import prod
from random import Random

import plain
import plain_further
import pytest
from support import elections

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Election,
    check,
    find_rule,
    optimising,
    ratio,
    satisfaction,
    sequential,
)
from axiomcheck._numbers.moving_amount import MovingAmount
from axiomcheck._numbers.products import LargeProduct


def supported(seed, number, **sizes):
    drawn = elections(seed, number, **sizes)
    return [e for e in drawn if all(map(e.approvals, e.items)) and all(e.ballots)]


def by_pabutools(function, election, **options):
    from axiomcheck.pabutools import to_pabutools

    return frozenset(project.name for project in function(*to_pabutools(election), **options))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_maximin_support_is_that_of_pabutools():
    theirs = pytest.importorskip("pabutools.rules").maximin_support
    drawn = supported("maximin", 30, items=4, ballots=5, cost=9, least_items=3)[:6]
    assert len(drawn) == 6
    for e in drawn:
        assert by_pabutools(theirs, e) in find_rule("maximin-support").winners(e), e


@pytest.mark.parametrize(
    ("measure", "function"),
    [
        ("Relative_Cardinality_Sat", lambda got: ratio(got.count, got.ballot_size)),
        ("Effort_Sat", lambda got: sum(map(ratio, got.costs, got.supporters))),
    ],
)
def test_equal_shares_of_a_users_function_is_that_of_pabutools(measure, function):
    theirs = pytest.importorskip("pabutools.rules").method_of_equal_shares
    sat_class = getattr(pytest.importorskip("pabutools.election"), measure)
    ours = find_rule("mes", per=satisfaction(name="mine")(function))
    # pabutools divides a ballot's count by the most of its items that fit together.
    drawn = [
        e
        for e in supported(measure, 400, ballots=6, count=1)
        if all(e.fits(b) and n == 1 for b, n in e.ballots)
    ]
    assert len(drawn) > 10
    for e in drawn:
        assert by_pabutools(theirs, e, sat_class=sat_class, binary_sat=False) in ours.winners(e), e


@pytest.mark.parametrize(
    ("ours", "theirs"), [("phragmen-skip", "seqphragmen"), ("maximin-support",) * 2]
)
def test_committees_are_those_of_abcvoting(ours, theirs):
    abcrules = pytest.importorskip("abcvoting.abcrules")
    from abcvoting.preferences import Profile

    algorithm = "standard-fractions" if theirs == "seqphragmen" else "nx-max-flow"
    for drawn in supported(ours, 40, items=5, ballots=6, cost=1, least_items=4):
        e, profile = drawn.with_limit(min(drawn.limit, 3)), Profile(len(drawn.items))
        profile.add_voters([[e.items.index(p) for p in b] for b in plain.voters(e)])
        found = abcrules.compute(theirs, profile, e.limit, resolute=False, algorithm=algorithm)
        assert {frozenset(e.items[at] for at in w) for w in found} == set(
            find_rule(ours).winners(e)
        )


def test_loads_by_flows_are_those_of_every_subset(monkeypatch):
    rule = find_rule("maximin-support")
    monkeypatch.setitem(rule.function.__globals__, "LISTED_UP_TO", 0)
    for e in elections("flows", 20) + elections("dear", 10, cost=10**12, count=10**4):
        assert set(rule.winners(e)) == plain_further.maximin_support(e, False), e


def test_large_products_compare_exactly():
    random = Random(0)
    bases = [0, -2, 1, 2, 3, 4, 6, 9, Fraction(3, 2), 10**30, 10**30 + 1]
    for _ in range(600):
        one, other = (
            [(random.choice(bases), random.randint(1, 2)) for _ in range(2)] for _ in "ab"
        )
        a, b = (prod(base**n for base, n in powers) for powers in (one, other))
        big = LargeProduct(one)
        assert (big > LargeProduct(other), big == LargeProduct(other), big < b) == (
            a > b,
            a == b,
            a < b,
        )


def test_nash_and_leximin_take_a_billion_voters():
    n, x = 10**9, 10**40
    draw = Election(5, {"a": 3, "b": 1, "c": 2}, [Ballot("a", n), Ballot("b", 2 * n)]).with_limit(3)
    assert {w & {"a", "b"} for w in find_rule("nash-cost").winners(draw)} == {
        frozenset("a"),
        frozenset("b"),
    }
    close = Election(x + 1, {"a": x, "b": x + 1}, [Ballot("a", n), Ballot("b", n)])
    assert find_rule("nash-cost").winners(close) == ({"b"},)
    assert find_rule("leximin-card").winners(draw.only("ab")) == ({"b"},)


def test_an_objective_may_be_a_tuple():
    fair = optimising(name="fair")(lambda each: (each.least, each.total))
    for e in elections("tuple", 30):
        expected = plain_further.optimal(
            e, lambda s: (min(s), sum(s)), lambda b, w: len(b & w), False
        )
        assert set(fair("card").winners(e)) == expected
    cell = check(fair("card"), "discount", engine="smt")
    assert cell.verdict == "unknown" and "tuple" in " ".join(cell.notes)


@pytest.mark.parametrize("form", ["listed", "large", "followed"])
def test_balances_are_the_voters_own(form, monkeypatch):
    monkeypatch.setattr("axiomcheck._model.profile.NUMPY_FROM", 1 if form == "large" else 64)
    random = Random(0)
    for e in elections(form, 25, ballots=6, cost=10**10):
        moving = MovingAmount().steps if form == "followed" else 0
        accounts = Accounts(e, 3 + moving)
        money = [(b, 3) for b in plain.voters(e)]
        for item in e.items:
            due = Fraction(random.randint(1, 4), 2)
            accounts = accounts.charge(item, due)
            money = [(b, m - due * (item in b and m >= due)) for b, m in money]
            for asked in (None, *e.items):
                held = Counter(m for b, m in money if asked is None or asked in b)
                found = accounts.balances(asked)
                assert [n for _, n in found] == [held[m] for m in sorted(held)]
                assert all(a - moving == m for (a, _), m in zip(found, sorted(held), strict=True))


def test_a_proof_does_not_take_its_one_voter_for_the_electorate():
    def start(e):
        ((_, voters),) = Accounts(e, 1).balances()
        return Accounts(e, ratio(e.limit, e.voters) * (voters < 10**9))

    @sequential(start=start)
    def shy(e, money, item):
        cap = money.cap(item)
        return None if cap is None else Bid(cap, then=lambda: money.pay(item, cap))

    cell = check(shy, "priceable", engine="proof")
    assert cell.verdict == "unknown" and "test_further_rules.py, line" in " ".join(cell.notes)
