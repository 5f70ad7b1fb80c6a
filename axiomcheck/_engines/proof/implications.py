"""Proving that some axioms imply another, from their forms. No rule plays a part."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.domains import Domain
from axiomcheck._engines.proof.arguments import Derivation, written_proof
from axiomcheck._engines.proof.conditions import BALLOT, at_least, is_positive, with_children
from axiomcheck._engines.proof.deduction import Context, Deduction
from axiomcheck._engines.proof.examples import Examples
from axiomcheck._engines.proof.fixed_costs import fixed_costs
from axiomcheck._engines.proof.obligations import Costs, first_proved, require_read
from axiomcheck._engines.proof.translation import follows
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import conjunction, disjunction, is_empty, negation, same_set
from axiomcheck._ir.forms import OUTCOME, ChangeAxiom, ChangeCase, OutcomeAxiom, Parameter
from axiomcheck._ir.nodes import Node, Var, substituted, walk
from axiomcheck._ir.printing import show
from axiomcheck._model.grammar import listed
from axiomcheck._model.reliance import unwatched
from axiomcheck._model.results import Proof, Step
from axiomcheck._read.axioms import read_axiom

_SCHEMA = "implication"


def prove_implication(
    premises: Sequence[Axiom],
    conclusion: Axiom,
    domains: tuple[Domain, ...] = (),
    sole_winner: bool = False,
) -> Proof:
    """A proof that whatever violates the conclusion violates a premise. Raises `NoProofError`.

    With `sole_winner`, it is only for outcomes with which no other budget is tied.
    """
    try:
        given, wanted = [read_axiom(axiom) for axiom in premises], read_axiom(conclusion)
        require_read(*given, wanted)
        outcomes = [form for form in given if isinstance(form, OutcomeAxiom)]
        if isinstance(wanted, OutcomeAxiom) and outcomes == given:
            with unwatched():
                derivation = _within(outcomes, wanted, domains, sole_winner)
        elif isinstance(wanted, ChangeAxiom) and isinstance(given[0], ChangeAxiom):
            derivation = _of_changes(given[0], wanted)
        else:
            raise NoProofError("one axiom is about a change, and another about one outcome")
    except (NotEncodableError, ZeroDivisionError) as error:
        raise NoProofError(f"cannot follow {why_not_symbolic(error)}") from None
    forms: dict[str, Node] = {
        f"The premise {axiom.name}": form for axiom, form in zip(premises, given, strict=True)
    }
    return written_proof(derivation, forms | {f"The conclusion {conclusion.name}": wanted})


# Axioms about one outcome.


def _within(
    premises: list[OutcomeAxiom], conclusion: OutcomeAxiom, domains: tuple[Domain, ...], sole: bool
) -> Derivation:
    try:
        return _of_outcomes(premises, conclusion, "any", sole)
    except NoProofError:
        with suppress(NoProofError):
            costs, steps = fixed_costs(domains)
            derivation = _of_outcomes(premises, conclusion, costs, sole)
            return derivation._replace(steps=[*steps, *derivation.steps])
        raise


def _of_outcomes(
    premises: list[OutcomeAxiom], conclusion: OutcomeAxiom, costs: Costs, sole: bool
) -> Derivation:
    fits = at_least(nodes.Limit(), nodes.Figure("cost", OUTCOME))
    failing, goal = _violation(conclusion), disjunction(map(_violation, premises))
    asked = [node for node in (*walk(failing), *walk(goal)) if isinstance(node, nodes.Wins)]
    if sole and asked:
        failing, goal = _alone(failing), _alone(goal)
    deduction = Deduction(costs)
    lines = deduction.assuming(Context(Examples.drawn(costs)).where(failing), [fits, failing], goal)
    steps = [line for line in lines if isinstance(line, Step)]
    told = (f"\n\n{line}" if isinstance(line, str) else f" {line.claim}" for line in lines)
    alone = ", as the only winner" * (sole and bool(asked))
    setting = f"Let W fail the conclusion{alone}.{''.join(told)}\n\nSo W fails a premise."
    titles = ["Objections carry over", *["Price systems"] * deduction.uses_prices]
    return Derivation(_SCHEMA, titles, steps, setting)


def _violation(axiom: OutcomeAxiom) -> Node:
    """That the outcome fails the axiom, for some values of its parameters."""
    condition = axiom.violation
    for parameter in reversed(axiom.parameters):
        variable, items = parameter.variable, nodes.AllItems()
        if parameter.kind == "voter":
            voters = nodes.CountVoters(BALLOT, nodes.Empty(), same_set(BALLOT, variable))
            condition = conjunction([is_positive(voters), condition])
        elif parameter.kind not in ("item", "items"):
            raise NoProofError(
                "no theorem covers an outcome that must bear splits, merges or groups"
            )
        over = nodes.ItemsOf(items) if parameter.kind == "item" else nodes.SubsetsOf(items)
        condition = nodes.Exists(variable, over, condition)
    return condition


def _alone(node: Node) -> Node:
    """The condition, if no budget wins but the outcome."""
    if isinstance(node, nodes.Wins):
        return same_set(node.items, OUTCOME)
    return with_children(node, _alone)


# Axioms about a change.


def _of_changes(premise: ChangeAxiom, conclusion: ChangeAxiom) -> Derivation:
    if not all(isinstance(case, ChangeCase) for case in (*premise.cases, *conclusion.cases)):
        raise NoProofError("no theorem covers an implication between axioms about a join")
    variables = [parameter.variable for parameter in premise.parameters]
    options = [list(_values(each, conclusion.parameters)) for each in premise.parameters]
    choices = (dict(zip(variables, each, strict=True)) for each in itertools.product(*options))
    attempts = (functools.partial(_as_instance, premise, values, conclusion) for values in choices)
    return first_proved(attempts, "the premise ranges over something that the conclusion lacks")


def _values(wanted: Parameter, parameters: tuple[Parameter, ...]) -> Iterator[Node]:
    """What the conclusion's parameters offer for one of the premise."""
    for parameter in parameters:
        if parameter.kind == wanted.kind:
            yield parameter.variable
        elif (parameter.kind, wanted.kind) == ("item", "items"):
            yield nodes.Single(parameter.variable)


def _as_instance(
    premise: ChangeAxiom, values: dict[Var, Node], conclusion: ChangeAxiom
) -> Derivation:
    splits = (each.variable for each in conclusion.parameters if each.kind == "split")
    has_parts = [negation(is_empty(nodes.Parts(item))) for item in splits]
    cases, steps = [substituted(case, values) for case in premise.cases], list[Step]()
    for case in conclusion.cases:
        assert isinstance(case, ChangeCase)
        same = [other for other in cases if isinstance(other, ChangeCase) and other.to == case.to]
        if not same:
            raise NoProofError("the two axioms make different changes")
        steps += follows(
            conjunction([*has_parts, _broken(case)]),
            disjunction(map(_broken, same)),
            "same change",
            "Two outcomes that the conclusion forbids are forbidden by the premise too.",
        )
    chosen = listed(f"{show(value)} for its {show(variable)}" for variable, value in values.items())
    setting = f"The premise makes the conclusion's change, if it is given {chosen}." * bool(values)
    return Derivation(_SCHEMA, ["The same change"], steps, setting)


def _broken(case: ChangeCase) -> Node:
    return conjunction([case.path, case.when, negation(case.demand)])
