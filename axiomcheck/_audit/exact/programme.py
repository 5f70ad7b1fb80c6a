"""An integer programme over Booleans, built from conditions that simplify as they are made.

A condition's literal is true only if the condition holds, and is free to be true if it does.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence

from axiomcheck._errors import TooLargeError
from axiomcheck._numbers.amounts import Amount
from axiomcheck._solvers.linear import whole
from axiomcheck._timing.deadline import poll
from axiomcheck._winners import cp_sat

Literal = int
"""A variable's number, or minus it for its negation."""
Sum = Mapping[Literal, Amount]
"""The weight of each literal. That of `TRUE` is a constant."""

TRUE, FALSE = 1, -1
_MOST_TERMS = 3_000_000
_Inequality = tuple[int, frozenset[tuple[Literal, int]]]


class Programme:
    def __init__(self) -> None:
        self._last, self._terms = TRUE, 0
        self._conjunctions: dict[frozenset[Literal], Literal] = {}
        self._inequalities: dict[_Inequality, Literal] = {}
        self._functions: dict[tuple[tuple[Literal, ...], tuple[int, ...]], Literal] = {}
        self._clauses: list[Sequence[Literal]] = [[TRUE]]

    def variable(self, terms: int = 1) -> Literal:
        self._last, self._terms = self._last + 1, self._terms + terms
        if self._terms > _MOST_TERMS:
            raise TooLargeError(f"the integer programme would have over {_MOST_TERMS:,} terms")
        return self._last

    def all_of(self, conditions: Iterable[Literal]) -> Literal:
        poll()
        undecided = set()
        for condition in conditions:
            if condition == FALSE:
                return FALSE
            undecided.add(condition)
        if len(key := frozenset(undecided - {TRUE})) < 2:
            return next(iter(key), TRUE)
        if key not in self._conjunctions:
            self._conjunctions[key] = self.variable(len(key))
        return self._conjunctions[key]

    def any_of(self, conditions: Iterable[Literal]) -> Literal:
        undecided: dict[Literal, Amount] = {TRUE: -1}
        for condition in conditions:
            if condition == TRUE:
                return TRUE
            undecided[condition] = 1
        return self.positive(undecided, or_zero=True)

    def positive(self, total: Sum, or_zero: bool) -> Literal:
        """That the sum is above 0, or at least 0."""
        poll()
        net: dict[Literal, int] = {TRUE: 0}
        for literal, weight in zip(total, whole(total.values()), strict=True):
            if literal < 0:
                net[TRUE], literal, weight = net[TRUE] + weight, -literal, -weight
            net[literal] = net.get(literal, 0) + weight
        needed = (not or_zero) - net.pop(TRUE) - sum([w for w in net.values() if w < 0])
        if needed <= 0:
            return TRUE
        weights = {v if w > 0 else -v: min(abs(w), needed) for v, w in net.items() if w}
        if (spare := sum(weights.values()) - needed) < 0:
            return FALSE
        if min(weights.values()) > spare:
            return self.all_of(weights)
        unit = math.gcd(*weights.values())
        key = -(-needed // unit), frozenset([(v, w // unit) for v, w in weights.items()])
        if key not in self._inequalities:
            self._inequalities[key] = self.variable(len(weights))
        return self._inequalities[key]

    def function(self, inputs: tuple[Literal, ...], table: tuple[int, ...]) -> Literal:
        """Exactly the function whose values, as the inputs count up from all false, are `table`."""
        if len(set(table)) == 1:
            return TRUE if table[0] else FALSE
        if len(inputs) == 1:
            return inputs[0] if table[1] else -inputs[0]
        if (inputs, table) not in self._functions:
            result = self._functions[inputs, table] = self.variable(len(table))
            cases = itertools.product(*[(literal, -literal) for literal in inputs])
            for otherwise, value in zip(cases, table, strict=True):
                self._clauses.append([*otherwise, result if value else -result])
        return self._functions[inputs, table]

    def solution(self, condition: Literal) -> set[Literal] | None:
        """The true literals of a solution in which the condition holds; None if there is none."""
        if condition == FALSE:
            return None
        library = cp_sat.cp_model()
        model = library.CpModel()
        flags = {number: model.new_bool_var("") for number in range(TRUE, self._last + 1)}
        flags |= {-number: ~flag for number, flag in flags.items()}
        for clause in (*self._clauses, [condition]):
            model.add_bool_or([flags[literal] for literal in clause])
        for parts, result in self._conjunctions.items():
            model.add_bool_and([flags[part] for part in parts]).only_enforce_if(flags[result])
        for (needed, terms), result in self._inequalities.items():
            poll()
            literals, weights = [flags[v] for v, _ in terms], [weight for _, weight in terms]
            if needed == 1:
                model.add_bool_or(literals).only_enforce_if(flags[result])
            else:
                highest = cp_sat.digits(model, literals, weights, -needed)[0]
                model.add(highest >= 0).only_enforce_if(flags[result])
        solver, status = cp_sat.solved(model, trusted=False)
        if status == library.INFEASIBLE:
            return None
        if status not in (library.OPTIMAL, library.FEASIBLE):
            raise TooLargeError("CP-SAT gave up on the integer programme")
        return {literal for literal, flag in flags.items() if solver.boolean_value(flag)}
