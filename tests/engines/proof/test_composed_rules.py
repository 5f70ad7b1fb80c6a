"""Rules that are made of others: a change through their stages, and a choice among them."""

import itertools
from random import Random

import pytest
from proving import bare_proof, by_cvc5, proof_of
from support import READINGS, elections

from axiomcheck import (
    Bid,
    Change,
    Election,
    Greedy,
    Item,
    axiom,
    find_axiom,
    find_rule,
    funded,
    in_stages,
    rule,
    sequential,
)
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

GREEDY, PROP, SHARES = map(find_rule, ("greedy-card", "prop-card", "mes-cost"))
EXHAUSTIVE = find_axiom("exhaustive")
CHANGES = ["discount", "splitting", "support", "support-new-voter", "clones", "withdrawal"]


def staged(*stages):
    rules = tuple(find_rule(stage) if isinstance(stage, str) else stage for stage in stages)
    return in_stages(name="staged")(lambda: rules)


@pytest.mark.parametrize("ties", READINGS)
def test_a_greedy_completion_keeps_discount(ties):
    proof = proof_of(staged("mes-cost", "greedy-card"), find_axiom("discount"), ties=ties)
    assert {step.claim[:7] for step in proof.steps} >= {"Stage 1", "Stage 2"}
    assert all(by_cvc5(step.smtlib) == "unsat" for step in proof.steps)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stages", "proved"),
    [
        ("mes-cost greedy-card", "discount splitting support clones withdrawal"),
        ("mes-cost greedy-cost", "support clones withdrawal"),
        ("greedy-cost phragmen", "support support-new-voter clones"),
        ("phragmen greedy-card", "clones"),
        ("mes-cost-add1 greedy-card", ""),
    ],
)
def test_stages_get_just_their_own_theorems(stages, proved):
    asked = [*CHANGES, "merging", "strong-splitting", "limit", "support-set"]
    made = staged(*stages.split())
    assert [name for name in asked if bare_proof(made, find_axiom(name))] == proved.split()


def test_a_later_stage_cannot_use_what_the_axiom_says_of_the_limit():
    @sequential
    def dear_first(election, _, item):
        """Of the items that cost more than half the limit, the dearest comes first."""
        price = election.cost(item)
        return Bid(-price if 2 * price > election.limit else 0)

    @axiom
    def small_discount(election: Election, item: Item) -> Change:
        price = election.cost(item)
        return Change(
            to=election.with_cost(item, price - 1),
            when=(price > 1) & (2 * price <= election.limit),
            before=funded(item),
            after=funded(item),
        )

    assert bare_proof(dear_first, small_discount)
    assert not bare_proof(staged("mes-cost", dear_first), small_discount)


STAGES = ["mes-cost", "mes-card", "ees-cost", "phragmen", "phragmen-skip", "greedy-no-skip"]
STAGES += ["greedy-threshold:threshold=2", "greedy-card", "prop-cover", "max-card", "max-cost"]


@axiom
def dearer_stays_out(election: Election, item: Item) -> Change:
    dearer = election.with_cost(item, election.cost(item) + 1)
    return Change(to=dearer, holds=lambda old, new: item in old or item not in new)


@pytest.mark.slow
@pytest.mark.parametrize("first", [0, pytest.param(7, marks=pytest.mark.slow)])
def test_no_generated_stages_are_both_proved_and_violated(first):
    demands, answers = [*map(find_axiom, CHANGES), dearer_stays_out], set()
    for seed in range(first, first * 16 + 7):
        random, demand, ties = Random(seed), demands[seed % 7], READINGS[seed % 4]
        earlier = random.choices(STAGES[:7], k=random.choice([1, 1, 2]))
        made = staged(*earlier, random.choice(STAGES))
        question, samples = Question(made, demand, ties), elections(seed, 30, cost=4, count=2)
        violated = any(question.examine(instance_of(election))[1] for election in samples)
        answers.add((bool(bare_proof(made, demand, ties=ties)), violated))
    assert (True, False) in answers and (True, True) not in answers
    assert not first or (False, True) in answers


def spent(election, budget):
    return election.cost(budget)


def dearer(election, one, other):
    return one if spent(election, one) > spent(election, other) else other


def spoil(budgets):
    budgets[0] = frozenset()


def by_max(election, run):
    return max(run(GREEDY, election) + run(PROP, election), key=lambda won: spent(election, won))


def by_a_helper(election, run):
    return dearer(election, run(GREEDY, election)[0], run(Greedy("cost"), election)[0])


def by_a_loop(election, run):
    best = None
    for name in ("greedy-card", "prop-cost"):
        for won in run(find_rule(name), election):
            if best is None or len(won) > len(best):
                best = won
    return best


def by_a_list(election, run):
    scored = []
    for one, other in itertools.product(run(GREEDY, election), run(PROP, election)):
        scored.append((len(one), other))
    _, best = sorted(scored, key=lambda pair: pair[0])[0]
    return best


# Each of these leaves room only at a limit that no trial election has.


def a_rare_other_rule(election, run):
    return run(SHARES if election.limit == 4321 else GREEDY, election)[0]


def a_rare_subset(election, run):
    won = run(GREEDY, election)[0]
    if election.limit == 4321:
        won -= {"a"}
    return won


def a_rare_other_election(election, run):
    if election.limit == 4321:
        election = election.with_limit(1)
    return run(GREEDY, election)[0]


def a_rare_change_by_a_helper(election, run):
    budgets = list(run(GREEDY, election))
    if election.limit == 4321:
        spoil(budgets)
    return budgets[0]


def a_rare_change_by_an_alias(election, run):
    budgets = [run(GREEDY, election)[0]]
    (alias,) = (budgets,)
    if election.limit == 4321:
        alias.insert(0, frozenset())
    return budgets[0]


def a_rare_change_by_a_closure(election, run):
    won = run(GREEDY, election)[0]

    def forget():
        nonlocal won
        won = frozenset()

    if election.limit == 4321:
        forget()
    return won


def a_rare_change_by_a_key(election, run):
    lists = [[won] for won in run(GREEDY, election)]
    return max(lists, key=lambda one: election.limit == 4321 and spoil(one))[0]


def a_rare_other_field(election, run):
    pair = run(GREEDY, election)[0], frozenset()
    return pair[1] if election.limit == 4321 else pair[0]


def a_rare_later_round(election, run):
    won = following = run(GREEDY, election)[0]
    for _ in range(2 if election.limit == 4321 else 1):
        won, following = following, frozenset()
    return won


def a_rare_own_max(election, run):
    max = (lambda _: frozenset()) if election.limit == 4321 else min
    return max(run(GREEDY, election))


EARLIER = []


def a_rare_earlier_winner(election, run):
    if election.limit in (4321, 4322):
        EARLIER.append(run(GREEDY, election)[0])
        return EARLIER[0]
    return run(GREEDY, election)[0]


@pytest.mark.parametrize("function", [by_max, by_a_helper, by_a_loop, by_a_list])
def test_a_choice_among_exhaustive_rules_is_exhaustive(function):
    made = rule(function)
    assert all(bare_proof(made, EXHAUSTIVE, ties=ties) for ties in READINGS)
    for election in elections(0, 30):
        outcome = made.outcome(election)
        assert not any(election.fits(outcome | {p}) for p in set(election.items) - outcome)


@pytest.mark.parametrize("name", [name for name in globals() if name.startswith("a_rare_")])
def test_a_rule_that_may_return_something_else_is_not_proved(name):
    assert not bare_proof(rule(globals()[name]), EXHAUSTIVE)


def test_a_choice_keeps_what_its_rules_guarantee_by_different_theorems():
    @rule(tied=True)
    def either(election, run):
        yield from run(SHARES, election)
        yield from run(find_rule("phragmen"), election)

    assert bare_proof(either, find_axiom("pjr-x-cost"))
    assert bare_proof(staged(either, "greedy-card"), find_axiom("pjr-x-cost"))
    assert not bare_proof(either, find_axiom("ejr-x-cost"))


@pytest.mark.parametrize("ties", READINGS)
def test_a_choice_among_the_winners_of_a_max_rule_need_not_keep_larger_budgets(ties):
    @rule
    def smallest(election, run):
        return min(run(find_rule("max-card"), election), key=len)

    assert bare_proof(smallest, find_axiom("pareto-card"), ties=ties)
    assert not bare_proof(smallest, find_axiom("budget"), ties=ties)


def test_the_hybrid_rules_leave_no_room():
    assert proof_of("hybrid-harmonic", find_axiom("budget"))
    assert not bare_proof("mes-cost-comparison", EXHAUSTIVE)
