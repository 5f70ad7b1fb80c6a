"""The command line's contract: JSON, exit statuses and messages."""

import json
import os
import re
import sys

import pytest
from support import AXIOMS, RULES, TOWN

from axiomcheck._cli.main import parser

(COMMANDS,) = [list(action.choices) for action in parser()._subparsers._group_actions]

SPEC_ELECTION = {
    "limit": 4,
    "costs": {"a": 2, "b": 2, "c": 3},
    "ballots": [{"approves": ["a", "b", "c"], "count": 1}],
}
MERGED = {
    "limit": 4,
    "costs": {"ab": 4, "c": 3},
    "ballots": [{"approves": ["ab", "c"], "count": 1}],
}
BARE_CELL = {
    "format": 1,
    "rule": "prop-card",
    "axiom": "merging",
    "ties": "unique",
    "verdict": "violated",
    "paper": "fails",
    "bounds": None,
    "witness": {
        "minimal": True,
        "change": {"merged": ["a", "b"], "into": "ab"},
        "before": {"election": SPEC_ELECTION, "winners": [["a", "b"]]},
        "after": {"election": MERGED, "winners": [["c"]]},
    },
}


def test_check_prints_a_cell(cli):
    done = cli("check", "prop-card", "merging", "--ties", "unique", "--format", "json")
    assert done.status == 1
    assert {key: done.json[key] for key in BARE_CELL if key != "witness"} | {"witness": None} == (
        BARE_CELL | {"witness": None}
    )
    assert done.json["witness"].keys() >= BARE_CELL["witness"].keys()
    assert done.json["witness"]["change"].keys() == {"merged", "into"}


def test_exit_statuses_of_check(cli):
    assert cli("check", "max-card", "discount").status == 0
    assert cli("check", "phragmen", "discount", "--engine", "smt").status == 3
    done = cli(
        "check", "max-card", "splitting", "--engine", "smt", "--items", 2, "--format", "json"
    )
    assert (done.status, done.json["bounds"]) == (
        0,
        {"items": 2, "parts": 3, "voters": None, "cost": None},
    )


@pytest.mark.slow
@pytest.mark.usefixtures("remembered")
def test_the_default_table(cli):
    done = cli("table")
    assert (done.status, done.err) == (0, "")
    assert "30 proved, 15 violated." in done.out
    assert done.out.count("violated (minimal witness)") == 15
    assert done.out.count("proved*") == 2 and "cited from the paper, not checked" in done.out
    assert done.out.isascii() and max(map(len, done.out.splitlines())) <= 100


@pytest.mark.usefixtures("remembered")
def test_the_text_table_ends_on_the_table_and_its_summary(cli):
    out = cli("table", "--rules", "max-cost,prop-cost", "--axioms", "discount,splitting").out
    last_witness = out.rindex("Violation:")
    row = re.search(r"(?m)^discount +FAILS +proved\*$", out).start()
    assert last_witness < row < out.rindex("3 proved, 1 violated.")
    assert len(out[row:].splitlines()) <= 24


@pytest.mark.slow
def test_a_long_command_can_be_pasted_from_a_report(cli):
    out = cli("table", "--rules", "all", "--axioms", "budget,limit", "--engine", "proof").out
    assert max(map(len, out.splitlines())) <= 100
    assert f" --rules {','.join(RULES)} " in out.replace("\\\n", "")


def test_run_by_order_and_with_all_winners(cli, tmp_path):
    (tmp_path / "e.json").write_text(json.dumps(SPEC_ELECTION))
    words = ["run", "greedy-card", "e.json", "--format", "json"]
    assert (
        cli(*words).json.items()
        >= {"format": 1, "rule": "greedy-card", "winners": [["a", "b"]]}.items()
    )
    assert cli(*words, "--all-winners").json["winners"] == [["a", "b"], ["c"]]


def test_run_compares_with_the_official_outcome(cli):
    assert "outcome that the file marks as selected" in cli("run", "greedy-card", TOWN).out
    out = cli("run", "mes-cost", TOWN).out
    assert "22,000 EUR left" in out and "not funded here: pool, lights" in out


def test_the_fptas_is_labelled_approximate(cli):
    words = ["run", "max-cost", TOWN, "--algorithm", "fptas"]
    assert "APPROXIMATE" in cli(*words).out
    assert cli(*words, "--format", "json").json["approximate"]


def test_list_has_every_definition_with_a_meaning(cli):
    listed = cli("list", "--format", "json").json
    assert [rule["name"] for rule in listed["rules"]] == RULES and len(RULES) == 55
    assert [axiom["name"] for axiom in listed["axioms"]] == AXIOMS and len(AXIOMS) == 46
    assert all(entry["meaning"] for entry in listed["rules"] + listed["axioms"])
    assert max(map(len, cli("list").out.splitlines())) <= 100


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("check gredy-card limit", "did you mean 'greedy-card'"),
        ("check max-card limt", "did you mean 'limit'"),
        ("table --rules max-card,phragmem", "did you mean 'phragmen'"),
        ("table --engin smt", "did you mean '--engine'"),
        ("table --ties posible", "did you mean 'possible'"),
        ("tabel", "did you mean 'table'"),
        ("table --items 0", "items must be"),
        ("table --timeout nan", "timeout must be"),
        ("table --workers 0", "workers must be"),
        ("check max-card", "required: axiom"),
        ("run max-card nowhere.pb", "nowhere.pb: cannot be read"),
        ("replay nowhere.json", "nowhere.json: cannot be read"),
        ("list --load nowhere.py", "cannot read nowhere.py"),
        ("experiment 4", "unknown number '4'"),
        ("experiment 3 --repetitions 0", "--repetitions must be"),
    ],
)
def test_a_mistake_gets_one_line(words, said, cli):
    assert cli(*words.split()).refused(said)


def test_a_folder_that_cannot_be_written_is_refused_before_the_search(cli, tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert cli("table", "--rules", "all", "--axioms", "all", "--out", "taken").refused("taken")
    assert (tmp_path / "taken").read_text() == "mine"


def test_a_full_disk_leaves_the_old_report_whole(cli, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "table.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert cli("table", "--rules", "max-card", "--axioms", "budget", "--out", ".").refused(
        "No space left"
    )
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("table.json", "old")]


def replayed(cli, cell):
    with open("cell.json", "w") as file:
        json.dump(cell, file)
    return cli("replay", "cell.json")


def test_replay_needs_only_the_documented_keys_and_no_solver(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    done = replayed(cli, BARE_CELL)
    assert (done.status, "1 confirmed" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"winners": [["c"]]', '"winners": [["ab"]]'),
        ('"winners": [["a", "b"]]', '"winners": [["c"]]'),
        ('"ab": 4', '"ab": 5'),
        ('"merged": ["a", "b"]', '"merged": ["a", "c"]'),
        ('"prop-card"', '"greedy-cost"'),
        ('"merging"', '"discount"'),
        ('"merging"', '"budget"'),
    ],
)
def test_replay_finds_a_doctored_witness_false(old, new, cli):
    assert old in json.dumps(BARE_CELL)
    done = replayed(cli, json.loads(json.dumps(BARE_CELL).replace(old, new)))
    assert (done.status, "FALSE" in done.out) == (1, True)


def test_replay_refuses_what_it_cannot_read(cli):
    assert replayed(cli, BARE_CELL | {"format": 2}).refused("format 2")
    assert replayed(cli, BARE_CELL | {"witness": {"after": 3}}).refused("cell 1", "'before'")
    assert replayed(cli, SPEC_ELECTION).refused("no saved cell")


def test_replay_runs_no_code_that_a_file_names(cli, tmp_path):
    (tmp_path / "mine.py").write_text("open('ran', 'w')")
    cell = BARE_CELL | {"rule": "mine.py", "settings": {"load": ["mine.py"]}}
    assert replayed(cli, cell).refused("unknown rule", "--load")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command, cli, capsys):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert f"example:\n  axiomcheck {command}" in capsys.readouterr().out
