"""Random elections, from Hypothesis and from a guided sampler that is several times as fast."""

import itertools
from collections.abc import Iterable, Iterator
from functools import partial

from axiomcheck._engines.fuzz.by_hypothesis import run_hypothesis
from axiomcheck._engines.fuzz.guided import DEFAULT_ITEMS, sample
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.shards import Shard, Tally, run_shards
from axiomcheck._errors import OutOfTime
from axiomcheck._model.evidence import Counterexample, Evidence, Sampled
from axiomcheck._question.question import Question

_FIRST_LOOK = 400
_HYPOTHESIS_SHARE = 100
_SHARD = 1_000
_EARLY_SHARDS = 3
_SMALL = 3
_MOST_WITHOUT_TIES = 3_000


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    settings = allowance.settings
    items, seed, total = settings.items or DEFAULT_ITEMS, settings.seed, settings.samples
    total = min(total, _MOST_WITHOUT_TIES) if question.untied else total
    drawn = min(_HYPOTHESIS_SHARE, total)
    hypothesis: list[Shard] = [partial(run_hypothesis, items=items, seed=f"{seed}", samples=drawn)]
    guided: Iterator[Shard] = (
        partial(sample, most_items=items, seed=f"{seed}/{done}", samples=min(_SHARD, total - done))
        for done in range(drawn, total, _SHARD)
    )
    if allowance.alone:
        yield from _batch(question, allowance, itertools.chain(hypothesis, guided))
        return
    yield from glance(question, allowance, _FIRST_LOOK)
    shards = itertools.chain(guided, hypothesis)
    # The engines in between would take too long on a large size that was asked for.
    early = None if (settings.items or 0) > _SMALL else _EARLY_SHARDS
    yield from _batch(question, allowance, itertools.islice(shards, early))
    yield from _batch(question, allowance, shards)


def glance(question: Question, allowance: Allowance, samples: int) -> Iterator[Evidence]:
    """A few samples in this process, which is quicker than starting workers."""
    settings, tally = allowance.settings, Tally()
    items, seed = settings.items or DEFAULT_ITEMS, f"{settings.seed}/first"
    try:
        with allowance.timed(question):
            sample(question, tally, items, seed, min(samples, settings.samples))
    except OutOfTime:
        tally.finished = False
    return _evidence(tally)


def _batch(question: Question, allowance: Allowance, shards: Iterable[Shard]) -> Iterator[Evidence]:
    return _evidence(run_shards(question, allowance, shards, Tally(), "sampled elections"))


def _evidence(tally: Tally) -> Iterator[Evidence]:
    draws = Sampled(tally.tried, tally.met)
    yield Counterexample("fuzz", tally.found, draws) if tally.found else draws
    if not tally.finished:
        raise OutOfTime
