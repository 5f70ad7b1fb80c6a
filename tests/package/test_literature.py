"""The published results on committees, against the cells that benchmarks/literature.py saved."""

import runpy
import sys

import plain
import pytest
from support import ROOT

from axiomcheck import check
from axiomcheck._replay import replay, saved_cells

SAVED = ROOT / "reports" / "literature.json"
CLAIMS = runpy.run_path(ROOT / "benchmarks" / "literature_claims.py")["CLAIMS"]
CELLS = {(cell.rule, cell.axiom, cell.ties): cell for cell in saved_cells(SAVED)}
GROUPS = ("jr-card", "pjr-card", "ejr-card", "fjr-card", "core-card")


def claims(test):
    return [pytest.param(c, id=f"{c.rule}/{c.axiom}") for c in CLAIMS if test(c)]


def cell_of(claim):
    return CELLS[claim.rule, claim.axiom, claim.readings[0]]


@pytest.mark.slow
def test_each_claim_has_its_cells_and_they_are_about_committees():
    assert set(CELLS) == {(c.rule, c.axiom, ties) for c in CLAIMS for ties in c.readings}
    assert {cell.domain for cell in CELLS.values()} == {("unit-cost",)}


@pytest.mark.slow
@pytest.mark.parametrize("claim", claims(lambda c: not c.holds))
def test_a_published_failure_has_a_witness_that_replays(claim):
    assert [result.flaw for result in replay(cell_of(claim))] == [""]


@pytest.mark.slow
@pytest.mark.parametrize(
    "claim", claims(lambda c: not c.holds and c.axiom not in (*GROUPS, "priceable"))
)
def test_a_witness_violates_the_plain_definitions(claim):
    cell = cell_of(claim)
    assert plain.violates(cell.rule, cell.axiom, cell.witness.before.election, cell.ties)


@pytest.mark.slow
@pytest.mark.parametrize("claim", claims(lambda c: not c.holds and c.axiom in GROUPS))
def test_a_group_that_is_owed_more_can_be_counted_voter_by_voter(claim):
    """The plain definitions list every group, which is too slow here."""
    witness = cell_of(claim).witness
    election, change = witness.before.election, witness.change
    due, outcome = set(change["items"]), set(change["outcome"])
    group = [
        ballot for ballot in plain.voters(election) if len(ballot & due) > len(ballot & outcome)
    ]
    if claim.axiom == "fjr-card":
        group = [b for b in group if len(b & due) >= change["level"] > len(b & outcome)]
    elif claim.axiom != "core-card":
        group = [ballot for ballot in group if due <= ballot]
    assert len(group) * election.limit >= len(due) * election.voters > 0


@pytest.mark.slow
@pytest.mark.parametrize("claim", claims(lambda c: c.holds))
def test_a_published_guarantee_is_not_violated(claim):
    for ties in claim.readings:
        assert CELLS[claim.rule, claim.axiom, ties].verdict in ("proved", "bounded", "unrefuted")
        options = {"engine": "exhaustive", "items": 2, "voters": 2, "timeout": 600}
        assert not check(claim.rule, claim.axiom, domain="unit-cost", ties=ties, **options).witness


@pytest.mark.slow
def test_the_report_is_that_of_the_saved_cells(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    page = runpy.run_path(ROOT / "benchmarks" / "literature_page.py")["literature_page"](SAVED)
    del sys.modules["literature_claims"]
    assert page == SAVED.with_suffix(".md").read_text(encoding="utf-8")
    assert "(differs)" not in page
