"""Trying a domain before any verdict rests on it: its promise, and what it leaves of an axiom."""

import contextlib
from collections.abc import Iterable, Iterator
from functools import partial
from random import Random

from axiomcheck._define.base import fault_of
from axiomcheck._define.domains import Domain
from axiomcheck._engines.fuzz.guided import DEFAULT_ITEMS
from axiomcheck._engines.interface import Allowance
from axiomcheck._engines.smt.solving import is_closed
from axiomcheck._errors import DefinitionError, OutOfTime
from axiomcheck._model.calls import varies
from axiomcheck._model.evidence import Declined, Remark
from axiomcheck._model.grammar import counted
from axiomcheck._model.instance import Instance
from axiomcheck._model.trials import trial_election
from axiomcheck._question.domain_repair import Region, drawn_in, some_election
from axiomcheck._question.question import Question, admissible
from axiomcheck._question.simple_elections import simple_election
from axiomcheck._question.traced_domains import MOST_ITEMS
from axiomcheck._tasks.limits import patience, time_limit

_TRIALS_A_SIZE = 12
_DRAWS_A_SIZE = 30
_CHOICES = 8


def domain_fault(domain: Domain, timeout: float) -> str:
    """What is wrong with a user's domain on some sampled election; "" if nothing shows."""
    if domain.origin.builtin:
        return ""  # The tests try its promise.
    try:
        with contextlib.suppress(OutOfTime), time_limit(patience(timeout), patience(timeout)):
            try_promises(domain)
    except DefinitionError as error:
        election = getattr(error, "election", None)
        return f"{error}\n  on {election!r}" if election else str(error)
    return ""


def try_promises(domain: Domain) -> None:
    random = Random(0)
    for election in _trials(domain, random):
        inside = domain.condition(election)
        if domain.condition(election) != inside:
            raise _random(domain, election)
        places = range(len(election.items))
        for order in (places[::-1], random.sample(places, len(places))) if domain.neutral else ():
            moved = election.rearranged(order)
            alike = election, moved, moved.with_names(election.items)
            if any(domain.condition(other) != inside for other in alike[1:]):
                answers = partial(_answers, domain, alike)
                if varies(answers) or len(set(answers())) == 1:
                    raise _random(domain, election)
                complaint = (
                    "is declared neutral=True, but depends on the names or the order of items"
                )
                raise fault_of(domain, f"{complaint}, as on {election!r}")


def _answers(domain: Domain, elections: Iterable[Instance]) -> list[bool]:
    return [bool(domain.condition(election)) for election in elections]


def _random(domain: Domain, election: Instance) -> DefinitionError:
    return fault_of(domain, f"is not deterministic: its answer varies on {election!r}")


def _trials(domain: Domain, random: Random) -> Iterator[Instance]:
    for items in range(1, DEFAULT_ITEMS + 1):
        yield from drawn_in(Region((domain,)), items, _TRIALS_A_SIZE)
        for _ in range(_TRIALS_A_SIZE // 2):
            yield from (simple_election(random, items), trial_election(random, items))


def dead_end(question: Question, allowance: Allowance) -> Declined | Remark | None:
    """Word that the domains leave the axiom nothing to speak of. `Declined` if Z3 has shown it."""
    if not question.domains:
        return None
    most = allowance.settings.items or DEFAULT_ITEMS
    sizes, region = range(1, min(most, MOST_ITEMS) + 1), Region.of(question)
    with allowance.timed(question):
        if any(_has_case(question, e) for n in sizes for e in drawn_in(region, n, _DRAWS_A_SIZE)):
            return None
        effort = allowance.effort(question)
        shown = most <= MOST_ITEMS and all(is_closed(question, items, effort) for items in sizes)
        inhabited = any(some_election(region, items) for items in sizes)
    elections = f"election of up to {counted(sizes[-1], 'item')}"
    elections += " within the bounds" * bool(question.voters or question.cost)
    change = f"no change that {question.axiom.name} makes"
    if shown and inhabited:
        return Declined(f"the domain allows {change}, in any {elections}")
    if shown:
        return Declined(f"the domain has no {elections}")
    if inhabited:
        return Remark(f"the domain allowed {change}, in any {elections} that was drawn")
    return Remark(f"no {elections} was found in the domain")


def _has_case(question: Question, election: Instance) -> bool:
    form = question.axiom.form
    if not form.about_change:
        return True
    try:
        for arguments in form.some_choices(election, question.parts, Random(0), _CHOICES):
            demand = form.demand(election, arguments)
            valid = (admissible(election, e) and question.in_domain(e) for e in demand.others)
            if demand.when and all(valid):
                return True
    except Exception:
        return True  # A search runs into the fault too, and says whose it is.
    return False
