"""The inequalities on the counts under which an axiom objects to a shape's budget."""

import itertools
from collections.abc import Hashable, Iterator
from typing import TypeAlias, cast

import numpy as np

from axiomcheck._engines.counts.dual_numbers import Floats, Inequality
from axiomcheck._engines.counts.shapes import FewSets, Target
from axiomcheck._errors import DefinitionError, NotEncodableError
from axiomcheck._numbers.conditions import Condition, Formula, all_of, any_of, negate
from axiomcheck._numbers.sealed import refuse, tracing
from axiomcheck._numbers.terms import COMPARISONS, Term, as_term, atom_of, variable
from axiomcheck._question.question import Question

Way: TypeAlias = list[Inequality]
"""Inequalities that together make a condition true."""

_MOST_CHOICES = 20
_MOST_OBJECTIONS = 300
_MOST_WAYS = 12
_MOST_CASES = 10_000


class Objections:
    """The axiom and the domains, run once on a shape whose counts are unknowns."""

    def __init__(self, question: Question, shape: Target, voters: int) -> None:
        self._question, self._shape, self._voters = question, shape, voters
        counts = [variable("count", least=0) for _ in shape.ballots]
        self._places = {(atom_of(count),): at for at, count in enumerate(counts)}
        self._election = shape.election(cast(list[int], counts))
        parts = shape.loser_mask, shape.twin_mask, shape.outcome
        self._roles = [tuple((b & part).bit_count() for part in parts) for b in shape.ballots]
        self.traced = 0

    def distinct(self, shares: Floats) -> Iterator[Way]:
        """Each way to object, up to renaming, with one way to meet the premise and the domains."""
        if (inside := self._inside()) is False:
            return
        seen = set()
        for premise, objection in self._conditions():
            for way in self._ways(objection, True):
                if (key := self._key(way)) not in seen:
                    seen.add(key)
                    objecting = shares * np.all([row >= 0 for row, _ in way], axis=0)
                    for given in self._ways(all_of([inside, premise]), True, objecting):
                        yield way + given

    def _inside(self) -> Condition:
        """A domain that cannot be traced is left to the replay."""
        conditions = []
        for domain in self._question.domains:
            try:
                with tracing():
                    condition = domain.condition(self._election)
                self._ways(condition, True, np.zeros(len(self._places)))
            except (NotEncodableError, DefinitionError):
                continue
            conditions.append(condition)
        return all_of(conditions)

    def _conditions(self) -> list[tuple[Condition, Condition]]:
        form, election = self._question.axiom.form, self._election
        found: list[tuple[Condition, Condition]] = []
        face, outcome = FewSets.of(self._shape, election), election.named(self._shape.outcome)
        with tracing():
            for arguments in itertools.islice(form.choices(election, 2), _MOST_CHOICES):
                premise, objections = form.demands(face, arguments, outcome, lambda b: b == outcome)
                if premise is not False:
                    some = itertools.islice(objections, _MOST_OBJECTIONS)
                    found += [(premise is None or premise, one.when) for one in some]
        self.traced += len(found)
        return found

    def _ways(self, condition: Condition, wanted: bool, near: Floats | None = None) -> list[Way]:
        """Some ways to give it the wanted truth value, or just the one nearest to some shares."""
        if not isinstance(condition, Formula):
            return [[]] if condition == wanted else []
        operator, operands = condition.operator, condition.operands
        if operator == "not":
            return self._ways(operands[0], not wanted, near)
        if operator in ("and", "or"):
            parts = [self._ways(operand, wanted, near) for operand in operands]
            every = (operator == "and") == wanted
        elif (cases := _by_cases(operator, gap := _gap(*operands), wanted)) is not None:
            if (spent := self.traced + 1) > _MOST_CASES:
                refuse("a condition with too many cases")
            self.traced = spent
            return self._ways(cases, True, near)
        elif operator == "=":
            row = self._row(gap)
            parts, every = [[[Inequality(side, not wanted)]] for side in (row, -row)], wanted
        else:
            holds = Inequality(self._row(gap), operator == ">")
            return [[holds if wanted else holds.negated()]]
        joined = (list(itertools.chain(*some)) for some in itertools.product(*parts))
        ways = joined if every else itertools.chain(*parts)
        if near is None:
            some = itertools.islice(ways, _MOST_WAYS**2)
            return list({_spelt(way): way for way in some}.values())[:_MOST_WAYS]
        return sorted(ways, key=lambda way: -min((row @ near for row, _ in way), default=1))[:1]

    def _row(self, gap: Term) -> Floats:
        row = np.zeros(len(self._places))
        for monomial, factor in gap.top.items():
            if monomial in self._places:
                row[self._places[monomial]] = float(factor) * self._voters
            elif monomial:
                refuse("a condition that is not linear in the numbers of voters")
        return row + float(gap.top.get((), 0))  # A term's bottom is positive.

    def _key(self, way: Way) -> Hashable:
        """The same for two ways of which one is the other with items renamed."""
        return tuple(sorted(zip(self._roles, *(row.tolist() for row, _ in way), strict=True)))


def _spelt(way: Way) -> Hashable:
    return frozenset((row.tobytes(), strict) for row, strict in way)


def _has_choice(test: Formula) -> bool:
    sides = [side for side in test.operands if isinstance(side, Term)]
    return any(atom.kind == "choice" for side in sides for atoms in side.top for atom in atoms)


def _gap(left: Term, right: Term) -> Term:
    return as_term(left - right)


def _by_cases(relation: str, gap: Term, wanted: bool) -> Condition | None:
    """The comparison of `gap` with 0, split on one `if_else` in it; None if it has none."""
    for monomial, factor in gap.top.items():
        if len(monomial) == 1 and monomial[0].kind == "choice":
            test, then, otherwise = monomial[0].parts
            rest = Term({m: f for m, f in gap.top.items() if m != monomial})
            sides = [COMPARISONS[relation](rest + factor * side, 0) for side in (then, otherwise)]
            first, second = sides if wanted else map(negate, sides)
            if _has_choice(test):  # As in a long `maximum`. The replay will see to the test.
                return first | second
            return any_of([test & first, negate(test) & second])
    return None
