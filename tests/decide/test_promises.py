"""A promise is tried before it is used, and a verdict names those that it rests on."""

import pytest
from support import AXIOMS, RULES

from axiomcheck import (
    Bid,
    Change,
    DefinitionError,
    Election,
    Item,
    Objection,
    Outcome,
    Premise,
    audit,
    axiom,
    check,
    find_axiom,
    find_rule,
    funded,
    rule,
    sequential,
    table,
)
from axiomcheck._decide.axiom_trials import broken_promise
from axiomcheck._decide.rule_trials import rule_fault
from axiomcheck._question.question import Question


@sequential(rising=True)
def late_bidder(election, so_far, item):
    return None if item == election.items[-1] and not so_far else Bid(election.cost(item))


def unanimous(items):
    names = [f"p{k}" for k in range(items)]
    return Election(items, dict.fromkeys(names, 1), [names])


def test_a_false_rising_changes_no_outcome():
    assert len(late_bidder.outcome(unanimous(9))) == 9
    for use in (lambda: late_bidder.outcome(unanimous(40)), lambda: check(late_bidder, "budget")):
        with pytest.raises(DefinitionError, match=r"(?s)rising=True.*on Election\("):
            use()


def test_a_rising_that_fails_only_on_the_election_at_hand():
    @sequential(rising=True)
    def rare(election, so_far, item):
        return None if item == "p30" and not so_far else Bid(1)

    with pytest.raises(DefinitionError, match="rising=True, but the item p30"):
        rare.outcome(unanimous(40))


def test_an_audit_names_the_rising_that_it_relied_on():
    (cell,) = audit(unanimous(25), "greedy-no-skip", "budget").files[0].cells
    assert cell.trusts == ("the promise `rising=True` of greedy-no-skip",)


@pytest.mark.parametrize("engine", ["exhaustive", "smt"])
def test_a_false_neutral_on_an_axiom_is_refused_with_an_example(engine):
    @axiom(neutral=True)
    def by_place(election: Election, outcome: Outcome):
        first, last = election.items[0], election.items[-1]
        cheaper = election.cost(first) <= election.cost(last)
        return first in outcome or last not in outcome or cheaper

    @axiom(neutral=True)
    def by_name(election: Election, item: Item):
        to = election.with_cost(item, election.cost(item) + (item == "b"))
        return Change(to=to, before=funded(item), after=funded(item))

    for false in (by_place, by_name):
        with pytest.raises(DefinitionError, match=r"(?s)neutral=True.*on Election\("):
            check("max-card", false, engine=engine)


def test_a_rule_that_favours_the_middle_item_is_not_neutral():
    @rule(neutral=True)
    def middle(election):
        item = election.items[len(election.items) // 2]
        return [item] if len(election.items) % 2 and election.fits(item) else []

    with pytest.raises(DefinitionError, match="neutral=True"):
        check(middle, "discount")


def test_a_false_guarded_is_refused():
    @axiom
    def careless(election: Election, outcome: Outcome):
        for other in election.budgets(guarded=True):
            yield Objection(len(other) > len(outcome), "{other} is larger.", other=other)

    with pytest.raises(DefinitionError, match="guarded=True"):
        check("max-card", careless)


def test_a_false_implication_between_outcomes_is_refused():
    @axiom(implies="ejr-card")
    def weak(election: Election, outcome: Outcome):
        return election.fits(outcome)

    made = table("mes-card", [weak, "ejr-card"], samples=20, items=2)
    assert "cannot imply ejr-card: the outcome {}" in made["mes-card", "weak"].error


def test_a_verdict_lists_the_promises_that_it_rests_on():
    enumerated = check("phragmen", "discount", engine="exhaustive", items=2)
    assert enumerated.trusts == ("the promise `neutral=True` of phragmen and discount",)
    assert enumerated.trusts[0] in " ".join(str(enumerated).split())
    assert not check("phragmen", "discount", engine="exhaustive", items=2, ties="order").trusts
    assert "guarded=True" in check("max-card", "pareto-card", engine="smt", items=2).trusts[-1]


@pytest.mark.slow
@pytest.mark.parametrize("name", AXIOMS)
def test_the_built_in_axioms_keep_their_promises(name):
    promising = find_axiom(name)
    assert broken_promise(promising, list(map(find_axiom, promising.implies)), 60) == ""


@pytest.mark.slow
@pytest.mark.parametrize("name", RULES)
def test_the_built_in_rules_keep_their_promises(name):
    assert rule_fault(Question(find_rule(name), find_axiom("budget"), "possible"), 60) == ""


@pytest.mark.usefixtures("only_shrunk")
def test_an_axiom_about_one_outcome_states_its_premise():
    def demanding(least):
        @axiom
        def rich(election: Election, outcome: Outcome):
            yield Premise(election.limit >= least * election.cost(election.items))
            yield Objection(len(outcome) < len(election.items), "something is left out.")

        return rich

    sampled = check("greedy-card", demanding(1), engine="fuzz", samples=400)
    assert 0 < sampled.samples.met_premise < sampled.samples.tried / 2
    assert check("greedy-card", demanding(10**6), engine="fuzz", samples=50).verdict == "unknown"
    assert check("greedy-card", demanding(10**6), engine="smt", items=2).verdict == "bounded"
    assert check("greedy-card", demanding(0), engine="smt").verdict == "violated"


def test_without_a_premise_none_is_said_to_be_met():
    cell = check("max-card", "pareto-card", engine="fuzz", samples=50)
    assert "met the premise" not in str(cell) and "states no premise" in str(cell)
    cohesive = check("mes-card", "ejr-card", engine="fuzz", samples=400).samples
    assert cohesive.premise_stated and cohesive.met_premise < cohesive.tried
