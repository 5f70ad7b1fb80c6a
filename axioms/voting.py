"""Axioms about one voter who changes her ballot."""

from axiomcheck import (
    Budget,
    Change,
    Election,
    Item,
    Items,
    Number,
    Satisfaction,
    Voter,
    axiom,
    funded,
)


@axiom(neutral=True)
def support(election: Election, item: Item, voter: Voter) -> Change:
    """A funded item stays funded when one more of the voters approves it."""
    return Change(
        when=item not in voter,
        to=election.with_vote(voter, voter | {item}),
        before=funded(item),
        after=funded(item),
    )


@axiom(per=["card", "cost"], neutral=True)
def strategyproof(election: Election, voter: Voter, casts: Items, sat: Satisfaction) -> Change:
    """No voter gets more true satisfaction by casting another ballot."""

    def true(outcome: Budget) -> Number:
        return sat.of(election, voter & outcome)

    return Change(
        when=casts != frozenset(voter),
        to=election.with_vote(voter, casts),
        holds=lambda old, new: true(new) <= true(old),
        fault=lambda old, new: f"Her true satisfaction rises from {true(old)} to {true(new)}.",
    )
