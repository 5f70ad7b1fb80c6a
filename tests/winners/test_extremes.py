"""Bounds and settled items for a satisfaction with the cheapest or dearest item."""

import json
from random import Random

import pytest
from support import TOWN, elections

from axiomcheck import find_rule, minimum, ratio, satisfaction
from axiomcheck._errors import OutOfTime
from axiomcheck._model.election import instance_of
from axiomcheck._model.instance import Instance
from axiomcheck._winners import extremes, integer_programme, optimal
from axiomcheck._winners.valuation import valuation_of


@satisfaction
def dearest_up_to_a_point(got):
    return ratio(minimum(got.dearest, 7 - got.dearest), 3) + 2


VALUATIONS = [find_rule("max-cheapest").valuation, valuation_of(dearest_up_to_a_point.function)]


@pytest.mark.parametrize("valuation", VALUATIONS, ids=["cheapest", "dearest"])
def test_against_every_budget(valuation, monkeypatch, cases=16):
    monkeypatch.setattr(extremes, "_ROUNDS", 50)
    monkeypatch.setattr(integer_programme, "_PRESOLVE_FROM", 0)
    random, settled = Random(cases), 0
    for small in map(instance_of, elections(cases, cases, items=7, ballots=8, cost=8, count=900)):
        scale = random.choice([1, 1, 10**9, 10**20])
        prices = [(cost - 1) * scale + random.randint(0, 1) for cost in small.prices]
        election = Instance(small.limit * scale // 2, small.items, tuple(prices), small.profile)
        total, found = valuation.totals(election), extremes.estimated(election, valuation)
        optima = optimal.plain_optima(election, total)
        assert election.fits(election.named(found.budget))
        assert total(found.budget) == found.value <= total(optima[0]) <= found.bound
        assert all(m & found.inside == found.inside and not m & found.outside for m in optima)
        assert set(integer_programme.Programme(election, valuation).all_optima()) == set(optima)
        settled += found.inside.bit_count()
    assert settled


def test_a_run_that_is_stopped_says_how_far_off_it_may_be(cli, monkeypatch):
    exact = cli("run", "max-cheapest", TOWN, "--format", "json").json
    assert not exact["approximate"] and "gap" not in exact

    def never_done(*_):
        raise OutOfTime

    monkeypatch.setattr(optimal, "optimum_by_order", never_done)
    told = json.loads(cli("run", "max-cheapest", TOWN, "--format", "json").out)
    assert told["approximate"] and told["trusts"] == []
    assert 0 <= 1 - told["value"] / told["bound"] <= told["gap"] < 1
    assert "APPROXIMATE" in cli("run", "max-cheapest", TOWN, "--timeout", "5").out


def test_a_time_limit_that_cannot_be_kept_is_refused(cli):
    cli("run", "mes-cost", TOWN, "--timeout", "5").refused("--timeout", "max-cheapest")
    cli("run", "max-cheapest", TOWN, "--all-winners", "--timeout", "5").refused("one outcome")
    cli("run", "max-cheapest", TOWN, "--timeout", "nan").refused("positive")
