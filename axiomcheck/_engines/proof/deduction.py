"""A search for a proof that a condition about an election and an outcome follows from others.

What is assumed to exist gets a name, and what must be shown to exist is chosen among the named
items and sets. Counts of voters are compared voter by voter. Z3 does the rest.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeAlias

from axiomcheck._engines.proof import price_systems
from axiomcheck._engines.proof.conditions import (
    BALLOT,
    EVERYBODY,
    NOBODY,
    at_least,
    canonical,
    counts_in,
    instance,
    is_arithmetic,
    is_counted,
    is_in_range,
    is_positive,
    pushed,
)
from axiomcheck._engines.proof.examples import Examples
from axiomcheck._engines.proof.named_items import NamedItems
from axiomcheck._engines.proof.obligations import Costs, Obligation
from axiomcheck._errors import NoProofError, NotEncodableError
from axiomcheck._ir import nodes
from axiomcheck._ir.build import (
    FALSE,
    TRUE,
    conjunction,
    cost_of,
    disjunction,
    implication,
    is_empty,
    negation,
)
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._ir.nodes import Node, SetOperation, Sort, Var, free_variables, substituted, walk
from axiomcheck._ir.printing import show
from axiomcheck._model.results import Step

Lines: TypeAlias = list[Step | str]
"""A proof: the steps that Z3 discharged, and sentences that say what is assumed and chosen."""

_MOST_FAILURES = 8
_OTHER = Var("q", Sort.ITEM, -3)
_NAMED = -4
"""The serial of the variables that a proof names. No binder has it, so none can capture them."""


@dataclass(frozen=True)
class Context:
    """`voter` is the ballot of the one voter of whom the proof is speaking, if there is one."""

    examples: Examples
    facts: tuple[Node, ...] = ()
    variables: tuple[Var, ...] = ()
    known: frozenset[Node] = frozenset()
    """Every assumption, in canonical form, as it was before it was taken apart."""
    voter: Var | None = None

    def unused(self, like: Var) -> Var:
        taken = {variable.name for variable in (*self.variables, OUTCOME)}
        names = (like.name + "'" * primes for primes in itertools.count())
        return Var(next(name for name in names if name not in taken), like.sort, _NAMED)

    def naming(self, variable: Var, fact: Node, is_ballot: bool = False) -> Context:
        """The caller goes on to assume the fact, which here only chooses the examples."""
        return replace(
            self,
            examples=self.examples.with_any(variable, fact, is_ballot),
            variables=(*self.variables, variable),
            voter=variable if is_ballot else self.voter,
        )

    def where(self, fact: Node) -> Context:
        """As `naming`, without a new variable."""
        return replace(self, examples=self.examples.where(fact))

    def with_facts(self, *facts: Node) -> Context:
        return replace(self, facts=(*self.facts, *facts))

    def knows(self, claim: Node) -> bool:
        return claim == TRUE or canonical(claim) in self.known


def _first(attempts: Iterable[Callable[[], Lines]]) -> Lines:
    for attempt in attempts:
        with suppress(NoProofError):
            return attempt()
    raise NoProofError("no choice of items and sets turns the one objection into the other")


class Deduction:
    """Each method returns the lines of a proof, or raises `NoProofError`."""

    def __init__(self, costs: Costs) -> None:
        self._costs, self._failures = costs, 0
        self.uses_prices = False

    def assuming(self, context: Context, facts: list[Node], goal: Node) -> Lines:
        """The context's examples must meet the facts."""
        if not facts:
            return self._shown(context, goal)
        fact, *rest = facts
        context = replace(context, known=context.known | {canonical(fact)})
        match fact := pushed(fact):
            case nodes.And(parts):
                return self.assuming(context, [*parts, *rest], goal)
            case nodes.Or(parts) if not is_arithmetic(fact):
                lines: Lines = []
                for part in parts:
                    case = self.assuming(context.where(part), [part, *rest], goal)
                    lines += [f"Consider the case that {show(part)}.", *case]
                return lines
            case nodes.Exists(variable):
                name = context.unused(variable)
                chosen = instance(fact, name)
                proof = self.assuming(context.naming(name, chosen), [chosen, *rest], goal)
                return [f"Let {show(name)} be a value of {show(variable)} as assumed.", *proof]
        return self.assuming(context.with_facts(fact), rest, goal)

    def _shown(self, context: Context, goal: Node) -> Lines:
        if context.knows(goal):
            return []
        if self._failures >= _MOST_FAILURES:
            raise NoProofError("too many attempts have failed")
        if is_arithmetic(goal := pushed(goal)):
            return self._by_counting(context, goal)
        match goal:
            case nodes.And(parts):
                rest = [part for part in parts if not context.knows(part)]
                goals = [conjunction(filter(is_arithmetic, rest))]
                goals += itertools.filterfalse(is_arithmetic, rest)
                return [line for each in goals for line in self._shown(context, each)]
            case nodes.Or(parts):
                return _first(self._alternatives(context, parts))
            case nodes.Exists():
                return _first(self._choices(context, goal))
            case nodes.Not(nodes.Exists(variable, over, body)):
                name = context.unused(variable)
                inside, denied = is_in_range(name, over), negation(body)
                proof = self.assuming(
                    context.naming(name, inside), [inside], substituted(denied, {variable: name})
                )
                return [f"Let {show(name)} be any in {show(over)}.", *proof]
        enough = price_systems.sufficient(goal, context.facts)
        lines = _first(functools.partial(self._tried, context, each) for each in enough)
        self.uses_prices = True
        return [f'By the lemma "Price systems", the following gives {show(goal)}.', *lines]

    def _tried(self, context: Context, goal: Node) -> Lines:
        _require_allowed(context, goal)
        return self._shown(context, goal)

    def _alternatives(
        self, context: Context, parts: tuple[Node, ...]
    ) -> Iterator[Callable[[], Lines]]:
        yield from (functools.partial(self._tried, context, part) for part in parts)
        if context.examples.allow(disjunction(parts)):
            yield functools.partial(self._by_counting, context, disjunction(parts))
            yield functools.partial(self._by_cases, context, parts[0], disjunction(parts[1:]))

    def _by_cases(self, context: Context, first: Node, rest: Node) -> Lines:
        """If the first alternative's leading condition fails, one of the others must hold."""
        case = first.conditions[0] if isinstance(first, nodes.And) else first
        lines: Lines = []
        for fact, goal in ((case, first), (negation(case), rest)):
            _require_allowed(narrowed := context.where(fact), goal)
            lines += [f"Consider the case that {show(fact)}."]
            lines += self.assuming(narrowed, [fact], goal)
        return lines

    def _choices(self, context: Context, goal: nodes.Exists) -> Iterator[Callable[[], Lines]]:
        def choosing(value: Node) -> Lines:
            proof = self._tried(context, instance(goal, value))
            return [f"For {show(goal.variable)}, choose {show(value)}.", *proof]

        if goal.variable.sort is Sort.SET:
            yield from (functools.partial(choosing, items) for items in _sets(context))
            return
        yield from (functools.partial(choosing, item) for item in _named(context, Sort.ITEM))
        assert isinstance(goal.over, nodes.ItemsOf)
        pools = [*_named(context, Sort.SET), nodes.AllItems()]
        pools = [goal.over.items, *(SetOperation("-", each, OUTCOME) for each in pools), *pools]
        pools = sorted(dict.fromkeys(pools), key=lambda pool: pool == nodes.AllItems())
        for is_cheapest, pool in itertools.product((True, False), pools):
            yield functools.partial(self._choosing_from, context, goal, pool, is_cheapest)

    def _choosing_from(
        self, context: Context, goal: nodes.Exists, pool: Node, is_cheapest: bool
    ) -> Lines:
        """Choose a cheapest or a dearest item of the pool, or any item if the pool is empty."""
        name = context.unused(goal.variable)
        higher, lower = (name, _OTHER) if is_cheapest else (_OTHER, name)
        beats = nodes.Compare(">", cost_of(higher), cost_of(lower))
        unbeaten = negation(nodes.Exists(_OTHER, nodes.ItemsOf(pool), beats))
        inside = disjunction([is_empty(pool), nodes.Subset(nodes.Single(name), pool)])
        context = context.naming(name, conjunction([inside, unbeaten]))
        proof = self._tried(context.with_facts(inside, unbeaten), instance(goal, name))
        which = f"a {'cheapest' if is_cheapest else 'dearest'} item {show(name)} of {show(pool)}"
        return [f"For {show(goal.variable)}, choose {which}.", *proof]

    def _by_counting(self, context: Context, goal: Node) -> Lines:
        """Bring in one assumed count after another, the latest first, until Z3 has enough."""
        if context.voter:
            return self._discharged(context, goal)
        given = {canonical(count): count for fact in context.facts for count in counts_in(fact)}
        wanted = counts_in(goal)
        new = [count for count in wanted if canonical(count) not in given]
        extremes = [pair for count in new for pair in ((count, NOBODY), (EVERYBODY, count))]
        context, lines = self._with_comparisons(context, extremes)
        for is_reversed, count in itertools.product((False, True), reversed(given.values())):
            others = (other for other in wanted if canonical(other) != canonical(count))
            pairs = [(other, count) if is_reversed else (count, other) for other in others]
            context, comparisons = self._with_comparisons(context, pairs)
            lines += comparisons
            if comparisons or not (new or is_reversed):
                with suppress(NoProofError):
                    return lines + self._discharged(_with_a_member(context, count), goal)
        return lines + self._discharged(replace(context, voter=context.unused(BALLOT)), goal)

    def _with_comparisons(
        self, context: Context, pairs: list[tuple[Node, Node]]
    ) -> tuple[Context, Lines]:
        """Each pair of counts of which the first can be shown to be at most the second."""
        lines: Lines = []
        for fewer, more in pairs:
            if context.examples.allow(claim := at_least(more, fewer)):
                with suppress(NoProofError):
                    lines += self._voter_by_voter(context, fewer, more)
                    context = context.with_facts(claim)
        return context, lines

    def _voter_by_voter(self, context: Context, fewer: Node, more: Node) -> Lines:
        voter = context.unused(BALLOT)
        fact, goal = is_counted(fewer, voter, fewer), is_counted(more, voter, fewer)
        context = context.naming(voter, fact, is_ballot=True)
        _require_allowed(context, goal)
        proof = self.assuming(context, [fact], goal)
        opening = f"Let {show(voter)} be the ballot of a voter who is counted in {show(fewer)}."
        return [opening, *proof, f"So that count is at most {show(more)}."]

    def _discharged(self, context: Context, goal: Node) -> Lines:
        if self._failures >= _MOST_FAILURES:
            raise NoProofError("too many attempts have failed")
        items = NamedItems(self._costs)
        try:
            given = [items.value(fact) for fact in (*context.facts, *_of_the_voter(context, goal))]
            wanted = items.value(goal)
            claim = "That is impossible." if goal == FALSE else f"It follows that {show(goal)}."
            step = Obligation([*given, *items.hypotheses()])
            return [*step.discharged("deduction", claim, wanted)]
        except (NoProofError, NotEncodableError, ZeroDivisionError) as error:
            self._failures += 1
            raise NoProofError(str(error)) from None


def _require_allowed(context: Context, claim: Node) -> None:
    if not context.examples.allow(claim):
        raise NoProofError("an example refutes the claim")


def _with_a_member(context: Context, count: Node) -> Context:
    """Speak of a counted voter, or of any voter if none is counted. No example has her."""
    voter = context.unused(BALLOT)
    is_member = implication(is_positive(count), is_counted(count, voter, count))
    return replace(context.with_facts(is_member), voter=voter)


def _of_the_voter(context: Context, goal: Node) -> Iterator[Node]:
    """A count that takes her in is not 0, and one that leaves her out is not of everyone."""
    counts = (count for condition in (*context.facts, goal) for count in counts_in(condition))
    for count in dict.fromkeys(counts):
        if context.voter and is_arithmetic(hers := is_counted(count, context.voter, count)):
            yield implication(hers, is_positive(count))
            yield disjunction([hers, nodes.Compare(">", nodes.VoterCount(), count)])


def _named(context: Context, sort: Sort) -> list[Node]:
    return [variable for variable in reversed(context.variables) if variable.sort is sort]


def _sets(context: Context) -> list[Node]:
    """The sets of which the facts speak, and then those with a named item or the outcome."""
    named = {*context.variables, OUTCOME}
    parts = (node for fact in reversed(context.facts) for node in walk(fact))
    spoken = [n for n in parts if isinstance(n, nodes.SetNode) and free_variables(n) <= named]
    singles = [nodes.Single(item) for item in _named(context, Sort.ITEM)]
    own = [*_named(context, Sort.SET), *singles]
    plain = [*own, *spoken, nodes.Empty(), OUTCOME, nodes.AllItems()]
    larger = [SetOperation("|", items, one) for items in plain for one in singles]
    with_outcome = [
        SetOperation(symbol, items, OUTCOME) for symbol in ("&", "-", "|") for items in own
    ]
    return list(dict.fromkeys([*plain, *with_outcome, *larger]))
