"""What commands leave in a folder, and what they make of it later."""

import errno
import os
import shutil
from pathlib import Path

import pytest

TOWN = Path(__file__).parents[2] / "docs" / "examples" / "town.pb"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def failing_once(function, call):
    calls = iter(range(1, 1_000))

    def full(*arguments):
        if next(calls) == call:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return function(*arguments)

    return full


@pytest.mark.usefixtures("remembered")
@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
@pytest.mark.parametrize(
    "command",
    [
        ["audit", TOWN, "--axioms", "limit", "--out", "out", "--save", "out"],
        ["table", "--rules", "max-cost", "--axioms", "discount", "--out", "out", "--save", "out"],
        ["check", "max-cost", "discount", "--save", "out"],
        ["compare", "greedy-card", "prop-card", "--out", "out"],
    ],
    ids=lambda command: command[0],
)
def test_a_full_disk_leaves_the_old_files(command, owner, step, cli, tmp_path, monkeypatch):
    assert cli(*command).status in (0, 1)
    written = sorted(contents(tmp_path))
    for path in written:
        path.write_text("old")
    written[0].unlink()
    before = contents(tmp_path)
    monkeypatch.setattr(owner, step, failing_once(getattr(owner, step), len(written)))
    assert cli(*command).refused("cannot write", os.strerror(errno.ENOSPC))
    assert contents(tmp_path) == before
    cli(*command)
    assert sorted(contents(tmp_path)) == written and b"old" not in contents(tmp_path).values()


def test_a_folder_in_the_place_of_a_report_leaves_the_others_unwritten(cli, tmp_path):
    (tmp_path / "audit.csv").mkdir()
    assert cli("audit", TOWN, "--axioms", "limit", "--out", ".").refused("audit.csv")
    assert not contents(tmp_path)


@pytest.mark.parametrize("flags", ["--save witnesses", "--save .", "--out a --save a/b", "--out ."])
def test_an_audit_of_a_folder_leaves_out_what_it_wrote(flags, cli, tmp_path):
    shutil.copy(TOWN, tmp_path)
    audit = ["audit", ".", "--axioms", "limit", "--format", "json"]
    first = cli(*audit, *flags.split())
    for again in (cli(*audit, *flags.split()), cli(*audit)):
        assert (again.status, again.json["summary"]) == (1, first.json["summary"])
        assert [file["file"] for file in again.json["files"]] == ["town.pb"]
        assert "that axiomcheck wrote" in again.err


def test_a_folder_of_witnesses_can_be_audited(cli):
    cli("audit", TOWN, "--axioms", "limit", "--save", "saved")
    for _ in range(2):
        done = cli("audit", "saved", "--axioms", "limit", "--save", "saved/new", "--format", "json")
        assert (done.status, len(done.json["files"])) == (1, 2)
