"""One shard of candidates, for which Hypothesis makes every choice."""

import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from random import Random
from typing import TYPE_CHECKING

from axiomcheck._candidates.draws import Draws
from axiomcheck._engines.shards import Tally
from axiomcheck._model.instance import Instance
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Question
from axiomcheck._timing.deadline import poll

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn

_BITS_OF_A_CHANCE = 4


class _Found(Exception):
    pass


class _ChosenByHypothesis(Random):
    """A source of randomness that is made of Hypothesis's Booleans, and so of the seed alone.

    Hypothesis takes some of its numbers from the constants of whichever local modules are
    imported, and caches those in the working folder. For Booleans it does neither.
    """

    def __init__(self, toss: Callable[[], bool]) -> None:
        super().__init__(0)
        self._toss = toss

    def getrandbits(self, k: int, /) -> int:
        return sum(self._toss() << place for place in range(k))

    def random(self) -> float:
        return (self.getrandbits(_BITS_OF_A_CHANCE) + 0.5) / (1 << _BITS_OF_A_CHANCE)


def run_hypothesis(question: Question, tally: Tally, items: int, seed: str, samples: int) -> None:
    """Generate elections, up to the first violation."""
    if question.needs_twins and items < 2:
        return
    import hypothesis

    faults: list[Exception] = []
    number = zlib.crc32(seed.encode())

    def examine(drawn: Instance) -> None:
        if faults:
            return
        try:
            # A walker of its own, since Hypothesis expects the same draw to end the same way.
            walker = Walker(
                Region.of(question), Random(f"{seed}{drawn}" if question.domains else 0)
            )
            if (election := walker.like(question.within_bounds(drawn))) is None:
                return
            choices = question.axiom.form.some_choices(election, question.parts, Random(number), 16)
            closeness, violation = question.examine(election, choices)
        except Exception as fault:
            faults.append(fault)
            return
        if not tally.found:  # Hypothesis tries a failure a second time.
            tally.record(closeness, violation)
        if violation:
            raise _Found

    # The tally has the violation, and its replay exposes a flaky rule.
    with suppress(_Found, hypothesis.errors.Flaky):
        if hypothesis.currently_in_test_context():
            # Hypothesis refuses a test inside a user's test, but not one in another thread.
            drawn: list[Instance] = []
            with ThreadPoolExecutor(1) as thread:
                thread.submit(_draw, question, items, number, samples, drawn.append).result()
            for election in drawn:
                examine(election)
        else:
            _draw(question, items, number, samples, examine)
    if faults:
        raise faults[0]


def _draw(
    question: Question, items: int, seed: int, samples: int, use: Callable[[Instance], None]
) -> None:
    import hypothesis.strategies
    from hypothesis import HealthCheck, Phase, Verbosity

    @hypothesis.strategies.composite
    def elections(draw: "DrawFn") -> Instance:
        random = _ChosenByHypothesis(partial(draw, hypothesis.strategies.booleans()))
        return Draws(random, items).suited_to(question).fresh().election()

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=samples,
        database=None,
        deadline=None,
        # No targeting: on scores as coarse as ours it can climb for minutes without a new sample.
        # No shrinking either: ours follows, and is many times as fast.
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        report_multiple_bugs=False,
    )
    @hypothesis.given(elections())
    def holds(drawn: Instance) -> None:
        poll()
        use(drawn)

    holds()
