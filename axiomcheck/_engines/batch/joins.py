"""Screening a batch against an axiom that joins elections."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from axiomcheck._define.claims import JoinDemand
from axiomcheck._engines.batch.domain_repair import in_domain
from axiomcheck._engines.batch.outcomes import Outcomes, by_value, outcomes
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.columns import Integers, Rows, branches, floats, truths
from axiomcheck._question.question import Closeness, Question


class Joined(NamedTuple):
    """The runs of the other elections, and for each row its closeness and how far they agree."""

    runs: list[Outcomes]
    closeness: Integers
    kind: Integers


def screened_join(
    question: Question,
    batch: Instance,
    together: Outcomes,
    join: JoinDemand,
    rows: Rows,
    order: Callable[[Instance], Sequence[int]],
) -> Joined:
    rows = rows & truths(join.when) & all(other.items for other in join.others)
    for other in join.others:
        for amount in (other.limit, *other.prices, other.voters):
            rows &= floats(amount) > 0
        rows = in_domain(question, other, rows)
    result = Joined([], np.zeros_like(together.funded), np.zeros_like(together.funded))
    keys = together.funded
    for other in join.others if rows.any() else ():
        result.runs.append(run := outcomes(question.rule, other, rows, order(other)))
        rows, keys = run.ended, keys << len(other.items) | run.funded
        # Runs that reach one outcome by different routes are the ones that may part when joined.
        result.kind[:] = result.kind << 1 | (run.route != together.route)
    for _, same in by_value(keys, rows):
        row = int(same.argmax())
        own = batch.named(int(together.funded[row]))
        theirs = [
            e.named(int(r.funded[row])) for e, r in zip(join.others, result.runs, strict=True)
        ]
        for taken, applies in branches(partial(join.applies, theirs), same):
            if (met := taken & truths(applies)).any():
                result.closeness[met] = Closeness.PREMISE_MET
                for part, allowed in branches(partial(join.allows, theirs, own), met):
                    result.closeness[part & np.logical_not(truths(allowed))] = Closeness.VIOLATION
    return result
