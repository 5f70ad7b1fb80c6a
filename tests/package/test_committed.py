"""The reports in the repository are those of today's code. Scripts in benchmarks/ rewrite them."""

import json
import os
from random import Random

import plain
import pytest
from proving import proof_of
from support import AXIOMS, ROOT, RULES, process

from axiomcheck import check
from axiomcheck._decide.implications import implication_graph
from axiomcheck._define.catalogue import select_axioms
from axiomcheck._replay import replay, saved_cells

REPORTS = ROOT / "reports"


@pytest.fixture(scope="module")
def atlas():
    return {(cell.rule, cell.axiom): cell for cell in saved_cells(REPORTS / "atlas" / "table.json")}


def summary(cell):
    size = cell.witness and (len(cell.witness.before.election.items), cell.witness.minimal)
    return (
        cell.rule,
        cell.axiom,
        cell.verdict,
        cell.paper,
        size,
        cell.unique and cell.unique.verdict,
    )


@pytest.mark.slow
@pytest.mark.usefixtures("remembered")
def test_the_table_is_the_same_on_every_run_and_is_the_committed_one(cli, tmp_path):
    assert cli("table", "--out", "1").status == 0
    other = {"PYTHONHASHSEED": "1" if os.environ.get("PYTHONHASHSEED") == "2" else "2"}
    assert (
        process("table", "--out", tmp_path / "2", "--workers", 2, environment=other).returncode == 0
    )
    names = sorted(path.name for path in (tmp_path / "1").iterdir())
    assert names == ["table.csv", "table.html", "table.json", "table.md", "table.tex"]
    for name in names:
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()
    fresh, committed = (saved_cells(folder / "table.json") for folder in (tmp_path / "1", REPORTS))
    assert list(map(summary, committed)) == list(map(summary, fresh))

    def grid(folder):
        return [row for row in (folder / "table.md").read_text().splitlines() if row[:1] == "|"]

    assert grid(REPORTS) == grid(tmp_path / "1")


@pytest.mark.slow
@pytest.mark.parametrize("path", ["table.json", "atlas/table.json"])
def test_every_witness_replays(path):
    results = [result for cell in saved_cells(REPORTS / path) for result in replay(cell)]
    assert len(results) >= 30
    assert [result for result in results if result.flaw] == []


@pytest.mark.slow
def test_a_saved_cell_reads_back_whole():
    saved = json.loads((REPORTS / "atlas" / "table.json").read_text())["cells"]
    cells = saved_cells(REPORTS / "atlas" / "table.json")
    assert [json.loads(cell.to_json()) for cell in cells] == saved


def some(cells, number):
    return Random(0).sample(list(cells), number)


@pytest.mark.slow
def test_the_atlas_has_every_cell_and_decides_those_of_the_first_release(atlas):
    assert set(atlas) == {(rule, axiom) for rule in RULES for axiom in AXIOMS}
    first = [cell.verdict for cell in atlas.values() if not cell.later_builtins]
    assert len(first) == 504 and set(first) == {"proved", "violated"}
    assert not any(cell.error for cell in atlas.values())
    assert max(path.stat().st_size for path in (REPORTS / "atlas").iterdir()) < 10**7


@pytest.mark.slow
def test_the_atlas_witnesses_violate_the_plain_definitions(atlas):
    def is_small(election):
        return (
            election.voters <= 6 and len(election.items) <= 4 and max(election.costs.values()) < 20
        )

    small = [cell for cell in atlas.values() if cell.witness and cell.axiom != "priceable"]
    for cell in some((cell for cell in small if is_small(cell.witness.before.election)), 500):
        assert plain.violates(cell.rule, cell.axiom, cell.witness.before.election, "possible"), cell


@pytest.mark.slow
def test_a_sample_of_the_atlas_has_exactly_todays_proofs(atlas):
    for (rule, axiom), cell in some(atlas.items(), 300):
        assert bool(proof_of(rule, axiom)) == bool(cell.proof and not cell.via), (rule, axiom)


@pytest.mark.slow
def test_no_cell_of_a_sample_without_a_witness_falls_to_a_quick_search(atlas):
    for key in some((key for key, cell in atlas.items() if not cell.witness), 60):
        assert check(*key, engine="exhaustive", items=2, voters=2).witness is None


@pytest.mark.slow
def test_no_verdict_of_the_atlas_contradicts_an_implication(atlas):
    graph = implication_graph(select_axioms("all"))
    assert len(graph.edges) > 20
    for rule in RULES:
        for stronger, weaker in graph.edges:
            assert atlas[rule, stronger].witness or not atlas[rule, weaker].witness
