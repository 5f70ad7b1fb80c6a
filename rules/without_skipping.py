"""The greedy rule as some cities run it."""

from axiomcheck import Bid, Budget, Election, sequential


@sequential(overflow="stop", rising=True, neutral=True)
def greedy_no_skip(election: Election, funded: Budget, item: str) -> Bid:
    """Go by number of approvals, and stop at the first item that does not fit."""
    return Bid(-election.approvals(item), when=election.cost(item) <= election.limit)
