"""A proof in words. Each argument is written once, in docs/theorems.md, and is read from there."""

import functools
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from axiomcheck._ir.nodes import Node, PartialSum, walk
from axiomcheck._ir.printing import show
from axiomcheck._model.grammar import listed
from axiomcheck._model.results import Proof, Step
from axiomcheck._model.sources import BUILTIN

_HEADING = re.compile(r"### (\w+ (\d+)): (.*)")
_CITATION = re.compile(r"\[(\w+\s(\d+))\]\(#[^)]*\)")


class Derivation(NamedTuple):
    """The titles of the theorems that were applied, and the steps that Z3 discharged for them."""

    schema: str
    titles: list[str]
    steps: list[Step]
    setting: str = ""
    """What the theorems' symbols stand for here."""


class Result(NamedTuple):
    """A definition, a lemma or a theorem of the manual. `cites` has the numbers of others."""

    title: str
    paragraphs: list[str]
    cites: set[int]


@functools.cache
def results() -> dict[int, Result]:
    page = (BUILTIN / "docs" / "theorems.md").read_text(encoding="utf-8")
    found = {}
    for section in re.split(r"\n(?=#)", page):
        heading, _, body = section.partition("\n")
        if match := _HEADING.fullmatch(heading):
            label, number, title = match.groups()
            plain = _CITATION.sub(r"\1", f"{label} ({title}). {body.strip()}").replace("`", "")
            paragraphs = [" ".join(paragraph.split()) for paragraph in plain.split("\n\n")]
            cites = {int(cited) for _, cited in _CITATION.findall(body)}
            found[int(number)] = Result(title, paragraphs, cites)
    return found


def _with_citations(titles: Iterable[str]) -> list[Result]:
    """The results with these titles, and then all that they rest on, in the order of the page."""
    numbers = {result.title: number for number, result in results().items()}
    applied = [numbers[title] for title in dict.fromkeys(titles)]
    needed = list(applied)
    for number in needed:  # The list grows as it is read.
        needed += results()[number].cites - {*needed}
    cited = [number for number in results() if number in needed and number not in applied]
    return [results()[number] for number in (*applied, *cited)]


def written_proof(derivation: Derivation, forms: Mapping[str, Node]) -> Proof:
    """What is special to this proof comes first, and the general definitions last."""
    parts = (node for form in forms.values() for node in walk(form))
    has_a_series = any(isinstance(node, PartialSum) for node in parts)
    titles = list(dict.fromkeys(derivation.titles))
    applied = listed([f'"{title}"' for title in titles])
    paragraphs = [
        *(f"{whose}, as read from its code. {show(form)}" for whose, form in forms.items()),
        f"The proof applies {applied}. {derivation.setting}".strip(),
    ]
    for place, result in enumerate(_with_citations([*titles, *["Series"] * has_a_series])):
        paragraphs += ["The proof rests on these definitions and results."] * (place == len(titles))
        paragraphs += result.paragraphs
    return Proof(derivation.schema, "\n\n".join(paragraphs), _numbered(derivation.steps))


def _numbered(steps: list[Step]) -> tuple[Step, ...]:
    """Each script once. Steps that say the same are numbered: they are branches of the axiom."""
    distinct = list(dict.fromkeys(steps))

    def numbered(step: Step) -> Step:
        alike = [other for other in distinct if other.claim == step.claim]
        case = f" (Case {alike.index(step) + 1} of {len(alike)}.)" * (len(alike) > 1)
        return Step(step.name, step.claim + case, step.smtlib)

    return tuple(map(numbered, distinct))
