"""The Euclidean models, the experiments, and the page that quotes them."""

import csv
import math
import re
import shutil

import pytest
from support import ROOT

from axiomcheck import euclidean
from axiomcheck._paper.experiments.measure import Spending

QUOTED = re.compile(
    r"`([\w-]+)` at (?:x = (\d+)|p = ([\d.]+), limit (\d+))(?:, (first|last))?: (\d+)%"
)


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def of_kind(sample, kind):
    return [item for item in sample.election.items if sample.kinds[item] == kind]


def test_experiment_1_has_the_papers_setting():
    sample = euclidean.nearest_items(90, seed=3)
    election = sample.election
    assert (election.limit, election.voters) == (1000, 50)
    for kind, cost, centre in (("cheap", 10, (0.3, 0.5)), ("expensive", 90, (0.7, 0.5))):
        assert [election.cost(item) for item in of_kind(sample, kind)] == [cost] * 50
        assert all(math.dist(sample.positions[i], centre) <= 0.2 for i in of_kind(sample, kind))
    for voter in sample.voters:
        assert math.dist(voter, (0.5, 0.5)) <= 0.3
        nearest = sorted(election.items, key=lambda i: math.dist(sample.positions[i], voter))
        assert set(nearest[:10]) in [ballot.approves for ballot in election.ballots]


def test_experiment_2_has_the_papers_setting():
    election = (sample := euclidean.nearest_voters(70)).election
    assert (election.limit, election.voters) == (200, 100)
    kinds = {(sample.kinds[i], election.cost(i), election.approvals(i)) for i in election.items}
    assert kinds == {("cheap", 10, 5), ("expensive", 100, 70)}


def test_experiment_3_has_the_papers_setting():
    election = (sample := euclidean.local_and_global(1, 30)).election
    assert (election.limit, len(election.items), set(election.costs.values())) == (30, 35, {5})
    assert [election.approvals(item) for item in of_kind(sample, "global")] == [20] * 5
    for item in of_kind(sample, "local"):
        near = sum(math.dist(voter, sample.positions[item]) <= 0.2 for voter in sample.voters)
        assert election.approvals(item) == near


def test_item_order_favours_no_kind():
    samples = [euclidean.nearest_items(30, seed=seed) for seed in range(60)]
    assert 20 <= sum(s.kinds[s.election.items[0]] == "cheap" for s in samples) <= 40
    assert samples[0] == euclidean.nearest_items(30, seed=0) != samples[1]


def test_the_histogram_is_normalised_by_arctan():
    spending = Spending()
    spending.bins.update({(3, 1): 1, (0, 0): 1999})
    brightness = spending.brightness()
    assert (len(brightness), len(brightness[0])) == (50, 50)
    assert (brightness[1][3], brightness[3][1]) == (pytest.approx(0.5), 0)


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2, 3])
def test_an_experiment_takes_a_users_rule_and_writes_its_files(number, cli, tmp_path):
    shutil.copy(ROOT / "docs" / "examples" / "cheapest_first.py", "mine.py")
    flags = ["--load", "mine.py", "--rules", "cheapest-first,max-cover", "--repetitions", 1]
    assert cli("experiment", number, *flags, "--out", "out").status == 0
    assert (tmp_path / f"out/experiment{number}.png").read_bytes().startswith(b"\x89PNG")
    written = rows(tmp_path / f"out/experiment{number}.csv")
    assert {row["rule"] for row in written} == {"cheapest-first", "max-cover"}


@pytest.mark.slow
def test_the_committed_numbers_are_todays(cli, tmp_path):
    def figures(folder):
        own = [row for row in rows(folder / "experiment2.csv") if row["rule"] == "prop-card"]
        return [list(row.values())[:-2] for row in own]

    cli("experiment", 2, "--rules", "prop-card")
    assert figures(tmp_path) == figures(ROOT / "reports") != []


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_page_quotes_the_committed_numbers(number):
    page = (ROOT / "reports" / "experiments.md").read_text(encoding="utf-8")
    section = page.split("\n## Experiment ")[number]
    quotes = QUOTED.findall(section)
    assert len(quotes) == section.count("%") > 10
    kind = "local" if number == 3 else "expensive"
    measured = {
        (row["rule"], *(row.get(key, "") for key in ("x", "p", "limit"))): row
        for row in rows(ROOT / "reports" / f"experiment{number}.csv")
    }
    for *key, order, percent in quotes:
        share = measured[tuple(key)][f"share_if_{kind}_{order}" if order else f"{kind}_share"]
        assert float(share) * 100 == pytest.approx(int(percent), abs=0.501), key
