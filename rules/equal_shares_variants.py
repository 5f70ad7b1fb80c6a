"""Bounded Overspending and Exact Equal Shares, in which voters also start with equal shares."""

from axiomcheck import Accounts, Bid, Election, Number, ratio, sequential

shares = sequential(start=Accounts.equal_shares, rising=True, neutral=True)


def overspending(money: Accounts, item: str, worth: Number) -> Bid | None:
    """A cap buys a part of the item, and the payments are scaled up as if to buy all of it."""
    best = money.best_part(item)
    if best is None:
        return None
    cap, part = best
    price = cap and ratio(cap, part * part * worth)
    return Bid(price, then=lambda: money.pay(item, ratio(cap, part)))


@shares
def bos_cost(election: Election, money: Accounts, item: str) -> Bid | None:
    """Bounded Overspending: as mes-cost, but an item may be bought with only part of its cost."""
    return overspending(money, item, worth=election.cost(item))


@shares
def bos_card(election: Election, money: Accounts, item: str) -> Bid | None:
    """Bounded Overspending: as mes-card, but an item may be bought with only part of its cost."""
    return overspending(money, item, worth=1)


def equal_payments(election: Election, money: Accounts, item: str, weight: Number) -> Bid | None:
    cost, payers = election.cost(item), money.payers(item)
    if not payers:
        return None
    return Bid(ratio(weight, payers), then=lambda: money.charge(item, ratio(cost, payers)))


@shares
def ees_cost(election: Election, money: Accounts, item: str) -> Bid | None:
    """Exact Equal Shares: buy the item for which the most supporters can pay equal parts."""
    return equal_payments(election, money, item, weight=1)


@shares
def ees_card(election: Election, money: Accounts, item: str) -> Bid | None:
    """Exact Equal Shares: buy the item for which supporters can pay the least equal parts."""
    return equal_payments(election, money, item, weight=election.cost(item))
