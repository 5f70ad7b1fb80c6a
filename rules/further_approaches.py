"""Approaches beyond the paper's three. Each makes a rule of every satisfaction function."""

from collections.abc import Iterator
from itertools import product

from axiomcheck import (
    Budget,
    Election,
    Greedy,
    Number,
    Pick,
    Prop,
    Rule,
    Run,
    Satisfaction,
    Satisfactions,
    approach,
    optimising,
    rule,
)


@optimising
def maxmin(satisfactions: Satisfactions) -> Number:
    """Every budget that is best for the least satisfied voter."""
    return satisfactions.least


@optimising
def leximin(satisfactions: Satisfactions) -> tuple[tuple[Number, Number], ...]:
    """Every budget that is best for the least satisfied voter, then for the next, and so on."""
    return satisfactions.leximin


@optimising
def nash(satisfactions: Satisfactions) -> Number:
    """Every budget of greatest product of 1 + satisfaction over the voters."""
    return satisfactions.product(plus=1)


@approach()
def hybrid(sat: Satisfaction) -> Rule:
    """The outcome of greedy or that of prop, whichever has the greater total satisfaction."""
    greedy, prop = Greedy(sat), Prop(sat)

    @rule(tied=True, neutral=True)
    def better(election: Election, run: Run, pick: Pick) -> Iterator[Budget]:
        def total(budget: Budget) -> Number:
            return sum(n * sat.of(election, own & budget, own) for own, n in election.ballots)

        scored = ([(total(won), won) for won in run(each, election)] for each in (greedy, prop))
        for pair in product(*scored):
            best = max(worth for worth, _ in pair)
            yield from pick([budget for worth, budget in pair if worth == best])

    return better
