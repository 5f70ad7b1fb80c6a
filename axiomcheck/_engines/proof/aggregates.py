"""What an optimising rule's objective is like: monotone, separable, or a total.

Each function returns the steps that show it, or raises `NoProofError`.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import NamedTuple

from axiomcheck._engines.proof.obligations import Obligation, require_read
from axiomcheck._errors import NoProofError
from axiomcheck._ir.evaluation import evaluate
from axiomcheck._ir.forms import Optimising
from axiomcheck._ir.nodes import Arithmetic, Const, Node, substituted, walk
from axiomcheck._ir.objectives import LEAST, SATISFACTION, TOTAL, Aggregate, Lexicographic, Leximin
from axiomcheck._ir.printing import show
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._model.results import Step
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies
from axiomcheck._numbers.terms import Number, known_positive, variable


def _components(objective: Node) -> list[Node]:
    """What is compared, from left to right."""
    if isinstance(objective, Lexicographic):
        return [component for part in objective.parts for component in _components(part)]
    return [objective]


def _aggregates(node: Node) -> list[Aggregate | Leximin]:
    found = (part for part in walk(node) if isinstance(part, Aggregate | Leximin))
    return list(dict.fromkeys(found))


class _Voters(NamedTuple):
    """Each has the `satisfaction` with some set of items, whose costs may not all be `whole`."""

    satisfaction: Node
    whole: bool = True

    def any_satisfaction(self, step: Obligation, name: str) -> Number:
        if self.whole:
            return step.satisfaction(name, self.satisfaction, step.any_set(name))
        figures = {
            figure: variable(f"{name}_{figure}", least=0, integer=figure == "count")
            for figure in FIGURES
        }
        return step.satisfaction(name, self.satisfaction, SetSummary(**figures))


def _of_two_voters(
    voters: _Voters, each: Node, name: str, claim: str, test: Callable[..., Condition]
) -> list[Step]:
    """`test` takes any two satisfactions that a voter can have, and `each` at both of them."""
    step = Obligation()
    values = [voters.any_satisfaction(step, which) for which in ("one", "other")]
    terms = [evaluate(each, {SATISFACTION: value}.__getitem__) for value in values]  # type: ignore[arg-type]
    return step.discharged(name, f"For each voter, {show(each)} {claim}.", test(*values, *terms))


def _positive(voters: _Voters, each: Node) -> list[Step]:
    return _of_two_voters(voters, each, "sign", "is positive", lambda _, __, term, ___: term > 0)


class _Change(NamedTuple):
    """An aggregate before and after some voters gain and none loses, with what is known of that."""

    before: Number
    after: Number
    facts: list[Condition]
    steps: list[Step]


def _change_of(
    rule: Optimising, aggregate: Aggregate | Leximin, strictly: bool, whole: bool
) -> _Change:
    voters = _Voters(rule.satisfaction, whole)
    before, after = (variable(name, integer=False) for name in ("before", "after"))
    if isinstance(aggregate, Leximin):
        return _Change(before, after, [before < after if strictly else before <= after], [])
    each, adds_up = aggregate.each, aggregate.kind in ("sum", "product")
    if isinstance(each, Const) and each.value > 0:  # Such as the number of voters.
        return _Change(known_positive(before), known_positive(before), [before > 0], [])
    facts, steps = list[Condition](), list[Step]()
    if aggregate.kind == "product":
        facts, steps = [before > 0, after > 0], _positive(voters, each)
    elif aggregate not in _components(rule.objective):  # A blend may need the sign.
        with contextlib.suppress(NoProofError):
            steps += _of_two_voters(voters, each, "sign", "is not negative", lambda *v: v[2] >= 0)
            facts += [before >= 0, after >= 0]
    directions: list[tuple[str, Callable[[Number, Number], Condition]]] = [
        ("rises", lambda low, high: low < high),
        ("does not fall", lambda low, high: low <= high),
        ("falls", lambda low, high: low > high),
        ("does not rise", lambda low, high: low >= high),
    ]
    for words, ordered in directions if strictly and adds_up else directions[1::2]:
        with contextlib.suppress(NoProofError):
            if each != SATISFACTION:
                steps += _of_two_voters(
                    voters,
                    each,
                    "direction",
                    f"{words} when her satisfaction s rises",
                    lambda low, high, *terms: implies(low < high, ordered(*terms)),  # noqa: B023
                )
            return _Change(before, after, [*facts, ordered(before, after)], steps)
    return _Change(before, after, facts, steps)


def monotone(rule: Optimising, strictly: bool = False, whole: bool = True) -> list[Step]:
    """If no voter loses, the objective does not fall. `strictly`: it rises if some voter gains.

    Unless the costs are known to be `whole`, it is shown for any costs.
    """
    require_read(rule.objective, rule.satisfaction)
    if rule.objective in (TOTAL, Leximin()) or (rule.objective == LEAST and not strictly):
        return []
    changes: dict[Node, _Change] = {
        each: _change_of(rule, each, strictly, whole) for each in _aggregates(rule.objective)
    }
    steps = [step for change in changes.values() for step in change.steps]
    better: Condition = not strictly
    for component in reversed(_components(rule.objective)):
        before = evaluate(component, lambda leaf: changes[leaf].before)
        after = evaluate(component, lambda leaf: changes[leaf].after)
        better = any_of([before < after, all_of([before == after, better])])
    effect = "rises if some voter gains and" if strictly else "does not fall if"
    step = Obligation(fact for change in changes.values() for fact in change.facts)
    return steps + step.discharged("objective", f"The objective {effect} no voter loses.", better)


def separable(rule: Optimising, strictly: bool) -> list[Step]:
    """A budget that is as good as another for each of two electorates is so for their union.

    `strictly`: it is better for the union if it is also better for one of them.
    """
    require_read(rule.objective, rule.satisfaction)
    *first, last = _components(rule.objective) or [Const(0)]
    steps = [step for component in first for step in _separable(rule, component, True)]
    return steps + _separable(rule, last, strictly)


def _separable(rule: Optimising, component: Node, strictly: bool) -> list[Step]:
    if _summand(component) is not None:
        return []
    if len(inside := _aggregates(component)) != 1:
        raise NoProofError(f"{show(component)} is not known to be separable over electorates")
    aggregate = inside[0]
    kind = "leximin" if isinstance(aggregate, Leximin) else aggregate.kind
    if strictly and kind in ("least", "greatest"):
        raise NoProofError(f"{show(aggregate)} may tie where one part of the voters gains")
    voters = _Voters(rule.satisfaction)
    steps = _positive(voters, aggregate.each) if kind == "product" else []  # type: ignore[union-attr]
    if component == aggregate:
        return steps
    low, high = (variable(name, integer=False) for name in ("before", "after"))
    before, after = evaluate(component, lambda _: low), evaluate(component, lambda _: high)
    claim = f"{show(component)} rises with {show(aggregate)}."
    return steps + Obligation([low < high]).discharged("same order", claim, before < after)


def _summand(component: Node) -> Node | None:
    """If the component is a constant plus a sum over the voters, what a voter adds to it."""
    match component:
        case Aggregate(_, "sum", each):
            return each
        case Const():
            return Const(0)
        case Arithmetic("+" | "-" as symbol, left, right):
            one, other = _summand(left), _summand(right)
            return None if one is None or other is None else Arithmetic(symbol, one, other)
        case Arithmetic("*" | "/" as symbol, whole, Const() as factor) | Arithmetic(
            "*" as symbol, Const() as factor, whole
        ):
            return None if (one := _summand(whole)) is None else Arithmetic(symbol, one, factor)
    return None


def as_total(rule: Optimising) -> Node:
    """A satisfaction function whose total the rule maximises."""
    require_read(rule.objective, rule.satisfaction)
    components = _components(rule.objective)
    if len(components) != 1 or (each := _summand(components[0])) is None:
        raise NoProofError("the objective is no sum over the voters")
    return substituted(each, {SATISFACTION: rule.satisfaction})
