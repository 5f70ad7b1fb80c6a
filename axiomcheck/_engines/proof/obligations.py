"""The steps of a proof: claims about one typical voter or item, which Z3 must discharge."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias, TypeVar

from axiomcheck._engines.proof.formulas import short_formula
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir.evaluation import gain_of, satisfaction_with
from axiomcheck._ir.forms import Unread
from axiomcheck._ir.nodes import Node
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.grammar import listed
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, implies, negate
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import Number, Series, Term, exact, variable
from axiomcheck._solvers.smtlib import Script
from axiomcheck._solvers.z3_solver import Answer, solve

Costs: TypeAlias = Literal["any", "equal", "unit"]
"""What a proof may assume of the costs of an election's items."""

_Result = TypeVar("_Result")
_EFFORT = 400_000
_MOST_VALUES = 12


def require_read(*forms: Node) -> None:
    for form in forms:
        if isinstance(form, Unread):
            raise NotEncodableError(form.reason)


def first_proved(attempts: Iterable[Callable[[], _Result]], otherwise: str) -> _Result:
    """If every attempt fails, the first refusal is raised: it is about the likeliest theorem."""
    refusals = []
    for attempt in attempts:
        try:
            return attempt()
        except NoProofError as refusal:
            refusals.append(refusal)
    raise refusals[0] if refusals else NoProofError(otherwise)


def closest(title: str, refusal: NoProofError) -> NoProofError:
    return NoProofError(f'the closest theorem is "{title}", but {refusal}')


class Obligation:
    """One step under construction: what it may assume, and then what must follow."""

    def __init__(self, given: Iterable[Condition] = ()) -> None:
        self._given = list(given)
        self._named: list[tuple[str, Number, Number]] = []

    def assume(self, *conditions: Condition) -> None:
        self._given += conditions

    def any_set(self, name: str, least: int = 0) -> SetSummary:
        summary = SetSummary.unknown(name, least)
        self.assume(summary.consistent())
        return summary

    def named(self, name: str, value: Number) -> Term:
        """A variable equal to `value`, so that the script shows the quantities of the claim."""
        term = variable(name, integer=False)
        self.assume(term == value)
        self._named.append((name, term, value))
        return term

    def show(self, name: str, value: Number) -> None:
        """The claim shows the formula under this name. Z3 gets no further variable to slow it."""
        self._named.append((name, value, value))

    def satisfaction(self, name: str, satisfaction: Node, got: SetSummary) -> Term:
        return self.named(name, satisfaction_with(satisfaction, got))

    def gain(self, name: str, satisfaction: Node, held: SetSummary, cost: Number) -> Term:
        return self.named(name, gain_of(satisfaction, held, cost))

    def discharged(self, name: str, claim: str, conclusion: Condition) -> list[Step]:
        """The step, after any lemmas that it needs. Raises `NoProofError` unless Z3 proves it."""
        script = Script()
        script.require([*self._given, negate(conclusion)])
        lemmas = _state_series(script)
        answer = _answer(script.text())
        if answer.status == "unknown":
            raise NoProofError(f'the step "{name}" is beyond Z3 in general')
        if answer.status == "sat":
            values = self._values(script, answer, conclusion)
            raise NoProofError(f'the step "{name}" does not hold in general. {claim}{values}')
        formulas = ((name, short_formula(value)) for name, _, value in self._named)
        if equations := [f"{name} = {formula}" for name, formula in formulas if formula]:
            claim += f" Here {listed(equations)}."
        header = f"; {name}: {claim}\n; The claim is negated, so unsat means that it holds.\n"
        return [
            *lemmas,
            Step(name, claim, f"{header}(set-logic ALL)\n{script.text()}(check-sat)\n"),
        ]

    def _values(self, script: Script, answer: Answer, conclusion: Condition) -> str:
        """Z3's counterexample, without the unknowns that only the hypotheses speak of."""
        relevant = Script()
        relevant.require([conclusion, *(term == value for _, term, value in self._named)])
        names = [script.names[atom] for atom in relevant.names if atom.kind == "variable"]
        values = [
            f"{name.replace('!', '_')} = {answer.rationals[name]}"
            for name in names
            if name in answer.rationals
        ]
        return f" Z3 finds that false at {listed(values[:_MOST_VALUES])}" if values else ""


@functools.lru_cache(maxsize=1024)
def _answer(script: str) -> Answer:
    """Many proofs share a step. The answer depends on the text alone, so it cannot go stale."""
    return solve(script, _EFFORT)


def _state_series(script: Script) -> list[Step]:
    """Add what is true of partial sums, which the script so far treats as unknown numbers."""
    by_series: dict[Series, list[Atom]] = {}
    for atom in script.names:
        if atom.kind == "series":
            by_series.setdefault(atom.parts[0], []).append(atom)
    lemmas = []
    for series, atoms in by_series.items():
        sums = [(Term({(atom,): 1}), atom.parts[1]) for atom in atoms]
        growth, lemma = _growth(series)
        lemmas += lemma
        for total, count in sums:
            last = variable("last", least=1)
            weight = exact(series.weight(last))
            script.require([implies(count <= 0, total == 0), implies(count >= 1, last == count)])
            script.require([implies(count == 1, total == series(1)), not lemma or total >= 0])
            for other, other_count in sums:
                follows = (count >= 1) & (count == other_count + 1)
                script.require([implies(follows, total == other + weight)])
        for (one, first), (other, second) in itertools.permutations(sums, 2):
            script.require([implies(first <= second if lemma else first == second, one <= other)])
            if growth == "rise":
                script.require([implies((first + 1 <= second) & (second >= 1), one < other)])
    return lemmas


def _growth(series: Series) -> tuple[str, list[Step]]:
    weight = exact(series.weight(variable("k", least=1)))
    for growth, signs, holds in (
        ("rise", "Every weight of the series is positive", weight > 0),
        ("never fall", "No weight of the series is negative", weight >= 0),
    ):
        with contextlib.suppress(NoProofError):
            return growth, Obligation().discharged(
                "weights", f"{signs}, so its sums {growth}.", holds
            )
    return "", []
