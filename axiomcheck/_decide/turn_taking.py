"""Giving the engines their turns, up to the first proof or counterexample."""

import importlib
import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from axiomcheck._decide.domain_trials import dead_end
from axiomcheck._decide.other_names import under_other_names
from axiomcheck._decide.verdict import widest_bounds
from axiomcheck._decide.witness import replayed
from axiomcheck._engines import fuzz, smt
from axiomcheck._engines.interface import Allowance, Engine, is_hurried
from axiomcheck._engines.smt.solving import is_vacuous
from axiomcheck._engines.turns import Turn
from axiomcheck._errors import NotEncodableError, OutOfTime
from axiomcheck._model.evidence import (
    Counterexample,
    Declined,
    Evidence,
    Proved,
    Remark,
    Replayed,
    Sampled,
    TimeUp,
)
from axiomcheck._question.question import Question
from axiomcheck._timing.clock import now

_CROSS_CHECK = 100
_A_HURRIED_TURN = 0.45
"""Of the time that is left. The engines that settle most cells come first, and so get most."""


def taking_turns(
    question: Question, allowance: Allowance, turns: Sequence[Turn]
) -> Iterator[Evidence]:
    """Raises `OutOfTime` at the deadline."""
    if word := dead_end(question, allowance):
        yield word
        if isinstance(word, Declined):
            return
    if renamed := under_other_names(question, allowance):
        yield renamed
        if isinstance(renamed, Counterexample):
            return
    hurried = is_hurried(allowance.settings)
    running: dict[str, Iterator[Evidence]] = {}
    so_far: list[Evidence] = []
    for number, turn in enumerate(turns, 1):
        covered = widest.bounds if (widest := widest_bounds(so_far)) else None
        settings, lowered = turn.fitted(allowance.settings)
        yield from lowered
        own = replace(allowance, settings=settings, covered=covered)
        own = own.rationed(_A_HURRIED_TURN if number < len(turns) else 1, of_what_is_left=True)
        if hurried and turn.engine in running:
            # Its last turn had another deadline, so it starts afresh, with other draws.
            own = replace(own, settings=replace(settings, seed=(settings.seed + number) % 2**63))
        if hurried or turn.engine not in running:
            engine: Engine = importlib.import_module(f"axiomcheck._engines.{turn.engine}")
            running[turn.engine] = engine.examine(question, own)
        try:
            for piece in itertools.islice(running[turn.engine], turn.batches):
                pieces = (
                    _cross_checked(question, own, piece) if isinstance(piece, Proved) else [piece]
                )
                so_far += pieces
                yield from pieces
                if any(isinstance(piece, Proved | Counterexample) for piece in pieces):
                    return
        except OutOfTime:
            if not hurried or now() >= allowance.deadline:
                raise
            yield TimeUp(settings.timeout)


def _cross_checked(question: Question, allowance: Allowance, proved: Proved) -> list[Evidence]:
    """A proof must survive some samples. A premise that nothing meets is no theorem to quote."""
    found = next(fuzz.glance(question, allowance, _CROSS_CHECK))
    if isinstance(found, Sampled) and not found.met and question.domains:
        found = next(fuzz.glance(question, allowance, 10 * _CROSS_CHECK))
    if isinstance(found, Counterexample):
        return [proved, Replayed("fuzz", replayed(question, found.case))]
    if isinstance(found, Sampled) and not found.met:
        if now() >= allowance.deadline:
            raise OutOfTime
        if question.domains:
            return [Remark("proof: it holds, but no draw from the domain met the axiom's premise")]
        effort, sizes = allowance.effort(question), range(1, smt.DEFAULT_ITEMS + 1)
        with suppress(NotEncodableError), allowance.timed(question):
            if all(is_vacuous(question, items, effort) for items in sizes):
                return [Remark("proof: it holds, but no small election meets the axiom's premise")]
    return [proved]
