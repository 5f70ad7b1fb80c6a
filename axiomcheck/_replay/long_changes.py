"""Checking an audit's change, which may be many times the one that its axiom states."""

from fractions import Fraction

from axiomcheck._audit.repeated_change import Path, path_of, steps_per_unit
from axiomcheck._define.claims import Demand
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.amounts import simplest
from axiomcheck._question.question import Question, Violation, Winners


def long_violation(
    question: Question, case: Case, after: Instance, known: dict[Instance, Winners]
) -> Violation | None:
    """The violation, if repeating the axiom's change leads to `after` and loses what was funded.

    Bisection finds a step at which the loss happens, and the axiom must allow its change there.
    """
    election, form = case.election, question.axiom.form
    change = form.demand(election, case.arguments)
    if not isinstance(change, Demand) or after.items != election.items:
        return None
    if (unit := path_of(election, change)) is None:
        return None
    scale = steps_per_unit(election)
    path = Path(unit.item, simplest(Fraction(unit.step, scale)))
    steps = int(Fraction(path.start(after) - path.start(election), path.step))
    if steps < 1:
        return None

    def at(step: int) -> Instance:
        return path.setting(election, path.start(election) + step * path.step)

    def violation(step: int) -> Violation | None:
        longer = change._replace(to=at(step))
        found = question.judge_change(case, longer, lambda e: known.get(e) or question.winners(e))
        return found if isinstance(found, Violation) else None

    if (found := violation(steps)) is None:
        return None
    kept, lost = 0, steps
    while lost - kept > 1:
        # An audit reports the smallest change that it can, so the last step is tried first.
        middle = lost - 1 if lost == steps and not kept else (kept + lost) // 2
        kept, lost = (kept, middle) if violation(middle) else (middle, lost)
    # The axiom's own change is a whole unit, so it starts that far ahead of the loss.
    start = at(max(lost - scale, 0))
    there = form.demand(start, case.arguments)
    if not isinstance(there, Demand) or path_of(start, there) != unit:
        return None
    return found if there.when and there.after == change.after else None
