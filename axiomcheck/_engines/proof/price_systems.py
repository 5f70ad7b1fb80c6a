"""Conditions that suffice for a claim about `payable`. docs/theorems.md has the arguments."""

from collections.abc import Iterator

from axiomcheck._engines.proof.conditions import BALLOT, at_least, is_positive, times
from axiomcheck._ir import nodes
from axiomcheck._ir.build import FALSE, TRUE, conjunction, is_empty, negation, same_set
from axiomcheck._ir.nodes import Node, Payable, Sort, Var, substituted

_GOT, _ITEM = Var("S", Sort.SET, -2), Var("p", Sort.ITEM, -2)


def sufficient(claim: Node, facts: tuple[Node, ...]) -> Iterator[Node]:
    """Each implies the claim, given the facts."""
    for fact in facts:
        match fact, claim:
            case Payable() as strong, Payable() as weak:
                yield _asks_no_more(weak, strong)
            case nodes.Not(Payable() as weak), nodes.Not(Payable() as strong):
                yield _asks_no_more(weak, strong)
    if isinstance(claim, nodes.Not) and isinstance(claim.condition, Payable):
        yield _some_group_keeps_too_much(claim.condition)


def _unbought(payable: Payable) -> Node:
    return nodes.ItemsOf(nodes.SetOperation("-", nodes.AllItems(), payable.bought))


def _asks_no_more(weak: Payable, strong: Payable) -> Node:
    if (weak.stable and not strong.stable) or (weak.above and not strong.above):
        return FALSE
    weak, strong = (substituted(each, {each.variable: _ITEM}) for each in (weak, strong))
    as_strict = conjunction([strong.among, at_least(weak.keeping, strong.keeping)])
    laxer = conjunction([weak.among, negation(as_strict)])
    return conjunction(
        [
            same_set(weak.bought, strong.bought),
            at_least(strong.above, weak.above) if strong.above and weak.above else TRUE,
            negation(nodes.Exists(_ITEM, _unbought(weak), laxer)),
        ]
    )


def _some_group_keeps_too_much(payable: Payable) -> Node:
    beyond = nodes.SetOperation("&", nodes.SetOperation("-", payable.bought, _GOT), BALLOT)
    group = nodes.CountVoters(BALLOT, nodes.Single(payable.variable), is_empty(beyond))
    allowed = nodes.Arithmetic("+", nodes.Figure("cost", _GOT), payable.keeping)
    endowed = times(group, payable.above or nodes.Figure("cost", payable.bought))
    too_much = nodes.Compare(
        ">=" if payable.above else ">", endowed, times(allowed, nodes.VoterCount())
    )
    some_group = nodes.Exists(
        _GOT, nodes.SubsetsOf(payable.bought), conjunction([is_positive(group), too_much])
    )
    counted = conjunction([payable.among, some_group])
    return nodes.Exists(payable.variable, _unbought(payable), counted)
