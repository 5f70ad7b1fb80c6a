"""Tracing a definition: the guards, the runs, and the second try with its loops rewritten."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from axiomcheck._errors import NotEncodableError
from axiomcheck._model.snapshots import snapshot
from axiomcheck._model.sources import names_in, reachable_functions
from axiomcheck._model.syntax import nested_codes, syntax_of
from axiomcheck._numbers.conditions import BRANCHING
from axiomcheck._numbers.sealed import tracing
from axiomcheck._trace.guards import Memory, require_traceable
from axiomcheck._trace.loops import callee
from axiomcheck._trace.state import CURRENT, Trace
from axiomcheck._trace.unseen_effects import require_no_unseen_effects

_Form = TypeVar("_Form")
_CARRIED = "a variable that is carried from one round of a loop to the next, or out of it"


def traced(
    functions: Sequence[object],
    read: Callable[[Trace], _Form],
    *,
    eager: bool = False,
    watch_memory: bool = True,
) -> _Form:
    """What `read` makes of the functions, by calling them on tracers.

    Raises `NotEncodableError`, or whatever they raise.
    """
    for function in functions:
        require_traceable(function, sets=True)
    codes = [each.__code__ for function in functions for each in reachable_functions(function)]
    # Without source, `is True` cannot be ruled out, so the functions must get real truth values.
    eager = eager or not all(map(syntax_of, codes))
    memory = Memory(functions if watch_memory else [])
    try:
        form = _run(trace := Trace(eager, None, 0), read, memory)
    except Exception:
        # `Fraction(a, b)` accepts no tracer, but a rewritten call of it does.
        if not (trace.needs_rewriting or any("Fraction" in names_in(code) for code in codes)):
            raise
        form = _run(trace := Trace(eager, callee, 0), read, memory)
    require_no_unseen_effects(codes, trace)
    # A look-up of an item among names finds nothing, unless the hashes agree. Then it is refused.
    for name in sorted({*_names(functions)}) if trace.has_hashed_an_item else ():
        _run(Trace(eager, trace.rewrite, hash(name)), read, memory)
    return form


def _run(trace: Trace, read: Callable[[Trace], _Form], memory: Memory) -> _Form:
    trace.after_each_run = memory.require_unchanged
    token, branching = CURRENT.set(trace), BRANCHING.set(bool)
    try:
        with tracing():
            return read(trace)
    except NameError as error:
        if trace.rewrite and "variable" in str(error):  # A loop has deleted it.
            raise NotEncodableError(_CARRIED).with_traceback(error.__traceback__) from None
        raise
    finally:
        CURRENT.reset(token)
        BRANCHING.reset(branching)


def _names(functions: Sequence[object]) -> Iterator[str]:
    """The strings that the functions hold or spell out, other than sentences."""
    held = snapshot(functions, thorough=True)
    values = held.members() if held else []
    for function in functions:
        for reached in reachable_functions(function):
            for code in nested_codes(reached.__code__):
                for value in code.co_consts:
                    values += value if isinstance(value, tuple | frozenset) else [value]
    strings = (value for value in values if isinstance(value, str))
    return (text for text in strings if "{" not in text and not text.rstrip().endswith("."))
