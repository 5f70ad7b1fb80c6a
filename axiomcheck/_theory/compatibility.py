"""`compatible`: does some resolute rule satisfy all these axioms?"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from axiomcheck._decide.verdict import Z3
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import find_rule
from axiomcheck._errors import OutOfTime
from axiomcheck._model.answers import Compatibility
from axiomcheck._model.election import election_of
from axiomcheck._model.grammar import listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Bounds, Cell
from axiomcheck._numbers.conditions import Condition, all_of, negate, possibly
from axiomcheck._theory.cores import small_conflict, smaller_dead_end
from axiomcheck._theory.deductions import impossibility
from axiomcheck._theory.demands import Demands
from axiomcheck._theory.network import Network
from axiomcheck._theory.outcomes import meets, sole_winner_notes
from axiomcheck._theory.proved_rules import proved_rule
from axiomcheck._theory.reduction import Inquiry, finding, objecting
from axiomcheck._theory.search import Search, given_bounds
from axiomcheck._theory.stages import Box
from axiomcheck._theory.unnamed_elections import UnnamedElection, nameless

_WORK_A_SECOND = 6_000
_FIRST_LOOK = 30_000
_SEARCHING = 0.9
"""The rest of the time is kept for the core and its proof."""


def compatibility(axioms: list[Axiom], inquiry: Inquiry) -> Compatibility:
    """Small elections come first, then the catalogue's rules, and then larger elections."""
    inquiry.require_promises(axioms)
    names, notes = tuple(axiom.name for axiom in axioms), sole_winner_notes(axioms)
    blank = Compatibility(axioms=names, notes=notes, **inquiry.setting(axioms))
    demands = Demands(axioms, inquiry.domains)
    search = Search(Network(demands), inquiry.settings, inquiry.runner.progress)
    work, alone = _WORK_A_SECOND * inquiry.settings.timeout, None
    try:
        with inquiry.limited_to(_SEARCHING):
            found = search.finds_conflict(min(work, _FIRST_LOOK))
        if not found and (cells := proved_rule(axioms, inquiry)):
            return _possible(blank, cells)
        if not found and not demands.about_changes:
            alone = _in_one_election(axioms, inquiry)
        if not found and not (alone is not None and (alone.witness or alone.bounds)):
            with inquiry.limited_to(_SEARCHING):
                found = search.finds_conflict(work) or search.finds_conflict_as_asked()
    except OutOfTime:
        note = f"time ran out after {inquiry.settings.timeout:g} s"
        return _bounded(replace(blank, timed_out=True, notes=(*notes, note)), search)
    if found:
        return _impossible(blank, axioms, inquiry, search.network)
    if alone is None and len(demands.about_outcomes) > 1:
        alone = _in_one_election(demands.about_outcomes, inquiry)
    if alone is not None and alone.witness:
        election = alone.witness.before.instance
        if demands.covers((dead_end := nameless(election)).lettered()) and not demands.options(
            dead_end
        ):
            return _impossible(blank, axioms, inquiry, search.network, dead_end)
        note = f"no budget meets the axioms in {election!r}, but a proof cannot speak of its names"
        return replace(blank, notes=(*notes, note))
    if alone is not None and alone.bounds and not demands.about_changes:
        return replace(blank, **finding(alone, notes))
    return _bounded(blank, search)


def _possible(blank: Compatibility, cells: Sequence[Cell]) -> Compatibility:
    trusts = tuple(dict.fromkeys(each for cell in cells for each in cell.trusts))
    rule = cells[0].rule
    found = replace(blank, verdict="possible", rule=rule, cells=tuple(cells), trusts=trusts)
    return replace(found, meanings={**blank.meanings, rule: find_rule(rule).meaning})


def _impossible(
    blank: Compatibility,
    axioms: list[Axiom],
    inquiry: Inquiry,
    network: Network,
    dead_end: UnnamedElection | None = None,
) -> Compatibility:
    inquiry.runner.progress("shrinking the core", 0, None)
    with suppress(OutOfTime), inquiry.limited_to(1):
        alone = dead_end and [smaller_dead_end(network.demands, dead_end)]
        elections = alone or small_conflict(network)
        core, proof = impossibility(axioms, inquiry.domains, elections)
        return replace(blank, verdict="impossible", core=tuple(map(election_of, core)), proof=proof)
    note = "the search found no choice that works, but time ran out before a proof was checked"
    return replace(blank, timed_out=True, notes=(f"{note}; raise --timeout",))


def _in_one_election(axioms: list[Axiom], inquiry: Inquiry) -> Cell:
    """Axioms about one outcome can clash only in one election, and any engine can look for it."""

    def no_budget_will_do(election: Instance, _: Budget) -> Condition:
        sets = map(election.named, reversed(range(1 << len(election.items))))
        return all_of(
            negate(all_of([fits, meets(axioms, election, outcome)]))
            for outcome in sets
            if possibly(fits := election.fits(outcome))
        )

    search = objecting(axioms, no_budget_will_do, all(axiom.form.neutral for axiom in axioms))
    return inquiry.able_to_split(axioms).decided(search, _SEARCHING)


def _bounded(blank: Compatibility, search: Search) -> Compatibility:
    demands, elections = search.network.demands, search.network.elections
    boxes = [box for box in search.covered if any(map(box.has, elections))]
    if not boxes:
        note = () if blank.timed_out else ("no election that was tried is in the domain",)
        return replace(blank, notes=(*blank.notes, *note))
    splits = any(axiom.form.split for axiom in demands.about_changes)
    parts = demands.parts if splits else None
    best, *others = (
        Bounds(b.items, parts, b.voters, b.cost, b.limit) for b in _widest(search, boxes)
    )
    return replace(
        blank,
        verdict="bounded",
        bounds=best,
        other_bounds=tuple(others),
        notes=(*blank.notes, *_notes(blank, search)),
        trusts=(Z3, *demands.promises()),
    )


def _widest(search: Search, boxes: list[Box]) -> list[Box]:
    """Those that no other contains. One that reaches the user's bounds comes first."""

    def merit(box: Box) -> tuple[int, int]:
        reached = zip(box, given_bounds(search.settings), strict=True)
        return sum(own == given for own, given in reached), box.size

    widest = {box for box in boxes if not any(o != box and o.contains(box) for o in boxes)}
    return sorted(sorted(widest), key=merit, reverse=True)


def _notes(blank: Compatibility, search: Search) -> Iterator[str]:
    if idle := [name for name in blank.axioms if not search.network.demands.applied[name]]:
        yield f"{listed(idle)} ruled out nothing that was still open in these elections"
    if search.is_full:
        yield "the search stopped at a million elections, to spare the memory"
