"""Small elections in which a proof's assumptions hold. They only spare Z3 the hopeless claims."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from random import Random

from axiomcheck._define.combinators import subsets
from axiomcheck._engines.proof.obligations import Costs
from axiomcheck._ir.evaluation import Value
from axiomcheck._ir.forms import OUTCOME
from axiomcheck._ir.nodes import Node, Sort, Var
from axiomcheck._model.election import election_of
from axiomcheck._model.instance import lettered
from axiomcheck._read.interpreter import Interpreter
from axiomcheck._timing.deadline import poll

_MOST = 40
_VALUES_EACH = 2


@dataclass(frozen=True)
class Examples:
    """Each has an election, an outcome, and a value for every variable of the proof."""

    cases: tuple[Interpreter, ...]

    @classmethod
    def drawn(cls, costs: Costs) -> Examples:
        random = Random(0)
        return cls(tuple(_drawn(random, costs) for _ in range(2 * _MOST)))

    def allow(self, claim: Node) -> bool:
        return all(_holds(case, claim) for case in self.cases)

    def where(self, fact: Node) -> Examples:
        return Examples(tuple(case for case in self.cases if _holds(case, fact)))

    def with_any(self, variable: Var, fact: Node, is_ballot: bool = False) -> Examples:
        """The examples with a few values of a new variable, for which the fact holds."""
        random, found = Random(0), list[Interpreter]()
        for case in self.cases:
            election = case.election
            values: list[Value] = [ballot for ballot, _ in election.ballots]
            if not is_ballot:
                values = [
                    *(subsets(election.items) if variable.sort is Sort.SET else election.items)
                ]
            random.shuffle(values)
            extended = (replace(case, values={**case.values, variable: each}) for each in values)
            fitting: Iterable[Interpreter] = (each for each in extended if _holds(each, fact))
            found += itertools.islice(fitting, 1 if len(self.cases) > _MOST else _VALUES_EACH)
        return Examples(tuple(found))


def _holds(case: Interpreter, condition: Node) -> bool:
    poll()
    try:
        return bool(case.value(condition))
    except ZeroDivisionError:
        return False


def _drawn(random: Random, costs: Costs) -> Interpreter:
    """Ballots are long and outcomes often small, so that most axioms have something to say."""
    items, price = random.choice((2, 3, 4, 4)), 1 if costs == "unit" else random.randint(1, 3)
    prices = [random.randint(1, 4) if costs == "any" else price for _ in range(items)]
    voters = range(random.randint(1, 3))
    ballots = Counter(random.getrandbits(items) | random.getrandbits(items) for _ in voters)
    election = lettered(random.randint(min(prices), sum(prices) + 1), prices, dict(ballots))
    outcome = frozenset[str]()
    for item in random.sample(election.items, random.randint(0, items - 1)):
        outcome |= {item} if election.fits(outcome | {item}) else set()
    return Interpreter(election_of(election), {OUTCOME: outcome}, (outcome,))
