"""What `replay` says of particular false results, and of true ones that are out of the ordinary."""

import itertools
import json
import sys
from pathlib import Path

import pytest
from support import ROOT, write_definitions

from axiomcheck import Ballot, Election, __version__, audit, load

STORED = ROOT / "tests" / "stored"


def stored(name):
    return json.loads((STORED / name).read_text())


@pytest.fixture
def replay(cli, tmp_path):
    def run(saved, *words):
        (tmp_path / "saved.json").write_text(json.dumps(saved))
        done = cli("replay", "saved.json", *words)
        done.out = " ".join(done.out.split())
        return done

    return run


def audited(election, **options):
    return json.loads(audit(election, **options).to_json())["files"][0]["cells"][0]


@pytest.fixture
def cell(cli, only_shrunk):
    return cli("check", "max-cost", "discount", "--engine", "fuzz", "--format", "json").json


def test_a_verdict_must_go_with_its_witness(cell, replay):
    done = replay(cell | {"unique": cell["unique"] | {"verdict": "bounded"}})
    assert done.status == 1 and "(possible): confirmed" in done.out
    assert '(unique): FALSE: `verdict` is "bounded", but a witness goes only' in done.out
    done = replay(cell | {"verdict": "proved", "witness": None, "unique": None})
    assert done.status == 1 and "`proof` is empty" in done.out


def test_a_witness_without_ties_refutes_a_proof_for_such_elections(replay):
    untied = stored("0.2.0/cell.json")["unique"]
    proof = {"schema": "none", "argument": "None.", "steps": []}
    proved = untied | {"verdict": "proved", "witness": None, "proof": proof}
    done = replay(untied | {"ties": "possible", "unique": proved})
    assert done.status == 1 and "own witness has no ties" in done.out


def test_each_difference_is_named_with_the_right_value(replay):
    election = Election(2, {"x": 2, "y": 1}, [Ballot(["x"], 1), Ballot(["y"], 3)])
    saved = audited(election, axioms="ejr-card", outcome=["x"])
    saved["witness"]["change"].update(voters=4, items=["x"], mood="sour")
    saved["witness"]["lost"] = []
    done = replay(saved)
    assert done.status == 1
    for words in ('items` should be ["y"]', "voters` should be 3", "mood` is no part", "`lost`"):
        assert words in done.out


def test_what_is_not_rechecked_is_named(cell, replay):
    cell["remark"] = "from a later release"
    names = replay(cell, "--format", "json").json["not_rechecked"]
    assert {"minimal", "engine", "notes", "remark"} <= set(names)
    assert not {"fault", "verdict", "lost", "change"} & set(names)
    assert f"Not rechecked: {', '.join(names)}." in replay(cell).out


def test_in_this_version_any_other_sentence_is_false(cell, replay):
    cell["witness"]["fault"] = cell["witness"]["fault"].replace("does not", "does")
    assert cell["version"] == __version__ and replay(cell).status == 1


@pytest.mark.parametrize(
    ("key", "sentence", "false"),
    [
        ("action", "a gets cheaper, at 1 and not 2.", False),
        ("fault", "a loses its funding.", False),
        ("action", "the cost of a falls from 3 to 1.", True),
        ("action", "the cost of b falls from 2 to 1.", True),
        ("fault", "all is well.", True),
    ],
)
def test_another_release_may_have_other_words_but_no_other_facts(key, sentence, false, replay):
    saved = stored("cell.json")
    saved["witness"][key] = sentence
    done = replay(saved, "--format", "json")
    first = done.json["witnesses"][0]
    assert (done.status, first["valid"], len(first["reworded"])) == (false, not false, not false)
    assert ("Not confirmed" in replay(saved).out) != false


def test_what_the_first_release_left_untold_is_not_false(replay):
    election = Election(1, {"x": 1, "y": 1}, [Ballot(["x"], 2), ["y"]])
    source = """
@axiom
def crowd(e, item: Item):
    more = Election(e.limit, e.costs, [*e.ballots, Ballot(["y"], 5)])
    return Change(to=more, before=funded(item), after=funded(item))
"""
    load(write_definitions(Path("mine.py"), source))
    saved = audited(election, axioms="crowd") | {"version": "0.1.0"}
    saved["witness"].update(action="the ballots change.", changed=[])
    done = replay(saved)
    assert done.status == 0 and "Not confirmed" in done.out and "5 voters" in done.out


UNPAID = Election(2, {"x": 1, "y": 1}, [["x"], ["y"]])


@pytest.mark.parametrize("weights", [{"x": "0", "y": "0"}, {"x": "1"}, {}, None, {"x": "1.5"}])
def test_a_false_certificate_is_refused_and_no_solver_is_asked(weights, replay, monkeypatch):
    saved = audited(UNPAID, axioms="priceable-strong", outcome=["x"])
    monkeypatch.setitem(sys.modules, "z3", None)
    monkeypatch.setattr("axiomcheck._define.prices.Market.has_prices", None)
    assert replay(saved).status == 0
    saved["witness"]["change"]["certificate"] = weights
    done = replay(saved)
    assert done.status == 1 and "its certificate" in done.out


def test_a_certificate_may_be_for_an_axioms_second_price_system(replay):
    source = """
@axiom
def only_weakly(e, w: Outcome):
    return not payable(e, w, keeping=e.cost) or payable(e, w, keeping=e.cost, above=e.limit)
"""
    load(write_definitions(Path("mine.py"), source))
    saved = audited(UNPAID, axioms="only-weakly", outcome=["x"])
    assert "certificate" in saved["witness"]["change"] and replay(saved).status == 0


def test_a_witness_may_tell_of_any_objection_that_holds(replay):
    election = Election(3, dict.fromkeys("xyz", 1), [["x", "y", "z"]])
    saved = audited(election, axioms="exhaustive", outcome=["x"])
    assert saved["witness"]["lost"] == ["y"]
    for item, status in (("z", 0), ("x", 1)):
        told = {key: saved["witness"][key] for key in ("change", "fault", "lost")}
        other = json.loads(json.dumps(told).replace('"y"', f'"{item}"').replace(" y ", f" {item} "))
        assert replay(saved | {"witness": saved["witness"] | other}).status == status


LOOPS = """
@axiom
def thrifty(e, w: Outcome):
    for other in e.budgets():
        yield Objection(len(other) >= {size}, "{{other}} is larger.", other=other)
        {then}
"""


@pytest.mark.parametrize(
    ("size", "then", "status", "assumes"),
    [(1, "pass", 0, False), (7, "pass", 0, True), (7, "break", 1, False)],
)
def test_saved_sets_do_not_get_past_a_break(size, then, status, assumes, replay):
    items = [f"p{number:02}" for number in range(12)]
    ballots = list(itertools.combinations(items, 4))
    election = {
        "limit": 7,
        "costs": dict.fromkeys(items, 1),
        "ballots": [{"approves": ballot} for ballot in ballots],
    }
    larger = items[:1] if size == 1 else items[-size:]
    witness = {
        "before": {"election": election, "winners": [[]]},
        "change": {"other": larger, "loop_sets": [larger]},
    }
    asked = {"rule": "given outcome", "axiom": "thrifty", "ties": "order", "verdict": "violated"}
    mine = write_definitions(Path("mine.py"), LOOPS.format(size=size, then=then))
    done = replay(asked | {"witness": witness}, "--load", mine)
    assert (done.status, "on the assumption" in done.out) == (status, assumes)


def test_a_long_rise_must_lose_its_item_where_the_axiom_allows_a_rise(replay):
    def cell(costs, limit, raised, winners):
        ballots = [{"approves": [*costs][:n]} for n in range(1, len(costs) + 1)]
        scenes = [
            {"election": {"limit": amount, "costs": costs, "ballots": ballots}, "winners": [won]}
            for amount, won in zip((limit, raised), winners, strict=True)
        ]
        witness = {"before": scenes[0], "after": scenes[1], "change": {"dropped": "z"}}
        asked = {"rule": "greedy-card", "axiom": "limit", "ties": "order", "engine": "audit"}
        return asked | {"verdict": "violated", "witness": witness}

    # z is lost at the limit 900. In the second election, y costs just that.
    assert (
        replay(cell({"x": 400, "y": 500, "z": 90}, 600, 950, (["x", "z"], ["x", "y"]))).status == 0
    )
    done = replay(cell({"y": 900, "z": 90}, 600, 950, (["z"], ["y"])))
    assert done.status == 1 and "not violated" in done.out


def test_replay_traces_nothing(replay, monkeypatch):
    def untraceable(*_):
        raise SystemExit("a symbolic value was made")

    monkeypatch.setattr("axiomcheck._numbers.moving_amount.MovingAmount.__init__", untraceable)
    assert replay(stored("audit.json")).status == 0


def test_a_table_or_an_audit_that_lost_a_part_is_false(replay):
    table, audits = stored("0.2.0/table.json"), stored("0.2.0/audit.json")
    del table["cells"][-1]
    assert "it lacks the cell greedy-cost / budget" in replay(table).out
    audits["summary"][0]["verdicts"] = {"satisfied": 1}
    done = replay(audits, "--format", "json")
    assert done.status == 1
    assert done.json["flaws"] == ['`summary row 1: verdicts` should be {"violated": 1}']


def test_an_objection_may_cite_a_negative_number(replay):
    source = """
from fractions import Fraction

@axiom
def short(e, w: Outcome):
    return Objection(True, "the balance is {balance}.", balance=Fraction(-1, 2))
"""
    load(write_definitions(Path("mine.py"), source))
    saved = audited(UNPAID, axioms="short", outcome=["x"])
    assert saved["witness"]["change"]["balance"] == -0.5 and replay(saved).status == 0


def test_a_sentence_may_list_a_set_in_another_order(replay):
    election = Election(3, dict.fromkeys("xyz", 1), [["x", "y", "z"]])
    saved = audited(election, axioms="exhaustive", outcome=["x", "y"])
    fault = saved["witness"]["fault"]
    for other, status in (("{y, x}", 0), ("{y}", 1)):
        saved["witness"]["fault"] = fault.replace("{x, y}", other)
        assert saved["witness"]["fault"] != fault and replay(saved).status == status


def test_each_change_of_a_step_must_be_one_that_the_axiom_makes(replay):
    saved = stored("0.2.0/compatible.json")
    step = next(step for step in saved["proof"] if step["axiom"] == "merging")
    step["changes"].append(step["changes"][0] | {"why": "no reason"})
    assert "changes.why` is no part of it" in replay(saved).out


def test_a_sentence_inside_a_case_of_a_proof_is_recomputed(replay):
    answers = json.loads((ROOT / "reports" / "impossibilities.json").read_text())["answers"]
    saved, inner = next(
        (answer, inner)
        for answer in answers
        for step in answer.get("proof") or ()
        for inner in step.get("otherwise", ())
        if "change" in inner
    )
    true, inner["change"] = inner["change"], "the limit rises to 99"
    done = replay(saved)
    assert done.status == 1 and f'should be "{true}"' in done.out


def test_a_step_that_applies_an_axiom_has_no_cases(replay):
    saved = stored("0.2.0/compatible.json")
    saved["proof"][0]["otherwise"] = [saved["proof"][1]]
    assert "step 1 both supposes a budget and applies an axiom" in replay(saved).out


def test_a_winner_that_lists_a_number_is_refused(replay):
    saved = audited(UNPAID, axioms="exhaustive", outcome=["x"])
    saved["witness"]["before"]["winners"] = [["x", 1]]
    assert replay(saved).refused("cell 1", "lists of items")
