"""The lemmas that steps assume of `Accounts`, held against the code."""

import contextlib
from fractions import Fraction
from random import Random

from rule_variants import rule_variant

from axiomcheck import Accounts, Ballot, Election, find_rule
from axiomcheck._engines.proof import balances
from axiomcheck._engines.proof.bids import Bidding, BidInputs
from axiomcheck._engines.proof.obligations import require_read
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.trials import trial_amounts, trial_election
from axiomcheck._read.rules import read_rule


def histories(how_many, debts=False):
    """Elections with a first balance and some updates. The last runs on NumPy."""
    random = Random(0)
    for trial in range(how_many):
        instance = trial_election(random, 4)
        if trial == how_many - 1:
            costs = dict(zip("abcdefghijkl", trial_amounts(random, 12), strict=True))
            ballots = [Ballot(random.sample([*costs], random.randint(1, 8))) for _ in range(3000)]
            instance = instance_of(Election(sum(costs.values()), costs, ballots))
            assert instance.profile.large

        def amount(instance=instance):
            scale = Fraction(random.choice(instance.prices), instance.voters)
            return scale * random.randint(-2 * debts, 12) / 3

        # Nothing is paid for the first item, so that its cost and its supporters may change.
        updates = [
            (random.choice(["pay", "reset"]), random.choice(instance.items[1:]), amount())
            for _ in range(random.randint(0, 4))
        ]
        yield instance, amount(), updates


def inputs_of(instance, accounts, item):
    own = instance.cost(item), instance.approvals(item), accounts.total(item)
    return BidInputs(*own, accounts.cap(item) or 1, instance.limit, instance.voters)


def bidding_of(rule):
    require_read(form := read_rule(rule))
    return Bidding(form)


def after(instance, first, updates):
    accounts = Accounts(election_of(instance), first)
    for kind, item, amount in updates:
        accounts = getattr(accounts, kind)(item, amount)
    return inputs_of(instance, accounts, "a"), accounts


def balance_of(ballot, first, updates):
    """The definition, for one voter."""
    for kind, item, amount in updates:
        if item in ballot:
            first = amount if kind == "reset" else max(first - amount, 0)
    return first


def test_every_input_of_a_bid_is_consistent_and_the_cap_is_as_defined():
    capped = 0
    for instance, first, updates in histories(300, debts=True):
        item, accounts = after(instance, first, updates)
        held = [(balance_of(b, first, updates), n) for b, n in instance.ballots if "a" in b]
        assert item.consistent() is True
        assert item.total == sum(balance * n for balance, n in held)
        assert item.affordable == (accounts.cap("a") is not None)
        if item.affordable:
            capped += 1
            assert sum(min(item.cap, balance) * n for balance, n in held) == item.cost
            assert item.cap <= max(balance for balance, _ in held)
    assert capped > 50


def test_caps_follow_costs():
    unequal = 0
    for instance, first, updates in histories(300):
        dear, _ = after(instance, first, updates)
        for cost in (dear.cost, dear.cost - Fraction(1, 2), Fraction(dear.cost, 3), dear.total):
            if cost > 0:
                other, _ = after(instance.with_cost("a", cost), first, updates)
                assert balances.without_debts(other) is True
                assert balances.caps_follow_costs(dear, other) is True
                both = dear.affordable and other.affordable
                unequal += both and dear.cap * other.cost != other.cap * dear.cost
    assert unequal > 20


def test_with_debts_caps_do_not_follow_costs():
    """So the step "no debts" is needed."""
    election = instance_of(Election(9, {"a": 2, "b": 1}, ["a", "ab"]))
    history = 9, [("reset", "b", -1)]
    dear, cheap = (after(e, *history)[0] for e in (election, election.with_cost("a", 1)))
    assert balances.caps_follow_costs(dear, cheap) is False


def test_one_more_supporter():
    lowered = 0
    for instance, first, updates in histories(300):
        old, _ = after(instance, first, updates)
        for ballot in [ballot for ballot, _ in instance.ballots if "a" not in ballot][:3]:
            joined = instance_of(election_of(instance).with_vote(ballot, ballot | {"a"}))
            new, _ = after(joined, first, updates)
            balance = balance_of(ballot, first, updates)
            assert balances.one_more_supporter(old, new, balance) is True
            lowered += old.affordable and new.cap < old.cap
    assert lowered > 50


def levelled_biddings():
    yield bidding_of(find_rule("phragmen"))
    for seed in range(1, 60, 3):
        with contextlib.suppress(NoProofError, NotEncodableError):
            bidding = bidding_of(rule_variant(seed))
            assert balances.solvency(bidding) and balances.levelling(bidding)
            yield bidding


def test_no_balance_exceeds_a_bid_where_the_steps_say_so():
    biddings, random = list(levelled_biddings()), Random(0)
    assert len(biddings) > 1
    for bidding in biddings:
        for _ in range(25):
            instance = trial_election(random, 5)
            first, updates = bidding.balance(instance.limit, instance.voters), []
            unfunded = list(instance.items)
            while True:
                accounts = after(instance, first, updates)[1]
                items = {item: inputs_of(instance, accounts, item) for item in unfunded}
                most = max(balance_of(ballot, first, updates) for ballot, _ in instance.ballots)
                assert all(balances.below_the_bid(bidding, item, most) for item in items.values())
                offers = [(o, item) for item in items for o in bidding.offers(items[item])]
                if not offers:
                    break
                offer, item = min(offers, key=lambda pair: (pair[0].price, random.random()))
                unfunded.remove(item)
                updates += [(offer.update, item, offer.amount)] if offer.update else []
