"""What each theorem about outcomes says of a winner, stated plainly and tried on real winners."""

import contextlib

import plain
import pytest
from plain_outcomes import groups, priceable
from support import elections

from axiomcheck import find_rule
from axiomcheck._engines.proof import guarantees
from axiomcheck._engines.proof.outcome_theorems import theorems_about
from axiomcheck._errors import NoProofError
from axiomcheck._read.rules import read_rule


def what_groups_get(election, outcome, together):
    """For each group: the items that all approve, its share, and what it or each member gets."""
    for group, share in groups(election):
        ballots = [frozenset.union(*group)] if together else group
        yield frozenset.intersection(*group), share, [ballot & outcome for ballot in ballots]


def serves_cohesive_groups(election, outcome, by, together):
    def enough(got, due):
        if by == "count":
            return len(got) >= len(due)
        cost, owed = plain.cost(election, got), plain.cost(election, due)
        return all(cost + election.costs[item] > owed for item in due - outcome)

    return all(
        any(enough(got, due) for got in gets)
        for common, share, gets in what_groups_get(election, outcome, together)
        for due in plain.subsets(common)
        if plain.cost(election, due) <= share
    )


def serves_supporters(election, outcome, by, together):
    def worth(got, cost):
        return (len(got) + 1) * cost if by == "count" else plain.cost(election, got) + cost

    return all(
        any(worth(got, election.costs[item]) > share for got in gets)
        for common, share, gets in what_groups_get(election, outcome, together)
        for item in common - outcome
    )


def is_undominated(election, outcome, satisfaction):
    def values(budget):
        return [plain.pleased(election, satisfaction, b & budget) for b in plain.voters(election)]

    ours = values(outcome)
    return all(
        theirs == ours or any(other < own for other, own in zip(theirs, ours, strict=True))
        for theirs in map(values, plain.budgets(election))
    )


def holds(guarantee, rule, election, outcome):
    larger = {budget for budget in plain.budgets(election) if budget > outcome}
    match guarantee:
        case guarantees.NoRoom():
            return not larger
        case guarantees.SupersetsWin():
            return larger <= set(rule.winners(election))
        case guarantees.Optimal():
            return is_undominated(election, outcome, rule.name.removeprefix("max-"))
        case guarantees.Priced(above):
            return priceable(election, outcome, strong=above)
        case guarantees.CohesiveGroupsServed(by, together):
            return serves_cohesive_groups(election, outcome, by, together)
        case guarantees.SupportersServed(by, together):
            return serves_supporters(election, outcome, by, together)
    raise AssertionError(f"{guarantee} needs a plain statement here")


def proved_guarantees(rule, ties):
    found = []
    for theorem in theorems_about(read_rule(rule), ties):
        with contextlib.suppress(NoProofError):
            theorem.steps()
            found.append(theorem.guarantee)
    return found


SMALL = elections(2, 40, items=4, ballots=3, count=2)


@pytest.mark.parametrize(
    ("name", "ties", "at_least"),
    [
        ("mes-cost", "possible", 6),
        ("mes-card", "possible", 6),
        ("phragmen", "possible", 5),
        ("mes-cost-add1", "possible", 6),
        ("mes-cost-add1u", "possible", 5),
        ("greedy-card", "possible", 1),
        ("max-harmonic", "possible", 2),
        ("max-cover", "order", 2),
    ],
)
def test_every_winner_has_the_guarantees_whose_steps_hold(name, ties, at_least):
    rule = find_rule(name)
    proved = proved_guarantees(rule, ties)
    assert len(proved) >= at_least
    for election in SMALL:
        for winner in [rule.outcome(election)] if ties == "order" else rule.winners(election):
            failed = [each for each in proved if not holds(each, rule, election, winner)]
            assert not failed, election


@pytest.mark.parametrize("name", ["mes-cost", "mes-card", "phragmen", "max-card", "greedy-card"])
def test_each_plain_statement_fails_of_some_budget(name):
    rule = find_rule(name)
    cases = [(election, budget) for election in SMALL for budget in plain.budgets(election)]
    for guarantee in proved_guarantees(rule, "possible"):
        assert not all(holds(guarantee, rule, *case) for case in cases), guarantee
