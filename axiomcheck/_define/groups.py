"""The range of a parameter that is annotated `Voters`: every group of the election's voters."""

from collections.abc import Hashable, Iterable, Iterator
from random import Random
from typing import cast

from axiomcheck._define.parameters import Range, Saved, Symbolic
from axiomcheck._errors import InputError
from axiomcheck._model.ballots import Ballot, Voters, rows_of
from axiomcheck._model.election import election_of, instance_of
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.terms import is_opaque, variable
from axiomcheck._timing.deadline import poll


class VotersRange(Range[Voters]):
    """Voters with equal ballots are alike, so a group is a count for each distinct ballot."""

    reshapes = True
    counts_voters = True

    def values(self, election: Instance, parts: int) -> Iterator[Voters]:
        """As an odometer turns, since `product` would first list counts in the millions."""
        ballots = election.ballots
        taken: list[int] = []
        while True:
            poll()
            at = next((at for at, n in enumerate(taken) if n < ballots[at][1]), len(taken))
            if at == len(ballots):
                return
            taken[: at + 1] = [0] * at + [taken[at] + 1 if at < len(taken) else 1]
            yield _group(election, taken)

    def sample(self, election: Instance, parts: int, random: Random) -> list[Voters]:
        counts = [voters for _, voters in election.ballots]
        # Halves that are alike are the likeliest to agree on an outcome, even in a city.
        draws = [[(n + random.getrandbits(1)) // 2 for n in counts]]
        for _ in range(2):
            draws.append([random.randint(0, n) for n in counts])
            draws.append([random.choice((0, n)) for n in counts])
            draws.append([random.choice((0, n, n // 2)) for n in counts])
        return [_group(election, taken) for taken in dict.fromkeys(map(tuple, draws)) if any(taken)]

    def symbolic(self, election: Instance, parts: int) -> Iterator[Symbolic[Voters]]:
        """Each ballot's count becomes the sum of two unknowns, inside the group and outside."""
        inside = {mask: cast(int, variable("members", least=0)) for mask in election.profile.counts}
        counts = {mask: inside[mask] + rest for mask, rest in election.profile.counts.items()}
        group = Voters(election.with_counts(inside).ballots)
        yield election.with_counts(counts), group, group.count >= 1

    def role(self, value: Voters, item: str) -> Hashable:
        rows = rows_of(value)
        if any(is_opaque(voters) for _, voters in rows):
            return True  # It stands for every group, and so singles out no item.
        return tuple((item in approves, voters) for approves, voters in rows)

    def saved(self, name: str, value: Voters, election: Instance) -> dict[str, object]:
        rows = rows_of(value)
        return {name: [{"approves": election.ordered(items), "count": n} for items, n in rows]}

    def restored(self, name: str, saved: Saved, election: Instance) -> Voters:
        ballots = [Ballot(ballot["approves"], ballot["count"]) for ballot in saved[name]]
        if not ballots:
            raise InputError("the group has no voter")
        return Voters(instance_of(election_of(election).only_voters(ballots)).ballots)


def _group(election: Instance, taken: Iterable[int]) -> Voters:
    rows = zip(election.ballots, taken, strict=False)
    return Voters([(approves, voters) for (approves, _), voters in rows if voters])
