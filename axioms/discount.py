"""Discount monotonicity."""

from axiomcheck import Change, Election, Item, axiom, funded


@axiom(neutral=True)
def discount(election: Election, item: Item) -> Change:
    """A funded item stays funded when its cost falls by 1."""
    return Change(
        when=election.cost(item) >= 2,
        to=election.with_cost(item, election.cost(item) - 1),
        before=funded(item),
        after=funded(item),
    )
