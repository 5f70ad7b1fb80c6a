"""Deciding one script with Z3."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from axiomcheck._timing.deadline import poll

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Answer:
    """What Z3 said, with the values of the integer variables if it is `sat`."""

    status: Literal["sat", "unsat", "unknown"]
    values: dict[str, int] = field(default_factory=dict)


def solve(script: str, effort: int | None = None) -> Answer:
    """Decide an SMT-LIB script.

    `effort` limits Z3's own count of steps, which unlike time is the same on every run.
    """
    import z3

    context = z3.Context()
    solver = z3.Then("simplify", "solve-eqs", "simplify", "smt", ctx=context).solver()
    solver.set("ctrl_c", False)
    # Z3 keeps the count in 32 bits. Beyond that, only the time limit stops it.
    if effort is not None and effort < 2**32:
        solver.set("rlimit", max(effort, 1))
    solver.from_string(script)
    result = interruptibly(solver.check, context.interrupt)
    if result == z3.unsat:
        return Answer("unsat")
    if result != z3.sat:
        return Answer("unknown")
    model = solver.model()
    constants = ((name.name(), model[name]) for name in model.decls() if not name.arity())
    return Answer("sat", {name: v.as_long() for name, v in constants if z3.is_int_value(v)})


def interruptibly(work: Callable[[], _Result], stop: Callable[[], None]) -> _Result:
    """Run a native solver in a thread, so that Ctrl-C and time limits reach the caller at once."""
    poll()
    result: Future[_Result] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    try:
        while not wait([result], 0.05).done:
            poll()
    except BaseException:
        for _ in range(20):
            stop()
            if wait([result], 0.05).done:
                break
        raise
    return result.result()
