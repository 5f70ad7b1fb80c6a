"""Elections as JSON, with exact amounts."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._formats.limits import MOST_DECIMALS, MOST_DIGITS, MOST_ITEMS
from axiomcheck._formats.text import require_common_unit
from axiomcheck._model.election import Ballot, checked_instance
from axiomcheck._model.instance import Instance
from axiomcheck._model.profile import bits
from axiomcheck._numbers.amounts import Amount, simplest

Json: TypeAlias = Any
"""What the json module reads and writes."""

_WIDTH = 100
_LONG_LIST = 60
_WRITTEN_AMOUNT = re.compile(r"\s*-?\d{1,60}(\.\d{1,60}|/[1-9]\d{0,60})?\s*")


def _composed(value: object) -> object:
    """Accents that are written as escapes were not composed with the rest of the text."""
    if isinstance(value, list):
        return list(map(_composed, value))
    return unicodedata.normalize("NFC", value) if isinstance(value, str) else value


def _cause(error: json.JSONDecodeError) -> str:
    """Python says what it expected, which for the usual slips is not what is wrong."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if rest.startswith(("//", "/*", "#")):
        return "it allows no comments"
    if rest.startswith("```"):
        return "remove the ``` round it"
    if rest.startswith(("'", "\u201c", "\u201e")):
        return 'text goes in straight double quotes, "so"'
    if before.endswith(",") and rest.startswith(("]", "}")):
        return "it allows no comma before a closing bracket"
    return error.msg if rest.strip() else "it ends early; is the file cut off?"


def parse(text: str) -> Json:
    """JSON data, with decimals kept exact and repeated keys refused."""
    escapes = "\\u" in text

    def once_each(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
        if escapes:
            pairs = [(str(_composed(key)), _composed(value)) for key, value in pairs]
        data = dict(pairs)
        if len(data) < len(pairs):
            ((repeated, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"the key {repeated[:200]!r} is repeated")
        return data

    try:
        return json.loads(text, object_pairs_hook=once_each, parse_float=Decimal)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not JSON ({_cause(error)})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("a number has too many digits") from None


def dumps(data: Json, indent: str = "") -> str:
    """JSON in which whatever fits on a line takes one."""
    if isinstance(data, dict):
        parts = [f"{json.dumps(key)}: {dumps(value, indent + ' ')}" for key, value in data.items()]
    elif isinstance(data, list) and any(isinstance(member, dict | list) for member in data):
        flat = len(data) > _LONG_LIST and "approves" in data[0]
        parts = [json.dumps(member) if flat else dumps(member, indent + " ") for member in data]
    else:
        return json.dumps(data)
    start, end = "{}" if isinstance(data, dict) else "[]"
    if sum(map(len, parts)) + 2 * len(parts) + len(indent) <= _WIDTH:
        return f"{start}{', '.join(parts)}{end}"
    return f"{start}\n{indent} " + f",\n{indent} ".join(parts) + f"\n{indent}{end}"


def plain(value: Json) -> Json:
    """`value` as JSON data. An amount that no JSON number spells exactly becomes "p/q"."""
    if isinstance(value, Mapping):
        return {key: plain(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [plain(member) for member in value]
    if isinstance(value, Fraction | Decimal):
        exact = Fraction(value)
        if exact.denominator == 1:
            return exact.numerator
        return float(exact) if Fraction(repr(float(exact))) == exact else str(exact)
    return value


def amount_from(value: object, place: str) -> Amount:
    if isinstance(value, str) and _WRITTEN_AMOUNT.fullmatch(value):
        value = Fraction(value)
    if isinstance(value, float):
        value = Decimal(repr(value))
    if isinstance(value, bool) or not isinstance(value, int | Decimal | Fraction):
        raise InputError(f"{place} must be a number, not {_shown(value)}")
    if isinstance(value, Decimal):
        if not value.is_finite() or abs(value.adjusted()) > MOST_DIGITS:
            raise InputError(f"{place} must be a finite number of at most {MOST_DIGITS} digits")
        if -int(value.as_tuple().exponent) > MOST_DECIMALS:
            raise InputError(f"{place} has more than {MOST_DECIMALS} decimals")
    if value < 0:
        raise InputError(f"{place} must not be negative")
    if value >= 10**MOST_DIGITS:
        raise InputError(f"{place} has more than {MOST_DIGITS} digits")
    return simplest(Fraction(value))


def _shown(value: Json) -> str:
    return json.dumps(value, default=str)[:40]


def _fields(data: Json, place: str, required: tuple[str, ...], optional: tuple[str, ...]) -> None:
    if not isinstance(data, dict):
        raise InputError(f"{place} must be an object with {', '.join(map(repr, required))}")
    for key in data:
        if key not in required + optional:
            raise InputError(f"{place}: {unknown_name('key', key[:200], required + optional)}")
    for key in required:
        if key not in data:
            raise InputError(f"{place} has no {key!r}")


def election_from(data: Json) -> Instance:
    described = ("format", "name", "title", "description", "comment")
    _fields(data, "the election", ("limit", "costs", "ballots"), described)
    if data.get("format", 1) != 1:
        raise InputError(f"the election has format {_shown(data['format'])}; upgrade axiomcheck")
    if not isinstance(data["costs"], dict) or not data["costs"]:
        raise InputError("'costs' has no items; it must map each item's name to its cost")
    if len(data["costs"]) > MOST_ITEMS:
        raise InputError(f"more than {MOST_ITEMS:,} items are beyond the size limit")
    if not isinstance(data["ballots"], list):
        raise InputError("'ballots' must be a list")
    costs = {i: amount_from(cost, f"the cost of {i!r}") for i, cost in data["costs"].items()}
    require_common_unit(costs.values())
    ballots = [_ballot(ballot, f"ballot {at}") for at, ballot in enumerate(data["ballots"], 1)]
    if not (limit := amount_from(data["limit"], "the limit")):
        raise InputError("the limit must be positive")
    return checked_instance(limit, costs, ballots)


def _ballot(data: Json, place: str) -> Ballot:
    _fields(data, place, ("approves",), ("count",))
    approves, count = data["approves"], data.get("count", 1)
    if not isinstance(approves, list) or not all(type(item) in (str, int) for item in approves):
        raise InputError(f"{place}: 'approves' must be a list of item names")
    if type(count) is not int:
        count = amount_from(count, f"{place}: the count")
    return Ballot(frozenset(map(str, approves)), count)


def election_to(election: Instance) -> dict[str, Json]:
    items, counts = election.items, election.profile.counts
    return {
        "limit": plain(election.limit),
        "costs": plain(election.costs),
        "ballots": [
            {"approves": [items[at] for at in bits(mask)], "count": counts[mask]}
            for mask in sorted(counts)
        ],
    }
