"""Trying a user's rule before any verdict rests on it, and showing a fault on a small election."""

import contextlib
import zlib
from collections.abc import Callable
from functools import partial
from random import Random

from axiomcheck._candidates.draws import Draws
from axiomcheck._decide.shrink import shrinking
from axiomcheck._define.base import Fault, fault_of, on_election
from axiomcheck._define.determinism import require_deterministic
from axiomcheck._define.rules import SequentialRule
from axiomcheck._define.satisfaction import FrameworkRule, Satisfaction
from axiomcheck._engines.fuzz.guided import DEFAULT_ITEMS
from axiomcheck._errors import AxiomcheckError, DefinitionError, OutOfTime, TooLargeError
from axiomcheck._model.calls import new_call, varies
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Instance
from axiomcheck._model.trials import trial_elections
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Question, Winners
from axiomcheck._tasks.limits import patience, time_limit
from axiomcheck._timing.clock import now

_RANDOM = "is not deterministic: it gives different outcomes for the same election"
_TRIALS = 120
_SECONDS_TO_SHRINK = 3


def _rehashed(election: Instance, salt: int) -> Instance:
    """The same names with other hashes, as another Python process would give them."""
    hashing = {"__hash__": lambda text: zlib.crc32(f"{text}/{salt}".encode()) >> 3}
    return election.with_names(map(type("str", (str,), hashing), election.items))


def _masks(question: Question, election: Instance) -> list[int]:
    return [election.mask(budget) for budget in question.winners(election)]


def _try_rule(question: Question, election: Instance, repeats: int = 2) -> None:
    rule, winners = question.rule, question.winners(election)
    complaint = None
    if any(question.winners(election) != winners for _ in range(repeats)):
        complaint = _RANDOM
    elif repeats and _depends_on_hashes(question, election):
        complaint = (
            "is not deterministic: its outcome depends on the order of a set, which differs "
            "between runs; go through election.items, or sort the set"
        )
    elif rule.neutral and question.ties != "order":
        places = list(range(len(election.items)))
        turned = election.voters % 2 and len(places) > 2
        reverse = election.rearranged([*places[1:], 0] if turned else places[::-1])
        renamed = reverse.with_names(election.items)
        if sorted(_masks(question, renamed)) != sorted(map(reverse.mask, winners)):
            complaint = "is declared neutral=True, but depends on the names or the order of items"
    if isinstance(rule, SequentialRule) and rule.rising:
        rule.require_rising(election)
    if complaint:
        raise on_election(fault_of(rule, complaint), election)


def _depends_on_hashes(question: Question, election: Instance) -> bool:
    try:
        first, *others = (_masks(question, _rehashed(election, salt)) for salt in range(4))
    except DefinitionError:
        return False  # A rule that spells out an item's name cannot find it under another hash.
    return any(other != first for other in others)


def _promises(question: Question) -> bool:
    rule = question.rule
    neutral = rule.neutral and not isinstance(rule, FrameworkRule)
    return neutral or (isinstance(rule, SequentialRule) and rule.rising)


def rule_fault(question: Question, timeout: float) -> str:
    """What is wrong with the question's rule on some sampled election; "" if nothing shows."""
    random = Random(0)
    small = (
        Draws(random, min(2 + k // 8, DEFAULT_ITEMS)).fresh().election() for k in range(_TRIALS)
    )
    large = trial_elections(_TRIALS // 3 * _promises(question), DEFAULT_ITEMS)
    tried: dict[Instance, Winners] = {}
    end, walker = now() + timeout / 10, Walker(Region.of(question), Random(0))
    try:
        with question.timed(timeout / 10, patience(timeout)):
            for part in question.rule.made_of:
                if isinstance(part, Satisfaction):
                    require_deterministic(part)
            for election in filter(None, map(walker.like, map(question.within_bounds, small))):
                _try_rule(question, election)
                tried[election] = question.winners(election)
            with new_call():  # A random satisfaction inside the rule has been remembered so far.
                for election, winners in tried.items():
                    if question.winners(election) != winners:
                        return f"{fault_of(question.rule, _RANDOM)}\n  on {election!r}"
        with time_limit(min(end - now(), 1)), contextlib.suppress(TooLargeError):
            for election in filter(None, map(walker.like, map(question.within_bounds, large))):
                _try_rule(question, election, repeats=0)
    except DefinitionError as error:
        if example := _failed_by_chance(question, error, timeout):
            return f"{fault_of(question.rule, _RANDOM)}\n  on {example!r}"
        return _shown(error, partial(_try_in_domain, question), timeout)
    except OutOfTime:
        pass
    return ""


def _failed_by_chance(
    question: Question, error: DefinitionError, timeout: float
) -> Instance | None:
    """A random rule fails the trial of a promise too, but not in the same way each time."""
    if not isinstance(error, Fault) or "is declared" not in str(error):
        return None

    def trial(election: Instance) -> object:
        try:
            _try_rule(question, election, repeats=0)
        except DefinitionError as again:
            return str(again), question.winners(election)
        return None

    with contextlib.suppress(OutOfTime, AxiomcheckError), time_limit(patience(timeout)):
        if (election := error.election) and (
            varies(partial(trial, election)) or not trial(election)
        ):
            return election
    return None


def _try_in_domain(question: Question, election: Instance) -> None:
    if question.in_domain(election):
        _try_rule(question, election, repeats=12)


def described(question: Question, error: DefinitionError, timeout: float) -> str:
    """A fault that a search ran into, on a shrunk election."""
    return _shown(error, question.examine, timeout)


def _shown(error: DefinitionError, trial: Callable[[Instance], object], timeout: float) -> str:
    if not isinstance(error, Fault) or error.election is None:
        return str(error)
    hung = "did not return" in str(error)
    end = now() + min(_SECONDS_TO_SHRINK, timeout)

    def fails(election: Instance) -> Fault | None:
        if now() > end:
            raise OutOfTime
        try:
            with time_limit(0.25):
                trial(election)
        except DefinitionError as again:
            if not hung:
                return on_election(again, getattr(again, "election", None) or election)
        except OutOfTime:
            if hung:
                return on_election(DefinitionError(str(error)), election)
        except AxiomcheckError:
            pass
        return None

    smallest = error
    with contextlib.suppress(OutOfTime):
        for smaller in shrinking(error.election, fails):
            smallest = smaller
    election = smallest.election or error.election
    return f"{smallest}\n  {_origin(election)}\n  on {election!r}"


def _origin(election: Instance) -> str:
    """Searches try every kind of election, and a user's rule may assume a usual one."""
    ballots = election.profile.counts
    oddities = {
        "a single item": len(election.items) == 1,
        "an item that nobody approves": not all(election.profile.approvals),
        "an empty ballot": 0 in ballots,
        "an item that costs more than the limit": any(c > election.limit for c in election.prices),
        "room for every item": election.fits(election.items),
    }
    odd = listed(name for name, present in oddities.items() if present)
    return (
        "axiomcheck generated the election below to test the definition, which must handle every "
        "election" + f". This one has {odd}" * bool(odd) + ". It happened"
    )
