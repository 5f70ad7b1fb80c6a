"""Replaying the answers of `compatible`, `implies` and `compare`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import axiom_in, rule_in, saved_domains
from axiomcheck._define.claims import Demand
from axiomcheck._define.domains import Domain
from axiomcheck._errors import InputError
from axiomcheck._formats.json_elections import Json
from axiomcheck._model.answers import Answer, Comparison, Compatibility, Deduction, Gap, Implication
from axiomcheck._model.election import instance_of
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._model.reliance import watching
from axiomcheck._model.results import Witness
from axiomcheck._replay.cells import NEEDS_LOAD
from axiomcheck._replay.comparing import (
    MISSING,
    Mismatches,
    compared,
    compared_sentences,
    compared_verdict,
    compared_whole,
    flawed,
)
from axiomcheck._replay.outcomes import Objections
from axiomcheck._report.theory_prose import question
from axiomcheck._theory.checking import Checker, violation_of
from axiomcheck._theory.comparison import flaw_of_difference
from axiomcheck._theory.deductions import told_step
from axiomcheck._theory.implication import flaw_of_gap, require_one_outcome
from axiomcheck._theory.unnamed_elections import nameless

_OF_AN_AXIOMS_STEP = ("axiom", "elections", "changes", "change")
_NOT_WITH_A_WITNESS = {"bounds": None, "proof": None}
_NOT_WITH_A_CORE: dict[str, Json] = {
    "bounds": None,
    "other_bounds": [],
    "rule": None,
    "rule_proofs": [],
}


@dataclass(frozen=True)
class ReplayedAnswer:
    """As `Replayed`. The `question` is as the command line asks it."""

    question: str
    flaw: str
    trusts: tuple[str, ...]
    reworded: tuple[str, ...]


def replay_answer(
    answer: Answer, data: Mapping[str, Json], by_other_release: bool
) -> ReplayedAnswer | None:
    """None if the answer has no witness, no core and no flaw."""
    kinds = ("core", "rule") if isinstance(answer, Compatibility) else ("witness", "proof")
    result, shown = compared_verdict(data, (*kinds, "bounds")), data.get(kinds[0])
    with watching() as relied_on:
        if shown:
            result += _of_evidence(answer, data, by_other_release)
    if not (shown or result.flaws):
        return None
    flaw = "; ".join(result.flaws)
    return ReplayedAnswer(question(answer), flaw, tuple(relied_on), result.reworded)


def _of_evidence(answer: Answer, data: Mapping[str, Json], by_other_release: bool) -> Mismatches:
    try:
        domains = saved_domains(answer)
        axioms = [axiom_in(answer, name) for name in _axioms(answer)]
        rules = [rule_in(answer, name) for name in getattr(answer, "rules", ())]
    except InputError as error:
        raise InputError(f"{NEEDS_LOAD}: {error}") from None
    if isinstance(answer, Compatibility):
        core = [instance_of(election) for election in answer.core or ()]
        checker = Checker({axiom.name: axiom for axiom in axioms}, domains, core)
        if flaw := checker.flaw(answer.proof) if answer.proof else MISSING:
            return flawed(flaw)
        steps = _Steps(checker, by_other_release)
        return compared(data, _NOT_WITH_A_CORE) + steps.compared(answer.proof, data["proof"], "")
    result = compared(data, _NOT_WITH_A_WITNESS)
    if isinstance(answer, Implication) and answer.witness:
        return result + _of_gap(axioms, domains, answer.witness, data["witness"], by_other_release)
    assert isinstance(answer, Comparison) and answer.witness
    if any(len(set(winners)) < len(winners) for winners in answer.witness.winners):
        return result + flawed("it lists a winning budget twice")
    tied = answer.settings.ties != "order"
    return result + flawed(flaw_of_difference((rules[0], rules[1]), tied, domains, answer.witness))


def _axioms(answer: Answer) -> tuple[str, ...]:
    if isinstance(answer, Implication):
        return *answer.premises, answer.conclusion
    return answer.axioms if isinstance(answer, Compatibility) else ()


def _of_gap(
    axioms: list[Axiom],
    domains: tuple[Domain, ...],
    gap: Gap,
    data: Mapping[str, Json],
    by_other_release: bool,
) -> Mismatches:
    require_one_outcome(axioms)
    *premises, conclusion = axioms
    if flaw := flaw_of_gap(premises, conclusion, domains, gap):
        return flawed(flaw)
    election = instance_of(gap.election)
    asked, _ = violation_of(conclusion, [(election, gap.outcome)])

    def compare(rebuilt: Witness) -> Mismatches:
        return compared_sentences(data, {"fault": rebuilt.fault}, election.items, by_other_release)

    cases = [Case(election, given) for given in conclusion.form.choices(election, asked.parts)]
    return Objections(asked, election, (gap.outcome,), {}, compare).closest(cases)


@dataclass(frozen=True)
class _Steps:
    """What the steps of a proof say beyond the argument, which the `checker` has accepted."""

    checker: Checker
    by_other_release: bool

    def compared(
        self, steps: Sequence[Deduction], saved: Sequence[Mapping[str, Json]], within: str
    ) -> Mismatches:
        result = Mismatches()
        for number, (step, data) in enumerate(zip(steps, saved, strict=True), 1):
            name = f"{within}{number}"
            listed = (*step.excludes, *step.leaves)
            result += flawed(f"step {name} lists a budget twice" * (len(set(listed)) < len(listed)))
            if step.otherwise and any(key in data for key in _OF_AN_AXIOMS_STEP):
                result += flawed(f"step {name} both supposes a budget and applies an axiom")
            elif step.axiom is None:
                result += self.compared(step.otherwise, data.get("otherwise") or (), f"{name}.")
            else:
                result += self._of_changes(step, data, name)
        return result

    def _of_changes(self, step: Deduction, data: Mapping[str, Json], name: str) -> Mismatches:
        """The checker needs just one of the changes, so each of the others is made here."""
        form, core = self.checker.axioms[step.axiom or ""].form, self.checker.core
        start, *others = (core[at] for at in step.elections)
        if not form.about_change:
            idle = others or step.changes or "change" in data
            return flawed(f"step {name} has a change, but its axiom makes none" * bool(idle))
        is_repeated = any(saved in step.changes[:at] for at, saved in enumerate(step.changes))
        result, told = flawed(f"step {name} lists a change twice" * is_repeated), []
        for saved in step.changes:
            try:
                arguments = form.restored(start, saved)
                demand = form.demand(start, arguments)
            except InputError as error:
                return flawed(f"step {name} makes no valid change: {error}")
            if not demand.when or [*map(nameless, demand.others)] != [*map(nameless, others)]:
                return flawed(f"step {name} has a change that does not lead to its elections")
            at = f"step {name}: changes."
            result += compared_whole(saved, form.saved(start, arguments), at)
            changed = demand.to if isinstance(demand, Demand) else None
            told.append(self._of_words(step, data, name, changed))
        return result + min(told, key=lambda each: each.distance)

    def _of_words(
        self, step: Deduction, data: Mapping[str, Json], name: str, changed: Instance | None
    ) -> Mismatches:
        core = self.checker.core
        sentence = {"change": told_step(core, step.elections, changed)}
        items = {*core[step.elections[0]].items, *(changed.items if changed else ())}
        return compared_sentences(data, sentence, items, self.by_other_release, f"step {name}: ")
