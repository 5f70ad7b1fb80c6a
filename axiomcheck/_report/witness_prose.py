"""A witness told as a paper tells an example, or in a city's own words."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from axiomcheck._model.city import GIVEN, FileAudit
from axiomcheck._model.grammar import braced, counted, some_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Cell, Scene, Witness
from axiomcheck._numbers.amounts import Amount, written
from axiomcheck._report import verdict_phrases as phrases

_MOST_ITEMS = 16
_MOST_BALLOTS = 24
_MOST_WINNERS = 8
_MOST_MOVES = 12


def is_small(election: Instance) -> bool:
    return len(election.items) <= _MOST_ITEMS and len(election.profile.counts) <= _MOST_BALLOTS


@dataclass(frozen=True)
class WitnessWriter:
    """Knows the projects' names and the currency, if there is a `city`.

    An outcome that was `given` has won nothing, and is not called a winning budget.
    """

    city: FileAudit | None = None
    given: bool = False

    def of(self, cell: Cell) -> "WitnessWriter":
        return replace(self, given=cell.rule == GIVEN)

    def label(self, scene: Scene) -> str:
        if self.given:
            return "Given outcome"
        return "Winning budget" if len(scene.winners) == 1 else "Tied winning budgets"

    def money(self, amount: Amount) -> str:
        return f"{written(amount, grouped=True)} {self.city.currency if self.city else ''}".strip()

    def name(self, item: str) -> str:
        return self.city.names.get(item, "") if self.city else ""

    def project(self, election: Instance, item: str) -> str:
        name = f' "{self.name(item)}"' if self.name(item) else ""
        votes = counted(election.approvals(item), "vote")
        return f"{item}{name} ({self.money(election.cost(item))}, {votes})"

    def action(self, witness: Witness) -> str:
        currency = self.city.currency if self.city else ""
        new_amount = re.compile(r"(?<= to )[\d,.]*\d(?=[.;]( |$))")
        return new_amount.sub(lambda m: f"{m[0]} {currency}".strip(), witness.action)

    def winners(self, scene: Scene) -> str:
        election = scene.instance
        if not is_small(election):
            budget = scene.winners[0]
            return f"{counted(len(budget), 'project')}, for {self.money(election.cost(budget))}"
        return some_of((braced(election, budget) for budget in scene.winners), _MOST_WINNERS)

    def election(self, election: Instance) -> list[str]:
        limit = f"The limit is {self.money(election.limit)}."
        if not is_small(election):
            projects, voters = counted(len(election.items), "project"), election.voters
            return [f"{limit} There are {projects} and {counted(voters, 'voter')}."]
        costs = [f"{item} costs {self.money(cost)}" for item, cost in election.costs.items()]
        named = [f'{item} is "{self.name(item)}".' for item in election.items if self.name(item)]
        return [f"{limit} Items: {', '.join(costs)}.", *named, f"Ballots: {_votes(election)}."]

    def _electorates(self, witness: Witness) -> list[str]:
        """What they share, each of them with its winners, and then their join."""
        whole, small = witness.before.instance, is_small(witness.before.instance)
        lines = self.election(whole)[: -1 if small else None]
        titled = [(f"Electorate {n}", scene) for n, scene in enumerate(witness.electorates, 1)]
        for title, scene in [*titled, ("Joined", witness.before)]:
            own = scene.instance
            told = f"{_votes(own) if small else counted(own.voters, 'voter')}."
            if differs_in_money(own, whole):
                told = " ".join(self.election(own))
            lines += [f"{title}: {told}", f"{self.label(scene)}: {self.winners(scene)}."]
        return lines

    def _moves(self, label: str, election: Instance, items: Iterable[str]) -> list[str]:
        ordered = election.ordered(items)
        lines = [f"{label}: {self.project(election, item)}." for item in ordered[:_MOST_MOVES]]
        rest = len(ordered) - _MOST_MOVES
        return lines + [f"{label}: {rest} more."] * (rest > 0)

    def witness(self, witness: Witness) -> list[str]:
        """The election, who wins, the change, who wins then, and what went wrong."""
        before, after = witness.before, witness.after
        lines = [*self.election(before.instance), f"{self.label(before)}: {self.winners(before)}."]
        if witness.electorates:
            lines = self._electorates(witness)
        if after:
            lines.append(f"Change: {self.action(witness)}")
            lines.append(f"{self.label(after)} then: {self.winners(after)}.")
        if not is_small(before.instance) and after:
            old, new = before.winners[0], after.winners[0]
            lines += self._moves("No longer funded", before.instance, old - new)
            lines += self._moves("Newly funded", after.instance, new - old)
        elif not is_small(before.instance):
            lines += self._moves("Not funded", before.instance, witness.lost)
        return [*lines, f"Violation: {witness.fault}"]

    def cell(self, cell: Cell) -> list[str]:
        lines = self.of(cell).witness(cell.witness) if cell.witness else []
        lines += filter(None, [phrases.without_ties(cell)])
        if other := other_witness(cell):
            lines += [f"  {line}" for line in self.witness(other)]
        return lines + phrases.remarks(cell)


def differs_in_money(one: Instance, other: Instance) -> bool:
    return (one.limit, one.items, one.prices) != (other.limit, other.items, other.prices)


def _votes(election: Instance) -> str:
    votes = (
        f"{counted(voters, 'voter')} approve{'s' * (voters == 1)} {braced(election, items)}"
        for items, voters in election.ballots
    )
    return "; ".join(votes) or "none"


def named_scenes(witness: Witness) -> dict[str, Scene]:
    """Each of its elections, under a name that serves for a file or a variable."""
    if witness.electorates:
        apart = {f"electorate{n}": scene for n, scene in enumerate(witness.electorates, 1)}
        return apart | {"joined": witness.before}
    return {"before": witness.before} | ({"after": witness.after} if witness.after else {})


def other_witness(cell: Cell) -> Witness | None:
    """The witness without ties, if it is not the main one."""
    return cell.unique.witness if cell.unique and not phrases.same_example(cell) else None


def notable_items(witness: Witness) -> Budget:
    """In a large election: the projects that the change touches or moves."""
    moved = witness.before.winners[0] ^ witness.after.winners[0] if witness.after else frozenset()
    for scene in witness.electorates:
        moved |= scene.winners[0] ^ witness.before.winners[0]
    return moved | {*witness.changed, *witness.lost}
