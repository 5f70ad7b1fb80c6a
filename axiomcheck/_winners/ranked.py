"""Rules that rank the items that fit by their gain in total satisfaction and their cost."""

import functools
from collections.abc import Callable
from fractions import Fraction

from axiomcheck._model.instance import Instance
from axiomcheck._numbers.terms import Number, Term, exact
from axiomcheck._winners.by_definition import may_use_form
from axiomcheck._winners.sequential import Bid, Process
from axiomcheck._winners.valuation import Valuation

Rank = Callable[[Number, Fraction | Term], Number]

_BEFORE_ALL = -(10**400)


def rank_of(rank: Rank, gain: Number, cost: Number) -> Number:
    """Call `rank` so that a division in it is exact."""
    return exact(rank(gain, cost.fractional() if isinstance(cost, Term) else _fraction(cost)))


_fraction = functools.lru_cache(maxsize=4096)(Fraction)


def _price(rank: Rank, gain: Number, cost: Number) -> Number:
    try:
        return -rank_of(rank, gain, cost)
    except ZeroDivisionError:
        if isinstance(cost, Term) or cost:
            raise
        # Real files have withdrawn projects of cost 0: any gain for nothing is the best buy.
        return _BEFORE_ALL if gain >= 0 else -_BEFORE_ALL


def ranked_process(election: Instance, valuation: Valuation, rank: Rank) -> Process:
    prices = election.prices
    if may_use_form(election) and valuation.rates is not None:
        per_item, per_cost = valuation.rates
        bids = [
            Bid(_price(rank, approvals * (per_item + per_cost * cost), cost))
            for approvals, cost in zip(election.profile.approvals, prices, strict=True)
        ]
        return Process(election, lambda _, __, at: bids[at], rising=True, exhaustive=True)
    large = election.profile.large and not valuation.context
    if large and not any(isinstance(cost, Term) for cost in prices):
        return _on_numpy(election, valuation, rank)
    return plain_process(election, valuation, rank)


def plain_process(election: Instance, valuation: Valuation, rank: Rank) -> Process:
    value, ballots = valuation.by_voter(election), election.profile.counts.items()

    def bid(_: None, funded: int, at: int) -> Bid:
        item = 1 << at
        held = [(ballot, count) for ballot, count in ballots if ballot & item]
        gain = sum([n * (value(funded | item, own) - value(funded, own)) for own, n in held])
        return Bid(_price(rank, gain, election.prices[at]))

    return Process(election, bid, exhaustive=True)


def _on_numpy(election: Instance, valuation: Valuation, rank: Rank) -> Process:
    from axiomcheck._winners.large_gains import Satisfied

    def bid(state: Satisfied, _: int, at: int) -> Bid:
        return Bid(_price(rank, state.gain(at), election.prices[at]), lambda: state.funding(at))

    return Process(election, bid, Satisfied.nobody(election, valuation), exhaustive=True)
