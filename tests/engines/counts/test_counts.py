"""The counts engine: its traces against plain runs, its programmes, and what it finds."""

import itertools
import time
from fractions import Fraction
from random import Random

import numpy as np
import plain
import pytest

from axiomcheck import (
    Election,
    Funded,
    Greedy,
    InputError,
    Series,
    check,
    domain,
    find_axiom,
    find_rule,
    rule,
    satisfaction,
)
from axiomcheck._define.catalogue import select_domains
from axiomcheck._engines import counts
from axiomcheck._engines.counts.dual_numbers import Inequality, Tape
from axiomcheck._engines.counts.objections import Objections
from axiomcheck._engines.counts.programme import Programme
from axiomcheck._engines.counts.shapes import Target
from axiomcheck._engines.counts.winning import Goal, winning
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.turns import TURNS
from axiomcheck._model.election import election_of
from axiomcheck._model.evidence import Counterexample
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.runner import Runner

SHAPES = [Target((1, 1), 0, (1,)), Target((1,), 2, (1,)), Target((2, 1), 0, (3,), left=1)]


def asked(rule, axiom, ties="possible", within="unit-cost", **bounds):
    rule = find_rule(rule) if isinstance(rule, str) else rule
    return Question(rule, find_axiom(axiom), ties, domains=select_domains(within), **bounds)


def examined(question, **settings):
    """The work is set by the timeout, while the deadline is far off."""
    allowance = Allowance(Settings(**settings), Runner(), time.monotonic() + 3600)
    return list(counts.examine(question, allowance))


def found(question, **settings):
    evidence = examined(question, **settings)[-1]
    assert isinstance(evidence, Counterexample), evidence
    assert question.violation(evidence.case)
    return election_of(evidence.case.election)


def met(inequalities, some):
    margins = ((row @ some / sum(some), strict) for row, strict in inequalities)
    return all(margin > 1e-11 if strict else margin > -1e-11 for margin, strict in margins)


def some_counts(random, shape):
    most = random.choice((3, 9, 1000))
    return [random.randint(1, random.choice((1, most))) for _ in shape.ballots]


@pytest.mark.parametrize("name", ["greedy-harmonic", "max-harmonic", "phragmen", "mes-cost"])
def test_the_traced_inequalities_hold_just_if_the_budget_wins(name):
    random, chosen, answers = Random(0), find_rule(name), set()
    for shape in [*SHAPES, Target((1, 1), 0, (1,), left=1)] * 30:
        some = some_counts(random, shape)
        tape, goal = Tape(np.array(some, float)), Goal(shape.outcome, shape.twin_mask, False)
        needs = winning(chosen, shape.election(tape.variables()), goal, tape)
        election = shape.election(some)
        winners = chosen.winners_of(election)
        wins = election.named(shape.outcome) in winners
        if len(winners) == 1 and not (name == "phragmen" and shape.left):
            assert met(needs.wins + needs.order, some) == wins, election
            answers.add(wins)
    assert answers == {True, False}


def test_slopes_are_those_of_the_formula():
    def formula(x, y):
        return (3 - x * y) / (x + Fraction(1, 2)) + 2 / y - x / 4

    traced, step = formula(*Tape(np.array([5.0, 7.0])).variables()), 1e-6
    slopes = [(formula(*near) - formula(5, 7)) / step for near in ((5 + step, 7), (5, 7 + step))]
    assert traced.parts == pytest.approx([*slopes, formula(5, 7)], rel=1e-4)


@pytest.mark.parametrize("name", ["jr-card", "pjr-cost", "core-card", "fjr-card", "pareto-card"])
def test_counts_that_meet_a_traced_objection_are_objected_to(name):
    question, random, objected = asked("max-card", name, within=None), Random(0), 0
    for shape in SHAPES:
        ways = list(Objections(question, shape, 500).distinct(np.ones(len(shape.ballots))))
        for way in ways:
            programme = Programme(way, len(shape.ballots), 500)
            weights = np.array([random.random() for _ in programme.rows])
            for some in programme.rounded(programme.widest(weights)[1]):
                election = shape.election(some)
                assert question.axiom.form.objected(election, {}, election.named(shape.outcome))
                objected += 1
    assert objected


def test_the_widest_margin_is_at_least_that_of_any_point_on_a_grid():
    random = np.random.default_rng(0)
    grid = np.array([p for p in itertools.product(range(13), repeat=4) if sum(p) == 12]) / 12
    for _ in range(50):
        rows = [Inequality(row, False) for row in random.integers(-3, 4, (5, 4)).astype(float)]
        programme = Programme(rows, 4, 100)
        margin, shares = programme.widest()
        points = grid[(grid[:, ~programme.allowed] == 0).all(1)]
        if len(points) and len(programme.rows):
            assert shares.sum() == pytest.approx(1) and shares.min() >= 0
            assert margin >= (points @ programme.rows.T).min(1).max() - 1e-7


def test_sequential_pav_fails_justified_representation_by_default():
    election = found(asked("greedy-harmonic", "jr-card"))
    assert (len(election.items), election.limit) == (7, 6) and election.voters <= 108
    (outcome,) = plain.winners("greedy-harmonic", election, True)
    unserved = [ballot for ballot in plain.voters(election) if not ballot & outcome]
    assert any(6 * sum(p in b for b in unserved) >= election.voters for p in election.items)


def test_it_finds_a_witness_without_ties():
    election = found(asked("greedy-harmonic", "jr-card", "unique", untied=True))
    assert len(find_rule("greedy-harmonic").winners(election)) == 1


def test_twins_take_it_to_ten_items():
    assert len(found(asked("max-harmonic", "core-card")).items) == 10


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "axiom", "ties"),
    [
        ("phragmen", "pareto-card", "order"),
        ("mes-cost", "core-card", "possible"),
        ("phragmen", "support-set", "necessary"),
        ("greedy-harmonic", "support-set-new-voter", "unique"),
    ],
)
def test_rules_with_a_state_and_axioms_about_a_change(name, axiom, ties):
    election = found(asked(name, axiom, ties), timeout=120)
    assert plain.violates(name, axiom, election, ties)


@satisfaction
def slow_harmonic(got: Funded):
    return Series(lambda k: 10 / (9 * k + 1))(got.count)


def test_a_users_thiele_sequence():
    mine = Greedy(slow_harmonic)
    election = found(asked(mine, "jr-card"))
    left_out = [
        sum(b.voters for b in election.ballots if item in b.approves and not b.approves & budget)
        for budget in mine.winners(election)
        for item in election.items
    ]
    assert max(left_out) * election.limit >= election.voters


@domain
def crowded(election: Election):
    return all(len(ballot.approves) > 0 for ballot in election.ballots)


@pytest.mark.parametrize("also", ["supported", crowded])
def test_it_keeps_to_domains_and_to_the_bound_on_voters(also):
    question = asked("greedy-harmonic", "jr-card", within=["unit-cost", also], voters=60)
    election = found(question)
    assert election.voters <= 60 and all(election.ballots)


def test_it_varies_the_costs_where_it_may():
    election = found(asked("max-cost", "discount", within=None), engine="counts")
    assert max(election.costs.values()) > 1


def test_among_other_engines_it_passes_where_costs_are_free():
    assert examined(asked("greedy-harmonic", "jr-card", within=None)) == []
    assert examined(asked("greedy-harmonic", "jr-card", within="supported")) == []
    assert found(asked("greedy-harmonic", "jr-card", within=None, cost=1))
    assert found(asked("max-card", "jr-card", within=None), items=9)


@rule
def nothing(election: Election):
    return set()


@pytest.mark.parametrize(
    ("name", "axiom", "word"),
    [
        (nothing, "jr-card", "plain Python"),
        ("phragmen", "priceable", "cannot trace"),
        ("phragmen", "consistency", "joins"),
    ],
)
def test_it_says_what_it_cannot_trace(name, axiom, word):
    (remark,) = examined(asked(name, axiom))
    assert word in remark.note


def test_finding_nothing_is_no_verdict():
    cell = check("max-harmonic", "ejr-card", engine="counts", items=3, cost=1, timeout=600)
    assert cell.verdict == "unknown" and "proves nothing" in cell.notes[0]


def test_other_engines_stay_within_their_reach():
    large = Settings(items=20, voters=10_000)
    for turn in TURNS:
        settings, notes = turn.fitted(large)
        assert (settings.items == 20) == (turn.engine == "counts")
        assert (settings.voters == 12) == (turn.engine in ("exhaustive", "paths"))
        assert bool(notes) == (turn.engine not in ("counts", "proof"))
    cell = check("greedy-card", "discount", engine="exhaustive", items=1, voters=500, timeout=600)
    assert cell.verdict == "unknown" and "exhaustive: it takes at most 12 voters" in cell.notes
    cell = check("prop-cost", "discount", engine="smt", items=2, voters=5000, timeout=600)
    assert (cell.verdict, cell.bounds.voters) == ("bounded", 5000)
    assert check("greedy-card", "discount", items=20, samples=3, timeout=600).verdict == "proved"


@pytest.mark.parametrize("size", [{"items": 21}, {"voters": 10_001}])
def test_the_sizes_still_have_limits(size):
    with pytest.raises(InputError, match="whole number from 1 to"):
        check("max-card", "budget", **size)
