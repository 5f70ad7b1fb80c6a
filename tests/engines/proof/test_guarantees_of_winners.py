"""What each theorem about outcomes says of a winner, stated plainly and tried on real winners."""

import contextlib
from fractions import Fraction

import plain
import pytest
from plain_outcomes import groups, priceable
from support import elections

from axiomcheck import find_rule
from axiomcheck._engines.proof import guarantees, optimality
from axiomcheck._engines.proof.outcome_theorems import theorems_about
from axiomcheck._engines.proof.worths import COST, COUNT, Worth
from axiomcheck._errors import NoProofError
from axiomcheck._read.rules import read_rule


def what_groups_get(election, outcome, together):
    """For each group: the items that all approve, its share, and what it or each member gets."""
    for group, share in groups(election):
        ballots = [frozenset.union(*group)] if together else group
        yield frozenset.intersection(*group), share, [ballot & outcome for ballot in ballots]


def serves(election, outcome, worth, together):
    def value(items):
        return worth.fixed * len(items) + worth.rate * plain.cost(election, items)

    for common, share, gets in what_groups_get(election, outcome, together):
        best = max(map(value, gets))
        for item in common - outcome:
            cost = election.costs[item]
            if Fraction(best * cost, value({item})) + cost <= share:
                return False
        for due in plain.subsets(common):
            short = any(best + value({item}) <= value(due) for item in due - outcome)
            if short and plain.cost(election, due) <= share:
                return False
    return True


def is_covered(election, outcome):
    ballots = plain.voters(election)
    return all(
        plain.cost(election, some) * len(ballots)
        <= sum(bool(ballot & some) for ballot in ballots) * election.limit
        for some in plain.subsets(outcome)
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
    """The voters start with the limit between them, under every rule that is tried here."""
    measure = rule.name.removeprefix("max-")
    larger = {budget for budget in plain.budgets(election) if budget > outcome}
    match guarantee:
        case guarantees.NoRoom():
            return not larger
        case guarantees.SupersetsWin():
            return larger <= set(rule.winners(election))
        case optimality.Undominated():
            return is_undominated(election, outcome, measure)
        case optimality.GreatestTotal():
            best = max(plain.total(election, measure, each) for each in plain.budgets(election))
            return plain.total(election, measure, outcome) == best
        case guarantees.Bidders():  # Under the rules below, no item without supporters bids.
            return all(map(election.approvals, outcome))
        case guarantees.Covered():
            return is_covered(election, outcome)
        case guarantees.Priced():
            return priceable(election, outcome, strong=True)
        case guarantees.Served(worth, together):
            return serves(election, outcome, worth, together)
    raise AssertionError(f"{guarantee} needs a plain statement here")


def proved_guarantees(rule, ties):
    found = []
    for theorem in theorems_about(read_rule(rule), ties, [Worth(1, 1), COST, COUNT], unit=False):
        with contextlib.suppress(NoProofError):
            theorem.steps()
            found.append(theorem.guarantee)
    return found


SMALL = elections(2, 40, items=4, ballots=3, count=2)


@pytest.mark.parametrize(
    ("name", "ties", "fewest"),
    [
        ("mes-cost", "possible", 5),
        ("mes-card", "possible", 6),
        ("phragmen", "possible", 5),
        ("mes-cost-add1", "possible", 4),
        ("mes-cost-add1u", "possible", 3),
        ("greedy-card", "possible", 1),
        ("max-harmonic", "possible", 3),
        ("max-cover", "order", 3),
    ],
)
def test_every_winner_has_the_guarantees_whose_steps_hold(name, ties, fewest):
    rule = find_rule(name)
    proved = proved_guarantees(rule, ties)
    assert len(proved) >= fewest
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
