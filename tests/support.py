"""What several test files share."""

import contextlib
import hashlib
import linecache
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path
from random import Random
from unittest import mock

import axiomcheck
from axiomcheck import Axiom, Ballot, Election, Rule, check, find_axiom, find_rule
from axiomcheck._decide import tabulation
from axiomcheck._define.catalogue import known, select_domains
from axiomcheck._define.satisfaction import FrameworkRule
from axiomcheck._model import paper
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

ROOT = Path(__file__).resolve().parent.parent
TOWN = ROOT / "docs" / "examples" / "town.pb"
READINGS = ("possible", "necessary", "unique", "order")
RULES = list(known(Rule))
AXIOMS = list(known(Axiom))
ABOUT_CHANGE = [name for name, axiom in known(Axiom).items() if axiom.form.about_change]
FRAMEWORK = [
    name
    for name, rule in known(Rule).items()
    if isinstance(rule, FrameworkRule) and name.startswith(("max-", "greedy-", "prop-"))
]
PAPER_AXIOMS = list(paper.AXIOMS)
PAPER_CELLS = [(rule, axiom) for rule in paper.RULES for axiom in paper.AXIOMS]
VIOLATED = [
    *((rule, "limit") for rule in paper.RULES),
    *((rule, "merging") for rule in ("max-card", "prop-card", "prop-cover")),
    ("max-cost", "discount"),
    ("greedy-cost", "discount"),
    ("greedy-cost", "splitting"),
]
EXAMPLES = ROOT / "docs" / "examples"
VILLAGE = Election(5, {"park": 2, "pool": 3}, [["park"], ["park", "pool"], ["pool"]])
COMMAND = [sys.executable, "-m", "axiomcheck"]


def random_election(random, items=5, ballots=4, cost=5, count=3, least_items=1):
    names = [f"i{k}" for k in range(random.randint(least_items, items))]
    costs = {name: random.randint(1, cost) for name in names}
    cast = [
        Ballot(frozenset(n for n in names if random.random() < 0.5), random.randint(1, count))
        for _ in range(random.randint(max(ballots // 2, 1), ballots))
    ]
    return Election(random.randint(1, sum(costs.values()) + 1), costs, cast)


def elections(seed, number, **sizes):
    random = Random(seed)
    return [random_election(random, **sizes) for _ in range(number)]


def sets(*budgets):
    return {frozenset(budget) for budget in budgets}


def violates(rule, axiom, election, ties="possible", domain=None):
    """Whether the definitions, run on this election's plain numbers, show a violation."""
    rule = find_rule(rule) if isinstance(rule, str) else rule
    axiom = find_axiom(axiom) if isinstance(axiom, str) else axiom
    question = Question(rule, axiom, ties, domains=select_domains(domain))
    return question.examine(instance_of(election))[1] is not None


_CELLS = {}


@contextlib.contextmanager
def remembering():
    """Inside, a built-in cell is decided once in a run, however many tests ask for it."""
    decide = tabulation.decide

    def once(question, settings, *rest, **options):
        if options or not (question.rule.origin.builtin and question.axiom.origin.builtin):
            return decide(question, settings, *rest, **options)
        key = question.rule.name, question.axiom.name, question.domains, settings
        if key not in _CELLS:
            _CELLS[key] = decide(question, settings, *rest)
        return _CELLS[key]

    with mock.patch.object(tabulation, "decide", once):
        yield


def decided(rule, axiom):
    with remembering():
        return check(rule, axiom)


def write_definitions(path, source):
    path.write_text("from axiomcheck import *\n" + textwrap.dedent(source))
    return path.name


def defined(source, with_source=True):
    """The names that this text defines, with all public names imported.

    A loop can be traced only if its source is found, so the text is given to `linecache`, as a
    notebook gives its cells.
    """
    source = textwrap.dedent(source)
    filename = f"cell-{hashlib.sha256(source.encode()).hexdigest()[:12]}-{with_source:d}.py"
    if with_source:
        linecache.cache[filename] = len(source), None, source.splitlines(keepends=True), filename
    names = {name: getattr(axiomcheck, name) for name in axiomcheck.__all__}
    exec(compile(source, filename, "exec"), names)
    return names


def process(*words, environment=None, **options):
    """The command line as a process of its own."""
    return subprocess.run(
        [*COMMAND, *map(str, words)],
        capture_output=True,
        env=os.environ | (environment or {}),
        timeout=300,
        **{"text": True} | options,
    )


def wait_until(condition, seconds=90):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.02)
