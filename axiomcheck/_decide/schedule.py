"""Deciding one cell: giving the engines their turns, and following up what they find."""

import math
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from axiomcheck._decide.minimise import minimising
from axiomcheck._decide.other_names import names_matter
from axiomcheck._decide.rule_trials import described
from axiomcheck._decide.shrink_case import shrinking_case
from axiomcheck._decide.turn_taking import taking_turns
from axiomcheck._decide.verdict import of_kind, require_consistent, verdict
from axiomcheck._decide.witness import replayed
from axiomcheck._define.rules import PlainRule
from axiomcheck._engines.interface import Allowance, is_hurried
from axiomcheck._engines.turns import ENGINES, TURNS
from axiomcheck._errors import (
    DefinitionError,
    OutOfTime,
    TooLargeError,
    unknown_name,
)
from axiomcheck._model.evidence import (
    Case,
    Counterexample,
    Declined,
    Evidence,
    NoneSmaller,
    Remark,
    Replayed,
    Sampled,
    TimeUp,
)
from axiomcheck._model.results import Cell
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import patience
from axiomcheck._tasks.runner import Runner
from axiomcheck._timing.clock import now

_UNLIMITED = nullcontext()
_TO_MINIMISE = 0.25
_WITHOUT_TIES = 0.4
_GRACE = 0.1
"""Shares of a short timeout. The last is for shrinking a witness that came at the very end."""


def decide(
    question: Question,
    settings: Settings,
    runner: Runner | None = None,
    spent: float = 0,
    found: Counterexample | None = None,
    turns: int | None = None,
) -> Cell:
    """The cell. Long searches run on the `runner`, and none runs if a violation is `found`.

    `turns` keeps `auto` to so many of its first turns.
    """
    if settings.engine not in ENGINES:
        raise unknown_name("engine", str(settings.engine), ENGINES)
    allowance = Allowance(settings, runner or Runner(), now() + settings.timeout - spent)
    try:
        # Writing a witness has no deadline, but it calls the definitions too.
        with question.timed(math.inf, patience(settings.timeout)):
            return _decided(question, allowance, found, turns)
    except DefinitionError as error:
        return replace(question.blank_cell(), error=described(question, error, settings.timeout))


def _decided(
    question: Question,
    allowance: Allowance,
    found: Counterexample | None = None,
    turns: int | None = None,
) -> Cell:
    evidence: list[Evidence]
    evidence = [found] if found else searched(question, allowance, turns)
    if not (claims := of_kind(Counterexample, evidence)):
        return _verdict(question, allowance, evidence)
    cases, evidence = _followed_up(question, allowance, claims[0], evidence)
    cell = _verdict(question, allowance, evidence)
    if question.untied or _hides_ties(question):
        return cell
    unique = _without_ties(question, allowance.rationed(_WITHOUT_TIES), cases, evidence)
    return replace(cell, unique=unique, timed_out=cell.timed_out or unique.timed_out)


def searched(question: Question, allowance: Allowance, turns: int | None = None) -> list[Evidence]:
    """The engines' evidence, up to the first proof or counterexample, or until time runs out."""
    return _gathered(_turns(question, allowance, turns), allowance)


def _turns(question: Question, allowance: Allowance, most: int | None = None) -> Iterator[Evidence]:
    asked = [t._replace(batches=None) for t in TURNS if t.engine == allowance.settings.engine]
    hurried = is_hurried(allowance.settings)
    due = [turn for turn in TURNS if turn.is_due(allowance.settings, hurried)]
    return taking_turns(question, allowance, asked[:1] or due[:most])


def _verdict(question: Question, allowance: Allowance, evidence: list[Evidence]) -> Cell:
    states_premise = not of_kind(Sampled, evidence) or question.states_premise
    return verdict(question.blank_cell(), evidence, allowance.alone, states_premise)


def _gathered(
    work: Iterable[Evidence], allowance: Allowance, limit: AbstractContextManager[None] = _UNLIMITED
) -> list[Evidence]:
    evidence: list[Evidence] = []
    try:
        with limit:
            for piece in work:
                evidence.append(piece)
    except OutOfTime:
        evidence.append(TimeUp(allowance.settings.timeout))
    except TooLargeError as error:
        evidence.append(Declined(str(error)))
    return evidence


def _followed_up(
    question: Question, allowance: Allowance, claim: Counterexample, search: list[Evidence]
) -> tuple[list[Case], list[Evidence]]:
    """The ever smaller cases that the claim leads to, and the evidence that its cell rests on."""
    allowance.runner.progress("minimising the witness", 0, None)
    if is_hurried(settings := allowance.settings):
        latest = max(allowance.deadline, now() + _GRACE * settings.timeout)
        allowance = replace(allowance, deadline=latest).rationed(_TO_MINIMISE)
    evidence = _gathered(_smaller(question, allowance, claim), allowance, allowance.timed(question))
    cases = [found.case for found in (claim, *of_kind(Counterexample, evidence))]
    evidence.append(Replayed(claim.engine, replayed(question, cases[-1])))
    if claim.last_draws:
        evidence += [*of_kind(Sampled, search), claim.last_draws]
    if _hides_ties(question):
        evidence.append(Remark("the rule returns one outcome, so ties inside it are not explored"))
    return cases, evidence


def _smaller(question: Question, allowance: Allowance, claim: Counterexample) -> Iterator[Evidence]:
    steps: Iterable[Case | NoneSmaller] = shrinking_case(question, claim.case)
    if not question.untied:
        steps = minimising(question, claim.case, allowance.effort(question))
    for step in steps:
        if isinstance(step, Case):
            yield Counterexample(claim.engine, step)
        elif step.size == (1, 1) or not names_matter(question):
            yield step  # Smaller elections were ruled out only under the usual names.


def _hides_ties(question: Question) -> bool:
    return isinstance(question.rule, PlainRule) and not question.rule.tied


def _without_ties(
    question: Question, allowance: Allowance, cases: list[Case], evidence: list[Evidence]
) -> Cell:
    """The verdict among elections with one winning budget.

    A violation there is one under every reading, so what rules out smaller ones carries over.
    By item order, though, a rule in plain Python need not choose from its winners.
    """
    untied = question.without_ties()
    carries_over = not (question.ties == "order" and isinstance(question.rule, PlainRule))
    none_smaller: list[Evidence] = [*of_kind(NoneSmaller, evidence)] * carries_over
    engine = of_kind(Replayed, evidence)[0].engine
    if untied.violation(cases[-1]):
        same = Replayed(engine, replayed(untied, cases[-1]))
        return _verdict(untied, allowance, [same, *none_smaller])
    # It may be the shrinking that brought the tie in, and then no second search is needed.
    earlier = Counterexample(engine, cases[0]) if untied.violation(cases[0]) else None
    cell = _decided(untied, allowance, earlier)
    if cell.witness and not question.name_readers:
        require_consistent(cell, [Replayed(cell.engine, cell.witness), *none_smaller])
    return cell
