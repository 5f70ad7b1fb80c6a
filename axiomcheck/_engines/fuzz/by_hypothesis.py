"""One shard of elections that Hypothesis draws."""

import zlib
from contextlib import suppress
from random import Random

from axiomcheck._engines.shards import Tally
from axiomcheck._model.instance import Instance
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Question


class _Found(Exception):
    pass


def run_hypothesis(question: Question, tally: Tally, items: int, seed: str, samples: int) -> None:
    """Generate elections, up to the first violation."""
    if question.needs_twins and items < 2:
        return
    import hypothesis
    from hypothesis import HealthCheck, Phase, Verbosity

    from axiomcheck._define.strategies import by_halving, instances

    faults: list[Exception] = []
    number = zlib.crc32(seed.encode())

    @hypothesis.seed(number)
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
    @hypothesis.given(
        instances(by_halving, items, mergeable=question.needs_twins, splittable=question.splits)
    )
    def holds(drawn: Instance) -> None:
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
        holds()
    if faults:
        raise faults[0]
