"""Finding again the objection that a witness about one outcome tells of."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from axiomcheck._audit.exact.rounds import Rounds, only, violation_in
from axiomcheck._audit.exact.search import PLAIN_WORK, SETS
from axiomcheck._decide import certificates
from axiomcheck._decide.witness import narrated
from axiomcheck._define.claims import Objection
from axiomcheck._errors import InputError
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.reliance import rely_on
from axiomcheck._model.results import Witness
from axiomcheck._question.question import Question, Violation, Winners
from axiomcheck._replay.comparing import Mismatches, flawed

NOT_VIOLATED = "the axiom is not violated by it"
SKIPPED_ROUNDS = "the assumption that the axiom's loops reach the saved sets, as not all were run"
_FEWEST_ROUNDS = 2


class _FirstRounds:
    """Runs each loop over sets from its start, and skips to the saved sets if it is too long.

    Every loop keeps its first rounds, so that an axiom which leaves one early does so here too.
    """

    def __init__(self, election: Instance, sets: Sequence[Budget]) -> None:
        self._spare = PLAIN_WORK // max(len(election.profile.counts), 1)
        self._sets, self.skipped = sets, False

    def __call__(
        self, is_member: Callable[[Budget], bool], members: Iterator[Budget]
    ) -> Iterator[Budget]:
        ahead = list(self._sets)
        for number, member in enumerate(members):
            if number >= _FEWEST_ROUNDS and self._spare <= 0:
                self.skipped = True
                yield from filter(is_member, ahead)
                return
            self._spare -= 1
            ahead = [items for items in ahead if items != member]
            yield member


class Objections:
    """The objections to the first of the winners. `compare` holds one against the file.

    An outcome may have many, and which comes first can depend on the order of a set. So a witness
    is true if it tells of any of them.
    """

    def __init__(
        self,
        question: Question,
        election: Instance,
        winners: Winners,
        change: Mapping[str, object],
        compare: Callable[[Witness], Mismatches],
    ) -> None:
        self._question, self._election, self._winners = question, election, winners
        self._weights, self._sets = certificates.saved_weights(change), _sets(election, change)
        self._compare = compare
        self._closest: tuple[Mismatches, Violation] | None = None

    def closest(self, cases: Sequence[Case]) -> Mismatches:
        """The mismatches with the objection that is most like the saved one."""
        if self._question.untied and len(self._winners) > 1:
            return flawed("its election has more than one winning budget")
        weights = self._weights
        if weights is not None and not certificates.refutes(weights, lambda: self._first(cases)):
            return flawed("its certificate does not refute a price system")
        self._offer_certificate()
        if (first := self._first(cases)) and not self._matches(first):
            self._among(cases, self._rounds(), self._matches)
        if self._closest is None:
            return flawed(NOT_VIOLATED)
        mismatches, found = self._closest
        if self._sets is not None and not self._is_reached(cases, found):
            return flawed(f"{NOT_VIOLATED}, as its loops do not reach the saved sets")
        return mismatches

    def _first(self, cases: Sequence[Case]) -> Violation | None:
        if self._sets is not None:
            return self._among(cases, self._rounds(), lambda _: True)
        choices, known = (case.arguments for case in cases), {self._election: self._winners}
        return self._question.examine(self._election, choices, known)[1]

    def _rounds(self) -> Rounds:
        return _FirstRounds(self._election, ()) if self._sets is None else only(self._sets)

    def _among(
        self, cases: Iterable[Case], rounds: Rounds, wanted: Callable[[Violation], bool]
    ) -> Violation | None:
        outcome, *others = self._winners
        return violation_in(self._question, cases, outcome, rounds, others, wanted)[1]

    def _is_reached(self, cases: Sequence[Case], found: Violation) -> bool:
        """Whether the objection to the saved sets is made too when the loops start as written."""

        def told(violation: Violation) -> object:
            assert violation.objection is not None
            return violation.objection.why, violation.objection.details

        rounds = _FirstRounds(self._election, self._sets or ())
        again = self._among(cases, rounds, lambda other: told(other) == told(found))
        if again and rounds.skipped:
            rely_on(SKIPPED_ROUNDS)
        return again is not None

    def _offer_certificate(self) -> None:
        """The rebuilt witness has the saved certificate or none, and never a solver's."""
        self._election.certificates.clear()
        if (weights := self._weights) is not None:
            self._election.certificates[self._winners[0]] = lambda: weights

    def _matches(self, found: Violation) -> bool:
        told = found
        if self._sets is not None and (objection := found.objection) is not None:
            details = objection.details | {SETS: self._sets}
            told = replace(found, objection=Objection(True, objection.why, **details))
        self._offer_certificate()
        mismatches = self._compare(narrated(self._question, told))
        if self._closest is None or mismatches.distance < self._closest[0].distance:
            self._closest = mismatches, found
        return mismatches == Mismatches()


def _sets(election: Instance, change: Mapping[str, object]) -> list[Budget] | None:
    if SETS not in change:
        return None
    sets = change[SETS]
    if not isinstance(sets, list) or not all(isinstance(items, list) for items in sets):
        raise InputError(f"{SETS!r} must be a list of lists of items")
    return [election.named(election.mask(items)) for items in sets]
