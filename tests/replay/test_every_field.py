"""Each field of each kind of saved result is changed in turn, and `replay` must not confirm it.

There are two ways out. The field is one that `replay` names as not rechecked, and that the manual
lists. Or it is one from which the rest is recomputed, and the changed witness is true as well,
which the plain definitions must bear out.
"""

import copy
import json
import re

import plain
import plain_outcomes
import pytest
from support import ROOT

from axiomcheck import Election, InputError
from axiomcheck._formats.json_elections import election_from
from axiomcheck._model.election import election_of
from axiomcheck._replay import replay_file

STORED = ROOT / "tests" / "stored"
ELECTION = STORED / "election.json"
QUICK = "--engine fuzz --samples 2000 --timeout 600"
COMMANDS = {
    "change": f"check max-cost discount {QUICK}",
    "split": f"check greedy-cost splitting {QUICK}",
    "merge": f"check prop-card merging --ties necessary {QUICK}",
    "ballot": f"check max-card strategyproof-card --ties order {QUICK}",
    "join": f"check greedy-card consistency --ties order {QUICK}",
    "group": f"check greedy-cost ejr-card {QUICK}",
    "prices": f"check max-card priceable {QUICK}",
    "table": "table --rules greedy-cost --axioms budget,discount --items 2 --timeout 600",
    "audit": "audit ELECTION ELECTION --axioms limit,budget",
    "given outcome": "audit ELECTION --outcome b --axioms exhaustive,priceable-strong",
    "impossible": "compatible limit,pjr-cost --items 3 --voters 1 --cost 2 --timeout 600",
    "several changes": "compatible budget,limit,merging --timeout 600",
    "implies": "implies exhaustive pareto-card",
    "compare": "compare mes-cost mes-card",
}
WORDS = {
    "verdict": ["violated", "proved", "bounded", "unrefuted", "unknown", "impossible", "possible"],
    "ties": ["possible", "necessary", "unique", "order"],
    "rule": ["max-cover"],
    "axiom": ["exhaustive", "support"],
}
MANUAL = (ROOT / "docs" / "reference" / "replay.md").read_text(encoding="utf-8")
DOCUMENTED = " ".join(MANUAL.partition("## What is not rechecked")[2].split("\n## ")[0].split())


def other_values(key, value):
    if value is not None:
        yield None
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield from (value + 1, value - 1)
    elif isinstance(value, str):
        flipped = re.sub(r"\d+", lambda number: str(-int(number[0]) - 1), value, count=1)
        edits = [value + "z", value.replace(" not ", " "), flipped, "", "a", "b"]
        yield from (edit for edit in dict.fromkeys(WORDS.get(key, edits)) if edit != value)
    elif isinstance(value, list):
        yield from (value[:at] + value[at + 1 :] for at in range(len(value)))
        yield [*value, "z"]
    elif value is None:
        yield from (1, "z", {"items": 1})


def changes(node, path=()):
    """Each as the path to a field, and its new value."""
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield from (((*path, key), other) for other in other_values(key, value))
        if isinstance(value, dict | list):
            yield from changes(value, (*path, key))


def at(node, path):
    for key in path:
        node = node[key]
    return node


def owner(saved, path):
    """The innermost cell or answer on the path, if there is one, and the rest of the path."""
    for end in reversed(range(len(path))):
        if isinstance(node := at(saved, path[:end]), dict) and "verdict" in node:
            return path[:end], path[end:]
    return None, path


def excuse(saved, path):
    """The name under which `replay` must have listed the field."""
    start, rest = owner(saved, path)
    if start is None:
        if rest[0] == "files":
            return rest[2] if len(rest) > 2 else "whether files are missing"
        return rest[0]
    result = at(saved, start)
    if not (result.get("witness") or result.get("core")):
        return "a verdict without a witness"
    if rest[0] == "proof" and rest[-1] == "changes":
        return "whether a step needs all its changes"
    if rest == ("unique",):
        return "a `unique` without a witness"
    if rest[0] in ("rule", "axiom", "axioms", "rules", "bounds", "proof", "error"):
        return None  # These are named only for the sake of other cells, or of a table's meanings.
    return rest[1] if rest[0] == "witness" and len(rest) > 1 else rest[0]


def is_given(path):
    """Whether the field is the question, or part of an election."""
    in_election = "election" in path[:-1] or "core" in path[:-1]
    return in_election or path[-1] in ("rule", "axiom", "ties", "premises")


def read(data) -> Election:
    return election_of(election_from(data))


def is_true(result):
    """Whether the plain definitions bear out the witness of a cell or an answer."""
    if not (witness := result.get("witness")):
        return False
    if "premises" in result:
        election, outcome = read(witness["election"]), frozenset(witness["outcome"])
        fine = [plain.outcome_is_fine(name, election, outcome) for name in result["premises"]]
        return all(fine) and not plain.outcome_is_fine(result["conclusion"], election, outcome)
    if "rules" in result:
        election, ordered = read(witness["election"]), result["ties"] == "order"
        found = [set(plain.winners(rule, election, ordered)) for rule in result["rules"]]
        return found == [set(map(frozenset, own)) for own in witness["winners"]]
    election = read(witness["before"]["election"])
    rule, axiom, ties = result["rule"], result["axiom"], result["ties"]
    winners = set(map(frozenset, witness["before"]["winners"]))
    if rule != "given outcome" and winners != set(plain.winners(rule, election, ties == "order")):
        return False
    if "outcome" in witness["change"]:
        outcome = frozenset(witness["change"]["outcome"])
        if axiom == "priceable":
            return not plain_outcomes.priceable(election, outcome)
        return not plain.outcome_is_fine(axiom, election, outcome)
    return plain.violates(rule, axiom, election, ties)


def unnoticed(saved, file):
    """The changes that `replay` confirms with no excuse."""
    file.write_text(json.dumps(saved))
    true = replay_file(file)
    assert true.results and not true.flaws and not any(result.flaw for result in true.results)
    for name in true.not_rechecked:
        assert (name if " " in name else f"`{name}`") in DOCUMENTED
    for path, value in changes(saved):
        changed = copy.deepcopy(saved)
        at(changed, path[:-1])[path[-1]] = value
        file.write_text(json.dumps(changed))
        try:
            found = replay_file(file)
        except InputError:
            continue
        if found.flaws or any(result.flaw or result.reworded for result in found.results):
            continue
        if excuse(saved, path) in found.not_rechecked:
            continue
        start, _ = owner(saved, path)
        if start is None or not is_given(path) or not is_true(at(changed, start)):
            yield path, value


@pytest.mark.slow
@pytest.mark.parametrize("kind", COMMANDS)
def test_in_a_result_of_today(kind, cli, tmp_path, only_shrunk):
    words = [ELECTION if word == "ELECTION" else word for word in COMMANDS[kind].split()]
    saved = cli(*words, "--format", "json").json
    assert list(unnoticed(saved, tmp_path / "changed.json")) == []


@pytest.mark.parametrize("name", ["cell.json", "audit.json"])
def test_in_a_result_of_the_first_release(name, tmp_path):
    saved = json.loads((STORED / name).read_text())
    assert list(unnoticed(saved, tmp_path / "changed.json")) == []
