"""A solver's term as a short formula, so that a step can say what it is for this rule."""

from axiomcheck._numbers.polynomials import ONE, Polynomial
from axiomcheck._numbers.terms import Number, as_term

_LONGEST = 60


def short_formula(number: Number) -> str:
    """The empty string if it has cases or a series, or is too long to help a reader."""
    term = as_term(number)
    atoms = [atom for side in (term.top, term.bottom) for monomial in side for atom in monomial]
    if any(atom.kind != "variable" for atom in atoms):
        return ""
    text = _sum(term.top)
    if term.bottom != ONE:
        text = " / ".join(
            f"({side})" if " " in side else side for side in (text, _sum(term.bottom))
        )
    return text if len(text) <= _LONGEST else ""


def _sum(polynomial: Polynomial) -> str:
    parts = []
    for monomial, coefficient in sorted(polynomial.items(), key=lambda pair: not pair[0]):
        names = [atom.name for atom in monomial]
        size = [] if names and coefficient in (1, -1) else [str(max(coefficient, -coefficient))]
        parts.append("-" * (coefficient < 0) + " * ".join(size + names))
    return " + ".join(parts).replace("+ -", "- ") or "0"
