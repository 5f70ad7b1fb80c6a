"""Every election within small bounds, on the concrete rule."""

from collections.abc import Iterator

from axiomcheck._engines.exhaustive.elections import shards
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.shards import Tally, run_shards
from axiomcheck._errors import OutOfTime
from axiomcheck._model.evidence import Counterexample, Evidence, Remark, RuledOut
from axiomcheck._model.grammar import counted
from axiomcheck._model.results import Bounds
from axiomcheck._question.question import Question

DEFAULT_ITEMS = 3


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    settings = allowance.settings
    most, voters, cost = settings.items or DEFAULT_ITEMS, settings.voters, settings.cost
    if allowance.covered and (allowance.covered.items or 0) >= most:
        return
    tally = Tally()
    for items in range(1, most + 1):
        parts = shards(question.symmetric, items, voters, cost, most * cost, question.domains)
        doing = f"elections of up to {counted(items, 'item')}"
        run_shards(question, allowance, parts, tally, doing)
        if tally.found:
            yield Counterexample("exhaustive", tally.found)
            return
        if not tally.finished:
            raise OutOfTime
        if tally.met:
            bounds = Bounds(items, question.most_parts, voters, cost, most * cost)
            yield RuledOut("exhaustive", bounds, tally.by_solver, question.promises())
    met = f"{tally.met:,} of {counted(tally.tried, 'election')} met the premise"
    if not question.states_premise:
        met = f"tried {counted(tally.met, 'election')}; the axiom states no premise"
    yield Remark(f"exhaustive: {met}")
