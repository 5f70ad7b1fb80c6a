"""What axioms imply, and the verdicts that follow along it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from axiomcheck._decide.schedule import decide
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import fault_of
from axiomcheck._define.catalogue import following_from
from axiomcheck._errors import DefinitionError, InternalError, OutOfTime
from axiomcheck._model.evidence import Counterexample
from axiomcheck._model.results import Cell
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import patience

if TYPE_CHECKING:
    import networkx as nx


def implication_graph(axioms: list[Axiom]) -> nx.DiGraph[str]:
    """An edge leads from each of the axioms to every other that follows, directly or not."""
    import networkx as nx

    chosen: nx.DiGraph[str] = nx.DiGraph()
    chosen.add_nodes_from(axiom.name for axiom in axioms)
    chosen.add_edges_from((a.name, b.name) for a in axioms for b in following_from(a, axioms))
    return chosen


def direct_implications(graph: nx.DiGraph[str]) -> tuple[tuple[str, str], ...]:
    """The edges that no two others explain."""
    import networkx as nx

    direct = nx.transitive_reduction(graph) if nx.is_directed_acyclic_graph(graph) else graph
    return tuple(edge for edge in graph.edges if direct.has_edge(*edge))


def strongest_first(graph: nx.DiGraph[str]) -> list[set[str]]:
    """Rounds of axioms, each of which is implied only from earlier rounds or by its equivalents."""
    import networkx as nx

    merged = nx.condensation(graph)
    rounds = nx.topological_generations(merged)
    return [{name for node in each for name in merged.nodes[node]["members"]} for each in rounds]


def carried(
    graph: nx.DiGraph[str],
    questions: Mapping[str, Question],
    cells: Mapping[str, Cell],
    settings: Settings,
) -> Iterator[Cell]:
    """Stronger verdicts for one rule's cells, which are keyed by axiom."""
    for axiom, cell in cells.items():
        if cell.error or cell.verdict == "violated":
            continue
        weaker = [cells[name] for name in graph.successors(axiom) if cells[name].witness]
        stronger = [cells[name] for name in graph.predecessors(axiom)]
        proved = next((other for other in stronger if other.verdict == "proved"), None)
        if weaker:
            yield _refuted(questions[axiom], cell, weaker[0], settings)
        elif proved is not None and cell.verdict != "proved":
            if any(cells[name].witness for name in graph.successors(proved.axiom)):
                continue  # The proof is contradicted, which its own cell reports.
            if cell.domain and cell.verdict == "unknown" and not _met_premise(cell):
                continue  # The domain may leave this axiom nothing to speak of.
            note = f"follows from {proved.axiom}, which is declared to imply it"
            promise = f"the promise `implies=` that leads from {proved.axiom} to {axiom}"
            trusts = (*proved.trusts, promise)
            named = replace(proved, axiom=axiom, later_builtins=cell.later_builtins)
            yield replace(named, via=proved.axiom, notes=(note,), trusts=trusts)


def _met_premise(cell: Cell) -> bool:
    return bool(cell.samples and cell.samples.met_premise)


def _refuted(question: Question, cell: Cell, weaker: Cell, settings: Settings) -> Cell:
    """The weaker axiom's witness is replayed against the stronger one, never just cited."""
    assert weaker.witness
    try:
        with question.timed(settings.timeout, patience(settings.timeout)):
            _, violation = question.examine(weaker.witness.before.instance)
    except OutOfTime:
        violation = None
    except DefinitionError as error:
        return replace(question.blank_cell(), error=str(error))
    clash = f"{cell.rule} is proved to satisfy it, and violates {weaker.axiom}"
    if cell.verdict == "proved" and (violation or question.axiom.origin.builtin):
        raise InternalError(f"{cell.axiom}: {clash}")
    if cell.verdict == "proved":
        fault = fault_of(question.axiom, f"cannot imply {weaker.axiom}: {clash}")
        return replace(question.blank_cell(), error=str(fault))
    if violation is None:
        note = f"{weaker.axiom}, which it is declared to imply, is violated on another election"
        return replace(cell, notes=(*cell.notes, note))
    found = decide(question, settings, found=Counterexample(weaker.engine, violation))
    note = f"found from the witness against {weaker.axiom}, which it implies"
    return replace(found, via=weaker.axiom, notes=(*found.notes, note))
