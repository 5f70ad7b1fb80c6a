"""Axioms whose loops count, order or name their members, which one typical member cannot show."""

import textwrap

import pytest
from corpus import assert_proved, assert_refuted
from support import defined

from axiomcheck import Election

PRICEABLE_AND_MORE = """
def ones(items):
    return [1 for p in items]

def each(items):
    yield from items

def kind(e, p):
    return 1 if possibly(e.cost(p) == 101) else 2 if possibly(e.cost(p) == 102) else 3

@axiom
def mine(e: Election, outcome: Outcome):
{before}
    priced = payable(e, outcome, keeping=e.cost, among=e.fits)
    yield Objection(negate(priced) | ({when}), "it fails.")
"""
NAMES = ["park", "pool", "road", "school", "stage", "tram"]
SIX = Election(1000, dict(zip(NAMES, range(101, 107), strict=True)), [NAMES])


def objecting(when, before=""):
    """Priceability, which Equal Shares has, and one more demand."""
    source = PRICEABLE_AND_MORE.format(when=when, before=textwrap.indent(before, "    "))
    return defined(source)["mine"]


COUNTING = """
def few():
    k = 0
    def more():
        return k + 1
    for p in outcome:
        k = more()
    return more() < 7
"""
UNPACKING = """
def six():
    try:
        a, b, c, d, f, g = outcome
    except ValueError:
        return False
    return True
"""
ALL_KINDS = "1 in kinds and 2 in kinds and 3 in kinds"
TRUE_OF_SIX = {
    "lists compared": ("[1 for p in outcome] > [1] * 5", ""),
    "a returned list": ("ones(outcome) == [1] * 6", ""),
    "a starred list": ("ones([*outcome]) > [1] * 5", ""),
    "map over two": ("any(map(lambda p, k: k == 6, outcome, (1, 2, 3, 4, 5, 6)))", ""),
    "text": ("''.join('x' for p in outcome) == 'xxxxxx'", ""),
    "a list read thrice": (ALL_KINDS, "kinds = [kind(e, p) for p in outcome]"),
    "a list of a map": (ALL_KINDS, "kinds = list(map(lambda p: kind(e, p), outcome))"),
    "a set's method": ("({1} | {2} | {3}).issubset(map(lambda p: kind(e, p), outcome))", ""),
    "a generator resumed": ("all(any(g) for _ in 'xxxxxx')", "g = (True for p in outcome)"),
    "a helper resumed": ("all(any(True for p in g) for _ in 'xxxxxx')", "g = each(outcome)"),
    "subsets resumed": ("all(any(True for s in g) for _ in 'x' * 60)", "g = subsets(outcome)"),
    "a closure": ("not few()", COUNTING),
    "unpacking": ("six()", UNPACKING),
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


@pytest.mark.parametrize("how", TRUE_OF_SIX)
def test_an_axiom_that_counts_or_names_the_funded_items(how):
    assert_refuted("mes-cost", objecting(*TRUE_OF_SIX[how]), SIX)


@pytest.mark.parametrize("when", ["False", "any_of(e.cost(p) < 0 for p in each(outcome))"])
def test_priceability_with_an_idle_demand(when):
    assert_proved("mes-cost", objecting(when))


def test_a_loop_that_never_ends_on_unknowns():
    endless = objecting("k == 20", "k = 0\nwhile possibly(e.limit > k) and k < 999:\n    k = k + 1")
    assert_refuted("mes-cost", endless, Election(20, {"a": 1}, ["a"]))


def test_a_count_whose_test_returns_a_set_may_be_zero():
    nobody = objecting("(e.count(lambda b: b & outcome) == 0) & (e.limit == 777)")
    assert_refuted("mes-cost", nobody, Election(777, {"park": 1}, [[]]))


REPRESENTATION = """
import itertools
import axiomcheck as ac

def short(s, got, due):
{short}

@axiom(per=["cost"])
def mine(election: Election, outcome: Outcome, sat: Satisfaction):
    s = lambda items: sat.of(election, items)
    {before}
    for due in election.deserved_sets():
        {first}
        group = election.count(lambda ballot: {test}, due)
        yield Objection({when}, "a group falls short.")
"""
UP_TO_ANY = "return any_of(s(got | {p}) <= s(due) for p in due - got)"
DESERVES = "election.deserves(group, due)"
MISSING = "missing = sorted(due - got)\n"


def representation(short=UP_TO_ANY, before="", first="", when=DESERVES, test=None):
    """Extended justified representation up to any item, with some of its parts exchanged."""
    short, test = textwrap.indent(short, "    "), test or "short(s, ballot & outcome, due)"
    source = REPRESENTATION.format(short=short, before=before, first=first, when=when, test=test)
    return defined(source)["mine"][0]


BY_LIST = {
    "first": "missing = sorted(due - outcome)",
    "test": "any_of(s(ballot & outcome | {p}) <= s(due) for p in missing)",
}


@pytest.mark.parametrize(
    "parts",
    [
        {},
        {"short": "return any_of(s(got | {p}) <= s(due) for p in due if p not in got)"},
        {"short": "return negate(all_of([s(got | {p}) > s(due) for p in sorted(due - got)]))"},
        {"short": "return bool(due - got) and all_of(s(got | {p}) < s(due) for p in due - got)"},
        {"first": "if due <= outcome: continue"},
        {"when": "2 * election.cost(due) * election.voters <= group * election.limit"},
        {"test": "not ballot & outcome"},
        BY_LIST | {"when": DESERVES + " & (group >= 10)"},
        BY_LIST | {"when": DESERVES + " & ac.any_of([s({p}) > 7 for p in missing])"},
    ],
    ids=str,
)
def test_weaker_representation(parts):
    assert_proved("mes-cost", representation(**parts))


ONE_ITEM = Election(1, {"a": 1}, ["a"])
CHEAP_FIRST = Election(2, {"a": 1, "b": 2}, ["ab"])
RARE_COST = Election(12345, {"a": 12345}, ["a"])


@pytest.mark.parametrize(
    ("parts", "election"),
    [
        ({"short": "return s(got) < s(due)"}, CHEAP_FIRST),
        ({"short": "return all_of(s(got | {p}) <= s(due) for p in due - got)"}, ONE_ITEM),
        ({"short": "return negate(any_of(s(got | {p}) > s(due) for p in due - got))"}, ONE_ITEM),
        ({"short": "return any_of(s(got | {p}) <= s(due) for p in due)"}, ONE_ITEM),
        ({"short": "return any_of(s(got | {p}) <= s(due) + 1 for p in due - got)"}, CHEAP_FIRST),
        ({"when": "election.deserves(group + 1, due)"}, ONE_ITEM),
        ({"when": DESERVES + " | (election.cost(due) == 12345)"}, RARE_COST),
        ({"when": DESERVES + " | negate(possibly(election.cost(due) != 12345))"}, RARE_COST),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_stronger_representation(parts, election):
    assert_refuted("mes-cost", representation(**parts), election)


# Either z wins alone, or the six others do.
ONE_OR_SIX = Election(9, {"a": 1, "b": 2, "c": 3, "d": 1, "e": 1, "x": 1, "z": 9}, ["abcdexz"])


@pytest.mark.parametrize(
    "parts",
    [
        {"short": MISSING + "return len(missing) > 5"},
        {"short": MISSING + "return any_of(s({p}) > 0 for p in missing[5:])"},
        {"short": "return any_of(True for _ in itertools.combinations(due, 6))"},
        {"short": "return [p in got for p in due].count(False) > 5"},
        {"short": "k = 0\nfor p in due:\n    k = k + 1\nreturn k > 5"},
        {"before": "seen = []", "first": "seen.append(due)", "when": "len(seen) > 50"},
        {"before": "k = 0", "first": "k = k + 1", "when": "k > 50"},
        {"short": "return bool(due) and 3 * maximum(s({p}) for p in due) <= s(due)"},
        {
            "short": "missing = sorted(p for p in due - got)\n"
            "some = lambda k: any_of(s({p}) == k for p in missing)\n"
            "return some(1) & some(2) & some(3)"
        },
        {"short": "return any(p in got for p in [q for q in due])"},
        {"short": "return any(p in {'x', 'y'} for p in due)"},
        {"short": "return s({p for p in due}) > 8"},
        {"when": "any_of(election.cost(b) == 18 for b, _ in election.ballots)"},
        {"first": "yield Objection(any('a' in {p} for p in due), 'it is named.')"},
    ],
    ids=str,
)
def test_representation_that_counts_or_names_the_members_of_a_loop(parts):
    assert_refuted("mes-cost", representation(**parts), ONE_OR_SIX)
