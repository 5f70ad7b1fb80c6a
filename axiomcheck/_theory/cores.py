"""From many elections on which no rule exists, to a few of which none can be dropped."""

from collections.abc import Sequence
from random import Random

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.domains import Domain
from axiomcheck._errors import InternalError
from axiomcheck._theory.demands import Demands, Link
from axiomcheck._theory.network import Network
from axiomcheck._theory.stages import Box
from axiomcheck._theory.unnamed_elections import UnnamedElection
from axiomcheck._timing.deadline import poll

_MOST_ROUNDS = 60
_ELECTIONS_IN_ALL_ROUNDS = 60_000
_WORK_FOR_A_SMALLER = 60_000
_FEW = 3


def small_conflict(network: Network, rounds: int | None = None) -> list[UnnamedElection]:
    """The least of several conflicts. Each round avoids part of the best so far, and crosses it."""
    elections, random = sorted(network.elections, key=lambda each: each.size), Random(0)
    for election in elections:
        if not network.demands.options(election):
            return [smaller_dead_end(network.demands, election)]
    best = network.conflict(elections, least=True) or []
    for _ in range(rounds or min(_ELECTIONS_IN_ALL_ROUNDS // len(elections), _MOST_ROUNDS)):
        poll()
        avoided = set(random.sample(best, random.randint(1, len(best))))
        if other := network.conflict([each for each in elections if each not in avoided]):
            both = list(dict.fromkeys([*best, *other]))
            random.shuffle(both)
            found = (network.conflict(among, least=True) for among in (other, both))
            best = min([best, *filter(None, found)], key=_weight)
    return best


def smaller_dead_end(demands: Demands, found: UnnamedElection) -> UnnamedElection:
    """Given an election in which no budget will do, one that is smaller, if it is soon found."""
    items, voters, _, _ = found.size
    most_work = demands.work + _WORK_FOR_A_SMALLER
    for election in Box(items, _FEW, min(_FEW, int(max(found.prices)))).elections():
        poll()
        if election.size[:2] >= (items, voters) or demands.work > most_work:
            break
        wanted = election.size[1] <= voters and demands.covers(election.lettered())
        if wanted and not demands.options(election):
            return election
    return found


def _weight(elections: list[UnnamedElection]) -> tuple[int, ...]:
    sizes = zip(*(election.size for election in elections), strict=True)
    return len(elections), *(int(sum(column)) for column in sizes)


def least_core(
    axioms: Sequence[Axiom], domains: Sequence[Domain], elections: Sequence[UnnamedElection]
) -> tuple[list[UnnamedElection], list[Link]]:
    """A core and its links. It is least even with the links that the search did not follow."""
    demands = Demands(axioms, domains, max(len(each.prices) for each in elections))
    among = sorted(elections, key=lambda each: (each.size, each))
    links = [
        link
        for election in among
        for axiom in demands.about_changes
        for link in demands.links(axiom, election.lettered(), set(among))
    ]
    network = Network(demands)
    network.require(links)
    if not (core := network.conflict(among, least=True)):
        raise InternalError("an impossibility did not hold when its elections were tried again")
    own = [demands.verdicts(axiom, each) for axiom in demands.about_outcomes for each in core]
    return core, [*own, *(link for link in links if set(link.elections) <= set(core))]
