"""What `paths` and `smt` call `bounded` or `minimal`, against plain runs on a box of elections.

The definitions are generated. Each changes its behaviour at a threshold, which the box holds.
"""

import functools
import itertools
from collections import Counter
from dataclasses import dataclass
from random import Random

import pytest

from axiomcheck import (
    Bid,
    Election,
    Greedy,
    Max,
    check,
    find_rule,
    if_else,
    possibly,
    satisfaction,
    sequential,
)

SEEDS = 24
MOST_VOTERS = 2


def by_if(condition, then, otherwise):
    return then if condition else otherwise


def by_possibly(condition, then, otherwise):
    return then if possibly(condition) else otherwise


def of_a_satisfaction(random, threshold, choose):
    below, above = random.sample(range(1, 4), 2)

    def each_item(got):
        return sum(choose(cost < threshold, below, above) for cost in got.costs)

    def cheapest_item(got):
        return got.count * choose(got.cheapest < threshold, below, above)

    if random.random() < 0.6:
        return find_rule("mes", per=satisfaction(each_item))
    return random.choice([Greedy, Max])(satisfaction(random.choice([each_item, cheapest_item])))


def of_a_bid(random, threshold, choose):
    bonus = random.choice([-1, 0, 1, 1])

    @sequential(overflow=random.choice(["skip", "stop"]))
    def stepped(election, funded, item):
        extra = choose(election.cost(item) != threshold, 0, bonus)
        return Bid(-election.approvals(item) - extra)

    return stepped


def of_a_state(random, threshold, choose):
    bonus, quorum = random.choice([-1, 1, 2]), random.choice([1, 5])

    @dataclass(frozen=True)
    class Money:
        left: int

        @functools.cached_property
        def short(self):
            return self.left < threshold

    @sequential(start=lambda election: Money(election.limit))
    def thrifty(election, money, item):
        cost, votes = election.cost(item), election.approvals(item)
        then = functools.partial(Money, money.left - cost)
        if money.short:
            return Bid(-votes, then=then, when=votes >= quorum)
        return Bid(-votes - choose(cost < threshold, 0, bonus), then=then)

    return thrifty


def generated(seed, engine):
    random = Random(f"{engine} {seed}")
    threshold = random.choice([random.randint(5, 90), random.randint(2_000, 9_000)])
    if engine == "paths":
        makers, choose = [of_a_satisfaction, of_a_satisfaction, of_a_bid, of_a_state], by_if
    else:
        makers, choose = [of_a_satisfaction, of_a_bid], random.choice([if_else, by_possibly])
    rule = random.choice(makers)(random, threshold, choose)
    return rule, random.choice(["discount", "discount", "limit"]), threshold


def box(threshold, items, voters):
    names = "abc"[:items]
    near = range(threshold - 1, threshold + 2)
    limits = [1, 2, 3, *near, 2 * threshold - 1, 2 * threshold]
    ballots = [some for size in range(items + 1) for some in itertools.combinations(names, size)]
    for costs in itertools.product([1, 2, *near], repeat=items):
        for cast in itertools.combinations_with_replacement(ballots, voters):
            for limit in limits:
                yield Election(limit, dict(zip(names, costs, strict=True)), cast)


def violates(rule, axiom, election):
    """An item that may win before the change cannot win after it."""
    costs = election.costs
    for item in set().union(*rule.winners(election)):
        if axiom == "discount" and costs[item] >= 2:
            changed = election.with_cost(item, costs[item] - 1)
        elif axiom == "limit" and election.limit + 1 not in costs.values():
            changed = election.with_limit(election.limit + 1)
        else:
            continue
        if not any(item in budget for budget in rule.winners(changed)):
            return True
    return False


def sizes_said_to_be_clear(cell):
    """As (items, voters), among the sizes that are quick to enumerate."""
    sizes = list(itertools.product((1, 2), range(1, MOST_VOTERS + 1)))
    if cell.verdict == "bounded":
        items, voters = cell.bounds.items, cell.bounds.voters or MOST_VOTERS
        return [size for size in sizes if size[0] <= items and size[1] <= voters]
    if cell.witness and cell.witness.minimal:
        election = cell.witness.before.election
        return [size for size in sizes if size < (len(election.items), election.voters)]
    return []


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["paths", "smt"])
def test_no_claimed_size_holds_a_violation(engine):
    claims, wrong = Counter(), []
    for seed in range(SEEDS):
        rule, axiom, threshold = generated(seed, engine)
        cell = check(rule, axiom, engine=engine, items=2, voters=MOST_VOTERS, samples=1)
        sizes = sizes_said_to_be_clear(cell)
        claims[cell.verdict] += bool(sizes)
        elections = (election for size in sizes for election in box(threshold, *size))
        if found := next((e for e in elections if violates(rule, axiom, e)), None):
            wrong.append(f"seed {seed}: {rule.name} {axiom} is {cell.verdict}, but see {found}")
    assert not wrong, "\n".join(wrong)
    assert claims["bounded"] >= 3 and claims["violated"] >= 3
