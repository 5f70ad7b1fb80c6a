"""Checking an impossibility step by step, with no solver and none of the code that found it.

Each election starts with all its budgets. A step may strike one out only if the judge of violations
finds one, whatever is still open to the step's other elections. The proof must leave some election
with no budget.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import PlainRule
from axiomcheck._errors import AxiomcheckError, InputError
from axiomcheck._model.answers import Deduction
from axiomcheck._model.election import Election, instance_of
from axiomcheck._model.grammar import braced
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._question.question import Question, Violation
from axiomcheck._theory.unnamed_elections import every_part, nameless
from axiomcheck._timing.deadline import poll

Open = dict[int, set[Budget]]


class _UnlistedError(AxiomcheckError):
    """The axiom asked about an election that the step does not name."""


def violation_of(
    axiom: Axiom,
    outcomes: Sequence[tuple[Instance, Budget]],
    changes: Sequence[Mapping[str, object]] = (),
    domains: tuple[Domain, ...] = (),
) -> tuple[Question, Violation | None]:
    """Judges, on the first election, a rule that has these outcomes and that sees no names.

    Without `changes`, every value of the axiom's parameters is tried.
    """
    table = {nameless(election): election.mask(outcome) for election, outcome in outcomes}

    def listed(election: Election) -> Budget:
        if (mask := table.get(nameless(asked := instance_of(election)))) is None:
            raise _UnlistedError
        return asked.named(mask)

    first = outcomes[0][0]
    rule = PlainRule(listed, None, False, False)
    question = Question(rule, axiom, "order", every_part(first), domains=domains)
    choices = [axiom.form.restored(first, saved) for saved in changes]
    return question, question.examine(first, choices or None)[1]


@dataclass(frozen=True)
class Checker:
    axioms: Mapping[str, Axiom]
    domains: tuple[Domain, ...]
    core: Sequence[Instance]

    def flaw(self, proof: Sequence[Deduction]) -> str:
        """Why the proof is false; "" if it is true."""
        for number, election in enumerate(self.core, 1):
            if min(election.limit, election.voters, *election.prices) <= 0:
                return f"E{number} lacks a voter, or has an amount that is not positive"
            if not all(domain.condition(election) for domain in self.domains):
                return f"E{number} is outside the domain"
        if len(set(map(nameless, self.core))) < len(self.core):
            return "two of its elections differ only in names"
        budgets = (set(map(each.named, nameless(each).budgets())) for each in self.core)
        return self._flaw(proof, dict(enumerate(budgets)), "")

    def _flaw(self, steps: Sequence[Deduction], left: Open, within: str) -> str:
        for number, step in enumerate(steps, 1):
            poll()
            name, at = f"{within}{number}", step.election
            if not {at, *step.elections} <= left.keys():
                return f"step {name} names an election that is not in the core"
            if {*step.excludes, *step.leaves} != left[at]:
                return f"step {name} does not list the budgets that are open to E{at + 1}"
            if step.axiom is None:
                flaw = self._flaw(step.otherwise, left | {at: set(step.excludes)}, f"{name}.")
            else:
                flaw = (flaw := self._unfounded(step, left)) and f"step {name} {flaw}"
            if flaw:
                return flaw
            left = left | {at: set(step.leaves)}
        if all(left.values()):
            return f"{f'step {within[:-1]}' if within else 'it'} reaches no contradiction"
        return ""

    def _unfounded(self, step: Deduction, left: Open) -> str:
        axiom, places = self.axioms.get(step.axiom or ""), list(dict.fromkeys(step.elections))
        if axiom is None:
            return f"uses {step.axiom}, which is not one of the axioms"
        if step.election not in places or (axiom.form.about_change and not step.changes):
            return "does not say how the axiom is applied"
        supposed = left | {step.election: set(step.excludes)}
        choices = ([(self.core[at], b) for b in sorted(supposed[at], key=sorted)] for at in places)
        for outcomes in itertools.product(*choices):
            poll()
            try:
                if violation_of(axiom, outcomes, step.changes, self.domains)[1] is None:
                    chosen = " with ".join(braced(*outcome) for outcome in outcomes)
                    return f"does not follow: {axiom.name} allows {chosen}"
            except _UnlistedError:
                return "makes a change that does not lead to the election that it names"
            except InputError as error:
                return f"makes no valid change: {error}"
        return ""
