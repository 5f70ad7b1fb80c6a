"""An election in Lean, with the values that Lean should try for an axiom's variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from axiomcheck._certify.expressions import UnstatedError
from axiomcheck._decide.certificates import saved_weights
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Witness

_MOST_ITEMS, _MOST_VOTERS = 6, 40
"""The kernel evaluates slowly, and keeps every value that it has computed."""


def require_small(election: Instance) -> None:
    if len(election.items) > _MOST_ITEMS or election.voters > _MOST_VOTERS:
        raise UnstatedError(
            f"Lean evaluates elections of at most {_MOST_ITEMS} items and {_MOST_VOTERS} voters"
        )


def lean_list(values: Iterable[object]) -> str:
    """Lists within the list are printed in the same way."""
    return f"[{', '.join(lean_list(v) if isinstance(v, list) else str(v) for v in values)}]"


def places(election: Instance, items: Iterable[str]) -> list[int]:
    """Lean knows an item by its place."""
    return sorted(map(election.place, items))


def _ballots(election: Instance) -> list[Budget]:
    """Each voter's ballot. Lean knows a voter by her place in this list."""
    return [ballot for ballot, count in election.ballots for _ in range(count)]


def lean_election(election: Instance) -> str:
    costs = lean_list(election.prices)
    ballots = lean_list(places(election, ballot) for ballot in _ballots(election))
    return f"Election.of (limit := {election.limit}) (costs := {costs}) (ballots := {ballots})"


def numbering(election: Instance) -> str:
    return f"In Lean, the items {', '.join(election.items)} are numbered from 0."


def lean_hints(hints: Mapping[str, Iterable[object]]) -> str:
    fields = [f"{name} := {lean_list(values)}" for name, values in hints.items() if values]
    return f"{{ {', '.join(fields)} }}" if fields else "{}"


def hints_of(witness: Witness) -> dict[str, Iterable[object]]:
    """Whatever the witness names. A wrong hint can only make Lean miss the violation."""
    election, ballots = witness.before.instance, _ballots(witness.before.instance)
    named = [[value] if isinstance(value, str) else value for value in witness.change.values()]
    lists = [each for each in named if isinstance(each, list | tuple)]
    known = [frozenset(each) for each in lists if all(item in election.items for item in each)]
    sets = list(dict.fromkeys(known))
    after = witness.after.instance.costs if witness.after else {}
    parts = [cost for item, cost in after.items() if item not in election.items]
    weights = saved_weights(witness.change)
    return {
        "sets": [places(election, items) for items in sets if items],
        "voters": [ballots.index(items) for items in sets if items in ballots],
        "parts": [parts] if len(parts) > 1 else [],
        "groups": [_members(ballots, scene.instance) for scene in witness.electorates[:1]],
        "weights": [[weights.get(item, 0) for item in election.items]] if weights else [],
    }


def _members(ballots: list[Budget], electorate: Instance) -> list[int]:
    wanted, members = Counter(dict(electorate.ballots)), []
    for voter, ballot in enumerate(ballots):
        if wanted[ballot] > 0:
            wanted[ballot] -= 1
            members.append(voter)
    return members
