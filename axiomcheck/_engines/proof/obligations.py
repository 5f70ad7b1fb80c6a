"""The steps of a proof: claims about one typical voter or item, which Z3 must discharge."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias, TypeVar

from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir.evaluation import satisfaction_with
from axiomcheck._ir.forms import Unread
from axiomcheck._ir.nodes import Node
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, implies, negate
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import Number, Series, Term, exact, variable
from axiomcheck._solvers.smtlib import Script
from axiomcheck._solvers.z3_solver import solve

Costs: TypeAlias = Literal["any", "equal", "unit"]
"""What a proof may assume of the costs of an election's items."""

_Result = TypeVar("_Result")
_EFFORT = 400_000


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


class Obligation:
    """One step under construction: what it may assume, and then what must follow."""

    def __init__(self, given: Iterable[Condition] = ()) -> None:
        self._given = list(given)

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
        return term

    def satisfaction(self, name: str, satisfaction: Node, got: SetSummary) -> Term:
        return self.named(name, satisfaction_with(satisfaction, got))

    def gain(self, name: str, satisfaction: Node, held: SetSummary, cost: Number) -> Term:
        """What one more item of this cost adds for a voter who approves it."""
        more = satisfaction_with(satisfaction, held | SetSummary.single(cost))
        return self.named(name, more - satisfaction_with(satisfaction, held))

    def discharged(self, name: str, claim: str, conclusion: Condition) -> list[Step]:
        """The step, after any lemmas that it needs. Raises `NoProofError` unless Z3 proves it."""
        script = Script()
        script.require([*self._given, negate(conclusion)])
        lemmas = _state_series(script)
        if (status := _status(script.text())) != "unsat":
            outcome = "does not hold" if status == "sat" else "is beyond Z3"
            raise NoProofError(f'the step "{name}" {outcome} in general')
        header = f"; {name}: {claim}\n; The claim is negated, so unsat means that it holds.\n"
        return [
            *lemmas,
            Step(name, claim, f"{header}(set-logic ALL)\n{script.text()}(check-sat)\n"),
        ]


@functools.lru_cache(maxsize=1024)
def _status(script: str) -> str:
    """Many proofs share a step. The answer depends on the text alone, so it cannot go stale."""
    return solve(script, _EFFORT).status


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
