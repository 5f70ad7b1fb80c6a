"""A faulty rule is shown, and costs no other rule its verdicts."""

import sys

import pytest
from support import write_definitions

from axiomcheck import (
    DefinitionError,
    check,
    rule,
)

FAULTS = {
    "raised ZeroDivisionError": ("return [1 // (len(election.items) - 2)] and []", 5),
    "overspends": ("return election.items", 3),
    "returned the unknown item 'zz'": ("return ['zz']", 3),
    "is not deterministic": (
        "return [i for i in election.items[:1] if random.random() < 0.5 and election.fits([i])]",
        3,
    ),
    "the order of a set": ("return [i for i in set(election.items) if election.fits([i])][:1]", 3),
    "did not return": ("while True: pass", 5),
    "raised SystemExit": ("raise SystemExit", 5),
    "returned None": ("pass", 3),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("complaint", "workers"),
    [
        *((complaint, 1) for complaint in FAULTS),
        *(
            (complaint, 2)
            for complaint in ("the order of a set", "did not return", "raised SystemExit")
        ),
    ],
)
def test_a_faulty_rule_is_shown_and_loses_only_its_own_cells(complaint, workers, cli, tmp_path):
    body, line = FAULTS[complaint]
    source = f"import random\n@rule\ndef faulty(election):\n    {body}\n"
    name = write_definitions(tmp_path / "mine.py", source)
    flags = ["--load", name, "--timeout", 4, "--workers", workers, "--format", "json"]
    done = cli("table", "--rules", "faulty,max-card", "--axioms", "budget,discount", *flags)
    assert done.status == 2
    assert [cell["verdict"] for cell in done.json["cells"]] == ["unknown", "proved"] * 2
    assert complaint in done.err and f"mine.py, line {line}" in done.err
    shown = eval(done.err.split("\n  on ")[1], vars(sys.modules["axiomcheck"]))
    assert len(shown.items) <= 2 and shown.voters == 1


def test_a_rule_that_kills_its_worker_loses_only_its_own_cells(cli, tmp_path):
    source = "import os\n@rule\ndef fatal(e): os._exit(1)\n@rule\ndef idle(e): return []"
    flags = [
        "--load",
        write_definitions(tmp_path / "mine.py", source),
        "--workers",
        2,
        "--format",
        "json",
    ]
    done = cli("table", "--rules", "fatal,idle", "--axioms", "budget", *flags)
    assert [cell["verdict"] for cell in done.json["cells"]] == ["unknown", "violated"]
    assert "worker process died" in done.err


def test_a_false_promise_of_neutrality_is_caught():
    @rule(neutral=True)
    def first_only(election):
        return [item for item in election.items[:1] if election.fits([item])]

    with pytest.raises(DefinitionError, match="declared neutral=True"):
        check(first_only, "discount")
