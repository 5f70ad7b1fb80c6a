from axiomcheck import Change, Election, Item, axiom


@axiom(neutral=True)
def withdrawal(election: Election, item: Item) -> Change:
    """Withdrawing an item that is not funded leaves the outcome as it is."""
    return Change(
        to=election.only(other for other in election.items if other != item),
        holds=lambda old, new: item in old or new == old,
    )
