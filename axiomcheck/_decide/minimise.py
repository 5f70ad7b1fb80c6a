"""From a violation to the smallest one: by shrinking, then by ruling smaller ones out with Z3."""

from collections.abc import Generator, Iterator

from axiomcheck._decide.shrink import weight
from axiomcheck._decide.shrink_case import shrinking_case, through
from axiomcheck._engines.proof.prover import holds_for_one_item
from axiomcheck._engines.smt.solving import Finding, search
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.evidence import Case, NoneSmaller
from axiomcheck._model.reliance import watching
from axiomcheck._question.question import Question

_MOST_ITEMS = 5
_MOST_VOTERS = 12
_MOST_EFFORT = 4_000_000
_EFFORT_A_UNIT_OF_WORK = 30


def minimising(question: Question, case: Case, effort: int) -> Iterator[Case | NoneSmaller]:
    """Ever smaller cases, and word that none is smaller, so that the caller can stop at any."""
    effort = min(effort, _MOST_EFFORT)
    best = yield from _shrunk(question, case)
    try:
        ruled_out = True
        with watching() as relied_on:
            for items in range(1, len(best.election.items)):
                finding = _smaller(question, items, effort) if items <= _MOST_ITEMS else Finding()
                if finding.case:
                    best = yield from _shrunk(question, finding.case)
                    break
                ruled_out = ruled_out and finding.ruled_out
            if len(best.election.items) > _MOST_ITEMS:
                return
            while (voters := best.election.voters - 1) > 0:
                items = len(best.election.items)
                finding = _smaller(question, items, effort, min(voters, _MOST_VOTERS))
                if not finding.case:
                    ruled_out = ruled_out and finding.ruled_out and voters <= _MOST_VOTERS
                    break
                best = yield from _shrunk(question, finding.case)
        if (size := best.election.size) != (1, 1) and ruled_out and _any_parts(question, size):
            yield NoneSmaller(size, True, question.promises(relied_on))
        while (cost := max(best.election.prices) - 1) > 0 and best.election.voters <= _MOST_VOTERS:
            items, voters = best.election.size
            found = search(question, items, effort // 4, voters, int(cost)).case
            if not found or weight(found.election) >= weight(best.election):
                break
            best = yield from _shrunk(question, found)
    except NotEncodableError:
        best = yield from _by_paths(question, best, effort // _EFFORT_A_UNIT_OF_WORK)
    if best.election.size == (1, 1):
        yield NoneSmaller((1, 1))


def _by_paths(
    question: Question, best: Case, work: int
) -> Generator[Case | NoneSmaller, None, Case]:
    """The same by following paths, for definitions that have no formula."""
    from axiomcheck._engines.paths.smaller import SmallerSearch

    search = SmallerSearch(question, work)
    best = yield from _shrunk(question, best, finely=True)
    while found := search.smaller_than(best.election.size):
        best = yield from _shrunk(question, found, finely=True)
    if search.none_smaller and best.election.size != (1, 1):
        yield NoneSmaller(best.election.size, True, question.promises())
    return best


def _shrunk(question: Question, case: Case, finely: bool = False) -> Generator[Case, None, Case]:
    yield case
    return (yield from through(shrinking_case(question, case, finely), case))


def _smaller(question: Question, items: int, effort: int, voters: int | None = None) -> Finding:
    """A witness keeps to the question's bounds. "Minimal" speaks of every election."""
    finding = search(question, items, effort, voters or question.voters, question.cost)
    if finding.ruled_out and (question.cost or (question.voters and not voters)):
        return Finding(ruled_out=search(question, items, effort, voters).ruled_out)
    return finding


def _any_parts(question: Question, size: tuple[int, int]) -> bool:
    """Z3's queries bound the parts of a split, which "every smaller election" does not."""
    one_item_only = size == (2, 1)
    return not question.splits or (
        one_item_only and holds_for_one_item(question.rule, question.axiom, question.ties)
    )
