"""The steps of a proof: claims about one generic voter, which Z3 must discharge."""

import itertools
from collections.abc import Iterable
from fractions import Fraction

from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Step
from axiomcheck._model.traces import require_same, require_traceable
from axiomcheck._model.valuation import Valuation
from axiomcheck._numbers.conditions import Condition, implies, negate
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import Number, Series, Term, atom_of, exact, variable
from axiomcheck._solvers.smtlib import Script
from axiomcheck._solvers.z3_solver import solve

_EFFORT = 400_000


class NoProofError(Exception):
    """No proof is offered. That says nothing about whether the axiom holds."""


class Claim:
    """One step under construction: what it may assume, and then what must follow."""

    def __init__(self, given: Iterable[Condition] = ()) -> None:
        self._given = list(given)

    def assume(self, *conditions: Condition) -> None:
        self._given += conditions

    def any_set(self, name: str, least: int = 0) -> SetSummary:
        bundle = SetSummary.unknown(name, least)
        self.assume(bundle.consistent())
        return bundle

    def named(self, name: str, value: Number) -> Term:
        """A variable equal to `value`, so that the script shows the quantities of the claim."""
        term = variable(name, integer=False)
        self.assume(term == value)
        return term

    def satisfaction(self, name: str, valuation: Valuation, bundle: SetSummary) -> Term:
        return self.named(name, valuation.of_bundle(bundle))

    def gain(self, name: str, valuation: Valuation, held: SetSummary, cost: Number) -> Term:
        """What one more item of this cost adds for a voter who approves it."""
        more = valuation.of_bundle(held | SetSummary.single(cost))
        return self.named(name, more - valuation.of_bundle(held))

    def discharged(self, name: str, claim: str, conclusion: Condition) -> list[Step]:
        """The step, after any lemmas that it needs. Raises `Declined` if Z3 does not prove it."""
        script = Script()
        script.require([*self._given, negate(conclusion)])
        lemmas = _state_series(script)
        status = solve(script.text(), _EFFORT).status
        if status != "unsat":
            outcome = "does not hold" if status == "sat" else "is beyond Z3"
            raise NoProofError(f'the step "{name}" {outcome} in general')
        header = f"; {name}: {claim}\n; The claim is negated, so unsat means that it holds.\n"
        return [
            *lemmas,
            Step(name, claim, f"{header}(set-logic ALL)\n{script.text()}(check-sat)\n"),
        ]


def _try_weights(series: Series) -> None:
    require_traceable(series.weight)
    formula = exact(series.weight(k := variable("k", least=1)))
    for plain in (*range(1, 13), *(10**digits for digits in range(2, 13))):
        traced = Point({atom_of(k): plain}).number(formula)
        require_same(traced, exact(series.weight(Fraction(plain))), f"the weight of {plain}")


def _state_series(script: Script) -> list[Step]:
    """Add what is true of partial sums, which the script so far treats as unknown numbers."""
    by_series: dict[object, list[Atom]] = {}
    for atom in script.names:
        if atom.kind == "series":
            by_series.setdefault(atom.parts[0], []).append(atom)
    lemmas = []
    for atoms in by_series.values():
        series = atoms[0].parts[0]
        _try_weights(series)
        sums = [(Term({(atom,): 1}), atom.parts[1]) for atom in atoms]
        try:
            lemma = Claim().discharged(
                "weights",
                "No weight of the series is negative, so its sums never fall.",
                exact(series.weight(variable("k", least=1))) >= 0,
            )
        except NoProofError:
            lemma = []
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
    return lemmas
