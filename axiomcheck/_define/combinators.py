"""Parts of axioms that a proof can read for elections of every size."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from fractions import Fraction
from typing import TypeVar, cast

from axiomcheck._define.prices import Market, Weights
from axiomcheck._errors import InputError, TooLargeError, missing_extra
from axiomcheck._model.election import Election, instance_of, item_set
from axiomcheck._model.instance import Budget
from axiomcheck._model.reliance import Z3_SYSTEM, rely_on
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.terms import Number, as_amount, if_else, maximum
from axiomcheck._solvers.linear import feasible, plain_amount
from axiomcheck._trace.collections import CollectionTracer
from axiomcheck._trace.election import ElectionTracer, subsets_of

_Unknown = TypeVar("_Unknown")
_FEW_BALLOTS = 40
_MOST_FOR_Z3_WEIGHTS = 150
_MANY_BALLOTS = 5_000

SOME_SUBSETS: ContextVar[Callable[[Budget, Iterator[Budget]], Iterator[Budget]] | None]
SOME_SUBSETS = ContextVar("some_subsets", default=None)
"""An audit sets this, to have a say in what `subsets` gives."""
HAS_PRICES: ContextVar[Callable[[Market], bool] | None] = ContextVar("has_prices", default=None)
"""`replay` sets this to answer for `payable`, so that it checks a certificate with no solver."""


def subsets(items: Iterable[str]) -> Iterator[Budget]:
    """Every subset of the items, smallest first, and those of one size in the order of names."""
    if isinstance(items, CollectionTracer):
        return cast(Iterator[Budget], subsets_of(items))
    if isinstance(items, str):
        raise InputError(f"subsets takes a collection of items, not the one name {items!r}")
    names = sorted(set(items))
    by_size = (itertools.combinations(names, size) for size in range(len(names) + 1))
    every: Iterator[Budget] = map(frozenset, itertools.chain.from_iterable(by_size))
    return some(frozenset(names), every) if (some := SOME_SUBSETS.get()) else every


def largest_group(
    election: Election, claim: Callable[[Budget], Number], approving: Iterable[str] = ()
) -> Number:
    """The size of the largest group whose share of the limit covers the claim of each member.

    `claim(ballot)` is an amount of money, and members approve all of `approving`. It may be 0.
    """
    if not callable(claim):
        raise InputError("largest_group takes a function of a ballot, and then the items")
    if isinstance(election, ElectionTracer):
        return election.largest_group(claim, approving)
    voters, limit = election.voters, election.limit
    instance = instance_of(election)
    wanted = item_set(instance, approving)
    claims = [(as_amount(claim(ballot)), n) for ballot, n in instance.ballots if wanted <= ballot]
    if {int, Fraction}.issuperset(map(type, itertools.chain(*claims))):
        claims.sort()
        sizes: Iterable[Number] = itertools.accumulate(n for _, n in claims)
    else:
        sizes = (sum([if_else(other <= own, n, 0) for other, n in claims]) for own, _ in claims)
    groups = zip(claims, sizes, strict=True)
    return maximum([0, *(if_else(own * voters <= n * limit, n, 0) for (own, _), n in groups)])


def solvable(constraints: Iterable[tuple[Mapping[_Unknown, Number], Number]]) -> bool:
    """Whether non-negative unknowns can meet every constraint.

    A constraint `({"x": 2, "y": -1}, 5)` says that 2x - y is at most 5. The answer is exact.
    """
    rely_on(Z3_SYSTEM)
    return feasible(constraints, ())


def payable(
    election: Election,
    items: Iterable[str],
    *,
    keeping: Callable[[str], Number],
    among: Callable[[str], Condition] | None = None,
    above: Number | None = None,
    stable: bool = False,
) -> Condition:
    """Whether, with some equal endowment, the voters can pay exactly for the items.

    Each pays only for items that she approves. The supporters of every other item must be left
    with at most `keeping(item)` together. `among(item)` limits that demand to some items.
    The endowments must add up to more than `above`, if it is given. With `stable`, a supporter
    counts with her largest payment if that is more than she is left with.
    """
    among = (lambda _: True) if among is None else among
    if not (callable(keeping) and callable(among)):
        raise InputError("payable takes functions of an item as keeping= and among=")
    if isinstance(election, ElectionTracer):
        return election.payable(items, keeping, among, above, stable)
    instance = instance_of(election)
    bought = item_set(instance, items)
    market = _market(election, bought, keeping, among, above, stable)
    if not market.ballots:
        unpaid = any(market.bought.values()) or min(market.caps.values(), default=0) < 0
        return not unpaid and (above is None or above < 0)
    if has_prices := HAS_PRICES.get():
        return has_prices(market)
    if (known := instance.certificates.get(bought)) and market.refuted_by(known()):
        return False
    priced, refutation = _decided(market)
    if refutation:
        instance.certificates[bought] = refutation
    return priced


def _market(
    election: Election,
    bought: Budget,
    keeping: Callable[[str], Number],
    among: Callable[[str], Condition],
    above: Number | None,
    stable: bool,
) -> Market:
    ballots, costs = Counter[Budget](), election.costs
    paid = {item: plain_amount(costs[item]) for item in instance_of(election).ordered(bought)}
    caps = {item: plain_amount(keeping(item)) for item in costs if item not in paid and among(item)}
    named = bought.union(caps)
    for ballot, voters in election.ballots:
        ballots[ballot & named] += int(plain_amount(voters))
    floor = None
    if above is not None and ballots.total() and (total := plain_amount(above)) >= 0:
        floor = Fraction(total, ballots.total())
    return Market(paid, caps, +ballots, floor, stable)


def _decided(market: Market) -> tuple[bool, Callable[[], Weights] | None]:
    """Whether there is a price system. If not, what gives the weights that a witness needs."""
    if len(market.ballots) > _FEW_BALLOTS:
        try:
            from axiomcheck._define import large_prices
        except ImportError:
            if len(market.ballots) > _MANY_BALLOTS:
                advice = missing_extra("a price system for so many different ballots", "ilp")
                raise TooLargeError(str(advice)) from None
        else:
            with contextlib.suppress(large_prices.UndecidedError):
                weights = large_prices.refutation(market)
                return (True, None) if weights is None else (False, lambda: weights)
    if not (priced := market.has_prices()) and len(market.ballots) <= _MOST_FOR_Z3_WEIGHTS:
        return False, functools.cache(market.refutation)
    rely_on(Z3_SYSTEM)
    return priced, None
