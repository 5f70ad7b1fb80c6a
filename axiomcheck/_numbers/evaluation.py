"""The value of a term or a formula at given numbers, to hold it against the plain definition."""

from collections.abc import Mapping
from fractions import Fraction

from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.conditions import Condition, Formula
from axiomcheck._numbers.polynomials import ONE, Atom, value_at
from axiomcheck._numbers.terms import COMPARISONS, Number, Term


class Point:
    """Values for the variables, and for the flags by name."""

    def __init__(
        self, values: Mapping[Atom, Amount], flags: Mapping[str, bool] | None = None
    ) -> None:
        self._values, self._flags = dict(values), flags or {}
        self._truths: dict[int, tuple[Formula, bool]] = {}
        """By `id`. Each entry holds its formula, so that no other can get the same `id`."""

    def number(self, term: Number) -> Amount:
        if not isinstance(term, Term):
            return term
        top = value_at(term.top, self._atom)
        return top if term.bottom is ONE else Fraction(top, value_at(term.bottom, self._atom))

    def truth(self, condition: Condition) -> bool:
        if not isinstance(condition, Formula):
            return bool(condition)
        if id(condition) not in self._truths:
            self._truths[id(condition)] = condition, self._decided(condition)
        return self._truths[id(condition)][1]

    def _decided(self, formula: Formula) -> bool:
        operator, operands = formula.operator, formula.operands
        if operator == "flag":
            return self._flags[operands[0]]
        if operator in COMPARISONS:
            return bool(COMPARISONS[operator](*map(self.number, operands)))
        truths = map(self.truth, operands)
        return all(truths) if operator == "and" else any(truths) == (operator == "or")

    def _atom(self, atom: Atom) -> int | Fraction:
        if atom not in self._values:
            if atom.kind == "choice":
                condition, then, otherwise = atom.parts
                self._values[atom] = self.number(then if self.truth(condition) else otherwise)
            else:
                series, count = atom.parts
                self._values[atom] = series(self.number(count))
        return self._values[atom]
