"""Rebuilding a cell's witness from its first election and the axiom's arguments."""

from collections.abc import Mapping
from dataclasses import dataclass

from axiomcheck._audit import given_outcome
from axiomcheck._decide.witness import narrated
from axiomcheck._formats.json_elections import Json
from axiomcheck._model.evidence import Case
from axiomcheck._model.grammar import braced
from axiomcheck._model.instance import Instance
from axiomcheck._model.results import Scene, Witness
from axiomcheck._question.question import Question, Winners
from axiomcheck._replay.comparing import (
    Mismatches,
    compared,
    compared_sentences,
    compared_whole,
    flawed,
)
from axiomcheck._replay.long_changes import long_violation
from axiomcheck._replay.outcomes import NOT_VIOLATED, Objections
from axiomcheck._winners.by_definition import by_definition

_WRONG_NUMBER = "it has the wrong number of elections for this axiom"
_UNTOLD_BALLOTS = "the ballots change."
"""All that version 0.1.0 said of a change to several ballots. It listed no item as changed."""


@dataclass(frozen=True)
class SavedWitness:
    """A witness as it was read, with the `data` that it was read from."""

    witness: Witness
    data: Mapping[str, Json]
    by_other_release: bool
    audited: bool

    @by_definition()
    def mismatches(self, question: Question) -> Mismatches:
        """Raises `InputError` if the witness names an outcome or a change that cannot be."""
        witness, form = self.witness, question.axiom.form
        election, scenes = witness.before.instance, _scenes(witness)
        if (len(scenes) > 1) != form.about_change:
            return flawed(_WRONG_NUMBER)
        if not all(question.in_domain(scene.instance) for scene in scenes.values()):
            return flawed("an election of it is outside the domain")
        if isinstance(question.rule, given_outcome.GivenOutcome):
            question.rule = given_outcome.saved(question.axiom, election, witness.before.winners)
        for when, scene in scenes.items():
            if flaw := _wrong_winners(question, scene, when):
                return flawed(flaw)
        # In the saved order, so that the same budgets are found to be at fault.
        known = {scene.instance: scene.winners for scene in reversed(scenes.values())}
        case = Case(election, form.restored(election, witness.change))
        if form.about_change:
            return self._of_change(question, case, known)
        blamed = witness.change.get("outcome")
        winners = sorted(known[election], key=lambda budget: election.ordered(budget) != blamed)
        objections = Objections(question, election, tuple(winners), witness.change, self._with)
        return objections.closest([case])

    def _of_change(
        self, question: Question, case: Case, known: dict[Instance, Winners]
    ) -> Mismatches:
        found = None
        if self.audited and self.witness.after:
            found = long_violation(question, case, self.witness.after.instance, known)
        found = found or question.examine(case.election, [case.arguments], known)[1]
        return self._with(narrated(question, found)) if found else flawed(NOT_VIOLATED)

    def _with(self, rebuilt: Witness) -> Mismatches:
        ours, theirs, data = _scenes(rebuilt), _scenes(self.witness), dict(self.data)
        if ours.keys() != theirs.keys():
            return flawed(_WRONG_NUMBER)
        if any(ours[when].instance != theirs[when].instance for when in ours):
            if rebuilt.electorates:
                return flawed("its electorates are not those that the axiom joins")
            return flawed("the second election is not what the change makes of the first")
        result = compared_whole(self.witness.change, rebuilt.change, "change.")
        if not isinstance(data.get("change", {}), dict):
            result += compared(data, {"change": rebuilt.change})
        if self.by_other_release and str(data.get("action")).endswith(_UNTOLD_BALLOTS):
            data = {key: value for key, value in data.items() if key not in ("action", "changed")}
            result += Mismatches(reworded=(f'`action` and `changed` now say "{rebuilt.action}"',))
        items = {item for scene in ours.values() for item in scene.instance.items}
        sentences = {"action": rebuilt.action, "fault": rebuilt.fault}
        result += compared_sentences(data, sentences, items, self.by_other_release)
        return result + compared(data, {"changed": rebuilt.changed, "lost": rebuilt.lost})


def _scenes(witness: Witness) -> dict[str, Scene]:
    """Each under the words that a message has for it."""
    scenes = {"of the election": witness.before}
    if witness.after:
        scenes = {"before the change": witness.before, "after the change": witness.after}
    return scenes | {f"of electorate {n}": scene for n, scene in enumerate(witness.electorates, 1)}


def _wrong_winners(question: Question, scene: Scene, when: str) -> str:
    winners = question.winners(scene.instance)
    if len(scene.winners) == len(winners) and set(scene.winners) == set(winners):
        return ""
    return f"the winners {when} are {', '.join(braced(scene.instance, w) for w in winners[:5])}"
