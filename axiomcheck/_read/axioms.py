"""The form of an axiom: its function is called on an election of any size."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Iterable, Iterator
from typing import Literal, cast

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Change, Funding, Join, Objection, Premise, checked_condition
from axiomcheck._define.parameters import Item, Items, Merge, Split, Voter
from axiomcheck._errors import NotEncodableError
from axiomcheck._ir import forms
from axiomcheck._ir.build import (
    FALSE,
    TRUE,
    conjunction,
    funds,
    implication,
    negation,
    satisfiable,
)
from axiomcheck._ir.forms import NEW, OLD, OUTCOME, AxiomForm, Parameter, TracedObjection
from axiomcheck._ir.nodes import (
    And,
    Exists,
    Loop,
    Name,
    NewName,
    Node,
    Or,
    Parts,
    Single,
    Sort,
    Var,
    Wins,
    free_variables,
)
from axiomcheck._ir.printing import show
from axiomcheck._model.ballots import Voters
from axiomcheck._model.calls import per_call
from axiomcheck._numbers.conditions import Condition
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._read.cross_check import compare_changes, compare_objections
from axiomcheck._read.declining import or_unread
from axiomcheck._trace.collections import (
    CollectionTracer,
    ItemTracer,
    SetTracer,
    for_each,
    is_symbolic,
    set_node,
)
from axiomcheck._trace.election import EditedElection, ElectionTracer, GroupTracer
from axiomcheck._trace.numbers import Tracer, condition_node, node_of, traced_condition
from axiomcheck._trace.state import PARAMETER, Consumer, Function, Guards, Trace
from axiomcheck._trace.tracing import traced

_Kind = Literal["item", "items", "voter", "voters", "split", "merge"]
_KINDS: dict[object, tuple[_Kind, Sort]] = {
    Item: ("item", Sort.ITEM),
    Items: ("items", Sort.SET),
    Voter: ("voter", Sort.SET),
    Voters: ("voters", Sort.GROUP),
    Split: ("split", Sort.ITEM),
    Merge: ("merge", Sort.SET),
}
_FAILS = "it does not meet the axiom's condition."


@per_call
def read_axiom(axiom: Axiom) -> AxiomForm:
    return or_unread(axiom, lambda: _read(axiom))


def _read(axiom: Axiom) -> AxiomForm:
    function = axiom.form.function
    if axiom.form.about_change:
        changes = traced([function], functools.partial(_changes, axiom))
        compare_changes(axiom, changes)
        return changes
    objections = traced([function], functools.partial(_objections, axiom))
    compare_objections(axiom, objections)
    return objections


def _parameters(axiom: Axiom) -> tuple[Parameter, ...]:
    named = ((name, *_KINDS[kind]) for name, kind in axiom.form.kinds.items())
    return tuple(Parameter(kind, Var(name, sort, PARAMETER)) for name, kind, sort in named)


def _argument(parameter: Parameter) -> object:
    variable = parameter.variable
    match parameter.kind:
        case "item":
            return ItemTracer(variable)
        case "voters":
            return GroupTracer(variable)
        case "split":
            return Split(ItemTracer(variable), CollectionTracer(Parts(variable)))  # type: ignore[arg-type]
        case "merge":
            return Merge(CollectionTracer(variable), ItemTracer(NewName(variable)))  # type: ignore[arg-type]
    return SetTracer(variable)


def _call(axiom: Axiom, trace: Trace, **more: object) -> object:
    arguments = {each.variable.name: _argument(each) for each in _parameters(axiom)}
    function = trace.prepared(axiom.form.function)
    return function(ElectionTracer(), **arguments, **axiom.form.fixed, **more)


def _require_closed(axiom: Axiom, nodes: Iterable[Node]) -> None:
    """A member of a loop may have left it among the details of an objection."""
    own = {parameter.variable for parameter in _parameters(axiom)}
    if any(variable.serial for node in nodes for variable in free_variables(node) - own):
        refuse("a member of a loop that is used after the loop")


# Axioms about a change.


def _changes(axiom: Axiom, trace: Trace) -> forms.ChangeAxiom:
    paths = trace.explore(lambda: _case(trace, _call(axiom, trace)))
    cases = tuple(case(conjunction(branches)) for branches, case in paths if case)
    _require_closed(axiom, cases)
    return forms.ChangeAxiom(_parameters(axiom), cases)


def _case(trace: Trace, stated: object) -> Function | None:
    """What makes the case, once its path is known. None if nothing is asked on this path."""
    if not isinstance(stated, Change | Join):
        refuse("a result that is neither a Change nor a Join")
    if (when := condition_node(stated.when)) == FALSE:
        return None
    if isinstance(stated, Change):
        to, demand = _edited(stated.to), _demand(trace, stated)
        return functools.partial(forms.ChangeCase, when=when, to=to, demand=demand)
    apart = [forms.outcome_of_part(place) for place in range(len(stated.of))]
    given = _about(trace, stated.given, apart) if stated.given else TRUE
    of, demand = tuple(map(_edited, stated.of)), _about(trace, stated.holds, [*apart, OUTCOME])
    return functools.partial(forms.JoinCase, when=when, of=of, given=given, demand=demand)


def _edited(election: object) -> forms.Edited:
    if not isinstance(election, EditedElection):
        refuse("an election that is not made of the given one")
    return cast(forms.Edited, node_of(election))


def _demand(trace: Trace, change: Change) -> Node:
    if change.holds is not None:
        return _about(trace, change.holds, [OLD, NEW])
    assert change.before is not None and change.after is not None
    return implication(_funding(change.before, OLD), _funding(change.after, NEW))


def _funding(claim: Funding, outcome: Var) -> Node:
    items = Single(Name(claim.items)) if isinstance(claim.items, str) else set_node(claim.items)
    return funds(outcome, items, claim.every)


def _about(trace: Trace, test: Function, outcomes: list[Var]) -> Node:
    def run() -> Node:
        result = trace.prepared(test)(*map(SetTracer, outcomes))
        return condition_node(checked_condition(result, "the result of `holds`"))

    return trace.merged(run)


# Axioms about one outcome.


def _wins(budget: object) -> Condition:
    return traced_condition(Wins(set_node(budget)))


def _objections(axiom: Axiom, trace: Trace) -> forms.OutcomeAxiom:
    def produce(consumer: Consumer) -> None:
        given = {axiom.form.outcome: SetTracer(OUTCOME)} | dict.fromkeys(axiom.form.wins, _wins)
        result = _call(axiom, trace, **given)
        if isinstance(result, Condition):
            consumer(Objection(traced_condition(negation(condition_node(result))), _FAILS))
        elif is_symbolic(result):
            for_each(result, consumer)
        else:
            for claim in result if isinstance(result, Iterable) else [result]:
                consumer(claim)

    unmet, objections = list[Guards](), list[TracedObjection]()
    for guards, claim in trace.collect(produce):
        if isinstance(claim, Objection):
            objections += _with_loops_outside(guards, condition_node(claim.when), _why(claim))
        elif not isinstance(claim, Premise) or any(isinstance(guard, Loop) for guard in guards):
            refuse("a result that is no Objection, nor one Premise before them")
        else:
            unmet.append((*guards, negation(condition_node(claim.holds))))
    form = forms.OutcomeAxiom(_parameters(axiom), negation(satisfiable(unmet)), tuple(objections))
    _require_closed(axiom, [form.violation])
    return form


def _why(objection: Objection) -> str:
    """The objection's sentence, with its sets and items as formulas, and its numbers by name."""

    def filled(placeholder: re.Match[str]) -> str:
        detail = objection.details.get(placeholder[1])
        if isinstance(detail, CollectionTracer | ItemTracer | frozenset):
            with contextlib.suppress(NotEncodableError), tracing():
                return show(node_of(detail) if isinstance(detail, Tracer) else set_node(detail))
        return placeholder[1]

    return re.sub(r"\{(\w+)\}", filled, objection.why)


def _with_loops_outside(guards: Guards, when: Node, why: str) -> Iterator[TracedObjection]:
    """An objection "for some x, c" is a loop of objections "c", however it was written."""
    if when == TRUE and guards and not isinstance(guards[-1], Loop):
        yield from _with_loops_outside(guards[:-1], guards[-1], why)
    elif isinstance(when, Exists):
        yield from _with_loops_outside((*guards, Loop(when.variable, when.over)), when.body, why)
    elif isinstance(when, And) and isinstance(when.conditions[-1], Exists):
        yield from _with_loops_outside((*guards, *when.conditions[:-1]), when.conditions[-1], why)
    elif isinstance(when, Or) and any(isinstance(part, Exists) for part in when.conditions):
        for part in when.conditions:
            yield from _with_loops_outside(guards, part, why)
    elif when != FALSE:
        yield TracedObjection(guards, when, why)
