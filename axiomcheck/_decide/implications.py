"""What axioms imply, and the verdicts that follow along it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from axiomcheck._decide.schedule import decide
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import fault_of
from axiomcheck._define.catalogue import following_from
from axiomcheck._define.domains import Domain
from axiomcheck._engines.proof.implications import prove_implication
from axiomcheck._errors import DefinitionError, InternalError, NoProofError, OutOfTime
from axiomcheck._model.calls import per_call
from axiomcheck._model.evidence import Counterexample
from axiomcheck._model.results import Cell, Proof
from axiomcheck._model.settings import Settings
from axiomcheck._question.question import Question
from axiomcheck._tasks.limits import patience, time_limit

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
        proved = [other for other in stronger if other.verdict == "proved"]
        if weaker:
            yield _refuted(questions[axiom], cell, weaker[0], settings)
        elif proved and cell.verdict != "proved":
            if any(cells[name].witness for each in proved for name in graph.successors(each.axiom)):
                continue  # The proof is contradicted, which its own cell reports.
            if cell.domain and cell.verdict == "unknown" and not _met_premise(cell):
                continue  # The domain may leave this axiom nothing to speak of.
            following = _following(questions, proved, axiom, settings)
            yield replace(following, axiom=axiom, later_builtins=cell.later_builtins)


@per_call
def implication_proof(stronger: Axiom, weaker: Axiom, *domains: Domain) -> Proof | None:
    try:
        return prove_implication([stronger], weaker, domains)
    except NoProofError:
        return None


def _following(
    questions: Mapping[str, Question], proved: list[Cell], axiom: str, settings: Settings
) -> Cell:
    """One of the proved cells, with a proof that its axiom implies this one, or with a promise."""
    question = questions[axiom]
    for cell in proved:
        with suppress(OutOfTime), time_limit(settings.timeout):
            link = implication_proof(questions[cell.axiom].axiom, question.axiom, *question.domains)
            if link and cell.proof:
                note = f"follows from {cell.axiom}, which is proved to imply it"
                proof = _continued(cell.proof, link, cell.axiom, axiom)
                return replace(cell, via=cell.axiom, notes=(note,), proof=proof)
    cell = proved[0]
    note = f"follows from {cell.axiom}, which is declared to imply it"
    promise = f"the promise `implies=` that leads from {cell.axiom} to {axiom}"
    return replace(cell, via=cell.axiom, notes=(note,), trusts=(*cell.trusts, promise))


def _continued(proof: Proof, link: Proof, stronger: str, weaker: str) -> Proof:
    """The definitions that both parts cite are stated once."""
    first = proof.argument.split("\n\n")
    second = [paragraph for paragraph in link.argument.split("\n\n") if paragraph not in first]
    paragraphs = [*first, f"That proves {stronger}. It implies {weaker}, as follows.", *second]
    steps = tuple(dict.fromkeys((*proof.steps, *link.steps)))
    return Proof(proof.schema, "\n\n".join(paragraphs), steps)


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
