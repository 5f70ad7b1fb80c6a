"""A rule in Lean: one of the library's families, with its parts printed from the rule's form."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from axiomcheck._certify.expressions import UnstatedError, argument, term
from axiomcheck._ir import forms
from axiomcheck._ir.build import TRUE, cost_of
from axiomcheck._ir.forms import BIDDER, COST, GAIN, GOT, Offer, RuleForm
from axiomcheck._ir.nodes import (
    Cap,
    Const,
    CountVoters,
    Figure,
    Limit,
    Node,
    Single,
    Total,
    VoterCount,
    walk,
)
from axiomcheck._ir.objectives import Lexicographic, Leximin

_FIGURES: dict[Node, str] = {
    Figure("count", GOT): "(got.count : Rat)",
    **{Figure(name, GOT): f"got.{name}" for name in ("cost", "cheapest", "dearest")},
}
_STANDING: dict[Node, str] = {
    cost_of(BIDDER): "p.cost",
    Total(BIDDER): "p.total",
    Cap(BIDDER): "p.cap",
    Limit(): "p.limit",
    VoterCount(): "p.voters",
}
_OVERFLOWS = {"skip": ".skip", "stop": ".stop", "stop-if-any": ".stopIfAny"}


def is_exact(rule: RuleForm) -> bool:
    """Otherwise the rule in Lean has every winner of this one, and may have more."""
    return not any(isinstance(part, forms.Raising | forms.Choice) for part in walk(rule))


class Definitions:
    """The definitions that a claim needs beside the library's. Each method returns a term."""

    def __init__(self) -> None:
        self._names: dict[tuple[str, str, str], str] = {}

    @property
    def names(self) -> list[str]:
        return list(self._names.values())

    @property
    def lines(self) -> list[str]:
        named = self._names.items()
        return [f"def {name} : {sort} := {body}" for (_, sort, body), name in named]

    def _defined(self, kind: str, sort: str, body: str) -> str:
        number = 1 + sum(key[0] == kind for key in self._names)
        return self._names.setdefault((kind, sort, body), f"{kind}{number}")

    def satisfaction(self, form: Node) -> str:
        return self._defined("f", "Satisfaction", _function("got", term(form, _FIGURES)))

    def rule(self, form: RuleForm) -> str:
        match form:
            case forms.Optimising(objective, satisfaction):
                name = self._defined("objective", "Objective", _function("s", _compared(objective)))
                return f"(optimising {name} {self.satisfaction(satisfaction)})"
            case forms.Ranked(rank, satisfaction):
                body = _function("gain cost", term(rank, {GAIN: "gain", COST: "cost"}))
                name = self._defined("rank", "Rat → Rat → Rat", body)
                return f"(ranked {name} {self.satisfaction(satisfaction)})"
            case forms.Sequential():
                return self._bidding(form)
            case forms.Raising(base):
                return f"(reruns {self.rule(base)})"
            case forms.Staged(parts) | forms.Choice(parts):
                word = "staged" if isinstance(form, forms.Staged) else "either"
                return functools.reduce(lambda a, b: f"({word} {a} {b})", map(self.rule, parts))
            case forms.Unread(reason):
                raise UnstatedError(f"axiomcheck cannot read {reason}")
        raise UnstatedError("the Lean library defines no rule that may overspend")

    def _bidding(self, form: forms.Sequential) -> str:
        balance = term(form.start or Const(0), {Limit(): "limit", VoterCount(): "voters"})
        start = self._defined("start", "Rat → Rat → Rat", _function("limit voters", balance))
        names = _STANDING | {node: "p.approvals" for node in walk(form) if _is_approvals(node)}
        body = "none"
        for offer in reversed(form.offers):
            made = _bid(offer, names)
            test = term(offer.when, names)
            body = made if offer.when == TRUE else f"if {test} then {made} else {body}"
        bid = self._defined("bid", "Standing → Option Bid", _function("p", body))
        return f"(bidding {start} {bid} {_OVERFLOWS[form.overflow]})"


def _function(parameters: str, body: str) -> str:
    return f"fun {parameters} => {body}"


def _compared(objective: Node) -> str:
    if isinstance(objective, Lexicographic):
        return " ++ ".join(map(_compared, objective.parts)) or "[]"
    return "ascending s" if isinstance(objective, Leximin) else f"[{term(objective, {})}]"


def _is_approvals(node: Node) -> bool:
    return isinstance(node, CountVoters) and (node.approving, node.test) == (Single(BIDDER), TRUE)


def _bid(offer: Offer, names: Mapping[Node, str]) -> str:
    update = ".keep"
    if offer.update:
        if offer.update.kind == "charge":
            raise UnstatedError("the Lean library has no word for `accounts.charge`")
        update = f".{offer.update.kind} {argument(offer.update.amount, names)}"
    return f"some ⟨{term(offer.price, names)}, {update}⟩"
