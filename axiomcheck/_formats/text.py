"""From a file's bytes to text, and from a typed number to an exact amount."""

import codecs
import contextlib
import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

from axiomcheck._errors import InputError
from axiomcheck._formats.limits import MOST_BYTES, MOST_DIGITS, MOST_SCALE_DIGITS
from axiomcheck._numbers.amounts import Amount, simplest

NO_VALUE = ("none", "null", "nan", "na", "n/a", "#n/a", "-")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class UnknownEncodingError(InputError):
    """The bytes are not Unicode, and nothing in them says which code page they are in."""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            content = b"" if size > MOST_BYTES else file.read(size + 1 if size else MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if max(size, len(content)) > MOST_BYTES:
        raise InputError(f"is larger than the limit of {MOST_BYTES >> 20} MB")
    return content


def _marked_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if len(content) > 3 and content[:4].count(0) == 2:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8"


def decoded(content: bytes, encoding: str | None = None) -> str:
    """The text, with `\\n` for every line end."""
    if content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError("is compressed or a spreadsheet; unpack it, or save it as text")
    chosen = encoding or _marked_encoding(content)
    try:
        text = content.decode(chosen)
    except LookupError:
        raise InputError(f"{encoding!r} is no text encoding; try cp1250 or cp1252") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        kind = UnknownEncodingError if not encoding and chosen == "utf-8" else InputError
        raise kind(
            f"line {line}: not valid {chosen.upper()}; save the file as UTF-8, or name its "
            "encoding, as in --encoding cp1250"
        ) from None
    # An accent may be saved as a character of its own, and the id would then only look the same.
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a\0"))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def amount(text: str, what: str) -> Amount:
    """Reads 75000,5, 1 070 000, 1,070,000.50 and 2001/2. Refuses 75,000, which could be 75."""
    if fraction := re.fullmatch(r"\+?(\d+) */ *(\d+)", text, re.ASCII):
        above, below = (amount(part, what) for part in fraction.groups())
        if not below:
            raise InputError(f"{what} {text!r} divides by zero")
        return simplest(Fraction(above, below))
    if len(text) > 2 * MOST_DIGITS or sum(map(str.isdigit, text)) > MOST_DIGITS:
        raise InputError(f"{what} has more than {MOST_DIGITS} digits")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(
            f"{what} {text!r} could be thousands or a decimal; "
            f"write {re.sub('[.,]', '', text)} or {text.replace(',', '.')}0"
        )
    grouped = re.fullmatch(
        r"([1-9]\d{0,2}([., '’\xa0\u202f])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", text, re.ASCII
    )
    number = grouped[1].replace(grouped[2], "") + (grouped[3] or "") if grouped else text
    if re.fullmatch(r"\+?(\d+([.,]\d*)?|\.\d+)([eE][-+]?[0-2]?\d)?", number, re.ASCII):
        if (value := Fraction(number.replace(",", "."))) >= 10**MOST_DIGITS:
            raise InputError(f"{what} has more than {MOST_DIGITS} digits")
        return simplest(value)
    if re.match(r"[-−]\d", text):
        raise InputError(f"{what} must not be negative")
    raise InputError(f"{what} must be a plain number, not {text!r}")


def whole_numbers(text: str) -> list[int]:
    """What a count could mean, from the least: 4,00 is 4, and 4.000 is 4 or 4000."""
    if text.isascii() and text.isdigit() and len(text) <= MOST_DIGITS:
        return [int(text)]
    spellings = [text]
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        spellings = [f"{text}0", re.sub("[.,]", "", text)]
    values = []
    for spelling in spellings:
        with contextlib.suppress(InputError):
            values.append(amount(spelling, "a count"))
    return [value for value in values if isinstance(value, int)]


def require_common_unit(amounts: Iterable[Amount]) -> None:
    """Rules count in the amounts' common unit, which many unlike fractions make absurdly small."""
    scale, most = 1, 10**MOST_SCALE_DIGITS
    for value in amounts:
        if (scale := math.lcm(scale, value.denominator)) >= most:
            raise InputError(
                f"the costs' common denominator has over {MOST_SCALE_DIGITS:,} digits; round them"
            )
