"""A domain that names a number is not taken to be empty, on any version of Python."""

import pytest

from axiomcheck import check, domain

LIMIT = 4_321


def small(election):
    return int(election.limit) == 137


def computed(election):
    return int(election.limit) == 3 * 10**4 + 7


def listed(election):
    return int(election.limit) in {211, 223}


def in_a_helper(election):
    return small(election)


def in_a_global(election):
    return election.limit // 1 == LIMIT


def without_source():
    scope = {}
    exec("def fixed(election): return election.limit // 1 == 139", scope)
    return scope["fixed"]


LAMBDAS = {
    "fixed": lambda election: int(election.limit) == 149,
}


@pytest.mark.parametrize(
    "function",
    [small, computed, listed, in_a_helper, in_a_global, without_source(), LAMBDAS["fixed"]],
    ids=lambda function: function.__name__,
)
def test_elections_of_the_domain_are_sampled(function):
    narrow = domain(name="narrow")(function)
    cell = check("greedy-card", "discount", domain=narrow, engine="fuzz", samples=20)
    assert cell.verdict == "unrefuted" and cell.samples.tried
