"""The lemmas and the theorems of docs/theorems.md about payments, held against the code."""

from fractions import Fraction
from random import Random

from support import elections, random_election

from axiomcheck import Accounts, Ballot, Election, find_rule, ratio


def histories():
    """Accounts after some updates, with each ballot's balance kept by the plain definitions."""
    random = Random(0)
    crowd = [Ballot({f"i{k}" for k in range(7) if mask >> k & 1}, 2) for mask in range(128)]
    large = Election(500, {f"i{k}": 40 * k + 7 for k in range(7)}, crowd)
    huge = [random_election(random, cost=10**15, count=10**6) for _ in range(20)]
    for election in [large, *huge, *elections(0, 60)]:
        accounts = Accounts.equal_shares(election)
        held = dict.fromkeys(election.ballots, ratio(election.limit, election.voters))
        for item in random.choices(election.items, k=4):
            yield election, accounts, held
            amount = accounts.cap(item) or Fraction(random.randint(0, 9), 3)
            if random.random() < 0.7:
                accounts = accounts.pay(item, amount)
                held = {b: h - min(h, amount) if item in b else h for b, h in held.items()}
            else:
                accounts = accounts.reset(item, amount)
                held = {b: amount if item in b else h for b, h in held.items()}


def test_lemmas_on_accounts():
    affordable = 0
    for election, accounts, held in histories():
        for item, price in election.costs.items():
            supporters = [(h, b.voters) for b, h in held.items() if item in b]
            total, cap = accounts.total(item), accounts.cap(item)
            assert total == sum(h * n for h, n in supporters)
            assert (cap is not None) == (total >= price)
            if cap is not None:
                affordable += 1
                assert sum(min(h, cap) * n for h, n in supporters) == price
                assert total - accounts.pay(item, cap).total(item) == price
                for least, _ in supporters:
                    share = ratio(price, sum(n for h, n in supporters if h >= least))
                    assert least < share or cap <= share
    assert affordable > 100


def test_a_raised_rule_returns_a_fitting_winner_at_a_limit_no_lower():
    base, raised = find_rule("mes-cost"), find_rule("mes-cost-add1")
    for election in elections(3, 40, items=4):
        steps = range(sum(election.costs.values()) + 1)
        limits = (election.limit + step * election.voters for step in steps)
        higher = {w for limit in limits for w in base.winners(election.with_limit(limit))}
        assert set(raised.winners(election)) <= set(filter(election.fits, higher))
