"""`smt` rules nothing out without the code that follows a no from `possibly`."""

import pytest

from axiomcheck import (
    Bid,
    Change,
    Election,
    Greedy,
    Item,
    Objection,
    Outcome,
    axiom,
    check,
    domain,
    find_axiom,
    funded,
    optimising,
    possibly,
    satisfaction,
    sequential,
    stepwise,
)

RARE = 7_654_321


def smt(rule, axiom, **options):
    return check(rule, axiom, engine="smt", items=2, **options)


def test_both_answers_count_in_a_bid():
    @sequential
    def shunning(election, funded, item):
        return Bid(-election.approvals(item)) if possibly(election.cost(item) != RARE) else None

    assert smt(shunning, "discount").witness.before.election.costs == {"a": RARE + 1}


def test_both_answers_count_in_an_axiom_about_an_outcome():
    @axiom
    def rarely(election: Election, outcome: Outcome):
        if not possibly(election.limit != RARE):
            yield Objection(True, "the limit is rare.")

    assert smt("greedy-card", rarely).witness.before.election.limit == RARE


def test_both_answers_count_in_a_domain():
    @domain
    def single_or_rare(election):
        return len(election.items) == 1 if possibly(election.limit != RARE) else True

    assert smt("greedy-cost", "discount", domain=single_or_rare).verdict == "violated"


def test_an_if_that_only_saves_work_keeps_its_verdict():
    @axiom
    def nothing_fits(election: Election, outcome: Outcome):
        for item in election.items:
            if item not in outcome and possibly(fits := election.fits(outcome | {item})):
                yield Objection(fits, "another item fits.")

    @sequential
    def thrifty(election, funded, item):
        fits = election.fits(funded | {item})
        return Bid(-election.approvals(item), when=fits) if possibly(fits) else None

    assert smt(thrifty, nothing_fits).verdict == "bounded"


@satisfaction
def rarely_negative(got):
    return sum(1 if possibly(cost != RARE) else -1 for cost in got.costs)


@axiom
def rarely_dearer(election: Election, item: Item):
    step = -1 if possibly(election.cost(item) != RARE) else 1
    changed = election.with_cost(item, election.cost(item) + step)
    return Change(to=changed, before=funded(item), after=funded(item))


ranking = stepwise(name="r")(lambda gain, cost: gain if possibly(cost != RARE) else -gain)
summing = optimising(name="s")(lambda all: all.total if possibly(all.total != RARE) else 0)


@pytest.mark.parametrize(
    "asked",
    [
        (Greedy(rarely_negative), "discount"),
        ("max-card", find_axiom("jr", per=rarely_negative)),
        ("greedy-card", rarely_dearer),
        (ranking("card"), "discount"),
        (summing("card"), "discount"),
    ],
)
def test_elsewhere_it_declines(asked):
    cell = smt(*asked)
    assert cell.verdict == "unknown"
    assert any("`possibly`" in note for note in cell.notes)
