"""The benchmark's rules do have the rare violations that the search is asked to find."""

import runpy

import pytest
from support import ROOT

from axiomcheck import find_axiom
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

CASES = [
    case
    for group in ("first", "second")
    for case in runpy.run_path(ROOT / "benchmarks" / "rare_rules" / f"{group}.py")["CASES"]
]


@pytest.mark.slow
def test_there_are_thirty():
    assert len({case[0].name for case in CASES}) == 30


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0].name)
def test_the_planted_election_is_a_violation(case):
    rule, name, election, split = case
    axiom, planted = find_axiom(name), instance_of(election)
    choices = split and [axiom.form.restored(planted, split)]
    assert Question(rule, axiom, "possible").examine(planted, choices)[1]
