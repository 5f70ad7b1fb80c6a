"""Splitting monotonicity, and its strong form."""

from axiomcheck import Change, Election, Split, any_funded, axiom, funded


@axiom(neutral=True)
def splitting(election: Election, split: Split) -> Change:
    """When a funded item is split into parts, some part is funded."""
    return Change(
        to=election.replace(split.item, split.parts),
        before=funded(split.item),
        after=any_funded(split.parts),
    )


@axiom(implies=["splitting"], neutral=True)
def strong_splitting(election: Election, split: Split) -> Change:
    """When a funded item is split into parts, every part is funded."""
    return Change(
        to=election.replace(split.item, split.parts),
        before=funded(split.item),
        after=funded(split.parts),
    )
