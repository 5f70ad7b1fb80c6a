"""A `break` or a `return` ends a loop, for every engine and for an audit."""

import itertools

import pytest
from proving import proof_of

from axiomcheck import Election, Objection, Outcome, audit, axiom, check


def too_dear(election):
    """It never objects, but it is long enough for an audit to ask a solver."""
    for other in election.budgets():
        yield Objection(election.cost(other) > election.limit, "it is too dear.")


@axiom
def at_the_end_of_the_body(election: Election, outcome: Outcome):
    for other in election.budgets():  # The first one is empty.
        yield Objection(election.cost(other) > election.cost(outcome), "it spends more.")
        break
    yield from too_dear(election)


@axiom
def in_an_inner_loop(election: Election, outcome: Outcome):
    for _ in election.items:
        for other in election.budgets():
            yield Objection(election.cost(other) > election.cost(outcome), "it spends more.")
            break
    yield from too_dear(election)


@axiom
def by_returning(election: Election, outcome: Outcome):
    yield from too_dear(election)
    for other in election.budgets():
        yield Objection(election.cost(other) > election.cost(outcome), "it spends more.")
        return


@pytest.mark.parametrize("silent", [at_the_end_of_the_body, in_an_inner_loop, by_returning])
def test_no_objection_is_taken_from_a_round_that_is_never_run(silent):
    items = "abcdefghijkl"
    election = Election(6, dict.fromkeys(items, 1), list(itertools.combinations(items, 3)))
    (cell,) = audit(election, axioms=silent, outcome=["a"], processor_time=True).files[0].cells
    assert cell.verdict == "satisfied"
    assert check("greedy-card", silent, engine="smt", items=2).verdict in ("bounded", "unknown")


def test_what_follows_a_break_is_read():
    @axiom
    def after_the_loop(election: Election, outcome: Outcome):
        for item in election.items:
            if item in outcome:
                break
            yield Objection(election.fits(outcome | {item}), "there is room.")
        yield Objection(election.limit == 777, "the limit is unlucky.")

    assert not proof_of("greedy-card", after_the_loop)
    assert check("greedy-card", after_the_loop, engine="smt", items=1).verdict == "violated"
