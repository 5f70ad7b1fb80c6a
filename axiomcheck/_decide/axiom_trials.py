"""Trying an axiom's promises on samples, before any engine relies on them."""

import contextlib
import itertools
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from random import Random

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import fault_of
from axiomcheck._define.catalogue import select_rules
from axiomcheck._define.determinism import require_deterministic
from axiomcheck._engines.fuzz.guided import sample
from axiomcheck._engines.proof.prover import prove
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import DefinitionError, NoProofError, OutOfTime
from axiomcheck._model.calls import varies
from axiomcheck._model.election import election_of
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.grammar import braced
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.trials import trial_elections
from axiomcheck._question.question import Question, admissible
from axiomcheck._tasks.limits import time_limit

_TRIALS = 90
_MOST_ITEMS = 4
_RANDOM = "is not deterministic: it says different things of the same election"


class BrokenPromiseError(Exception):
    """Its argument completes a sentence about the axiom."""


def broken_promise(axiom: Axiom, weaker: list[Axiom], seconds: float) -> str:
    """A promise of the axiom that fails, with an example; "" if none does."""
    random = Random(0)
    with contextlib.suppress(OutOfTime), time_limit(seconds):
        try:
            for satisfaction in filter(None, axiom.form.fixed.values()):
                require_deterministic(satisfaction)
        except DefinitionError as error:
            return str(error)
        for election in trial_elections(_TRIALS, _MOST_ITEMS):
            try:
                trial = partial(_complaint, axiom, weaker, election, random.random())
                if complaint := trial():
                    complaint = _RANDOM if varies(trial) or not trial() else complaint
                    return f"{fault_of(axiom, complaint)}\n  on {election!r}"
            except Exception:  # The search reports a faulty axiom, on a shrunk election.
                continue
        for other in weaker:
            if complaint := _clash_under_some_rule(axiom, other):
                return complaint
    return ""


def _complaint(axiom: Axiom, weaker: list[Axiom], election: Instance, seed: float) -> str:
    """A random axiom fails the trial of a promise too, but not in the same way each time."""
    try:
        _try_promises(axiom, weaker, election, Random(seed))
    except BrokenPromiseError as broken:
        return str(broken)
    return ""


def _try_promises(axiom: Axiom, weaker: list[Axiom], election: Instance, random: Random) -> None:
    places = random.sample(range(len(election.items)), len(election.items))
    for arguments in axiom.form.some_choices(election, 3, random, 4):
        said = _says(axiom, election, arguments, _by_name)
        if _says(axiom, replace(election), arguments, _by_name) != said:
            raise BrokenPromiseError(_RANDOM)
        if _says(axiom, replace(election, unguarded=True), arguments, _by_name) != said:
            raise BrokenPromiseError(
                "uses guarded=True, but says something else when it is given every set; ask `fits` "
                "or `deserves` of each"
            )
        if axiom.form.neutral and not (
            _says(axiom, election.rearranged(places), arguments, _by_name) == said
            and _ignores_names(axiom, election, arguments, places)
        ):
            raise BrokenPromiseError(
                "is declared neutral=True, but depends on the names or the order of items"
            )
    for other in weaker:
        if all(not a.form.about_change and not a.form.wins for a in (axiom, other)):
            for outcome in election_of(election).budgets():
                if _objects(other, election, outcome) and not _objects(axiom, election, outcome):
                    raise BrokenPromiseError(
                        f"cannot imply {other.name}: the outcome {braced(election, outcome)} meets "
                        "the one and fails the other"
                    )


def _objects(axiom: Axiom, election: Instance, outcome: Budget) -> bool:
    choices = itertools.islice(axiom.form.choices(election, 3), 2_000)
    return any(axiom.form.objected(election, given, outcome) for given in choices)


def _clash_under_some_rule(axiom: Axiom, weaker: Axiom) -> str:
    """An implication between changes speaks of whole rules, so rules are its samples."""
    for rule in select_rules(None):
        with contextlib.suppress(NoProofError, DefinitionError):
            prove(rule, axiom, "possible")
            sample(Question(rule, weaker, "possible"), tally := Tally(), 5, "0", 200)
            if tally.found:
                clash = f"{rule.name} is proved to satisfy it, and violates {weaker.name}"
                fault = fault_of(axiom, f"cannot imply {weaker.name}: {clash}")
                return f"{fault}\n  on {tally.found.election!r}"
    return ""


def _by_name(election: Instance) -> Instance:
    return election.rearranged([election.place(item) for item in sorted(election.items)])


def _ignores_names(
    axiom: Axiom, election: Instance, arguments: Arguments, places: list[int]
) -> bool:
    names = {item: election.items[at] for item, at in zip(election.items, places, strict=True)}
    renamed = election.with_names(names.values())

    def translated(value: object) -> object:
        if isinstance(value, list):
            return list(map(translated, value))
        if isinstance(value, dict):
            return {key: translated(member) for key, member in value.items()}
        return names.get(value, value) if isinstance(value, str) else value

    saved = {key: translated(value) for key, value in axiom.form.saved(election, arguments).items()}
    said = _says(axiom, renamed, axiom.form.restored(renamed, saved), lambda same: same)
    return said == _says(axiom, election, arguments, lambda same: same)


def _says(
    axiom: Axiom, election: Instance, arguments: Arguments, arranged: Callable[[Instance], Instance]
) -> Hashable:
    """All that the axiom demands of any outcome, with items known by their `arranged` places."""
    olds = list(election_of(arranged(election)).budgets())
    if not axiom.form.about_change:
        return tuple(bool(axiom.form.objected(election, arguments, outcome)) for outcome in olds)
    demand = axiom.form.demand(election, arguments)
    if not demand.when or not all(admissible(election, other) for other in demand.others):
        return None
    others = list(map(arranged, demand.others))
    first, *rest = (list(election_of(other).budgets()) for other in others)
    # Every combination would be too many for a join, so the rest run with the first and against it.
    steps = (1, -1) if rest else (1,)
    outcomes = [o for step in steps for o in zip(first, *(r[::step] for r in rest), strict=False)]
    allowed = tuple(bool(demand.permits(old, theirs)) for theirs in outcomes for old in olds)
    return allowed, *((e.limit, e.prices, frozenset(e.profile.counts.items())) for e in others)
