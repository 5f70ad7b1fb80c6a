"""False variants that look like proved cells, and a second solver on the steps of the true ones."""

import pytest
import user_domains as theirs
from test_proofs import by_cvc5

from axiomcheck import (
    Ballot,
    Change,
    Election,
    Greedy,
    Item,
    Join,
    Max,
    Objection,
    Outcome,
    Voter,
    Voters,
    axiom,
    domain,
    find_axiom,
    find_rule,
    funded,
    if_else,
    largest_group,
    negate,
    optimising,
    payable,
    possibly,
    satisfaction,
    stepwise,
)
from axiomcheck._define.catalogue import find_satisfaction, select_domains
from axiomcheck._engines.proof.coincide import coinciding
from axiomcheck._engines.proof.fixed_costs import fixed_costs
from axiomcheck._engines.proof.prover import prove_within
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question

UNIT = select_domains("unit-cost")
card = find_satisfaction("card")


def found(rule, demand):
    rule = find_rule(rule) if isinstance(rule, str) else rule
    return rule, find_axiom(demand) if isinstance(demand, str) else demand


def proof_of(rule, demand, domains=()):
    try:
        return prove_within(*found(rule, demand), "possible", domains)
    except NoProofError:
        return None


def violates(rule, demand, election):
    return Question(*found(rule, demand), "possible").examine(instance_of(election))[1] is not None


@optimising
def with_bonus(satisfactions):
    return satisfactions.total + if_else(satisfactions.least >= 100, 150, 0)


def test_an_objective_that_is_the_total_only_for_small_satisfactions_is_not_taken_for_it():
    rule, costs = with_bonus("cost"), {"a": 200, "b": 100, "c": 100}
    assert rule.winners(Election(200, costs, ["ab", "ab", "c"])) == ({"b", "c"},)
    election = Election(200, costs, [Ballot("ab", 4), Ballot("c", 2)])
    assert violates(rule, "consistency", election)
    assert not proof_of(rule, "consistency")


def test_an_objective_that_is_the_total_is_still_known_for_it():
    rule = optimising(name="halves")(lambda voters: 2 * voters.total - voters.total)("cost")
    assert proof_of(rule, "consistency")


@satisfaction
def sated(got):
    return got.count if possibly(got.count < 13) else 0


@stepwise
def capped(gain, cost):
    return gain if possibly(gain != 12_345) else 0


def test_what_follows_a_no_from_possibly_is_not_left_unread():
    names = "abcdefghijklm"
    assert len(Max(sated).outcome(Election(13, dict.fromkeys(names, 1), [names]))) == 12
    assert not proof_of(Max(sated), "budget")
    assert not proof_of(Max(sated), "pareto-card")
    assert not coinciding([Greedy(card), Greedy(sated), capped(card)])


@axiom
def agreeing_on_few(election: Election, group: Voters):
    return Join(
        of=[election.only_voters(group), election.without_voters(group)],
        given=lambda *apart: len(set(apart)) == 1,
        holds=lambda first, second, joined: joined == first and len(joined) < 5,
    )


@axiom
def support_but_for_blanks(election: Election, item: Item, voter: Voter):
    blank = voter in {frozenset()}
    return Change(
        when=election.limit == 77,
        to=election.with_limit(1) if blank else election.with_vote(voter, voter | {item}),
        before=funded(item),
        after=funded(item),
    )


@axiom
def withdrawal_at_49(election: Election, item: Item):
    return Change(
        when=election.limit == 49,
        to=election.replace(item, {}),
        holds=lambda old, new: 1 / election.limit * election.limit >= 1,
    )


@axiom
def rounded_participation(election: Election, voter: Voter):
    def holds(old, new):
        before, after = (card.of(election, voter & outcome) for outcome in (old, new))
        return after <= (before + 1) / 49 * 49 - 1

    return Change(when=election.limit == 49, to=election.without_voters([voter]), holds=holds)


@axiom
def three_new_voters(election: Election, item: Item):
    ballots = [{item}, set(), set()]
    larger = election.with_voters(ballots)
    del ballots[1:]
    return Change(when=election.limit == 77, to=larger, before=funded(item), after=funded(item))


@axiom
def unless_it_is_named(election: Election, item: Item):
    return Change(
        when=election.limit == 77,
        to=election.replace(item, {}),
        holds=lambda old, new: item not in {"a", "b"},
    )


@pytest.mark.parametrize(
    ("demand", "election"),
    [
        (agreeing_on_few, Election(5, dict.fromkeys("abcde", 1), ["abcde"] * 2)),
        (support_but_for_blanks, Election(77, {"a": 2}, ["a", ""])),
        (withdrawal_at_49, Election(49, {"a": 1, "b": 1}, ["a"])),
        (rounded_participation, Election(49, {"a": 1}, ["a", ""])),
        (unless_it_is_named, Election(77, {"a": 1, "b": 1}, ["a"])),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_change_that_fails_only_on_rare_elections_is_not_proved(demand, election):
    assert violates("max-card", demand, election)
    assert not proof_of("max-card", demand)


def test_a_list_of_ballots_is_read_when_it_is_passed():
    assert not proof_of("max-card", three_new_voters)


def test_a_domain_cannot_look_up_its_first_item_unnoticed():
    @domain
    def unit_unless_named(election):
        return election.items[0] in {"park"} or election.every_cost(lambda cost: cost == 1)

    assert fixed_costs((unit_unless_named,)) is None


def group_axiom(claim):
    @axiom(name="claims")
    def claims(election: Election, outcome: Outcome):
        def objection(item):
            group = largest_group(election, lambda b: claim(election, b & outcome, {item}), {item})
            return Objection(group > 0, "{item}", item=item)

        return (objection(item) for item in election.items if item not in outcome)

    return claims


def endowed_above(amount):
    @axiom(name="endowed")
    def endowed(election: Election, outcome: Outcome):
        cost, fits = election.cost, election.fits
        paid = payable(election, outcome, keeping=cost, among=fits, above=amount(election.limit))
        return Objection(negate(paid), "")

    return endowed


TWO_HALVES = Election(2, {"a": 1, "b": 1, "c": 1}, ["ab", "c"])


@pytest.mark.parametrize(
    ("true", "false"),
    [
        (
            group_axiom(lambda e, got, p: e.cost(got | p)),
            group_axiom(lambda e, got, p: e.cost(got | p) - 1),
        ),
        (endowed_above(lambda limit: limit), endowed_above(lambda limit: 2 * limit)),
    ],
    ids=["largest_group", "above"],
)
def test_a_guarantee_is_proved_up_to_its_edge_and_no_further(true, false):
    assert proof_of("mes-cost", true)
    assert violates("mes-cost", false, TWO_HALVES)
    assert not proof_of("mes-cost", false)


CELLS = [
    ("max-harmonic", "participation-card", ()),
    ("max-cost", "participation-cost", ()),
    ("max-cheapest", "support-new-voter", ()),
    ("prop-cover", "support-new-voter", ()),
    ("phragmen-skip", "support-new-voter", ()),
    ("max-harmonic", "support-set-new-voter", ()),
    ("max-cost", "support-set", ()),
    ("prop-card", "support-set", ()),
    ("greedy-card", "exhaustive", ()),
    ("mes-cost", "jr-card", ()),
    ("mes-cost", "ejr-plus-cost", ()),
    ("mes-card", "ejr-plus-card", ()),
    ("mes-card", "priceable-strong", ()),
    ("phragmen", "pjr-plus", ()),
    ("phragmen", "priceable-strong", ()),
    ("mes-cost", "ejr-card", UNIT),
    ("mes-cost", "ejr-plus-card", UNIT),
    ("phragmen-skip", "limit", UNIT),
    ("max-cost", "limit", (theirs.one_price,)),
]


@pytest.mark.parametrize(("rule", "demand", "domains"), CELLS)
def test_cvc5_rechecks_every_step(rule, demand, domains):
    steps = proof_of(rule, demand, domains).steps
    assert {by_cvc5(step.smtlib) for step in steps} == {"unsat"}
