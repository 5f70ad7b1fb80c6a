"""A known rule that is proved to satisfy some axioms when ties are broken by item order."""

from contextlib import suppress
from dataclasses import replace
from random import Random

from axiomcheck._candidates.draws import Draws
from axiomcheck._decide.rule_trials import rule_fault
from axiomcheck._decide.schedule import decide
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import known
from axiomcheck._define.rules import DefinedRule
from axiomcheck._errors import AxiomcheckError, OutOfTime
from axiomcheck._model.instance import Instance
from axiomcheck._model.results import Cell
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import time_limit
from axiomcheck._theory.reduction import Inquiry
from axiomcheck._timing.clock import now

_TRIALS = 60
_SHARE = 0.6


def proved_rule(axioms: list[Axiom], inquiry: Inquiry) -> list[Cell]:
    """The first such rule's cells, or none. A declared implication carries no proof here."""
    random = Random(0)
    rules = [rule for rule in known(DefinedRule).values() if not rule.overspends]
    trials = [Draws(random, 3 + trial // 20).fresh().election() for trial in range(_TRIALS)]
    for number, rule in enumerate(rules):
        inquiry.runner.progress("rules", number, len(rules))
        questions = [Question(rule, axiom, "order", domains=inquiry.domains) for axiom in axioms]
        if _survives(questions, trials, inquiry) and (cells := _proofs(questions, inquiry)):
            return cells
    return []


def _survives(questions: list[Question], trials: list[Instance], inquiry: Inquiry) -> bool:
    """Most rules fail at once. A faulty rule is no part of the question, and is passed over."""
    with suppress(AxiomcheckError, OutOfTime), time_limit(inquiry.time_until(_SHARE)):
        return not any(question.examine(each)[1] for each in trials for question in questions)
    return False


def _proofs(questions: list[Question], inquiry: Inquiry) -> list[Cell]:
    timeout = _SHARE * inquiry.settings.timeout
    settings, cells = replace(inquiry.settings, ties="order", engine="proof", timeout=timeout), []
    for question in questions:
        cells.append(decide(question, settings, spent=now() - inquiry.start))
        if cells[-1].verdict != "proved":
            return []
    faulty = not questions[0].rule.origin.builtin and rule_fault(questions[0], timeout)
    return [] if faulty else cells
