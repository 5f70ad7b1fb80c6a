"""Merging monotonicity."""

from axiomcheck import Change, Election, Merge, axiom, funded


@axiom(neutral=True)
def merging(election: Election, merge: Merge) -> Change:
    """When funded items with the same supporters become one, it is funded."""
    return Change(
        to=election.replace(merge.items, {merge.into: election.cost(merge.items)}),
        before=funded(merge.items),
        after=funded(merge.into),
    )
