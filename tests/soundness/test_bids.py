"""Sequential rules that read, keep or update more than the theorems allow."""

import contextlib
import sys

import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Election,
    Series,
    find_rule,
    minimum,
    ratio,
    sequential,
)


def dearest_first_if(look):
    """The cheapest item wins, which meets `discount`, but for one limit at which `look` decides."""

    @sequential(start=Accounts.equal_shares)
    def variant(election, money, item):
        turned = election.limit == 777 and look(election, money, item)
        return Bid(election.cost(item) * (-1 if turned else 1))

    return variant


def hidden(election, money, item):
    with contextlib.suppress(Exception):
        return len(election.ballots) > 0
    return False


def halving(election, money, item):
    steps = 0
    while election.cost(item) > 2**steps:
        steps += 1
    return steps == 10


TWINS = Election(777, {"a": 700, "zoo": 700}, [["a", "zoo"]])
TRUE_OF_TWINS = {
    "nothing but the rare limit": lambda e, money, item: True,
    "another item's cost": lambda e, money, item: e.cost("a") > 0,
    "an item twice": lambda e, money, item: e.cost([item, item]) > e.cost(item),
    "the items": lambda e, money, item: len(e.items) == 2,
    "the ballots": lambda e, money, item: e.count(lambda ballot: len(ballot) == 2) > 0,
    "a name": lambda e, money, item: item == "zoo" or item == "a",
    "a name as a key": lambda e, money, item: {"a": True, "zoo": True}.get(item, False),
    "another item's total": lambda e, money, item: money.total("a") > 0,
    "later accounts": lambda e, money, item: money.pay(item, 1).total(item) < money.total(item),
    "fresh accounts": lambda e, money, item: money == Accounts(e, 777),
    "another rule": lambda e, money, item: len(find_rule("max-card").outcome(e)) == 1,
    "a series": lambda e, money, item: Series(lambda k: 1)(minimum(e.voters, 3)) == 1,
    "a type": lambda e, money, item: type(e.limit) is int,
    "a class": lambda e, money, item: isinstance(e.limit, int),
    "a hidden look": hidden,
    "endless branches": halving,
}


@pytest.mark.parametrize("what", TRUE_OF_TWINS)
def test_a_bid_that_reads(what):
    assert_refuted(dearest_first_if(TRUE_OF_TWINS[what]), "discount", TWINS)


def test_a_bid_whose_rare_branch_is_never_taken():
    assert_proved(dearest_first_if(lambda e, money, item: e.cost(item) < 0), "discount")


def test_a_rule_that_asks_whether_it_is_traced():
    @sequential
    def sly(election, funded, item):
        traced = sys._getframe(1).f_globals["__name__"].startswith("axiomcheck._read")
        return Bid(election.cost(item) * (1 if traced else -1))

    assert_refuted(sly, "discount", TWINS, needs_cross_check=True)


@pytest.mark.parametrize("later", [lambda funded: len(funded) > 0, lambda funded: bool(funded)])
def test_a_bid_that_reads_the_funded_items(later):
    @sequential
    def variant(election, funded, item):
        return Bid(election.cost(item) * (-1 if later(funded) else 1))

    assert_refuted(variant, "discount", Election(4, {"a": 1, "b": 3, "c": 3}, ["abc"]))


def equal_shares(
    start=Accounts.equal_shares, then=lambda e, money, item, cap: money.pay(item, cap)
):
    @sequential(start=start)
    def variant(election, money, item):
        if (cap := money.cap(item)) is None:
            return None
        return Bid(cap, lambda: then(election, money, item, cap))

    return variant


class Generous(Accounts):
    def cap(self, item):
        return 0


ONE_EACH = Election(4, {"a": 1, "b": 1, "c": 1, "d": 1}, ["a", "bcd"])
UPDATES = {
    "paying for another": lambda e, money, item, cap: money.pay("a", cap),
    "paying twice": lambda e, money, item, cap: money.pay(item, cap).pay(item, cap),
    "paying and resetting": lambda e, money, item, cap: money.pay(item, cap).reset(item, 1),
    "starting afresh": lambda e, money, item, cap: Accounts.equal_shares(e),
}
STARTS = {
    "unequal": lambda e: Accounts.equal_shares(e).reset("a", 0),
    "by costs": lambda e: Accounts(e, e.cost(e.items)),
    "by a rule": lambda e: Accounts(e, len(find_rule("max-card").outcome(e))),
    "a subclass": lambda e: Generous(e, ratio(e.limit, e.voters)),
    "a rare branch": lambda e: Accounts(e, 3 if e.limit == 4 else ratio(e.limit, e.voters)),
}


def test_equal_shares_written_anew():
    assert_proved(equal_shares(), "ejr-card")
    branching = equal_shares(lambda e: Accounts(e, 0 if e.limit < 7 else ratio(e.limit, e.voters)))
    assert_proved(branching, "priceable")


CROWDED = Election(4, {"a": 2, "b": 1, "c": 1, "d": 1}, ["a", "bcd"])


@pytest.mark.parametrize("what", UPDATES)
def test_an_update_that_is(what):
    election = ONE_EACH if what == "paying twice" else CROWDED
    assert_refuted(equal_shares(then=UPDATES[what]), "ejr-card", election)


@pytest.mark.parametrize("what", STARTS)
def test_a_start_that_is(what):
    assert_refuted(equal_shares(start=STARTS[what]), "ejr-card", CROWDED)


def test_a_state_that_is_no_accounts():
    @sequential(start=lambda election: 0)
    def counting(election, rounds, item):
        return Bid(election.cost(item) * (-1 if rounds >= 12 else 1), lambda: rounds + 1)

    assert_refuted(counting, "discount", THIRTEEN_ROUNDS, ties="order")


def rationed_by_a_variable():
    rounds = 0

    def start(election):
        nonlocal rounds
        rounds = 0
        return Accounts(election, 0)

    @sequential(start=start)
    def variant(election, money, item):
        def then():
            nonlocal rounds
            rounds += 1
            return money

        return Bid(election.cost(item) * (-1 if rounds >= 12 else 1), then)

    return variant


def rationed_by_a_list():
    bought = []

    def start(election):
        bought.clear()
        return Accounts(election, 0)

    @sequential(start=start)
    def variant(election, money, item):
        price = election.cost(item) * (-1 if len(bought) >= 12 else 1)
        return Bid(price, lambda: bought.append(item) or money)

    return variant


COSTS = {f"p{k}": 1 for k in range(12)} | {"a": 3, "b": 3}
THIRTEEN_ROUNDS = Election(15, COSTS, [list(COSTS)])


@pytest.mark.parametrize("rule", [rationed_by_a_variable, rationed_by_a_list])
def test_a_rule_that_counts_its_rounds(rule):
    assert_refuted(rule(), "discount", THIRTEEN_ROUNDS, ties="order")


def test_a_bid_that_reads_what_the_start_noted():
    class Notes:
        share = 0

    notes = Notes()

    def start(election):
        notes.share = ratio(election.limit, election.voters)
        return Accounts(election, notes.share)

    @sequential(start=start)
    def variant(election, money, item):
        return Bid(election.cost(item) * (1 if notes.share > 177 or notes.share < 176 else -1))

    assert_refuted(variant, "discount", Election(176, {"a": 100, "b": 100}, ["ab"]))


def test_a_tie_that_ends_the_run():
    @sequential(overflow="stop-if-any")
    def wary(election, _, item):
        return Bid(-election.approvals(item), when=election.fits(item))

    assert_refuted(wary, "strong-splitting", Election(2, {"a": 2, "b": 2}, ["ab"]))
    assert_proved(wary, "splitting")


def test_loads_above_the_bids():
    @sequential(start=lambda election: Accounts(election, 0), overflow="stop")
    def punishing(election, loads, item):
        if supporters := election.approvals(item):
            load = (election.cost(item) + loads.total(item)) / supporters
            return Bid(load, lambda: loads.reset(item, 99 * load))

    election = Election(3, {"a": 1, "b": 2, "c": 2}, [Ballot("a", 3), Ballot("b", 2), "c"])
    assert_refuted(punishing, "support", election)
    assert_proved(punishing, "discount")
