"""What axioms demand of a resolute rule, as combinations of outcomes that they forbid."""

import functools
import itertools
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import crash_of, on_election
from axiomcheck._define.claims import Demand, Funding, JoinDemand
from axiomcheck._define.domains import Domain
from axiomcheck._errors import AxiomcheckError, InputError
from axiomcheck._model.evidence import Arguments
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.amounts import Amount
from axiomcheck._question.question import admissible, ignoring_names
from axiomcheck._theory.unnamed_elections import UnnamedElection, every_part, nameless
from axiomcheck._timing.deadline import poll

Budgets: TypeAlias = int
"""A set of budgets, in which bit m stands for the budget whose mask is m."""

PARTS = 3
"""The most parts of a split that changes an election."""


class Link(NamedTuple):
    """What an axiom says of some elections. The first is the one that it is applied to.

    Each entry of `forbidden` has a set for each election: the outcomes may not all lie in them.
    `names` are those that the change gives the items of the second election.
    """

    axiom: Axiom
    arguments: Arguments
    elections: tuple[UnnamedElection, ...]
    forbidden: list[tuple[Budgets, ...]]
    names: tuple[str, ...] = ()


class Demands:
    """`work` counts the calls of the axioms, which unlike time is the same on every run."""

    def __init__(
        self, axioms: Sequence[Axiom], domains: Sequence[Domain], parts: int = PARTS
    ) -> None:
        self.about_outcomes = [axiom for axiom in axioms if not axiom.form.about_change]
        self.about_changes = [axiom for axiom in axioms if axiom.form.about_change]
        self.domains, self.parts = domains, parts
        self.work = 0.0
        self.applied = Counter[str]()
        """How often each axiom has forbidden something."""
        self._options: dict[UnnamedElection, Budgets] = {}
        self._failing: dict[tuple[str, UnnamedElection], dict[int, bool]] = {}

    def promises(self) -> tuple[str, ...]:
        names = listed(dict.fromkeys(name for name, _ in self._failing))
        readers = [
            a.name for a in (*self.about_outcomes, *self.about_changes) if not a.form.neutral
        ]
        readers += [domain.name for domain in self.domains if not domain.neutral]
        return (f"the promise `neutral=True` of {names}",) * bool(names) + ignoring_names(readers)

    def covers(self, election: Instance) -> bool:
        return all(domain.condition(election) for domain in self.domains)

    def options(self, election: UnnamedElection) -> Budgets:
        """The budgets that meet every axiom about one outcome."""
        if (left := self._options.get(election)) is None:
            left = every_budget(election)
            for axiom in self.about_outcomes:
                left &= ~self.failing(axiom, election, left)
            self._options[election] = left
        return left

    def failing(self, axiom: Axiom, election: UnnamedElection, among: Budgets) -> Budgets:
        """Those of the budgets that fail an axiom about one outcome, as the only winner."""
        masks: Sequence[int] = range(1 << len(election.prices))
        known: dict[int, bool] = {}
        if axiom.form.neutral and axiom.origin.builtin:  # The tests try this promise.
            election, masks = _sorted(election)
            known = self._failing.setdefault((axiom.name, election), known)
        if unknown := [masks[mask] for mask in bits(among) if masks[mask] not in known]:
            with _blaming(axiom, named := election.lettered()):
                known |= {mask: self._fails(axiom, named, mask) for mask in unknown}
        failing = sum([1 << mask for mask in bits(among) if known[masks[mask]]])
        self.applied[axiom.name] += bool(failing)
        return failing

    def _fails(self, axiom: Axiom, election: Instance, mask: int) -> bool:
        outcome = election.named(mask)
        for arguments in axiom.form.choices(election, every_part(election)):
            # An axiom without parameters goes through sets of items or ballots by itself.
            self.work += 1 if arguments else 1 << len(election.items)
            if axiom.form.objected(election, arguments, outcome):
                return True
        return False

    def verdicts(self, axiom: Axiom, election: UnnamedElection) -> Link:
        """What an axiom about one outcome forbids in an election."""
        failing = self.failing(axiom, election, every_budget(election))
        return Link(axiom, {}, (election,), [(failing,)] if failing else [])

    def links(
        self, axiom: Axiom, election: Instance, among: Container[UnnamedElection] | None = None
    ) -> Iterator[Link]:
        """The changes that forbid something, and that stay in the domain and `among` these."""
        start = nameless(election)
        with _blaming(axiom, election):
            for arguments in axiom.form.choices(election, self.parts):
                self.work += 1
                demand = axiom.form.demand(election, arguments)
                if not (demand.when and all(admissible(election, e) for e in demand.others)):
                    continue
                ends = tuple(map(nameless, demand.others))
                if among is not None and not all(end in among for end in ends):
                    continue
                if self.domains and not all(map(self._stays, demand.others, ends)):
                    continue
                if forbidden := self._forbidden(election, demand, start, ends):
                    self.applied[axiom.name] += 1
                    yield Link(axiom, arguments, (start, *ends), forbidden, demand.others[0].items)

    def _stays(self, changed: Instance, end: UnnamedElection) -> bool:
        """A domain may look at names, and the election is known under two sets of them."""
        named = end.lettered()
        return self.covers(changed) and (named.items == changed.items or self.covers(named))

    def _forbidden(
        self,
        election: Instance,
        demand: Demand | JoinDemand,
        start: UnnamedElection,
        ends: tuple[UnnamedElection, ...],
    ) -> list[tuple[Budgets, ...]]:
        if isinstance(demand, Demand) and demand.before is not None and demand.after is not None:
            had = self.options(start) & _meeting(election, demand.before)
            lacks = had and self.options(ends[0]) & ~_meeting(demand.to, demand.after)
            return [(had, lacks)] if lacks else []
        own = [(1 << mask, election.named(mask)) for mask in bits(self.options(start))]
        lasts: dict[tuple[Budgets, ...], Budgets] = {}
        for masks in itertools.product(*(bits(self.options(end)) for end in ends)):
            poll()
            theirs = list(map(Instance.named, demand.others, masks))
            self.work += 0.2
            if isinstance(demand, JoinDemand) and not demand.applies(theirs):
                continue
            self.work += 0.25 * len(own)
            if failing := sum([bit for bit, budget in own if not demand.permits(budget, theirs)]):
                others = failing, *(1 << mask for mask in masks[:-1])
                lasts[others] = lasts.get(others, 0) | 1 << masks[-1]
        return [(*others, last) for others, last in lasts.items()]


def every_budget(election: UnnamedElection) -> Budgets:
    return sum([1 << mask for mask in election.budgets()])


def _meeting(election: Instance, claim: Funding) -> Budgets:
    return _funding(len(election.items), election.mask(claim.names), claim.every)


@functools.cache
def _funding(width: int, items: int, every: bool) -> Budgets:
    masks = range(1 << width)
    return sum([1 << m for m in masks if (m & items == items if every else m & items)])


@functools.lru_cache(maxsize=64)
def _sorted(election: UnnamedElection) -> tuple[UnnamedElection, list[int]]:
    """The items in an order that most of their reorderings share, and what each mask becomes."""

    def traits(at: int) -> tuple[Amount, list[tuple[int, int]]]:
        backers = [(mask.bit_count(), n) for mask, n in election.ballots if mask >> at & 1]
        return election.prices[at], sorted(backers)

    order = sorted(range(len(election.prices)), key=traits)
    masks = [0]
    for at in range(len(order)):
        masks += [mask | 1 << order.index(at) for mask in masks]
    ballots = tuple(sorted([(masks[mask], n) for mask, n in election.ballots]))
    return UnnamedElection(
        election.limit, tuple([election.prices[at] for at in order]), ballots
    ), masks


@contextmanager
def _blaming(axiom: Axiom, election: Instance) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        ours = isinstance(error, AxiomcheckError)
        if ours and not (isinstance(error, InputError) and not axiom.origin.builtin):
            raise
        raise on_election(crash_of(axiom, error), election) from error
