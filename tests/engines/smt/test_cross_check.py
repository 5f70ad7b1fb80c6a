"""The built-in definitions pass the trial that a user's must pass before it is encoded."""

import pytest
from support import AXIOMS, FRAMEWORK

from axiomcheck import (
    find_axiom,
    find_rule,
)
from axiomcheck._engines.smt import cross_check


@pytest.mark.slow
@pytest.mark.parametrize("name", [*FRAMEWORK, "greedy-no-skip"])
def test_the_formula_of_a_built_in_rule_is_faithful(name):
    assert cross_check.try_rule(find_rule(name), 3) is None  # It raises at a difference.


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in AXIOMS if "priceable" not in name])
def test_the_formula_of_a_built_in_axiom_is_faithful(name):
    assert cross_check.try_axiom(find_axiom(name), 3, 3) is None
