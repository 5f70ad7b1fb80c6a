"""The form of a generated axiom says what its Python says, with no help from the cross-check."""

from random import Random

import pytest
from generated_axioms import Writer
from proving import without_cross_check
from support import defined

from axiomcheck import Election
from axiomcheck._ir.forms import OUTCOME, Unread
from axiomcheck._read.axioms import read_axiom
from axiomcheck._read.interpreter import Interpreter


def elections_with_outcomes(random):
    for size in (1, 2, 3, 3, 4, 5, 5, 6):
        names = "abcdef"[:size]
        ballots = [[p for p in names if random.random() < 0.6] for _ in range(random.randint(1, 4))]
        election = Election(random.randint(1, 9), {p: random.randint(1, 4) for p in names}, ballots)
        yield election, random.choice(list(election.budgets()))


@pytest.mark.slow
@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.slow)])
def test_a_form_objects_exactly_when_the_function_does(seeds):
    answers = []
    for seed in seeds:
        source = Writer(seed).axiom()
        mine = defined(source)["mine"]
        with without_cross_check():
            form = read_axiom(mine)
        if isinstance(form, Unread):
            assert ", line " in form.reason and "terms lack" not in form.reason, source
            continue
        for election, outcome in elections_with_outcomes(Random(seed)):
            answers.append(any(each.when for each in mine.form.function(election, outcome)))
            traced = Interpreter(election, {OUTCOME: outcome}).value(form.violation)
            assert traced == answers[-1], (source, election, outcome)
    assert min(answers.count(True), answers.count(False)) > len(seeds) / 2
