"""Comparing what a file says with what was recomputed."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from axiomcheck._formats.json_elections import Json, plain

_MOST_SHOWN = 400
_NUMBER = re.compile(r"\d+(?:[,./]\d+)*")
_SET = re.compile(r"(?<={)[^{}]*(?=})")
_EVIDENCE = {
    "violated": "witness",
    "impossible": "core",
    "proved": "proof",
    "bounded": "bounds",
    "possible": "rule",
}
MISSING = "it is missing"


@dataclass(frozen=True)
class Mismatches:
    """`flaws` say what is false. `reworded` tells of sentences that may not be."""

    flaws: tuple[str, ...] = ()
    reworded: tuple[str, ...] = ()

    def __add__(self, other: "Mismatches") -> "Mismatches":
        return Mismatches(self.flaws + other.flaws, self.reworded + other.reworded)

    @property
    def distance(self) -> tuple[int, int]:
        return len(self.flaws), len(self.reworded)


def flawed(flaw: str) -> Mismatches:
    """Just this flaw, or none if it is ""."""
    return Mismatches((flaw,) if flaw else ())


def _normal(value: Json) -> Json:
    """One spelling for each value. A list stands for a set, unless it has numbers."""
    if isinstance(value, Mapping):
        return {_normal(key): _normal(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        members = list(map(_normal, value))
        is_set = all(isinstance(member, str | list | dict) for member in value)
        return sorted(members, key=_written) if is_set else members
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, Decimal) and abs(value.adjusted()) > _MOST_SHOWN:
        return str(value)  # Writing out all its digits could take hours.
    return value if value is None or isinstance(value, bool) else str(plain(value))


def _written(value: Json) -> str:
    return json.dumps(value, sort_keys=True, ensure_ascii=False)


def same(saved: Json, recomputed: Json) -> bool:
    return _written(_normal(saved)) == _written(_normal(recomputed))


def _shown(value: Json) -> str:
    text = json.dumps(plain(value), ensure_ascii=False)
    return text if len(text) <= _MOST_SHOWN else f"{text[:_MOST_SHOWN]}..."


def compared(saved: Mapping[str, Json], recomputed: Mapping[str, Json], at: str = "") -> Mismatches:
    """Compares the keys that both have. A file claims nothing by a key that it leaves out."""
    return Mismatches(
        tuple(
            f"`{at}{key}` should be {_shown(value)}"
            for key, value in recomputed.items()
            if key in saved and not same(saved[key], value)
        )
    )


def compared_whole(
    saved: Mapping[str, Json], recomputed: Mapping[str, Json], at: str
) -> Mismatches:
    """As `compared`, where a key that was not recomputed is a flaw too."""
    extra = (f"`{at}{key}` is no part of it" for key in saved if key not in recomputed)
    return compared(saved, recomputed, at) + Mismatches(tuple(extra))


def compared_sentences(
    saved: Mapping[str, Json],
    recomputed: Mapping[str, str],
    items: Collection[str],
    by_other_release: bool,
    at: str = "",
) -> Mismatches:
    """Only the very same words are confirmed, but another release may have chosen others."""
    result = Mismatches()
    for key, sentence in recomputed.items():
        if key not in saved or same(_with_sorted_sets(saved[key]), _with_sorted_sets(sentence)):
            continue
        found = compared(saved, {key: sentence}, at)
        if by_other_release and _may_be_reworded(saved[key], sentence, items):
            found = Mismatches(reworded=(f"`{at}{key}` now reads {_shown(sentence)}",))
        result += found
    return result


def _with_sorted_sets(sentence: Json) -> Json:
    """A user's axiom may print a set, whose order differs from one run of Python to the next."""
    if not isinstance(sentence, str):
        return sentence
    return _SET.sub(lambda inside: ", ".join(sorted(inside[0].split(", "))), sentence)


def _may_be_reworded(saved: Json, sentence: str, items: Collection[str]) -> bool:
    """Whether it cites some of the numbers and items that the sentence cites, and no others."""
    if not isinstance(saved, str):
        return False
    theirs, ours = _cited(saved, items), _cited(sentence, items)
    # The word "a" may be the article.
    return theirs - {"a"} <= ours and bool(theirs or not ours)


def _cited(sentence: str, items: Iterable[str]) -> set[str]:
    named = {item for item in items if re.search(rf"(?<!\w){re.escape(item)}(?!\w)", sentence)}
    return named | {number.replace(",", "") for number in _NUMBER.findall(sentence)}


def compared_verdict(saved: Mapping[str, Json], keys: Collection[str]) -> Mismatches:
    """Whether the verdict goes with its evidence. `keys` has the kinds that the result can have.

    Bounds, proofs and rules are not rechecked, but a verdict that rests on one must not lack it.
    """
    verdict, needed = saved["verdict"], _EVIDENCE.get(saved["verdict"])
    for shown in ("violated", "impossible"):
        if (key := _EVIDENCE[shown]) in keys and saved.get(key) and verdict != shown:
            return flawed(f'`verdict` is "{verdict}", but a {key} goes only with "{shown}"')
    if needed is None:
        return Mismatches()
    if needed not in keys:
        return flawed(f'`verdict` cannot be "{verdict}" for this question')
    if needed in ("witness", "core"):
        return flawed("" if saved.get(needed) else MISSING)
    lacking = needed in saved and not saved[needed]
    return flawed(f'`verdict` is "{verdict}", but `{needed}` is empty' * lacking)
