"""The forms of the built-in definitions, which are read just as a user's are."""

import json

import pytest
from proving import proof_of
from support import AXIOMS, ROOT, RULES, defined, elections

from axiomcheck import Axiom, find_axiom, find_rule
from axiomcheck._define.catalogue import known
from axiomcheck._define.domains import Domain
from axiomcheck._ir.forms import OUTCOME, OutcomeAxiom, Unread
from axiomcheck._ir.nodes import walk
from axiomcheck._ir.printing import show
from axiomcheck._model.election import instance_of
from axiomcheck._read.axioms import read_axiom
from axiomcheck._read.domains import read_domain
from axiomcheck._read.interpreter import Interpreter
from axiomcheck._read.rules import read_rule

ELECTIONS = elections(5, 8, items=4, ballots=3, cost=4, count=2)
RELEASED = json.loads((ROOT / "tests" / "trace" / "proved-by-0.2.0.json").read_text())
"""For each axiom, the rules for which the atlas of version 0.2.0 has a proof."""


def assert_sound_and_printable(form):
    """Reading compares a form with plain runs, and gives that as its reason if they differ."""
    reasons = [node.reason for node in walk(form) if isinstance(node, Unread)]
    assert not [reason for reason in reasons if "differs" in reason]
    assert (text := show(form)) and "object at" not in text


@pytest.mark.parametrize("name", RULES)
def test_a_rules_form_prints_and_agrees_with_plain_runs(name):
    assert_sound_and_printable(read_rule(find_rule(name)))


@pytest.mark.parametrize("name", AXIOMS)
def test_an_axioms_form_prints_and_agrees_with_plain_runs(name):
    axiom = find_axiom(name)
    assert_sound_and_printable(form := read_axiom(axiom))
    if not isinstance(form, OutcomeAxiom) or form.parameters:
        return
    for election in ELECTIONS:
        winners = find_rule("max-card").winners(election)
        for budget in election.budgets():
            traced = Interpreter(election, {OUTCOME: budget}, winners).value(form.violation)
            plain = axiom.form.objected(instance_of(election), {}, budget, winners.__contains__)
            assert traced == plain, (election, budget)


@pytest.mark.parametrize("domain", known(Domain).values(), ids=lambda domain: domain.name)
def test_a_domains_form_prints_and_agrees_with_plain_runs(domain):
    assert_sound_and_printable(form := read_domain(domain))
    for election in [] if isinstance(form, Unread) else ELECTIONS:
        assert Interpreter(election).value(form) == domain.condition(instance_of(election))


def test_the_released_proofs_are_all_listed():
    assert sum(map(len, RELEASED.values())) == 232


@pytest.mark.parametrize("axiom", RELEASED)
def test_no_released_proof_is_lost(axiom):
    assert [rule for rule in RELEASED[axiom] if not proof_of(rule, axiom)] == []


def copies(path):
    for value in defined(path.read_text()).values():
        for each in value if isinstance(value, tuple) else [value]:
            if isinstance(each, Axiom) and not each.origin.builtin:
                yield each


@pytest.mark.filterwarnings("ignore:.*shadows a built-in")
@pytest.mark.parametrize("path", sorted((ROOT / "axioms").glob("*.py")), ids=lambda path: path.stem)
def test_a_users_copy_of_a_built_in_axiom_has_its_form_and_its_proof(path):
    assert (axioms := list(copies(path)))
    for copy in axioms:
        original = read_axiom(find_axiom(copy.name))
        assert isinstance(original, Unread) or show(read_axiom(copy)) == show(original)
        for rule in RELEASED.get(copy.name, [])[:1]:
            assert proof_of(rule, copy), copy.name
