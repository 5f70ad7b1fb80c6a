"""The theorems about voters and items that come and go: what they prove, and what they must not."""

from random import Random

import change_variants as variants
import plain_changes
import pytest
from support import READINGS, elections, random_election

from axiomcheck import find_axiom, find_rule
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

MAX = ["max-card", "max-cover", "max-cost", "max-harmonic", "max-cheapest"]
RANKED = ["greedy-card", "greedy-cover", "greedy-cheapest", "prop-cost", "prop-cover"]
ADDITIVE = ["max-card", "max-cost", "greedy-card", "prop-cost"]
STOPPING = ["phragmen", "greedy-no-skip"]
RULES = [*MAX, *RANKED, *STOPPING, "mes-cost"]
THEOREMS = {
    "support-new-voter": [*MAX, *RANKED, *STOPPING],
    "support-set": ADDITIVE,
    "support-set-new-voter": [*ADDITIVE, "max-cover", "max-harmonic"],
    "clones": [*RANKED, *STOPPING, "mes-cost"],
    "participation-card": ["max-card", "max-harmonic"],
    "participation-cost": ["max-cost"],
    "consistency": MAX,
    "withdrawal": [*MAX, *RANKED, "mes-cost"],
}


def is_proved(rule, axiom):
    try:
        return bool(prove(find_rule(rule), axiom, "possible"))
    except NoProofError:
        return False


@pytest.mark.parametrize("name", THEOREMS)
def test_just_these_rules_are_proved_and_none_violates_the_wording(name):
    proved = {rule for rule in RULES if is_proved(rule, find_axiom(name))}
    assert proved == set(THEOREMS[name])
    for rule in sorted(proved):
        for number, election in enumerate(elections(rule, 8, items=4, ballots=3, cost=3, count=1)):
            assert not plain_changes.violates(rule, name, election, READINGS[number % 4]), election


@pytest.mark.parametrize(
    ("rule", "axiom"),
    [
        ("max-card", variants.first_decides),
        ("max-card", variants.one_of_the_two),
        ("max-card", variants.overlap_decides),
        ("max-card", variants.consistency_at_less),
        ("max-card", variants.group_leaves),
        ("max-card", variants.poorer_with_a_blank),
        ("max-card", variants.new_voter_changes_nothing),
        ("max-cost", variants.switching_support),
        ("max-card", variants.any_withdrawal),
        ("max-card", *variants.voting_pays),
        ("max-cheapest", find_axiom("participation-card")),
        ("greedy-card", variants.both_twins),
        ("greedy-card", variants.cheaper_twin),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_a_variant_that_fails_is_not_proved(rule, axiom):
    assert not is_proved(rule, axiom)
    question = Question(find_rule(rule), axiom, "order")
    random = Random(0)
    tried = (random_election(random, items=4, cost=4, count=1) for _ in range(3_000))
    assert any(question.examine(instance_of(election))[1] for election in tried)


@pytest.mark.parametrize(
    ("rule", "axiom"),
    [
        ("max-cover", variants.consistency_in_one),
        ("max-card", *variants.abstaining),
        ("mes-cost", variants.twin_spoils_nothing),
    ],
)
def test_a_variant_that_demands_no_more_is_proved(rule, axiom):
    assert is_proved(rule, axiom)
