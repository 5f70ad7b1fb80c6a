"""Following every path of the judge through some shapes, which rules them out for any numbers."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from random import Random

from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.rebinding import for_branching_numbers
from axiomcheck._engines.paths.early_exit import is_acquitted
from axiomcheck._engines.paths.neutrality_guard import blindfolded
from axiomcheck._engines.paths.shapes import CaseTemplate, shapes
from axiomcheck._engines.paths.walk import Walk
from axiomcheck._engines.shards import OUT_OF_EFFORT, Shard, Tally
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.evidence import Case
from axiomcheck._numbers.path_numbers import Literal, PathNumber
from axiomcheck._numbers.sealed import tracing
from axiomcheck._question.question import Closeness, Question
from axiomcheck._trace.guards import require_same, require_traceable

_SHAPES_A_SHARD = 100
_TRIALS = (4, 1_000)
"""The greatest numbers of the points at which each shape is compared with plain runs."""


def shards(
    question: Question, sizes: Iterable[tuple[int, int | None, int]], most: int, blind: bool = False
) -> Iterator[Shard]:
    """Each size is the items, voters and parts. No shard does more than `most` work."""
    followed = (blind and blindfolded(question)) or question
    pending = itertools.chain.from_iterable(shapes(followed, *size) for size in sizes)
    while some := list(itertools.islice(pending, _SHAPES_A_SHARD)):
        yield partial(close, some=some, most_work=most, blind=blind)


def close(
    question: Question, tally: Tally, some: Sequence[CaseTemplate], most_work: int, blind: bool
) -> None:
    """Unless the tally then has a violation or a gap, no case of these shapes is a violation."""
    closing = _Exhaustion(question, tally, max(shape.numbers for shape in some), blind)
    try:
        form = question.axiom.form
        satisfactions = [s.function for s in form.fixed.values() if s]
        domains = [domain.function for domain in question.domains]
        for function in (*question.rule.functions(), form.function, *satisfactions, *domains):
            require_traceable(function)
        for shape in some:
            closing.follow(shape, most_work - tally.work)
            if tally.found or tally.gap:
                break
    except NotEncodableError as reason:
        tally.gap = f"it cannot follow {why_not_symbolic(reason)}"
    tally.work += closing.walk.work


@contextmanager
def _refusing_on_any_fault() -> Iterator[None]:
    """Whatever goes wrong may be the stand-ins' fault. Only a plain run can blame a definition."""
    try:
        with tracing():
            yield
    except Exception as error:
        cause: BaseException = error
        while cause.__cause__ and not isinstance(cause, NotEncodableError):
            cause = cause.__cause__
        if isinstance(cause, NotEncodableError):
            raise cause from None
        what = f"an operation that symbolic values lack ({type(cause).__name__}: {cause})"
        if isinstance(cause, TypeError) and "Rational" in str(cause):
            what = "this call of `Fraction`; write ratio(a, b) there"
        raise NotEncodableError(what).with_traceback(cause.__traceback__) from None


class _Exhaustion:
    def __init__(self, question: Question, tally: Tally, numbers: int, blind: bool) -> None:
        self._question, self._tally = question, tally
        followed = for_branching_numbers(question)
        self._followed = (blind and blindfolded(followed)) or followed
        self.walk = Walk(numbers)

    @contextmanager
    def _run(self, shape: CaseTemplate) -> Iterator[Case]:
        """The shape with open numbers. It shares no object with another run, not even a number."""
        try:
            with _refusing_on_any_fault():
                yield shape.case(self.walk.algebra.unknowns())
        finally:
            self.walk.algebra.end_run()

    def follow(self, shape: CaseTemplate, most_work: int) -> None:
        tally = self._tally
        self._compare_with_plain_runs(shape)
        if tally.found:
            return
        for _ in self.walk.paths(self._assumed(shape)):
            tally.tried += 1
            try:
                closeness = self._judged(shape, hastily=tally.met > 0)
            except NotEncodableError:
                self.walk.forget()  # What it keeps may have hidden a refusal.
                if not self._is_met(shape):
                    continue
                if tally.found:
                    return
                raise
            wanted = closeness > Closeness.PREMISE_UNMET and not tally.met
            if closeness == Closeness.VIOLATION or wanted:
                self._is_met(shape, closeness)
            if self.walk.work > most_work:
                tally.gap = tally.gap or OUT_OF_EFFORT
            if tally.found or tally.gap:
                return

    def _assumed(self, shape: CaseTemplate) -> list[Literal]:
        numbers, cost = self.walk.algebra.unknowns(), self._question.cost
        gaps = [numbers[high] - numbers[low] for low, high in shape.ascending]
        if cost:
            gaps += [cost - price for price in shape.case(numbers).election.prices]
        algebra, open_gaps = self.walk.algebra, [g for g in gaps if isinstance(g, PathNumber)]
        return [algebra.signs(gap.shared.formula.top)[0] for gap in open_gaps]

    def _judged(self, shape: CaseTemplate, hastily: bool) -> Closeness:
        """With `hastily`, any case that is no violation may be said not to meet the premise."""
        with self._run(shape) as case:
            if hastily and is_acquitted(self._followed, case, self.walk):
                return Closeness.PREMISE_UNMET
            return self._followed.examine(case.election, [case.arguments])[0]

    def _is_met(self, shape: CaseTemplate, expected: Closeness | None = None) -> bool:
        """Whether whole numbers may meet the path. If some do, the plain judge runs on them."""
        point = self.walk.whole_point()
        if isinstance(point, bool):
            if point and expected == Closeness.VIOLATION:
                self._tally.gap = "Z3 gave up on a path that multiplies unknown numbers"
            return point
        closeness = self._plainly(case := shape.case(point))
        if expected is not None and not self._tally.found:
            require_same(expected, closeness, repr(case.election))
        return True

    def _plainly(self, case: Case) -> Closeness:
        return self._tally.record(*self._question.examine(case.election, [case.arguments]))

    def _compare_with_plain_runs(self, shape: CaseTemplate) -> None:
        algebra, random = self.walk.algebra, Random(repr(shape.ballots))
        walking = algebra.holds
        for greatest in (min(most, self._question.cost or most) for most in _TRIALS):
            point = [random.randint(1, greatest) for _ in algebra.places]
            point[0] = random.randint(1, 2 * greatest)
            case = shape.case(point)
            if self._question.cost and max(case.election.prices) > self._question.cost:
                continue
            algebra.holds = partial(algebra.holds_at, point)
            try:
                closeness = self._judged(shape, hastily=False)
                with self._run(shape) as followed:
                    winners = self._followed.winners(followed.election)
            finally:
                algebra.holds = walking
            plain = self._plainly(case), self._question.winners(case.election)
            if self._tally.found:
                return
            require_same((closeness, winners), plain, repr(case.election))
