"""Searching under other names, since every engine calls the items a, b, c in their order."""

import itertools
from collections.abc import Iterator
from random import Random

from axiomcheck._candidates.draws import Draws
from axiomcheck._engines.interface import Allowance
from axiomcheck._model.evidence import Counterexample, Remark
from axiomcheck._model.instance import Instance
from axiomcheck._question.question import Question

_TO_NOTICE = 40
_MOST_SAMPLES = 3_000
_MOST_ITEMS = 4


def names_matter(question: Question, items: int = _MOST_ITEMS) -> bool:
    """Whether some sampled election is judged differently once its items swap names."""
    if not question.name_readers:
        return False
    for usual, renamed in itertools.islice(_pairs(question, Random(0), items), _TO_NOTICE):
        judged = [(_winners(question, e), question.examine(e)[0]) for e in (usual, renamed)]
        if judged[0] != judged[1]:
            return True
    return False


def under_other_names(question: Question, allowance: Allowance) -> Counterexample | Remark | None:
    """A violation that needs the names in another order, or else word that they matter."""
    settings = allowance.settings
    if settings.engine not in ("auto", "fuzz") or not question.name_readers:
        return None
    items = min(settings.items or _MOST_ITEMS, _MOST_ITEMS)
    with allowance.timed(question):
        if not names_matter(question, items):
            return None
        pairs = _pairs(question, Random(settings.seed), items)
        for usual, renamed in itertools.islice(pairs, min(settings.samples, _MOST_SAMPLES)):
            if violation := question.examine(renamed)[1]:
                # The engines will find one with the usual names, which is easier to read.
                return None if question.examine(usual)[1] else Counterexample("fuzz", violation)
    return Remark("the items' names matter here, and other names than a, b, c were only sampled")


def _pairs(question: Question, random: Random, items: int) -> Iterator[tuple[Instance, Instance]]:
    while True:
        candidate = Draws(random, items).suited_to(question).unstructured()
        usual = question.within_bounds(candidate.election())
        yield usual, usual.with_names(random.sample(usual.items, len(usual.items)))


def _winners(question: Question, election: Instance) -> list[int] | None:
    if not question.in_domain(election):
        return None
    return sorted(map(election.mask, question.winners(election)))
