"""Looking for counts at which a change turns a shape's budget into one that the axiom forbids."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from axiomcheck._define.claims import Demand
from axiomcheck._define.parameters import Voter
from axiomcheck._engines.counts.dual_numbers import Tape
from axiomcheck._engines.counts.shapes import Target
from axiomcheck._engines.counts.solver import WORK_A_PIVOT, Solution, Solver
from axiomcheck._engines.counts.winning import Goal, Winning, winning
from axiomcheck._engines.shards import Tally
from axiomcheck._model.evidence import Arguments, Case
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._question.question import Question, admissible
from axiomcheck._timing.deadline import poll

_VOTERS = (20, 50, 120)
_DRAWS = 40
_CHOICES = 6
_MOST_PLANS = 8
_SOLUTIONS = 6
_MENDINGS = 3


@dataclass(frozen=True)
class _Plan:
    """The axiom's arguments, the voter whom they may name, and the budget after the change."""

    question: Question
    shape: Target
    voter: int | None
    arguments: Arguments
    new: Budget

    def trace(self, tape: Tape) -> Winning:
        question, old = self.question, _election(self.shape, tape.variables(), self.voter)
        new, ties = question.axiom.form.change(old, self.arguments).to, question.ties
        before = winning(question.rule, old, Goal(self.shape.outcome, 0, ties != "possible"), tape)
        after = winning(question.rule, new, Goal(new.mask(self.new), 0, ties != "necessary"), tape)
        return Winning(before.wins + after.wins, before.order + after.order, [])


def _election(shape: Target, counts: Sequence[int], voter: int | None) -> Instance:
    """One more voter casts the ballot at the place `voter`."""
    return shape.election([n + 1 if at == voter else n for at, n in enumerate(counts)])


def search(question: Question, tally: Tally, shape: Target, seed: int) -> None:
    random = Random(seed)
    for plan in _plans(question, shape, random):
        poll()
        voters = random.choice(_VOTERS)
        if question.voters:
            voters = min(voters, question.voters - (plan.voter is not None))
        if not voters:
            return
        solver = Solver(plan.trace, tally, len(shape.ballots), voters, random.getrandbits(32))
        if solution := solver.solution([]):
            for counts in _whole(solver, tally, solution):
                tally.work += 8 << len(shape.prices)
                election = _election(shape, counts, plan.voter)
                if found := question.violation(Case(election, plan.arguments)):
                    tally.found = Case(found.election, found.arguments)
                    return
    tally.work += _DRAWS * _CHOICES * len(shape.prices)


def _plans(question: Question, shape: Target, random: Random) -> list[_Plan]:
    """Some plans, no two of which differ only by a renaming of items."""
    form, plans = question.axiom.form, dict[Hashable, _Plan]()
    for _ in range(_DRAWS):
        place = random.randrange(len(shape.ballots))
        voter = place if Voter in form.kinds.values() else None
        old = shape.election([2 * (at == place) for at in range(len(shape.ballots))])
        had = old.named(shape.outcome)
        for arguments in form.some_choices(old, question.parts, random, _CHOICES):
            change = form.change(old, arguments)
            if not (change.when and admissible(old, change.to) and change.applies(had)):
                continue
            if change.allows(had, new := _some_budget(change, had, shape.left, random)):
                continue
            ranges = form.ranges.items()
            roles = [
                (item in had, item in new, *(r.role(arguments[name], item) for name, r in ranges))
                for item in old.items
            ]
            plan = _Plan(question, shape, voter, arguments, new)
            plans.setdefault(tuple(sorted(roles)), plan)
            if len(plans) == _MOST_PLANS:
                return list(plans.values())
    return list(plans.values())


def _some_budget(change: Demand, old: Budget, left: int, random: Random) -> Budget:
    """It leans a little toward the old one, and leaves about as much money."""
    election, funded = change.to, set[str]()
    most = election.limit - random.randint(0, left + bool(left))
    for item in sorted(election.items, key=lambda item: random.random() - (item in old) / 8):
        if election.cost(funded | {item}) <= most:
            funded.add(item)
    return frozenset(funded)


def _whole(solver: Solver, tally: Tally, solution: Solution) -> Iterator[tuple[int, ...]]:
    """One voter makes the difference, so rounding is not enough, and the counts are mended."""
    for done in range(_SOLUTIONS):
        programme, shares = solution.programme, solution.shares
        if done:
            other = solver.widest(programme, at_random=True)[1]
            shares = other if solver.linear else (shares + other) / 2
        for _ in range(1 if solver.linear else _MENDINGS):
            tally.work += 10 * WORK_A_PIVOT
            if not (counts := programme.mended(shares, programme.voters)):
                break
            yield counts
            shares = np.array(counts) / programme.voters
            programme = programme if solver.linear else solver.seen_from(shares, [])[0]
