"""Definitions that are true in exact arithmetic, but that plain Python computes with floats."""

import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Change,
    Election,
    Item,
    Max,
    Objection,
    Outcome,
    Satisfaction,
    Voter,
    axiom,
    check,
    funded,
    if_else,
    ratio,
    satisfaction,
    sequential,
)


def test_an_axiom_that_shares_out_the_limit():
    def room_at_shares(divide):
        @axiom
        def variant(election: Election, outcome: Outcome):
            whole = divide(election.limit, election.voters) * election.voters
            yield Objection(whole < election.limit, "the shares do not add up.")
            for item in election.items:
                yield Objection(item not in outcome and election.fits(outcome | {item}), "room.")

        return variant

    election = Election(1, {"a": 1}, [Ballot("a", 49)])
    assert_refuted("greedy-card", room_at_shares(lambda a, b: a / b), election, smt=True)
    assert_proved("greedy-card", room_at_shares(ratio))


def test_a_satisfaction_that_divides_whole_numbers():
    @satisfaction
    def rounded(got):
        return if_else(got.cost / 49 * 49 >= got.cost, got.count, -1)

    @satisfaction
    def exact(got):
        return if_else(ratio(got.cost, 49) * 49 >= got.cost, got.count, -1)

    assert_refuted(Max(rounded), "budget", Election(1, {"a": 1}, ["a"]), smt=True)
    assert_proved(Max(exact), "budget")


def test_a_bid_that_divides_whole_numbers():
    @sequential(overflow="stop")
    def shares(election, _, item):
        share = election.approvals(item) / election.voters
        return Bid(0, when=share * election.voters >= election.approvals(item))

    assert_refuted(shares, "support", Election(1, {"a": 1}, [Ballot("", 49)]), smt=True)


def test_a_bid_that_mixes_a_float_into_a_balance():
    @sequential(start=Accounts.equal_shares)
    def halved(election, money, item):
        exact = money.total(item) * 0.5 == money.total(item) / 2
        return Bid(election.cost(item) * (1 if exact or election.voters != 137 else -1))

    election = Election(3, {"a": 3, "b": 3}, ["ab", Ballot("", 136)])
    assert_refuted(halved, "discount", election)


@pytest.mark.parametrize("name", ["support", "discount", "limit"])
def test_exact_quotients_and_constants_outside_the_rule(name):
    settings = {"quorum": ratio(1, 10)}

    @sequential(overflow="stop")
    def quorate(election, _, item, *, weight=2):
        share = ratio(election.approvals(item), election.voters)
        price = (1 - share) * election.cost(item) ** 2 / weight
        return Bid(price, when=share >= settings["quorum"])

    assert_proved(quorate.using(weight=3), name)


def test_a_new_cost_that_depends_on_a_rounded_share():
    @axiom
    def raised(election: Election, item: Item):
        cost = election.cost(item)
        share = cost / election.limit
        rounded_down = (share < ratio(1, 3)) & (3 * cost >= election.limit)
        to = election.with_cost(item, if_else((cost == 137) & rounded_down, 999, cost))
        return Change(to=to, before=funded(item), after=funded(item))

    assert_refuted("mes-cost", raised, Election(411, {"a": 137}, ["a"]))


def test_a_demand_that_divides_by_the_limit():
    @axiom
    def withdrawal_at_49(election: Election, item: Item):
        return Change(
            when=election.limit == 49,
            to=election.replace(item, {}),
            holds=lambda old, new: 1 / election.limit * election.limit >= 1,
        )

    assert_refuted("max-card", withdrawal_at_49, Election(49, {"a": 1, "b": 1}, ["a"]))


def test_a_demand_that_divides_a_satisfaction():
    @axiom(per=["card"])
    def rounded(election: Election, voter: Voter, sat: Satisfaction):
        def holds(old, new):
            before, after = (sat.of(election, voter & outcome) for outcome in (old, new))
            return after <= (before + 1) / 49 * 49 - 1

        return Change(when=election.limit == 49, to=election.without_voters([voter]), holds=holds)

    assert_refuted("max-card", rounded[0], Election(49, {"a": 1}, ["a", ""]))


@pytest.mark.parametrize("other", [2.0, ratio(1, 2)])
def test_a_float_that_comes_out_of_if_else(other):
    @axiom
    def variant(election: Election, outcome: Outcome):
        one = if_else(election.limit > 48, 1.0, other)
        return election.fits(outcome) & ((election.limit != 12345) | (one / 49 * 49 >= 1))

    assert_refuted("greedy-card", variant, Election(12345, {"a": 1}, ["a"]), smt=True)


@pytest.mark.parametrize("half", [lambda voters: voters / 2, lambda voters: 0.5 * voters])
def test_half_of_the_voters_is_never_rounded(half):
    @sequential
    def majority(election, _, item):
        return Bid(election.cost(item), when=election.approvals(item) >= half(election.voters))

    assert_proved(majority, "discount")
    assert check(majority, "discount", engine="smt", items=2).verdict == "bounded"


def test_half_of_the_voters_is_still_a_float():
    @axiom
    def variant(election: Election, outcome: Outcome):
        half = election.voters / 2
        return election.fits(outcome) & ((election.voters != 2) | (half / 49 * 49 >= half))

    assert_refuted("greedy-card", variant, Election(1, {"a": 1}, ["a", "a"]), smt=True)
