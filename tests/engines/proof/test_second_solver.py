"""cvc5 on the steps of the theorems that the other files of this folder do not reach."""

import pytest
import user_domains as theirs
from proving import by_cvc5, proof_of

CELLS = [
    ("max-harmonic", "participation-card", None),
    ("max-cost", "participation-cost", None),
    ("max-cheapest", "support-new-voter", None),
    ("prop-cover", "support-new-voter", None),
    ("phragmen-skip", "support-new-voter", None),
    ("max-harmonic", "support-set-new-voter", None),
    ("max-cost", "support-set", None),
    ("prop-card", "support-set", None),
    ("greedy-card", "exhaustive", None),
    ("mes-cost", "jr-card", None),
    ("mes-cost", "ejr-plus-cost", None),
    ("mes-card", "ejr-plus-card", None),
    ("mes-card", "priceable-strong", None),
    ("phragmen", "pjr-plus", None),
    ("phragmen", "priceable-strong", None),
    ("mes-cost", "ejr-card", "unit-cost"),
    ("mes-cost", "ejr-plus-card", "unit-cost"),
    ("phragmen-skip", "limit", "unit-cost"),
    ("max-cost", "limit", theirs.one_price),
]


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "axiom", "domain"), CELLS)
def test_cvc5_rechecks_every_step(rule, axiom, domain):
    steps = proof_of(rule, axiom, domain=domain).steps
    assert {by_cvc5(step.smtlib) for step in steps} == {"unsat"}
