"""What every winner of an optimising rule guarantees: swaps, additions and harmonic gains."""

import pytest
from proving import by_cvc5, proof_of, without_cross_check

from axiomcheck import (
    Election,
    Max,
    Objection,
    Outcome,
    Satisfaction,
    Series,
    axiom,
    check,
    optimising,
    satisfaction,
)

harmonic_number = Series(lambda k: 1 / k)


def swapping(wins, losses):
    """No swap has `wins` times its winners exceed `losses` times its losers."""

    @axiom(name=f"swap-{wins}-{losses}")
    def no_swap(election: Election, outcome: Outcome):
        for old in outcome:
            for new in election.items:
                if new not in outcome:
                    fits = election.fits((outcome - {old}) | {new})
                    gain = wins * election.approvals(new) > losses * election.approvals(old)
                    yield Objection(fits & gain, "a swap is better.")

    return no_swap


@axiom
def no_addition(election: Election, outcome: Outcome):
    for item in election.items:
        if item not in outcome:
            wanted = election.approvals(item) > 0
            yield Objection(election.fits(outcome | {item}) & wanted, "an approved item fits.")


@axiom(per=["card"])
def twice_ejr(election: Election, outcome: Outcome, sat: Satisfaction):
    for due in election.deserved_sets(guarded=True):
        enough = sat.of(election, due)
        group = election.count(lambda ballot: sat.of(election, ballot & outcome) <= enough, due)  # noqa: B023
        yield Objection(election.deserves(group, due), "a group gets no more than it can pay for.")


@satisfaction
def scaled_harmonic(got):
    return 3 * harmonic_number(got.count) + 1


@satisfaction
def harmonic_plus_count(got):
    return harmonic_number(got.count) + got.count


@optimising
def doubled(satisfactions):
    return 2 * satisfactions.total + 1


TRUE = [
    ("max-card", swapping(1, 1), None),
    ("max-card", swapping(1, 2), None),
    (doubled("card"), swapping(1, 1), None),
    ("max-card", no_addition, None),
    ("nash-cost", no_addition, None),
    ("leximin-harmonic", no_addition, None),
    ("nash-harmonic", "pareto-card", None),
    ("max-harmonic", "ejr-card", "unit-cost"),
    ("max-harmonic", "ejr-plus-card", "unit-cost"),
    (Max(scaled_harmonic), "jr-card", "unit-cost"),
    (doubled("harmonic"), "ejr-card", "unit-cost"),
]
FALSE = [
    ("max-card", swapping(2, 1), None),
    ("max-cost", swapping(1, 1), None),
    ("max-cover", swapping(1, 1), None),
    ("nash-card", swapping(1, 1), None),
    ("max-cover", no_addition, None),
    ("maxmin-card", no_addition, None),
    ("nash-cost", "pareto-card", None),
    ("max-harmonic", "ejr-card", None),
    ("max-harmonic", twice_ejr[0], "unit-cost"),
    ("max-card", "ejr-card", "unit-cost"),
    ("max-cover", "ejr-card", "unit-cost"),
    (Max(harmonic_plus_count), "ejr-card", "unit-cost"),
]


def named(value):
    return getattr(value, "name", value)


@pytest.mark.parametrize(("rule", "asked", "domain"), TRUE, ids=named)
def test_a_guarantee_of_the_optimum_is_proved_and_cvc5_agrees(rule, asked, domain):
    steps = proof_of(rule, asked, domain=domain).steps
    assert {by_cvc5(step.smtlib) for step in steps} == {"unsat"}


@pytest.mark.parametrize(("rule", "asked", "domain"), FALSE, ids=named)
def test_a_near_miss_is_not_proved(rule, asked, domain):
    with without_cross_check():
        assert not proof_of(rule, asked, domain=domain)


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "asked", "domain"), FALSE, ids=named)
def test_each_near_miss_has_a_counterexample(rule, asked, domain):
    assert check(rule, asked, domain=domain, engine="fuzz", samples=20_000).witness
