"""Comparing a form with plain runs of its definition, on seeded elections of many magnitudes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.claims import Demand, JoinDemand
from axiomcheck._define.domains import Domain
from axiomcheck._define.parameters import Merge, Split
from axiomcheck._define.rules import DefinedRule, SequentialRule
from axiomcheck._ir import forms
from axiomcheck._ir.build import implication
from axiomcheck._ir.evaluation import Value
from axiomcheck._ir.forms import BIDDER, FUNDED, NEW, OLD, OUTCOME
from axiomcheck._ir.nodes import NewName, Node, Parts
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.instance import Budget, Instance, lettered
from axiomcheck._model.reliance import unwatched
from axiomcheck._model.trials import trial_elections
from axiomcheck._read.interpreter import Interpreter
from axiomcheck._trace.guards import Memory, require_same
from axiomcheck._winners.accounts import Accounts

_ELECTIONS = 30
_ELECTIONS_FOR_OBJECTIONS = 12
_ELECTIONS_FOR_CHOICES = 6
_CHOICES = 3
_OUTCOMES = 3


def _elections(how_many: int) -> Iterator[Instance]:
    yield from trial_elections(how_many, 4)
    # These are in the usual domains, and their one voter deserves every budget, so loops are long.
    yield lettered(2, [1, 1, 1], {0b111: 1})
    yield lettered(4, [1, 1, 2, 2], {0b1111: 1})


def _cases(
    axiom: Axiom, parameters: tuple[forms.Parameter, ...], how_many: int, random: Random
) -> Iterator[tuple[Instance, Arguments, Interpreter]]:
    for election in _elections(how_many):
        for arguments in axiom.form.some_choices(election, 4, random, _CHOICES):
            values: dict[Node, Value] = {}
            for variable in (parameter.variable for parameter in parameters):
                match arguments[variable.name]:
                    case Split(item, parts):
                        values |= {variable: item, Parts(variable): parts}
                    case Merge(items, into):
                        values |= {variable: items, NewName(variable): into}
                    case value:
                        values[variable] = value
            yield election, arguments, Interpreter(election_of(election), values)


def _some_budget(election: Instance, random: Random) -> Budget:
    """Often one beside which nothing fits, as most winners are."""
    budget, eagerness = frozenset[str](), random.choice((0.5, 1))
    for item in random.sample(election.items, len(election.items)):
        if random.random() < eagerness and election.fits(budget | {item}):
            budget |= {item}
    return budget


def _with(interpreter: Interpreter, values: dict[Node, Value]) -> Interpreter:
    return replace(interpreter, values={**interpreter.values, **values})


def compare_objections(axiom: Axiom, form: forms.OutcomeAxiom) -> None:
    random, violation = Random(0), form.violation
    cases = _cases(axiom, form.parameters, _ELECTIONS_FOR_OBJECTIONS, random)
    with unwatched():
        for election, arguments, interpreter in cases:
            budgets = list(dict.fromkeys(_some_budget(election, random) for _ in range(_OUTCOMES)))
            for number, outcome in enumerate(budgets):
                winners = tuple(budgets[number:])
                traced = replace(_with(interpreter, {OUTCOME: outcome}), winners=winners)
                plain = axiom.form.objected(election, arguments, outcome, winners.__contains__)
                require_same(traced.value(violation), plain, repr(election))


def compare_changes(axiom: Axiom, form: forms.ChangeAxiom) -> None:
    """Changes are compared even where `when` is false, or a rare `when` would leave no trial."""
    random = Random(0)
    for election, arguments, traced in _cases(axiom, form.parameters, _ELECTIONS, random):
        plain, where = axiom.form.demand(election, arguments), repr(election)
        case = next((case for case in form.cases if traced.value(case.path)), None)
        require_same(case is not None and traced.value(case.when), bool(plain.when), where)
        if case is None:
            continue
        edits = [case.to] if isinstance(case, forms.ChangeCase) else case.of
        require_same(tuple(instance_of(traced.edited(each)) for each in edits), plain.others, where)
        for _ in range(_OUTCOMES):
            outcomes = [_some_budget(each, random) for each in (election, *plain.others)]
            _compare_demand(case, traced, plain, outcomes, where)


def _compare_demand(
    case: forms.ChangeCase | forms.JoinCase,
    traced: Interpreter,
    plain: Demand | JoinDemand,
    outcomes: list[Budget],
    where: str,
) -> None:
    demand, variables = case.demand, [OLD, NEW]
    if isinstance(case, forms.JoinCase):
        demand = implication(case.given, case.demand)
        variables = [OUTCOME, *map(forms.outcome_of_part, range(len(case.of)))]
    permitted = _with(traced, dict(zip(variables, outcomes, strict=True))).value(demand)
    require_same(permitted, bool(plain.permits(outcomes[0], outcomes[1:])), where)


def compare_domain(domain: Domain, form: Node) -> None:
    for election in _elections(_ELECTIONS):
        traced = Interpreter(election_of(election)).value(form)
        require_same(traced, domain.condition(election), repr(election))


def compare_choice(rule: DefinedRule, parts: list[DefinedRule]) -> None:
    memory = Memory(rule.functions())
    with unwatched():
        for election in _elections(_ELECTIONS_FOR_CHOICES):
            outcomes = (part.outcome_of(election) for part in parts)
            require_same(True, rule.outcome_of(election) in outcomes, repr(election))
    memory.require_unchanged()


def compare_bids(rule: SequentialRule, form: forms.Sequential) -> None:
    for election in _elections(_ELECTIONS):
        _compare_a_run(rule, form, election)


def _compare_a_run(rule: SequentialRule, form: forms.Sequential, election: Instance) -> None:
    """Fund the lowest bidders in turn, and compare every bid and update on the way."""
    process, face, where = rule.process(election), election_of(election), repr(election)
    state, funded = process.start, 0
    if form.start:
        require_same(Accounts(face, Interpreter(face).value(form.start)), state, where)
    while True:
        bids, room = [], election.limit - election.cost(election.named(funded))
        for at, item in enumerate(election.items):
            if funded >> at & 1 or (rule.overflow == "skip" and election.prices[at] > room):
                continue
            traced = Interpreter(face, {BIDDER: item, FUNDED: election.named(funded)}, (), state)
            offer = next((offer for offer in form.offers if traced.value(offer.when)), None)
            bid = process.bid(state, funded, at)
            price = bid.price if bid and bid.when else None
            require_same(offer and traced.value(offer.price), price, where)
            if offer and bid:
                following, updated = bid.then() if bid.then else state, state
                if offer.update:
                    updated = getattr(state, offer.update.kind)(
                        item, traced.value(offer.update.amount)
                    )
                require_same(updated, following, where)
                bids.append((bid.price, at, following))
        if not bids:
            return
        _, at, state = min(bids)
        if election.prices[at] > room:
            return
        funded |= 1 << at
