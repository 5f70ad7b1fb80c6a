"""Definitions go through `pickle`, and so to any pool of processes."""

import copy
import importlib
import pickle
import subprocess
import sys

import pytest
from support import RULES

from axiomcheck import (
    Bid,
    Election,
    Greedy,
    Outcome,
    axiom,
    check,
    domain,
    find_axiom,
    find_rule,
    satisfaction,
    sequential,
)

ELECTION = Election(7, {"a": 2, "b": 3, "c": 4}, ["ab", "bc", "c", "ac", "c"])


@satisfaction
def squared(got):
    return got.cost * got.cost


@sequential
def by_quorum(election, funded, item, *, quorum=1):
    return Bid(election.cost(item), when=election.approvals(item) >= quorum)


@axiom
def spends(election: Election, outcome: Outcome):
    return len(outcome) > 0


@domain
def nothing_too_dear(election):
    return election.every_cost(lambda cost: cost <= election.limit)


def returned(value):
    return pickle.loads(pickle.dumps(value))


def test_every_built_in_rule_keeps_its_winners():
    for rule in map(find_rule, RULES):
        assert returned(rule).winners(ELECTION) == rule.winners(ELECTION), rule.name


@pytest.mark.parametrize("clone", [returned, copy.copy, copy.deepcopy])
def test_options_and_combinations_are_kept(clone):
    assert clone(by_quorum).outcome(ELECTION) == {"a", "b"}
    assert clone(by_quorum.using(quorum=3)).outcome(ELECTION) == {"c"}
    assert clone(Greedy)(clone(squared)).outcome(ELECTION) == {"b", "c"}
    stepping = find_rule("mes-cost-add1:step=100")
    assert (clone(stepping).name, clone(stepping).options) == (stepping.name, {"step": 100})


def test_axioms_and_domains_keep_their_verdicts():
    ask = {"engine": "smt", "items": 2}
    assert check("greedy-card", returned(spends), **ask).verdict == "violated"
    inside = check("greedy-card", returned(spends), domain=returned(nothing_too_dear), **ask)
    assert inside.verdict == "bounded"
    assert check("greedy-card", returned(find_axiom("discount"))).verdict == "proved"
    assert returned(find_axiom("ejr", per=squared)).name == "ejr-squared"


def test_another_process_sees_a_module_as_it_is_now(tmp_path, monkeypatch):
    (tmp_path / "my_rules.py").write_text(
        "from axiomcheck import rule\n"
        "WANTED = 'a'\n"
        "def wanted(): return WANTED\n"
        "@rule\n"
        "def fixed(election): return [wanted()]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("my_rules")
    module.WANTED = "b"
    payload = pickle.dumps(([module.fixed, find_rule("mes-cost")], ELECTION))
    del sys.modules["my_rules"]
    script = (
        "import pickle, sys; rules, election = pickle.load(sys.stdin.buffer); "
        "print([sorted(rule.outcome(election)) for rule in rules])"
    )
    done = subprocess.run([sys.executable, "-c", script], input=payload, capture_output=True)
    assert done.stdout.decode().strip() == "[['b'], ['c']]", done.stderr
