"""Finding a violation of a smaller size, or showing that there is none, by following paths."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from axiomcheck._engines.paths.exhaust import shards
from axiomcheck._engines.shards import OUT_OF_EFFORT, Tally
from axiomcheck._model.evidence import Case
from axiomcheck._question.question import Question

_Size = tuple[int, int | None]
"""Items and voters, where None is any number."""

_FEW_VOTERS = 3
_MOST_ITEMS = 4
_MOST_VOTERS = 12
_MOST_ITEMS_AT_ANY_VOTERS = 2


class SmallerSearch:
    """All its searches together do about so much work.

    `none_smaller` says that the last one ruled out every smaller election, whatever its voters and
    costs. That is never so for an axiom that splits, since the parts are bounded.
    """

    def __init__(self, question: Question, work: int) -> None:
        self._question, self._work = question, work
        self._closed: dict[_Size, bool] = {}
        self.none_smaller = False

    def smaller_than(self, size: tuple[int, int]) -> Case | None:
        """A violation within the question's bounds, with fewer items, or else fewer voters."""
        items, voters = size
        fewer = range(1, min(items, _MOST_ITEMS + 1))
        needed: list[_Size] = [(some, None) for some in fewer]
        needed += [(items, some) for some in range(1, min(voters, _MOST_VOTERS + 1))]
        for smaller in self._worth_trying(fewer, needed[len(fewer) :] * (items <= _MOST_ITEMS)):
            if smaller not in self._closed and (found := self._search(*smaller)):
                return found
        complete = len(needed) == items + voters - 2 and not self._question.splits
        self.none_smaller = complete and all(map(self._closed.get, needed))
        return None

    def _worth_trying(self, fewer: range, same: list[_Size]) -> Iterator[_Size]:
        """The quickest first. Few voters are the likeliest to give a neat violation."""
        tiny, rest = fewer[:_MOST_ITEMS_AT_ANY_VOTERS], fewer[_MOST_ITEMS_AT_ANY_VOTERS:]
        for items in tiny:
            yield from ((items, voters) for voters in range(1, _FEW_VOTERS + 1))
        yield from same[:1]
        for items in tiny:
            yield items, None
            if not self._closed[items, None]:
                yield from ((items, voters) for voters in range(1, 2 * _FEW_VOTERS + 1))
        few: list[_Size] = [(items, n) for items in rest for n in range(1, _FEW_VOTERS + 1)]
        yield from sorted(few + same, key=lambda size: size[0] + (size[1] or 0))

    def _search(self, items: int, voters: int | None) -> Case | None:
        """Without the question's bounds, since "minimal" speaks of every election."""
        question, tally = replace(self._question, voters=None, cost=None), Tally()
        self._closed[items, voters] = False
        if self._work <= 0:
            return None
        for shard in shards(question, [(items, voters, 2)], self._work):
            if tally.work >= self._work:
                tally.gap = OUT_OF_EFFORT
                break
            shard(question, tally)
            if tally.found or tally.gap:
                break
        self._work -= tally.work
        if not (found := tally.found):
            self._closed[items, voters] = not tally.gap
            return None
        return found if self._question.within_bounds(found.election) is found.election else None
