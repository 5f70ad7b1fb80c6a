"""Jumping from one change of a run to the next, against trying every amount."""

import math
from fractions import Fraction
from random import Random

import pytest
from support import elections

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Election,
    audit,
    find_rule,
    raising,
    read_election,
    sequential,
)
from axiomcheck._audit.outcome_ranges import legs
from axiomcheck._audit.repeated_change import Path
from axiomcheck._errors import OutOfTime
from axiomcheck._model import profile
from axiomcheck._model.election import instance_of


@sequential(start=Accounts.equal_shares)
def thrifty_shares(election, money, item):
    cap = money.cap(item)
    if cap is None:
        return None
    return Bid(cap * cap / election.cost(item), then=lambda: money.pay(item, cap))


@raising(thrifty_shares)
def uneven_steps(election, outcome):
    if len(outcome) >= 3 or all(i in outcome for i in election.items if election.approvals(i)):
        return None
    return 7 if len(outcome) % 2 else Fraction(9, 2)


@raising(find_rule("mes-card"))
def by_a_tenth(election, outcome):
    done = all(item in outcome for item in election.items if election.approvals(item))
    return None if done else election.limit * Fraction(1, 10)


@raising(find_rule("phragmen"))
def until_no_room(election, outcome):
    room = any(election.fits(outcome | {item}) for item in election.items if item not in outcome)
    done = all(item in outcome for item in election.items if election.approvals(item))
    return 5 if room and not done else None


RULES = [
    *("mes-cost", "mes-cost-add1", "mes-cost-add1u", "mes-cost-add1-comparison"),
    *("mes-cost-add1-exhaustive", "mes-cost-comparison", "greedy-poznan"),
    uneven_steps,
    by_a_tenth,
    until_no_room,
]


def require_every_amount(rule, election, path, reach):
    step = 1
    for leg in legs(rule, election, path, None if path.step > 0 else reach):
        assert leg.exact and leg.first == step
        last = min(math.inf if leg.last is None else leg.last, reach)
        for steps in range(step, last + 1):
            assert rule.outcome_of(path.at(election, steps)) == leg.outcome, (election, steps)
        if (step := last + 1) > reach:
            return
    raise AssertionError("the legs end short")


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize("rule", RULES, ids=lambda rule: getattr(rule, "name", rule))
def test_legs_against_every_amount(rule, floats, monkeypatch, cases=2):
    rule = find_rule(rule) if isinstance(rule, str) else rule
    monkeypatch.setattr(profile, "NUMPY_FROM", 1 if floats else 1000)
    monkeypatch.setattr("axiomcheck._audit.outcome_ranges._probed", None)
    sizes = {"items": 4, "least_items": 3, "cost": 25, "ballots": 6, "count": 4}
    for election in map(instance_of, elections(f"{rule.name}{floats}", cases, **sizes)):
        election = election.with_limit(max(election.limit // 2, 6))
        require_every_amount(rule, election, Path(None, 1), 30)
        item = max(election.items, key=election.cost)
        require_every_amount(rule, election, Path(item, -1), min(election.cost(item) - 1, 6))


@pytest.mark.parametrize("width", [2, 5])
@pytest.mark.parametrize("story", ["b dear", "b dear c dear", "b last c dear", "b last"])
def test_ranges_narrower_than_a_step_are_met_by_some_reruns_only(story, width, monkeypatch):
    monkeypatch.setattr("axiomcheck._audit.outcome_ranges._probed", None)
    funded = story.split()
    changes = range(0, width * len(funded), width)

    @sequential
    def erratic(election, _, item):
        passed = [one for one, at in zip(funded, changes, strict=True) if election.limit > 40 + at]
        return Bid(0) if item == (passed or ["a"])[-1] else None

    rule = raising(erratic, name="mine")(lambda _, outcome: None if "last" in outcome else 5)
    election = Election(15, {"a": 1, "b": 2, "c": 3, "last": 1, "dear": 41}, ["a"])
    require_every_amount(rule, instance_of(election), Path(None, 1), 7)


def town(seed):
    random = Random(seed)
    costs = {f"p{k}": random.randint(40, 400) for k in range(8)}
    ballots = [Ballot(frozenset(random.sample(list(costs), 3))) for _ in range(150)]
    ballots += [Ballot(frozenset(random.sample(list(costs), 2)), 2) for _ in range(40)]
    return Election(sum(costs.values()) // 2, costs, ballots)


@pytest.mark.slow
def test_the_smallest_harmful_rise_in_a_town():
    election, rule = town(8), find_rule("mes-cost-add1")
    assert instance_of(election).profile.large
    (cell,) = audit(election, rule, "limit", timeout=600).files[0].cells
    funded, rises = rule.outcome(election), range(1, 400)
    harms = (r for r in rises if funded - rule.outcome(election.with_limit(election.limit + r)))
    assert cell.notes == (f"no smaller rise of the limit than {next(harms)} does this",)


def test_every_rise_is_covered_with_few_voters_and_costs_in_millions():
    rule = find_rule("mes-cost-add1")
    costs = {"a": 3_000_000, "b": 2_800_000, "c": 400_000}
    election = Election(5_000_000, costs, [Ballot("a", 2), Ballot("bc", 1), Ballot("c", 2)])
    (cell,) = audit(election, rule, "limit", timeout=600).files[0].cells
    assert cell.verdict == "satisfied"


@pytest.mark.slow
def test_swiecie(data):
    election, rule = (
        read_election(data / "pabulib/Poland_Swiecie_2023.pb"),
        find_rule("mes-cost-add1"),
    )
    (cell,) = audit(election, rule, "limit", timeout=600).files[0].cells
    assert cell.notes == ("no smaller rise of the limit than 133,337 does this",)
    assert rule.outcome(election) <= rule.outcome(election.with_limit(election.limit + 133_336))


def test_sampling_that_would_run_out_of_time_stops_with_what_it_has(monkeypatch):
    monkeypatch.setattr("axiomcheck._audit.cells._SHARE_FOR_SAMPLING", 0)
    rule = raising(find_rule("mes-cost"), name="once")(lambda election, outcome: None)
    (cell,) = audit(town(1), rule, "splitting", timeout=600).files[0].cells
    assert (cell.verdict, cell.samples.tried, cell.timed_out) == ("unrefuted", 1, False)
    assert "stopped early" in cell.notes[0]


def test_a_large_harmful_rise_is_reported_though_time_runs_out(monkeypatch):
    def out_of_time(_):
        raise OutOfTime

    monkeypatch.setattr("axiomcheck._audit.outcome_sweep._survey", out_of_time)
    (cell,) = audit(town(8), "mes-cost-add1", "limit", timeout=600).files[0].cells
    assert cell.verdict == "violated" and "not every smaller one was tried" in cell.notes[-1]
