"""The command `certify`, without Lean, with programs that pose as Lake, and with Lean."""

import copy
import functools
import json
import re
import sys
from dataclasses import replace

import pytest
from support import ROOT, write_definitions

from axiomcheck._certify import saved
from axiomcheck._certify.project import LIBRARY

DEFINITIONS = """
@satisfaction
def up_to_three(got):
    return minimum(got.count, 3)


@sequential(start=Accounts.equal_shares, rising=True, neutral=True)
def doubled_cap(election, money, item):
    cap = money.cap(item)
    return None if cap is None else Bid(2 * cap, then=lambda: money.pay(item, cap))
"""


def with_lean(test):
    for mark in (pytest.mark.slow, pytest.mark.xdist_group("lean")):
        test = mark(test)
    return pytest.mark.usefixtures("library")(test)


@functools.cache
def results_in(report):
    data = json.loads((ROOT / "reports" / report).read_text())
    return data.get("cells") or data["answers"]


def committed(report, **wanted):
    found = next(each for each in results_in(report) if wanted.items() <= each.items())
    return {"format": 1} | copy.deepcopy(found)


def cell(rule, axiom, **edits):
    return committed("atlas/table.json", rule=rule, axiom=axiom) | edits


def impossibility(*axioms):
    return committed("impossibilities.json", axioms=list(axioms))


@pytest.fixture
def certify(cli, tmp_path):
    """Certifies a result, or several cells as a table."""

    def run(result, *flags, format="json"):
        data = {"format": 1, "cells": result} if isinstance(result, list) else result
        (tmp_path / "saved.json").write_text(json.dumps(data))
        return cli("certify", "saved.json", "--out", "project", "--format", format, *flags)

    return run


@pytest.fixture
def lake(tmp_path, monkeypatch):
    """Leaves Lake off PATH, and returns a function that puts a script in its place."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def install(script):
        (folder / "lake").write_text(f"#!{sys.executable}\nimport sys, time\n{script}\n")
        (folder / "lake").chmod(0o755)

    return install


def only_claim(finished, status):
    assert finished.status == status, finished
    (claim,) = finished.json["claims"]
    assert claim["certified"] == (status == 0) == (claim["reason"] is None)
    return claim


def test_without_lean_it_writes_the_project_and_says_how_to_install_it(certify, lake, tmp_path):
    claim = only_claim(certify(cell("max-card", "discount")), 3)
    assert "install Lean" in claim["reason"]
    assert claim["statement"] == "Satisfies (optimising objective1 f1) discount"
    assert claim["statement"] in (tmp_path / "project/Certificates/Claim1.lean").read_text()
    for name in ("Axiomcheck/Definitions.lean", "lean-toolchain"):
        assert (tmp_path / "project" / name).read_bytes() == (LIBRARY / name).read_bytes()


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("", "did not list the axioms"),
        ("print('Build completed successfully')", "did not list the axioms"),
        ("sys.exit('error: no such toolchain')", "does not build: error: no such toolchain"),
        ("time.sleep(60 * ('env' in sys.argv))", "more than 1 seconds"),
    ],
)
def test_a_lake_that_checks_nothing_certifies_nothing(certify, lake, script, reason):
    lake(script)
    timeout = 1 if "sleep" in script else "inf"
    claim = only_claim(certify(cell("max-cost", "discount"), "--timeout", timeout), 3)
    assert reason in claim["reason"]


@pytest.mark.parametrize(("axiom", "status"), [("Quot.sound", 0), ("sorryAx", 1), ("ours", 1)])
def test_only_the_standard_axioms_are_allowed(certify, lake, axiom, status):
    told = f"'Claim1.claim' depends on axioms: [propext,\n {axiom}]"
    lake(f"print({json.dumps({'severity': 'information', 'data': told})!r})")
    only_claim(certify(cell("max-cost", "discount")), status)


@pytest.mark.parametrize(
    ("result", "reason"),
    [
        (cell("max-card", "discount", ties="necessary"), "only as `possible`"),
        (cell("max-card", "discount", ties="order"), "only as `possible`"),
        (cell("max-card", "discount", domain=["affordable"]), "all elections"),
        (cell("max-card", "discount", verdict="bounded"), "proved or violated"),
        (cell("max-card", "strategyproof-card"), "no axiom of this form"),
        (cell("mes-cost-add1", "limit"), "more winners"),
        (impossibility("budget", "priceable"), "no weights"),
        (impossibility("clones", "pjr-cost"), "new items"),
        (impossibility("limit", "jr-cost") | {"domain": ["affordable"]}, "domain"),
        (committed("implications.json", verdict="proved"), "only an impossibility"),
    ],
)
def test_a_claim_that_cannot_be_stated_says_why(certify, lake, result, reason):
    claim = only_claim(certify(result), 3)
    assert reason in claim["reason"]
    assert claim["theorem"] is None


def test_an_exhausted_kernel_does_not_make_a_witness_false(certify, lake):
    told = "Tactic `decide` failed for proposition"
    lake(f"print({json.dumps({'severity': 'error', 'data': told})!r})")
    assert (
        "limit of steps or of memory"
        in only_claim(certify(cell("max-cost", "discount")), 3)["reason"]
    )


def test_a_large_witness_is_declined(certify, lake):
    large = cell("max-cost", "discount")
    for scene in ("before", "after"):
        large["witness"][scene]["election"]["ballots"][0]["count"] = 41
    assert "40 voters" in only_claim(certify(large), 3)["reason"]


def test_false_evidence_is_found_without_lean(certify, lake):
    assert (
        "false"
        in only_claim(certify(cell("max-cost", "discount") | {"rule": "max-card"}), 1)["reason"]
    )
    edited = impossibility("budget", "merging", "limit") | {"axioms": ["budget", "merging"]}
    assert only_claim(certify(edited), 1)["axioms"] == ["budget", "merging"]


def test_a_name_cannot_become_lean(certify, lake, tmp_path):
    name = "x\naxiom anything : False -/"
    claim = saved.claim_of(next(saved.saved_with_flaws(ROOT / "reports/table.json"))[0])
    lines = replace(claim, title=name).source("Claim1").splitlines()
    assert [line[:2] for line in lines if "anything" in line] == ["--"]
    assert certify(cell("max-card", "discount") | {"rule": name}).refused("unknown rule")
    assert not (tmp_path / "project").exists()


def test_the_folder_keeps_files_of_its_own(certify, lake, tmp_path):
    (folder := tmp_path / "project").mkdir()
    (folder / "notes.txt").write_text("mine")
    (folder / "lakefile.toml").write_text("mine")
    assert certify(cell("max-card", "discount")).refused("lakefile.toml", "--out")
    assert sorted(path.name for path in folder.iterdir()) == ["lakefile.toml", "notes.txt"]
    (folder / "lakefile.toml").unlink()
    for _ in range(2):
        only_claim(certify(cell("max-card", "discount")), 3)
    assert (folder / "notes.txt").read_text() == "mine"


def test_bad_input_is_refused(cli, certify, lake, tmp_path):
    assert cli("certify", "missing.json", "--out", "project").refused("missing.json")
    assert certify({"limit": 3}).refused("no saved cell")
    assert certify([{"rule": "max-card"}]).refused("cell 1")
    assert certify(cell("max-card", "discount") | {"rule": "mine"}).refused("--load")
    assert certify([]).refused("no claim")
    for seconds in ("0", "nan"):
        assert certify(cell("max-card", "discount"), "--timeout", seconds).refused("timeout")
    (tmp_path / "project").write_text("a file")
    assert certify(cell("max-card", "discount")).refused("project")


def test_the_library_takes_no_shortcut():
    banned = re.compile(r"\b(sorry|native_decide|bv_decide|implemented_by)\b|^axiom ", re.M)
    files = list((LIBRARY / "Axiomcheck").glob("*.lean"))
    assert files
    assert [path.name for path in files if banned.search(path.read_text(encoding="utf-8"))] == []


@with_lean
def test_some_cells_of_a_table_are_certified(certify):
    cells = [cell("max-card", "discount"), cell("greedy-cost", "splitting")]
    finished = certify(cells, format="text")
    assert finished.status == 0, finished
    assert "theorem Claim1.claim : Satisfies (optimising objective1 f1) discount" in finished.out
    assert "theorem Claim2.claim : ¬ Satisfies (ranked rank1 f1) splitting" in finished.out
    assert "Certified: 2 of 2." in finished.out
    assert "Still trusted" in finished.out


@with_lean
def test_a_claim_that_was_edited_into_a_false_one_is_rejected(certify):
    edited = cell("max-card", "discount") | {"rule": "max-cost"}
    assert "Lean rejected it" in only_claim(certify(edited), 1)["reason"]


@with_lean
def test_lean_rejects_a_false_witness_by_itself(certify, monkeypatch):
    true = saved.saved_with_flaws
    monkeypatch.setattr(saved, "saved_with_flaws", lambda path: [(r, "") for r, _ in true(path)])
    edited = cell("max-cost", "discount") | {"rule": "max-card"}
    assert "Lean rejected it" in only_claim(certify(edited), 1)["reason"]


@with_lean
@pytest.mark.parametrize(
    "proof", ["sorry", "not_satisfies election {sets := [[0]]} (by native_decide)"]
)
def test_a_proof_that_the_kernel_does_not_check_is_rejected(certify, monkeypatch, proof):
    true = saved.cell_certificate
    monkeypatch.setattr(
        saved, "cell_certificate", lambda c: replace(true(c), theorems={true(c).statement: proof})
    )
    only_claim(certify(cell("max-cost", "discount")), 1)


@with_lean
def test_no_resolute_rule_has_budget_merging_and_limit(certify):
    claim = only_claim(certify(impossibility("budget", "merging", "limit")), 0)
    assert (claim["axioms"], claim["verdict"]) == (["budget", "merging", "limit"], "impossible")
    axioms = "budgetMonotonicity, mergingInPlace, limitMonotonicity"
    assert claim["statement"] == f"¬ Compatible [{axioms}]"


@with_lean
def test_lean_rejects_a_false_impossibility_by_itself(certify, monkeypatch):
    true = saved.saved_with_flaws
    monkeypatch.setattr(saved, "saved_with_flaws", lambda path: [(r, "") for r, _ in true(path)])
    edited = json.dumps(impossibility("limit", "jr-cost")).replace("jr-cost", "jr-card")
    assert "Lean rejected it" in only_claim(certify(json.loads(edited)), 1)["reason"]


@with_lean
def test_a_violated_implication_is_certified(cli, certify):
    answer = cli("implies", "exhaustive,jr-card", "pareto-card", "--format", "json").json
    claim = only_claim(certify(answer), 0)
    assert (claim["premises"], claim["conclusion"]) == (["exhaustive", "jr-card"], "pareto-card")
    assert claim["statement"] == "¬ Implies [exhaustive, (jr f1)] (pareto f1)"


@with_lean
def test_definitions_of_a_user_are_certified(cli, certify, tmp_path):
    load = ["--load", write_definitions(tmp_path / "mine.py", DEFINITIONS)]
    rules = "max-up-to-three,greedy-up-to-three,doubled-cap"
    table = cli("table", "--rules", rules, "--axioms", "discount,limit", "--format", "json", *load)
    finished = certify(table.json, *load)
    assert finished.status == 0, finished
    found = sorted((claim["axiom"], claim["verdict"]) for claim in finished.json["claims"])
    assert found == [("discount", "proved")] * 3 + [("limit", "violated")] * 3
