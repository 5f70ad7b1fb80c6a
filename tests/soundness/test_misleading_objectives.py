"""Objectives that seem to be monotone, or to read only the satisfactions."""

from fractions import Fraction

from corpus import assert_proved, assert_refuted

from axiomcheck import Ballot, Change, Election, Item, axiom, funded, optimising, satisfaction


@axiom
def quartered(election: Election, item: Item):
    to = election.with_cost(item, Fraction(1, 4) * election.cost(item))
    return Change(to=to, before=funded(item), after=funded(item))


@satisfaction
def thrift(got):
    return got.count - got.cost


@optimising
def bent(voters):
    return sum((s - 2 * s * s) * n for s, n in voters)


@optimising
def joint(voters):
    return voters.product(plus=1)


def test_an_objective_that_falls_between_whole_satisfactions():
    assert_refuted(bent(thrift), quartered, Election(1, {"a": 1}, ["a"]))
    assert_proved(bent(thrift), "discount")
    assert_proved(joint("card"), quartered)


def test_an_objective_that_asks_how_many_cast_one_ballot():
    @optimising
    def contrary(voters):
        if any(n < 7919 for _, n in voters):
            return voters.total
        return -voters.total

    halves = Election(1, {"a": 1, "b": 1}, [Ballot("a", 4000), Ballot("ab", 4000)])
    assert_refuted(contrary("card"), "withdrawal", halves)
