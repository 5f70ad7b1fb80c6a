"""The cities' rules, rules that may overspend, and the name `city`."""

from random import Random

import plain
import plain_cities
import pytest
from support import TOWN, elections, sets, write_definitions

from axiomcheck import (
    Ballot,
    Bid,
    DefinitionError,
    Election,
    InputError,
    Outcome,
    audit,
    axiom,
    check,
    find_rule,
    in_stages,
    raising,
    read_election,
    read_rule,
    rule,
    sequential,
)
from axiomcheck._audit.city_rule import city_rule, parting
from axiomcheck._engines.turns import ENGINES
from axiomcheck._model.city import ElectionFile, StatedRule
from axiomcheck._model.election import instance_of

POZNAN = find_rule("greedy-poznan")


@pytest.mark.parametrize("name", ["greedy-threshold", "greedy-no-skip"])
@pytest.mark.parametrize("lazy_from", [1, 20])
def test_a_threshold_against_the_plain_definition(name, lazy_from, monkeypatch):
    monkeypatch.setattr("axiomcheck._winners.sequential.LAZY_FROM", lazy_from)
    for number, election in enumerate(elections(name, 100)):
        ours = find_rule(f"{name}:threshold={number % 5}")
        for ordered, found in ((False, ours.winners(election)), (True, [ours.outcome(election)])):
            assert set(found) == plain_cities.winners(name, election, ordered, number % 5)


@pytest.mark.parametrize("scale", [1, 10**18])
def test_poznan_overspends_from_exactly_four_fifths(scale):
    costs = {"a": 20 * scale, "b": 100 * scale, "c": 0}
    election = Election(100 * scale, costs, ["abc", "ab", "a"])
    assert POZNAN.winners(election) == tuple(sets("ab"))
    assert POZNAN.winners(election.with_limit(100 * scale - 1)) == tuple(sets("a"))


@sequential(overspends=lambda left, cost: left > 0)
def last_straw(election, funded, item, *, sign=1):
    return Bid(sign * election.cost(item))


@rule(overspends=True)
def everything(election):
    return election.items


def test_only_a_rule_that_declares_it_may_overspend():
    election = Election(4, {"a": 3, "b": 5, "c": 2}, ["abc"])
    assert everything.outcome(election) == {*"abc"}
    assert last_straw.outcome(election) == {*"ac"}
    assert last_straw.using(sign=-1).outcome(election) == {"b"}

    def borrowed(election, run):
        return run(last_straw, election)[0]

    def staged():
        return find_rule("mes-cost"), POZNAN

    for undeclared in (rule(borrowed), in_stages()(staged)):
        with pytest.raises(DefinitionError, match="overspends=True"):
            undeclared.outcome(election)
    with pytest.raises(DefinitionError, match="may overspend"):
        raising(POZNAN)
    with pytest.raises(DefinitionError, match="needs a function"):
        sequential(overspends=True)(borrowed)


@axiom(neutral=True)
def within_the_limit(election: Election, outcome: Outcome):
    return election.fits(outcome)


@pytest.mark.slow
@pytest.mark.usefixtures("only_shrunk")
@pytest.mark.parametrize("asked", [POZNAN, last_straw, everything], ids=lambda asked: asked.name)
@pytest.mark.parametrize("engine", ENGINES[1:])
def test_no_engine_takes_an_outcome_to_fit(asked, engine):
    cell = check(asked, within_the_limit, engine=engine, items=2, cost=5, samples=300)
    assert cell.verdict == ("violated" if engine in ("fuzz", "exhaustive", "paths") else "unknown")


@pytest.mark.parametrize("axiom", ["budget", "merging", "support", "pareto-cost", "ejr-x-cost"])
def test_audits_of_overspent_outcomes_are_exact(axiom):
    given = elections(axiom, 150, items=4, ballots=2, cost=12, count=2)
    given = [e for at, e in enumerate(given) if at < 10 or not e.fits(POZNAN.outcome(e))]
    assert len(given) > 15
    for election, file in zip(given, audit(given, POZNAN, axiom).files, strict=True):
        violated = plain.violates("greedy-poznan", axiom, election, "order")
        assert file.cells[0].verdict == ("violated" if violated else "satisfied"), election


def town(folder, *meta, **rows):
    text = TOWN.read_text().replace("rule;greedy\n", "")
    text = text.replace("PROJECTS", "\n".join([*meta, "PROJECTS"]))
    for item, mark in rows.items():
        (row,) = [line for line in text.splitlines() if line.startswith(f"{item};")]
        text = text.replace(row, f"{row[:-1]}{mark}")
    (folder / "e.pb").write_text(text, encoding="utf-8")
    return "e.pb"


FIVE = "min_project_score_threshold;5"


@pytest.mark.parametrize(
    ("meta", "name", "warning"),
    [
        (["rule;Greedy"], "greedy-card", ""),
        (["rule;greedy", FIVE], "greedy-threshold:threshold=5", ""),
        (["rule;greedy-threshold", FIVE + ",5"], "greedy-threshold:threshold=6", ""),
        (["rule;greedy-threshold"], "greedy-threshold", "taken to be 0"),
        (["rule;greedy-no-skip", FIVE], "greedy-no-skip:threshold=5", ""),
        (["rule;greedy-exclusive", FIVE], "greedy-threshold:threshold=5", "only approximates"),
        (["rule;greedy-custom", "unit;Kraków"], "greedy-card", "only approximates"),
        (["rule;greedy-custom", "unit;Poznań"], "greedy-poznan", ""),
        (["rule;greedy-custom", "unit;Poznan", FIVE], "greedy-poznan", "not modelled: min_"),
        (["rule;equalshares", FIVE], "mes-cost", "not modelled: min_"),
        (["rule;equalshares-comparison"], "mes-cost-comparison", ""),
        (["rule;greedy", "rule;equalshares"], "mes-cost", "replaces the value on line"),
    ],
)
def test_city_is_the_rule_that_meta_names(meta, name, warning, cli, tmp_path):
    path = town(tmp_path, *meta)
    told = cli("run", "city", path, "--format", "json").json
    audited = cli("audit", path, "--rule", "city", "--axioms", "budget", "--format", "json")
    (file,) = audited.json["files"]
    assert told["rule"] == file["city_rule"] == file["cells"][0]["rule"] == name
    assert told["warnings"] == file["warnings"]
    assert [warning in said for said in told["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("meta", "words"),
    [
        ([], "names no rule"),
        (["rule;unknown"], "the rule is unknown"),
        (["rule;lottery"], "unknown rule 'lottery'"),
        (
            ["rule;greedy", "min_project_score_threshold;10%"],
            "line 10: min_project_score_threshold",
        ),
    ],
)
def test_a_file_without_a_usable_rule_is_an_error(meta, words, cli, tmp_path):
    path = town(tmp_path, *meta)
    assert cli("run", "city", path).refused("e.pb", words)
    assert words in audit(path, "city").files[0].error
    with pytest.raises(InputError, match=words):
        read_rule(path)
    assert cli("run", "greedy-card", path).status == 0


def test_an_audit_under_city_replays(cli, tmp_path):
    path = town(tmp_path, "rule;greedy", FIVE)
    done = cli("audit", path, "--rule", "city,greedy-card", "--axioms", "limit", "--out", ".")
    assert done.status == 1 and "greedy-threshold:threshold=5 / limit: violated" in done.out
    assert "2 confirmed, 0 false" in cli("replay", "audit.json").out
    assert cli("check", "city", "limit").refused("file's own rule")


def test_city_is_ours_even_if_a_users_rule_has_its_name(cli, tmp_path):
    path = town(tmp_path, "rule;greedy", FIVE)
    source = "@rule\ndef greedy_threshold(election, *, threshold=0):\n    return []\n"
    mine = write_definitions(tmp_path / "mine.py", source)
    told = cli("run", "city", path, "--load", mine, "--format", "json").json
    assert told["winners"] == [["pool", "trees"]]


def test_run_city_says_where_the_outcomes_part(cli, tmp_path):
    path = town(tmp_path, "rule;greedy")
    assert "reproduces the selected outcome" in cli("run", "city", path).out
    assert read_rule(path).outcome(read_election(path)) == {"pool", "trees", "lights"}
    path = town(tmp_path, "rule;greedy", lights=0, benches=1)
    out = " ".join(cli("run", "city", path).out.split())
    assert 'part at lights "Park lighting"' in out and "15,000 EUR left" in out
    assert "A tie explains it" in out
    path = town(tmp_path, "rule;greedy", trees=0, library=1)
    told = cli("run", "city", path, "--format", "json").json
    assert not told["reproduces"]
    assert told["parting"] == {"item": "trees", "funded": True, "tie": False}


def test_poznan_marks_the_project_on_which_it_overspends(cli, tmp_path):
    path = town(tmp_path, "rule;greedy-custom", "unit;Poznań", lanes=2, trees=3, lights=0)
    done = cli("run", "city", path)
    assert "5,000 EUR over the limit" in done.out and "reproduces the selected" in done.out
    assert "not selected: trees (3)" in done.err


@pytest.mark.parametrize(
    "name", ["greedy", "greedy-no-skip", "greedy-custom", "equalshares-comparison"]
)
def test_a_tie_is_blamed_exactly_when_the_official_outcome_also_wins(name):
    random, blamed = Random(name), 0
    for election in elections(name, 80, items=4, least_items=3, ballots=2, cost=12, count=1):
        stated = StatedRule(name, "Poznań")
        ours = city_rule(ElectionFile(instance_of(election), stated=stated), "").rule
        winners, outcome = plain.winners(ours.name, election), ours.outcome(election)
        for selected in winners | {*random.sample([*plain.subsets(election.items)], 3)}:
            file = ElectionFile(instance_of(election), selected=selected, stated=stated)
            if where := parting(city_rule(file, ""), outcome):
                assert where.tie == (selected in winners), (election, selected)
                blamed += where.tie
    assert blamed > 5


def test_the_comparison_needs_strictly_more_voters():
    costs, compared = {"a": 4, "b": 1}, find_rule("mes-cost-comparison")
    assert compared.outcome(Election(4, costs, [Ballot("a", 2), "b"])) == {"a"}
    assert compared.outcome(Election(4, costs, ["a", "b"])) == {"b"}


@pytest.mark.parametrize(
    "name",
    [
        "cities/Poland_Gdynia_2022_Kamienna_Gora__large",
        "cities/Poland_Poznan_2025_9_-_Stare_Miasto__small",
        "cities/Poland_Warszawa_2018_rejon_4",
        "cities/Poland_Warszawa_2024_Wesola",
        "cities/Poland_Wroclaw_2017_Rejon_nr_11_750",
        "pabulib/Netherlands_Assen_2024",
        "pabulib/Poland_Gdynia_2020_Grabowek__large",
        "pabulib/Poland_Poznan_2024_9_-_Stare_Miasto__large",
        "pabulib/Poland_Wieliczka_2023_Green_Budget",
    ],
)
def test_real_outcomes_are_reproduced(name, data, cli):
    told = cli("run", "city", data / f"{name}.pb", "--format", "json").json
    assert told["reproduces"] and told["winners"] == [told["selected"]]
