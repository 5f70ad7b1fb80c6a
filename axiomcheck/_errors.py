"""The errors that users are meant to read."""

import difflib
import re
from collections.abc import Iterable

_MOST_SUGGESTIONS = 3
_LONGEST_LIST = 400


class AxiomcheckError(Exception):
    """Anything that the command line reports briefly, with exit status 2."""


class InputError(AxiomcheckError, ValueError):
    """A bad name, setting, election or file. The message names the cause and the place."""


class DefinitionError(AxiomcheckError):
    """A rule, satisfaction function or axiom misbehaved."""


class TooLargeError(AxiomcheckError):
    """An exact answer is out of reach at this size, and no approximate one is given."""


class InternalError(AxiomcheckError):
    """Two parts of axiomcheck contradict each other, so neither is reported as a verdict."""


class NotEncodableError(Exception):
    """A definition did something that solver terms cannot follow."""


class NoProofError(Exception):
    """No proof is offered. That says nothing about whether the axiom holds."""


class OutOfTime(BaseException):
    """Time ran out. Not an `Exception`, so that a definition's own `except` lets it through."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest valid ones, and all of them if few."""
    valid = list(known)
    nearest = _nearest(name, valid)
    advice = f"; did you mean {' or '.join(map(repr, nearest))}?" if nearest else ""
    if valid and len(choices := ", ".join(valid)) <= _LONGEST_LIST:
        advice += f" (choose from {choices})"
    return InputError(f"unknown {kind} {name!r}{advice}")


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower().replace("+", " plus "))


def _nearest(name: str, valid: list[str]) -> list[str]:
    """The shortest names that have all its words, or else the one that is spelt most like it."""
    words = _words(name)
    if words and (longer := [other for other in valid if {*words} <= {*_words(other)}]):
        fewest = min(len(_words(other)) for other in longer)
        return [other for other in longer if len(_words(other)) == fewest][:_MOST_SUGGESTIONS]
    spellings = {"-".join(_words(other)): other for other in reversed(valid)}
    closest = difflib.get_close_matches("-".join(words), spellings, n=1, cutoff=0)
    return [spellings[spelling] for spelling in closest]


def missing_extra(what: str, extra: str) -> AxiomcheckError:
    """The error for a feature whose optional dependency is not installed."""
    return AxiomcheckError(
        f"{what} needs the {extra!r} extra; in the checkout, run: pip install '.[{extra}]'"
    )
