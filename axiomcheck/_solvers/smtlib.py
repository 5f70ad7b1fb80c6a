"""Formulas as SMT-LIB text. Subclasses differ only in how they write products and quotients."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction

from axiomcheck._numbers.conditions import Condition, Formula
from axiomcheck._numbers.polynomials import (
    ONE,
    Atom,
    Monomial,
    Polynomial,
    add,
    multiply,
    order,
    ordered,
    scale,
    without,
)
from axiomcheck._numbers.terms import Term, cross_multiplied
from axiomcheck._timing.deadline import poll


def numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def literal(value: int | Fraction) -> str:
    if value < 0:
        return f"(- {literal(-value)})"
    if value.denominator == 1:
        return f"{value.numerator}.0"
    return f"(/ {value.numerator}.0 {value.denominator}.0)"


def summed(parts: list[str]) -> str:
    return f"(+ {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "0.0"


def scaled(coefficient: int | Fraction, text: str) -> str:
    return text if coefficient == 1 else f"(* {literal(coefficient)} {text})"


class Script:
    """An exact translation, which leaves products of unknowns to the solver."""

    exact = True

    def __init__(self) -> None:
        self.names: dict[Atom, str] = {}
        self._lines: list[str] = []
        self._formulas: dict[int, tuple[Formula, str]] = {}
        self._sums: dict[Hashable, str] = {}
        self._defined: dict[str, str] = {}
        self._taken: set[str] = set()
        self._numbers = itertools.count()

    def require(self, conditions: Iterable[Condition]) -> None:
        for condition in conditions:
            self.state(self.formula(condition))

    def text(self) -> str:
        return "\n".join(self._lines) + "\n"

    def state(self, text: str) -> None:
        self._lines.append(f"(assert {text})")

    def declare(self, hint: str, sort: str = "Real") -> str:
        name = f"{hint}!{next(self._numbers)}" if hint in self._taken else hint
        self._taken.add(name)
        self._lines.append(f"(declare-const {name} {sort})")
        return name

    def _define(self, sort: str, body: str) -> str:
        poll()
        if body not in self._defined:
            name = self._defined[body] = f"{sort[0].lower()}!{next(self._numbers)}"
            self._lines.append(f"(define-fun {name} () {sort} {body})")
        return self._defined[body]

    def formula(self, condition: Condition) -> str:
        if not isinstance(condition, Formula):
            return "true" if condition else "false"
        if id(condition) not in self._formulas:
            self._formulas[id(condition)] = condition, self._write(condition)
        return self._formulas[id(condition)][1]

    def _write(self, formula: Formula) -> str:
        if formula.operator == "flag":
            return self.declare(formula.operands[0], "Bool")
        if formula.operator in ("and", "or", "not"):
            operands = " ".join(map(self.formula, formula.operands))
        else:
            operands = f"{self.polynomial(self.gap(*formula.operands))} 0.0"
        return self._define("Bool", f"({formula.operator} {operands})")

    def gap(self, left: Term, right: Term) -> Polynomial:
        """A polynomial with the sign of `left - right`."""
        if left.bottom == right.bottom:
            return add(left.top, right.top, -1)
        return add(*cross_multiplied(left, right), -1)

    def term(self, term: Term) -> str:
        numerator = self.polynomial(term.top)
        if term.bottom is ONE:
            return numerator
        return f"(/ {numerator} {self.polynomial(term.bottom)})"

    def atom(self, atom: Atom) -> str:
        if atom not in self.names:
            if atom.kind == "choice":
                condition, then, otherwise = atom.parts
                body = f"(ite {self.formula(condition)} {self.term(then)} {self.term(otherwise)})"
                self.names[atom] = self._define("Real", body)
            else:
                self.names[atom] = self.declare(atom.name, "Int" if atom.integer else "Real")
                if atom.least is not None:
                    self.state(f"(>= {self.atom(atom)} {literal(atom.least)})")
        return f"(to_real {self.names[atom]})" if atom.integer else self.names[atom]

    def polynomial(self, polynomial: Polynomial) -> str:
        key = frozenset(polynomial.items())
        if key not in self._sums:
            rows = ordered(polynomial)
            products = {m: c for m, c in rows if len(m) > 1}
            parts = [scaled(c, self.atom(m[0])) if m else literal(c) for m, c in rows if len(m) < 2]
            parts += self._expand(products, _is_plain_choice, self._times_choice)
            parts += self.products(products)
            text = summed(parts)
            self._sums[key] = self._define("Real", text) if len(parts) > 1 else text
        return self._sums[key]

    def _expand(
        self,
        products: Polynomial,
        wanted: Callable[[Atom], bool],
        write: Callable[[Atom, Polynomial], str],
    ) -> list[str]:
        """Take the monomials with a wanted atom out of `products`, and write each atom's share."""
        shares: dict[Atom, Polynomial] = {}
        for monomial in list(products):
            if atom := next(filter(wanted, monomial), None):
                shares.setdefault(atom, {})[without(monomial, atom)] = products.pop(monomial)
        return [write(atom, share) for atom, share in shares.items()]

    def _times_choice(self, atom: Atom, factor: Polynomial) -> str:
        condition, *branches = atom.parts
        then, otherwise = (self.polynomial(multiply(b.top, factor)) for b in branches)
        return f"(ite {self.formula(condition)} {then} {otherwise})"

    def products(self, products: Polynomial) -> list[str]:
        return [scaled(c, f"(* {' '.join(map(self.atom, m))})") for m, c in products.items()]


def _is_plain_choice(atom: Atom) -> bool:
    return atom.kind == "choice" and all(side.bottom is ONE for side in atom.parts[1:])


class CappedScript(Script):
    """Exact where the given integer variables stay under their caps, and linear in them."""

    def __init__(self, caps: Mapping[Atom, int]) -> None:
        super().__init__()
        self._caps = caps
        for atom, cap in caps.items():
            self.state(f"(<= {self.atom(atom)} {literal(cap)})")

    def products(self, products: Polynomial) -> list[str]:
        parts = self._expand(products, self._caps.__contains__, self._times_capped)
        return parts + super().products(products)

    def _times_capped(self, atom: Atom, factor: Polynomial) -> str:
        text, least = self.polynomial(factor), int(atom.least or 0)
        product = scaled(self._caps[atom], text)
        for value in reversed(range(least, self._caps[atom])):
            product = f"(ite (<= {self.names[atom]} {value}) {scaled(value, text)} {product})"
        return product


class RelaxedScript(Script):
    """Each product and quotient becomes a fresh variable, with facts that are true of it.

    Every real solution survives, so "unsat" is sound. "sat" means nothing unless `exact`.
    """

    def __init__(self, counts: Iterable[Atom]) -> None:
        super().__init__()
        self._counts = frozenset(counts)
        self._inverses: dict[Hashable, tuple[Atom, str]] = {}
        self._monomials: dict[Monomial, str] = {}
        self._multiples: dict[Hashable, dict[Monomial, str]] = {}

    def gap(self, left: Term, right: Term) -> Polynomial:
        if left.bottom == right.bottom:
            return super().gap(left, right)
        return add(self._undivided(left), self._undivided(right), -1)

    def term(self, term: Term) -> str:
        return self.polynomial(self._undivided(term))

    def _undivided(self, term: Term) -> Polynomial:
        if term.bottom is ONE:
            return term.top
        key = frozenset(term.bottom.items())
        if key not in self._inverses:
            self.exact = False
            atom = Atom("variable", "inverse", least=0)
            inverse, divisor = self.atom(atom), self.polynomial(term.bottom)
            self.state(f"(> {inverse} 0.0)")
            for other, other_divisor in self._inverses.values():
                self._same_order((inverse, self.atom(other)), (other_divisor, divisor), "true")
            self._inverses[key] = atom, divisor
        return multiply(term.top, {(self._inverses[key][0],): 1})

    def _same_order(self, first: tuple[str, str], second: tuple[str, str], guard: str) -> None:
        for relation in "<>":
            one, two = (f"({relation} {a} {b})" for a, b in (first, second))
            self.state(f"(=> {guard} (= {one} {two}))")

    def _monomial(self, monomial: Monomial) -> str:
        if len(monomial) == 1:
            return self.atom(monomial[0])
        if monomial not in self._monomials:
            name = self._monomials[monomial] = self.declare("product")
            if _never_negative(monomial):
                self.state(f"(>= {name} 0.0)")
        return self._monomials[monomial]

    def products(self, products: Polynomial) -> list[str]:
        """Gather the products as (a sum of voter counts) times (an amount of money)."""
        self.exact = self.exact and not products
        parts: list[str] = []
        voters_by_amount: dict[Monomial, Polynomial] = {}
        for monomial, coefficient in products.items():
            counts = [atom for atom in monomial if atom in self._counts]
            if len(counts) == 1:
                amount = without(monomial, counts[0])
                voters_by_amount.setdefault(amount, {})[(counts[0],)] = coefficient
            else:
                parts.append(scaled(coefficient, self._monomial(monomial)))
        for amount, voters in voters_by_amount.items():
            lead = voters[max(voters, key=order)]
            unit = scale(voters, 1 / Fraction(lead))
            parts.append(scaled(lead, self._multiple(unit, amount)))
        return parts

    def _multiple(self, voters: Polynomial, amount: Monomial) -> str:
        siblings = self._multiples.setdefault(frozenset(voters.items()), {})
        if amount not in siblings:
            name, many = self.declare("multiple"), self.polynomial(voters)
            much = self._monomial(amount)
            terms = multiply(voters, {amount: 1})
            whole = summed([scaled(c, self._monomial(m)) for m, c in terms.items()])
            self.state(f"(= {name} {whole})")
            self._same_order((name, "0.0"), (many, "0.0"), f"(> {much} 0.0)")
            for other, other_name in siblings.items():
                amounts = much, self._monomial(other)
                self._same_order((name, other_name), amounts, f"(> {many} 0.0)")
            siblings[amount] = name
        return siblings[amount]


def _never_negative(monomial: Monomial) -> bool:
    return all(atom.least is not None and atom.least >= 0 for atom in monomial)
