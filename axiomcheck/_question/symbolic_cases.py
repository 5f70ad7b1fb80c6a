"""Elections whose amounts and counts are unknowns, and what they are at given values."""

from collections.abc import Iterable
from random import Random
from typing import cast

from axiomcheck._define.parameters import Split
from axiomcheck._model.ballots import Voters, rows_of
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance, lettered
from axiomcheck._model.profile import MOST_VOTERS, Profile
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import Number, as_amount, as_term, variable


def any_election(items: int) -> Instance:
    """One count for each possible ballot stands for any number of voters."""
    costs = [as_amount(variable("cost", least=1)) for _ in range(items)]
    counts = {
        mask: cast(int, variable("count", least=0, most=MOST_VOTERS)) for mask in range(1 << items)
    }
    return lettered(as_amount(variable("limit", least=1)), costs, counts)


def trial_point(general: Instance, plain: Instance, random: Random) -> Point:
    """Values for the unknowns, taken from a plain election with one item for each unknown cost.

    At these, an `any_election` is the plain one. Where a ballot's count is a sum of unknowns, as it
    is beside a group of `Voters`, some of them get the count and the others 0.
    """
    values: dict[Atom, Amount] = dict.fromkeys(count_atoms(general), 0)
    unknown_counts = list(general.profile.counts.values())
    for mask, count in plain.profile.counts.items():
        atoms = _atoms([unknown_counts[mask % len(unknown_counts)]])
        for atom in random.sample(atoms, random.randint(1, len(atoms))):
            values[atom] += count
    amounts = zip(money_atoms(general), (plain.limit, *plain.prices), strict=True)
    return Point(values | dict(amounts))


def election_at(point: Point, election: Instance) -> Instance:
    """Ballots that nobody casts are left out."""
    counts = ((mask, cast(int, point.number(n))) for mask, n in election.profile.counts.items())
    kept = {mask: n for mask, n in counts if type(n) is not int or n}
    prices = tuple(map(point.number, election.prices))
    return Instance(
        point.number(election.limit), election.items, prices, Profile(len(prices), kept)
    )


def case_at(point: Point, case: Case) -> Case:
    arguments = {
        name: Split(given.item, {part: point.number(cost) for part, cost in given.parts.items()})
        if isinstance(given, Split)
        else given
        for name, given in case.arguments.items()
    }
    for name, group in arguments.items():
        if isinstance(group, Voters):
            rows = ((approves, cast(int, point.number(n))) for approves, n in rows_of(group))
            arguments[name] = Voters(row for row in rows if type(row[1]) is not int or row[1])
    return Case(election_at(point, case.election), arguments)


def count_atoms(election: Instance) -> list[Atom]:
    """The unknowns of the ballots' counts. Where there is a group of `Voters`, each has two."""
    return _atoms(election.profile.counts.values())


def money_atoms(election: Instance) -> list[Atom]:
    """The limit's unknown, and then those of the costs. An item that is to be split has several."""
    return _atoms([election.limit, *election.prices])


def _atoms(sums: Iterable[Number]) -> list[Atom]:
    return [atom for number in sums for (atom,) in as_term(number).top]
