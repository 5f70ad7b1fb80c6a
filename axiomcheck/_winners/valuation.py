"""A satisfaction function, evaluated exactly, and the structure that fast algorithms rely on."""

import contextlib
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache, partial
from random import Random
from typing import Literal, cast

from axiomcheck._errors import NotEncodableError
from axiomcheck._ir.evaluation import gain_of, satisfaction_with
from axiomcheck._ir.nodes import Figure, Node, walk
from axiomcheck._model.calls import per_call
from axiomcheck._model.funded import CONTEXT, Funded, SetSummary
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.profile import bits
from axiomcheck._model.sources import names_in, reachable_code
from axiomcheck._model.trials import trial_amounts
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.conditions import Condition, implies
from axiomcheck._numbers.polynomials import ONE
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, as_amount, as_term, atom_of, exact, variable
from axiomcheck._trace.functions import read_satisfaction
from axiomcheck._trace.guards import require_traceable

_MOST_REMEMBERED = 50_000
_EFFORT = 200_000
_ADDITIVE_SIZES = (2, 2, 2, 2, 3, 3, 3, 5, 5, 12, 40, 250)
_ADDITIVE_TRIALS = 96


class Valuation:
    """Wraps a function of `Funded`. Its structure is read off its formula, never its name.

    It keeps what it works out, so it serves one call of the API: get it from `valuation_of`.
    """

    def __init__(self, function: Callable[[Funded], Number]) -> None:
        self.function = function
        self._remembered: dict[tuple[Number, ...], Amount] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Valuation, (self.function,)

    def of_costs(self, costs: Iterable[Number]) -> Amount:
        """One voter's satisfaction with items of these costs. It is a stand-in if they are."""
        key = tuple(costs)
        if not {int}.issuperset(map(type, key)):
            return as_amount(self.function(Funded(key)))
        if key not in self._remembered:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[key] = as_amount(self.function(Funded(key)))
        return self._remembered[key]

    def _in_context(self, election: Instance, got: int, ballot: int | None) -> Amount:
        prices, approvals, places = election.prices, election.profile.approvals, list(bits(got))
        approved = None if ballot is None else [prices[at] for at in bits(ballot)]
        funded = Funded([prices[at] for at in places], [approvals[at] for at in places], approved)
        return as_amount(self.function(funded))

    def of_items(self, election: Instance, items: Budget, ballot: Budget | None = None) -> Amount:
        """Axioms about groups ask for the same few sets again and again."""
        if self.context:
            approved = None if ballot is None else election.mask(ballot)
            return self._in_context(election, election.mask(items), approved)
        known = election.remembered
        if (worth := known.get((self, items))) is None:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            worth = known[self, items] = self.of_costs(map(election.cost, election.ordered(items)))
        return worth

    @property
    def form(self) -> Node:
        """The function as a number in the figures of `GOT`. It raises if there is no such form."""
        if isinstance(reading := self._reading, Exception):
            raise reading
        return reading

    @cached_property
    def _reading(self) -> Node | Exception:
        try:
            return read_satisfaction(self.function)
        except Exception as error:
            return error

    def require_traceable(self) -> None:
        if self._untraceable:
            refuse(self._untraceable)

    @cached_property
    def _untraceable(self) -> str:
        try:
            require_traceable(self.function)
        except NotEncodableError as reason:
            return str(reason)
        return ""

    @cached_property
    def context(self) -> frozenset[str]:
        """The figures of `CONTEXT` that it may read. Should one be missed, `Funded` refuses it."""
        own = getattr(self.function, "__code__", None)
        codes = [*reachable_code(self.function), *([own] if own else [])]
        words = {word for code in codes for word in (*names_in(code), *code.co_consts)}
        spy = _Spy(Funded([1], [1], [1, 2]))
        with contextlib.suppress(Exception):
            self.function(cast(Funded, spy))
        named = CONTEXT & (words | spy.read)
        return named if named and self.figures is None else frozenset()

    def by_voter(self, election: Instance) -> Callable[[int, int], Amount]:
        """The satisfaction with the funded items of a voter with a ballot, both as masks."""
        if not self.context:
            value = self.by_mask(election)
            return lambda funded, ballot: value(funded & ballot)
        remembered = lru_cache(_MOST_REMEMBERED)(partial(self._in_context, election))
        return lambda funded, ballot: remembered(funded & ballot, ballot)

    def by_mask(self, election: Instance) -> Callable[[int], Amount]:
        """One voter's satisfaction with the items of a mask, remembered. It takes no `context`."""
        known: dict[int, Amount] = {}
        prices = election.prices

        def value(mask: int) -> Amount:
            if mask not in known:
                known[mask] = self.of_costs([prices[at] for at in bits(mask)])
            return known[mask]

        return value

    def totals(self, election: Instance) -> Callable[[int], Amount]:
        """All voters' total satisfaction with the items of a mask: the plain definition."""
        value, ballots = self.by_mask(election), list(election.profile.counts.items())
        if self.context:
            own = self.by_voter(election)
            return lambda mask: sum([count * own(mask, ballot) for ballot, count in ballots])
        return lambda mask: sum([count * value(mask & ballot) for ballot, count in ballots])

    @cached_property
    def rates(self) -> tuple[Amount, Amount] | None:
        """(a, b) if satisfaction is a constant plus a·count + b·cost, and so additive."""
        try:
            value = as_term(satisfaction_with(self.form, got := SetSummary.unknown("got")))
        except Exception:  # What terms cannot follow is evaluated plainly instead.
            return None
        count, cost = (atom_of(got.count),), (atom_of(got.cost),)
        if value.bottom is not ONE or not value.top.keys() <= {(), count, cost}:
            return None
        return value.top.get(count, 0), value.top.get(cost, 0)

    @cached_property
    def growth(self) -> Literal["rises", "never falls", "unknown"]:
        """What its formula proves of one more item, whatever else a voter has."""
        if self.rates and min(self.rates) >= 0:
            return "rises" if any(self.rates) else "never falls"
        held, cost = SetSummary.unknown("held"), variable("cost", least=1)
        with contextlib.suppress(Exception):
            gain = gain_of(self.form, held, cost)
            if _impossible(held.consistent(), gain < 0) and self._holds_up_at_any_cost():
                return "rises" if _impossible(held.consistent(), gain <= 0) else "never falls"
        return "unknown"

    def _holds_up_at_any_cost(self) -> bool:
        """Whether it never falls in an audited election either, where costs may be 0 or 1/2."""
        count = variable("count", least=0)
        total, least, most, cost = (
            variable(name, least=0, integer=False) for name in ("total", "least", "most", "cost")
        )
        held = SetSummary(count, total, least, most)
        gain = gain_of(self.form, held, cost)
        return _impossible(
            (least <= most) & (most <= total),
            implies(count == 0, total == 0),
            implies(count == 1, total == least),
            gain < 0,
        )

    @cached_property
    def why_not_additive(self) -> str:
        """A set that is not worth the sum of its items; "" if the formula or trials show none."""
        random = Random(0)
        for trial in range(0 if self.rates else _ADDITIVE_TRIALS):
            size = _ADDITIVE_SIZES[trial * len(_ADDITIVE_SIZES) // _ADDITIVE_TRIALS]
            costs = trial_amounts(random, size) if trial else [1, 2]
            voters = [random.randint(1, 10 ** random.choice((1, 1, 3, 6))) for _ in costs]
            ballot = costs + trial_amounts(random, trial % 3)
            singles = [([cost], [n]) for cost, n in zip(costs, voters, strict=True)]
            sets = [([], []), (costs, voters), *singles]
            none, whole, *each = (exact(self.function(Funded(*got, ballot))) for got in sets)
            if (together := whole - none) != (apart := sum(each) - size * none):
                which = f"items that cost {costs}" if size <= 5 else f"some {size} items"
                return f"{which} are worth {together} together, and {apart} one by one"
        return ""

    @cached_property
    def figures(self) -> frozenset[str] | None:
        """Which figures of `Funded` satisfaction depends on; None if that cannot be told."""
        try:
            return frozenset(node.name for node in walk(self.form) if isinstance(node, Figure))
        except Exception:
            return None

    def by_count(self, most: int) -> list[Amount] | None:
        """Satisfaction with 0, 1, ... `most` items, if their costs do not matter."""
        if self.context:
            return None
        values = []
        for count in range(most + 1):
            spy = _Spy(Funded([1] * count))
            values.append(as_amount(self.function(cast(Funded, spy))))
            if spy.read - {"count"}:
                return None
        return values


@per_call
def valuation_of(function: Callable[[Funded], Number]) -> Valuation:
    return Valuation(function)


def _impossible(*conditions: Condition) -> bool:
    from axiomcheck._solvers.smtlib import Script
    from axiomcheck._solvers.z3_solver import solve

    script = Script()
    script.require(conditions)
    return solve(script.text(), _EFFORT).status == "unsat"


class _Spy:
    """Records which figures a function reads."""

    def __init__(self, funded: Funded) -> None:
        self._funded = funded
        self.read: set[str] = set()

    def __getattr__(self, name: str) -> object:
        self.read.add(name)
        return getattr(self._funded, name)
