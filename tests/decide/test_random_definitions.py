"""A random definition is called that, and is not blamed for a promise."""

from random import Random

import pytest

from axiomcheck import (
    Bid,
    Change,
    DefinitionError,
    Election,
    Greedy,
    Item,
    Max,
    Outcome,
    axiom,
    check,
    domain,
    find_axiom,
    find_rule,
    funded,
    rule,
    satisfaction,
    sequential,
    stepwise,
)


def noisy(coin):
    return satisfaction(name="noisy")(lambda got: got.count + coin())


def about_outcomes(coin):
    @axiom(neutral=True)
    def flaky(election: Election, outcome: Outcome):
        return not coin()

    return "greedy-card", flaky


def about_changes(coin):
    @axiom
    def flaky(election: Election, item: Item):
        more = election.with_limit(election.limit + 1 + coin())
        return Change(to=more, before=funded(item), after=funded(item))

    return "greedy-card", flaky


def a_neutral_rule(coin):
    @rule(neutral=True, tied=True)
    def flaky(election):
        return [set()] if coin() else list(election.budgets())

    return flaky, "discount"


def a_rising_rule(coin):
    return sequential(name="flaky", rising=True)(lambda e, funded, item: Bid(coin())), "discount"


def a_rule_with_a_satisfaction(coin):
    measure = noisy(coin)

    @sequential(neutral=True)
    def flaky(election, funded, item):
        return Bid(measure.of(election, [item]))

    return flaky, "discount"


QUESTIONS = {
    "greedy": lambda coin: (Greedy(noisy(coin)), "discount"),
    "max": lambda coin: (Max(noisy(coin)), "discount"),
    "mes": lambda coin: (find_rule("mes", per=noisy(coin)), "discount"),
    "ejr": lambda coin: ("greedy-card", find_axiom("ejr", per=noisy(coin))),
    "rank": lambda coin: (stepwise(name="x")(lambda gain, cost: gain + coin())("card"), "discount"),
    "outcomes": about_outcomes,
    "changes": about_changes,
    "neutral": a_neutral_rule,
    "rising": a_rising_rule,
    "inside": a_rule_with_a_satisfaction,
}


def coin_of(chance):
    random = Random(0)
    return lambda: int(random.random() < chance)


@pytest.mark.parametrize("chance", [0.5, 0.03])
@pytest.mark.parametrize("kind", QUESTIONS)
def test_a_random_definition_is_not_deterministic(kind, chance):
    with pytest.raises(DefinitionError, match="not deterministic"):
        check(*QUESTIONS[kind](coin_of(chance)), items=2, samples=100)


@pytest.mark.parametrize("chance", [0.5, 0.03])
def test_a_random_domain_is_not_deterministic(chance):
    coin = coin_of(chance)
    flaky = domain(name="flaky", neutral=True)(lambda election: not coin())
    with pytest.raises(DefinitionError, match="not deterministic"):
        check("greedy-card", "discount", domain=flaky)
