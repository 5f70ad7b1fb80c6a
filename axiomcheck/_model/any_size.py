"""What public functions ask of a proof's stand-ins for an election and a set of any size."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from axiomcheck._model.funded import SetSummary
from axiomcheck._model.instance import Budget
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.terms import Number


class AnyElection:
    def figures(self, items: Iterable[str]) -> SetSummary:
        raise NotImplementedError

    def payable(
        self,
        items: Iterable[str],
        keeping: Callable[[str], Number],
        among: Callable[[str], Condition],
        above: Number | None,
    ) -> Condition:
        raise NotImplementedError


class AnySet:
    def subsets(self) -> Iterator[Budget]:
        raise NotImplementedError
