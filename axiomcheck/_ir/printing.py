"""A form as text, for `--explain` and for people who debug a reading."""

from collections.abc import Iterable

from axiomcheck._ir import forms, nodes, objectives
from axiomcheck._ir.build import TRUE, conjunction, negation
from axiomcheck._ir.nodes import Node

_NEGATED = {">=": "<", ">": "<=", "=": "!="}
_PRECEDENCE = {"|": 4, "&": 4, "+": 5, "-": 5, "*": 6, "/": 6}
_QUANTIFIER, _OR, _AND, _COMPARISON, _ATOM = 0, 1, 2, 3, 7
_CONSTANTS: dict[Node, str] = {
    nodes.Limit(): "limit",
    nodes.VoterCount(): "voters",
    nodes.Empty(): "{}",
    nodes.AllItems(): "items",
    nodes.FirstItem(): "the first item",
    objectives.TOTAL: "total satisfaction",
    objectives.LEAST: "least satisfaction",
    objectives.Leximin(): "leximin",
    nodes.Budgets(): "the budgets",
    nodes.DeservedSets(): "the deserved sets",
}
_PARAMETERS = {
    "item": "any item",
    "items": "any set of items",
    "voter": "any voter's ballot",
    "voters": "any group of the voters",
    "split": "any item that is split",
    "merge": "any two or more items with the same supporters",
}
_METHODS = {"with_voters": "with", "without_voters": "without", "only_voters": "among only"}


def show(node: Node) -> str:
    """An expression as a formula, or a rule or an axiom as sentences."""
    return _sentences(node) or _expression(node)[0]


def _within(node: Node, least: int) -> str:
    text, precedence = _expression(node)
    return text if precedence >= least else f"({text})"


def _listed(parts: Iterable[Node], separator: str = ", ") -> str:
    return separator.join(map(show, parts))


def _expression(node: Node) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    match node:
        case nodes.Arithmetic("*" | "/", left, nodes.Const(1)):
            return _expression(left)
        case nodes.Arithmetic(symbol, left, right):
            own = _PRECEDENCE[symbol]
            if symbol == "-" and left == nodes.Const(0):
                return f"-{_within(right, own + 1)}", own
            return f"{_within(left, own)} {symbol} {_within(right, own + 1)}", own
        case nodes.SetOperation(symbol, left, right):
            return f"{_within(left, _ATOM)} {symbol} {_within(right, _ATOM)}", _PRECEDENCE["|"]
        case nodes.Const(value):
            return str(value), _ATOM if value.denominator == 1 and value >= 0 else _PRECEDENCE["+"]
        case nodes.If(nodes.Compare(">=", left, right), one, two) if {left, right} == {one, two}:
            return f"{'max' if left == one else 'min'}({_listed([one, two])})", _ATOM
        case nodes.If(condition, then, otherwise):
            return f"({show(then)} if {show(condition)}, else {show(otherwise)})", _ATOM
        case nodes.And(conditions):
            return " and ".join(_within(part, _AND) for part in conditions), _AND
        case nodes.Or((nodes.Not(premise), conclusion)):
            return f"if {_within(premise, _AND)}, then {_within(conclusion, _AND)}", _QUANTIFIER
        case nodes.Or(conditions):
            return " or ".join(_within(part, _COMPARISON) for part in conditions), _OR
        case nodes.Exists(variable, over, body):
            return f"for some {show(variable)} in {show(over)}: {show(body)}", _QUANTIFIER
        case nodes.Not(nodes.Exists(variable, over, body)):
            return f"for all {show(variable)} in {show(over)}: {show(negation(body))}", _QUANTIFIER
        case nodes.Not(condition):
            return _relation(condition, False) or f"not {_within(condition, _ATOM)}", _COMPARISON
    relation = _relation(node, True)
    return (relation, _COMPARISON) if relation else (_atom(node), _ATOM)


def _relation(node: Node, holds: bool) -> str:
    verb = "is" if holds else "is not"
    match node:
        case nodes.Compare(relation, left, right):
            return f"{show(left)} {relation if holds else _NEGATED[relation]} {show(right)}"
        case nodes.Subset(items, nodes.Empty()):
            return f"{show(items)} {verb} empty"
        case nodes.Subset(nodes.Single(item), items):
            return f"{show(item)} {verb} in {show(items)}"
        case nodes.Subset(left, right):
            return f"{show(left)} {verb} within {show(right)}"
    return ""


def _atom(node: Node) -> str:
    match node:
        case nodes.Var(name, _, serial):
            return f"{name}{serial - 1}" if serial > 1 else name
        case nodes.Truth(value):
            return str(value).lower()
        case nodes.Name(text):
            return repr(text)
        case nodes.Single(item):
            return f"{{{show(item)}}}"
        case nodes.ItemsOf(items):
            return show(items)
        case nodes.SubsetsOf(items):
            return f"the subsets of {_within(items, _ATOM)}"
        case nodes.Figure(name, nodes.Single(inside) | inside):
            return f"{name}({show(inside)})"
        case nodes.PartialSum(index, weight, count):
            return f"sum({show(weight)} for {show(index)} from 1 to {show(count)})"
        case nodes.CountVoters(_, nodes.Single(item), test) if test == TRUE:
            return f"approvals({show(item)})"
        case nodes.CountVoters(ballot, approving, test):
            approves = TRUE if approving == nodes.Empty() else nodes.Subset(approving, ballot)
            return f"voters({show(ballot)}: {show(conjunction([approves, test]))})"
        case nodes.LargestGroup(ballot, approving, claim):
            return f"largest_group({show(ballot)}: {show(claim)}; approving {show(approving)})"
        case nodes.Payable(item, bought, keeping, among, above, stable):
            terms = [show(bought), f"{show(item)} keeps {show(keeping)} if {show(among)}"]
            terms += [f"above {show(above)}"] if above else []
            return f"payable({'; '.join(terms + ['stable'] * stable)})"
        case nodes.NewName(source):
            return f"new_name({show(source)})"
        case nodes.Total(part) | nodes.Cap(part) | nodes.Parts(part) | nodes.Wins(part):
            return f"{type(node).__name__.lower()}({show(part)})"
        case nodes.Payers(item) | nodes.Part(item):
            return f"{type(node).__name__.lower()}({show(item)})"
        case nodes.PartCap(item):
            return f"part_cap({show(item)})"
        case objectives.Aggregate(own, kind, each) if node not in _CONSTANTS:
            return f"{kind}({show(each)} for each voter's satisfaction {show(own)})"
        case objectives.Lexicographic(parts):
            return f"({_listed(parts, ', and then ')})"
        case forms.Unread():
            return "(not read)"
    return _CONSTANTS[node]


def _provided(condition: Node) -> str:
    return "" if condition == TRUE else f" if {show(condition)}"


def _for_every(parameters: Iterable[forms.Parameter]) -> str:
    ranges = [f'"{show(each.variable)}" be {_PARAMETERS[each.kind]}' for each in parameters]
    return f"Let {', and let '.join(ranges)}. " if ranges else ""


def _sentences(node: Node) -> str:
    """The text of a part of a rule or an axiom; "" for an expression."""
    match node:
        case forms.Optimising(objective, satisfaction):
            return (
                f"A voter's satisfaction is {show(satisfaction)}, and the winners are best by "
                f"{show(objective)}."
            )
        case forms.Ranked(rank, satisfaction):
            return (
                f"A voter's satisfaction is {show(satisfaction)}, and while an item fits, one of "
                f"greatest {show(rank)} is added."
            )
        case forms.Sequential(start, offers, overflow):
            opening = f"Each voter starts with the balance {show(start)}. " if start else ""
            bids = _listed(offers, "; it ") or "never bids"
            return f'{opening}An item p {bids}. The rule\'s overflow is "{overflow}".'
        case forms.Offer(when, price, update):
            return f"bids {show(price)}{_provided(when)}{show(update) if update else ''}"
        case forms.Update("pay", amount):
            return f", and on winning takes {show(amount)} from each supporter, or all she has"
        case forms.Update("charge", amount):
            return f", and on winning takes {show(amount)} from each supporter who has as much"
        case forms.Update(_, amount):
            return f", and on winning sets each supporter's balance to {show(amount)}"
        case forms.Overspending(base, test):
            return f"{show(base)} An item that costs more than is left still fits if {show(test)}."
        case forms.Raising(base):
            return f"{show(base)} That rule is rerun at higher limits."
        case forms.Staged(stages):
            return " ".join(f"Stage {at}: {show(stage)}" for at, stage in enumerate(stages, 1))
        case forms.Choice(rules):
            each = (f"Rule {at}: {show(rule)}" for at, rule in enumerate(rules, 1))
            return " ".join(["Each winner is a winner of one of these rules.", *each])
        case forms.ChangeAxiom(parameters, cases):
            return _for_every(parameters) + (_listed(cases, " ") or "Nothing is asked.")
        case forms.ChangeCase(path, when, to, demand):
            change = f"The change is that {show(to)}{_provided(conjunction([path, when]))}."
            return f"{change} Of the outcomes old and new, it demands: {show(demand)}."
        case forms.JoinCase(path, when, of, given, demand):
            parts = "; ".join(f"W{at} wins when {show(part)}" for at, part in enumerate(of, 1))
            condition = _provided(conjunction([path, when, given]))
            return f"Suppose that {parts}. A winner W must be such that {show(demand)}{condition}."
        case forms.OutcomeAxiom(parameters):
            return f"{_for_every(parameters)}A winner W fails if {show(node.violation)}."
    return _edit(node)


def _edit(node: Node) -> str:
    match node:
        case forms.Edited(edits):
            return _listed(edits, " and ") or "nothing changes"
        case forms.WithLimit(limit):
            return f"the limit becomes {show(limit)}"
        case forms.NewItem(name, cost):
            return f"{show(name)} at the cost {show(cost)}"
        case forms.Replace(old, new):
            successors = show(new) if isinstance(new, Node) else _listed(new, " and ")
            return f"{show(old)} gives way to {successors or 'nothing'}"
        case forms.WithVote(old, new):
            return f"one ballot {show(old)} becomes {show(new)}"
        case forms.ChangeVoters(method, voters):
            group = show(voters) if isinstance(voters, Node) else f"[{_listed(voters)}]"
            return f"the election is held {_METHODS[method]} the voters {group}"
    return ""
