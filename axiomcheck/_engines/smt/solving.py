"""Deciding the queries with Z3: relaxed to rule violations out, and capped to find them."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

from axiomcheck._define.base import why_not_symbolic
from axiomcheck._engines.smt.cross_check import require_faithful, try_axiom
from axiomcheck._engines.smt.queries import Query, openings, queries
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.evidence import Case
from axiomcheck._model.settings import SMALL_VOTERS
from axiomcheck._numbers.conditions import Condition, without_guesses
from axiomcheck._numbers.sealed import tracing
from axiomcheck._numbers.terms import atom_of
from axiomcheck._question.domain_repair import Region, drawn_in
from axiomcheck._question.question import Closeness, Question
from axiomcheck._question.traced_domains import Money, money_in, why_untraced
from axiomcheck._solvers.smtlib import CappedScript, RelaxedScript, Script
from axiomcheck._solvers.z3_solver import solve

_SMALL_COST = 5
_SMALL_COUNT = 3
_DRAWS_FOR_A_PREMISE = 60


@dataclass(frozen=True)
class Finding:
    """A violation; or that there is none (`ruled_out`); or neither, if Z3 gave up."""

    case: Case | None = None
    ruled_out: bool = False


def _guesses(question: Question) -> AbstractContextManager[None]:
    """A query speaks of one change, so a user's axiom may not choose it by `possibly`."""
    form = question.axiom.form
    return without_guesses() if form.about_change and not form.guesses_safely else nullcontext()


def _encoded(question: Question, items: int) -> Iterator[Query]:
    try:
        require_faithful(question, items)
        pending = queries(question, items)
        while True:
            with tracing(), _guesses(question):
                query = next(pending, None)
            if query is None:
                return
            yield query
    except Exception as error:
        raise NotEncodableError(why_not_symbolic(error)) from None


def search(
    question: Question, items: int, effort: int, voters: int | None = None, cost: int | None = None
) -> Finding:
    """Elections of exactly so many items, with at most these voters and costs if given.

    Raises `NotEncodableError` if a definition cannot run on solver terms.
    """
    ruled_out = True
    for query in _encoded(question, items):
        finding = _decide(question, query, effort, voters, cost)
        if finding.case:
            return finding
        ruled_out = ruled_out and finding.ruled_out
    return Finding(ruled_out=ruled_out)


def is_vacuous(question: Question, items: int, effort: int) -> bool:
    """Whether the axiom surely allows no change of any election with exactly so many items.

    In a domain that has no formula, it is taken to allow none unless a draw meets its premise.
    """
    if _why_untraced(question, items):
        draws = drawn_in(Region.of(question), items, _DRAWS_FOR_A_PREMISE)
        return all(question.examine(draw)[0] == Closeness.PREMISE_UNMET for draw in draws)
    return _none_allowed(question, _encoded(question, items), effort)


def is_closed(question: Question, items: int, effort: int) -> bool:
    """Whether Z3 shows that the domains leave the axiom no case with exactly so many items."""
    try:
        if not question.axiom.origin.builtin:
            try_axiom(question.axiom, items, question.parts)
        with tracing(), _guesses(question):
            return _none_allowed(question, openings(question, items), effort)
    except Exception:
        return False


def _why_untraced(question: Question, items: int) -> str:
    """A change may add items, or take some away."""
    sizes = range(1, items + (question.most_parts or 2)) if question.domains else ()
    return next(filter(None, (why_untraced(question.domains, size) for size in sizes)), "")


def _none_allowed(question: Question, cases: Iterator[Query], effort: int) -> bool:
    for query in cases:
        script = Script()
        script.require([*query.allowed, *_within(query, question.voters, question.cost)])
        if solve(script.text(), effort).status != "unsat":
            return False
    return True


def _scripts(
    query: Query, voters: int | None, cost: int | None, money: Money
) -> Iterator[tuple[Script, bool, int]]:
    """Each with whether its "unsat" rules out the whole query, and a divisor of the effort."""

    def small_costs(cap: int) -> Script:
        caps = dict.fromkeys(query.costs, cap)
        return CappedScript(caps | {atom_of(query.case.election.limit): cap * len(caps)})

    known = dict.fromkeys(query.costs, money.dearest) if money.dearest else {}
    if money.greatest_limit:
        known[atom_of(query.case.election.limit)] = money.greatest_limit
    if voters and voters <= SMALL_VOTERS:
        yield CappedScript(dict.fromkeys(query.counts, voters) | known), True, 1
        if not cost:
            yield RelaxedScript(query.counts), True, 1
        return
    if money.dearest and money.greatest_limit:
        yield CappedScript(known), True, 1
    yield (relaxed := RelaxedScript(query.counts)), True, 1
    if not relaxed.exact:
        yield small_costs(_SMALL_COST), False, 4
        yield CappedScript(dict.fromkeys(query.counts, _SMALL_COUNT)), False, 4
        yield CappedScript(known), True, 10


def _within(query: Query, voters: int | None, cost: int | None) -> list[Condition]:
    election = query.case.election
    few: list[Condition] = [election.voters <= voters] if voters else []
    return few + [price <= cost for price in election.prices if cost]


def _decide(
    question: Question, query: Query, effort: int, voters: int | None, cost: int | None
) -> Finding:
    conditions = [*query.conditions, *_within(query, voters, cost)]
    items = len(query.case.election.items)
    money = money_in(question.domains, items)
    for script, complete, divisor in _scripts(query, voters, cost, money):
        script.require(conditions)
        answer = solve(script.text(), effort // divisor)
        if answer.status == "unsat" and complete:
            return Finding(ruled_out=True)
        if answer.status == "sat":
            values = {a: answer.values[n] for a, n in script.names.items() if n in answer.values}
            # A relaxed model is often spurious. Only the concrete rule decides.
            if violation := question.violation(query.concrete(values)):
                return Finding(violation)
    if reason := _why_untraced(question, items):
        raise NotEncodableError(reason)
    return Finding()
