"""Finding violations behind thresholds, and making their witnesses small."""

import math

import pytest

from axiomcheck import Split, check, find_axiom, find_rule, rule
from axiomcheck._decide.minimise import minimising
from axiomcheck._decide.schedule import searched
from axiomcheck._decide.shrink_case import shrinking_case
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.paths.steer import steer
from axiomcheck._engines.shards import Tally
from axiomcheck._model.evidence import Case, NoneSmaller, RuledOut
from axiomcheck._model.instance import lettered
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.runner import Runner


def banning(banned):
    @rule
    def planted(election):
        chosen = set()
        for item in sorted(election.items, key=election.approvals, reverse=True):
            if not banned(election, item) and election.fits(chosen | {item}):
                chosen.add(item)
        return chosen

    return planted


def steered(question, work=60_000):
    steer(question, tally := Tally(), 6, "0", work)
    return tally


def minimised(question, case):
    steps = list(minimising(question, case, 4_000_000))
    best = [step for step in steps if isinstance(step, Case)][-1]
    assert question.violation(best)
    return best.election, [step.size for step in steps if isinstance(step, NoneSmaller)]


@pytest.mark.parametrize(
    ("banned", "against"),
    [
        (lambda e, item: e.cost(item) == 73_210, "discount"),
        (lambda e, item: e.approvals(item) == 1_234, "support"),
        (lambda e, item: 0.4141 < e.cost(item) / e.limit < 0.4142, "merging"),
        (lambda e, item: e.limit // 5_000 == 3 and e.voters > 700, "limit"),
        (lambda e, item: math.isqrt(int(e.limit)) > 300, "limit"),
    ],
)
def test_a_violation_behind_a_threshold_is_found(banned, against):
    question = Question(banning(banned), find_axiom(against), "possible")
    assert question.violation(steered(question).found)


def test_steering_is_the_same_every_time_and_keeps_to_bounds():
    planted = banning(lambda e, item: e.cost(item) == 73 or e.voters * e.cost(item) == 20 * 61)
    question = Question(planted, find_axiom("discount"), "possible", voters=5, cost=60)
    first, second = steered(question, 4_000), steered(question, 4_000)
    assert first == second and first.met and not first.found


def test_a_rule_that_loops_over_the_limit_is_not_run_on_large_ones():
    lengths = []

    def looping(election, item):
        lengths.append(len(range(int(election.limit))))
        return False

    assert steered(Question(banning(looping), find_axiom("discount"), "possible")).tried
    assert max(lengths) < 100_000


def test_a_finely_balanced_split_shrinks_from_large_amounts():
    question = Question(find_rule("mes-card"), find_axiom("strong-splitting"), "possible")
    scale = 10**7 + 19
    election = lettered(408 * scale, [c * scale for c in (272, 161, 70, 66)], {1: 9, 3: 9, 15: 9})
    case = Case(election, {"split": Split("a", {"a1": 260 * scale, "a2": 12 * scale})})
    assert question.violation(case)
    *_, last = shrinking_case(question, case)
    assert question.violation(last)
    assert last.election.size <= (4, 3) and last.election.limit <= 408


def test_a_witness_is_minimal_once_every_smaller_size_is_closed():
    planted = banning(lambda e, item: len(e.items) > 1 and e.cost(item) == 900)
    question = Question(planted, find_axiom("discount"), "possible")
    election, minimal = minimised(question, steered(question).found)
    assert minimal == [election.size] == [(2, 1)]


def test_fewer_items_are_tried_with_any_number_of_voters():
    def banned(election, item):
        crowd = len(election.items) == 1 and election.voters == 4_321
        return election.cost(item) == 1 and (crowd or len(election.items) == 2)

    question = Question(banning(banned), find_axiom("discount"), "possible")
    election, minimal = minimised(question, Case(lettered(2, [2, 2], {1: 1}), {"item": "a"}))
    assert (election.size, minimal) == ((1, 4_321), [])


def test_a_witness_is_only_shrunk_if_a_value_escapes_or_parts_are_bounded():
    escaping = banning(lambda e, item: e.cost(item) % 900 == 1 and len(e.items) > 1)
    splitting = banning(lambda e, item: e.cost(item) == 1 and len(e.items) > 2 + (e.limit > 9))
    for planted, against in ((escaping, "discount"), (splitting, "strong-splitting")):
        witness = check(planted, against, engine="exhaustive", parts=2).witness
        assert witness.before.instance.size == (2, 1) and not witness.minimal


def test_a_steered_number_passes_for_an_int():
    def banned(election, item):
        return isinstance(election.cost(item), int) and election.cost(item) == 73_210

    question = Question(banning(banned), find_axiom("discount"), "possible")
    assert question.violation(steered(question).found)


def test_auto_steers_before_it_enumerates_three_items():
    planted = banning(lambda e, item: e.cost(item) == 73_210)
    settings = Settings(samples=1_000, timeout=600)
    question = Question(planted, find_axiom("discount"), "possible")
    evidence = searched(question, Allowance(settings, Runner(), math.inf))
    assert evidence[-1].engine == "paths"
    assert max(piece.bounds.items for piece in evidence if isinstance(piece, RuledOut)) == 2
