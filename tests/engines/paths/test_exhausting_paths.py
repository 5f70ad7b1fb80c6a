"""Closing against enumeration, against planted violations, and against escapes."""

import functools
import itertools
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from support import READINGS

from axiomcheck import (
    Accounts,
    Bid,
    Change,
    Item,
    axiom,
    check,
    find_axiom,
    find_rule,
    funded,
    rule,
    sequential,
)
from axiomcheck._engines import paths
from axiomcheck._engines.paths.early_exit import is_acquitted
from axiomcheck._engines.paths.exhaust import close, shards
from axiomcheck._engines.paths.shapes import shapes
from axiomcheck._engines.paths.walk import Walk
from axiomcheck._engines.shards import Tally
from axiomcheck._engines.turns import TURNS
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import lettered
from axiomcheck._question.question import Question


@pytest.fixture(autouse=True)
def hardly_any_steering(monkeypatch):
    monkeypatch.setattr(paths, "_STEERING_A_SECOND", 0.05)


def closed(question, items, voters):
    tally = Tally()
    for shard in shards(question, [(items, voters, 2)], 10**6):
        if not tally.found:
            shard(question, tally)
            assert not tally.gap
    return tally.found


def fill(election, order):
    chosen = set()
    for item in order:
        if election.fits(chosen | {item}):
            chosen.add(item)
    return chosen


def by_approvals(election):
    return sorted(election.items, key=election.approvals, reverse=True)


def without(banned):
    """It goes by approvals, and so satisfies `discount` but for the items that it bans."""
    return rule(name="planted")(
        lambda e: fill(e, [item for item in by_approvals(e) if not banned(e.cost(item), e.limit)])
    )


@pytest.mark.slow
@pytest.mark.parametrize("ties", READINGS)
def test_closing_agrees_with_enumeration_on_every_shape(ties):
    found = Counter()
    for name, against in [
        ("mes-card", "limit"),
        ("mes-cost", "strong-splitting"),
        ("phragmen", "merging"),
        ("greedy-no-skip", "discount"),
        ("max-cost", "discount"),
        ("phragmen", "ejr-cost"),
    ]:
        question = Question(find_rule(name), find_axiom(against), ties, cost=3)
        for shape in shapes(question, 2, 2, 2):
            close(question, tally := Tally(), [shape], 10**6, blind=False)
            points = itertools.product(range(1, 8), *[range(1, 4)] * (shape.numbers - 1))
            cases = (case for case in map(shape.case, points) if max(case.election.prices) <= 3)
            assert not tally.gap
            assert bool(tally.found) == any(map(question.violation, cases)), (name, shape)
            found[bool(tally.found)] += 1
    assert found[True] and found[False]


@pytest.mark.parametrize("against", ["splitting", "support", "merging"])
def test_the_shapes_hold_a_renaming_of_every_case(against):
    question = Question(find_rule("mes-cost"), find_axiom(against), "possible")

    def form_of(case):
        election, ranges = case.election, question.axiom.form.ranges.items()
        roles = [[r.role(case.arguments[n], item) for n, r in ranges] for item in election.items]
        return min(
            repr((other.prices, sorted(other.profile.counts.items()), [roles[at] for at in order]))
            for order in itertools.permutations(range(3))
            if (other := election.rearranged(order))
        )

    every = {
        form_of(Case(election, arguments))
        for ballots in itertools.combinations_with_replacement(range(8), 2)
        for costs in itertools.product((2, 3), repeat=3)
        for election in [lettered(1, costs, dict(Counter(ballots)))]
        for arguments in question.axiom.form.choices(election, 2)
    }
    kept = {
        form_of(case)
        for shape in shapes(question, 3, 2, 2)
        for point in itertools.product([1], *[(1, 2, 3)] * (shape.numbers - 1))
        if all(point[low] <= point[high] for low, high in shape.ascending)
        if set((case := shape.case(point)).election.prices) <= {2, 3}
    }
    assert kept == every


@pytest.mark.parametrize("ties", READINGS)
def test_no_violation_is_acquitted(ties):
    random, walk, seen = Random(ties), Walk(1), Counter()
    for name, against in itertools.product(
        ["mes-cost", "phragmen", "greedy-no-skip", "prop-cover"], ["strong-splitting", "limit"]
    ):
        question = Question(find_rule(name), find_axiom(against), ties)
        for _ in range(40):
            ballots = Counter(random.randrange(16) for _ in range(4))
            costs = [random.randint(1, 4) for _ in range(4)]
            election = lettered(random.randint(2, 9), costs, dict(ballots))
            for arguments in question.axiom.form.some_choices(election, 3, random, 3):
                walk.forget()
                case = Case(election, arguments)
                seen[is_acquitted(question, case, walk), bool(question.violation(case))] += 1
    assert seen[False, True] and not seen[True, True]
    assert ties == "unique" or not seen[False, False]


@pytest.mark.parametrize(
    "banned",
    [
        lambda cost, limit: cost == 123_456_789,
        lambda cost, limit: 1000 * cost > 332 * limit and 3 * cost < limit,
        lambda cost, limit: Fraction(cost, limit) == Fraction(1_009, 10_007),
        lambda cost, limit: cost * cost == 1_369,
    ],
)
def test_a_violation_at_large_or_finely_balanced_costs_is_found(banned):
    question = Question(without(banned), find_axiom("discount"), "possible")
    assert question.violation(closed(question, 1, 1))


def test_a_band_that_holds_no_whole_cost_is_no_violation():
    cell = check(without(lambda c, _: 10 < 3 * c < 12), "discount", engine="paths", items=2)
    assert (cell.verdict, cell.bounds.cost, cell.bounds.voters) == ("bounded", None, 3)


def test_it_keeps_to_a_bound_on_the_costs():
    planted = without(lambda cost, _: cost == 40)
    within = check(planted, "discount", engine="paths", items=1, cost=40)
    assert (within.verdict, within.bounds.cost) == ("bounded", 40)
    assert check(planted, "discount", engine="paths", items=1, cost=41).verdict == "violated"


def swallowing(cost, limit):
    try:
        return int(cost) == 10**15
    except Exception:
        return False


def counting_down(cost, limit):
    while 0 < cost < 10**4:
        cost -= 7
    return False


@pytest.mark.parametrize(
    ("banned", "cause"),
    [
        (lambda cost, _: int(cost) == 10**15, "plain number"),
        (lambda cost, _: cost // 10**15 == 1, "`//`"),
        (lambda cost, _: cost in {10**15}, "as a key"),
        (lambda cost, limit: cost / limit == 1e-15, "may round"),
        (lambda cost, _: cost > 10**15 and str(cost) == "x", "text"),
        (lambda cost, _: type(cost) is int and cost == 10**15, "type()"),
        (lambda cost, _: isinstance(cost, int) and cost == 10**15, "isinstance()"),
        (swallowing, "hides"),
        (counting_down, "a loop"),
    ],
)
def test_an_escape_blocks_bounded_and_is_named(banned, cause):
    cell = check(without(banned), "discount", engine="paths", items=1, voters=1, timeout=240)
    assert cell.verdict == "unknown"
    assert any(cause in note for note in cell.notes), cell.notes


def test_a_cache_of_elections_blocks_bounded():
    cached = functools.cache(lambda election: fill(election, by_approvals(election)))
    cell = check(rule(name="cached")(lambda e: cached(e)), "discount", engine="paths", items=1)
    assert cell.verdict == "unknown"


def test_a_rule_that_raises_its_limit_stays_with_enumeration():
    cell = check("mes-cost-add1", "discount", items=1, samples=10)
    assert (cell.engine, cell.bounds.cost) == ("exhaustive", 3)
    assert any("ever higher limits" in note for note in cell.notes)


def test_any_costs_are_preferred_to_enumeration(monkeypatch):
    searches = tuple(turn for turn in TURNS if turn.engine != "proof")
    monkeypatch.setattr("axiomcheck._decide.schedule.TURNS", searches)
    cell = check("phragmen", "splitting", items=2, samples=10)
    assert (cell.engine, cell.bounds.parts, cell.bounds.cost) == ("paths", 3, None)
    assert "up to 3 voters and any whole costs" in str(cell).replace("\n ", "")


def test_too_little_effort_is_not_bounded(monkeypatch):
    monkeypatch.setattr(paths, "_CLOSING_A_SECOND", 30)
    cell = check("mes-card", "discount", engine="paths")
    assert cell.verdict == "unknown"
    assert any("too many paths" in note for note in cell.notes)


def test_a_premise_that_nothing_meets_is_not_bounded():
    @axiom
    def never(election, item: Item):
        when = 2 * election.cost(item) == 7
        return Change(when=when, to=election, before=funded(item), after=funded(item))

    assert check("mes-cost", never, engine="paths", items=1).verdict == "unknown"


def shares(unfair):
    @sequential(start=Accounts.equal_shares, name="variant")
    def variant(election, money, item):
        cap = money.cap(item)
        if cap is None or (election.cost(item) == 5_000 and unfair(election, item)):
            return None
        return Bid(cap, then=lambda: money.pay(item, cap))

    return variant


@pytest.mark.parametrize(
    "fair",
    [
        lambda election, item: False,
        lambda election, item: election.cost([item, item]) < election.approvals(item),
        lambda election, item: not item or item != item,
    ],
)
def test_a_variant_that_never_looks_at_names_needs_no_promise(fair):
    cell = check(shares(fair), "discount", engine="paths", items=2, voters=1)
    assert cell.verdict == "bounded"
    assert cell.trusts == ("Z3's answers", "the promise `neutral=True` of discount")


@pytest.mark.slow
@pytest.mark.parametrize(
    "unfair",
    [
        lambda election, item: item == "b",
        lambda election, item: item in "bc",
        lambda election, item: item in {"b", "c"},
        lambda election, item: {"b": True}.get(item),
        lambda election, item: item[0] > "a",
        lambda election, item: election.cost("a") != election.cost(item),
        lambda election, item: election.items.index(item) == 1,
    ],
)
def test_a_variant_that_looks_at_names_is_followed_in_every_order(unfair):
    cell = check(shares(unfair), "discount", engine="paths", items=2, voters=1)
    assert cell.verdict == "violated"


class Banning:
    def bans(self, cost, _):
        return self.is_plain(cost) and cost == 10**15

    def is_plain(self, cost):
        return type(cost) is int


def test_a_bound_method_leads_to_the_other_methods_of_its_object():
    cell = check(without(Banning().bans), "discount", engine="paths", items=1, voters=1)
    assert cell.verdict == "unknown"
    assert any("type()" in note for note in cell.notes), cell.notes
