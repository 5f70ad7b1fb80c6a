"""Axioms about groups of voters and joined elections, in every engine and every format."""

import json
import re
from dataclasses import replace
from itertools import product
from random import Random

import electorate_variants as variants
import plain_changes
import pytest
from support import READINGS, elections, sets

from axiomcheck import Ballot, Election, Voters, audit, check, find_axiom, find_rule, table
from axiomcheck._decide.shrink_case import shrinking_case
from axiomcheck._decide.witness import replayed
from axiomcheck._engines.paths.shapes import shapes
from axiomcheck._engines.paths.smaller import SmallerSearch
from axiomcheck._engines.smt.queries import queries
from axiomcheck._formats.json_results import cell_from
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.evidence import Case
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.terms import atom_of
from axiomcheck._question.question import Question
from axiomcheck._replay import replay
from axiomcheck._report import evidence, html, latex, markdown, spreadsheet

# With half of c's voters each, those of a and those of b fund {a, b}. Together they fund c.
JOINED = Election(2, {"a": 1, "b": 1, "c": 2}, [Ballot("a", 3), Ballot("b", 3), Ballot("c", 4)])


@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.parametrize(
    "axiom",
    [variants.overlap_decides, variants.first_decides, variants.group_leaves],
    ids=lambda axiom: axiom.name,
)
def test_the_formula_says_what_the_judge_does(axiom, ties):
    question, random, answers = Question(find_rule("prop-cover"), axiom, ties), Random(0), set()
    (query,) = queries(question, 3)
    for _ in range(120):
        values = dict.fromkeys(query.counts, 0) | {a: random.randint(1, 5) for a in query.costs}
        values |= {a: random.choice((1, 2, 3, 10**6)) for a in random.sample(query.counts, 5)}
        values[atom_of(query.case.election.limit)] = random.randint(2, 8)
        case = query.concrete(values)
        expected = bool(case.arguments["group"].count and question.violation(case))
        assert all(map(Point(values).truth, query.conditions)) == expected, case
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize("engine", ["fuzz", "exhaustive", "smt", "batch", "paths"])
@pytest.mark.usefixtures("only_shrunk")
def test_each_engine_refutes_a_users_join(engine):
    cell = check("greedy-card", variants.first_decides, engine=engine, ties="unique", items=2)
    first, _ = cell.witness.electorates
    assert first.winners != cell.witness.before.winners


@pytest.mark.parametrize("engine", ["smt", "batch"])
@pytest.mark.usefixtures("only_shrunk")
def test_a_rare_inconsistency_is_found(engine):
    cell = check("greedy-card", "consistency", engine=engine, ties="unique", items=3, samples=2_000)
    assert plain_changes.violates(
        "greedy-card", "consistency", cell.witness.before.election, "unique"
    )


@pytest.mark.usefixtures("only_shrunk")
def test_bounds_count_the_voters_of_the_joined_election():
    def enumerated(voters):
        bounds = {"items": 2, "voters": voters, "cost": 1, "ties": "unique"}
        return check("max-card", variants.first_decides, engine="exhaustive", **bounds)

    assert enumerated(1).verdict == "unknown"
    assert enumerated(2).bounds.voters == 2
    assert enumerated(3).witness.before.election.voters == 3


def test_z3_covers_groups_of_any_size():
    witness = check("max-card", variants.crowd_leaves, engine="smt", ties="order", items=2).witness
    assert (witness.before.instance.size, witness.minimal) == ((2, 6), True)
    assert check("max-cover", "consistency", engine="smt", items=2).bounds.voters is None


def test_paths_cover_groups_of_any_size():
    """Only groups of five or more violate it, and no shape lists so many voters."""
    question = Question(find_rule("mes-cost"), variants.crowd_leaves, "order")
    found = SmallerSearch(question, 10**9)._search(1, None)
    assert found.arguments["group"].count >= 5 and question.violation(found)


def test_the_shapes_of_any_counts_have_every_way_to_divide_the_ballots():
    question = Question(find_rule("mes-cost"), find_axiom("consistency"), "order")
    seen = set()
    for shape in shapes(question, 1, None, 2):
        case = shape.case([7] * shape.numbers)
        election, group = election_of(case.election), case.arguments["group"]
        halves = election.only_voters(group), election.without_voters(group)
        seen.add(tuple(half.count(b.__eq__) for half in halves for b in sets("", "a")))
    assert seen == {counts for counts in product((0, 7), repeat=4) if any(counts[:2])}


def test_a_large_violation_shrinks_with_its_group():
    question = Question(find_rule("greedy-card"), find_axiom("consistency"), "unique")
    ballots = [Ballot("a", 7_003), Ballot("b", 7_001), Ballot("c", 10_007)]
    election = Election(2 * 10**9, {"a": 10**9, "b": 10**9, "c": 2 * 10**9}, ballots)
    group = Voters([(frozenset("a"), 7_003), (frozenset("c"), 5_000)])
    *_, last = shrinking_case(question, Case(instance_of(election), {"group": group}))
    assert question.violation(last)
    assert last.election.voters <= 12 and last.election.limit <= 4


@pytest.fixture(scope="module")
def audited():
    (file,) = audit(JOINED, "greedy-card", ["consistency"]).files
    return file.cells[0]


def flaws(saved):
    return [result.flaw for result in replay(cell_from(saved))]


def test_a_saved_witness_replays(audited):
    saved = json.loads(audited.to_json())
    assert cell_from(saved).witness == audited.witness
    assert flaws(saved) == [""]
    saved["witness"]["change"]["group"].reverse()
    assert flaws(saved) == [""]


@pytest.mark.parametrize(
    ("forge", "flaw"),
    [
        (lambda w: w.pop("electorates"), "wrong number of elections"),
        (lambda w: w["electorates"].pop(), "wrong number of elections"),
        (lambda w: w["electorates"].reverse(), "not those that the axiom joins"),
        (lambda w: w["electorates"][1].update(winners=[[]]), "winners of electorate 2"),
        (lambda w: w["change"]["group"][0].update(count=99), "too few voters"),
        (lambda w: w["change"]["group"][0].update(count=-1), "positive whole number"),
        (lambda w: w["change"].update(group=[]), "no voter"),
        (lambda w: w["change"].update(group="a"), "not one that consistency makes"),
    ],
)
def test_a_forged_witness_does_not(audited, forge, flaw):
    saved = json.loads(audited.to_json())
    forge(saved["witness"])
    assert flaw in flaws(saved)[0]


@pytest.mark.usefixtures("only_shrunk")
def test_every_format_tells_of_all_three_elections():
    result = table(["greedy-card"], ["consistency"], ties="unique", engine="smt")
    (cell,) = result
    formats = [html.table_html, latex.table_latex, markdown.table_markdown, spreadsheet.table_csv]
    for text in (str(cell).lower(), *(write(result).lower() for write in formats)):
        assert all(words in text for words in ("electorate 1", "electorate 2", "joined"))
    assert sum(name.endswith(".pb") for name, _ in evidence.evidence_files(cell)) == 3
    names = {}
    exec(evidence.snippet(cell, cell.witness, []), names)
    assert names["electorate1"].with_voters(names["electorate2"].ballots) == names["joined"]


@pytest.mark.parametrize(
    ("rule", "name", "words"),
    [
        ("mes-cost", "participation-card", r"Change: one voter who approves {.*} leaves\."),
        ("mes-cost", "support-set-new-voter", r"Change: one voter who approves {.*} joins\."),
        ("max-card", "clones", r"gains (\w+)\.2 \(cost \d\), with the same supporters as \1\."),
    ],
)
def test_a_change_is_told_in_words_and_replays(rule, name, words):
    question = Question(find_rule(rule), find_axiom(name), "order")
    found = (question.examine(instance_of(e))[1] for e in elections(0, 500, cost=2, count=1))
    witness = replayed(question, next(filter(None, found)))
    cell = replace(question.blank_cell(), verdict="violated", witness=witness)
    assert re.search(words, str(cell))
    assert flaws(json.loads(cell.to_json())) == [""]
