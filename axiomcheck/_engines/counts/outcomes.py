"""Looking for counts at which a shape's budget wins, although the axiom objects to it."""

from axiomcheck._engines.counts.dual_numbers import Tape
from axiomcheck._engines.counts.objections import Objections
from axiomcheck._engines.counts.shapes import Target
from axiomcheck._engines.counts.solver import WORK_A_PIVOT, Solution, Solver
from axiomcheck._engines.counts.winning import Goal, Winning, winning
from axiomcheck._engines.shards import Tally
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import lettered
from axiomcheck._question.question import Question

_MOST_VOTERS = 2_000
_SOLUTIONS = 60
_MOST_MENDED = 400
_MOST_RUNS = 80
_MOST_REPLAYS = 4

_Counts = tuple[int, ...]


def search(question: Question, tally: Tally, shape: Target, seed: int) -> None:
    voters = min(question.voters or _MOST_VOTERS, _MOST_VOTERS)
    goal = Goal(shape.outcome, shape.twin_mask, alone=question.untied)

    def trace(tape: Tape) -> Winning:
        return winning(question.rule, shape.election(tape.variables()), goal, tape)

    solver = Solver(trace, tally, len(shape.ballots), voters, seed)
    objections = Objections(question, shape, voters)
    for way in objections.distinct(solver.start):
        if solution := solver.solution(way):
            _replay(question, tally, shape, solution.taken, _whole(solver, tally, solution))
            if tally.found:
                return
    tally.work += (objections.traced + 1) * len(shape.ballots)


def _whole(solver: Solver, tally: Tally, solution: Solution) -> list[_Counts]:
    """Counts to try, fewest voters first. Some solutions round much better than others."""
    programme, shares = solution.programme, solution.shares
    surest, others = programme.rounded(shares), set()
    for _ in range(_SOLUTIONS):
        others.update(programme.rounded(solver.widest(programme, at_random=True)[1])[:2])
    sizes = range(1, min([_MOST_MENDED, programme.voters + 1, *map(sum, [*surest, *others])]))
    others.update(filter(None, (programme.mended(shares, voters) for voters in sizes)))
    tally.work += 10 * WORK_A_PIVOT * (len(sizes) + _SOLUTIONS)
    return sorted({*sorted(others, key=_size)[:_MOST_RUNS], *surest}, key=_size)


def _size(counts: _Counts) -> tuple[int, _Counts]:
    return sum(counts), counts


def _replay(
    question: Question, tally: Tally, shape: Target, taken: list[int], candidates: list[_Counts]
) -> None:
    """Only the concrete rule and axiom decide.

    With the items in the order of the run, the outcome by item order is a quick first test.
    """
    order, replays = list(dict.fromkeys([*taken, *range(len(shape.prices))])), 0
    for counts in candidates:
        moved = shape.election(counts).rearranged(order)
        election = lettered(moved.limit, moved.prices, moved.profile.counts)
        if not question.in_domain(election):
            continue
        tally.work += len(shape.ballots) * len(order) if taken else 1 << len(order)
        if election.mask(question.winners(election, only_first=True)[0]) != shape.outcome:
            continue
        tally.work += 8 << len(order)
        if violation := question.examine(election)[1]:
            tally.found = Case(violation.election, violation.arguments)
        if violation or (replays := replays + 1) == _MOST_REPLAYS:
            return
