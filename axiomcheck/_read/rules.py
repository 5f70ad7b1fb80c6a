"""The form of a rule, from how it is built and from tracing its functions."""

from __future__ import annotations

import functools

from axiomcheck._define.completions import RaisingRule, StagedRule
from axiomcheck._define.rules import DefinedRule, OverspendingRule, PlainRule, SequentialRule
from axiomcheck._define.satisfaction import Approach, OptimisingRule, RankedRule
from axiomcheck._ir import forms
from axiomcheck._ir.build import FALSE, conjunction, cost_of
from axiomcheck._ir.forms import BIDDER, FUNDED, Offer, RuleForm, Unread, Update
from axiomcheck._ir.nodes import Cap, Limit, Node, PartCap, VoterCount
from axiomcheck._model.calls import per_call
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import exact
from axiomcheck._read.choices import chosen_from
from axiomcheck._read.cross_check import compare_bids, compare_choice
from axiomcheck._read.declining import or_unread
from axiomcheck._trace.collections import ItemTracer, SetTracer
from axiomcheck._trace.election import (
    AccountsTracer,
    ElectionTracer,
    OpeningBalance,
    UpdatedAccounts,
)
from axiomcheck._trace.functions import read_overspends, read_rank
from axiomcheck._trace.numbers import node_of, number_node
from axiomcheck._trace.objective_reading import read_objective
from axiomcheck._trace.state import Trace
from axiomcheck._trace.tracing import traced
from axiomcheck._winners.accounts import Accounts, amounts_of
from axiomcheck._winners.sequential import Bid


@per_call
def read_rule(rule: DefinedRule) -> RuleForm:
    """A part that cannot be read is `Unread`, since some theorems hold whatever it is."""
    if isinstance(rule, OverspendingRule):
        return or_unread(rule, lambda: _read_overspending(rule))
    if rule.overspends:
        return Unread(f"a rule that may overspend ({rule.origin.place})")
    if isinstance(rule, OptimisingRule | RankedRule):
        satisfaction = or_unread(rule.satisfaction, lambda: rule.valuation.form)
        if isinstance(rule, RankedRule):
            return forms.Ranked(_rank(rule.approach), satisfaction)
        return forms.Optimising(_objective(rule.approach), satisfaction)
    if isinstance(rule, SequentialRule):
        return or_unread(rule, lambda: _read_bids(rule))
    if isinstance(rule, RaisingRule):
        return forms.Raising(read_rule(rule.base))
    if isinstance(rule, StagedRule):
        return or_unread(rule, lambda: forms.Staged(tuple(map(read_rule, rule.stages))))
    if isinstance(rule, PlainRule) and rule.runs_others:
        return or_unread(rule, lambda: _read_choice(rule))
    return Unread(f"a rule in plain Python ({rule.origin.place})")


@per_call
def _rank(approach: Approach) -> Node:
    return or_unread(approach, lambda: read_rank(approach.function))


@per_call
def _objective(approach: Approach) -> Node:
    return or_unread(approach, lambda: read_objective(approach.function))


def _read_choice(rule: PlainRule) -> forms.Choice:
    parts = chosen_from(rule)
    compare_choice(rule, parts)
    return forms.Choice(tuple(dict.fromkeys(map(read_rule, parts))))


def _read_overspending(rule: OverspendingRule) -> forms.Overspending:
    return forms.Overspending(_read_bids(rule.bidding), read_overspends(rule.test))


def _read_bids(rule: SequentialRule) -> forms.Sequential:
    def read(trace: Trace) -> forms.Sequential:
        trace.positive = {Limit(), VoterCount(), cost_of(BIDDER), Cap(BIDDER), PartCap(BIDDER)}
        start = trace.merged(functools.partial(_first_balance, rule, trace)) if rule.start else None
        paths = trace.explore(functools.partial(_bid, rule, trace))
        offers = [Offer(conjunction(branches), *bid) for branches, bid in paths if bid]
        return forms.Sequential(start, tuple(o for o in offers if o.when != FALSE), rule.overflow)

    # Bids count with truth values and index by them, so they get real ones.
    form = traced([*rule.functions(), *rule.options.values()], read, eager=True)
    compare_bids(rule, form)
    return form


def _first_balance(rule: SequentialRule, trace: Trace) -> Node:
    assert rule.start is not None
    state = trace.prepared(rule.start)(ElectionTracer())
    if type(state) is not Accounts or not isinstance(opening := amounts_of(state), OpeningBalance):
        refuse("a state other than `Accounts`")
    return node_of(opening)


def _bid(rule: SequentialRule, trace: Trace) -> tuple[Node, Update | None] | None:
    state = AccountsTracer() if rule.start else SetTracer(FUNDED)
    bid = trace.prepared(rule.function)(ElectionTracer(), state, ItemTracer(BIDDER), **rule.options)
    if bid is None:
        return None
    if type(bid) is not Bid:
        refuse("a result that is neither a Bid nor None")
    price = number_node(exact(bid.price))
    if not bid.when:
        return None
    following = trace.prepared(bid.then)() if bid.then else state
    if following is state:
        return price, None
    if not isinstance(following, UpdatedAccounts):
        refuse("a `then` that is no `pay`, `charge` or `reset` of the accounts")
    update = node_of(following)
    assert isinstance(update, Update)
    return price, update
