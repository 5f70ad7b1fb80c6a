"""Audits, against trying every amount in turn."""

import csv
import io
import shutil
from fractions import Fraction

import plain
import pytest
from support import RULES, TOWN, elections

from axiomcheck import (
    Ballot,
    Change,
    Election,
    Item,
    audit,
    axiom,
    euclidean,
    find_rule,
    funded,
    read_election,
    rule,
)
from axiomcheck._audit.cells import CellAudit
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question


def cell_of(election, rule, axiom, **options):
    return audit(election, rule, axiom, **options).files[0].cells[0]


def smallest_rise(rule, election):
    funded = find_rule(rule).outcome(election)
    for limit in range(election.limit + 1, election.limit + 2 * election.cost(election.items)):
        if limit in election.costs.values():
            return None
        if not funded <= find_rule(rule).outcome(election.with_limit(limit)):
            return limit - election.limit
    return None


def smallest_cut(rule, election):
    outcome = find_rule(rule).outcome
    cuts = (
        cut
        for item in outcome(election)
        for cut in range(1, election.cost(item))
        if item not in outcome(election.with_cost(item, election.cost(item) - cut))
    )
    return min(cuts, default=None)


def moved(witness):
    before, after = witness.before.election, witness.after.election
    return after.limit - before.limit + before.cost(before.items) - after.cost(after.items)


@pytest.mark.slow
@pytest.mark.parametrize("rule", [name for name in RULES if "add1" not in name])
@pytest.mark.parametrize(
    ("axiom", "by_trial"), [("limit", smallest_rise), ("discount", smallest_cut)]
)
def test_the_smallest_change_is_that_found_by_trying_each(rule, axiom, by_trial):
    given = elections(rule + axiom, 12, least_items=3, cost=15)
    for election, file in zip(given, audit(given, rule, axiom).files, strict=True):
        (cell,) = file.cells
        assert (cell.witness and moved(cell.witness)) == by_trial(rule, election), election
        assert cell.verdict != "unknown"


@pytest.mark.parametrize("rule", ["greedy-card", "prop-cover", "max-cost", "max-cover"])
def test_jumps_find_the_smallest_rise_among_large_amounts(rule):
    given = elections(rule, 4, least_items=4, cost=150)
    for election, file in zip(given, audit(given, rule, "limit").files, strict=True):
        witness = file.cells[0].witness
        assert (witness and moved(witness)) == smallest_rise(rule, election), election


@pytest.mark.parametrize("axiom", ["merging", "splitting", "support", "budget", "pjr-x-cost"])
@pytest.mark.parametrize("rule", ["greedy-cost", "prop-card", "mes-cost"])
def test_other_axioms_are_audited_exactly_on_small_elections(rule, axiom):
    given = elections(rule + axiom, 25, items=4, ballots=2, cost=3)
    for election, file in zip(given, audit(given, rule, axiom).files, strict=True):
        expected = "violated" if plain.violates(rule, axiom, election, "order") else "satisfied"
        assert file.cells[0].verdict == expected, election


def test_what_was_only_probed_or_sampled_is_not_called_satisfied():
    town = read_election(TOWN)
    unreadable = rule(name="plain")(lambda election: find_rule("phragmen").outcome(election))
    assert cell_of(town, unreadable, "splitting").verdict == "unrefuted"
    assert cell_of(town, unreadable, "discount").verdict == "unrefuted"


def test_an_axiom_out_of_reach_is_unknown():
    items = [f"p{k}" for k in range(60)]
    election = Election(30, dict.fromkeys(items, 1), [items])
    assert cell_of(election, "greedy-card", "pareto-card", timeout=0.5).verdict == "unknown"


def test_decimal_amounts_move_by_their_smallest_unit():
    election = Election(4.5, {"a": 3, "b": 2.25, "c": 1}, ["abc", "ab", "a"])
    assert cell_of(election, "greedy-card", "limit").witness.change["limit"] == Fraction(21, 4)


def test_swiecie_drops_c11(data, cli, tmp_path):
    done = cli("audit", data / "pabulib" / "Poland_Swiecie_2023.pb", "--format", "json")
    cells = {cell["axiom"]: cell for cell in done.json["files"][0]["cells"]}
    assert done.status == 1
    assert cells.pop("limit")["witness"]["change"] == {"dropped": "c11", "limit": 1_074_900}
    assert [cell["verdict"] for cell in cells.values()] == ["satisfied"] * 4
    (tmp_path / "audit.json").write_text(done.out)
    assert "1 confirmed, 0 false" in cli("replay", "audit.json").out


def test_a_city_shrinks_to_a_few_projects_and_voters_without_ties(data):
    path = data / "pabulib" / "Poland_Swiecie_2023.pb"
    witness = cell_of(path, "greedy-card", "limit", shrink=True).witness
    small = witness.before.election
    assert len(small.items) <= 4 and small.voters <= 6
    for scene in (witness.before, witness.after):
        assert plain.winners("greedy-card", scene.election) == set(scene.winners)


def test_the_report_is_in_the_citys_words(cli):
    out = cli("audit", TOWN).out
    assert "the limit rises from 100,000 to 105,000 EUR" in out and "Street trees" in out


def test_a_folder_is_audited_past_a_bad_file(cli, tmp_path):
    (folder := tmp_path / "cities").mkdir()
    (folder / "bad.pb").write_text("META\nbudget;5\n")
    shutil.copy(TOWN, folder)
    done = cli("audit", "cities", "missing.pb", "--axioms", "limit", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(done.out)))
    assert done.status == 2
    assert [(row["verdict"], bool(row["error"])) for row in rows] == [
        ("", True),
        ("violated", False),
        ("", True),
    ]
    assert (rows[1]["new_limit"], rows[1]["lost_names"]) == ("105000", "Street trees")
    assert "error" in cli("audit", "cities", "--format", "json").json["files"][0]


@pytest.mark.slow
def test_the_euclidean_models_feed_an_audit():
    samples = [euclidean.nearest_items(90, seed=seed).election for seed in range(4)]
    verdicts = [file.cells[0].verdict for file in audit(samples, "greedy-card", "limit").files]
    assert "violated" in verdicts and set(verdicts) <= {"violated", "satisfied"}


@axiom
def rival_discount(election: Election, item: Item, other: Item):
    cost = election.cost(other)
    when, to = (item != other) & (cost >= 2), election.with_cost(other, cost - 1)
    return Change(when=when, to=to, before=funded(item), after=funded(item))


@pytest.mark.parametrize("padding", [0, 12])
def test_harmful_amounts_need_not_reach_to_the_end_of_the_range(padding):
    costs = {"a": 1000, "b": 1500} | {f"p{k}": 1 for k in range(padding)}
    election = Election(1000, costs, [Ballot("a", 4), Ballot("b", 5)])
    assert moved(cell_of(election, "max-cost", rival_discount).witness) == 500


@pytest.mark.slow
@pytest.mark.parametrize("few", [0, 8])
@pytest.mark.parametrize(
    "rule", ["max-cost", "max-card", "max-cheapest", "greedy-cost", "mes-cost"]
)
def test_a_cut_to_a_rival_against_trying_each(rule, few, monkeypatch):
    monkeypatch.setattr("axiomcheck._audit.outcome_ranges._FEW_ITEMS", few)
    monkeypatch.setattr("axiomcheck._audit.outcome_ranges._SINGLE_STEPS_UP_TO", 0)
    monkeypatch.setattr("axiomcheck._audit.outcome_ranges._PROBES_AT_LEAST", 2)
    outcome = find_rule(rule).outcome
    for election in elections(f"{rule}{few}", 7, items=3, least_items=2, cost=40):
        harmful = any(
            outcome(election) - {other} - outcome(election.with_cost(other, cost))
            for other in election.items
            for cost in range(1, election.cost(other))
        )
        verdict = cell_of(election, rule, rival_discount).verdict
        assert verdict in ("unrefuted", "violated" if harmful else "satisfied"), election


def test_when_sees_the_elections_own_amounts():
    @axiom
    def small_discount(election: Election, item: Item):
        cost = election.cost(item)
        when, to = (cost >= 2) & (cost <= 500), election.with_cost(item, cost - 1)
        return Change(when=when, to=to, before=funded(item), after=funded(item))

    cheap = Election(100.01, {"a": 100, "b": 100}, ["a", "b"])
    assert cell_of(cheap, "max-cost", small_discount).verdict == "violated"
    dear = Election(600.01, {"a": 600, "b": 600}, ["a", "b"])
    assert cell_of(dear, "max-cost", small_discount).verdict == "satisfied"


def test_a_rise_is_not_called_smallest_if_another_cost_was_not_followed_so_far():
    @axiom
    def bystander(election: Election, dearer: Item):
        to = election.with_cost(dearer, election.cost(dearer) + 1)
        return Change(when=dearer != "a", to=to, before=funded("a"), after=funded("a"))

    @rule
    def fussy(election, run):
        return [] if election.cost("b") > 1000 or election.cost("c") % 200 == 100 else ["a"]

    election = instance_of(Election(3, {"a": 1, "b": 1, "c": 1}, ["a"]))
    cell = CellAudit(Question(fussy, bystander, "order"), election, 0).cell(600)
    assert cell.verdict == "violated" and "not every smaller one was tried" in cell.notes[0]
