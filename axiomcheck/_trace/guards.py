"""What must hold before anything relies on what a definition did with symbolic values."""

from collections.abc import Iterable
from pathlib import Path

from axiomcheck._errors import NotEncodableError
from axiomcheck._model.snapshots import snapshot
from axiomcheck._model.sources import reachable_functions
from axiomcheck._numbers.sealed import refuse
from axiomcheck._trace.inspections import inspections


def require_traceable(function: object, sets: bool = False) -> None:
    """No value can notice that its type or its identity is asked, so the source must not ask.

    With `sets`, the function is to get symbolic items and sets, and not only symbolic numbers.
    """
    for reached in reachable_functions(function):
        places = inspections(reached, reached is function, sets)
        # In `type(x) is int`, the call is the more telling of the two.
        for what, line in sorted(places, key=lambda found: found[0] == "`is`"):
            raise NotEncodableError(
                f"{what}, which could tell a symbolic value from a plain one "
                f"({Path(reached.__code__.co_filename).name}, line {line})"
            )


class Memory:
    """All that some functions can reach. One traced call would not show what they keep there."""

    def __init__(self, functions: Iterable[object]) -> None:
        self._functions = list(functions)
        self._before = snapshot(self._functions, thorough=True)

    def require_unchanged(self) -> None:
        now = snapshot(self._functions, thorough=True)
        if self._before is None or now is None:
            refuse("a definition that holds an object in which it could keep notes unseen")
        if not now.matches(self._before):
            refuse("a definition that changes a variable or an object outside its own call")


def require_same(traced: object, plain: object, where: str) -> None:
    if traced != plain:
        raise NotEncodableError(f"a definition whose formula differs from its result on {where}")
