"""Write reports/implications.md: which proportionality axioms imply which, and every `implies=`."""

import functools
import itertools
from dataclasses import replace

import networkx as nx
from saving_answers import declared, save, say, unhurried

from axiomcheck import Axiom, Election, find_axiom
from axiomcheck._define.catalogue import known
from axiomcheck._model.answers import Implication
from axiomcheck._model.election import instance_of
from axiomcheck._model.grammar import braced, listed
from axiomcheck._model.results import Proof
from axiomcheck._numbers.amounts import written
from axiomcheck._report.markdown import grid
from axiomcheck._report.theory_prose import election_row
from axiomcheck._report.verdict_phrases import bounds_in_words
from axiomcheck._theory.implication import described_gap, implication
from axiomcheck._theory.outcomes import fails
from axiomcheck._theory.stages import Box, SearchStage

FAMILIES = ("core", "fjr", "ejr", "pjr", "jr", "stable-priceable", "priceable")
SMALL = (Box(2, 2, 3), SearchStage(Box(3, 1, 4), 6), SearchStage(Box(3, 2, 3), 5))
CONSTRUCTED = (
    (Election(8, {"a": 4, "b": 1, "c": 1, "d": 2}, ["abc", "abcd"]), "ad"),
    (Election(11, {"a": 3, "b": 3, "c": 3, "d": 1, "e": 1}, ["abc", "abcde"]), "ade"),
    (Election(6, {"a": 2, "b": 2, "c": 2, "d": 3, "e": 3}, ["abcd", "abce"]), "de"),
    (Election(8, {"a": 4, "b": 1, "c": 1, "d": 1, "e": 1}, ["abc", "ade"]), "a"),
    (Election(6, {"a": 3, "b": 3, "c": 1, "d": 1, "e": 1, "f": 1}, ["abcd", "abef"]), "cdef"),
)
"""Outcomes that the short searches below miss. They count only for what they refute."""
WHERE_PROVED = "The command `axiomcheck implies`, with `--explain`, prints it."


def proportionality_axioms():
    names = (name for family in FAMILIES for name in known(Axiom) if name.startswith(family))
    return list(names)


def asked(premise, conclusion):
    """A proof, or else searches. Z3 covers any voters and costs, and sampling has more items."""
    axioms = [find_axiom(premise)], find_axiom(conclusion)

    def by(engine, **settings):
        return implication(*axioms, unhurried(engine=engine, timeout=1, **settings))

    if (sampled := by("fuzz", samples=150)).witness:
        return sampled
    if (proved := by("proof")).proof:
        return replace(proved, proof=Proof(proved.proof.schema, WHERE_PROVED, ()))
    tries = (("smt", {"items": 4}), ("smt", {"items": 3}), ("exhaustive", {"cost": 2}))
    answers = (by(engine, **bounds) for engine, bounds in tries)
    covered = next(answer for answer in answers if answer.verdict != "unknown")
    if covered.witness or declared().has_edge(premise, conclusion):
        return covered
    for engine, samples in (("batch", 2_000), ("fuzz", 800)):
        if (sampled := by(engine, samples=samples)).witness:
            return sampled
    return covered


def weight(gap):
    election = instance_of(gap.election)
    return election.size, sum(election.prices)


def record(gaps, pairs, election, outcome):
    """Keeps the outcome as the witness of each pair that it refutes, unless a smaller is known."""
    failed = functools.cache(lambda name: fails(find_axiom(name), election, outcome))
    for met, lost in pairs:
        if failed(lost) and not failed(met):
            gap = described_gap(find_axiom(lost), election, outcome, minimal=False)
            gaps[met, lost] = min(gaps.get((met, lost), gap), gap, key=weight)


def search():
    """The answers without a witness, and for each other pair the least witness that was met."""
    names, promised = proportionality_axioms(), declared()
    direct = [(a.name, weaker) for a in known(Axiom).values() for weaker in a.implies]
    direct = [pair for pair in direct if not find_axiom(pair[0]).form.about_change]
    # Weak premises and strong conclusions come first, so that most other pairs follow.
    pairs = sorted(
        itertools.permutations(names, 2),
        key=lambda pair: promised.out_degree(pair[0]) - promised.out_degree(pair[1]),
    )
    arrows, answers, gaps = nx.DiGraph(), {}, {}
    arrows.add_nodes_from(known(Axiom))
    for small in sorted({e for family in SMALL for e in family.elections()}, key=by_size):
        if list(small.prices) == sorted(small.prices):
            election = small.lettered()
            for outcome in map(election.named, small.budgets()):
                wanted = [p for p in pairs if p not in gaps and not promised.has_edge(*p)]
                record(gaps, wanted, election, outcome)
    for election, outcome in CONSTRUCTED:
        record(gaps, pairs, instance_of(election), frozenset(outcome))
    for pair in [*direct, *pairs]:
        if pair in gaps or (pair not in direct and nx.has_path(arrows, *pair)):
            continue
        answer = asked(*pair)
        say(f"{pair[0]} implies {pair[1]}: {answer.verdict}")
        if gap := answer.witness:
            record(gaps, [pair, *pairs], instance_of(gap.election), gap.outcome)
        else:
            answers[pair] = answer
            arrows.add_edge(*pair)
    for pair in gaps:
        assert not promised.has_edge(*pair), f"a declared implication is false: {pair}"
        assert not nx.has_path(arrows, *pair), f"some arrow from {pair[0]} to {pair[1]} is false"
    return answers, gaps


def by_size(election):
    return election.size, election


def diagram(names, answers):
    """Axioms that follow from each other share a box, and an arrow that two explain is left out."""
    graph = nx.DiGraph([pair for pair in answers if set(pair) <= set(names)])
    graph.add_nodes_from(names)
    merged = nx.condensation(graph)
    members = {n: sorted(merged.nodes[n]["members"], key=names.index) for n in merged}
    place = {node: names.index(own[0]) for node, own in members.items()}
    boxes = [f'  n{place[n]}["{"<br>".join(members[n])}"]' for n in sorted(merged, key=place.get)]
    edges = sorted((place[a], place[b]) for a, b in nx.transitive_reduction(merged).edges)
    lines = ["```mermaid", "flowchart TD", *boxes, *(f"  n{a} --> n{b}" for a, b in edges), "```"]
    return "\n".join(lines)


def witness_tables(names, gaps):
    distinct = {(gap.election, gap.outcome): gap for _, gap in sorted(gaps.items())}
    order = sorted(distinct, key=lambda key: weight(distinct[key]))
    numbers = {pair: order.index((gap.election, gap.outcome)) + 1 for pair, gap in gaps.items()}
    for start in range(0, len(names), 12):
        columns = names[start : start + 12]
        rows = [[a, *(str(numbers.get((a, b), "⇒" * (a != b))) for b in columns)] for a in names]
        yield grid(rows, ["", *columns])
    rows = []
    for number, (face, outcome) in enumerate(order, 1):
        election = instance_of(face)
        rows.append([written(number), *election_row(election), braced(election, outcome)])
    yield grid(rows, ["witness", "limit", "costs", "ballots", "outcome"])


def write(answers, gaps):
    names, promised = proportionality_axioms(), declared()
    unproved = {pair: bounds_in_words(a.bounds) for pair, a in answers.items() if not a.proof}
    assert not unproved, f"the page calls every arrow proved, but these are not: {unproved}"
    rows = [[*pair, "yes" if promised.has_edge(*pair) else "no"] for pair in answers]
    changes = [
        f"`{axiom.name}` ⇒ `{weaker}`"
        for axiom in known(Axiom).values()
        for weaker in axiom.implies
        if axiom.form.about_change
    ]
    blocks = [
        "# Implications between the proportionality axioms",
        f"Of the {len(names) * (len(names) - 1)} ordered pairs of these {len(names)} axioms, "
        f"{len(gaps)} have a witness: an outcome that meets the first axiom and fails the second. "
        "The diagram has a path for every other pair. Each arrow is [proved](#the-proved-arrows) "
        "for any number of items and voters, and any positive whole costs. Axioms in one box have "
        "arrows both ways.",
        diagram(names, answers),
        "## A witness for each missing arrow",
        "A number names an outcome that meets the row's axiom and fails the column's. It is the "
        "least that was met, and `axiomcheck implies ROW COLUMN` looks for a minimal one. "
        f"The script itself gives {len(CONSTRUCTED)} outcomes with 4 to 6 items, which were "
        "constructed and not found by search. "
        "`axiomcheck replay reports/implications.json` recomputes them all.",
        *witness_tables(names, gaps),
        "## The proved arrows",
        "The table has every `implies=` of the catalogue between axioms about one outcome, and the "
        "further arrows that the diagram needs. `axiomcheck implies PREMISE CONCLUSION --explain` "
        "prints a proof. It rests on "
        "[these theorems](../docs/theorems.md#implications-between-axioms), "
        "which are not machine-checked, and on Z3's answers.",
        grid(rows, ["premise", "conclusion", "declared"]),
        f"The declarations {listed(changes)} are about changes, which `implies` does not take. "
        "They are proved too, when a table carries a verdict along one.",
    ]
    refuted = [
        Implication(premises=(a,), conclusion=b, verdict="violated", witness=gaps[a, b])
        for a, b in sorted(gaps)
    ]
    save("implications", blocks, [*answers.values(), *refuted])


if __name__ == "__main__":
    write(*search())
