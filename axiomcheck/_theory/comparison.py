"""`compare`: do two rules have the same winning budgets?"""

from contextlib import suppress
from dataclasses import replace

from axiomcheck._decide.rule_trials import rule_fault
from axiomcheck._decide.verdict import SCHEMA, Z3
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import why_not_symbolic
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import DefinedRule, PlainRule
from axiomcheck._engines.proof.coincide import same_winners
from axiomcheck._engines.smt import DEFAULT_ITEMS
from axiomcheck._engines.smt.cross_check import try_rule
from axiomcheck._engines.smt.winners import symbolic_winners
from axiomcheck._errors import DefinitionError, InternalError, NotEncodableError, OutOfTime
from axiomcheck._model.answers import Comparison, Difference
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Proof
from axiomcheck._numbers.conditions import Condition, all_of, any_of, negate
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import Batched, Number, is_opaque
from axiomcheck._tasks.limits import time_limit
from axiomcheck._theory.reduction import Inquiry, finding, objecting

Pair = tuple[DefinedRule, DefinedRule]


def comparison(rules: Pair, inquiry: Inquiry) -> Comparison:
    tied, notes = inquiry.settings.ties != "order", _notes(rules, inquiry)
    inquiry.require_promises([])
    blank = Comparison(rules=tuple(r.name for r in rules), notes=notes, **inquiry.setting(rules))
    search = _differing(rules, inquiry)
    if proof := _proof(rules, inquiry):
        inquiry.confirm(search)
        trusts = (SCHEMA, Z3) * bool(proof.steps)
        return replace(blank, verdict="proved", proof=proof, trusts=trusts)
    cell = inquiry.decided(search)
    answer = replace(blank, samples=cell.samples, **finding(cell, notes))
    if cell.witness is None:
        return answer
    election = cell.witness.before.instance
    winners = tuple(rule.winners_of(election, tied) for rule in rules)
    difference = Difference(election_of(election), winners, cell.witness.minimal)
    if flaw := flaw_of_difference(rules, tied, inquiry.domains, difference):
        raise InternalError(f"a witness failed its replay: {flaw}")
    return replace(answer, witness=difference)


def flaw_of_difference(
    rules: Pair, tied: bool, domains: tuple[Domain, ...], difference: Difference
) -> str:
    """Why the witness is false; "" if it is true."""
    election = instance_of(difference.election)
    if not all(domain.condition(election) for domain in domains):
        return "its election is outside the domain"
    for rule, winners in zip(rules, difference.winners, strict=True):
        if set(rule.winners_of(election, tied)) != set(winners):
            return f"{rule.name} has other winners"
    first, second = map(set, difference.winners)
    return "the two rules have the same winners" * (first == second)


def _notes(rules: Pair, inquiry: Inquiry) -> tuple[str, ...]:
    resolute = [rule.name for rule in rules if isinstance(rule, PlainRule) and not rule.tied]
    if len(resolute) != 1 or inquiry.settings.ties == "order":
        return ()
    advice = "`--ties order` compares the outcomes by item order"
    return (f"{resolute[0]} returns one outcome, so any tie is a difference; {advice}",)


def _proof(rules: Pair, inquiry: Inquiry) -> Proof | None:
    if rules[0] is rules[1]:
        return Proof("identity", "The two are one definition.", ())
    # There is no proof, or there is a definition that terms cannot follow.
    with suppress(Exception, OutOfTime), time_limit(inquiry.time_until(0.5)), tracing():
        return same_winners(*rules)
    return None


def _differing(rules: Pair, inquiry: Inquiry) -> Axiom:
    tied = inquiry.settings.ties != "order"

    def differ(election: Instance, _: Budget) -> Condition:
        voters: Number = election.voters
        if isinstance(voters, Batched):
            refuse("two rules at once")
        if not is_opaque(voters):
            return set(rules[0].winners_of(election, tied)) != set(
                rules[1].winners_of(election, tied)
            )
        if unfaithful:
            raise NotEncodableError(unfaithful)
        first, second = (symbolic_winners(rule, election, not tied) for rule in rules)
        pairs = [*zip(first.wins, second.wins, strict=True)]
        ways = (all_of([one, negate(other)]) for pair in pairs for one, other in (pair, pair[::-1]))
        return all_of([*first.definitions, *second.definitions, any_of(ways)])

    search = objecting(rules, differ, tied and all(rule.neutral for rule in rules))
    theirs = [rule for rule in rules if not rule.origin.builtin]
    for rule in theirs:
        question = replace(inquiry.question(rule, search), ties=inquiry.settings.ties)
        if fault := rule_fault(question, inquiry.settings.timeout):
            raise DefinitionError(fault)
    unfaithful = _unfaithful(theirs, inquiry)
    # Each rule's own formula has been held against plain runs, which the joint one cannot be.
    search.origin = replace(search.origin, builtin=True)
    return search


def _unfaithful(rules: list[DefinedRule], inquiry: Inquiry) -> str:
    """Why Z3 may not be given the rules; "" if it may. A witness is minimised up to 5 items."""
    try:
        with time_limit(max(inquiry.time_until(0.3), 0.01)):
            for rule in rules:
                for items in range(1, max(inquiry.settings.items or 0, DEFAULT_ITEMS + 1) + 1):
                    try_rule(rule, items)
    except OutOfTime:
        return "a rule whose formula there was no time to try"
    except Exception as error:
        return why_not_symbolic(error)
    return ""
