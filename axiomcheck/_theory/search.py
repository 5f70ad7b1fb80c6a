"""Growing the network of elections until no choice works, or until the effort is spent."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from axiomcheck._model.settings import Settings
from axiomcheck._theory.network import Network
from axiomcheck._theory.stages import Box, SearchStage, stages
from axiomcheck._theory.unnamed_elections import UnnamedElection
from axiomcheck._timing.deadline import poll

LARGEST = Box(items=4, voters=3, cost=6)
"""How far the search may go where no bound is given."""
_LEAST = Box(items=2, voters=1, cost=2)
_MOST_ELECTIONS = 1_000_000
_GROWTH = 1.3
"""The solver is asked again when the elections have grown by this factor."""


def given_bounds(settings: Settings) -> tuple[int | None, int | None, int | None]:
    return settings.items, settings.bound("voters"), settings.bound("cost")


def _filled(settings: Settings, usual: Box) -> Box:
    return Box(*(given or own for given, own in zip(given_bounds(settings), usual, strict=True)))


@dataclass
class Search:
    """`covered` has the boxes within which the solver has found a choice that works."""

    network: Network
    settings: Settings
    progress: Callable[[str, int, int | None], None]
    covered: list[Box] = field(default_factory=list)
    _tried: set[UnnamedElection] = field(default_factory=set)
    _finished: list[Box | SearchStage] = field(default_factory=list)
    _solved_at: int = 0

    def finds_conflict(self, work: float) -> bool:
        """Goes through the families, smallest first, until the axioms were called so often."""
        families = stages(_filled(self.settings, LARGEST))[len(self._finished) :]
        return self._through(families, work)

    def finds_conflict_as_asked(self) -> bool:
        """Covers the bounds that the user gave, however much work that is."""
        asked = _filled(self.settings, _LEAST)
        boxes = (box for box in stages(asked) if isinstance(box, Box) and box not in self.covered)
        return self._through(boxes, float("inf"))

    @property
    def is_full(self) -> bool:
        return len(self._tried) >= _MOST_ELECTIONS

    def _through(self, families: Iterable[Box | SearchStage], work: float) -> bool:
        for family in families:
            if not self._added(family, work):
                break
            self._finished.append(family)
            if len(self._tried) > _GROWTH * self._solved_at and not self._solved():
                return True
        return not self._solved()

    def _added(self, family: Box | SearchStage, work: float) -> bool:
        doing = f"elections; now at {family.in_words}"
        for election in family.elections():
            poll()
            if election not in self._tried:
                if self.network.demands.work > work or self.is_full:
                    return False
                self.progress(doing, len(self._tried), None)
                self.network.add(election)
                self._tried.add(election)
        return True

    def _solved(self) -> bool:
        if works := self.network.has_a_rule():
            self._solved_at = len(self._tried)
            self.covered = [box for box in self._finished if isinstance(box, Box)]
        return works
