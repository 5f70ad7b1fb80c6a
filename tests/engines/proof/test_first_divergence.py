"""The theorems about first divergence and priority lists, held against runs of many variants."""

import functools
from fractions import Fraction
from random import Random

import pytest
from proving import by_cvc5, proof_of

from axiomcheck import (
    Accounts,
    Bid,
    Election,
    find_axiom,
    find_rule,
    maximum,
    minimum,
    ratio,
    satisfaction,
    sequential,
    stepwise,
)
from axiomcheck._engines.proof import balances
from axiomcheck._engines.proof.bids import BidInputs
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question
from axiomcheck._solvers.z3_solver import solve

READINGS = ["possible", "necessary", "order", "unique"]
DIVERGING = ["discount", "splitting", "support", "clones"]
LISTED = ["support-set", "support-set-new-voter", "participation-cost"]
OTHERS = ["merging", "strong-splitting", "limit", "support-new-voter", "participation-card"]
AXIOMS = [*DIVERGING, *LISTED, *OTHERS, "withdrawal"]
PROVED = {
    **{
        name: {*DIVERGING, "withdrawal"}
        for name in ("bos-cost", "bos-card", "ees-cost", "ees-card")
    },
    "greedy-poznan": {*AXIOMS} - {"withdrawal", "strong-splitting"},
    "greedy-no-skip": {*AXIOMS} - {"withdrawal"},
    **{
        name: {*AXIOMS} - {"limit", "participation-card"}
        for name in ("greedy-threshold", "greedy-card", "prop-cost")
    },
    "prop-card": {*AXIOMS} - {"limit", "merging", "participation-card", "participation-cost"},
}

RANKS = [
    lambda gain, cost: gain**2 / cost,
    lambda gain, cost: gain / (cost + 1) + 1,
    lambda gain, cost: gain - cost,
    lambda gain, cost: minimum(gain, 2),
    lambda gain, cost: gain * (4 - gain),
    lambda gain, cost: gain**2,
    lambda gain, cost: gain + cost,
    lambda gain, cost: maximum(gain / cost, 1),
    lambda gain, cost: -gain,
]
SATISFACTIONS = [
    lambda got: got.count,
    lambda got: got.cost,
    lambda got: minimum(got.count, 1),
    lambda got: got.cost + got.count,
    lambda got: got.cheapest,
    lambda got: got.count * (3 - got.count),
    lambda got: got.dearest,
]
COUNTING = [
    lambda e, funded, p: Bid(-e.approvals(p)),
    lambda e, funded, p: Bid(-e.approvals(p), when=e.approvals(p) >= 2),
    lambda e, funded, p: Bid(-e.approvals(p), when=e.approvals(p) <= 2),
    lambda e, funded, p: Bid(-e.approvals(p), when=e.approvals(p) >= e.cost(p)),
    lambda e, funded, p: Bid(-e.approvals(p), when=2 * e.approvals(p) >= e.voters),
    lambda e, funded, p: Bid(-minimum(e.approvals(p), 2)),
    lambda e, funded, p: Bid(e.cost(p) - e.approvals(p)),
    lambda e, funded, p: Bid(-ratio(e.approvals(p), e.cost(p))),
    lambda e, funded, p: Bid(-e.approvals(p) * e.cost(p)),
    lambda e, funded, p: Bid(e.cost(p) * len(funded) - e.approvals(p)),
    lambda e, funded, p: Bid(e.approvals(p) * (len(funded) - 1)),
    lambda e, funded, p: Bid(-e.approvals(p), when=len(funded) < 2),
    lambda e, funded, p: Bid(ratio(e.cost(funded | {p}), e.approvals(p) + 1)),
    lambda e, funded, p: Bid(abs(e.cost(p) - e.cost(funded))),
]
OVERSPENDS = [
    None,
    None,
    None,
    lambda left, cost: 2 * left >= cost,
    lambda left, cost: left > 0,
    lambda left, cost: left + 1 >= cost,
    lambda left, cost: left == 1,
    lambda left, cost: cost <= 2,
    lambda left, cost: (cost >= 3) & (left >= 0),
]
PAYING = [
    lambda share, count, cost: share,
    lambda share, count, cost: ratio(share, cost),
    lambda share, count, cost: ratio(share, cost * cost),
    lambda share, count, cost: share + cost,
    lambda share, count, cost: -count,
    lambda share, count, cost: count,
    lambda share, count, cost: -count * cost,
]


def ranked_rule(rank, valued):
    return stepwise(name="ranking")(rank)(satisfaction(name="valued")(valued))


def paying_bid(price, update, by_parts):
    def bid(election, money, item):
        cost = election.cost(item)
        if by_parts:
            if (best := money.best_part(item)) is None:
                return None
            share, count = ratio(best[0], best[1] * best[1]), best[1]
        elif count := money.payers(item):
            share = ratio(cost, count)
        else:
            return None
        return Bid(price(share, count, cost), lambda: getattr(money, update)(item, share))

    return bid


def variant(seed):
    random = Random(seed)
    if seed % 4 == 0:
        return ranked_rule(random.choice(RANKS), random.choice(SATISFACTIONS))
    overflow = random.choice(["skip", "skip", "stop", "stop", "stop-if-any"])
    make = functools.partial(
        sequential, name="variant", overflow=overflow, overspends=random.choice(OVERSPENDS)
    )
    if seed % 4 < 3:
        return make()(random.choice(COUNTING))
    update = random.choice(["pay", "charge", "reset"])
    start = random.choice([Accounts.equal_shares, lambda election: Accounts(election, 2)])
    return make(start=start)(paying_bid(random.choice(PAYING), update, random.random() < 0.5))


def is_proved(rule, name, ties):
    """Without the engine's samples, since some variants never fund what a premise asks for."""
    try:
        return bool(prove(rule, find_axiom(name), ties))
    except NoProofError:
        return False


def small_elections(seed, number):
    """Few voters and small costs, so that ties and items with the same supporters are common."""
    random = Random(seed)
    for _ in range(number):
        costs = {item: random.randint(1, 4) for item in "abcd"[: random.randint(2, 4)]}
        ballots = [{p for p in costs if random.random() < 0.6} for _ in range(random.randint(1, 4))]
        yield Election(random.randint(1, sum(costs.values())), costs, ballots)


def false_proofs(seed, samples):
    """How many cells of a variant are proved, and those of them that some election violates."""
    rule, ties = variant(seed), READINGS[seed // 4 % 4]
    proved = [Question(rule, find_axiom(n), ties) for n in AXIOMS if is_proved(rule, n, ties)]
    return len(proved), [
        (seed, question.axiom.name, election)
        for election in small_elections(seed, samples)
        for question in proved
        if question.examine(instance_of(election))[1] is not None
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", PROVED)
def test_exactly_the_true_cells_are_proved(name):
    assert {claim for claim in AXIOMS if proof_of(find_rule(name), claim)} == PROVED[name]


def test_more_support_can_harm_an_item_that_fits_only_with_less_money_left():
    make = sequential(name="late", overflow="stop", overspends=lambda left, cost: left == 1)
    rule, election = make(COUNTING[0]), Election(3, {"a": 2, "b": 4}, [set()])
    assert rule.outcome(election) == {"a", "b"}
    assert rule.outcome(election.with_voters([{"b"}])) == set()
    assert not proof_of(rule, "support") and not proof_of(rule, "support-new-voter")


@functools.cache
def user_proofs():
    by_count = [ranked_rule(rank, SATISFACTIONS[0]) for rank in RANKS[:2]]
    reading_funded = [sequential(name="reading")(COUNTING[at]) for at in (9, 12)]
    return [proof_of(rule, name) for rule in by_count + reading_funded for name in DIVERGING]


@pytest.mark.slow
def test_ranks_need_not_be_additive_and_bids_may_read_what_is_funded():
    assert all(user_proofs())


@pytest.mark.slow
def test_cvc5_rechecks_the_steps_and_their_hypotheses_are_consistent():
    """A script's last assertion is its negated conclusion."""
    proofs = [proof_of(find_rule(name), claim) for name in PROVED for claim in PROVED[name]]
    for script in {step.smtlib for proof in proofs + user_proofs() for step in proof.steps}:
        assert by_cvc5(script) == "unsat", script
        assert solve(script[: script.rindex("(assert")], 400_000).status == "sat", script


@pytest.mark.slow
@pytest.mark.parametrize(
    "seeds", [range(4), pytest.param(range(4, 48), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_no_proved_cell_of_a_variant_is_violated(seeds):
    counts, found = zip(*(false_proofs(seed, 60) for seed in seeds), strict=True)
    assert [each for some in found for each in some] == []
    assert len(seeds) < sum(counts) < len(seeds) * len(AXIOMS) * 0.7


@pytest.mark.parametrize("name", ["mes-cost", "ees-card", "bos-cost", "prop-cover"])
def test_the_runs_are_the_same_unless_the_cheaper_item_is_funded(name):
    rule = find_rule(name)
    for election in small_elections(1, 60):
        cheaper = election.with_cost("a", max(election.cost("a") - 1, 1))
        before, after = set(rule.winners(election)), set(rule.winners(cheaper))
        without = {winner for winner in after if "a" not in winner}
        assert without <= before
        assert without != after or before == after
        assert "a" in rule.outcome(cheaper) or rule.outcome(cheaper) == rule.outcome(election)


def spent_accounts(election, random):
    money = Accounts.equal_shares(election)
    for item in random.sample(election.items, 2):
        money = money.pay(item, Fraction(random.randint(0, 4), 3))
    return money


def inputs_of(election, money, item):
    cap, part = money.best_part(item) or (1, 0)
    figures = election.cost(item), election.approvals(item), money.total(item), money.cap(item)
    rate = ratio(cap, part * part) if part else 1
    return BidInputs(*figures, election.limit, election.voters, money.payers(item), part, rate)


def test_payers_and_parts_follow_costs_and_supporters():
    random, compared = Random(0), 0
    for election in small_elections(2, 600):
        money = spent_accounts(election, random)
        has_all_of_b = election.count(lambda ballot: "b" in ballot and "a" not in ballot) == 0
        if has_all_of_b and election.cost("a") <= election.cost("b"):
            better, worse = (inputs_of(election, money, item) for item in "ab")
            assert balances.payers_follow(better, worse) is True
            assert balances.parts_follow(better, worse) is True
            compared += 1
    assert compared > 100


def test_payers_and_the_best_part_meet_their_definitions():
    random = Random(0)
    for election in small_elections(3, 150):
        money, cost = spent_accounts(election, random), election.cost("a")
        held = [amount for amount, voters in money.balances("a") for _ in range(voters)]
        able = [k for k in range(1, 5) if sum(amount * k >= cost for amount in held) >= k]
        assert money.payers("a") == max(able, default=0)
        if not any(held):
            assert money.best_part("a") is None
            continue
        cap, part = money.best_part("a")
        assert sum(min(cap, amount) for amount in held) == part * cost <= cost
        for other in (Fraction(k, 12) for k in range(1, 60)):
            covered = sum(min(other, amount) for amount in held) / cost
            assert covered > 1 or other / covered**2 >= cap / part**2
