"""Where a traced run stands: the branches that it has taken, and the loops that it is in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, NoReturn, TypeAlias, TypeVar

from axiomcheck._ir.build import choice, negation
from axiomcheck._ir.nodes import Loop, Node, Sort, Truth, Var
from axiomcheck._numbers.explorer import Path, every_path
from axiomcheck._numbers.sealed import refuse

_Result = TypeVar("_Result")
Guards: TypeAlias = tuple[Node, ...]
"""Conditions and `Loop`s, the outermost first."""
Function: TypeAlias = Callable[..., Any]
Consumer: TypeAlias = Callable[[Any], object]

PARAMETER = 1
"""The serial of an axiom's parameters. Loops take later ones, and fixed variables have 0."""

_MOST_GUARDS = 64
_MOST_RUNS = 1_000
_TOO_OFTEN = "a definition that branches too often"

CURRENT: ContextVar[Trace] = ContextVar("trace")


def current() -> Trace:
    return CURRENT.get(None) or refuse("a symbolic value that was kept from an earlier call")


class Trace:
    """With `eager`, every condition is a branch at once, so the function sees only real `bool`s.

    `rewrite` gives the copy of a function whose loops can be followed, if that is being tried.
    """

    def __init__(
        self, eager: bool, rewrite: Callable[[Function], Function] | None, item_hash: int
    ) -> None:
        self.eager, self.rewrite, self.item_hash = eager, rewrite, item_hash
        self.has_hashed_an_item = self.needs_rewriting = False
        self.on_mutable_sets: set[str] = set()
        """The operators that had a plain `set` on their left, and a symbolic one on their right."""
        self.positive: set[Node] = set()
        """Numbers that are above 0 in every election that the form is for."""
        self.after_each_run: Callable[[], None] = lambda: None
        self._guards: list[Node] = []
        self._paths: list[Path] = []
        self._runs, self._serial = 0, PARAMETER
        self._spent: frozenset[object] = frozenset()

    @property
    def loops(self) -> list[Loop]:
        return [guard for guard in self._guards if isinstance(guard, Loop)]

    def prepared(self, function: Function) -> Function:
        """The function, as it must be called during this trace."""
        return self.rewrite(function) if self.rewrite else function

    def needs_source(self, what: str) -> NoReturn:
        """Refuse what operators cannot follow, and ask for another try with rewritten loops."""
        self.needs_rewriting = True
        refuse(what)

    def variable(self, name: str, sort: Sort) -> Var:
        """One that is new on this path. Paths that exclude each other may get the same."""
        self._serial += 1
        return Var(name, sort, self._serial)

    def spend(self, token: object) -> None:
        """Note that an iterator is used up on this path."""
        if token in self._spent:
            refuse("a second pass over an iterator")
        self._spent |= {token}

    def branch(self, condition: Node) -> bool:
        """Whether the condition holds on this path. Another path gets the other answer."""
        if isinstance(condition, Truth):
            return condition.value
        if condition in self._guards or negation(condition) in self._guards:
            return condition in self._guards
        if len(self._guards) >= _MOST_GUARDS:
            refuse(_TOO_OFTEN)
        answer = self._paths[-1].choose()
        self._guards.append(condition if answer else negation(condition))
        return answer

    def explore(
        self, run: Callable[[], _Result], within: Sequence[Node] = ()
    ) -> list[tuple[Guards, _Result]]:
        """Each path through `run`, as its branches and its result, under some further guards."""
        if any(guard in self.loops for guard in within):
            refuse("a loop over a list inside another loop over the same list")
        depth, serial, spent = len(self._guards), self._serial, self._spent
        serials, spendings = [serial], [spent]

        def follow(path: Path) -> tuple[Guards, _Result]:
            self._runs += 1
            if self._runs > _MOST_RUNS:
                refuse(_TOO_OFTEN)
            self._serial, self._spent = serial, spent
            self._paths.append(path)
            self._guards += within
            result = run()
            branches = tuple(self._guards[depth + len(within) :])
            del self._guards[depth:], self._paths[-1]
            serials.append(self._serial)
            spendings.append(self._spent)
            if not self._paths:
                self.after_each_run()
            return branches, result

        results = list(every_path(follow))
        self._serial, self._spent = max(serials), frozenset().union(*spendings)
        return results

    def merged(self, run: Callable[[], Node], within: Sequence[Node] = ()) -> Node:
        """One number or condition that is the result of `run`, whichever branches it takes."""
        return decision_tree(self.explore(run, within))

    def collect(self, produce: Callable[[Consumer], object]) -> list[tuple[Guards, Any]]:
        """Each value that `produce` hands to its consumer, with the guards under which it does."""
        depth, paths, found = len(self._guards), len(self._paths), []

        def consume(value: object) -> None:
            if not any(path.is_repeating for path in self._paths[paths:]):
                found.append((tuple(self._guards[depth:]), value))

        self.explore(lambda: produce(consume))
        return found


def decision_tree(paths: list[tuple[Guards, Node]], depth: int = 0) -> Node:
    """The paths share their first `depth` branches, and so asked the same question next."""
    if len(paths) == 1:
        return paths[0][1]
    asked = paths[0][0][depth]
    then = [path for path in paths if path[0][depth] == asked]
    otherwise = paths[len(then) :]
    return choice(asked, decision_tree(then, depth + 1), decision_tree(otherwise, depth + 1))
