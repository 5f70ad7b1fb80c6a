"""Large counterexamples, by solving for how many voters cast each ballot."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from random import Random

from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.rebinding import for_branching_numbers
from axiomcheck._engines.counts.shapes import MOST_KINDS, Target, shapes
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.shards import Shard, Tally, run_shards
from axiomcheck._errors import AxiomcheckError, NotEncodableError, OutOfTime, TooLargeError
from axiomcheck._model.evidence import Case, Counterexample, Evidence, Remark
from axiomcheck._model.grammar import counted
from axiomcheck._model.instance import lettered
from axiomcheck._model.settings import MOST_ITEMS, SMALL_ITEMS, SMALL_VOTERS, Settings
from axiomcheck._question.question import Question

DEFAULT_ITEMS = 16
_DEAREST = 4
_ROUNDS = (MOST_ITEMS,) * 12
_ROUNDS_OF_CHANGES = (5, 5, 5, 5, 6, 5, 5, 5, 6, 5, MOST_KINDS) * 30
"""The most items in each. A change has many plans for each shape, and may tell twins apart."""
_PROBES = 12
_WORK_A_SECOND = 250_000
_USUAL = Settings()


def examine(question: Question, allowance: Allowance) -> Iterator[Evidence]:
    """A short search, and a long one if there is time. Other engines can go between the two."""
    settings, tried = allowance.settings, "no violation in {}, which proves nothing"
    large = (settings.items or 0) > SMALL_ITEMS or settings.voters > SMALL_VOTERS
    # Where costs are free they make small violations, which the other engines are quicker to find.
    if not (allowance.alone or large) and _costs_vary(question):
        return
    for work in filter(None, _work(question, allowance)):
        try:
            tally = _run(question, allowance, settings.items or DEFAULT_ITEMS, work)
        except NotEncodableError as reason:
            yield Remark(f"counts: cannot trace {reason}")
            return
        if tally.found:
            spare = min(tally.work, work - tally.work)
            yield Counterexample("counts", _smaller(question, allowance, tally.found, spare))
            return
        yield Remark(f"counts: {tried.format(counted(tally.tried, 'programme'))}")
        if not tally.finished:
            raise OutOfTime
        tried = "nor in {}, when it went on for longer"


def _smaller(question: Question, allowance: Allowance, found: Case, work: int) -> Case:
    """Twins make a witness slow to shrink, and one with fewer items may only have been missed."""
    with suppress(OutOfTime, NotEncodableError):
        while (items := len(found.election.items) - 1) >= MOST_KINDS:
            if not (smaller := _run(question, allowance, items, work).found):
                break
            found = smaller
    return found


def _run(question: Question, allowance: Allowance, items: int, work: int) -> Tally:
    random = Random(f"{allowance.settings.seed}/{items}")
    with allowance.timed(question):
        dearest = min(question.cost or _DEAREST, _DEAREST) if _costs_vary(question) else 1
        thrifty = _leaves_room(question)
    rounds = _ROUNDS_OF_CHANGES if question.axiom.form.about_change else _ROUNDS
    shards: Iterator[Shard] = (
        partial(_search, shape=shape, seed=random.getrandbits(32))
        for done, most in enumerate(rounds)
        for shape in shapes(min(items, most), random, dearest if done % 2 else 1, thrifty)
    )
    return run_shards(question, allowance, shards, Tally(), "programmes", work)


def _costs_vary(question: Question) -> bool:
    """Whether the question takes in some election with unequal costs, among a few tried."""
    pairs = itertools.product(((1, 2), (2, 1), (2, 3), (10, 30)), ({3: 1}, {1: 1, 2: 2}))
    trials = (lettered(n * max(costs), costs, cast) for costs, cast in pairs for n in (1, 2))
    return question.cost != 1 and any(map(question.in_domain, trials))


def _leaves_room(question: Question) -> bool:
    """Whether the rule often leaves money for another item, although all have supporters."""
    random, left = Random(0), 0
    for _ in range(_PROBES):
        ballots = [1 << at for at in range(5)] + [random.getrandbits(5) for _ in range(4)]
        if question.in_domain(election := lettered(3, [1] * 5, dict(Counter(ballots)))):
            left += len(question.winners(election, only_first=True)[0]) < election.limit
    return 2 * left > _PROBES


def _work(question: Question, allowance: Allowance) -> list[int]:
    """Counts, which unlike time are the same on every run. Beside other engines they are modest."""
    settings, a_second = allowance.settings, _WORK_A_SECOND / (3 if question.untied else 1)
    if allowance.alone:
        return [math.ceil(a_second * settings.timeout / 4)]
    a_second *= min(settings.samples / _USUAL.samples, 1)
    usual = min(settings.timeout, _USUAL.timeout)
    return [int(a_second * usual / 20), int(a_second * (settings.timeout - usual) / 4)]


def _search(question: Question, tally: Tally, shape: Target, seed: int) -> None:
    from axiomcheck._engines.counts import changes, outcomes  # NumPy is slow to import.

    search = changes.search if question.axiom.form.about_change else outcomes.search
    try:
        search(for_branching_numbers(question), tally, shape, seed)
    except (TooLargeError, ZeroDivisionError):  # It may be only this shape's trouble.
        return
    except Exception as error:
        # A replay found a fault in a definition. Anything else is something that stand-ins lack.
        if isinstance(error, AxiomcheckError) and getattr(error, "election", None):
            raise
        raise NotEncodableError(why_not_symbolic(error)) from None
