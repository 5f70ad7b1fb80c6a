"""What a reader gives for a definition that has no form."""

import re
from collections.abc import Callable
from typing import TypeVar

from axiomcheck._define.base import Definition, why_not_symbolic
from axiomcheck._ir.forms import Unread

_Form = TypeVar("_Form")


def or_unread(definition: Definition, read: Callable[[], _Form]) -> _Form | Unread:
    """A definition that raises is declined too. A plain run will report its error properly."""
    try:
        return read()
    except Exception as error:
        reason = why_not_symbolic(error)
        has_a_line = re.search(r", line \d+\)$", reason)
        return Unread(reason if has_a_line else f"{reason} ({definition.origin.place})")
