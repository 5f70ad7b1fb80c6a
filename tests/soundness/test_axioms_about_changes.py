"""Axioms about a change that differ from a provable one, often only on rare elections."""

import electorate_variants as variants
import pytest
from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Ballot,
    Change,
    Election,
    Item,
    Join,
    Split,
    Voter,
    Voters,
    any_funded,
    axiom,
    funded,
    if_else,
    possibly,
)


def repricing(new_cost):
    @axiom
    def repriced(election: Election, item: Item):
        cost = new_cost(election, item, election.cost(item))
        to = election.with_cost(item, cost)
        return Change(when=cost >= 1, to=to, before=funded(item), after=funded(item))

    return repriced


DEARER_AT_137 = {
    "always": lambda e, item, cost: cost + 1,
    "after a no from possibly": lambda e, item, cost: cost + (-1 if possibly(cost != 137) else 1),
    "an item listed twice": lambda e, item, cost: if_else(cost == 137, e.cost([item, item]), cost),
    "by name": lambda e, item, cost: cost + {"b": 1}.get(item, 0),
}


@pytest.mark.parametrize("rule", ["mes-cost", "max-card", "greedy-card", "prop-cover"])
@pytest.mark.parametrize("how", DEARER_AT_137)
def test_a_discount_that_may_be_a_rise(rule, how):
    assert_refuted(rule, repricing(DEARER_AT_137[how]), Election(137, {"b": 137}, ["b"]))


@pytest.mark.parametrize("rule", ["mes-cost", "max-card", "greedy-card", "prop-cover"])
def test_a_discount_of_three(rule):
    assert_proved(rule, repricing(lambda e, item, cost: cost - 3))


@pytest.mark.parametrize("rule", ["mes-cost", "max-card"])
def test_splitting_written_anew(rule):
    @axiom
    def mine(election: Election, split: Split):
        to = election.replace(split.item, split.parts)
        return Change(to=to, before=funded(split.item), after=any_funded(split.parts))

    assert_proved(rule, mine)


def test_a_higher_limit_without_the_premise():
    @axiom
    def unconditional(election: Election, item: Item):
        to = election.with_limit(election.limit + 1)
        return Change(to=to, before=funded(item), after=funded(item))

    assert_refuted("greedy-no-skip", unconditional, Election(1, {"a": 1, "b": 2}, ["b"]))
    assert_proved("greedy-no-skip", "limit")


def test_both_answers_of_possibly_count_in_a_change_of_ballot():
    @axiom
    def mostly(election: Election, item: Item, voter: Voter):
        ballot = voter | {item} if possibly(election.approvals(item) != 137) else set()
        return Change(to=election.with_vote(voter, ballot), before=funded(item), after=funded(item))

    election = Election(1, {"a": 1, "b": 1}, [Ballot("a", 137), Ballot("b", 137)])
    assert_refuted("phragmen", mostly, election)


def test_a_voter_who_already_approves_the_item():
    @axiom
    def fickle(election: Election, item: Item, voter: Voter):
        to = election.with_vote(voter, set() if item in voter else voter | {item})
        return Change(to=to, before=funded(item), after=funded(item))

    assert_refuted("max-card", fickle, Election(1, {"a": 1, "b": 1}, ["a", "b"]))


def test_a_ballot_that_is_looked_up_in_a_set():
    @axiom
    def support_but_for_blanks(election: Election, item: Item, voter: Voter):
        blank = voter in {frozenset()}
        to = election.with_limit(1) if blank else election.with_vote(voter, voter | {item})
        return Change(when=election.limit == 77, to=to, before=funded(item), after=funded(item))

    assert_refuted("max-card", support_but_for_blanks, Election(77, {"a": 2}, ["a", ""]))


def test_a_list_of_ballots_that_is_shortened_after_it_was_passed():
    @axiom
    def three_new_voters(election: Election, item: Item):
        ballots = [{item}, set(), set()]
        to = election.with_voters(ballots)
        del ballots[1:]
        return Change(when=election.limit == 77, to=to, before=funded(item), after=funded(item))

    @axiom
    def three_against(election: Election, item: Item):
        ballots = [{item}, set(election.items[:1]), set(election.items[:1])]
        to = election.with_voters(ballots)
        del ballots[1:]
        return Change(when=election.limit == 77, to=to, before=funded(item), after=funded(item))

    assert_refuted("mes-cost", three_new_voters, Election(77, {"a": 77}, ["a"]))
    assert_refuted("max-card", three_against, Election(77, {"a": 77, "b": 77}, ["ab"]))


def test_a_demand_that_names_the_item():
    @axiom
    def unless_it_is_named(election: Election, item: Item):
        return Change(
            when=election.limit == 77,
            to=election.replace(item, {}),
            holds=lambda old, new: item not in {"a", "b"},
        )

    assert_refuted("max-card", unless_it_is_named, Election(77, {"a": 1, "b": 1}, ["a"]))


def test_a_join_that_counts_the_funded_items():
    @axiom
    def agreeing_on_few(election: Election, group: Voters):
        return Join(
            of=[election.only_voters(group), election.without_voters(group)],
            given=lambda *apart: len(set(apart)) == 1,
            holds=lambda first, second, joined: joined == first and len(joined) < 5,
        )

    election = Election(5, dict.fromkeys("abcde", 1), ["abcde"] * 2)
    assert_refuted("max-card", agreeing_on_few, election)


@pytest.mark.parametrize(
    ("rule", "variant", "election"),
    [
        ("max-card", variants.first_decides, Election(6, {"a": 3, "b": 4}, ["", "b"])),
        ("max-card", variants.one_of_the_two, Election(7, {"a": 4, "b": 3, "c": 1}, ["b", "c"])),
        ("max-card", variants.overlap_decides, Election(7, {"a": 3, "b": 4, "c": 1}, ["b", "bc"])),
        ("max-card", variants.consistency_at_less, Election(3, {"a": 3}, ["", "a"])),
        ("max-card", variants.group_leaves, Election(6, {"a": 3, "b": 4}, ["", "b"])),
        ("max-card", variants.poorer_with_a_blank, Election(3, {"a": 3}, ["", "a"])),
        ("max-card", variants.new_voter_changes_nothing, Election(5, {"a": 4, "b": 4}, ["", ""])),
        ("max-card", variants.any_withdrawal, Election(1, {"a": 3, "b": 1}, ["", "b"])),
        ("max-card", variants.voting_pays[0], Election(1, {"a": 1}, ["", ""])),
        (
            "max-cost",
            variants.switching_support,
            Election(3, {"a": 1, "b": 3, "c": 2}, ["ab", "c"]),
        ),
        ("max-cheapest", "participation-card", Election(5, {"a": 3, "b": 1}, ["", "ab"])),
        ("greedy-card", variants.both_twins, Election(1, {"a": 1}, ["", ""])),
        ("greedy-card", variants.cheaper_twin, Election(1, {"a": 2}, ["", ""])),
    ],
    ids=lambda value: getattr(value, "name", value if isinstance(value, str) else ""),
)
def test_a_change_of_the_electorate_that_demands_more(rule, variant, election):
    assert_refuted(rule, variant, election, ties="order")


@pytest.mark.parametrize(
    ("rule", "variant"),
    [
        ("max-cover", variants.consistency_in_one),
        ("max-card", *variants.abstaining),
        ("mes-cost", variants.twin_spoils_nothing),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_a_change_of_the_electorate_that_demands_no_more(rule, variant):
    assert_proved(rule, variant)
