"""The concrete judge of violations, against the plain definitions."""

import plain
import pytest
from support import ABOUT_CHANGE, READINGS, elections

from axiomcheck import Election, find_axiom, find_rule
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question


@pytest.mark.slow
@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.parametrize("axiom", [*ABOUT_CHANGE, "budget"])
def test_violations_are_those_of_the_plain_definition(axiom, ties):
    for rule in ("greedy-cost", "prop-cover", "max-cheapest", "mes-cost"):
        question = Question(find_rule(rule), find_axiom(axiom), ties)
        for election in elections(f"{axiom}{ties}{rule}", 20, items=4, ballots=2, cost=4, count=2):
            expected = plain.violates(rule, axiom, election, ties)
            assert bool(question.examine(instance_of(election))[1]) == expected, (rule, election)


def test_the_rare_merging_violation_by_equal_shares():
    ballots = ["cd", "abcd", "abd", "c", "abc", "abcd"]
    election = Election(12, dict(zip("abcd", (3, 2, 5, 4), strict=True)), ballots)
    _, violation = Question(find_rule("mes-cost"), find_axiom("merging"), "possible").examine(
        instance_of(election)
    )
    assert violation.arguments["merge"].items == ("a", "b")
