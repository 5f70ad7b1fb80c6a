"""Following a rule that reruns another, from what is known of that other along the same line."""

import math
from collections.abc import Hashable
from functools import cache

from axiomcheck._audit.outcome_sweep import Line
from axiomcheck._audit.repeated_change import Path
from axiomcheck._define.completions import RaisingRule
from axiomcheck._define.reruns import may_use_floats, reruns_ahead
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.moving_amount import MovingAmount, mover_of, start_and_slope
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Term, as_amount, known_positive
from axiomcheck._timing.deadline import poll
from axiomcheck._winners.accounts import Accounts, amounts_of
from axiomcheck._winners.branching_accounts import TermAmounts

_MOST_RERUNS, _MOST_RERUNS_ON_FLOATS = 200, 2_000
"""Of those that are followed one by one."""


class CompletionSweep:
    """The lines that one path has needed so far. It serves as a `MovingAmount`'s shortcut."""

    def __init__(self) -> None:
        self._lines: dict[Hashable, list[Line]] = {}
        self._siblings: dict[Hashable, list[Line]] = {}

    def __call__(self, rule: DefinedRule, election: Instance) -> int | None:
        if isinstance(rule, RaisingRule):
            return election.mask(_Raising(rule, election, self).outcome())
        if _has_moving_accounts(rule, election):
            return election.mask(self.outcome(rule, election))
        return None

    def locate(self, rule: DefinedRule, election: Instance) -> tuple[Line, int]:
        """The line on which the election moves, and the step at which it stands."""
        amounts = zip((None, *election.items), (election.limit, *election.prices), strict=True)
        moving = [(item, amount) for item, amount in amounts if isinstance(amount, Term)]
        if len(moving) != 1 or not (motion := start_and_slope(moving[0][1])):
            refuse("a rerun in which several amounts move, or one moves unevenly")
        start, path = motion[0], Path(moving[0][0], motion[1])
        rest, kind = path.setting(election, 0), (rule, path, start % path.step)
        lines = self._lines.setdefault((kind, rest), [])
        for line in lines:
            if 0 <= (steps := int((start - line.amount(0)) // path.step)) <= line.known:
                return line, steps
        siblings = self._siblings.setdefault((kind, rest.with_limit(0)), []) if path.item else []
        on_floats = _has_moving_accounts(rule, election)
        line = Line(rule, path.setting(election, start), path, on_floats, siblings)
        lines.append(line)
        siblings.append(line)
        return line, 0

    def outcome(self, rule: DefinedRule, election: Instance) -> Budget:
        line, steps = self.locate(rule, election)
        piece = line.piece(steps)
        _allow(election, piece.last - steps)
        return piece.outcome


def _has_moving_accounts(rule: DefinedRule, election: Instance) -> bool:
    """Exact accounts that move with an amount are far too slow on a city."""
    if not (may_use_floats(rule, election) and isinstance(rule, SequentialRule) and rule.start):
        return False
    state = rule.start(election_of(election))
    return isinstance(state, Accounts) and isinstance(amounts_of(state), TermAmounts)


def _allow(election: Instance, steps: float) -> None:
    """Let the election move by at most so many steps."""
    mover = mover_of((election.limit, *election.prices))
    if isinstance(mover, MovingAmount) and steps < math.inf:
        mover.stop_at(int(steps) + 1)


class _Raising:
    """`RaisingRule` by item order, on an election in which one amount moves."""

    def __init__(self, rule: RaisingRule, election: Instance, charts: CompletionSweep) -> None:
        self.base, self.election, self.charts = rule.base, election, charts
        self.fits = cache(lambda outcome: bool(election.fits(outcome)))
        self.step_after = cache(lambda outcome: rule.step_after(election, outcome))
        floats = may_use_floats(rule.base, election)
        self.most = _MOST_RERUNS_ON_FLOATS if floats else _MOST_RERUNS

    def _at(self, limit: Amount) -> Instance:
        return self.election.with_limit(as_amount(known_positive(limit)))

    def outcome(self) -> Budget:
        limit, expected = self.election.limit, 0
        outcome = self.charts.outcome(self.base, self.election)
        for _ in range(self.most):
            poll()
            if (step := self.step_after(outcome)) is None:
                return outcome
            motion = start_and_slope(limit)
            if motion and not isinstance(step, Term) and step % motion[1] == 0 < motion[1]:
                skipped, outcome = self._skip(limit, step, int(step // motion[1]))
                if skipped is None:
                    return outcome
                limit += skipped * step
            elif not isinstance(limit + step, Term):
                expected = (expected or self._expect(limit, step, outcome)) - 1
            limit += step
            if not self.fits(raised := self.charts.outcome(self.base, self._at(limit))):
                return outcome
            outcome = raised
        refuse("more reruns than can be followed one by one")

    def _expect(self, limit: Amount, step: Amount, outcome: Budget) -> int:
        """Open a line for each rerun that is likely to come, so that they are surveyed together."""
        spent = self.charts.locate(self.base, self._at(limit))[0].election.cost(outcome)
        count = (reruns_ahead(self.election.limit, limit, spent, step) or 0) + 8
        if count > self.most:
            refuse("more reruns than can be followed one by one")
        for raises in range(1, count + 1):
            self.charts.locate(self.base, self._at(limit + raises * step))
        return count

    def _skip(self, limit: Amount, step: Amount, stride: int) -> tuple[int | None, Budget]:
        """How many raises surely fit and ask for the same step again, and the outcome after them.

        None if that outcome is final. Every rerun lies on one line, `stride` steps after the last.
        """
        line, here = self.charts.locate(self.base, self._at(limit))
        piece = line.piece(here + 1)
        while self.fits(piece.outcome) and self._repeats(piece.outcome, step):
            poll()
            if piece.last == math.inf:
                return None, piece.outcome
            piece = line.piece(int(piece.last) + 1)
        end = max(piece.first, here + 1)
        before = line.piece(end - 1)
        _allow(self.election, end - 1 - here)
        # No rerun can jump over a piece as wide as a stride, wherever it starts from.
        if line.piece(end + stride - 1).first <= end:
            if self.fits(piece.outcome) and self.step_after(piece.outcome) is None:
                return None, piece.outcome
            if not self.fits(piece.outcome) and before.first <= max(end - stride, here):
                return None, before.outcome
        raises = (end - 1 - here) // stride
        last = line.piece(here + raises * stride)
        _allow(self.election, min(last.last, end - 1) - here - raises * stride)
        return raises, last.outcome

    def _repeats(self, outcome: Budget, step: Amount) -> bool:
        following = self.step_after(outcome)
        return following is not None and bool(following == step)
