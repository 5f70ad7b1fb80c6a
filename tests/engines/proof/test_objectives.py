"""Optimising rules with any objective: what is proved, and that nothing proved is violated."""

from random import Random

import pytest
from proving import bare_proof
from support import READINGS, elections, violates

from axiomcheck import (
    Change,
    Election,
    Item,
    Voter,
    axiom,
    check,
    find_axiom,
    find_rule,
    funded,
    if_else,
    maximum,
    minimum,
    optimising,
    ratio,
)

OBJECTIVES = {
    "total": lambda s: s.total,
    "least": lambda s: s.least,
    "leximin": lambda s: s.leximin,
    "product": lambda s: s.product(plus=2),
    "bare-product": lambda s: s.product(),
    "signed-product": lambda s: s.product(plus=-1),
    "least-then-total": lambda s: (s.least, s.total),
    "total-then-least": lambda s: (s.total, s.least),
    "total-then-worst": lambda s: (s.total, -s.least),
    "blend": lambda s: 3 * s.least + s.total,
    "times": lambda s: s.least * s.total,
    "gap": lambda s: s.total - 3 * s.least,
    "capped-total": lambda s: minimum(s.total, 3),
    "bonus": lambda s: s.total + if_else(s.least >= 1, 5, 0),
    "branching": lambda s: s.total if s.least < 2 else -s.total,
    "squares": lambda s: sum(n * value * value for value, n in s),
    "peaked": lambda s: sum(n * value * (4 - value) for value, n in s),
    "unserved": lambda s: (-sum(n for value, n in s if value == 0), s.total),
    "served-few": lambda s: (sum(n for value, n in s if value == 0), s.total),
    "mean": lambda s: ratio(s.total, sum(n for _, n in s)),
    "greatest": lambda s: max(value for value, _ in s),
    "spread": lambda s: s.least - maximum(value for value, _ in s),
    "by-ballot": lambda s: sum(value for value, _ in s),
    "by-crowd": lambda s: sum(n * n * value for value, n in s),
    "least-crowd": lambda s: min(n * value for value, n in s),
}
AXIOMS = [
    *("budget", "exhaustive", "discount", "splitting", "strong-splitting", "merging", "clones"),
    *("withdrawal", "support", "support-set", "support-new-voter", "support-set-new-voter"),
    *("consistency", "participation-card", "participation-cost", "pareto-card"),
]


def rule_of(objective, satisfaction="card"):
    return optimising(name=objective)(OBJECTIVES[objective])(satisfaction)


def is_proved(rule, asked, ties="possible"):
    return bool(bare_proof(rule, find_axiom(asked) if isinstance(asked, str) else asked, ties))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("objective", "proved"),
    [
        ("product", "discount support-new-voter consistency participation-card pareto-card"),
        ("squares", "discount support-new-voter consistency participation-card pareto-card"),
        ("unserved", "discount support-new-voter consistency participation-card pareto-card"),
        ("total-then-least", "discount support-new-voter consistency pareto-card"),
        ("least", "discount support-new-voter consistency participation-card"),
        ("least-then-total", "discount pareto-card"),
        ("blend", "discount pareto-card"),
        ("mean", "discount pareto-card"),
        ("times", "discount"),
        ("peaked", "consistency"),
        ("gap", ""),
        ("by-ballot", ""),
    ],
)
def test_an_objective_gets_the_theorems_of_its_kind(objective, proved):
    asked = ["discount", "support-new-voter", "consistency", "participation-card", "pareto-card"]
    assert [name for name in asked if is_proved(rule_of(objective), name)] == proved.split()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["consistency", "support-set-new-voter", "participation-card"])
def test_the_least_satisfaction_is_proved_only_for_some_winner(name):
    covered = [ties for ties in READINGS if is_proved(rule_of("least"), name, ties)]
    assert sorted(covered) == ["possible", "unique"]
    assert all(is_proved(rule_of("leximin"), name, ties) for ties in READINGS)


def violation(rule, asked, ties, samples):
    return any(violates(rule, asked, election, ties) for election in samples)


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_objective_is_both_proved_and_violated(objective):
    random = Random(objective)
    samples = elections(objective, 25, items=3, ballots=3, cost=3, count=2)
    for name in AXIOMS:
        rule = rule_of(objective, random.choice(["card", "card", "cost", "cover", "cheapest"]))
        ties = random.choice(["possible", "necessary", "order"])
        if is_proved(rule, name, ties):
            assert not violation(rule, name, ties, samples), (rule, name, ties)


@axiom
def dearer_loser(election: Election, item: Item):
    to = election.with_cost(item, election.cost(item) + 1)
    return Change(to=to, holds=lambda old, new: item in old or item not in new)


@axiom
def cheaper_loser(election: Election, item: Item):
    to = election.with_cost(item, election.cost(item) - 1)
    return Change(to=to, holds=lambda old, new: item in old or item not in new)


@axiom
def deserted_loser(election: Election, item: Item, voter: Voter):
    to = election.with_vote(voter, voter - {item})
    return Change(to=to, holds=lambda old, new: item in old or item not in new)


@axiom
def deserted_winner(election: Election, item: Item, voter: Voter):
    to = election.with_vote(voter, voter - {item})
    return Change(to=to, before=funded(item), after=funded(item))


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["nash-card", "prop-cover", "mes-cost"])
@pytest.mark.parametrize("ties", ["possible", "necessary", "order"])
def test_a_change_is_read_backwards_only_where_that_is_right(rule, ties):
    rule, samples = find_rule(rule), elections(5, 80, items=3, ballots=3, cost=2, count=1)
    for true, false in ((dearer_loser, cheaper_loser), (deserted_loser, deserted_winner)):
        assert is_proved(rule, true, ties) and not violation(rule, true, ties, samples)
        assert violation(rule, false, ties, samples) and not is_proved(rule, false, ties)


def test_a_refusal_names_the_closest_theorem_its_step_and_values():
    (note,) = check("max-cost", "discount", engine="proof").notes
    assert '"Exchange"' in note and 'the step "exchange"' in note and "cost = " in note


def test_the_two_cells_that_contradict_the_paper_are_told_in_their_own_words():
    discount, merging = (
        check(*cell).proof for cell in [("prop-cost", "discount"), ("greedy-card", "merging")]
    )
    assert "the cheaper item" in discount.argument and "the merged item" in merging.argument
    for proof in (discount, merging):
        text = " ".join([proof.argument, *(step.claim for step in proof.steps)])
        assert "old item" not in text and "new item" not in text
