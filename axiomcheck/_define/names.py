"""What each name means, given all the definitions: combined names, clashes and shadowing."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from axiomcheck._define.base import Definition, Fault, kind_name
from axiomcheck._define.families import FamilyAxiom, families
from axiomcheck._define.first_release import is_later
from axiomcheck._define.satisfaction import Approach, Satisfaction
from axiomcheck._errors import AxiomcheckError
from axiomcheck._model.calls import per_call

Key = tuple[str, str]
"""A kind, such as "rule", and a name."""


def key_of(definition: Definition) -> Key:
    return kind_name(type(definition)), definition.name


@dataclass(frozen=True)
class Entry:
    """A name, with its definition or the two that it combines. Those are combined on demand."""

    key: Key
    parts: tuple[Definition, ...]
    listed: bool = True
    given: Definition | None = None

    @property
    def definition(self) -> Definition:
        """Raises if the parts do not go together, as Equal Shares and `cover` do not."""
        return self.given or _combined(*self.parts)

    @property
    def exists(self) -> bool:
        with contextlib.suppress(AxiomcheckError):
            return bool(self.definition)
        return False

    @property
    def builtin(self) -> bool:
        return all(part.origin.builtin for part in self.parts)

    @property
    def place(self) -> str:
        return min(reversed(self.parts), key=lambda part: part.origin.builtin).origin.place

    def __str__(self) -> str:
        return f"{self.key[0]} {self.key[1]!r} ({self.place})"


def entry_of(definition: Definition) -> Entry:
    return Entry(key_of(definition), definition.made_of or (definition,), given=definition)


@per_call
def _combined(maker: Definition, satisfaction: Definition) -> Definition:
    assert isinstance(maker, Approach | FamilyAxiom) and isinstance(satisfaction, Satisfaction)
    return maker(satisfaction) if isinstance(maker, Approach) else maker.extended_to(satisfaction)


def reused(entry: Entry, first: Entry) -> Fault:
    owner = "a built-in one" if first.builtin else f"the one at {first.place}"
    return Fault(f"{entry} reuses the name of {owner}; choose another")


def _rules(definitions: Sequence[Definition]) -> Iterator[Entry]:
    approaches = [d for d in definitions if isinstance(d, Approach)]
    for measure in (d for d in definitions if isinstance(d, Satisfaction)):
        for approach in approaches:
            yield Entry(("rule", f"{approach.name}-{measure.name}"), (approach, measure))


def _axioms(definitions: Sequence[Definition], builtin: bool) -> Iterator[Entry]:
    """Only a user's own satisfaction functions are listed with the built-in families."""
    found = families([d for d in definitions if d.origin.builtin == builtin])
    for measure in (d for d in definitions if isinstance(d, Satisfaction)):
        for family, (axiom, *_) in found.items():
            listed = builtin and not measure.origin.builtin
            yield Entry(("axiom", f"{family}-{measure.name}"), (axiom, measure), listed)


def _distinct(entries: Sequence[Entry]) -> dict[Key, Entry]:
    taken: dict[Key, Entry] = {}
    for entry in entries:
        if (first := taken.setdefault(entry.key, entry)).parts != entry.parts:
            raise reused(*sorted((entry, first), key=lambda clashing: clashing.builtin))
    return taken


class Names:
    """Raises `DefinitionError` if two definitions claim a name, and neither gives way.

    `own` has the users' names and those of the first release. They shadow `later`, which has the
    built-ins added since, and their combinations. `visible` is what a name then means.
    """

    def __init__(self, definitions: Sequence[Definition]) -> None:
        early = [d for d in definitions if not is_later(d)]
        builtin = [d for d in definitions if d.origin.builtin]
        self.own = _distinct([*_rules(early), *map(entry_of, early)])
        self.builtin = _distinct(list(map(entry_of, builtin)))
        self.later = {key: e for key, e in self.builtin.items() if is_later(e.definition)}
        for entry in (*_rules(definitions), *_axioms(definitions, builtin=True)):
            taken = self.own.get(entry.key)
            if not (taken and (taken.builtin or taken.parts == entry.parts)):
                self.later.setdefault(entry.key, entry)
        for entry in _axioms(definitions, builtin=False):
            if entry.key not in self.later:
                self.own.setdefault(entry.key, entry)
        written = list(map(key_of, definitions))
        order = [e.key for e in _rules(definitions) if e.key not in written] + written
        meant = self.later | self.own
        self.visible = {key: meant[key] for key in order if key in meant} | meant

    def shadowing(self) -> Iterator[Entry]:
        """The users' names that hide later built-ins. An approach speaks for all its rules."""
        hiding = [e for key, e in self.own.items() if key in self.later and self.later[key].exists]
        alone = [entry.parts[0] for entry in hiding if len(entry.parts) == 1]
        return (e for e in hiding if len(e.parts) == 1 or not any(p in alone for p in e.parts))
