from axiomcheck import Election, rule


@rule
def cheapest_first(election: Election) -> set[str]:
    """Fund the items that a third of the voters approve, cheapest first."""
    funded: set[str] = set()
    for item in sorted(election.items, key=election.cost):
        popular = 3 * election.approvals(item) >= election.voters
        if popular and election.fits(funded | {item}):
            funded.add(item)
    return funded
