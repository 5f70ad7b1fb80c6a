"""Max rules over an additive satisfaction, as knapsack problems in integers."""

import bisect
import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from axiomcheck._errors import InputError, TooLargeError
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.sequential import MOST_WINNERS, too_many_ties
from axiomcheck._winners.valuation import Valuation

_MOST_STATES = 300_000


class TooManyStatesError(TooLargeError):
    """Unlike too many ties, this is something that another algorithm may get round."""


def whole_numbers(amounts: Iterable[Amount]) -> tuple[list[int], Fraction]:
    """The least integers in the same proportions, and the factor that gives them."""
    listed = list(amounts)
    scale = Fraction(
        math.lcm(*(amount.denominator for amount in listed)),
        math.gcd(*(amount.numerator for amount in listed)) or 1,
    )
    return [int(amount * scale) for amount in listed], scale


def whole_money(election: Instance) -> tuple[list[int], int]:
    """Costs and limit as small integers, under which the same sets fit."""
    affordable = [cost if cost <= election.limit else 0 for cost in election.prices]
    costs, scale = whole_numbers(affordable)
    limit = min(math.floor(election.limit * scale), sum(costs))
    pairs = zip(costs, election.prices, strict=True)
    return [cost if price <= election.limit else limit + 1 for cost, price in pairs], limit


@dataclass(frozen=True)
class Knapsack:
    values: list[int]
    costs: list[int]
    limit: int

    @classmethod
    def of(cls, election: Instance, valuation: Valuation) -> Self:
        if valuation.rates is None:
            raise InputError("this algorithm needs an additive satisfaction, such as card or cost")
        per_item, per_cost = valuation.rates
        items = zip(election.profile.approvals, election.prices, strict=True)
        values, _ = whole_numbers(
            approvals * (per_item + per_cost * cost) if cost <= election.limit else 0
            for approvals, cost in items
        )
        return cls(values, *whole_money(election))

    def candidates(self) -> list[int]:
        """The items that an optimal budget may hold."""
        pairs = enumerate(zip(self.values, self.costs, strict=True))
        return [at for at, (value, cost) in pairs if value >= 0 and cost <= self.limit]

    def by_order(self) -> int:
        """Item order goes into the low bits of the values, which leaves one optimum."""
        width = len(self.values)
        values = [(v << width) + (1 << width - 1 - at) for at, v in enumerate(self.values)]
        return Knapsack(values, self.costs, self.limit).all_optima()[0]

    def all_optima(self) -> list[int]:
        """Dynamic programming over (cost, value), less what is dominated or cannot catch up."""
        values, costs, limit = self.values, self.costs, self.limit
        order = sorted(
            self.candidates(),
            key=lambda at: Fraction(values[at], costs[at]) if costs[at] else math.inf,
            reverse=True,
        )
        cost_before = [0, *itertools.accumulate(costs[at] for at in order)]
        value_before = [0, *itertools.accumulate(values[at] for at in order)]
        best, room = 0, limit
        for at in order:
            if costs[at] <= room:
                best, room = best + values[at], room - costs[at]
        states: dict[tuple[int, int], list[int]] = {(0, 0): [0]}
        for done, at in enumerate(order, 1):
            poll()
            for (spent, loss), masks in list(states.items()):
                if spent + costs[at] <= limit:
                    key = spent + costs[at], loss - values[at]
                    states[key] = states.get(key, []) + [mask | 1 << at for mask in masks]
            kept, record = {}, -1
            for spent, loss in sorted(states):
                if -loss < record:
                    continue
                record = -loss
                reach = limit - spent + cost_before[done]
                end = bisect.bisect_right(cost_before, reach) - 1
                bound = record + value_before[end] - value_before[done]
                best = max(best, bound)
                if end < len(order):
                    bound += (reach - cost_before[end]) * values[order[end]] // costs[order[end]]
                if bound >= best:
                    kept[spent, loss] = states[spent, loss][: MOST_WINNERS + 1]
            states = kept
            if len(states) > _MOST_STATES:
                raise TooManyStatesError("the knapsack has too many states for dynamic programming")
            if sum(map(len, states.values())) > 2 * _MOST_STATES:
                raise too_many_ties()
        return [mask for (_, loss), masks in states.items() if -loss == best for mask in masks]
