"""Axioms that a winner violates, though only in an election beyond the small plain trials."""

import textwrap

import pytest
from support import ROOT

import axiomcheck
from axiomcheck import Axiom, Election, find_rule
from axiomcheck._engines.proof.objections import complaints_of
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of

FRAME = """
import axiomcheck as ac

def ones(items):
    return [1 for p in items]

def each(items):
    yield from items

def kind(e, p):
    return 1 if possibly(e.cost(p) == 101) else 2 if possibly(e.cost(p) == 102) else 3

@axiom
def mine(e: Election, outcome: Outcome):
{body}
"""
NAMES = ["park", "pool", "road", "school", "stage", "tram"]
SIX = Election(1000, dict(zip(NAMES, range(101, 107), strict=True)), [NAMES])
UNWANTED = Election(777, {"park": 1}, [[]])


def defined(source):
    names = {name: getattr(axiomcheck, name) for name in axiomcheck.__all__}
    exec(compile(source, "mine.py", "exec"), names)
    return names


def written(body):
    return defined(FRAME.format(body=textwrap.indent(body, "    ")))["mine"]


def objecting(when, before=""):
    """Priceability, which the rule has, and one more demand."""
    priced = "payable(e, outcome, keeping=e.cost, among=e.fits)"
    return written(f"{before}\nyield Objection(negate({priced}) | ({when}), 'it fails.')")


def require_violated_and_unproved(axiom, election):
    rule = find_rule("mes-cost")
    assert axiom.form.objected(instance_of(election), {}, rule.outcome(election))
    with pytest.raises(NoProofError):
        prove(rule, axiom, "possible")


COUNTING = """
k = 0
def more():
    return k + 1
for p in outcome:
    k = more()
return more() < 7
"""
UNPACKING = """
try:
    a, b, c, d, f, g = outcome
except ValueError:
    return False
return True
"""
ALL_KINDS = "1 in kinds and 2 in kinds and 3 in kinds"
SLIPS = {
    "lists compared": ("[1 for p in outcome] > [1] * 5", ""),
    "a returned list": ("ones(outcome) == [1] * 6", ""),
    "a starred list": ("ones([*outcome]) > [1] * 5", ""),
    "map over two": ("any(map(lambda p, k: k == 6, outcome, (1, 2, 3, 4, 5, 6)))", ""),
    "text": ("''.join('x' for p in outcome) == 'xxxxxx'", ""),
    "a list read thrice": (ALL_KINDS, "kinds = [kind(e, p) for p in outcome]"),
    "a list of a map": (ALL_KINDS, "kinds = list(map(lambda p: kind(e, p), outcome))"),
    "a set's method": (
        "({1} | {2} | {3}).issubset(map(lambda p: kind(e, p), outcome))",
        "",
    ),
    "a generator resumed": ("all(any(g) for _ in 'xxxxxx')", "g = (True for p in outcome)"),
    "a helper resumed": ("all(any(True for p in g) for _ in 'xxxxxx')", "g = each(outcome)"),
    "subsets resumed": ("all(any(True for s in g) for _ in 'x' * 60)", "g = subsets(outcome)"),
    "a closure": ("not few()", "def few():" + textwrap.indent(COUNTING, "    ")),
    "unpacking": ("six()", "def six():" + textwrap.indent(UNPACKING, "    ")),
    "a public class": ("Election(1, {'a': 1}, ['a' for p in outcome]).voters == 6", ""),
    "a name in a dict": ("any(p in {'park': 1} for p in outcome)", ""),
    "a name in a set": ("not {'park'}.isdisjoint(outcome)", ""),
    "sets of one name": ("any({p} == {'park'} for p in outcome)", ""),
    "identity": (
        "(e.limit == 1000) & all_of(e.cost(p) != e.cost(q) for p in e.items for q in e.items "
        "if p is not q) & any(p is q for p in e.items for q in e.items)",
        "",
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_an_axiom_that_counts_or_names_members_is_not_proved(slip):
    require_violated_and_unproved(objecting(*SLIPS[slip]), SIX)


def test_a_count_whose_test_returns_a_set_may_be_zero():
    nobody = objecting("(e.count(lambda b: b & outcome) == 0) & (e.limit == 777)")
    require_violated_and_unproved(nobody, UNWANTED)


def test_a_loop_that_never_ends_on_unknowns_is_declined():
    endless = objecting("False", "k = 0\nwhile possibly(e.limit > k):\n    k = k + 1")
    with pytest.raises(NoProofError, match="branches too often"):
        prove(find_rule("mes-cost"), endless, "possible")


GROUPS = """
for due in e.deserved_sets():
    missing = sorted(due - outcome)
    group = e.count(lambda b: {short}, due)
    yield Objection(e.deserves(group, due) & ({also}), "a group falls short.")
"""
UP_TO_ANY = "any_of(e.cost(b & outcome | {p}) <= e.cost(due) for p in missing)"


@pytest.mark.parametrize(
    ("short", "also"),
    [
        (UP_TO_ANY, "group >= 10"),
        ("ac." + UP_TO_ANY, "any_of([e.cost(p) > 7 for p in missing])"),
        ("not b & outcome", "True"),
    ],
)
def test_an_ordinary_variant_is_still_proved(short, also):
    axiom = written(GROUPS.format(short=short, also=also))
    assert prove(find_rule("mes-cost"), axiom, "possible").schema == "payments"


def test_every_built_in_axiom_about_outcomes_would_pass_as_a_users():
    """A proof runs the built-in ones as they are, and not as guarded copies."""
    files = sorted((ROOT / "axioms").glob("*.py"))
    made = [value for file in files for value in defined(file.read_text()).values()]
    firsts = [value[0] if isinstance(value, tuple) and value else value for value in made]
    axioms = [value for value in firsts if isinstance(value, Axiom)]
    read = [axiom for axiom in axioms if not (axiom.form.about_change or axiom.form.wins)]
    read = [axiom for axiom in read if axiom.name != "stable-priceable"]  # No proof reads it.
    assert len(read) >= 8 and all(map(complaints_of, read))
