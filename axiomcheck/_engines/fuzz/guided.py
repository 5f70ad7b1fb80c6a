"""Guided sampling: fresh elections, and small mutations of those that came near a violation."""

from collections import deque
from random import Random

from axiomcheck._candidates.candidate import Candidate
from axiomcheck._candidates.draws import Draws
from axiomcheck._candidates.mutations import mutated
from axiomcheck._engines.shards import Tally
from axiomcheck._model.instance import Instance
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Closeness, Question
from axiomcheck._timing.deadline import poll

DEFAULT_ITEMS = 6
_CHOICES_A_SAMPLE = 8


def sample(question: Question, tally: Tally, most_items: int, seed: str, samples: int) -> None:
    """Draw `samples` elections and try each distinct one, up to the first violation."""
    random = Random(seed)
    near: dict[Closeness, deque[Candidate]] = {}
    seen: set[Instance] = set()
    walker = Walker(Region.of(question), random)
    draws = Draws(random, most_items, fit=walker.costs_like).suited_to(question)
    for _ in range(samples):
        poll()
        candidate = draws.structured() or _near_miss(draws, near) or draws.unstructured()
        drawn = question.within_bounds(candidate.election())
        if (election := walker.like(drawn)) is None or election in seen:
            continue
        if election is not drawn:
            candidate = candidate.with_election(election)
        seen.add(election)
        form = question.axiom.form
        choices = form.some_choices(election, question.parts, random, _CHOICES_A_SAMPLE)
        closeness = tally.record(*question.examine(election, choices))
        if tally.found:
            return
        if closeness > Closeness.PREMISE_MET:
            near.setdefault(closeness, deque(maxlen=24)).append(candidate)


def _near_miss(draws: Draws, near: dict[Closeness, deque[Candidate]]) -> Candidate | None:
    """Most of the time, a mutation of a candidate that came near a violation."""
    random = draws.random
    if not near or random.random() >= 0.6:
        return None
    pool = near[max(near) if random.random() < 0.6 else min(near)]
    return mutated(draws, random.choice(pool))
