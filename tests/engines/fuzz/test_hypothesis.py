"""We use what Hypothesis makes public, and leave no trace of it."""

import os
import re
import subprocess
import sys

import pytest
from support import ROOT

DRAWS = """
import sys
from axiomcheck import check, rule
if sys.argv[1:]:
    import constants

@rule
def nothing(election):
    print(election.limit, dict(election.costs), [(sorted(b), n) for b, n in election.ballots])
    return set()

check(nothing, "discount", engine="fuzz", items=8, samples=150, seed=3)
"""


@pytest.mark.slow
def test_fuzzing_ignores_local_modules_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "draws.py").write_text(DRAWS)
    (tmp_path / "constants.py").write_text(f"NUMBERS = {list(range(256))}")
    environment = {k: v for k, v in os.environ.items() if not k.startswith("HYPOTHESIS")}

    def drawn(*words):
        return subprocess.check_output(
            [sys.executable, "-B", "draws.py", *words],
            cwd=tmp_path,
            env=environment | {"PYTHONPATH": str(ROOT)},
        )

    alone = drawn()
    assert len(set(alone.splitlines())) > 50
    assert drawn("with constants") == alone
    assert sorted(os.listdir(tmp_path)) == ["constants.py", "draws.py"]


def test_only_the_documented_modules_of_hypothesis_are_used():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "axiomcheck").rglob("*.py"))
    assert "import hypothesis" in source
    assert not re.findall(r"hypothesis(?:\.| import .*\b)(?:internal|configuration|_)\w*", source)
