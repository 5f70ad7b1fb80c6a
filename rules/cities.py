"""The greedy rules that cities use. docs/reference/rules.md says which file names which rule."""

from axiomcheck import Bid, Budget, Election, Number, sequential


@sequential(rising=True, neutral=True)
def greedy_threshold(
    election: Election, funded: Budget, item: str, *, threshold: Number = 0
) -> Bid:
    """Go by approvals, and fund each item that fits and reaches the threshold (by default 0)."""
    return Bid(-election.approvals(item), when=election.approvals(item) >= threshold)


@sequential(overflow="stop", overspends=lambda left, cost: 5 * left >= 4 * cost, neutral=True)
def greedy_poznan(election: Election, funded: Budget, item: str) -> Bid:
    """Go by approvals to the first item that does not fit; overspend on it if 80% of it is left."""
    return Bid(-election.approvals(item))
