"""Looking for the round of an axiom's loops in which it objects."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from axiomcheck._audit.exact.encoding import Encoding
from axiomcheck._audit.exact.reading import Reading, UnreadableError, readings_of
from axiomcheck._audit.exact.rounds import TooManyError, at_most, only, violation_in
from axiomcheck._audit.scope import is_covered_by_proofs, is_positive
from axiomcheck._decide.implications import implication_proof
from axiomcheck._decide.verdict import SCHEMA, Z3
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import known
from axiomcheck._define.claims import Objection
from axiomcheck._errors import AxiomcheckError, TooLargeError, missing_extra
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._ir.nodes import DeservedSets, Sort, Var
from axiomcheck._model.election import election_of
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.reliance import rely_on
from axiomcheck._question.question import Question, Violation
from axiomcheck._winners import cp_sat

CP_SAT = "CP-SAT's word that no set of items gives an objection"
SETS = "loop_sets"
"""The key under which a witness names the rounds in which the axiom objects."""

PLAIN_WORK = 1 << 17
"""So many ballots are looked at, over all rounds, before a solver is asked."""
FEW_DESERVED_SETS = 2_000


class OutcomeSearch:
    """`doing` says what it is at, for when time runs out."""

    def __init__(self, question: Question, election: Instance, outcome: Budget) -> None:
        self._question, self._election, self._outcome = question, election, outcome
        self.met, self.doing = False, ""
        self.violation: Violation | None = None

    def settles(self) -> bool:
        """Whether it could be decided. If not, the axiom has to be run in full."""
        rounds = at_most(PLAIN_WORK // max(len(self._election.profile.counts), 1))
        try:
            self.met, self.violation = violation_in(
                self._question, self._cases(), self._outcome, rounds
            )
            return True
        except TooManyError:
            pass
        except TooLargeError:
            raise
        except (Exception, SystemExit):
            return False  # The full run reports a faulty axiom.
        try:
            return self._by_solver()
        except (UnreadableError, TooLargeError) as error:
            self.doing = f"the sets were tried one by one, with no integer programme: {error}"
            return False

    def _cases(self) -> Iterator[Case]:
        return _cases(self._question, self._election)

    def _by_solver(self) -> bool:
        readings, election = readings_of(self._question.axiom), self._election
        listed = [self._listed(reading) for reading in readings]
        unknown = [len(r.loops) - len(own) for own, r in zip(listed, readings, strict=True)]
        if not any(unknown):
            return False
        if not _has_solver():
            raise UnreadableError(str(missing_extra("it", "ilp")))
        self.doing = "the integer programme had neither found an objection nor ruled one out"
        if max(unknown) > 1:  # Such a programme is hard, so the easy answers are tried first.
            few = self._deserved if len(self._deserved) <= FEW_DESERVED_SETS else []
            if any(self._objects_to([mask]) for mask in few) or self._meets_a_stronger_axiom():
                self.met = True
                return True
        for reading, own in zip(readings, listed, strict=True):
            for masks in itertools.product(*own.values()):
                given = {OUTCOME: election.mask(self._outcome)} | dict(zip(own, masks, strict=True))
                if found := Encoding(reading, election, given).solution():
                    return self._confirms(reading, found)
        rely_on(CP_SAT)
        self.met = True
        return True

    def _meets_a_stronger_axiom(self) -> bool:
        """A stronger axiom may have fewer unknown sets."""
        weaker = self._question.axiom
        if not (weaker.origin.builtin and is_positive(self._election)):
            return False
        for axiom in known(Axiom).values():
            if axiom.origin.builtin and weaker.name in axiom.implies:
                question = replace(self._question, axiom=axiom)
                search = OutcomeSearch(question, self._election, self._outcome)
                if search.settles() and not search.violation:
                    for trusted in self._grounds_of_implication(axiom, weaker):
                        rely_on(trusted)
                    return True
        return False

    def _grounds_of_implication(self, stronger: Axiom, weaker: Axiom) -> tuple[str, ...]:
        """A proof speaks only of whole amounts, and of an outcome that fits."""
        is_covered = is_covered_by_proofs(self._election) and self._election.fits(self._outcome)
        if is_covered and implication_proof(stronger, weaker):
            return SCHEMA, Z3
        return (f"the promise `implies=` that leads from {stronger.name} to {weaker.name}",)

    def _listed(self, reading: Reading) -> dict[Var, Sequence[int]]:
        """The variables that have few values, with those. Each makes a smaller programme."""
        election, listed = self._election, dict[Var, Sequence[int]]()
        for loop in reading.loops:
            if loop.variable.sort is Sort.ITEM:
                listed[loop.variable] = [1 << item for item in range(len(election.items))]
            elif loop.over == DeservedSets() and len(self._deserved) <= FEW_DESERVED_SETS:
                listed[loop.variable] = self._deserved
        return listed

    @cached_property
    def _deserved(self) -> list[int]:
        sets = election_of(self._election).deserved_sets()
        return list(map(self._election.mask, itertools.islice(sets, FEW_DESERVED_SETS + 1)))

    def _confirms(self, reading: Reading, found: Mapping[Var, int]) -> bool:
        masks = [found[loop.variable] for loop in reading.loops if loop.variable.sort is Sort.SET]
        if not self._objects_to(masks):
            raise UnreadableError("the axiom does not object to the sets that the solver found")
        return True

    def _objects_to(self, masks: list[int]) -> bool:
        sets = list(map(self._election.named, dict.fromkeys(masks)))
        self.met, violation = violation_in(self._question, self._cases(), self._outcome, only(sets))
        if violation is None or (objection := violation.objection) is None:
            return False
        told = Objection(True, objection.why, **objection.details | {SETS: sets})
        self.violation = replace(violation, objection=told)
        return True


def _has_solver() -> bool:
    try:
        cp_sat.cp_model()
    except AxiomcheckError:
        return False
    return True


def _cases(question: Question, election: Instance) -> Iterator[Case]:
    return (
        Case(election, given) for given in question.axiom.form.choices(election, question.parts)
    )
