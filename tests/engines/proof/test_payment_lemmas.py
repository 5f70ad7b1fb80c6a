"""The lemmas and the theorems of docs/proofs-outcomes.md, held against the code."""

from fractions import Fraction
from random import Random

import pytest
from axiomcheck._engines.proof.theorems import theorems_about
from plain import cost, subsets, voters
from support import elections, random_election

from axiomcheck import Accounts, Ballot, Election, find_rule, ratio
from axiomcheck._engines.proof.guarantees import Represented
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of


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


@pytest.mark.parametrize(
    ("name", "theorems"),
    [("mes-cost", 6), ("mes-card", 6), ("phragmen", 5), ("mes-cost-add1u", 5), ("max-harmonic", 1)],
)
def test_every_winner_has_the_guarantees_whose_steps_hold(name, theorems):
    rule, guarantees = find_rule(name), []
    for theorem in theorems_about(rule):
        try:
            theorem.steps()
        except NoProofError:
            continue
        guarantees.append(theorem.guarantee)
    assert len(guarantees) == theorems
    for election in elections(2, 100):
        for winner in rule.winners(election):
            assert all(each.holds(instance_of(election), winner) for each in guarantees), election


def plainly_represented(election, outcome, by, together):
    ballots = voters(election)

    def enough(got, due):
        if by == "count":
            return len(got) >= len(due)
        return all(cost(election, got | {p}) > cost(election, due) for p in due - outcome)

    for members in filter(None, subsets(range(len(ballots)))):
        group = [ballots[at] for at in members]
        gets = [frozenset().union(*group)] if together else group
        for due in subsets(frozenset.intersection(*group)):
            cohesive = cost(election, due) * len(ballots) <= len(group) * election.limit
            if cohesive and not any(enough(ballot & outcome, due) for ballot in gets):
                return False
    return True


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("by", ["cost", "count"])
def test_representation_is_what_the_theorems_state(by, together):
    verdicts = set()
    for election in elections(4, 25, items=4, ballots=3, count=2):
        for outcome in election.budgets():
            verdicts.add(expected := plainly_represented(election, outcome, by, together))
            assert Represented(by, together).holds(instance_of(election), outcome) == expected
    assert verdicts == {False, True}
