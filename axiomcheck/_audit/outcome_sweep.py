"""A rule's outcome at every amount along a line, worked out as far as it is asked for."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from axiomcheck._audit.repeated_change import Path
from axiomcheck._define.reruns import vouched_outcomes
from axiomcheck._define.rules import DefinedRule
from axiomcheck._errors import InternalError
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.moving_amount import MovingAmount
from axiomcheck._numbers.sealed import tracing
from axiomcheck._timing.deadline import poll

_FIRST_WINDOW = 16
_LASTING_TIE = 12
"""Doubt at so many amounts in a row is taken for a tie that floats will never settle."""
_FEW_PASSES, _MANY_PASSES = 12, 24


class Piece(NamedTuple):
    """The outcome from `first` steps to `last`, which may be infinite."""

    first: int
    last: float
    outcome: Budget


@dataclass(eq=False)
class Line:
    """The pieces follow each other from step 0 on. Only the last may reach further than it says."""

    rule: DefinedRule
    election: Instance
    path: Path
    on_floats: bool
    siblings: list[Line]
    """Lines that differ only in their limit. Floats work on them together."""
    pieces: list[Piece] = field(default_factory=list)
    window: int = _FIRST_WINDOW

    @property
    def known(self) -> float:
        """How many steps have a known outcome."""
        return self.pieces[-1].last + 1 if self.pieces else 0

    def amount(self, steps: int) -> Amount:
        return self.path.start(self.election) + self.path.step * steps

    def piece(self, steps: int) -> Piece:
        while self.known <= steps:
            poll()
            if self.on_floats and self.amount(int(self.known)) > 0:
                abreast = self.known, self.amount(0)
                _survey([line for line in self.siblings if (line.known, line.amount(0)) == abreast])
            else:
                self.add(self.followed(int(self.known)))
        return self.pieces[bisect.bisect(self.pieces, steps, key=lambda piece: piece.first) - 1]

    def add(self, piece: Piece) -> None:
        """It must start no later than the first unknown step."""
        if piece.last >= self.known:
            same = self.pieces and self.pieces[-1].outcome == piece.outcome
            first = self.pieces.pop().first if same else int(self.known)
            self.pieces.append(piece._replace(first=first))

    def followed(self, steps: int) -> Piece:
        """As far as no comparison of the run flips."""
        slider = MovingAmount()
        with tracing():
            outcome = self.rule.outcome_of(self.path.at(self.election, steps + slider.steps))
        last = math.inf if slider.horizon is None else steps + slider.horizon - 1
        return Piece(steps, last, outcome)


class _Range(NamedTuple):
    line: Line
    first: int
    last: float

    def parts(self, count: int) -> list[_Range]:
        size = int(self.last) - self.first + 1
        cuts = sorted({self.first + size * part // count for part in range(count + 1)})
        return [_Range(self.line, a, b - 1) for a, b in itertools.pairwise(cuts)]


def _survey(lines: list[Line]) -> None:
    """Extend the lines by a window. A range that floats cannot vouch for is cut into parts."""
    from axiomcheck._winners.many_runs import runs_at_once

    lead = lines[0]
    first, most = int(lead.known), runs_at_once(lead.election)
    last = first + lead.window - 1
    if lead.path.step < 0:
        last = min(last, -(lead.amount(0) // lead.path.step) - 1)
    waiting = [_Range(line, first, last) for line in lines]
    if len(lines) == 1:
        waiting = waiting[0].parts(min(most // 4, lead.window // _FIRST_WINDOW + 1))
        waiting += [_Range(lead, last + 1, math.inf)] * (
            lead.path.item is None and lead.path.step > 0
        )
    found: dict[Line, list[Piece]] = {line: [] for line in lines}
    doubts_in_a_row: dict[tuple[Line, int], int] = {}
    followed = dict.fromkeys(lines, range(0))
    passes = 0
    while waiting:
        poll()
        batch, waiting, doubtful, passes = waiting[:most], waiting[most:], [], passes + 1
        for part, outcome in zip(batch, _vouched(batch), strict=True):
            line = part.line
            if outcome is not None:
                found[line].append(Piece(part.first, part.last, outcome))
            elif part.first < part.last:
                doubtful += [part] * (part.last < math.inf)
            elif part.first not in followed[line]:
                doubts = doubts_in_a_row.get((line, part.first - 1), 0) + 1
                lasting = doubts > _LASTING_TIE
                piece = line.followed(part.first) if lasting else _alone(line, part.first)
                followed[line] = range(piece.first, int(min(piece.last, last)) + 1)
                doubts_in_a_row[line, followed[line][-1]] = doubts
                found[line].append(piece)
        count = max(4, min(most // (2 * len(doubtful) + 1), 16))
        waiting = [
            part
            for part in (*(part for whole in doubtful for part in whole.parts(count)), *waiting)
            if part.first not in followed[part.line] or part.last > followed[part.line][-1]
        ]
    window = lead.window * 4 if passes <= _FEW_PASSES else lead.window
    for line, pieces in found.items():
        line.window = window if passes <= _MANY_PASSES else max(window // 2, 1)
        for piece in sorted(pieces, key=lambda piece: piece.first):
            if piece.first > line.known:
                raise InternalError("the ranges of amounts that were covered leave a gap")
            line.add(piece)


def _alone(line: Line, steps: int) -> Piece:
    return Piece(steps, steps, line.rule.outcome_of(line.path.at(line.election, steps)))


def _vouched(ranges: Sequence[_Range]) -> list[Budget | None]:
    lead = ranges[0].line
    moved: list[tuple[Amount, Amount | float]] = []
    for line, first, last in ranges:
        near = line.amount(first)
        far = math.inf if last == math.inf else line.amount(int(last))
        moved.append((line.amount(int(last)), near) if far < near else (near, far))
    if lead.path.item is None:
        return vouched_outcomes(lead.rule, lead.election, moved)
    limits = [(line.election.limit, line.election.limit) for line, _, _ in ranges]
    return vouched_outcomes(lead.rule, lead.election, limits, (lead.path.item, moved))
