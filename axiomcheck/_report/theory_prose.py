"""What every format says of an answer, as paragraphs, tables and numbered steps."""

import itertools
import shlex
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from axiomcheck._model.answers import (
    Answer,
    Comparison,
    Compatibility,
    Deduction,
    Difference,
    Gap,
    Implication,
)
from axiomcheck._model.election import Election, instance_of
from axiomcheck._model.grammar import braced, counted, listed, some_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Proof
from axiomcheck._model.settings import Settings
from axiomcheck._numbers.amounts import written
from axiomcheck._report.verdict_phrases import bounds_in_words
from axiomcheck._report.witness_prose import WitnessWriter


class Grid(NamedTuple):
    headers: list[str]
    rows: list[list[str]]


class Line(NamedTuple):
    """A step. It reads `lead`, then `change`, whose short words are items, and then `rest`."""

    number: str
    lead: str
    change: str = ""
    rest: str = ""

    @property
    def depth(self) -> int:
        return self.number.count(".")

    @property
    def text(self) -> str:
        return self.lead + self.change + self.rest


Block: TypeAlias = str | Grid | list[Line]

_ANY_SIZE = "for any number of items and voters, and any positive whole costs"
_CONTRADICTION = "and no other budget is open to it: a contradiction"
_RESOLUTE = (
    "The rule may depend on the limit, on the order and costs of the items, and on the ballots "
    "with their counts, but on no name. Nothing else is assumed of it."
)


def question(answer: Answer) -> str:
    """The question as the command line asks it."""
    return " ".join([*_words(answer), *["--domain", ",".join(answer.domain)] * bool(answer.domain)])


def _words(answer: Answer) -> list[str]:
    if isinstance(answer, Compatibility):
        return ["compatible", ",".join(answer.axioms)]
    if isinstance(answer, Implication):
        return ["implies", ",".join(answer.premises), answer.conclusion]
    assert isinstance(answer, Comparison)
    return ["compare", *answer.rules, *["--ties", "order"] * (answer.settings.ties == "order")]


def command(answer: Answer) -> str:
    """The command that makes the answer again."""
    words, settings, usual = _words(answer), answer.settings, Settings()
    words += ["--domain", ",".join(answer.domain)] * bool(answer.domain)
    for name in ("items", "voters", "cost", "samples", "seed", "timeout"):
        value = getattr(settings, name)
        if name in settings.binding or value != getattr(usual, name):
            words += [f"--{name}", f"{value:g}" if isinstance(value, float) else str(value)]
    words += ["--processor-time"] * settings.processor_time
    return shlex.join(["axiomcheck", *words, *(w for f in answer.loaded for w in ("--load", f))])


def headline(answer: Answer) -> str:
    witness = getattr(answer, "witness", None)
    size = f" ({'minimal' if witness.minimal else 'shrunk'} witness)" if witness else ""
    return f"{question(answer)}: {answer.verdict}{size}"


def statement(answer: Answer) -> str:
    """The verdict in one sentence, with exactly what it covers."""
    where = f" in the domain {listed(answer.domain)}" * bool(answer.domain)
    if answer.verdict == "unknown":
        return "The question was not decided."
    if isinstance(answer, Compatibility):
        return _on_compatibility(answer, listed(answer.axioms), where)
    assert isinstance(answer, Implication | Comparison)
    if isinstance(answer, Implication):
        outcome = f"outcome that meets {listed(answer.premises)}"
        holds, fails = f"every {outcome} meets", f"an {outcome} can fail"
        holds, fails = f"{holds} {answer.conclusion}", f"{fails} {answer.conclusion}"
    else:
        what = "outcome by item order" if answer.settings.ties == "order" else "winning budgets"
        holds = f"{listed(answer.rules)} have the same {what}"
        fails = f"{listed(answer.rules)} do not always have the same {what}"
    if answer.witness:
        return f"Among the elections{where}, {fails}." if where else f"In general, {fails}."
    if answer.bounds:
        return f"In every election{where} with {bounds_in_words(answer.bounds)}, {holds}."
    if answer.proof:
        return f"In every election{where}, {holds}, {_ANY_SIZE}."
    tried = counted(answer.samples.tried if answer.samples else 0, "sample")
    return f"No counterexample was among {tried}{where}, which proves nothing."


def _on_compatibility(answer: Compatibility, axioms: str, where: str) -> str:
    if answer.core:
        elections = [instance_of(election) for election in answer.core]
        items, voters = (max(sizes) for sizes in zip(*(e.size for e in elections), strict=True))
        return (
            f"No resolute rule satisfies {axioms}{where}, even for up to "
            f"{counted(items, 'item')} and {counted(voters, 'voter')}."
        )
    if answer.rule:
        return (
            f"The rule {answer.rule}, with ties broken by item order, is proved to satisfy "
            f"{axioms}{where}, {_ANY_SIZE}."
        )
    assert answer.bounds
    return (
        f"Some choice of outcomes satisfies {axioms} on all the elections{where} with "
        f"{bounds_in_words(answer.bounds)}. Larger elections may still rule every rule out."
    )


def evidence(answer: Answer) -> Iterator[Block]:
    """The proof or the witness."""
    if isinstance(answer, Compatibility):
        if answer.core:
            yield from _impossibility(answer, answer.core)
        for cell in answer.cells:
            yield from _proof(cell.proof, f"Proof of {cell.axiom}") if cell.proof else ()
        if others := "; and with ".join(map(bounds_in_words, answer.other_bounds)):
            yield f"The same holds with {others}."
    elif isinstance(answer, Implication | Comparison):
        yield from _proof(answer.proof, "Proof") if answer.proof else ()
        yield from _witness(answer, answer.witness) if answer.witness else ()


def remarks(answer: Answer) -> Iterator[str]:
    if isinstance(answer, Compatibility) and answer.core:
        if len(answer.core) > 1:
            yield "By Z3's answers, none of these elections can be dropped."
        if unused := [name for name in answer.axioms if name not in used_axioms(answer.proof)]:
            yield f"The proof does not need {listed(unused)}."
    if (samples := getattr(answer, "samples", None)) and answer.verdict in ("bounded", "unknown"):
        yield f"Sampling found no counterexample in {counted(samples.tried, 'sample')}."
    yield from (f"Note: {note.rstrip('.')}." for note in answer.notes)
    if answer.trusts:
        yield f"This rests on {'; and on '.join(answer.trusts)}."


def used_axioms(steps: Iterable[Deduction]) -> set[str | None]:
    return {name for step in steps for name in (step.axiom, *used_axioms(step.otherwise))}


def _proof(proof: Proof, title: str) -> Iterator[Block]:
    yield from f"{title}, by the {proof.schema} schema. {proof.argument}".split("\n\n")
    if proof.steps:
        yield "Steps that Z3 discharged:"
        yield [Line(str(n), f"{s.name}: {s.claim}") for n, s in enumerate(proof.steps, 1)]


def _witness(answer: Implication | Comparison, witness: Gap | Difference) -> Iterator[str]:
    election = instance_of(witness.election)
    yield " ".join(WitnessWriter().election(election))
    if isinstance(answer, Implication) and isinstance(witness, Gap):
        outcome, premises = braced(election, witness.outcome), listed(answer.premises)
        gap = f"The outcome {outcome} meets {premises}, but not {answer.conclusion}."
        yield f"{gap} {witness.fault}"
    elif isinstance(answer, Comparison) and isinstance(witness, Difference):
        first, second = witness.winners
        for rule, own, other in zip(answer.rules, (first, second), (second, first), strict=True):
            shown = some_of((braced(election, b) for b in sorted(own, key=other.__contains__)), 8)
            winning = "Winning budget" if len(own) == 1 else "Tied winning budgets"
            yield f"{winning} of {rule}: {shown}."


def _impossibility(answer: Compatibility, core: Sequence[Election]) -> Iterator[Block]:
    elections = [instance_of(election) for election in core]
    these = "this election" if len(core) == 1 else f"these {len(core)} elections"
    yield f"Suppose that one does. {_RESOLUTE} Consider what it chooses in {these}."
    rows = [[f"E{number}", *election_row(election)] for number, election in enumerate(elections, 1)]
    yield Grid(["election", "limit", "costs, in item order", "ballots"], rows)
    yield list(_lines(answer.proof, elections, {}, ""))


def election_row(election: Instance) -> list[str]:
    """The limit, the costs and the ballots."""
    costs = ", ".join(f"{item}: {written(cost)}" for item, cost in election.costs.items())
    ballots = (f"{n} x " * (n > 1) + braced(election, items) for items, n in election.ballots)
    return [written(election.limit), costs, ", ".join(ballots)]


def _lines(
    steps: Sequence[Deduction], core: Sequence[Instance], known: dict[int, str], within: str
) -> Iterator[Line]:
    """`known` says what each election may still choose, if any budget has been struck out."""
    for _, run in itertools.groupby(enumerate(steps, 1), lambda pair: _likeness(*pair)):
        places, alike = zip(*run, strict=True)
        step, number = alike[0], f"{within}{places[0]}" + f"-{places[-1]}" * (len(places) > 1)
        at, name = step.election, f"E{step.election + 1}"
        struck, left = _either(core[at], step.excludes), _either(core[at], step.leaves)
        so = f"so it chooses {left}" if left else _CONTRADICTION
        if step.axiom is None:
            yield Line(number, f"Suppose that {name} chooses {struck}.")
            yield from _lines(step.otherwise, core, known | {at: struck}, f"{number}.")
            hence = f"So {name} chooses {left}." if left else f"So no budget is open to {name}."
            yield Line(f"{number}.{len(step.otherwise) + 1}", hence)
        elif step.changes:
            others = (other for other in dict.fromkeys(step.elections) if other != at)
            given = listed(f"E{o + 1} chooses {known.get(o, 'some budget')}" for o in others)
            lead = f"Apply {step.axiom} to E{step.elections[0] + 1}: "
            rest = f". {f'Since {given}, ' * bool(given)}{name} cannot choose {struck}, {so}."
            yield Line(number, lead, step.said[0], rest)
        elif len(core) == 1 or not left:
            yield Line(number, f"By {step.axiom}, {name} cannot choose {struck}, {so}.")
            yield from (Line(f"{number}.{n}", why) for n, why in enumerate(step.said, 1))
        else:
            who = "each of " * (len(alike) > 1) + listed(f"E{s.election + 1}" for s in alike)
            yield Line(number, f"By {step.axiom}, {who} chooses {left}.")
        known = known | {each.election: left for each in alike}


def _likeness(place: int, step: Deduction) -> object:
    """Steps in a row that leave the same budgets by the same axiom are told as one."""
    return (step.axiom, step.leaves) if step.axiom and not step.changes else place


def _either(election: Instance, budgets: Iterable[Budget]) -> str:
    return listed((braced(election, budget) for budget in budgets), "or")
