"""The theorems about voters and items that come and go, and the rules that they cover."""

import plain_changes
import pytest
from proving import proof_of
from support import READINGS, elections

MAX = ["max-card", "max-cover", "max-cost", "max-harmonic", "max-cheapest"]
RANKED = ["greedy-card", "greedy-cover", "greedy-cheapest", "prop-cost", "prop-cover"]
ADDITIVE = ["max-card", "max-cost", "greedy-card", "prop-cost"]
STOPPING = ["phragmen", "greedy-no-skip"]
RULES = [*MAX, *RANKED, *STOPPING, "mes-cost"]
THEOREMS = {
    "support-new-voter": [*MAX, *RANKED, *STOPPING],
    "support-set": [*ADDITIVE, "greedy-no-skip"],
    "support-set-new-voter": [*ADDITIVE, "max-cover", "max-harmonic", "greedy-no-skip"],
    "clones": [*RANKED, *STOPPING, "mes-cost", "max-cover", "max-cheapest"],
    "participation-card": ["max-card", "max-cover", "max-harmonic", "greedy-no-skip"],
    "participation-cost": ["max-cost", "max-cover", "greedy-card", "prop-cost", "greedy-no-skip"],
    "consistency": MAX,
    "withdrawal": [*MAX, *RANKED, "mes-cost"],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", THEOREMS)
def test_just_these_rules_are_proved_and_none_violates_the_wording(name):
    proved = {rule for rule in RULES if proof_of(rule, name)}
    assert proved == set(THEOREMS[name])
    for rule in sorted(proved):
        for number, election in enumerate(elections(rule, 8, items=4, ballots=3, cost=3, count=1)):
            assert not plain_changes.violates(rule, name, election, READINGS[number % 4]), election
