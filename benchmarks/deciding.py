"""Deciding one cell by default settings, under this code or the release's.

Today's time limits count processor time. The release has no such setting, so other load on the
machine can cut its searches short.
"""

import time

import axiomcheck


def decided(rule, axiom):
    """The verdict, the engine and the seconds. Today's code stops before it minimises a witness."""
    start = time.process_time()
    if hasattr(axiomcheck, "Premise"):
        verdict, engine = _first_evidence(rule, axiomcheck.find_axiom(axiom))
    else:
        cell = axiomcheck.check(rule, axiom)
        verdict, engine = cell.verdict, cell.engine
    return verdict, engine, time.process_time() - start


def _first_evidence(rule, axiom):
    from axiomcheck._decide.schedule import searched
    from axiomcheck._decide.verdict import of_kind, verdict
    from axiomcheck._decide.witness import replayed
    from axiomcheck._engines.interface import Allowance
    from axiomcheck._model.calls import new_call
    from axiomcheck._model.evidence import Counterexample, Replayed
    from axiomcheck._model.settings import Settings
    from axiomcheck._question.question import Question
    from axiomcheck._tasks.runner import Runner
    from axiomcheck._timing.clock import counting, now

    question, settings = Question(rule, axiom, "possible"), Settings()
    with counting(processor_time=True), new_call():
        evidence = searched(question, Allowance(settings, Runner(), now() + settings.timeout))
    for found in of_kind(Counterexample, evidence):
        evidence.append(Replayed(found.engine, replayed(question, found.case)))
    cell = verdict(question.blank_cell(), evidence, alone=False, states_premise=True)
    return cell.verdict, cell.engine
