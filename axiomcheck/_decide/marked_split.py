"""A violation with its split as one election, so that shrinking carries the split along.

Splits of a large cost are too many to be listed afresh for each smaller election. So the parts
stand in the election as items, and are merged again for each test.
"""

import itertools
from dataclasses import dataclass

from axiomcheck._decide.shrink import Weight, relettered, weight
from axiomcheck._define.parameters import Split, split_at
from axiomcheck._model.evidence import Case
from axiomcheck._model.instance import Instance
from axiomcheck._numbers.terms import as_amount
from axiomcheck._question.question import Question

_MOST_CHOICES = 100


@dataclass(frozen=True)
class MarkedSplit:
    """If the axiom splits nothing, `split` is None and the elections stay as they are."""

    question: Question
    split: Split | None

    def election(self, case: Case) -> Instance:
        if not self.split:
            return case.election
        parts = {name: as_amount(cost) for name, cost in self.split.parts.items()}
        return case.election.replace([self.split.item], parts)

    def weight(self, marked: Instance) -> Weight:
        return *weight(self._merged(marked)), len(marked.items)

    def violation(self, marked: Instance) -> Case | None:
        question, election, parts = self.question, self._merged(marked), self._parts(marked)
        form, given = question.axiom.form, dict[str, object]()
        plain = relettered(election)
        if form.split:
            if len(parts) < 2:
                return None
            cuts = itertools.accumulate(int(marked.cost(part)) for part in parts[:-1])
            given[form.split] = split_at(plain, plain.items[election.place(parts[0])], cuts)
        choices = form.choices(plain, question.parts, given)
        return question.examine(plain, itertools.islice(choices, _MOST_CHOICES))[1]

    def _parts(self, marked: Instance) -> list[str]:
        return [item for item in marked.items if self.split and item in self.split.parts]

    def _merged(self, marked: Instance) -> Instance:
        parts = self._parts(marked)
        return marked.replace(parts, {parts[0]: marked.cost(parts)}) if parts else marked
