"""An axiom in Lean: the library's definition of a built-in axiom that has the same form."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._certify.rules import Definitions
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import built_in_axiom
from axiomcheck._define.families import FamilyAxiom
from axiomcheck._ir.forms import AxiomForm, OutcomeAxiom
from axiomcheck._ir.nodes import Wins, walk
from axiomcheck._read.axioms import read_axiom
from axiomcheck._read.declining import or_unread
from axiomcheck._winners.valuation import valuation_of

COUNTERPARTS = {
    "budgetMonotonicity": "budget",
    "discount": "discount",
    "splitting": "splitting",
    "merging": "merging",
    "limitMonotonicity": "limit",
    "strongSplitting": "strong-splitting",
    "support": "support",
    "supportSet": "support-set",
    "supportNewVoter": "support-new-voter",
    "supportSetNewVoter": "support-set-new-voter",
    "consistency": "consistency",
    "clones": "clones",
    "withdrawal": "withdrawal",
    "exhaustive": "exhaustive",
    "ejrPlusCost": "ejr-plus-cost",
    "pjrPlus": "pjr-plus",
    "priceable": "priceable",
    "stronglyPriceable": "priceable-strong",
    "participation": "participation-card",
    "pareto": "pareto-card",
    "jr": "jr-card",
    "ejr": "ejr-card",
    "ejrUpToOne": "ejr-1-card",
    "ejrUpToAny": "ejr-x-card",
    "pjr": "pjr-card",
    "pjrUpToAny": "pjr-x-card",
    "ejrPlus": "ejr-plus-card",
}
"""Each axiom of Definitions.lean, with the built-in that says the same, or one of its family."""


class LeanAxiom(NamedTuple):
    name: str
    term: str
    of_each_winner: bool
    """If so, a rule satisfies it whenever a rule with more winners does."""


def lean_axiom(axiom: Axiom, definitions: Definitions) -> LeanAxiom:
    form = _unworded(read_axiom(axiom))
    alone = isinstance(form, OutcomeAxiom) and not any(isinstance(n, Wins) for n in walk(form))
    for name, built_in in COUNTERPARTS.items():
        counterpart = built_in_axiom(built_in)
        if isinstance(counterpart, FamilyAxiom) and isinstance(axiom, FamilyAxiom):
            counterpart = counterpart.extended_to(axiom.satisfaction)
        if (
            counterpart.form.kinds == axiom.form.kinds
            and _unworded(read_axiom(counterpart)) == form
        ):
            return LeanAxiom(name, _applied(name, counterpart, definitions), alone)
    raise UnstatedError("the Lean library defines no axiom of this form")


def _applied(name: str, axiom: Axiom, definitions: Definitions) -> str:
    if not isinstance(axiom, FamilyAxiom):
        return name
    form = or_unread(axiom.satisfaction, lambda: valuation_of(axiom.satisfaction.function).form)
    return f"({name} {definitions.satisfaction(form)})"


def _unworded(form: AxiomForm) -> AxiomForm:
    if not isinstance(form, OutcomeAxiom):
        return form
    return replace(form, objections=tuple(replace(each, why="") for each in form.objections))
