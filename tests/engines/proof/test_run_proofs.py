"""Proofs by following a run: what they cover, and that they are never offered wrongly."""

import contextlib
import functools

import pytest
from rule_variants import CHANGES, SEQUENTIAL, axiom_variant, rule_variant
from support import READINGS
from test_proofs import by_cvc5

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Change,
    Election,
    Item,
    Split,
    Voter,
    any_funded,
    axiom,
    check,
    find_axiom,
    find_rule,
    funded,
    sequential,
)
from axiomcheck._decide.schedule import decide
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._solvers.z3_solver import solve

FRAMEWORK = [
    f"{approach}-{satisfaction}"
    for approach in ("max", "greedy", "prop")
    for satisfaction in ("card", "cover", "cost", "harmonic")
]
CELLS = [
    *((rule, "support") for rule in FRAMEWORK),
    *((rule, name) for rule in SEQUENTIAL for name in ("support", "discount", "splitting")),
    ("phragmen", "limit"),
    *(("greedy-no-skip", name) for name in ("limit", "merging", "strong-splitting")),
]


def proof_of(rule, claim, ties="possible"):
    """Without the engine's own cross-check, which would hide a false proof."""
    rule = find_rule(rule) if isinstance(rule, str) else rule
    with contextlib.suppress(NoProofError):
        return prove(rule, find_axiom(claim) if isinstance(claim, str) else claim, ties)


def equal_shares(price):
    @sequential(start=Accounts.equal_shares)
    def variant(election, money, item):
        if (cap := money.cap(item)) is not None:
            return Bid(price(cap, election.cost(item)), lambda: money.pay(item, cap))

    return variant


SQUARED = equal_shares(lambda cap, cost: cap**2 / cost)


@functools.cache
def built_in_proofs():
    return [proof_of(*cell) for cell in CELLS]


def test_the_cells_are_proved():
    assert len(CELLS) == 28
    assert [cell for cell, proof in zip(CELLS, built_in_proofs(), strict=True) if not proof] == []


def test_no_other_cell_of_these_rules_is_proved():
    others = [(rule, name) for rule in SEQUENTIAL for name in CHANGES if (rule, name) not in CELLS]
    others += [(f"{approach}-cheapest", "support") for approach in ("max", "greedy", "prop")]
    assert [cell for cell in others if proof_of(*cell)] == []


def test_cvc5_rechecks_every_step_about_a_run():
    proofs = [proof_of(SQUARED, name) for name in ("support", "discount", "splitting")]
    for script in {step.smtlib for proof in built_in_proofs() + proofs for step in proof.steps}:
        assert by_cvc5(script) == "unsat", script


def test_the_hypotheses_of_no_step_about_a_run_contradict_each_other():
    """A script's last assertion is its negated conclusion, unless it has a series.

    Those are in the like test of the other schemas.
    """
    scripts = {step.smtlib for proof in built_in_proofs() for step in proof.steps}
    for script in (script for script in scripts if "series" not in script):
        assert solve(script[: script.rindex("(assert")], 400_000).status == "sat", script


def test_another_bid_gets_its_proofs_with_no_more_work():
    for name in ("discount", "splitting", "support"):
        assert check(SQUARED, name).verdict == "proved"
    steep = equal_shares(lambda cap, cost: cap / cost**2)
    assert not proof_of(steep, "discount")
    assert check(steep, "discount").verdict == "violated"


def violated(rule, name, election, ties="possible"):
    return Question(rule, find_axiom(name), ties).examine(instance_of(election))[1] is not None


def test_a_tie_that_ends_the_run_costs_strong_splitting_its_proof():
    @sequential(overflow="stop-if-any")
    def wary(election, _, item):
        return Bid(-election.approvals(item), when=election.fits(item))

    assert violated(wary, "strong-splitting", Election(2, {"a": 2, "b": 2}, ["ab"]))
    assert not proof_of(wary, "strong-splitting")
    assert proof_of(wary, "splitting")


def test_loads_above_the_bids_cost_support_its_proof():
    @sequential(start=lambda election: Accounts(election, 0), overflow="stop")
    def punishing(election, loads, item):
        if supporters := election.approvals(item):
            load = (election.cost(item) + loads.total(item)) / supporters
            return Bid(load, lambda: loads.reset(item, 99 * load))

    election = Election(3, {"a": 1, "b": 2, "c": 2}, [Ballot("a", 3), Ballot("b", 2), "c"])
    assert violated(punishing, "support", election)
    assert not proof_of(punishing, "support")
    assert proof_of(punishing, "discount")


def test_the_limit_proof_needs_the_axioms_premise():
    @axiom
    def unconditional(election: Election, item: Item):
        to = election.with_limit(election.limit + 1)
        return Change(to=to, before=funded(item), after=funded(item))

    assert not proof_of("greedy-no-skip", unconditional)
    assert check("greedy-no-skip", unconditional).verdict == "violated"


def test_a_users_own_splitting_axiom_is_proved():
    @axiom
    def mine(election: Election, split: Split):
        to = election.replace(split.item, split.parts)
        return Change(to=to, before=funded(split.item), after=any_funded(split.parts))

    assert proof_of("mes-cost", mine) and proof_of("max-card", mine)


def test_both_kinds_of_voter_are_traced():
    @axiom
    def fickle(election: Election, item: Item, voter: Voter):
        to = election.with_vote(voter, set() if item in voter else voter | {item})
        return Change(to=to, before=funded(item), after=funded(item))

    assert not proof_of("max-card", fickle)
    assert check("max-card", fickle).verdict == "violated"


def attack(pairs, samples):
    """The pairs that are proved, each of which must survive sampling under every reading."""
    proved = [pair for pair in pairs if proof_of(*pair)]
    for rule, claim in proved:
        for ties in READINGS:
            assert proof_of(rule, claim, ties)
            cell = decide(Question(rule, claim, ties), Settings(ties, "fuzz", samples=samples))
            assert not (cell.witness or cell.error), str(cell)
    return proved


def test_no_proof_about_a_variant_of_a_rule_falls():
    pairs = [(rule_variant(seed), find_axiom(CHANGES[seed // 3 % 6])) for seed in range(18)]
    assert 0 < len(attack(pairs, 40)) < len(pairs)


def test_no_proof_about_a_variant_of_an_axiom_falls():
    pairs = [(find_rule(SEQUENTIAL[seed % 4]), axiom_variant(seed)) for seed in range(20)]
    assert 0 < len(attack(pairs, 40)) < len(pairs)


@pytest.mark.parametrize(
    ("rule", "name", "said", "unsaid"),
    [
        ("phragmen", "support", ["bids (c + T)/n if n > 0 and c <= b", "Lemma (level)"], "(costs)"),
        ("mes-cost", "splitting", ["balance b/N", "bids q/c if T >= c", "(costs)"], "(level)"),
        ("greedy-no-skip", "limit", ["bids -n if", "Theorem R3", "same bids:"], "Lemma"),
    ],
)
def test_explain_states_the_rule_and_the_lemmas_that_it_uses(cli, rule, name, said, unsaid):
    text = " ".join(cli("check", rule, name, "--explain").out.split())
    assert [phrase for phrase in said if phrase not in text] == []
    assert unsaid not in text
