"""Running a rule with no algorithm that was chosen from the form of one of its functions."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from axiomcheck._model.instance import Instance

MOST_ITEMS = 12
"""A larger election has too many budgets to compare, so it still needs the fast algorithms."""

_asked: ContextVar[bool] = ContextVar("by_definition", default=False)


@contextmanager
def by_definition() -> Iterator[None]:
    """For replaying a witness, which must not share a mistake with the search that found it."""
    token = _asked.set(True)
    try:
        yield
    finally:
        _asked.reset(token)


def may_use_form(election: Instance) -> bool:
    return not _asked.get() or len(election.items) > MOST_ITEMS or election.profile.large
