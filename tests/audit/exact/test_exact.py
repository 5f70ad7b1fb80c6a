"""Integer programmes and price certificates, against the plain definitions."""

import json
import sys
from dataclasses import replace
from fractions import Fraction
from random import Random

import plain
import pytest
from plain_outcomes import priceable
from support import elections

from axiomcheck import (
    Ballot,
    Election,
    Item,
    Objection,
    Outcome,
    Satisfaction,
    Split,
    audit,
    axiom,
    check,
    find_axiom,
    find_rule,
    payable,
    satisfaction,
    solvable,
    subsets,
)
from axiomcheck._audit.exact import search
from axiomcheck._define import combinators
from axiomcheck._define.prices import Market
from axiomcheck._model.election import instance_of
from axiomcheck._model.reliance import watching
from axiomcheck._question.question import Question

pytest.importorskip("ortools")


def awkward(election, random):
    """Near ties among billions, with thousands of voters; or fractions and a cost of 0."""
    if random.random() < 0.6:
        costs = {item: c * 10**10 + random.randint(-1, 1) for item, c in election.costs.items()}
        ballots = [Ballot(items, n * 1009) for items, n in election.ballots]
        return Election(election.limit * 10**10, costs, ballots)
    costs = {item: Fraction(cost - 1, 3) for item, cost in election.costs.items()}
    return Election(Fraction(election.limit, 4), costs, election.ballots)


def cases(seed, number):
    random = Random(seed)
    for election in elections(seed, number, items=5, ballots=5, cost=3, count=2, least_items=3):
        for each in (election, awkward(election, random)):
            budgets = plain.budgets(each)[::-1]
            for outcome in [*random.sample(budgets[:6], min(2, len(budgets))), frozenset()]:
                yield each, outcome


@pytest.fixture
def by_solver(monkeypatch):
    monkeypatch.setattr(search, "PLAIN_WORK", 0)
    monkeypatch.setattr(search, "FEW_DESERVED_SETS", 0)
    monkeypatch.setattr(search.OutcomeSearch, "_meets_a_stronger_axiom", lambda self: False)


def searched(asked, election, outcome):
    question = Question(find_rule("greedy-card"), asked, "order")
    return search.OutcomeSearch(question, instance_of(election), outcome)


def agrees(asked, seed):
    verdicts, form = set(), asked.form
    for election, outcome in cases(seed, 5):
        instance, found = instance_of(election), searched(asked, election, outcome)
        expected = any(form.objected(instance, own, outcome) for own in form.choices(instance, 2))
        if found.settles():
            assert bool(found.violation) == expected, (election, outcome)
            verdicts.add(expected)
        else:
            assert not found.doing
    return verdicts == {True, False}


BUILT_IN = ["pareto-card", "pareto-cost", "core-card", "core-cost", "core-1-cost", "fjr-cost"]
BUILT_IN += ["ejr-cost", "ejr-1-cost", "ejr-x-card", "pjr-cost", "pjr-x-cost", "pjr-plus"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_programme_decides_as_the_definition_does(by_solver, name):
    assert agrees(find_axiom(name), 4)


@pytest.mark.parametrize("name", ["pjr-x-cost", "fjr-card"])
def test_so_it_does_with_the_deserved_sets_listed(by_solver, monkeypatch, name):
    monkeypatch.setattr(search, "FEW_DESERVED_SETS", 100)
    assert agrees(find_axiom(name), 4)


def margin(election, outcome, sat, other):
    def better(one, two):
        return election.count(lambda b: sat.of(election, b & one) > sat.of(election, b & two))

    return better(other, outcome) - better(outcome, other)


@axiom(per=["cover", "cost"])
def unbeaten(election: Election, outcome: Outcome, sat: Satisfaction):
    for other in election.budgets():
        yield Objection(margin(election, outcome, sat, other) > 0, "it is beaten.")


@axiom
def no_swap(election: Election, outcome: Outcome, item: Item):
    for part in subsets(outcome):
        if item not in outcome:
            losers = election.count(lambda ballot: not ballot.isdisjoint(part))  # noqa: B023
            fits = election.fits(outcome - part | {item})
            yield Objection(fits & (election.approvals(item) > losers), "a swap gains.")


@pytest.mark.parametrize("asked", [*unbeaten, no_swap], ids=lambda asked: asked.name)
def test_an_axiom_of_ones_own_gets_a_programme(by_solver, asked):
    assert agrees(asked, 4)


@axiom
def stops_early(election: Election, outcome: Outcome):
    for other in election.budgets():
        if other:
            break
        yield Objection(election.cost(other) > election.cost(outcome), "more could be spent.")


@axiom
def none_is_cheaper(election: Election, outcome: Outcome):
    return any(election.cost(other) < election.cost(outcome) for other in election.budgets())


@axiom
def squared(election: Election, outcome: Outcome):
    for other in election.budgets():
        yield Objection(election.cost(other) * election.cost(other) > 99, "it is dear.")


@pytest.mark.parametrize("asked", [stops_early, none_is_cheaper, squared], ids=lambda a: a.name)
def test_what_no_programme_can_say_is_tried_set_by_set(by_solver, asked):
    election = Election(3, {"a": 1, "b": 2}, ["a", "b"])
    assert not (found := searched(asked, election, frozenset("a"))).settles()
    assert "no integer programme" in found.doing
    (cell,) = audit(election, axioms=asked, outcome=["a"]).files[0].cells
    assert (cell.verdict, cell.trusts) == ("satisfied", ())


@pytest.mark.parametrize("few", [0, 100], ids=["GLOP", "Z3"])
@pytest.mark.parametrize("strong", [False, True])
@pytest.mark.parametrize("stable", [False, True])
def test_price_systems_are_found_or_refuted(monkeypatch, few, strong, stable):
    monkeypatch.setattr(combinators, "_FEW_BALLOTS", few)
    verdicts, certified = set(), 0
    for e, outcome in cases(7, 7):
        fewer = [Ballot(items, n // 1009 or n) for items, n in e.ballots]
        expected = priceable(Election(e.limit, e.costs, fewer), outcome, strong, stable)
        options = {"above": e.limit if strong else None, "stable": stable}
        with watching() as trusted:
            assert payable(e, outcome, keeping=e.cost, among=e.fits, **options) == expected
        assert expected or instance_of(e).certificates[outcome]()
        verdicts.add(expected)
        certified += expected and not trusted
    assert verdicts == {True, False} and bool(certified) == (few == 0)


def test_no_weights_refute_a_market_that_has_a_price_system():
    ballots, random = {frozenset("ac"): 1, frozenset("bc"): 1}, Random(0)
    for floor, stable, cap in [(None, False, 0), (2, False, 1), (None, True, 4), (3, True, 4)]:
        market = Market({"a": 2, "b": 2}, {"c": cap}, ballots, floor, stable)
        tries = [{item: random.randint(-2, 2) for item in "abc"} for _ in range(400)]
        assert not any(map(market.refuted_by, tries))
        tighter = Market(market.bought, {"c": cap - 1}, ballots, floor, stable)
        assert any(map(tighter.refuted_by, tries))


def test_small_systems_do_not_disturb_each_other():
    assert not solvable([({"x": 1, "y": 1}, 1), ({"x": -3}, -4)])
    assert solvable([({"x": -3}, -4)]) and solvable([]) and not solvable([({}, -1)])


def without(monkeypatch, *packages):
    monkeypatch.delattr("axiomcheck._define.large_prices", raising=False)
    monkeypatch.setattr("axiomcheck._solvers.linear._idle", [])
    monkeypatch.delitem(sys.modules, "axiomcheck._define.large_prices", raising=False)
    for name in [*packages, *sys.modules]:
        if name.startswith(packages):
            monkeypatch.setitem(sys.modules, name, None)


def town():
    """Too many budgets to list. The outcome has the 15 dearest of 30 projects, by few voters."""
    random, items = Random(0), [f"p{at}" for at in range(30)]
    ballots = [[*random.sample(items[:15], 3), random.choice(items)] for _ in range(150)]
    costs = {item: 10 + at for at, item in enumerate(items)}
    return Election(sum(costs[item] for item in items[15:]), costs, ballots), items[15:]


def test_a_saved_witness_is_replayed_with_no_solver(by_solver, cli, tmp_path, monkeypatch):
    election, outcome = town()
    result = audit(election, axioms="priceable,core-cost,stable-priceable", outcome=outcome)
    prices, core, _ = (cell.witness.change for cell in result.files[0].cells)
    assert prices["unfunded"] and prices["voters"] and "certificate" not in core
    assert not any(cell.trusts for cell in result.files[0].cells)
    small = check("greedy-card", "priceable", engine="exhaustive")
    saved = {"cells": [json.loads(cell.to_json()) for cell in (*result.files[0].cells, small)]}
    (tmp_path / "saved.json").write_text(json.dumps(saved))
    with monkeypatch.context() as patch:
        without(patch, "z3", "ortools")
        done = cli("replay", "saved.json")
    assert done.status == 0 and " 0 false" in done.out
    cell = saved["cells"][1]
    for sets in ([["p29"]], [["nowhere"]], [3], [list(election.items)]):
        cell["witness"]["change"]["loop_sets"] = sets
        (tmp_path / "saved.json").write_text(json.dumps(cell))
        assert cli("replay", "saved.json").status == 1


def test_a_certificate_proves_nothing_of_a_priceable_outcome(cli, tmp_path):
    election = Election(2, {"a": 1, "b": 1}, ["a", "b"])
    (cell,) = audit(election, axioms="priceable-strong", outcome=["a"]).files[0].cells
    (tmp_path / "saved.json").write_text(
        replace(cell, axiom="priceable", later_builtins=()).to_json()
    )
    assert cli("replay", "saved.json").status == 1


def test_a_solvers_word_is_named_and_a_stronger_axiom_is_used(monkeypatch):
    monkeypatch.setattr(search, "PLAIN_WORK", 100)
    election, _ = town()
    cells = audit(election, "greedy-card", "core-card,fjr-card").files[0].cells
    assert [cell.verdict for cell in cells] == ["satisfied"] * 2
    assert cells[0].trusts == (search.CP_SAT,)
    assert cells[1].trusts == (search.CP_SAT, search.SCHEMA, search.Z3)


def test_an_implication_stays_a_promise_where_an_amount_is_not_whole(monkeypatch):
    monkeypatch.setattr(search, "PLAIN_WORK", 100)
    election, _ = town()
    election = election.with_limit(election.limit + Fraction(1, 2))
    (cell,) = audit(election, "greedy-card", "fjr-card").files[0].cells
    assert cell.verdict == "satisfied" and "core-card to fjr-card" in cell.trusts[1]


def test_without_the_extra_the_definition_and_z3_still_answer(by_solver, monkeypatch):
    election, outcome = town()
    without(monkeypatch, "ortools")
    cells = audit(election, axioms="priceable,core-cost", outcome=outcome).files[0].cells
    assert [cell.verdict for cell in cells] == ["violated"] * 2


def test_wieliczkas_official_outcome_is_fair(data):
    file = data / "pabulib" / "Poland_Wieliczka_2023_Green_Budget.pb"
    cells = {cell.axiom: cell for cell in audit(file, outcome="selected").files[0].cells}
    for name in ("priceable", "ejr-plus-cost", "pareto-cost", "pjr-plus"):
        assert cells[name].verdict == "satisfied"
    assert not cells["priceable"].trusts and not cells["ejr-plus-cost"].trusts


def test_a_declared_implication_is_not_used_where_an_item_is_free(monkeypatch):
    monkeypatch.setattr(search, "PLAIN_WORK", 0)
    monkeypatch.setattr(search, "FEW_DESERVED_SETS", 0)
    election = Election(1, {"a": 1, "free": 0}, [["a", "free"]])
    cells = audit(election, axioms="pjr-cost,pjr-x-cost", outcome=["a"]).files[0].cells
    assert [cell.verdict for cell in cells] == ["satisfied", "violated"]


def test_nor_is_a_proof_where_nobody_voted():
    @axiom
    def has_voters(election: Election, outcome: Outcome):
        return election.voters >= 1

    both = [Election(1, {"a": 1}, ballots) for ballots in (["a"], [])]
    voted, empty = (file.cells[0] for file in audit(both, "greedy-card", has_voters).files)
    assert voted.proof and empty.verdict == "violated"


def test_an_axiom_about_one_outcome_is_tried_on_every_split():
    @axiom
    def few_parts(election: Election, outcome: Outcome, split: Split):
        return split.item not in outcome or len(split.parts) < 5

    election = Election(5, {"a": 5}, ["a"])
    assert audit(election, axioms=few_parts, outcome=["a"]).files[0].cells[0].verdict == "violated"


def test_a_satisfaction_may_fall_only_with_an_item_that_costs_less_than_1():
    @satisfaction
    def net(got):
        return got.cost - got.count

    @satisfaction
    def best(got):
        return got.dearest

    election = Election(5, {"a": 3, "free": 0, "c": 3}, [["c"], ["a", "free", "c"]])
    found = audit(election, axioms=find_axiom("pjr", per=net), outcome=["free", "c"])
    assert found.files[0].cells[0].verdict == "violated"
    assert best.never_falls and not net.never_falls
