"""The Method of Equal Shares (Peters, Pierczyński and Skowron), and its completions."""

from collections.abc import Iterator
from fractions import Fraction

from axiomcheck import (
    Accounts,
    Bid,
    Budget,
    Election,
    InputError,
    Number,
    Run,
    find_rule,
    rule,
    sequential,
)

shares = sequential(start=Accounts.equal_shares, rising=True, neutral=True)
greedy_card = find_rule("greedy-card")


def purchase(money: Accounts, item: str, worth: Number) -> Bid | None:
    cap = money.cap(item)
    if cap is None:
        return None
    return Bid(cap and cap / worth, then=lambda: money.pay(item, cap))


@shares
def mes_cost(election: Election, money: Accounts, item: str) -> Bid | None:
    """Equal Shares: buy the affordable item of least payment cap per cost."""
    return purchase(money, item, worth=election.cost(item))


@shares
def mes_card(election: Election, money: Accounts, item: str) -> Bid | None:
    """Equal Shares: buy the affordable item of least payment cap."""
    return purchase(money, item, worth=1)


def harmless_raises(election: Election, supported: list[str], step: Number) -> Number:
    """How many raises can be skipped, because nothing that they can buy exceeds the limit."""
    dear = [item for item in supported if not election.fits([item])]
    if not dear or not election.fits(set(supported) - set(dear)):
        return 0
    needed = min(Fraction(election.cost(item), election.approvals(item)) for item in dear)
    return max((needed - Fraction(election.limit, election.voters)) // step - 1, 0)


@rule(tied=True, neutral=True)
def mes_cost_add1(election: Election, run: Run, *, step: Number = 1) -> Iterator[Budget]:
    """mes-cost with every share raised by 1, again and again, while the outcome fits."""
    if step <= 0:
        raise InputError("mes-cost-add1 needs a positive step")
    supported = [item for item in election.items if election.approvals(item)]
    limit = election.limit + harmless_raises(election, supported, step) * step * election.voters
    outcomes = run(mes_cost, election.with_limit(limit))
    while outcomes:
        yield from (outcome for outcome in outcomes if len(outcome) == len(supported))
        unfinished = [outcome for outcome in outcomes if len(outcome) < len(supported)]
        if not unfinished:
            return
        limit += step * election.voters
        raised = run(mes_cost, election.with_limit(limit))
        outcomes = tuple(filter(election.fits, raised))
        if len(outcomes) < len(raised):
            yield from unfinished


@rule(tied=True, neutral=True)
def mes_cost_add1u(election: Election, run: Run, *, step: Number = 1) -> Iterator[Budget]:
    """mes-cost-add1, then greedy-card on what is left."""
    for outcome in run(mes_cost_add1.using(step=step) if step != 1 else mes_cost_add1, election):
        rest = election.only(set(election.items) - outcome)
        for more in run(greedy_card, rest.with_limit(election.limit - election.cost(outcome))):
            yield outcome | more
