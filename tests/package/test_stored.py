"""Files that releases wrote. Never write them again.

Those of version 0.1.0 are in tests/stored/ itself, and those of later ones in a folder for each.
"""

import contextlib
import json
import shutil
import sqlite3
from fractions import Fraction

import pytest
from support import ROOT

from axiomcheck import Ballot, Election, read_election
from axiomcheck._formats.json_results import cell_from, cell_to, file_audit_from, file_audit_to
from axiomcheck._replay import saved_cells
from axiomcheck._tasks.store import Store

STORED = ROOT / "tests" / "stored"
each_release = pytest.mark.parametrize(
    "release", [STORED, STORED / "0.2.0"], ids=["0.1.0", "0.2.0"]
)


def saved(name):
    return json.loads((STORED / name).read_text())


def keeps(new, old):
    """Whether everything in `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and keeps(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(keeps, new, old))
    return new == old


def test_an_election():
    costs = {"a": 6, "b": Fraction(14, 3), "ż": Fraction(1, 2), "d": 20}
    ballots = [Ballot(["a"], 3), Ballot(["b", "ż"], 2), ["a", "b"]]
    assert read_election(STORED / "election.json") == Election(Fraction(41, 4), costs, ballots)


@each_release
def test_a_cell(release):
    old = {
        k: v for k, v in saved(release / "cell.json").items() if k not in ("version", "settings")
    }
    (cell,) = saved_cells(release / "cell.json")
    assert keeps(cell_to(cell), old)


def test_a_table():
    cells = saved_cells(STORED / "table.json")
    assert {cell.verdict for cell in cells} == {"proved", "violated"}
    assert keeps(list(map(cell_to, cells)), saved("table.json")["cells"])


@pytest.mark.parametrize("name", ["outcomes.json", "0.2.0/table.json"])
def test_a_table_of_further_axioms(name):
    assert keeps(list(map(cell_to, saved_cells(STORED / name))), saved(name)["cells"])


@pytest.mark.parametrize("name", ["audit.json", "0.2.0/audit.json", "0.2.0/given.json"])
def test_an_audit(name):
    files = saved(name)["files"]
    assert keeps([file_audit_to(file_audit_from(file)) for file in files], files)
    assert keeps(list(map(cell_to, saved_cells(STORED / name))), files[0]["cells"])


@each_release
def test_the_elections_of_a_saved_witness(release):
    (cell,) = saved_cells(release / "saved" / "max-cost.discount.json")
    for tag, witness in (("", cell.witness), ("unique.", cell.unique.witness)):
        for when, scene in (("before", witness.before), ("after", witness.after)):
            path = release / "saved" / f"max-cost.discount.{tag}{when}.pb"
            assert read_election(path) == scene.election


RESULTS = sorted(
    path.relative_to(STORED).as_posix()
    for path in STORED.rglob("*.json")
    if path.name != "election.json"
)


@pytest.mark.parametrize("name", RESULTS)
def test_the_witnesses_replay(name, cli):
    done = cli("replay", STORED / name, "--format", "json")
    assert (done.status, {witness["valid"] for witness in done.json["witnesses"]}) == (0, {True})


@each_release
def test_a_store(release, cli, tmp_path):
    folder = shutil.copytree(release / "store", tmp_path / "store")
    with contextlib.closing(sqlite3.connect(folder / "tasks.sqlite")) as database:
        keys = [key for (key,) in database.execute("SELECT key FROM tasks")]
    assert cli("check", "max-cost", "discount", "--resume", folder).status == 1
    with contextlib.closing(Store(folder)) as store:
        results = list(map(store.get, keys))
    (file,) = (result for result in results if "file" in result)
    (cell,) = (result for result in results if "verdict" in result)
    file.pop("findings", None)
    assert keeps(file_audit_to(file_audit_from(file)), file)
    assert keeps(cell_to(cell_from(cell)), cell)
