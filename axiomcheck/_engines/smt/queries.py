"""Formulas that say: an election of this many items, with any voters and costs, is a violation."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from axiomcheck._define.claims import Demand, JoinDemand
from axiomcheck._define.parameters import AnyRange
from axiomcheck._engines.smt.joins import violated_by_join, voters_remain
from axiomcheck._engines.smt.winners import SymbolicWinners, symbolic_winners
from axiomcheck._model.evidence import Arguments, Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._numbers.conditions import Condition, all_of, any_of, implies, negate
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import as_amount, as_term, atom_of, known_positive
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import case_at, count_atoms
from axiomcheck._question.traced_domains import any_election_in, traced
from axiomcheck._timing.deadline import poll


@dataclass(frozen=True)
class Query:
    case: Case
    conditions: list[Condition]
    allowed: list[Condition]
    """The part of the conditions that says only that the axiom's change can be made."""

    @property
    def counts(self) -> list[Atom]:
        return count_atoms(self.case.election)

    @property
    def costs(self) -> list[Atom]:
        """The unknown ones. A domain may have fixed some, or made them the same."""
        monomials = (m for price in self.case.election.prices for m in as_term(price).top)
        return list(dict.fromkeys(atom for monomial in monomials for atom in monomial))

    def concrete(self, values: Mapping[Atom, int]) -> Case:
        """The case that a model describes."""
        atoms = [atom_of(self.case.election.limit), *self.costs, *self.counts]
        return case_at(Point({a: values.get(a, a.least or 0) for a in atoms}), self.case)


def symbolic_cases(
    parts: int, election: Instance, chosen: Arguments, rest: list[tuple[str, AnyRange]]
) -> Iterator[tuple[Case, Condition]]:
    if not rest:
        yield Case(election, chosen), True
        return
    name, domain = rest[0]
    for special, value, needs in domain.symbolic(election, parts):
        for case, more in symbolic_cases(parts, special, {**chosen, name: value}, rest[1:]):
            yield case, all_of([needs, more])


def _roles(question: Question, case: Case, outcome: Budget = frozenset()) -> Hashable:
    domains = question.axiom.form.ranges.items()
    roles = [
        (item in outcome, *(domain.role(case.arguments[name], item) for name, domain in domains))
        for item in case.election.items
    ]
    return tuple(sorted(roles) if question.symmetric else roles)


def queries(question: Question, items: int) -> Iterator[Query]:
    """Together they cover every case. Raises if a definition cannot run on solver terms."""
    general, seen = any_election_in(question.domains, items), set()
    known: dict[int, tuple[Instance, SymbolicWinners]] = {}
    ranges = list(question.axiom.form.ranges.items())
    for case, needs in symbolic_cases(question.parts, general, {}, ranges):
        if (roles := _roles(question, case)) in seen:
            continue
        seen.add(roles)
        election = case.election
        if id(election) not in known:
            known = {id(election): (election, _winners(question, election))}
        before = known[id(election)][1]
        given = [election.voters >= 1, needs, *_in_domain(question, election)]
        allowed = [*given]
        if question.axiom.form.about_change:
            change = question.axiom.form.demand(election, case.arguments)
            if change.when is False or not all(other.items for other in change.others):
                continue
            stays = [*voters_remain(election, change), *_in_domain(question, *change.others)]
            allowed += [*_can_be_made(change), *stays]
            if isinstance(change, Demand):
                violated = [*_violated_by_change(question, election, before, change), *stays]
            else:
                violated = [*violated_by_join(question, election, before, change), *stays]
        else:
            violated = _violated_by_outcome(question, case, before)
            allowed.append(_premise(question, case, before))
        yield Query(case, [*given, *before.definitions, *violated], allowed)


def openings(question: Question, items: int) -> Iterator[Query]:
    """The cases that the domains leave to the axiom, whatever the rule does."""
    form, seen = question.axiom.form, set()
    general, ranges = any_election_in(question.domains, items), list(form.ranges.items())
    for case, needs in symbolic_cases(question.parts, general, {}, ranges):
        if (roles := _roles(question, case)) in seen:
            continue
        seen.add(roles)
        allowed = [case.election.voters >= 1, needs, *_in_domain(question, case.election)]
        if form.about_change:
            change = form.demand(case.election, case.arguments)
            if change.when is False:
                continue
            allowed += [*_can_be_made(change), *_in_domain(question, *change.others)]
        yield Query(case, allowed, allowed)


def _in_domain(question: Question, *elections: Instance) -> list[Condition]:
    return [traced(question.domains, election) for election in elections if question.domains]


def _can_be_made(change: Demand | JoinDemand) -> list[Condition]:
    return [change.when, *(a > 0 for to in change.others for a in (to.limit, *to.prices))]


def _premise(question: Question, case: Case, winners: SymbolicWinners) -> Condition:
    """That some winner meets the premise of an axiom about one outcome."""
    if not question.states_premise:
        return True
    election, form, met = case.election, question.axiom.form, []
    among = winners.among(election)
    for mask, wins in enumerate(winners.wins):
        poll()
        premise, _ = form.demands(election, case.arguments, election.named(mask), among)
        met.append((wins, premise is None or premise))
    return all_of([*winners.definitions, _some(met)])


def _winners(question: Question, election: Instance) -> SymbolicWinners:
    return symbolic_winners(question.rule, election, by_order=question.ties == "order")


def _violated_by_change(
    question: Question, election: Instance, before: SymbolicWinners, change: Demand
) -> list[Condition]:
    raw = change.to
    prices = tuple(as_amount(known_positive(price)) for price in raw.prices)
    changed = Instance(as_amount(known_positive(raw.limit)), raw.items, prices, raw.profile)
    after = _winners(question, changed)
    olds = [(election.named(mask), wins) for mask, wins in enumerate(before.wins)]
    news = [(changed.named(mask), wins) for mask, wins in enumerate(after.wins)]
    necessary = question.ties == "necessary"
    if change.before is not None and change.after is not None:
        had = [(wins, change.before(old)) for old, wins in olds]
        lacks = [(wins, not change.after(new)) for new, wins in news]
        violated = all_of([_every(had), _some(lacks)] if necessary else [_some(had), _every(lacks)])
    elif necessary:
        violated = _some(
            (n, _every((o, negate(change.allows(old, new))) for old, o in olds)) for new, n in news
        )
    else:
        violated = _some(
            (o, _every((n, negate(change.allows(old, new))) for new, n in news)) for old, o in olds
        )
    admissible = [amount > 0 for amount in (changed.limit, *prices)]
    single = [before.single(), after.single()] if question.ties == "unique" else []
    return [change.when, *admissible, *after.definitions, *single, violated]


def _some(pairs: Iterable[tuple[Condition, Condition]]) -> Condition:
    return any_of([all_of(pair) for pair in pairs])


def _every(pairs: Iterable[tuple[Condition, Condition]]) -> Condition:
    return all_of([implies(*pair) for pair in pairs])


def _violated_by_outcome(
    question: Question, case: Case, winners: SymbolicWinners
) -> list[Condition]:
    election, among, seen, ways = case.election, winners.among(case.election), set(), []
    for mask, wins in enumerate(winners.wins):
        poll()
        outcome = election.named(mask)
        if (roles := _roles(question, case, outcome)) not in seen:
            seen.add(roles)
            objected = question.axiom.form.objected(election, case.arguments, outcome, among)
            ways.append((wins, objected))
    return [_some(ways), not question.untied or winners.single()]
