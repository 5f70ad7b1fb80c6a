"""Lean cannot prove that a statement says what the Python does, so both are run and compared.

A comparison is a text in Lean that ends in a `#guard`. Its expected values come from the Python.
"""

import functools
import itertools
import json
import subprocess
from collections import defaultdict
from fractions import Fraction
from random import Random

import pytest
import z3
from support import ROOT, RULES, defined, elections, random_election, violates

from axiomcheck import Ballot, Election, find_axiom, find_rule
from axiomcheck._certify.axioms import COUNTERPARTS, lean_axiom
from axiomcheck._certify.elections import hints_of, lean_election, lean_hints, lean_list, places
from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._certify.rules import Definitions, is_exact
from axiomcheck._decide.witness import narrated
from axiomcheck._ir import forms
from axiomcheck._model.election import instance_of
from axiomcheck._read.rules import read_rule
from axiomcheck._replay import saved_cells
from axiomcheck._theory.checking import violation_of

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("lean")]

PRELUDE = """import Axiomcheck
open Axiomcheck
set_option linter.unusedVariables false

def winsJust (r : Rule) [rule : Evaluable r] (e : Election) (expected : List (List Item)) : Bool :=
  let found := (rule.winners e).map sorted
  found.all expected.contains && expected.all found.contains

def violatedIs (r : Rule) (a : Axiom) [Evaluable r] [Testable a] :
    Election × List (List Rat) × Bool → Bool :=
  fun (e, parts, expected) => refutes r a e { Hints.all e with parts } == expected

def metIs {fine} (a : Axiom) (_ : a = everyWinner fine) [∀ e W, Decidable (fine e W)] :
    Election × List Item × Bool → Bool :=
  fun (e, W, expected) => decide (fine e W) == expected

def isRefuted (a : Axiom) [Testable a] : Election × List Item × Hints → Bool :=
  fun (e, W, hints) => refutes (only W) a e hints

instance {e W endowment pay} : Decidable (IsPriceSystem e W endowment pay) := by
  unfold IsPriceSystem; infer_instance

def hasPrices : Election × List Item × Rat × List (List Rat) → Bool :=
  fun (e, W, endowment, rows) => IsPriceSystem e W endowment fun v p => (rows.getD v []).getD p 0

def offered (r : Process) (e : Election) (resets : List (Item × Rat)) (p : Item) : List Rat :=
  let s := resets.foldl (fun (s : State) x => s.after e x.1 (.reset x.2)) ⟨[], fun _ => r.start e⟩
  (r.bid e s p).elim [] fun bid =>
    bid.price :: e.items.map fun q => ((s.after e p bid.update).standing e q).total
"""
OWN = defined("""
    @satisfaction
    def capped(got):
        return minimum(got.cost, 10**9) + ratio(got.dearest, 3) - ratio(got.cheapest, 7)

    @stepwise
    def damped(gain, cost):
        return if_else(cost > 10**6, ratio(gain, cost + 1), gain - (cost - 2))

    @sequential(start=lambda e: Accounts(e, ratio(3 * e.limit, 2 * e.voters)), overflow="stop")
    def thrifty(election, money, item):
        cap = money.cap(item)
        if cap is None:
            return None
        price = ratio(minimum(cap, 10**7), election.approvals(item))
        return Bid(price, then=lambda: money.pay(item, cap))
""")
RULES_OF_A_USER = {
    "max-capped": find_rule("max", per=OWN["capped"]),
    "damped-capped": OWN["damped"](OWN["capped"]),
    "thrifty": OWN["thrifty"],
}

# Random elections seldom have these.
TIED_WITH_AN_OVERFLOW = Election(3, {"a": 2, "b": 2, "c": 1}, [*"aaaabbc"])
SHORT_BY_ONE_ITEM = Election(3, {"a": 2, "b": 3}, ["ab"])


def rule_named(name):
    return RULES_OF_A_USER.get(name) or find_rule(name)


@functools.cache
def stated_rules():
    """The rules of which Lean has just the same winners."""

    def is_stated(form):
        try:
            return Definitions().rule(form) and is_exact(form)
        except UnstatedError:
            return False

    return [n for n in (*RULES, *RULES_OF_A_USER) if is_stated(read_rule(rule_named(n)))]


def comparison(definitions, checks):
    return "\n".join([*definitions.lines, *(f"#guard {check}" for check in checks)])


def together(cases):
    """One check for all the cases of a function, since Lean is slow to compile each check."""
    return [f"List.all [{', '.join(each)}] ({function})" for function, each in cases.items()]


def differing(library, comparisons):
    """The names of the comparisons in which a guard is false. Any other error fails the test."""
    lines, owners = PRELUDE.splitlines(), {}
    for number, (name, text) in enumerate(comparisons.items()):
        for line in (f"namespace C{number}", *text.splitlines(), f"end C{number}"):
            lines.append(line)
            owners[len(lines)] = name
    (library / "Compared.lean").write_text("\n".join(lines), encoding="utf-8")
    command = ["lake", "env", "lean", "--json", "-DmaxErrors=100000", "Compared.lean"]
    done = subprocess.run(command, cwd=library, capture_output=True, text=True, timeout=1500)
    errors = [m for m in map(json.loads, done.stdout.splitlines()) if m["severity"] == "error"]
    assert [m for m in errors if "did not evaluate to `true`" not in m["data"]] == []
    assert done.returncode == bool(errors), done.stderr
    return {owners[message["pos"]["line"]] for message in errors}


def in_lean(election):
    return f"({lean_election(instance_of(election))})"


def exactly(value):
    return f"({Fraction(value)} : Rat)"


def large(election, random):
    """With amounts of up to 18 digits. Many of them differ by 1, which a float would not see."""
    scale = 10 ** random.choice([6, 9, 17])
    costs = {item: cost * scale + random.randint(0, 1) for item, cost in election.costs.items()}
    ballots = [Ballot(names, count * random.choice([1, 9])) for names, count in election.ballots]
    return Election(election.limit * scale + 1, costs, ballots)


@functools.cache
def samples():
    small, random = elections(1, 14, items=4, cost=3, count=2, least_items=3), Random(1)
    return [TIED_WITH_AN_OVERFLOW, *small, *(large(election, random) for election in small[:4])]


def of_winners(name):
    rule, definitions = rule_named(name), Definitions()
    term = definitions.rule(read_rule(rule))
    found = [(e, [places(instance_of(e), W) for W in rule.winners(e)]) for e in samples()]
    return comparison(
        definitions, [f"winsJust {term} {in_lean(e)} {lean_list(winners)}" for e, winners in found]
    )


def of_parts(name):
    """A rule's satisfaction, rank or bid, at numbers that no small election has."""
    rule, definitions, random = rule_named(name), Definitions(), Random(2)
    term, checks = definitions.rule(form := read_rule(rule)), []
    for _ in range(12):
        election = large(random_election(random, least_items=2), random)
        if isinstance(form, forms.Sequential):
            checks += bids(rule, term, election, random)
            continue
        items = [item for item in election.items if random.random() < 0.7]
        worth = rule.satisfaction.of(election, items)
        checks.append(f"f1 (.of {[election.cost(item) for item in items]}) == {exactly(worth)}")
        if isinstance(form, forms.Ranked):
            cost = random.choice([*election.costs.values(), 10**6, 10**6 + 1])
            rank = rule.approach.function(Fraction(worth), Fraction(cost))
            checks.append(f"rank1 {exactly(worth)} {cost} == {exactly(rank)}")
    return comparison(definitions, checks)


def bids(rule, term, election, random):
    state, resets = rule.start(election) if rule.start else frozenset(), []
    for place, item in enumerate(election.items):
        if rule.start and random.random() < 0.4:
            amount = Fraction(random.randint(0, election.limit), election.voters)
            state = state.reset(item, amount)
            resets.append(f"({place}, {exactly(amount)})")
    process = term.replace("(bidding ", "(biddingProcess ")
    for place, item in enumerate(election.items[:2]):
        bid, expected = rule.function(election, state, item), []
        if bid and bid.when:
            after = bid.then() if bid.then else state
            expected = [bid.price, *(after.total(p) if rule.start else 0 for p in election.items)]
        asked = f"offered {process} {in_lean(election)} {lean_list(resets)} {place}"
        yield f"{asked} == {lean_list(map(exactly, expected))}"


@functools.cache
def witnesses():
    cells = saved_cells(ROOT / "reports" / "atlas" / "table.json")
    return [cell for cell in cells if cell.witness and cell.witness.before.instance.voters <= 5]


def splits(election):
    costs = set(election.costs.values())
    parts = range(1, max(costs))
    ways = (way for size in (2, 3) for way in itertools.combinations_with_replacement(parts, size))
    return lean_list(list(way) for way in ways if sum(way) in costs)


def of_changes(axiom):
    """Some rules that violate the axiom, on their witnesses, on each other's and at random."""
    found = [c for c in witnesses() if c.axiom == axiom.name and c.rule in stated_rules()]
    cells = Random(3).sample(found, min(len(found), 4))
    tried = [
        *(cell.witness.before.election for cell in cells),
        *elections(5, 6, items=4, ballots=3, count=1),
    ]
    definitions, cases, verdicts = Definitions(), defaultdict(list), set()
    term = lean_axiom(axiom, definitions).term
    for name, election in itertools.product([cell.rule for cell in cells], tried):
        rule, e = definitions.rule(read_rule(find_rule(name))), in_lean(election)
        verdicts.add(verdict := json.dumps(violates(name, axiom, election)))
        cases[f"violatedIs {rule} {term}"].append(f"({e}, {splits(election)}, {verdict})")
    assert verdicts == {"true", "false"}, axiom.name
    return comparison(definitions, together(cases))


def of_outcomes(axiom):
    """Arbitrary budgets. Lean decides the definition, and also runs the axiom's test."""
    definitions, cases, verdicts, random = Definitions(), defaultdict(list), set(), Random(4)
    stated = lean_axiom(axiom, definitions)
    found = [cell.witness.before.election for cell in witnesses() if cell.axiom == axiom.name]
    drawn = elections(6, 7, items=4, ballots=3, count=2)
    for election in (SHORT_BY_ONE_ITEM, *random.sample(found, 5), *drawn):
        instance, e, budgets = instance_of(election), in_lean(election), list(election.budgets())
        for budget in random.sample(budgets, min(len(budgets), 4)):
            question, violation = violation_of(axiom, [(instance, budget)])
            verdicts.add(bool(violation))
            outcome, verdict = places(instance, budget), json.dumps(not violation)
            if violation:
                hints = lean_hints(hints_of(narrated(question, violation)))
                cases[f"isRefuted {stated.term}"].append(f"({e}, {outcome}, ({hints} : Hints))")
            if "riceable" not in stated.name:
                cases[f"metIs {stated.term} rfl"].append(f"({e}, {outcome}, {verdict})")
            elif not violation:
                endowment, rows = price_system(election, budget, "strong" in stated.name)
                cases["hasPrices"].append(f"({e}, {outcome}, {endowment}, {rows})")
    assert verdicts == {True, False}, axiom.name
    return comparison(definitions, together(cases))


def price_system(election, budget, strong):
    ballots = [ballot for ballot, count in instance_of(election).ballots for _ in range(count)]
    endowment, solver = z3.Real("endowment"), z3.Solver()
    pay = [
        {p: z3.Real(f"{v} {p}") if p in ballot & budget else z3.RealVal(0) for p in election.items}
        for v, ballot in enumerate(ballots)
    ]
    kept = [endowment - z3.Sum([*row.values()]) for row in pay]
    solver.add(*(amount >= 0 for amount in (*kept, *(x for row in pay for x in row.values()))))
    solver.add(not strong or endowment * len(ballots) > election.limit)
    for p, cost in election.costs.items():
        if p in budget:
            solver.add(z3.Sum([row[p] for row in pay]) == cost)
        elif cost <= election.limit:
            solver.add(sum(x for x, own in zip(kept, ballots, strict=True) if p in own) <= cost)
    assert solver.check() == z3.sat

    def value(term):
        return exactly(solver.model().eval(term, model_completion=True).as_fraction())

    return value(endowment), lean_list([*map(value, row.values())] for row in pay)


@functools.cache
def of_verdicts(name):
    axiom = find_axiom(name)
    alone = lean_axiom(axiom, Definitions()).of_each_winner
    return of_outcomes(axiom) if alone else of_changes(axiom)


def test_the_winning_budgets_are_the_same(library):
    assert {"mes-cost", "phragmen", "leximin-cover", *RULES_OF_A_USER} <= set(stated_rules())
    assert differing(library, {name: of_winners(name) for name in stated_rules()}) == set()


def test_satisfactions_ranks_and_bids_are_the_same_at_large_numbers(library):
    simple = [n for n in stated_rules() if not isinstance(read_rule(rule_named(n)), forms.Staged)]
    assert differing(library, {name: of_parts(name) for name in simple}) == set()


def test_the_verdicts_of_the_axioms_are_the_same(library):
    names = [
        *COUNTERPARTS.values(),
        "participation-cost",
        "pareto-cost",
        "ejr-1-cost",
        "pjr-x-cost",
    ]
    assert differing(library, {name: of_verdicts(name) for name in names}) == set()


MISTRANSLATIONS = [
    (of_winners, "max-cover", "min (", "max ("),
    (of_winners, "max-cheapest", "got.cheapest", "got.dearest"),
    (of_winners, "leximin-card", "ascending s", "[least s]"),
    (of_winners, "prop-cost", "gain / cost", "gain"),
    (of_winners, "mes-cost", "p.cap / p.cost", "p.cap"),
    (of_winners, "mes-card", ".pay", ".reset"),
    (of_winners, "phragmen", ".stopIfAny", ".stop"),
    (of_winners, "greedy-no-skip", ".stop", ".skip"),
    (of_parts, "max-capped", "got.cost 1000000000", "got.cost 1000000001"),
    (of_parts, "damped-capped", "cost > 1000000", "cost ≥ 1000000"),
    (of_parts, "damped-capped", "(cost - 2)", "cost - 2"),
    (of_parts, "thrifty", "⟨10000000", "⟨10000001"),
    (of_verdicts, "splitting", " splitting)", " strongSplitting)"),
    (of_verdicts, "support", " support)", " supportNewVoter)"),
    (of_verdicts, "clones", " clones)", " withdrawal)"),
    (of_verdicts, "ejr-1-cost", "(ejrUpToOne ", "(ejr "),
    (of_verdicts, "pareto-card", "(got.count : Rat)", "got.cost"),
    (of_verdicts, "priceable-strong", "stronglyPriceable", "priceable"),
]


def test_deliberate_mistranslations_are_caught(library):
    wrong = {
        (name, new): compared(name).replace(old, new)
        for compared, name, old, new in MISTRANSLATIONS
    }
    assert differing(library, wrong) == set(wrong)
