"""The forms of the built-in definitions, which are read just as a user's are."""

import json
from unittest import mock

import pytest
from proving import proof_of
from support import AXIOMS, ROOT, RULES, defined, elections

from axiomcheck import Axiom, axiom, find_axiom, find_rule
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


@pytest.mark.slow
@pytest.mark.parametrize("name", AXIOMS)
def test_an_axioms_form_prints_and_agrees_with_plain_runs(name):
    asked = find_axiom(name)
    assert_sound_and_printable(form := read_axiom(asked))
    if not isinstance(form, OutcomeAxiom) or form.parameters:
        return
    for election in ELECTIONS:
        winners = find_rule("max-card").winners(election)
        for budget in election.budgets():
            traced = Interpreter(election, {OUTCOME: budget}, winners).value(form.violation)
            plain = asked.form.objected(instance_of(election), {}, budget, winners.__contains__)
            assert traced == plain, (election, budget)


@pytest.mark.parametrize("domain", known(Domain).values(), ids=lambda domain: domain.name)
def test_a_domains_form_prints_and_agrees_with_plain_runs(domain):
    assert_sound_and_printable(form := read_domain(domain))
    for election in [] if isinstance(form, Unread) else ELECTIONS:
        assert Interpreter(election).value(form) == domain.condition(instance_of(election))


def test_the_released_proofs_are_all_listed():
    assert sum(map(len, RELEASED.values())) == 232


@pytest.mark.parametrize("name", RELEASED)
def test_no_released_proof_is_lost(name):
    assert [rule for rule in RELEASED[name] if not proof_of(rule, name)] == []


def renaming(function=None, **options):
    """`axiom`, for a copy, which may not have the name of its original."""
    if function is None:
        return lambda function: renaming(function, **options)
    name = options.pop("name", function.__name__.replace("_", "-"))
    return axiom(name=f"my-{name}", **options)(function)


def copies(path):
    with mock.patch("axiomcheck.axiom", renaming):
        values = defined(path.read_text()).values()
    each = [one for value in values for one in (value if isinstance(value, tuple) else [value])]
    return [one for one in each if isinstance(one, Axiom) and not one.origin.builtin]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted((ROOT / "axioms").glob("*.py")), ids=lambda path: path.stem)
def test_a_users_copy_of_a_built_in_axiom_has_its_form_and_its_proof(path):
    axioms = copies(path)
    assert axioms
    for copy in axioms:
        name = copy.name.removeprefix("my-")
        original = read_axiom(find_axiom(name))
        assert isinstance(original, Unread) or show(read_axiom(copy)) == show(original)
        for rule in RELEASED.get(name, [])[:1]:
            assert proof_of(rule, copy), name
