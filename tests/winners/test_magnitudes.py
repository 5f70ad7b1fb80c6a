"""Every exact algorithm against brute force, with amounts of 1 to 30 digits."""

from fractions import Fraction
from random import Random

import plain
import pytest
from support import FRAMEWORK, RULES, TOWN, random_election, sets

from axiomcheck import Ballot, Election, find_rule
from axiomcheck._errors import InternalError, TooLargeError
from axiomcheck._model.election import instance_of
from axiomcheck._model.reliance import watching
from axiomcheck._winners import (
    cp_sat,
    cutting_planes,
    integer_programme,
    knapsack,
    optimal,
    presolve,
)

DIGITS = range(1, 31)
MAX_RULES = [name for name in RULES if name.startswith("max-")]


def scaled(random, digits, crowds=(1, 10**3, 10**6, 10**9), items=7, ballots=6):
    """An election full of near-ties in cost and in support, some with cents."""
    small = random_election(random, items, ballots, least_items=3)
    unit, crowd = random.randint(10 ** (digits - 1), 2 * 10 ** (digits - 1)), random.choice(crowds)
    noise, step = random.choice([3, 3, unit // 2]), random.choice([1, 1, Fraction(1, 100)])
    costs = {
        item: max(cost * unit + random.randint(-noise, noise) * step, step)
        for item, cost in small.costs.items()
    }
    some = random.sample(small.items, random.randint(1, len(costs) - 1))
    limit = max(sum(costs[item] for item in some) + random.randint(-2, 2) * step, step)
    cast = [Ballot(approves, n * crowd + random.randint(0, 1)) for approves, n in small.ballots]
    return Election(limit, costs, cast)


def answers(name, election):
    """What each algorithm finds: its name, whether it lists all optima, and the budgets."""
    valuation = find_rule(name).valuation
    algorithms = ["auto", "plain", "ilp", *["fpt-voters"] * (name == "max-cover")]
    if valuation.rates:
        problem = knapsack.Knapsack.of(election, valuation)
        yield "knapsack", True, problem.all_optima()
        algorithms += ["knapsack"]
        # Tables of up to a gigabyte would be filled, but slowly.
        algorithms += ["dp-cost"] * (problem.limit < 10**5)
        algorithms += ["dp-satisfaction"] * (sum(problem.values) < 10**4)
    for algorithm in algorithms:
        yield algorithm, False, [optimal.optimum_by_order(election, valuation, algorithm)]
    yield "auto", True, optimal.all_optima(election, valuation)
    yield "ilp", True, integer_programme.Programme(election, valuation).all_optima()
    if name == "max-harmonic":
        found = cutting_planes.optima_by_cuts(election, valuation.by_count(len(election.items)))
        yield from [("cuts", True, found)] if found else []


def verdicts(name, election):
    """Each algorithm, and whether it is right."""
    right = {tied: plain.winners(name, election, not tied) for tied in (False, True)}
    return [
        (algorithm, set(map(instance_of(election).named, masks)) == right[tied])
        for algorithm, tied, masks in answers(name, instance_of(election))
    ]


@pytest.mark.parametrize("name", MAX_RULES)
def test_every_exact_algorithm_at_every_magnitude(name):
    random, tried = Random(name), set()
    for digits in [*DIGITS, *range(1, 14)]:
        election = scaled(random, digits)
        for algorithm, right in verdicts(name, election):
            assert right, (algorithm, election)
            tried.add(algorithm)
    assert tried >= {
        "max-card": {"knapsack", "dp-cost", "dp-satisfaction"},
        "max-cover": {"fpt-voters"},
        "max-harmonic": {"cuts"},
    }.get(name, {"ilp"})


@pytest.mark.slow
@pytest.mark.parametrize("name", MAX_RULES)
def test_an_objective_maximised_digit_by_digit(name, monkeypatch):
    monkeypatch.setattr(integer_programme, "_MOST_PROPOSALS", 1)
    random = Random(name)
    for digits in DIGITS[::2]:
        election = scaled(random, digits, crowds=[10**9])
        assert all(right for _, right in verdicts(name, election)), election


@pytest.mark.parametrize("name", ["max-cover", "max-harmonic"])
def test_floats_settle_only_what_every_optimum_agrees_on(name):
    random, settled = Random(name), 0
    for digits in [*range(1, 18)] * 2:
        election = scaled(random, digits, ballots=12)
        table = find_rule(name).valuation.by_count(len(election.items))
        inside, outside = presolve.settled(instance_of(election), table)
        for mask in map(instance_of(election).mask, plain.winners(name, election)):
            assert mask & inside == inside and not mask & outside, election
        settled += (inside | outside).bit_count()
    assert settled > 30


@pytest.mark.slow
@pytest.mark.parametrize("name", [n for n in RULES if n not in MAX_RULES and "add1" not in n])
def test_sequential_rules_on_numpy_at_every_magnitude(name, monkeypatch):
    monkeypatch.setattr("axiomcheck._model.profile.NUMPY_FROM", 1)
    random, rule = Random(name), find_rule(name)
    by_voter = name not in FRAMEWORK
    for digits in DIGITS:
        election = scaled(random, digits, items=5, **{"crowds": [1]} if by_voter else {})
        # Brute force goes voter by voter, and copying every voter changes no winner.
        copies = random.choice([1, 10**3 + 1, 10**9 + 1]) if by_voter else 1
        cast = [Ballot(approves, count * copies) for approves, count in election.ballots]
        crowded = Election(election.limit, election.costs, cast)
        assert instance_of(crowded).profile.large
        assert {rule.outcome(crowded)} == plain.winners(name, election, True), crowded
        assert set(rule.winners(crowded)) == plain.winners(name, election), crowded


def built(limit, costs, *ballots):
    cast = [Ballot(frozenset(approves), count) for approves, count in ballots]
    return Election(limit, dict(zip("abcdefghijklmnopqr", costs, strict=False)), cast)


HARMONIC = built(
    3199999995,
    [800000003, 400000003, 2000000001, 1599999997, 400000002],
    *[("ce", 3), ("abcd", 3), ("ac", 3), ("e", 5)],
)
COVER = built(
    307798557994,
    [60237009044, 105156246712, 51953647990, 26511035106, 116776022199, 113344603297],
    *[("d", 2), ("b", 4), ("bdf", 3), ("c", 5), ("ab", 4), ("f", 2), ("e", 5)],
)
FEW_BUDGETS = built(
    3199999995,
    [
        *(2000000002, 800000001, 800000003, 400000003, 1600000001, 2000000001),
        *(2000000002, 1600000000, 1599999997, 2000000002, 400000002, 1200000000),
        *range(15199999995, 21 * 10**9, 10**9),
    ],
    *[("afi", 3), ("efhk", 3), ("cdfi", 3), ("cefh", 3), ("gk", 5)],
)
BEYOND_64_BITS = built(2 * 10**19, [10**19 + 1, 10**19, 10**19 - 3], ("a", 3), ("b", 2), ("c", 1))


@pytest.mark.parametrize("algorithm", ["auto", "plain", "ilp"])
@pytest.mark.parametrize(
    ("name", "election", "best"),
    [
        ("max-harmonic", HARMONIC, "bce"),
        ("max-cover", COVER, "bcde"),
        ("max-harmonic", FEW_BUDGETS, "dfk"),
        ("max-cover", BEYOND_64_BITS, "ac"),
    ],
)
def test_optima_that_a_solver_misses_on_raw_amounts(name, election, best, algorithm):
    with watching() as watch:
        mask = optimal.optimum_by_order(instance_of(election), find_rule(name).valuation, algorithm)
    assert instance_of(election).named(mask) == set(best)
    assert watch == [cp_sat.CP_SAT] * (algorithm == "ilp")


def test_the_solver_sees_small_coefficients_only(monkeypatch):
    seen = []

    def solved(model, listener=None):
        for form in [model.proto.objective, *(row.linear for row in model.proto.constraints)]:
            seen.extend(map(abs, form.coeffs))
        raise TooLargeError

    monkeypatch.setattr(integer_programme, "solved", solved)
    monkeypatch.setattr(cutting_planes, "solved", solved)
    election = scaled(Random(0), 30, crowds=[10**9])
    for cuts_from, name in [(1, "max-harmonic"), (99, "max-harmonic"), (99, "max-cost")]:
        monkeypatch.setattr(optimal, "_CUTS_FROM", cuts_from)
        with pytest.raises(TooLargeError):
            optimal.optimum_by_order(instance_of(election), find_rule(name).valuation, "ilp")
    assert 0 < max(seen) <= cp_sat.LARGEST


@pytest.mark.parametrize(
    ("status", "error"), [("FEASIBLE", TooLargeError), ("INFEASIBLE", InternalError)]
)
def test_an_unfinished_list_of_optima_is_no_answer(status, error, monkeypatch):
    def solved(model, listener=None):
        solver, real = cp_sat.solved(model, listener)
        return solver, real if listener is None else getattr(cp_sat.cp_model(), status)

    monkeypatch.setattr(integer_programme, "solved", solved)
    with pytest.raises(error):
        integer_programme.Programme(
            instance_of(COVER), find_rule("max-cover").valuation
        ).all_optima()


@pytest.mark.parametrize("algorithm", ["dp-cost", "dp-satisfaction"])
def test_a_table_too_large_is_refused(algorithm):
    with pytest.raises(TooLargeError, match="try another algorithm"):
        optimal.optimum_by_order(
            instance_of(BEYOND_64_BITS), find_rule("max-cost").valuation, algorithm
        )


def test_auto_falls_back_from_the_knapsack(monkeypatch):
    monkeypatch.setattr(knapsack, "_MOST_STATES", 0)
    rule = find_rule("max-card")
    affordable = built(FEW_BUDGETS.limit, [*FEW_BUDGETS.costs.values()][:12], *FEW_BUDGETS.ballots)
    assert set(rule.winners(affordable)) == plain.winners("max-card", affordable)
    assert {rule.outcome(affordable)} == plain.winners("max-card", affordable, True)


def test_watches_nest_and_end():
    valuation = find_rule("max-cover").valuation
    with watching() as before:
        assert {find_rule("max-cover").outcome(COVER)} == sets("bcde")
    with watching() as outer:
        with watching() as inner:
            optimal.optimum_by_order(instance_of(COVER), valuation, "ilp")
        with watching() as after:
            optimal.optimum_by_order(instance_of(COVER), valuation, "plain")
    assert (before, outer, inner, after) == ([], [cp_sat.CP_SAT], [cp_sat.CP_SAT], [])


def test_a_result_says_when_it_rests_on_the_solver(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(optimal, "_pick_algorithm", lambda *_, **__: "ilp")
    done = cli("audit", TOWN, "--rule", "max-card", "--axioms", "ejr-cost", "--format", "json")
    assert done.json["files"][0]["cells"][0]["trusts"] == [cp_sat.CP_SAT]
    assert cli("run", "max-cover", TOWN, "--format", "json").json["trusts"] == [cp_sat.CP_SAT]
    (tmp_path / "cell.json").write_text(
        cli("check", "max-card", "limit", "--format", "json", "--engine", "smt").out
    )
    assert cp_sat.CP_SAT not in cli("replay", "cell.json").out  # It is small enough to enumerate.
    monkeypatch.setattr("axiomcheck._define.satisfaction.may_use_form", lambda *_: True)
    assert f"confirmed, on {cp_sat.CP_SAT}" in cli("replay", "cell.json").out
