"""The search for an election with some property, as a question that every engine can take.

The rule funds nothing, and the axiom objects wherever the property holds. So sampling, Z3,
enumeration, shrinking and the verdict all work as they do for `check`.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypedDict

from axiomcheck._decide.axiom_trials import broken_promise
from axiomcheck._decide.domain_trials import domain_fault
from axiomcheck._decide.schedule import decide
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import Definition
from axiomcheck._define.claims import Objection
from axiomcheck._define.domains import Domain
from axiomcheck._define.first_release import later_names
from axiomcheck._define.parameters import Items, Outcome
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._engines.fuzz.guided import sample
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import DefinitionError, InternalError, OutOfTime
from axiomcheck._model.election import Election, instance_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Bounds, Cell, Verdict
from axiomcheck._model.settings import Settings
from axiomcheck._numbers.conditions import Condition
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import patience, time_limit
from axiomcheck._tasks.runner import Runner
from axiomcheck._timing.clock import now

NOTHING = SequentialRule(lambda *_: None, "nothing", True, None, "skip", False)


class Setting(TypedDict):
    domain: tuple[str, ...]
    meanings: dict[str, str]
    settings: Settings
    later_builtins: tuple[str, ...]


class Finding(TypedDict):
    verdict: Verdict
    bounds: Bounds | None
    notes: tuple[str, ...]
    trusts: tuple[str, ...]
    timed_out: bool


@dataclass(frozen=True)
class Inquiry:
    """What the three questions share: where to look, and for how long."""

    settings: Settings
    domains: tuple[Domain, ...] = ()
    runner: Runner = field(default_factory=Runner)
    start: float = field(default_factory=now)

    def time_until(self, share: float) -> float:
        """The seconds until this share of the time is up."""
        return self.start + share * self.settings.timeout - now()

    def limited_to(self, share: float) -> AbstractContextManager[None]:
        """A time limit, under which a user's definition that hangs is a `DefinitionError`."""
        return time_limit(self.time_until(share), patience(self.settings.timeout))

    def setting(self, definitions: Iterable[Definition]) -> Setting:
        named = (*definitions, *self.domains)
        return {
            "domain": tuple(domain.name for domain in self.domains),
            "meanings": {each.name: each.meaning for each in named},
            "settings": self.settings,
            "later_builtins": later_names(named),
        }

    def able_to_split(self, axioms: Iterable[Axiom]) -> "Inquiry":
        """With a bound on costs, if there is none and an outcome must bear every split."""
        if self.settings.bound("cost") or not any(axiom.form.split for axiom in axioms):
            return self
        binding = (*self.settings.binding, "cost")
        return replace(self, settings=replace(self.settings, cost=_SPLIT_UP_TO, binding=binding))

    def question(self, rule: DefinedRule, axiom: Axiom) -> Question:
        voters, cost = self.settings.bound("voters"), self.settings.bound("cost")
        return Question(rule, axiom, "possible", voters=voters, cost=cost, domains=self.domains)

    def require_promises(self, axioms: Iterable[Axiom]) -> None:
        for domain in (domain for domain in self.domains if not domain.origin.builtin):
            if fault := domain_fault(domain, self.settings.timeout):
                raise DefinitionError(fault)
        for axiom in (axiom for axiom in axioms if not axiom.origin.builtin):
            if broken := broken_promise(axiom, [], self.settings.timeout / 20):
                raise DefinitionError(broken)

    def decided(self, axiom: Axiom, share: float = 1) -> Cell:
        """The verdict on an axiom from `objecting`, by the time that this share is up."""
        settings = replace(self.settings, ties="possible", timeout=share * self.settings.timeout)
        spent = now() - self.start
        cell = decide(self.question(NOTHING, axiom), settings, self.runner, spent)
        if cell.error:
            raise DefinitionError(cell.error)
        notes = tuple(note for note in cell.notes if not note.startswith(_OF_THE_REDUCTION))
        trusts = tuple(each.replace(f"{NOTHING.name} and ", "", 1) for each in cell.trusts)
        return replace(cell, notes=notes, trusts=trusts)

    def confirm(self, axiom: Axiom) -> None:
        """A proof that an axiom from `objecting` never objects must survive some samples."""
        question, tally = self.question(NOTHING, axiom), Tally()
        with suppress(OutOfTime), self.limited_to(1):
            sample(question, tally, _CROSS_CHECK_ITEMS, str(self.settings.seed), _CROSS_CHECK)
        if tally.found:
            raise InternalError(f"a proof about {axiom.name} fails on {tally.found.election!r}")


_SPLIT_UP_TO = 6
_CROSS_CHECK, _CROSS_CHECK_ITEMS = 300, 5
_OF_THE_REDUCTION = ("proof:", "batch: cannot", "exhaustive: tried")


def finding(cell: Cell, notes: tuple[str, ...]) -> Finding:
    return Finding(
        verdict=cell.verdict,
        bounds=cell.bounds,
        notes=(*notes, *cell.notes),
        trusts=cell.trusts,
        timed_out=cell.timed_out,
    )


def objecting(
    parts: Sequence[Axiom | DefinedRule],
    holds: Callable[[Instance, Budget], Condition],
    neutral: bool,
    to_each_set: bool = False,
) -> Axiom:
    """An axiom that objects where `holds`, a test that calls the `parts`.

    The test is given each set of items in turn if `to_each_set`, and otherwise the empty one.
    """

    def once(election: Election, outcome: Outcome) -> Objection:
        return Objection(holds(instance_of(election), frozenset()), "it has the property.")

    def for_each(election: Election, outcome: Outcome, chosen: Items) -> Objection:
        return Objection(holds(instance_of(election), chosen), "it has the property.")

    name = "+".join(dict.fromkeys(part.name.partition(":")[0] for part in parts))
    axiom = Axiom(for_each if to_each_set else once, name, (), neutral)
    axiom.origin = replace(axiom.origin, builtin=all(part.origin.builtin for part in parts))
    axiom.form.function = partial(_calling, axiom.form.function, *map(_functions, parts))
    return axiom


def _functions(part: Axiom | DefinedRule) -> list[object]:
    if isinstance(part, DefinedRule):
        return part.functions()
    return [part.form.function, *(s.function for s in part.form.fixed.values() if s)]


def _calling(function: Callable[..., Objection], *given: object, **named: object) -> Objection:
    """The parts' functions come along as arguments, where the checks of a user's code see them."""
    return function(given[-1], **named)
