"""Every rule, and every fast path, against the plain definition."""

import json
from fractions import Fraction
from random import Random

import plain
import pytest
from support import RULES, elections, random_election, sets

from axiomcheck import Ballot, Election, InputError, find_rule
from axiomcheck._errors import TooLargeError
from axiomcheck._formats.json_elections import election_from
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._winners import cutting_planes, integer_programme, optimal, presolve


@pytest.mark.slow
@pytest.mark.parametrize("name", RULES)
def test_winners_are_those_of_the_plain_definition(name):
    rule = find_rule(name)
    for election in elections(name, 120):
        assert set(rule.winners(election)) == plain.winners(name, election), election
        assert {rule.outcome(election)} == plain.winners(name, election, True), election


@pytest.mark.slow
@pytest.mark.parametrize("name", RULES)
def test_the_paths_for_cities_give_the_same_outcome(name, monkeypatch):
    monkeypatch.setattr("axiomcheck._model.profile.NUMPY_FROM", 1)
    monkeypatch.setattr("axiomcheck._winners.sequential.LAZY_FROM", 1)
    rule = find_rule(name)
    for election in elections(name, 60, items=6, ballots=6):
        assert instance_of(election).profile.large
        assert {rule.outcome(election)} == plain.winners(name, election, True), election
    for election in elections(name, 25, items=4):
        assert set(rule.winners(election)) == plain.winners(name, election), election


@pytest.mark.parametrize("name", [name for name in RULES if "add1" not in name])
@pytest.mark.parametrize("numpy_from", [1, 1000])
def test_amounts_too_close_for_floats_are_told_apart(name, numpy_from, monkeypatch):
    monkeypatch.setattr("axiomcheck._model.profile.NUMPY_FROM", numpy_from)
    random, huge = Random(name), 10**20
    for small in elections(name, 30, cost=2):
        costs = {item: cost * huge + random.randint(0, 1) for item, cost in small.costs.items()}
        election = Election(small.limit * huge + random.randint(0, 2), costs, small.ballots)
        assert {find_rule(name).outcome(election)} == plain.winners(name, election, True)


ALGORITHMS = [
    *((name, a) for name in ("max-card", "max-cost") for a in optimal.EXACT_ALGORITHMS[1:5]),
    ("max-cover", "fpt-voters"),
    *((name, "ilp") for name in RULES if name.startswith("max-")),
]


@pytest.mark.parametrize(("name", "algorithm"), ALGORITHMS)
def test_each_algorithm_gives_the_first_optimum(name, algorithm):
    for election in elections(algorithm, 40, items=7, ballots=6):
        mask = optimal.optimum_by_order(instance_of(election), find_rule(name).valuation, algorithm)
        assert {instance_of(election).named(mask)} == plain.winners(name, election, True), election


@pytest.mark.parametrize("name", [name for name in RULES if name.startswith("max-")])
def test_the_integer_programme_lists_every_optimum(name):
    for election in elections(name, 20, items=6):
        masks = integer_programme.Programme(
            instance_of(election), find_rule(name).valuation
        ).all_optima()
        assert set(map(instance_of(election).named, masks)) == plain.winners(name, election), (
            election
        )


@pytest.mark.parametrize("algorithm", ["ilp", "knapsack", "auto"])
def test_costs_of_a_billion_and_one_more(algorithm):
    big, valuation = 10**9, find_rule("max-cost").valuation
    for limit, best in ((big, 0b001), (big + 1, 0b010), (2 * big, 0b101), (2 * big + 1, 0b011)):
        election = Election(limit, {"a": big, "b": big + 1, "c": big}, ["abc"])
        assert optimal.optimum_by_order(instance_of(election), valuation, algorithm) == best


def test_an_objective_beyond_61_bits_is_still_exact():
    random, valuation = Random(1), find_rule("max-cost").valuation
    for small in elections(2, 15, items=6, cost=3):
        costs = {i: cost * 10**15 + random.randint(0, 2) for i, cost in small.costs.items()}
        ballots = [Ballot(approves, count * 10**6 + 1) for approves, count in small.ballots]
        election = Election(small.limit * 10**15 + 2, costs, ballots)
        mask = optimal.optimum_by_order(instance_of(election), valuation, "ilp")
        assert {instance_of(election).named(mask)} == plain.winners("max-cost", election, True)


@pytest.mark.parametrize("name", ["max-cover", "max-harmonic"])
def test_presolve_settles_only_what_every_optimum_agrees_on(name, monkeypatch):
    monkeypatch.setattr(integer_programme, "_PRESOLVE_FROM", 1)
    valuation, settled = find_rule(name).valuation, 0
    for election in elections(name, 25, items=7, least_items=5, ballots=14, cost=9, count=20):
        inside, outside = presolve.settled(
            instance_of(election), valuation.by_count(len(election.items))
        )
        optima = [instance_of(election).mask(budget) for budget in plain.winners(name, election)]
        assert all(mask & inside == inside and not mask & outside for mask in optima), election
        assert sorted(
            integer_programme.Programme(instance_of(election), valuation).all_optima()
        ) == sorted(optima)
        settled += (inside | outside).bit_count()
    assert settled > 25


@pytest.mark.parametrize("presolved", [False, True])
def test_cutting_planes_find_every_optimum(presolved, monkeypatch):
    monkeypatch.setattr(optimal, "_CUTS_FROM", 1)
    if not presolved:
        monkeypatch.setattr(cutting_planes, "settled", lambda *_: (0, 0))
    valuation = find_rule("max-harmonic").valuation
    for election in elections(presolved, 25, items=7, ballots=10, count=4):
        optima = cutting_planes.optima_by_cuts(
            instance_of(election), valuation.by_count(len(election.items))
        )
        assert set(map(instance_of(election).named, optima)) == plain.winners(
            "max-harmonic", election
        )
        first = instance_of(election).named(
            optimal.optimum_by_order(instance_of(election), valuation, "ilp")
        )
        assert {first} == plain.winners("max-harmonic", election, True)


@pytest.mark.parametrize("epsilon", [Fraction(1, 2), Fraction(1, 10)])
def test_the_fptas_keeps_its_guarantee(epsilon):
    for election in elections(3, 40, items=8, cost=1000):
        mask = optimal.approximate_optimum(
            instance_of(election), find_rule("max-cost").valuation, epsilon
        )
        (best,) = plain.winners("max-cost", election, True)
        found = instance_of(election).named(mask)
        assert election.fits(found)
        worth = plain.total(election, "cost", found)
        assert worth >= (1 - epsilon) * plain.total(election, "cost", best)


def test_rules_agree_with_abcvoting(data):
    compared = set()
    for line in (data / "abcvoting.jsonl").read_text().splitlines():
        instance = json.loads(line)
        election = election_of(election_from(instance["election"]))
        for name, committees in instance["winners"].items():
            full = {w for w in find_rule(name).winners(election) if len(w) == election.limit}
            assert full == sets(*committees), (instance["name"], name)
            compared.add(name)
    assert compared >= {"max-card", "max-cover", "greedy-cover", "phragmen"}


@pytest.mark.parametrize("name", RULES)
def test_empty_ballots_free_items_and_room_for_everything(name):
    rule = find_rule(name)
    assert rule.outcome(Election(9, {"a": 1, "b": 2}, ["ab", "ab"])) >= {"b"}
    for election in (
        Election(2, {"a": 1, "b": 2}, ["", ""]),
        Election(9, {"a": 1, "b": 2, "c": 1}, ["a", "", "ab"]),
        Election(1, {"a": 2}, ["a"]),
    ):
        assert set(rule.winners(election)) == plain.winners(name, election)
    indifferent = ("max-cheapest", "greedy-cohesive-cost")
    assert "a" in rule.outcome(Election(2, {"a": 0, "b": 3}, ["ab"])) or name in indifferent


@pytest.mark.parametrize("name", RULES)
def test_a_count_is_the_same_as_repeating_the_ballot(name):
    counted = random_election(Random(name), least_items=4)
    repeated = Election(counted.limit, counted.costs, plain.voters(counted)[::-1])
    assert repeated == counted
    assert find_rule(name).winners(repeated) == find_rule(name).winners(counted)


def test_add1_goes_on_past_an_outcome_that_leaves_no_room():
    def stops_early(election):
        share = Fraction(election.limit, election.voters)
        while True:
            (outcome,) = plain.equal_shares(election, True, True, share)
            rest = [i for i in election.items if i not in outcome and election.approvals(i)]
            if not election.fits(outcome) or not any(election.fits({*outcome, i}) for i in rest):
                return outcome
            share += 1

    add1 = find_rule("mes-cost-add1").outcome
    pairs = [(e, stops_early(e)) for e in elections(0, 400, items=6, cost=40)]
    assert any(e.fits(early) and add1(e) != early for e, early in pairs)


def test_add1_does_not_crawl_towards_a_withdrawn_project():
    election = Election(10, {"a": 3, "withdrawn": 999_999_999}, [["a", "withdrawn"]])
    assert find_rule("mes-cost-add1").outcome(election) == {"a"}


def test_options_reach_a_rule_or_are_refused():
    election = Election(6, {"a": 3, "b": 4}, ["a", "b", ""])
    assert find_rule("mes-cost-add1").outcome(election) == {"a"}
    assert find_rule("mes-cost-add1:step=2").outcome(election) == set()
    with pytest.raises(InputError, match="did you mean 'step'"):
        find_rule("mes-cost-add1:stp=2")
    with pytest.raises(InputError, match="takes no options"):
        find_rule("max-card:step=2")


@pytest.mark.parametrize("name", ["max-card", "greedy-card", "mes-cost"])
def test_too_many_ties_are_refused(name):
    items = [f"p{k}" for k in range(40)]
    with pytest.raises(TooLargeError, match="too many"):
        find_rule(name).winners(Election(20, dict.fromkeys(items, 1), [items]))
