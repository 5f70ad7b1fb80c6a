"""The axioms about voters who come and go, twins and withdrawals, against their wording."""

from random import Random

import plain
import plain_changes
import pytest
from support import READINGS, elections, violates

from axiomcheck import Ballot, Election, InputError, find_axiom, find_rule, rule
from axiomcheck._model.election import instance_of


def arbitrary_winners(election, ordered=False):
    """One to three budgets, which depend on the election in no orderly way, and not on names."""
    budgets = plain.budgets(election)
    ballots = sorted([item in b for item in election.items] for b in plain.voters(election))
    random = Random(repr((election.limit, list(election.costs.values()), ballots)))
    chosen = random.choices(budgets[-3:], k=random.choice((1, 1, 2, 3)))
    return {max(chosen, key=lambda b: [i in b for i in election.items])} if ordered else {*chosen}


@rule(tied=True)
def arbitrary(election):
    return arbitrary_winners(election)


@pytest.mark.parametrize("ties", READINGS)
@pytest.mark.parametrize("name", plain_changes.AXIOMS)
def test_each_reading_of_ties_is_the_catalogues(name, ties):
    answers = set()
    for election in elections(name, 50, items=3, ballots=3, cost=2, count=2):
        expected = plain_changes.violates(arbitrary_winners, name, election, ties)
        assert violates(arbitrary, name, election, ties) == expected, election
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize("name", plain_changes.AXIOMS)
@pytest.mark.parametrize("real", ["mes-cost", "prop-cover"])
def test_real_rules_are_judged_as_by_the_wording(real, name):
    for number, election in enumerate(elections(real, 16, items=4, ballots=3, cost=3, count=2)):
        ties = READINGS[number % 4]
        expected = plain_changes.violates(real, name, election, ties)
        assert violates(find_rule(real), name, election, ties) == expected, election


TOWN = Election(3, {"a": 1, "a2": 2, "7": 2}, [["a"], Ballot({"a", "7"}, 3)])


def test_voters_join_and_leave():
    assert TOWN.with_voters([[], Ballot(["a"], 2)]).ballots == (
        Ballot(frozenset(), 1),
        Ballot({"a"}, 3),
        Ballot({"a", "7"}, 3),
    )
    assert TOWN.without_voters([["a"], ["a", "7"]]).ballots == (Ballot({"a", "7"}, 2),)
    assert TOWN.only_voters([["a"]]) == Election(3, TOWN.costs, [["a"]])


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda: TOWN.with_voters({"a", "7"}), r"write \[ballot\] for one voter"),
        (lambda: TOWN.with_voters([["b"]]), "ballot 1: .*'b'"),
        (lambda: TOWN.with_voters([Ballot({"a"}, 0)]), "positive whole number"),
        (lambda: TOWN.without_voters([["a"], ["a"]]), "too few voters"),
        (lambda: TOWN.only_voters([["7"]]), "too few voters"),
    ],
)
def test_a_slip_about_voters_is_refused(change, complaint):
    with pytest.raises(InputError, match=complaint):
        change()


def test_an_unused_name_is_no_items():
    assert list(map(TOWN.unused_name, ["a", "7", "b"])) == ["a3", "7.2", "b"]


def test_every_group_is_listed_once_and_lazily():
    form = find_axiom("consistency").form
    groups = [tuple(choice["group"]) for choice in form.choices(instance_of(TOWN), 2)]
    assert len(groups) == len(set(groups)) == 2 * 4 - 1
    city = TOWN.with_voters([Ballot([], 10**11)])
    assert next(form.choices(instance_of(city), 2))["group"].count == 1
