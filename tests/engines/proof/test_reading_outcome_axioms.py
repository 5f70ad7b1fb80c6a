"""A user's axiom is read for what it says, and declined where a loop could hide something."""

import textwrap

import pytest
from support import ROOT

import axiomcheck
from axiomcheck import Election, InputError, find_rule, payable, subsets
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError

FRAME = """
import itertools

def short(s, got, due):
{short}

@axiom(per=["cost"])
def mine(election: Election, outcome: Outcome, sat: Satisfaction):
    s = lambda items: sat.of(election, items)
    {before}
    for due in election.deserved_sets():
        {first}
        group = election.count(lambda ballot: short(s, ballot & outcome, due), due)
        yield Objection({when}, "a group falls short.")
"""
UP_TO_ANY = "return any_of(s(got | {p}) <= s(due) for p in due - got)"


def defined(source):
    names = {name: getattr(axiomcheck, name) for name in axiomcheck.__all__}
    exec(compile(source, "mine.py", "exec"), names)
    return names


def variant(short=UP_TO_ANY, before="", first="", when="election.deserves(group, due)"):
    short = textwrap.indent(short, "    ")
    return defined(FRAME.format(short=short, before=before, first=first, when=when))["mine"][0]


@pytest.fixture
def untried(monkeypatch):
    """The reading itself must be right: the trials on plain elections are only a guard."""
    monkeypatch.setattr("axiomcheck._engines.proof.outcomes._elections", list)


@pytest.mark.parametrize(
    ("file", "name", "rule"),
    [
        ("representation", "ejr_1", "mes-card"),
        ("representation", "pjr_x", "phragmen"),
        ("welfare", "pareto", "max-card"),
        ("priceable", "priceable", "phragmen"),
    ],
)
def test_a_copy_of_a_built_in_axiom_is_proved(file, name, rule):
    made = defined((ROOT / "axioms" / f"{file}.py").read_text())[name]
    copy = made[0] if isinstance(made, tuple) else made
    assert not copy.origin.builtin
    assert prove(find_rule(rule), copy, "possible").steps


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"short": "return any_of(s(got | {p}) <= s(due) for p in due if p not in got)"},
        {"short": "return negate(all_of([s(got | {p}) > s(due) for p in sorted(due - got)]))"},
        {"short": "return bool(due - got) and all_of(s(got | {p}) < s(due) for p in due - got)"},
        {"first": "if due <= outcome: continue"},
        {"when": "2 * election.cost(due) * election.voters <= group * election.limit"},
    ],
    ids=str,
)
def test_a_weaker_axiom_is_proved(change):
    assert prove(find_rule("mes-cost"), variant(**change), "possible").schema == "payments"


@pytest.mark.parametrize(
    "change",
    [
        {"short": "return s(got) < s(due)"},
        {"short": "return all_of(s(got | {p}) <= s(due) for p in due - got)"},
        {"short": "return negate(any_of(s(got | {p}) > s(due) for p in due - got))"},
        {"short": "return any_of(s(got | {p}) <= s(due) for p in due)"},
        {"short": "return any_of(s(got | {p}) <= s(due) + 1 for p in due - got)"},
        {"when": "election.deserves(group + 1, due)"},
        {"when": "election.deserves(group, due) | (election.cost(due) == 12345)"},
        {"when": "election.deserves(group, due) | negate(possibly(election.cost(due) != 12345))"},
    ],
    ids=str,
)
def test_a_stronger_axiom_is_not(change, untried):
    with pytest.raises(NoProofError, match="rules out the objection"):
        prove(find_rule("mes-cost"), variant(**change), "possible")


LISTED = "missing = sorted(due - got)\n"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"short": LISTED + "return len(missing) > 9"}, "`len`"),
        ({"short": LISTED + "return any_of(s({p}) > 0 for p in missing[9:])"}, "a slice"),
        ({"short": "return any_of(True for _ in itertools.combinations(due, 9))"}, "`itertools`"),
        ({"short": "return [p in got for p in due].count(False) > 9"}, "`.count`"),
        ({"short": "k = 0\nfor p in due:\n    k = k + 1\nreturn k > 9"}, "`k`"),
        ({"before": "seen = []", "first": "seen.append(due)"}, "`.append`"),
        ({"before": "k = 0", "first": "k = k + 1", "when": "k > 99"}, "`k`"),
        ({"short": "return bool(due) and maximum(s({p}) for p in due) > s(due)"}, "one all_of"),
        (
            {
                "short": "missing = sorted(p for p in due - got)\n"
                "some = lambda k: any_of(s({p}) == k for p in missing)\n"
                "return some(1) & some(2) & some(3)"
            },
            "a second pass",
        ),
        ({"short": "return any(p in got for p in [q for q in due])"}, "made beforehand"),
        ({"short": "return any(p in {'x', 'y'} for p in due)"}, "a set of names"),
        ({"short": "return s({p for p in due}) < 0"}, "a comprehension"),
        ({"when": "any_of(election.cost(b) < 0 for b, _ in election.ballots)"}, "ballots"),
    ],
    ids=str,
)
def test_what_could_count_the_members_of_a_loop_is_declined(change, reason, untried):
    with pytest.raises(NoProofError, match=reason):
        prove(find_rule("mes-cost"), variant(**change), "possible")


def test_trials_catch_an_item_that_is_singled_out_by_name():
    named = variant(first="yield Objection(any('a' in {p} for p in due), 'it is named.')")
    with pytest.raises(NoProofError, match="differs from its result"):
        prove(find_rule("mes-cost"), named, "possible")


def test_subsets_come_smallest_first():
    assert ["".join(sorted(part)) for part in subsets({"b", "a"})] == ["", "a", "b", "ab"]
    with pytest.raises(InputError, match="collection of items"):
        subsets("ab")


def test_payable_bounds_what_supporters_keep():
    election = Election(4, {"a": 3, "b": 2}, [["a"], ["b"]])
    assert not payable(election, {"a"}, keeping=election.cost)
    assert payable(election, {"a"}, keeping=lambda item: 3)
    assert payable(election, {"a"}, keeping=election.cost, among=lambda item: False)
    with pytest.raises(InputError, match="functions of an item"):
        payable(election, {"a"}, keeping=3)
