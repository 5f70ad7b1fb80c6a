"""The smallest rise or discount that costs a funded project its place."""

import heapq
import itertools
import math
from dataclasses import dataclass
from fractions import Fraction

from axiomcheck._audit.outcome_ranges import legs, slow_to_follow
from axiomcheck._audit.repeated_change import Path, Stretch
from axiomcheck._errors import InternalError
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._question.question import Question, Violation
from axiomcheck._timing.deadline import poll

_SCOUTED_SHARES = [Fraction(percent, 100) for percent in (1, 2, 5, 10, 20, 35, 50, 75, 100)]


def stretched(
    question: Question, election: Instance, stretch: Stretch, steps: int
) -> Violation | None:
    """The violation after so many steps, if there is one, from fresh runs of the concrete rule."""
    if steps < 1 or (stretch.reach is not None and steps > stretch.reach):
        return None
    change = stretch.change._replace(when=True, to=stretch.path.at(election, steps))
    found = question.judge_change(Case(election, stretch.arguments), change, question.winners)
    return found if isinstance(found, Violation) else None


@dataclass
class Sweep:
    """Advances on all paths together, so that it can be stopped with an honest account.

    No path has a violation within `covered` steps, or none was seen by probing if not `exact`.
    """

    question: Question
    election: Instance
    stretches: list[Stretch]
    covered: float = 0
    exact: bool = True
    probes: int = 0
    first_loss: tuple[int, Stretch] | None = None

    def run(self, most_legs: float = math.inf) -> None:
        on_path: dict[Path, list[Stretch]] = {}
        for stretch in self.stretches:
            on_path.setdefault(stretch.path, []).append(stretch)
        queue = []
        for number, (path, stretches) in enumerate(on_path.items()):
            reach = max(stretch.farthest for stretch in stretches)
            bound = None if reach == math.inf else int(reach)
            walk = legs(self.question.rule, self.election, path, bound)
            queue.append((0.0, number, walk, stretches, reach))
        stopped_at = math.inf
        scouted = not slow_to_follow(self.question.rule, self.election)
        while queue and self.probes < most_legs:
            poll()
            done, number, walk, stretches, reach = heapq.heappop(queue)
            self.covered = min(done, stopped_at)
            if not scouted and (done or len(on_path) == 1):
                scouted = True
                self._scout(on_path)
                if self.first_loss and most_legs < math.inf:
                    self.exact = False
                    return
            if self.first_loss and done + 1 >= self.first_loss[0]:
                return
            if (leg := next(walk, None)) is None:
                stopped_at = min(stopped_at, done)
                self.exact = self.exact and not self.first_loss
                continue
            self.probes += 1
            if not self._loses(stretches, leg.first, leg.outcome):
                self.exact = self.exact and leg.exact
                if leg.last is not None and leg.last < reach:
                    heapq.heappush(queue, (leg.last, number, walk, stretches, reach))
        self.covered = min([stopped_at, *(entry[0] for entry in queue)])

    def _loses(self, stretches: list[Stretch], steps: int, outcome: Budget) -> bool:
        lost = [s for s in stretches if steps <= s.farthest and not _kept(s, outcome)]
        if lost and not (self.first_loss and self.first_loss[0] <= steps):
            self.first_loss = steps, lost[0]
        return bool(lost)

    def _scout(self, on_path: dict[Path, list[Stretch]]) -> None:
        """Try a few large changes, so that there is a witness even if time runs out before them."""

        def harms(path: Path, steps: int) -> bool:
            outcome = self.question.rule.outcome_of(path.at(self.election, steps))
            return self._loses(on_path[path], steps, outcome)

        shares = _SCOUTED_SHARES if len(on_path) == 1 else [Fraction(1, 2)]
        for share, (path, stretches) in itertools.product(shares, on_path.items()):
            reach = max(stretch.farthest for stretch in stretches)
            low, high = 0, int(min(reach, share * path.start(self.election) // path.unit))
            if not self.first_loss and high and harms(path, high):
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (low, middle) if harms(path, middle) else (middle, high)

    def violation(self) -> Violation | None:
        if self.first_loss is None:
            return None
        steps, stretch = self.first_loss
        if (found := stretched(self.question, self.election, stretch, steps)) is None:
            raise InternalError("a loss that the sweep met failed its replay")
        return found


def _kept(stretch: Stretch, outcome: Budget) -> bool:
    return stretch.change.after is not None and stretch.change.after(outcome)
