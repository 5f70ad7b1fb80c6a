"""Running an axiom as it is written, on only some rounds of its loops over sets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from axiomcheck._define.combinators import SOME_SUBSETS
from axiomcheck._model.election import Election, election_of
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._question.question import Question, Violation

Rounds = Callable[[Callable[[Budget], bool], Iterator[Budget]], Iterator[Budget]]
"""Given a test for a loop's members and the members themselves, gives those to run it on."""


class TooManyError(BaseException):
    """The loops have more rounds than were allowed. An axiom's own `except` lets it through."""


def at_most(rounds: int) -> Rounds:
    def counting(_: object, members: Iterator[Budget]) -> Iterator[Budget]:
        nonlocal rounds
        for member in members:
            if (rounds := rounds - 1) < 0:
                raise TooManyError
            yield member

    return counting


def only(sets: Sequence[Budget]) -> Rounds:
    return lambda is_member, _: filter(is_member, sets)


class _Narrowed(Election):
    _rounds: Rounds

    def budgets(self, *, guarded: bool = False) -> Iterator[Budget]:
        return self._rounds(lambda items: bool(self.fits(items)), super().budgets())

    def deserved_sets(self, *, guarded: bool = False) -> Iterator[Budget]:
        def is_deserved(items: Budget) -> bool:
            return bool(items and self.deserves(self.count(lambda _: True, items), items))

        return self._rounds(is_deserved, super().deserved_sets())


def _narrowed(election: Instance, rounds: Rounds) -> Election:
    face = _Narrowed.__new__(_Narrowed)
    vars(face).update(vars(election_of(election)), _rounds=rounds)
    return face


def _subsets(rounds: Rounds, whole: Budget, members: Iterator[Budget]) -> Iterator[Budget]:
    return rounds(whole.issuperset, members)


def violation_in(
    question: Question,
    cases: Iterable[Case],
    outcome: Budget,
    rounds: Rounds,
    tied_with: Sequence[Budget] = (),
    wanted: Callable[[Violation], bool] = lambda _: True,
) -> tuple[bool, Violation | None]:
    """Whether the premise is met, and the first `wanted` objection to the outcome that holds."""
    form, met, winners = question.axiom.form, False, (outcome, *tied_with)
    for case in cases:
        token = SOME_SUBSETS.set(partial(_subsets, rounds))
        try:
            face = _narrowed(case.election, rounds)
            premise, objections = form.demands(
                face, case.arguments, outcome, lambda budget: frozenset(budget) in winners
            )
            met |= premise is not False
            for objection in () if premise is False else objections:
                if objection.when:
                    found = Violation(case.election, case.arguments, winners, outcome, objection)
                    if wanted(found):
                        return met, found
        finally:
            SOME_SUBSETS.reset(token)
    return met, None
