"""`implies` and `compare`."""

import pytest
from support import sets

from axiomcheck import (
    DefinitionError,
    Election,
    Greedy,
    Outcome,
    Split,
    Voter,
    axiom,
    compare,
    compatible,
    find_rule,
    implies,
    minimum,
    rule,
    satisfaction,
)

SMALL = {"items": 2, "samples": 100, "timeout": 600}


def test_a_missing_implication_has_a_smallest_witness(cli):
    done = cli("implies", "exhaustive", "pareto-card", "--format", "json")
    told, witness = done.json, done.json["witness"]
    assert (done.status, told["verdict"], told["bounds"]) == (1, "violated", None)
    assert (told["premises"], told["conclusion"]) == (["exhaustive"], "pareto-card")
    (ballot,) = witness["election"]["ballots"]
    assert witness["minimal"] and len(witness["election"]["costs"]) == 2 and ballot["count"] == 1
    assert len(witness["outcome"]) == 1 and witness["outcome"] != ballot["approves"]


def test_every_premise_counts():
    @axiom
    def frugal(election: Election, outcome: Outcome):
        return len(outcome) <= 1

    @axiom
    def active(election: Election, outcome: Outcome):
        return len(outcome) >= 1

    @axiom
    def single(election: Election, outcome: Outcome):
        return len(outcome) == 1

    assert len(implies([active], single).witness.outcome) == 2
    assert implies([frugal], single).witness.outcome == set()
    both = implies([frugal, active], single, **SMALL)
    assert both.verdict in ("bounded", "proved") and both


def test_a_declared_implication_is_no_proof():
    @axiom(implies=["exhaustive"])
    def anything(election: Election, outcome: Outcome):
        return True

    assert implies([anything], "exhaustive").verdict == "violated"


def test_the_domain_restricts_an_implication():
    assert implies("pareto-card", "pareto-cost").verdict == "violated"
    answer = implies("pareto-card", "pareto-cost", domain="unit-cost", **SMALL)
    assert (answer.verdict, answer.domain) == ("proved", ("unit-cost",))


def test_an_axiom_about_each_voter_speaks_only_of_ballots_that_are_cast():
    @axiom
    def served(election: Election, outcome: Outcome, voter: Voter):
        return not voter.isdisjoint(outcome)

    @axiom
    def generous(election: Election, outcome: Outcome):
        return len(outcome) == len(election.items)

    answer = implies([served], generous)
    assert answer.verdict == "violated" and answer.witness.election.voters == 1


def test_implies_refuses_what_it_cannot_ask(cli):
    assert cli("implies", "discount", "budget").refused("discount is about a change")
    assert cli("implies", "budget", "ejr-card,pjr-card").refused("the conclusion is one axiom")


def test_rules_that_coincide(cli):
    done = cli("compare", "greedy-card", "prop-cost", "--format", "json")
    told = done.json
    assert (done.status, told["verdict"], told["witness"]) == (0, "proved", None)
    assert told["rules"] == ["greedy-card", "prop-cost"] and told["proof"]["steps"]


def test_rules_that_differ():
    witness = compare("mes-cost", "mes-card").witness
    assert witness.minimal and (len(witness.election.items), witness.election.voters) == (2, 1)
    for name, winners in zip(("mes-cost", "mes-card"), witness.winners, strict=True):
        assert winners == find_rule(name).winners(witness.election)


def test_a_domain_or_the_order_can_make_rules_agree():
    assert compare("max-card", "max-cost").verdict == "violated"
    answer = compare("max-card", "max-cost", domain="unit-cost", **SMALL)
    assert (answer.verdict, answer.bounds.items, answer.bounds.voters) == ("bounded", 2, None)
    assert sets(*compare("max-card", "greedy-card").witness.winners[0]) == sets("", "a")
    assert len(compare("max-card", "greedy-card", ties="order").witness.election.items) == 3


def test_a_difference_at_one_large_cost_is_found():
    @satisfaction
    def capped(got):
        return minimum(got.cost, 1_000_003)

    witness = compare(Greedy(capped), "greedy-cost", **SMALL).witness
    assert max(witness.election.costs.values()) > 1_000_003


def test_a_rule_with_one_outcome_is_compared_by_order():
    @rule
    def mine(election):
        chosen = set()
        for item in sorted(election.items, key=election.approvals, reverse=True):
            chosen |= {item} if election.fits(chosen | {item}) else set()
        return chosen

    tied = compare(mine, "greedy-card")
    assert tied.verdict == "violated" and "--ties order" in tied.notes[0]
    assert compare(mine, "greedy-card", ties="order", voters=2, **SMALL).verdict == "bounded"


def test_a_faulty_rule_is_named():
    @rule
    def spendthrift(election):
        return election.items

    with pytest.raises(DefinitionError, match=r"rule 'spendthrift'.*overspends"):
        compare("greedy-card", spendthrift)


def test_a_rule_of_pabutools():
    pytest.importorskip("pabutools")
    from pabutools.election import Cost_Sat
    from pabutools.rules import greedy_utilitarian_welfare

    from axiomcheck.pabutools import wrap_rule

    theirs = wrap_rule(greedy_utilitarian_welfare, sat_class=Cost_Sat, resoluteness=False)
    assert compare(theirs, "prop-cost", voters=2, cost=2, **SMALL).verdict == "bounded"
    assert compare(theirs, "greedy-cost", **SMALL).verdict == "violated"


@pytest.mark.filterwarnings("ignore:.*shadows a built-in")
def test_two_rules_of_one_name_are_never_taken_for_one():
    assert compare("mes-cost-add1:step=2", "mes-cost-add1:step=2").verdict == "proved"
    for name in ("phragmen", "nash-card"):
        mine = rule(name=name)(lambda election: set())
        for pair in ((mine, name), (name, mine)):
            with pytest.raises(DefinitionError, match="reuses the name"):
                compare(*pair)


def test_an_outcome_meets_an_axiom_only_if_it_does_for_every_split():
    @axiom
    def few_parts(election: Election, outcome: Outcome, split: Split):
        return split.item not in outcome or len(split.parts) < 4

    @axiom
    def cheap(election: Election, outcome: Outcome):
        return all(election.cost(item) < 4 for item in outcome)

    box = {"items": 1, "voters": 1, "samples": 5, "timeout": 600}
    found = implies(few_parts, cheap, **box)
    assert (found.verdict, found.bounds.cost) == ("bounded", 6)
    assert implies("exhaustive", few_parts, **box).verdict == "violated"
    assert compatible(["exhaustive", few_parts], cost=4, **box).verdict == "impossible"
