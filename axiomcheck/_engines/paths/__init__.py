"""The real definitions, run on numbers that record each comparison."""

from collections.abc import Iterator
from functools import partial

from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.shards import OUT_OF_EFFORT, Tally, run_shards
from axiomcheck._errors import OutOfTime
from axiomcheck._model.evidence import Counterexample, Declined, Evidence, Remark, RuledOut
from axiomcheck._model.grammar import counted
from axiomcheck._model.results import Bounds
from axiomcheck._question.question import Question

DEFAULT_ITEMS = 3
_STEERED_ITEMS = 6
_STEERING_A_SHARD = 150_000
_STEERING_A_SECOND = 5_000
_STEERING_A_SAMPLE = 30
_CLOSING_A_SECOND = 10_000
_A_FURTHER_PART = 3
"""One more part in a split takes at least so many times the work."""


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    covered = allowance.covered
    # Only enumeration bounds the limit. Any other bounds are at least what these would be.
    if covered and not covered.limit and (covered.items or 0) >= _items(allowance):
        return
    yield (steered := _steered(question, allowance))
    if not isinstance(steered, Counterexample):
        yield from _closed(question, allowance)


def _items(allowance: Allowance) -> int:
    return allowance.settings.items or DEFAULT_ITEMS


def _work(question: Question, allowance: Allowance, a_second: int) -> int:
    """A count, which unlike time is the same on every run. A witness with ties is in hand."""
    return int(a_second * allowance.settings.timeout) // (3 if question.untied else 1)


def _steered(question: Question, allowance: Allowance) -> Evidence:
    from axiomcheck._engines.paths.steer import steer

    settings, work = allowance.settings, _work(question, allowance, _STEERING_A_SECOND)
    work = min(work, _STEERING_A_SAMPLE * settings.samples)
    if question.rule.origin.builtin and question.axiom.origin.builtin and not allowance.alone:
        work //= 3  # They compare with no constants, which is where steering pays most.
    each = min(work, _STEERING_A_SHARD) + 1
    items = settings.items or _STEERED_ITEMS
    shards = (
        partial(steer, most_items=items, seed=f"{settings.seed}/{start}", most_work=each)
        for start in range(0, work, each)
    )
    tally = run_shards(question, allowance, shards, Tally(), "steered elections")
    if tally.found:
        return Counterexample("paths", tally.found)
    if not tally.finished:
        raise OutOfTime
    if not tally.tried:
        return Remark("paths: it could not steer by the definitions' comparisons")
    return Remark(f"paths: no violation in {counted(tally.tried, 'steered election')}")


def _closed(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    from axiomcheck._engines.paths.neutrality_guard import blindfolded

    tally = Tally()
    if blindfolded(question):
        for piece in _closed_in_steps(question, allowance, tally, blind=True):
            if tally.gap not in (None, OUT_OF_EFFORT):
                break  # The rule may only have looked at the items' names.
            yield piece
        else:
            return
    yield from _closed_in_steps(question, allowance, Tally(work=tally.work), blind=False)


def _closed_in_steps(
    question: Question, allowance: Allowance, tally: Tally, blind: bool
) -> Iterator[Evidence]:
    """Every size with splits in two, and then again for each further part, while work remains."""
    from axiomcheck._engines.paths.exhaust import shards

    most_items, most_voters = _items(allowance), allowance.settings.voters
    most_work, last = _work(question, allowance, _CLOSING_A_SECOND), 0
    promising = " and ".join(each.name for each in (question.axiom, *question.domains))
    trusted = (f"the promise `neutral=True` of {promising}",) if blind else ()
    for parts in range(2, (question.most_parts or 2) + 1):
        before = tally.work
        if before + _A_FURTHER_PART * last > most_work:
            yield Remark(f"paths: splits into {parts} parts need more effort; raise --timeout")
            return
        for items in range(1, most_items + 1):
            sizes = [(items, voters, parts) for voters in range(1, most_voters + 1)]
            work = shards(question, sizes, most_work - tally.work, blind)
            doing = f"paths through {counted(items, 'item')}"
            run_shards(question, allowance, work, tally, doing, most_work)
            if tally.found:
                yield Counterexample("paths", tally.found)
                return
            if not tally.finished:
                raise OutOfTime
            if tally.gap:
                size = counted(items, "item") + f" and {parts} parts" * (parts > 2)
                note = f"paths: nothing is shown for any costs at {size}, as {tally.gap}"
                yield Remark(note) if parts > 2 else Declined(note)
                return
            if tally.met:
                bounds = Bounds(items, question.most_parts and parts, most_voters, question.cost)
                yield RuledOut("paths", bounds, True, trusted or question.promises())
        last = tally.work - before
    if not tally.met:
        yield Remark("paths: no election of this size meets the axiom's premise")
