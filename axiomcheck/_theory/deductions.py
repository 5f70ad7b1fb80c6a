"""An impossibility, written out as steps that a reader and `replay` can check."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from axiomcheck._decide.witness import narrated, told_change
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import fault_of
from axiomcheck._define.domains import Domain
from axiomcheck._errors import InternalError
from axiomcheck._model.answers import Deduction
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.profile import bits
from axiomcheck._model.results import Witness
from axiomcheck._theory.checking import Checker, violation_of
from axiomcheck._theory.cores import least_core
from axiomcheck._theory.demands import Budgets, Link, every_budget
from axiomcheck._theory.refutation import Move, Open, Strike, narrowed, refutation
from axiomcheck._theory.unnamed_elections import UnnamedElection
from axiomcheck._timing.deadline import poll


def impossibility(
    axioms: Sequence[Axiom], domains: tuple[Domain, ...], elections: Sequence[UnnamedElection]
) -> tuple[list[Instance], tuple[Deduction, ...]]:
    """A least core among elections on which no choice works, and a proof that has been checked."""
    found, links = least_core(axioms, domains, elections)
    core, left = [each.lettered() for each in found], tuple(map(every_budget, found))
    proof = tuple(_Writer(core).steps(refutation(_strikes(found, links), left), left))
    if flaw := Checker({axiom.name: axiom for axiom in axioms}, domains, core).flaw(proof):
        raise _failure(axioms, flaw)
    return core, proof


def told_step(core: Sequence[Instance], places: Sequence[int], changed: Instance | None) -> str:
    """How the elections at these places are related. `changed` is None if the first is a join."""
    if changed is None:
        return f"it is the join of {listed(f'E{at + 1}' for at in places[1:])}"
    action, _ = told_change(core[places[0]], changed)
    names, end = changed.items, core[places[-1]]
    renamed = f" once {', '.join(names)} are renamed {', '.join(end.items)}"
    return f"{action.rstrip('.')}, which gives E{places[-1] + 1}" + renamed * (names != end.items)


def _failure(axioms: Sequence[Axiom], flaw: str) -> Exception:
    for axiom in axioms:
        if not axiom.origin.builtin:
            return fault_of(axiom, f"may not be deterministic, since a proof failed: {flaw}")
    return InternalError(f"an impossibility failed its check: {flaw}")


def _strikes(core: Sequence[UnnamedElection], links: Sequence[Link]) -> list[Strike]:
    alike: dict[Hashable, list[Link]] = {}
    for link in links:
        alike.setdefault((link.axiom.name, link.elections, link.names), []).append(link)
    strikes = []
    for group in alike.values():
        places = tuple(map(core.index, group[0].elections))
        strikes += [Strike(at, places, group) for at in dict.fromkeys(reversed(places))]
    return strikes


@dataclass(frozen=True)
class _Writer:
    core: Sequence[Instance]

    def steps(self, moves: Sequence[Move], left: Open) -> Iterator[Deduction]:
        for move in moves:
            poll()
            at, leaves = move.election, move.leaves(left)
            supposed = narrowed(left, at, ~leaves)
            effect = at, self._named(at, supposed[at]), self._named(at, leaves)
            if isinstance(move, Strike):
                axiom, start = move.links[0].axiom, self.core[move.places[0]]
                links = move.links * axiom.form.about_change
                changes = [axiom.form.saved(start, link.arguments) for link in links]
                said = self._said(move, supposed, changes)
                yield Deduction(*effect, axiom.name, move.places, tuple(changes), said)
            else:
                yield Deduction(*effect, otherwise=tuple(self.steps(move.moves, supposed)))
            left = narrowed(left, at, leaves)

    def _named(self, at: int, budgets: Budgets) -> tuple[Budget, ...]:
        masks = sorted(bits(budgets), key=lambda mask: (mask.bit_count(), list(bits(mask))))
        return tuple(map(self.core[at].named, masks))

    def _said(
        self, strike: Strike, supposed: Open, changes: list[dict[str, object]]
    ) -> tuple[str, ...]:
        axiom = strike.links[0].axiom
        witnesses = (self._witness(axiom, each, changes) for each in strike.choices(supposed))
        if not axiom.form.about_change:
            return tuple(witness.fault for witness in witnesses)
        after = next(witnesses).after
        return (told_step(self.core, strike.places, after.instance if after else None),)

    def _witness(
        self, axiom: Axiom, chosen: dict[int, int], changes: list[dict[str, object]]
    ) -> Witness:
        outcomes = [(self.core[at], self.core[at].named(mask)) for at, mask in chosen.items()]
        question, violation = violation_of(axiom, outcomes, changes)
        if violation is None:
            raise _failure([axiom], "a violation did not happen again")
        return narrated(question, violation)
