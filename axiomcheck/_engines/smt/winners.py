"""When each set of items wins, as a formula in the costs, the limit and the ballot counts."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial

from axiomcheck._define.parameters import Wins
from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.both_answers import each_way
from axiomcheck._numbers.conditions import (
    Condition,
    all_of,
    any_of,
    implies,
    negate,
    without_guesses,
)
from axiomcheck._numbers.terms import Number, as_term, if_else, variable
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.order import precedence
from axiomcheck._winners.sequential import Bid, Process

Offers = dict[int, tuple[Condition, Number, Hashable]]
"""For each item: whether it bids, its price, and that price's key."""


@dataclass(frozen=True)
class SymbolicWinners:
    """`wins[mask]` says that the set wins, provided that `definitions` hold. They always can."""

    wins: list[Condition]
    definitions: list[Condition]

    def among(self, election: Instance) -> Wins:
        return lambda budget: self.wins[election.mask(budget)]

    def single(self) -> Condition:
        """At most one set wins."""
        earlier: Condition = False
        clashes = []
        for wins in self.wins:
            clashes.append(all_of([earlier, wins]))
            earlier = any_of([earlier, wins])
        return negate(any_of(clashes))


@without_guesses()
def symbolic_winners(rule: DefinedRule, election: Instance, by_order: bool) -> SymbolicWinners:
    fits = [election.fits(election.named(mask)) for mask in range(1 << len(election.items))]
    if isinstance(rule, OptimisingRule):
        return _optimal(rule, election, fits, by_order)
    return SymbolicWinners(_sequential(rule.process(election), fits, by_order), [])


def _optimal(
    rule: OptimisingRule, election: Instance, fits: Sequence[Condition], by_order: bool
) -> SymbolicWinners:
    value, optimum = rule.objective(election), variable("optimum", integer=False)
    values = [value(mask) for mask in range(len(fits))]
    wins = [all_of([fit, worth >= optimum]) for fit, worth in zip(fits, values, strict=True)]
    bounded = [implies(fit, worth <= optimum) for fit, worth in zip(fits, values, strict=True)]
    definitions = [*bounded, any_of(wins)]
    if by_order:
        earlier: Condition = False
        width = len(election.items)
        for mask in sorted(range(len(fits)), key=lambda m: precedence(m, width), reverse=True):
            optimal = wins[mask]
            wins[mask], earlier = all_of([optimal, negate(earlier)]), any_of([earlier, optimal])
    return SymbolicWinners(wins, definitions)


def _bid(process: Process, funded: int, at: int) -> Bid | None:
    """One bid for all the answers that the rule may get from `possibly`."""
    ways = each_way(partial(process.bid, None, funded, at))
    if not (bids := [(way, bid) for way, bid in ways if bid is not None]):
        return None
    price = bids[0][1].price
    for way, bid in bids[1:]:
        price = if_else(way, bid.price, price)
    return Bid(price, when=any_of([all_of([way, bid.when]) for way, bid in bids]))


def _sequential(process: Process, fits: Sequence[Condition], by_order: bool) -> list[Condition]:
    """One formula a set says that some run reaches it, and one that a run ends there."""
    width = len(process.election.items)
    ways: list[list[Condition]] = [[True], *([] for _ in fits[1:])]
    compared: dict[Hashable, Condition] = {}
    wins = []
    for funded in range(len(fits)):
        poll()
        reached = any_of(ways[funded])
        offers: Offers = {}
        for at in range(width):
            if not funded >> at & 1 and (bid := _bid(process, funded, at)) is not None:
                allowed = process.overflow != "skip" or fits[funded | 1 << at]
                offers[at] = all_of([bid.when, allowed]), bid.price, as_term(bid.price).key()

        def beats(one: int, other: int, strictly: bool, offers: Offers = offers) -> Condition:
            (_, price, key), (bids, rival, rival_key) = offers[one], offers[other]
            if (pair := (key, rival_key, strictly)) not in compared:
                compared[pair] = price < rival if strictly else price <= rival
            return implies(bids, compared[pair])

        def lowest(at: int, ordered: bool, offers: Offers = offers) -> Condition:
            rivals = (beats(at, j, ordered and j < at) for j in offers if j != at)
            return all_of([offers[at][0], *rivals])

        chosen = {at: lowest(at, by_order) for at in offers}
        blocked: Condition = False
        if process.overflow != "skip":
            tied = chosen if process.overflow == "stop" else {j: lowest(j, False) for j in offers}
            blocked = any_of(all_of([tied[at], negate(fits[funded | 1 << at])]) for at in offers)
        goes_on = negate(blocked) if process.overflow == "stop-if-any" else True
        for at in offers:
            larger = funded | 1 << at
            ways[larger].append(all_of([reached, goes_on, chosen[at], fits[larger]]))
        exhausted = negate(any_of(offer[0] for offer in offers.values()))
        wins.append(all_of([reached, any_of([exhausted, blocked])]))
    return wins
