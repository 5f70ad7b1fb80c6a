"""What a smaller election must keep of an audit's violation, to stand in for it as a witness."""

import contextlib
from collections.abc import Iterator
from operator import attrgetter

from axiomcheck._audit.repeated_change import stretch_of
from axiomcheck._audit.smallest_change import Sweep
from axiomcheck._decide.shrink import Shrinker
from axiomcheck._decide.shrink_moves import for_a_city
from axiomcheck._errors import InputError, OutOfTime, TooLargeError
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._question.question import Question, Violation
from axiomcheck._tasks.limits import time_limit

_MOST_LEGS = 150
_FEW_ITEMS = 12


def _again(question: Question, found: Violation, election: Instance) -> Violation | None:
    """The same kind of violation, about the same projects, in a smaller election."""
    axiom = question.axiom
    try:
        arguments = axiom.form.restored(election, axiom.form.saved(found.election, found.arguments))
    except InputError:
        return None
    stretch = stretch_of(axiom, election, arguments) if axiom.form.about_change else None
    if stretch is None:
        return question.violation(Case(election, arguments))
    if stretch.reach == 0 or not stretch.change.applies(question.rule.outcome_of(election)):
        return None
    sweep = Sweep(question, election, [stretch])
    sweep.run(_MOST_LEGS)
    return sweep.violation()


def _rests_on_a_tie(question: Question, found: Violation) -> bool:
    """Only looked into once the election is small enough to list its winners at once."""
    if len(found.election.items) > _FEW_ITEMS:
        return False
    try:
        return any(len(question.rule.winners_of(election)) > 1 for election in found.elections)
    except TooLargeError:
        return True


def reduced(question: Question, found: Violation, timeout: float) -> tuple[Violation, bool]:
    """The smallest violation reached, and whether that was before time ran out."""

    def test(election: Instance) -> Violation | None:
        # Dropping voters soon leaves ties, and a witness that item order alone decides.
        smaller = _again(question, found, election)
        return smaller if smaller and (tied or not _rests_on_a_tie(question, smaller)) else None

    def moves(election: Instance) -> Iterator[Instance]:
        return for_a_city(election, found.old, found.new)

    with contextlib.suppress(OutOfTime), time_limit(timeout):
        tied = _rests_on_a_tie(question, found)
        for smaller in Shrinker(found.election, test, attrgetter("size")).repeating(moves):
            found = smaller
            tied = _rests_on_a_tie(question, found)
        return found, True
    return found, False
