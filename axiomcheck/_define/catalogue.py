"""Finding definitions by name: the built-in ones, those of plugins, and those of loaded files."""

import functools
import os
import warnings
from collections.abc import Callable, Iterable
from fractions import Fraction
from importlib.metadata import entry_points
from pathlib import Path
from typing import TypeVar

from axiomcheck._define.approaches import Greedy, Max, Prop
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.base import Definition, fault_of, kind_name, same
from axiomcheck._define.domains import Domain
from axiomcheck._define.families import FamilyAxiom, families
from axiomcheck._define.loading import definitions_in, run_file
from axiomcheck._define.names import Entry, Names, entry_of, reused
from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import Approach, FrameworkRule, Satisfaction
from axiomcheck._errors import DefinitionError, InputError, unknown_name
from axiomcheck._model import paper
from axiomcheck._model.answers import Answer
from axiomcheck._model.results import Cell
from axiomcheck._model.sources import BUILTIN
from axiomcheck._numbers.amounts import simplest

_Kind = TypeVar("_Kind", bound=Definition)

_by_source: dict[str, list[Definition]] = {}


def _sources() -> dict[str, list[Definition]]:
    # Files look up earlier definitions while they load, so this is entered again meanwhile.
    if not _by_source:
        _by_source["approaches"] = [Max, Greedy, Prop]
        try:
            for folder in ("rules", "axioms", "domains"):
                for path in sorted((BUILTIN / folder).glob("*.py")):
                    _add(str(path), definitions_in(run_file(path)))
        except BaseException:
            _by_source.clear()
            raise
        for entry in sorted(entry_points(group="axiomcheck"), key=lambda entry: entry.name):
            try:
                _add(entry.value, definitions_in(entry.load()))
            except Exception as error:
                warnings.warn(f"the plugin {entry.name!r} is left out: {error}", stacklevel=1)
    return _by_source


def contents() -> dict[str, list[Definition]]:
    """All that has been loaded, for a worker that is to look names up as this process does."""
    return dict(_by_source)


def restore(loaded: dict[str, list[Definition]]) -> None:
    _by_source.clear()
    _by_source.update(loaded)


@functools.lru_cache(maxsize=8)
def _names_of(definitions: tuple[Definition, ...]) -> Names:
    return Names(definitions)


def _names() -> Names:
    return _names_of(tuple(d for listed in _sources().values() for d in listed))


def _add(source: str, definitions: Iterable[Definition]) -> None:
    """Register what one source defines, in place of what it defined before; or nothing."""
    others = [d for name, listed in _by_source.items() if name != source for d in listed]
    new = [d for d in dict.fromkeys(definitions) if d not in others]
    names = _names_of((*others, *new))
    _by_source[source] = new
    for entry in names.shadowing():
        if any(part in new for part in entry.parts):
            _warn_of_shadow(entry)


def _warn_of_shadow(entry: Entry) -> None:
    advice = "yours is used; rename it to reach the built-in one"
    warnings.warn(f"{entry} shadows a built-in {entry.key[0]}: {advice}", stacklevel=1)


def load(path: str | os.PathLike[str]) -> None:
    """Run a Python file, and make its definitions known by name. Load only files you trust."""
    _sources()
    definitions = list(definitions_in(run_file(Path(path))))
    if all(definition.origin.builtin for definition in definitions):
        raise DefinitionError(
            f"{path} defines no rule, axiom, domain, approach or satisfaction function"
        )
    _add(str(Path(path).resolve()), definitions)


def known(kind: type[_Kind]) -> dict[str, _Kind]:
    """Every definition of a kind, by name. Rules include each approach on each satisfaction."""
    entries = (e for e in _names().visible.values() if kind_name(kind) in (e.key[0], "definition"))
    listed = (entry.definition for entry in entries if entry.listed and entry.exists)
    found = {definition.name: definition for definition in listed if isinstance(definition, kind)}
    return {name: found[name] for name in (*paper.RULES, *paper.AXIOMS) if name in found} | found


def _find(kind: type[_Kind], name: str, later: bool | None = None) -> _Kind:
    """A saved result says whether it means a `later` built-in, whatever the name means today."""
    names, key = _names(), (kind_name(kind), name)
    entry = (names.visible if later is None else names.later if later else names.own).get(key)
    if entry and isinstance(entry.definition, kind):
        return entry.definition
    if key in names.visible:
        saved, other = ("built-in", "your own") if later else ("user's", "a built-in one")
        raise InputError(f"the result was saved with a {saved} {key[0]} {name!r}, not {other}")
    if misplaced := known(Definition).get(name):
        raise _wrong_kind(kind, misplaced)
    if kind is DefinedRule and name.endswith((".pb", ".json")):
        raise InputError(f"{name!r} names a file where a rule belongs; check their order")
    if kind is DefinedRule and name == "city":
        raise InputError("`city` is a file's own rule, for run, audit and read_rule(path) only")
    raise unknown_name(kind_name(kind), name, known(kind))


def _wrong_kind(kind: type[Definition], given: object) -> InputError:
    if isinstance(given, Satisfaction) and kind is DefinedRule:
        return InputError(
            f"{given.name!r} is a satisfaction function, not a rule. An approach makes a rule of "
            f"it: write Max(...), Greedy(...) or Prop(...), or a name such as max-{given.name}"
        )
    if isinstance(given, Approach) and kind is DefinedRule:
        return InputError(
            f"{given.name!r} is an approach, not a rule. It needs a satisfaction function, as in "
            f"{given.name}-cost"
        )
    if isinstance(given, DefinedRule | Axiom):
        return InputError(
            f"{given!r} stands where {kind_name(kind)}s belong; the rule comes first, and then "
            "the axiom"
        )
    return InputError(f"{given!r} is no {kind_name(kind)}; declare it with @{kind_name(kind)}")


def find_rule(name: str, *, per: Satisfaction | None = None) -> DefinedRule:
    """The rule of this name. Options follow colons, as in `mes-cost-add1:step=100`.

    With `per`, the name is that of an approach, as in `find_rule("mes", per=mine)`.
    """
    if not isinstance(name, str):
        raise InputError(f"find_rule takes a name, not {name!r}")
    return _rule(name) if per is None else _find(Approach, name)(per)


def _rule(name: str, later: bool | None = None) -> DefinedRule:
    base, *settings = name.split(":")
    found = _find(DefinedRule, base, later)
    for setting in settings:
        option, _, value = setting.partition("=")
        try:
            number = simplest(Fraction(value))
        except (ValueError, ZeroDivisionError):
            raise InputError(f"{name}: write an option as {base}:OPTION=NUMBER") from None
        found = found.using(**{option: number})
    return found


def find_axiom(name: str, *, per: Satisfaction | None = None) -> Axiom:
    """The axiom of this name. With `per`, name a family, as in `find_axiom("ejr", per=mine)`."""
    if per is None:
        return _find(Axiom, name)
    if not isinstance(per, Satisfaction):
        raise InputError(f"per= takes a function marked @satisfaction, not {per!r}")
    return _member(name, per, known(Axiom).values())


def _member(family: str, satisfaction: Satisfaction, axioms: Iterable[Definition]) -> Axiom:
    declared = families(axioms)
    if not (members := declared.get(family)):
        raise unknown_name("family of axioms", family, declared)
    listed = next((axiom for axiom in members if axiom.satisfaction is satisfaction), None)
    return listed or members[0].extended_to(satisfaction)


def following_from(axiom: Axiom, among: list[Axiom]) -> list[Axiom]:
    """Those of the other axioms that it is declared to imply, directly or not."""
    reached = [axiom]
    for stronger in reached:
        for name in stronger.implies:
            weaker = _implied(stronger, name, among)
            if weaker is None and stronger in among:
                raise fault_of(stronger, f"implies an {unknown_name('axiom', name, known(Axiom))}")
            if weaker and not any(same(weaker, other) for other in reached):
                reached.append(weaker)
    return [other for other in among if any(same(other, weaker) for weaker in reached[1:])]


def _implied(axiom: Axiom, name: str, among: list[Axiom]) -> Axiom | None:
    """A built-in axiom speaks of built-in ones, even where a user's has taken the name."""
    names = _names()
    if isinstance(axiom, FamilyAxiom) and axiom.made_of:
        family = name.removesuffix(f"-{axiom.satisfaction.name}")
        meant = names.builtin if axiom.made_of[0].origin.builtin else names.builtin | names.own
        written = [e.definition for e in meant.values() if e.key[0] == "axiom" and e.listed]
        if family in families(written):
            return _member(family, axiom.satisfaction, written)
    entry = (names.builtin if axiom.origin.builtin else names.visible).get(("axiom", name))
    given = (other for other in among if other.name == name and not axiom.origin.builtin)
    found = next(given, entry and entry.definition)
    return found if isinstance(found, Axiom) else None


def _was_later(saved: Cell | Answer, role: str) -> bool | None:
    return None if saved.later_builtins is None else role in saved.later_builtins


def saved_rule(cell: Cell) -> DefinedRule:
    """What the name meant when the cell was saved, even if it means something else now."""
    return _rule(cell.rule, _was_later(cell, "rule"))


def built_in_rule(name: str) -> DefinedRule:
    """Ours, even if a user's rule has taken the name."""
    return _rule(name, ("rule", name.partition(":")[0]) in _names().later)


def built_in_axiom(name: str) -> Axiom:
    return _find(Axiom, name, ("axiom", name) in _names().later)


def saved_axiom(cell: Cell) -> Axiom:
    return _find(Axiom, cell.axiom, _was_later(cell, "axiom"))


def saved_domains(saved: Cell | Answer) -> tuple[Domain, ...]:
    return tuple(_find(Domain, name, _was_later(saved, f"domain {name}")) for name in saved.domain)


def rule_in(answer: Answer, name: str) -> DefinedRule:
    """What the name meant when the answer was saved."""
    return _rule(name, _was_later(answer, f"rule {name}"))


def axiom_in(answer: Answer, name: str) -> Axiom:
    return _find(Axiom, name, _was_later(answer, f"axiom {name}"))


def find_satisfaction(name: str) -> Satisfaction:
    """The satisfaction function of this name."""
    return _find(Satisfaction, name)


Approach.look_up = find_satisfaction


def _select(
    kind: type[_Kind], wanted: object, default: Iterable[str], find: Callable[[str], _Kind]
) -> list[_Kind]:
    if isinstance(wanted, str):
        wanted = known(kind) if wanted == "all" else [n.strip() for n in wanted.split(",") if n]
    wanted = default if wanted is None else wanted
    chosen: dict[str, _Kind] = {}
    for entry in wanted if isinstance(wanted, Iterable) else [wanted]:
        definition = find(entry) if isinstance(entry, str) else entry
        if not isinstance(definition, kind):
            raise _wrong_kind(kind, entry)
        first = chosen.setdefault(definition.name, definition)
        if not isinstance(entry, str):
            _require_free_name(definition, first)
    if not chosen:
        raise InputError(f"name at least one {kind_name(kind)}")
    return list(chosen.values())


def _require_free_name(given: Definition, first: Definition) -> None:
    """`first` is the earliest of this name among those that were given with it."""
    names, entry = _names(), entry_of(given)
    if not same(first, given):
        raise reused(entry, entry_of(first))
    if entry.builtin:
        return
    if (released := names.own.get(entry.key)) and released.builtin:
        raise reused(entry, released)
    later = names.later.get(entry.key)
    if later and later.parts != entry.parts and not released and later.exists:
        _warn_of_shadow(entry)


def select_rules(wanted: object) -> list[DefinedRule]:
    """From rules or their names, "A,B", "all", or None for the paper's."""
    return list(map(_made_again, _select(DefinedRule, wanted, paper.RULES, find_rule)))


def _made_again(rule: DefinedRule) -> DefinedRule:
    """An `@approach` looks at its satisfaction function, which may have changed since it did."""
    if rule.origin.builtin or not rule.made_of or isinstance(rule, FrameworkRule):
        return rule
    approach, satisfaction = rule.made_of
    assert isinstance(approach, Approach) and isinstance(satisfaction, Satisfaction)
    made = approach(satisfaction)
    return made if made.name == rule.name else made.using(**rule.options)


def select_axioms(wanted: object) -> list[Axiom]:
    """From axioms or their names, "A,B", "all", or None for the paper's."""
    return _select(Axiom, wanted, paper.AXIOMS, find_axiom)


def select_domains(wanted: object) -> tuple[Domain, ...]:
    """From domains or their names, "A,B", or None for every election."""
    if wanted is None or wanted in ((), []):
        return ()
    return tuple(_select(Domain, wanted, (), lambda name: _find(Domain, name)))
