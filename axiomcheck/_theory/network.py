"""Elections, linked by the changes of axioms, as clauses that say what a rule may choose.

There is a variable for each budget that an election may choose. No clause gains by a second choice,
so none has to forbid one. An election that is switched off need choose nothing, and then no link
to it has any force.
"""

from collections.abc import Iterable, Sequence

from axiomcheck._model.profile import bits
from axiomcheck._solvers.clauses import Clauses
from axiomcheck._theory.demands import Budgets, Demands, Link
from axiomcheck._theory.unnamed_elections import UnnamedElection


class Network:
    def __init__(self, demands: Demands) -> None:
        self.demands, self.clauses = demands, Clauses()
        self.everywhere = self.clauses.variable()
        """It switches every election on."""
        self._switches: dict[UnnamedElection, int] = {}
        self._chosen: dict[tuple[int, Budgets], int] = {}

    @property
    def elections(self) -> list[UnnamedElection]:
        return list(self._switches)

    def add(self, election: UnnamedElection) -> None:
        """Adds an election with all its changes, and the elections that they lead to."""
        named = election.lettered()
        if not self.demands.covers(named):
            self.demands.work += 0.3
            return
        self._switch(election)
        for axiom in self.demands.about_changes:
            self.require(self.demands.links(axiom, named))

    def require(self, links: Iterable[Link], unless: Sequence[int] = ()) -> None:
        for link in links:
            for sets in link.forbidden:
                chosen = map(self.chooses, link.elections, sets)
                self.clauses.add([*unless, *[-each for each in chosen]])

    def chooses(self, election: UnnamedElection, budgets: Budgets) -> int:
        """A variable that is true if the election chooses one of these of its options."""
        switch = self._switch(election)
        if (variable := self._chosen.get((switch, budgets))) is None:
            variable = self._chosen[switch, budgets] = self.clauses.variable()
            for mask in bits(budgets):
                self.clauses.add([-self._chosen[switch, 1 << mask], variable])
        return variable

    def _switch(self, election: UnnamedElection) -> int:
        if (switch := self._switches.get(election)) is None:
            options = self.demands.options(election)
            switch = self._switches[election] = self.clauses.variable()
            own = {(switch, 1 << mask): self.clauses.variable() for mask in bits(options)}
            self._chosen |= own
            self.clauses.add([-self.everywhere, switch])
            self.clauses.add([-switch, *own.values()])
        return switch

    def has_a_rule(self) -> bool:
        return self.clauses.conflict([self.everywhere]) is None

    def conflict(
        self, among: Sequence[UnnamedElection], least: bool = False
    ) -> list[UnnamedElection] | None:
        """Some of the elections on which no choice works; if `least`, with none to spare."""
        elections = {self._switch(election): election for election in among}
        find = self.clauses.least_conflict if least else self.clauses.conflict
        found = find(list(elections))
        return None if found is None else [elections[switch] for switch in found]
