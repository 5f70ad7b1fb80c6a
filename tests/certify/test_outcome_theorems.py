"""The Lean theorems about one outcome serve variants of the built-in rules, and no false claim."""

import json
import subprocess

import pytest

BUYS = "fun p => if p.total < p.cost then none else some ⟨{}, .pay p.cap⟩"
LEVEL = "(p.total + p.cost) / p.approvals"
DEFINITIONS = {
    "shares : Rat → Rat → Rat": "fun limit voters => limit / voters",
    "zero : Rat → Rat → Rat": "fun _ _ => 0",
    "byCount : Standing → Option Bid": BUYS.format("p.cap"),
    "byCost : Standing → Option Bid": BUYS.format("-(p.cost / p.cap)"),
    "byBoth : Standing → Option Bid": BUYS.format("p.cap / (p.cost + 1)"),
    "byVotes : Standing → Option Bid": BUYS.format("-p.approvals"),
    "byLoad : Standing → Option Bid": (
        f"fun p => if p.approvals > 0 then some ⟨{LEVEL}, .reset ({LEVEL})⟩ else none"
    ),
    "perCost : Rat → Rat → Rat": "fun gain cost => gain / cost",
    "count : Satisfaction": "fun got => (got.count : Rat)",
    "both : Satisfaction": "fun got => got.cost + (got.count : Rat)",
}
COMPLETED = "(staged (reruns (bidding shares byCost .skip)) (ranked perCost count))"
HOLDS = {
    "(bidding shares byBoth .stop) (ejrUpToAny both)": True,
    "(bidding shares byCount .skip) (pjrUpToAny both)": True,
    "(bidding shares byVotes .skip) (jr count)": True,
    "(bidding zero byLoad .stop) stronglyPriceable": True,
    "(either (bidding zero byLoad .skip) (bidding shares byCount .skip)) (pjr count)": True,
    f"{COMPLETED} ejrPlusCost": True,
    f"{COMPLETED} exhaustive": True,
    f"{COMPLETED} priceable": False,
    "(bidding shares byCost .skip) (ejr count)": False,
    "(bidding shares byCount .skip) ejrPlusCost": False,
    "(bidding zero byLoad .stop) (ejr count)": False,
    "(bidding zero byLoad .skip) priceable": False,
}


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_just_the_true_claims_are_certified(library):
    lines = ["import Axiomcheck", "open Axiomcheck"]
    lines += [f"def {head} := {body}" for head, body in DEFINITIONS.items()]
    names = ", ".join(head.split()[0] for head in DEFINITIONS)
    lines += [f"example : Satisfies {claim} := by certify [{names}]" for claim in HOLDS]
    (library / "Outcomes.lean").write_text("\n".join(lines), encoding="utf-8")
    command = ["lake", "env", "lean", "--json", "Outcomes.lean"]
    done = subprocess.run(command, cwd=library, capture_output=True, text=True, timeout=600)
    errors = [m for m in map(json.loads, done.stdout.splitlines()) if m["severity"] == "error"]
    assert all("found no proof" in message["data"] for message in errors), errors
    refused = {message["pos"]["line"] for message in errors}
    first = len(lines) - len(HOLDS) + 1
    assert {claim: at not in refused for at, claim in enumerate(HOLDS, first)} == HOLDS
