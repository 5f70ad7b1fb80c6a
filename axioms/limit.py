"""Limit monotonicity."""

from axiomcheck import Change, Election, Item, axiom, funded


@axiom(neutral=True)
def limit(election: Election, dropped: Item) -> Change:
    """A funded item stays funded when the limit rises by 1, if no item costs the new limit."""
    old, new = election.limit, election.limit + 1
    return Change(
        when=election.every_cost(lambda cost: (cost <= old) | (cost > new)),
        to=election.with_limit(new),
        before=funded(dropped),
        after=funded(dropped),
    )
