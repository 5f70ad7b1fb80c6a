"""Cases with their numbers left open: who approves what, and what the axiom does to whom."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from axiomcheck._define.parameters import Split, split_at
from axiomcheck._engines.paths.groups import divided_ballots, with_group_counts
from axiomcheck._model.evidence import Arguments, Case
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._model.profile import Profile, bits
from axiomcheck._numbers.terms import Number
from axiomcheck._question.question import Question
from axiomcheck._timing.deadline import poll


@dataclass(frozen=True)
class CaseTemplate:
    """Its numbers are the limit, the costs, further parts of a split, and the ballots' counts.

    The split item's number is its first part. With `any_counts`, each ballot is cast by any
    positive number of voters, and otherwise once for each time that it is listed. Each pair in
    `ascending` has the places of two numbers, of which the first may be taken to be no greater.
    """

    items: int
    ballots: tuple[int, ...]
    any_counts: bool
    arguments: Arguments
    parts: int = 1
    ascending: tuple[tuple[int, int], ...] = ()

    @property
    def numbers(self) -> int:
        counts = len(self.ballots) + divided_ballots(self.arguments)
        return self.items + self.parts + counts * self.any_counts

    @cached_property
    def _plain(self) -> Instance:
        """Its names and its profile hold no open number, so every path may have the same."""
        return lettered(1, [1] * self.items, dict(Counter(self.ballots)))

    def case(self, given: Sequence[Number]) -> Case:
        numbers = cast(Sequence[int], given)  # An `Instance` takes stand-ins for its numbers.
        limit, *prices = numbers[: self.items + 1]
        further = numbers[self.items + 1 : self.items + self.parts]
        names, profile = self._plain.items, self._plain.profile
        if self.any_counts:
            counts = zip(self.ballots, numbers[self.items + self.parts :], strict=False)
            profile = Profile(self.items, dict(counts))
        election, arguments = Instance(limit, names, tuple(prices), profile), dict(self.arguments)
        for name, value in self.arguments.items():
            if isinstance(value, Split):
                costs = [election.cost(value.item), *further]
                election = election.with_cost(value.item, sum(costs))
                arguments[name] = Split(value.item, dict(zip(value.parts, costs, strict=True)))
        case, used = Case(election, arguments), self.items + self.parts + len(self.ballots)
        return with_group_counts(case, numbers[used:]) if self.any_counts else case


def shapes(
    question: Question, items: int, voters: int | None, parts: int
) -> Iterator[CaseTemplate]:
    """Those with exactly so many items, voters (None for any) and parts, if the axiom splits.

    Where the question is symmetric, only one of those that differ by a renaming is given.
    """
    masks = range(1 << items)
    if voters:
        profiles: Iterator[tuple[int, ...]] = itertools.combinations_with_replacement(masks, voters)
    else:
        profiles = itertools.chain(*(itertools.combinations(masks, n + 1) for n in masks))
    orders = list(itertools.permutations(range(items))) if question.symmetric else []
    for ballots in profiles:
        poll()
        keeping = []
        for order in orders:
            renamed = tuple(sorted(sum(1 << order[at] for at in bits(mask)) for mask in ballots))
            if renamed < ballots:
                break
            keeping += [order] * (renamed == ballots)
        else:
            yield from _with_arguments(
                question, CaseTemplate(items, ballots, not voters, {}), parts, keeping
            )


def _with_arguments(
    question: Question, blank: CaseTemplate, parts: int, keeping: list[tuple[int, ...]]
) -> Iterator[CaseTemplate]:
    """`keeping` has the renamings that leave the ballots as they are."""
    form, items = question.axiom.form, blank.items
    ballots = blank.ballots * (2 if blank.any_counts and form.groups else 1)
    election = lettered(1, [parts] * items, dict(Counter(ballots)))
    givens: list[Arguments] = [{}]
    if form.split:
        givens = [{form.split: split_at(election, p, range(1, parts))} for p in election.items]
    seen: set[tuple[Hashable, ...]] = set()
    for arguments in itertools.chain(*(form.choices(election, parts, given) for given in givens)):
        roles = tuple(
            tuple(values.role(arguments[name], item) for name, values in form.ranges.items())
            for item in election.items
        )
        if roles in seen:
            continue
        seen.update(tuple(roles[at] for at in order) for order in keeping)
        same = [order for order in keeping if tuple(roles[at] for at in order) == roles]
        ascending = _ascending(same)
        split = arguments[form.split] if form.split else None
        # A user's axiom may single out the first part, which no promise rules out.
        if isinstance(split, Split) and question.symmetric and question.axiom.origin.builtin:
            places = [election.place(split.item) + 1, *range(items + 1, items + parts)]
            ascending += itertools.pairwise(places)
        number = parts if split else 1
        yield CaseTemplate(
            items, blank.ballots, blank.any_counts, arguments, number, tuple(ascending)
        )


def _ascending(orders: list[tuple[int, ...]]) -> list[tuple[int, int]]:
    """Some renaming puts the cheapest item that can stand first there, and so on for the rest."""
    pairs: list[tuple[int, int]] = []
    for at in range(len(orders[0]) if orders else 0):
        pairs += [(at + 1, other + 1) for other in sorted({order[at] for order in orders} - {at})]
        orders = [order for order in orders if order[at] == at]
    return pairs
