"""What the SMT engine's verdicts promise."""

from importlib import import_module

import pytest
from support import PAPER_CELLS, VIOLATED

from axiomcheck import (
    Prop,
    check,
    if_else,
    satisfaction,
)
from axiomcheck._solvers.z3_solver import Answer


@pytest.mark.parametrize(("rule", "name"), [cell for cell in PAPER_CELLS if cell not in VIOLATED])
def test_smt_bounds_each_other_cell_for_any_voters_and_costs(rule, name):
    cell = check(rule, name, engine="smt")
    assert cell.verdict == "bounded"
    assert (cell.bounds.items, cell.bounds.voters, cell.bounds.cost) == (4, None, None)
    assert cell.bounds.parts == (3 if name == "splitting" else None)


@pytest.mark.usefixtures("only_shrunk")
def test_smt_reaches_numbers_that_no_enumeration_would():
    @satisfaction
    def lavish(got):
        return if_else(got.cost >= 1000, 5000, got.count)

    cell = check(Prop(lavish), "discount", engine="smt")
    assert sum(cell.witness.before.election.costs.values()) >= 1000
    assert check(Prop(lavish), "discount", engine="proof").verdict == "unknown"


def test_when_z3_gives_up_the_verdict_is_unknown(monkeypatch):
    monkeypatch.setattr(
        import_module("axiomcheck._engines.smt.solving"), "solve", lambda *_: Answer("unknown")
    )
    assert check("max-card", "discount", engine="smt").verdict == "unknown"
    assert not check("max-card", "limit", engine="fuzz").witness.minimal


def test_bounds_that_were_given_are_in_the_verdict_and_in_its_command(cli):
    done = cli("check", "max-card", "discount", "--engine", "smt", "--cost", 3, "--items", 2)
    assert "any voters and costs up to 3" in done.out and "--cost 3" in done.out


def test_a_long_timeout_does_not_wrap_round_in_z3():
    assert check("max-card", "splitting", engine="smt", items=5, timeout=1432).verdict == "bounded"
