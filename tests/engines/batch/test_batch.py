"""Batches of floats against the exact rules, and what the search finds with them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from random import Random

import numpy as np
import plain
import pytest
from support import AXIOMS, RULES

from axiomcheck import Accounts, Bid, check, find_axiom, find_rule, rule, sequential
from axiomcheck._decide.schedule import searched
from axiomcheck._engines.batch.candidates import BatchDraws
from axiomcheck._engines.batch.layout import Layout
from axiomcheck._engines.batch.outcomes import outcomes
from axiomcheck._engines.batch.plans import Plan
from axiomcheck._engines.batch.screen import screened
from axiomcheck._engines.interface import Allowance
from axiomcheck._model.election import election_of
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Closeness, Question
from axiomcheck._question.symbolic_cases import case_at
from axiomcheck._tasks.runner import Runner

PLAIN = ("-poznan", "-comparison", "hybrid-", "leximin-", "greedy-cohesive-")
IN_COLUMNS = [name for name in RULES if not any(part in name for part in PLAIN)]

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@sequential(start=Accounts.equal_shares)
def squared_shares(election, money, item):
    cap = money.cap(item)
    if cap is None or election.approvals(item) < 2:
        return None
    return Bid(min(cap**2 / election.cost(item), 50), then=lambda: money.pay(item, cap))


@dataclass(frozen=True)
class Purse:
    money: Accounts
    bought: int = 0
    last: Fraction = Fraction(0)


@sequential(start=lambda election: Purse(Accounts.equal_shares(election)))
def with_a_state(election, purse, item):
    if (cap := purse.money.cap(item)) is None or purse.bought == 3:
        return None
    price = cap + purse.last if purse.bought % 2 else cap // 3
    return Bid(price, then=lambda: Purse(purse.money.pay(item, cap), purse.bought + 1, cap))


def drawn(question, seed, rows):
    layout = Layout.drawn(question, Random(seed), 4, 8)
    draws = BatchDraws(question, layout, np.random.default_rng(0))
    fresh = draws.fresh(rows)
    return layout, np.hstack([fresh, draws.mutated(fresh, fresh[:, ::-1])])


@pytest.mark.parametrize(
    "asked",
    [*map(find_rule, IN_COLUMNS), squared_shares, with_a_state],
    ids=lambda asked: asked.name,
)
def test_a_batch_has_the_exact_outcomes(asked):
    layout, numbers = drawn(Question(asked, find_axiom("budget"), "order"), asked.name, 60)
    batch = case_at(layout.point(numbers), layout.case).election
    found = outcomes(asked, batch, np.ones(numbers.shape[1], bool), range(4))
    rows = np.flatnonzero(found.ended)
    elections = [layout.single(numbers[:, row]).election for row in rows]
    assert len(rows) > 30 and max(election.limit for election in elections) > 10**4
    assert found.funded[rows].tolist() == [e.mask(asked.outcome_of(e)) for e in elections]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in AXIOMS if "priceable" not in name])
def test_the_screen_agrees_with_the_judge(name):
    question, flagged = Question(find_rule("greedy-cheapest"), find_axiom(name), "order"), 0
    for seed in range(3):
        layout, numbers = drawn(question, seed, 20)
        seen = screened(question, layout, numbers, 0)
        for row in np.flatnonzero(seen.closeness):
            violated = bool(question.violation(layout.single(numbers[:, row])))
            assert (seen.closeness[row] == Closeness.VIOLATION) == violated
            flagged += 1
    assert flagged or name == "support"


def test_it_finds_a_violation_that_needs_a_threshold_to_be_crossed():
    @sequential(start=Accounts.equal_shares)
    def favouring(election, money, item):
        if (cap := money.cap(item)) is None:
            return None
        flagship = election.cost(item) >= 750_000
        return Bid(cap / election.cost(item) / (2 if flagship else 1), lambda: money.pay(item, cap))

    witness = check(favouring, "discount", engine="batch", ties="unique", samples=2000).witness
    assert 750_000 in witness.before.election.costs.values()


def test_it_finds_that_a_completion_of_equal_shares_fails_splitting():
    question = Question(find_rule("mes-cost-add1"), find_axiom("splitting"), "possible")
    evidence = searched(question, Allowance(Settings(engine="batch"), Runner(), math.inf))
    case = evidence[-1].case
    split, election = case.arguments["split"], election_of(case.election)
    changed = election.replace(split.item, split.parts)
    assert any(split.item in won for won in plain.winners("mes-cost-add1", election))
    assert all(won.isdisjoint(split.parts) for won in plain.winners("mes-cost-add1", changed))


def test_the_result_does_not_depend_on_the_workers(monkeypatch):
    monkeypatch.setattr("axiomcheck._engines.batch.plans._FOR_A_CHANGE", [Plan(3, 8, 3, 300)])
    cells = [check("phragmen", "discount", engine="batch", samples=40, workers=n) for n in (1, 2)]
    assert cells[0] == cells[1]
    assert (cells[0].verdict, cells[0].engine) == ("unrefuted", "batch")


def test_it_keeps_to_given_bounds():
    cell = check("mes-cost", "limit", engine="batch", samples=200, cost=5, voters=4)
    election = cell.witness.before.election
    assert max(election.costs.values()) <= 5 and election.voters <= 4


def test_it_says_what_it_cannot_run():
    cell = check(rule(name="nothing")(lambda election: []), "discount", engine="batch")
    assert cell.verdict == "unknown" and "cannot run a rule in plain Python" in cell.notes[0]


def test_a_rule_from_a_module_without_a_name_is_run():
    scope = {"Bid": Bid}
    exec("def dear(election, funded, item): return Bid(0, when=election.cost(item) > 3)", scope)
    assert check(sequential(scope["dear"]), "discount", engine="batch", samples=200).witness
