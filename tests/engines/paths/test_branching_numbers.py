"""The two kinds of followed number, against plain arithmetic."""

import itertools
import math
import operator
from fractions import Fraction
from random import Random

import pytest

from axiomcheck import ratio
from axiomcheck._engines.paths.walk import Walk
from axiomcheck._errors import NotEncodableError
from axiomcheck._numbers.branching import BranchingFraction
from axiomcheck._numbers.concolic import Gap, Log, has_a_constant
from axiomcheck._numbers.path_numbers import Algebra

RELATIONS = (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)
EXACT = (operator.add, operator.sub, operator.mul, ratio, BranchingFraction, min, max)
CONSTANTS = (0, 1, -2, 7, Fraction(1, 3), Fraction(-5, 2))


def programme(seed, numbers, operations=EXACT):
    """The answers to random comparisons between the results of random operations."""
    random, values, answers = Random(seed), list(numbers), []
    for _ in range(4):
        pair = [random.choice(values), random.choice([*values, *values, *CONSTANTS])]
        random.shuffle(pair)
        try:
            values.append(random.choice(operations)(*pair))
        except ZeroDivisionError:
            return [*answers, "division by zero"]
        answers.append(random.choice(RELATIONS)(values[-1], random.choice([*values, *CONSTANTS])))
    return answers


@pytest.mark.parametrize("greatest", [4, 10**20])
def test_path_numbers_compare_as_plain_ones_do(greatest):
    random = Random(greatest)
    algebra = Algebra(lambda literal: algebra.holds_at(point, literal), 3)
    unknowns = algebra.unknowns()
    for seed in [*range(200)] * 3:  # What was worked out at one point is used at the next.
        point = [random.randint(1, greatest) for _ in unknowns]
        assert programme(seed, unknowns) == programme(seed, point)


def test_every_point_is_on_exactly_one_path_with_its_own_answers():
    walk = Walk(2)
    unknowns = walk.algebra.unknowns()
    points = [*itertools.product((1, 2, 3, 7, 8, 10**9), repeat=2)]
    for seed in range(40):
        paths = [(programme(seed, unknowns), list(walk.path)) for _ in walk.paths([])]
        for point in points:
            met = [a for a, path in paths if all(walk.algebra.holds_at(point, s) for s in path)]
            assert met == [programme(seed, point)]


@pytest.mark.parametrize(
    "escape",
    [
        int,
        float,
        round,
        hash,
        str,
        math.isqrt,
        range,
        lambda x: x // 2,
        lambda x: x % 2,
        lambda x: x / 3,
        lambda x: x * 0.5,
        lambda x: x in {1, 2},
        lambda x: 2**x,
        lambda x: x**-1,
    ],
)
def test_a_path_number_lets_no_value_escape(escape):
    with pytest.raises(NotEncodableError):
        escape(*Algebra(bool, 1).unknowns())


@pytest.mark.parametrize("exponent", [0, 1, 3])
def test_a_power_of_a_fraction_divides_without_rounding(exponent):
    algebra = Algebra(lambda literal: algebra.holds_at([2], literal), 1)
    third = ratio(*algebra.unknowns(), 3)
    assert third**exponent / 7 == Fraction(2, 3) ** exponent / 7


def test_concolic_numbers_compare_as_plain_ones_do():
    rounding = (operator.floordiv, operator.mod, lambda a, b: round(a) + math.ceil(b) + int(a))
    random = Random(0)
    for seed in range(400):
        point = [random.randint(1, random.choice((5, 10**6))) for _ in range(3)]
        observed = programme(seed, Log().variables(point), EXACT + rounding)
        assert observed == programme(seed, point, EXACT + rounding)


def test_a_recorded_comparison_can_be_asked_at_other_points():
    log = Log()
    cost, limit = log.variables([5, 100])
    assert 3 * cost < limit - 10
    gap = Gap(log.comparisons[0])
    assert [gap.sign_at([cost, 100]) for cost in (29, 30, 31)] == [-1, 0, 1]


def test_a_comparison_has_one_site_whichever_items_take_part():
    log = Log()
    limit, one, other = log.variables([100, 5, 7], sorts=[0, 1, 1])
    assert one + other <= limit and other <= limit
    assert one < 40 and other < 40 and one < 41 and limit > 40
    sites = [comparison.site for comparison in log.comparisons]
    assert [sites.index(site) for site in sites] == [0, 0, 2, 2, 4, 5]
    assert list(map(has_a_constant, sites)) == [False, False, True, True, True, True]
