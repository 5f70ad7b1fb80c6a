"""What the elections of a batch share: the items, the possible ballots, and the axiom's arguments.

Only the numbers differ from row to row: the limit, the costs or parts, and the ballots' counts.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

import numpy as np

from axiomcheck._model.evidence import Case
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.columns import Column, Floats
from axiomcheck._numbers.conditions import Condition, all_of
from axiomcheck._numbers.evaluation import Point
from axiomcheck._numbers.polynomials import Atom
from axiomcheck._numbers.terms import as_amount, as_term
from axiomcheck._question.domain_repair import Region, drawn_in
from axiomcheck._question.question import Question
from axiomcheck._question.symbolic_cases import any_election, case_at

POOL = 40
"""So many elections of a domain are drawn, to learn which ballots and amounts it has."""


def _castable(question: Question, masks: list[int], items: int) -> list[int]:
    """The ballots that were seen in the domain, or that can join an election of it."""
    if not question.domains:
        return masks
    region = Region.of(question)
    pool = list(drawn_in(region, items, POOL))
    seen = {0}.union(*(election.profile.counts for election in pool))
    return [
        mask
        for mask in masks
        if mask in seen
        or any(known.with_counts(known.profile.counts | {mask: 1}) in region for known in pool[:3])
    ]


def _atoms(numbers: Iterable[object]) -> list[Atom]:
    return [atom for number in numbers for (atom,) in as_term(as_amount(number)).top]


def _some_ballots(random: Random, masks: list[int], how_many: int, items: int) -> list[int]:
    """Any ballots; or mostly those of a bloc, which agrees on some items and on little else."""
    if how_many >= len(masks) or random.random() < 0.4:
        return random.sample(masks, min(how_many, len(masks)))
    common = sum(1 << at for at in random.sample(range(items), random.randint(1, items // 2)))
    bloc = [mask for mask in masks if mask & common == common]
    bloc.sort(key=lambda mask: abs((mask ^ common).bit_count() - 1) + 1.5 * random.random())
    return [*bloc[: how_many - 2], *random.sample(masks, max(2, how_many - len(bloc)))]


@dataclass(frozen=True)
class Layout:
    """The numbers are the limit, then `amounts` costs or parts, and then the counts."""

    case: Case
    needs: Condition
    atoms: list[Atom]
    amounts: int
    owners: Floats
    """For each item, which of the costs and parts add up to its cost."""
    approves: Floats
    """For each item, which of the ballots approve it."""
    unnamed: list[int]
    """The items that may swap places without making a new election, if every ballot can be cast."""
    absent: list[Atom]
    """The counts of the ballots that nobody casts."""

    @classmethod
    def drawn(
        cls, question: Question, random: Random, items: int, ballots: int, tries: int = 30
    ) -> "Layout | None":
        election, arguments, needs = any_election(items), {}, []
        for name, values in question.axiom.form.ranges.items():
            if not (cases := list(values.symbolic(election, question.parts))):
                return None
            # Splits and merges are listed simplest first, and most violations need no more.
            at = min(random.randrange(len(cases)) for _ in range(1 + 2 * values.reshapes))
            election, arguments[name], need = cases[at]
            needs.append(need)
        if tries and question.is_void(Case(election, arguments)):
            return cls.drawn(question, random, items, ballots, tries - 1)
        counts = election.profile.counts
        named = [
            election.mask(value) for value in arguments.values() if isinstance(value, frozenset)
        ]
        castable = _castable(question, list(counts), items)
        kept = [0, *named, *_some_ballots(random, castable, ballots, items)]
        election = election.with_counts(
            {mask: counts[mask] for mask in sorted(kept) if mask in counts}
        )
        money, masks = _atoms(election.prices), election.profile.counts
        owners = [[atom in _atoms([price]) for atom in money] for price in election.prices]
        lines = [mask for mask, count in masks.items() for _ in _atoms([count])]
        approves = [[mask >> at & 1 for mask in lines] for at in range(items)]
        absent = _atoms(count for mask, count in counts.items() if mask not in masks)
        atoms = [*_atoms([election.limit]), *money, *_atoms(masks.values())]
        ranges = question.axiom.form.ranges.items()
        swappable = question.symmetric and len(masks) == 1 << items
        unnamed = [
            at
            for at, item in enumerate(election.items * swappable)
            if not any(values.role(arguments[name], item) for name, values in ranges)
        ]
        matrices = np.array(owners, np.float64), np.array(approves, np.float64)
        case = Case(election, arguments)
        return cls(case, all_of(needs), atoms, len(money), *matrices, unnamed, absent)

    def point(self, numbers: Floats) -> Point:
        """All the elections at once. There is a line for each number, and a column an election."""
        return self._at(as_amount(Column(line)) for line in numbers)

    def single(self, numbers: Floats) -> Case:
        return case_at(self._at(map(int, numbers)), self.case)

    def _at(self, values: Iterable[Amount]) -> Point:
        return Point(dict.fromkeys(self.absent, 0) | dict(zip(self.atoms, values, strict=True)))
