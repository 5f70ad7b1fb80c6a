"""Thousands of elections at a time in floats, steered toward near misses. Hits are replayed."""

from collections.abc import Iterator
from functools import partial

from axiomcheck._define.base import why_not_symbolic
from axiomcheck._engines.batch.plans import Plan, planned
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.shards import Tally, run_shards
from axiomcheck._errors import AxiomcheckError, NotEncodableError, OutOfTime
from axiomcheck._model.evidence import Counterexample, Evidence, Remark, Sampled
from axiomcheck._model.grammar import counted
from axiomcheck._question.question import Question


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    settings, tally = allowance.settings, Tally()
    shards = (partial(_search, plan=plan) for plan in planned(question, settings))
    try:
        run_shards(question, allowance, shards, tally, "screened elections")
    except NotEncodableError as reason:
        yield Remark(f"batch: cannot run {reason}")
        return
    if tally.found:
        yield Counterexample("batch", tally.found)
        return
    if allowance.alone:
        yield Sampled(tally.tried, tally.met, settings.engine)
    draws = counted(tally.tried, "draw")
    yield Remark(f"batch: screened {draws} in floating point, which proves nothing")
    if not tally.finished:
        raise OutOfTime


def _search(question: Question, tally: Tally, plan: Plan) -> None:
    from axiomcheck._engines.batch.evolution import evolve  # NumPy is slow to import.

    try:
        evolve(question, tally, plan)
    except Exception as error:
        # A replay found a fault in a definition. Anything else is something that columns lack.
        if isinstance(error, AxiomcheckError) and getattr(error, "election", None):
            raise
        raise NotEncodableError(why_not_symbolic(error)) from None
