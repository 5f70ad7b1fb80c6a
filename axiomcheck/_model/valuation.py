"""A satisfaction function, evaluated exactly, and the structure that fast algorithms rely on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from axiomcheck._logic.polynomials import ONE
from axiomcheck._logic.terms import Number, as_term, atom_of, exact
from axiomcheck._model.amounts import Amount
from axiomcheck._model.election import Election
from axiomcheck._model.funded import Bundle, Funded
from axiomcheck._model.profile import bits

_MOST_REMEMBERED = 50_000
FIGURES = ("count", "cost", "cheapest", "dearest")


class Valuation:
    """Wraps a function of `Funded`. Its structure is read off its formula, never its name."""

    def __init__(self, function: Callable[[Any], Number]) -> None:
        self.function = function
        self._remembered: dict[tuple[Number, ...], Number] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Valuation, (self.function,)

    def of_costs(self, costs: Iterable[Number]) -> Number:
        """One voter's satisfaction with items of these costs."""
        key = tuple(costs)
        if not all(type(cost) is int for cost in key):
            return exact(self.function(Funded(key)))
        if key not in self._remembered:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[key] = exact(self.function(Funded(key)))
        return self._remembered[key]

    def of_bundle(self, bundle: Bundle) -> Number:
        return exact(self.function(bundle))

    def by_mask(self, election: Election) -> Callable[[int], Number]:
        """One voter's satisfaction with the items of a mask, remembered."""
        known: dict[int, Number] = {}
        prices = election._prices

        def value(mask: int) -> Number:
            if mask not in known:
                known[mask] = self.of_costs([prices[at] for at in bits(mask)])
            return known[mask]

        return value

    def totals(self, election: Election) -> Callable[[int], Number]:
        """All voters' total satisfaction with the items of a mask: the plain definition."""
        value, ballots = self.by_mask(election), list(election._profile.counts.items())
        return lambda mask: sum([count * value(mask & ballot) for ballot, count in ballots])

    @cached_property
    def rates(self) -> tuple[Amount, Amount] | None:
        """(a, b) if satisfaction is a constant plus a·count + b·cost, and so additive."""
        bundle = Bundle.unknown("got")
        try:
            value = as_term(self.of_bundle(bundle))
        except Exception:  # What terms cannot follow is evaluated plainly instead.
            return None
        count, cost = (atom_of(bundle.count),), (atom_of(bundle.cost),)
        if value.bottom is not ONE or not value.top.keys() <= {(), count, cost}:
            return None
        return value.top.get(count, 0), value.top.get(cost, 0)

    @cached_property
    def figures(self) -> frozenset[str] | None:
        """Which of `FIGURES` satisfaction depends on; None if that cannot be told."""
        spy = _Spy(Bundle.unknown("got"))
        try:
            self.function(spy)
        except Exception:
            return None
        return frozenset(spy.read)

    def by_count(self, most: int) -> list[Amount] | None:
        """Satisfaction with 0, 1, ... `most` items, if their costs do not matter."""
        values = []
        for count in range(most + 1):
            spy = _Spy(Funded([1] * count))
            values.append(exact(self.function(spy)))
            if spy.read - {"count"}:
                return None
        return values


class _Spy:
    """Records which figures a function reads."""

    def __init__(self, funded: Funded | Bundle) -> None:
        self._funded = funded
        self.read: set[str] = set()

    def __getattr__(self, name: str) -> Any:
        self.read.add(name)
        return getattr(self._funded, name)
