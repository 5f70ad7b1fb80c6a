"""An engine is a module and a line of `TURNS`, and nothing else has to know of it."""

import importlib
import shutil
import sys

import pytest
from support import ROOT, process

from axiomcheck import _engines, check, find_rule, rule
from axiomcheck._engines.turns import TURNS, Turn
from axiomcheck._errors import InternalError

ORACLE = """
from axiomcheck._model.evidence import Case, Counterexample, Remark
from axiomcheck._model.instance import lettered

def examine(question, allowance):
    yield Remark("oracle: it knows one election")
    if (question.axiom.name, question.ties) == ("discount", "possible"):
        yield Counterexample("oracle", Case(lettered(7, [7, 7, 9], {3: 4}), {"item": "a"}))
"""


@pytest.fixture
def oracle(tmp_path, monkeypatch):
    """Gives the new engine the first turn."""
    (tmp_path / "oracle.py").write_text(ORACLE)
    monkeypatch.setattr(_engines, "__path__", [*_engines.__path__, str(tmp_path)])
    monkeypatch.setattr("axiomcheck._decide.schedule.TURNS", (Turn("oracle"), *TURNS))
    importlib.invalidate_caches()
    yield
    sys.modules.pop("axiomcheck._engines.oracle", None)


def test_its_counterexample_is_replayed_and_minimised(oracle):
    cell = check("max-cost", "discount")
    assert (cell.verdict, cell.engine, cell.witness.minimal) == ("violated", "oracle", True)
    assert len(cell.witness.before.election.items) == 2


def test_its_false_counterexample_is_no_verdict(oracle):
    with pytest.raises(InternalError, match="failed its replay"):
        check("max-card", "discount")


def test_the_others_take_their_turns_after_it(oracle):
    unreadable = rule(name="plain-mes")(lambda election: find_rule("mes-card").outcome(election))
    cell = check(unreadable, "priceable", items=2, samples=20)
    assert (cell.verdict, cell.engine) == ("bounded", "exhaustive")
    assert cell.notes[0] == "oracle: it knows one election"


def test_a_folder_and_a_line_give_the_command_line_a_new_engine(tmp_path):
    for folder in ("axiomcheck", "rules", "axioms", "domains"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    engines = tmp_path / "axiomcheck" / "_engines"
    (engines / "oracle").mkdir()
    (engines / "oracle" / "__init__.py").write_text(ORACLE)
    turns = (engines / "turns.py").read_text()
    line = 'Turn("oracle"),'
    (engines / "turns.py").write_text(turns.replace("TURNS = (", f"TURNS = ({line}"))
    done = process("check", "max-card", "budget", "--engine", "oracle", cwd=tmp_path)
    assert done.returncode == 3, done.stderr
    assert "oracle: it knows one election" in done.stdout
