"""The entry point: parse, run a command, and turn whatever goes wrong into an exit status."""

import contextlib
import io
import os
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence

from axiomcheck._cli import (
    INTERRUPTED,
    election_commands,
    leave_at_once,
    theory_commands,
    verdict_commands,
)
from axiomcheck._cli.arguments import Parser
from axiomcheck._cli.console import Console
from axiomcheck._cli.running import Done
from axiomcheck._define.catalogue import load
from axiomcheck._errors import AxiomcheckError, DefinitionError, InputError, InternalError
from axiomcheck._model.calls import new_call
from axiomcheck._model.settings import Settings
from axiomcheck._tasks.streams import forgiving, silence
from axiomcheck._tasks.supervision import supervising
from axiomcheck._version import __version__


def parser() -> Parser:
    top = Parser(
        prog="axiomcheck",
        description="Counterexamples and proofs for participatory-budgeting rules and axioms.",
        epilog="exit status:\n  0 done\n"
        "  1 a violation or an impossibility was found, or a witness is false\n"
        "  2 bad input or another error\n"
        "  3 a question ended unknown\n\nexample:\n  axiomcheck table",
    )
    top.add_argument("--version", action="version", version=f"axiomcheck {__version__}")
    add = top.add_subparsers(dest="command", required=True, metavar="COMMAND").add_parser
    for commands in (verdict_commands, theory_commands, election_commands):
        commands.add_commands(add)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    # A second thread for linear algebra, which nothing here uses, only slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A stream that was closed from the start is None, and the next file would get its number.
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    with contextlib.redirect_stderr(forgiving(sys.stderr)):
        return _status(arguments, Console())


def _status(arguments: Sequence[str] | None, console: Console) -> int:
    try:
        if signal.getsignal(signal.SIGINT) is leave_at_once:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        with contextlib.redirect_stdout(forgiving(sys.stdout)):  # For --help and --version.
            options = parser().parse_args(arguments)
        # What a definition prints is no result.
        with contextlib.redirect_stdout(sys.stderr), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: console.note(f"warning: {message}")
            output, status = _performed(options, console)
        console.clear()
        _print(output, as_utf8=options.format != "text")
        return status
    except KeyboardInterrupt:
        console.note("axiomcheck: interrupted")
        return INTERRUPTED
    except InternalError as error:
        console.error(f"internal error, so no verdict is given: {error}")
    except AxiomcheckError as error:
        console.error(str(error), lines=isinstance(error, DefinitionError))
    except Exception as error:
        # An import that is interrupted may raise an error of its own instead.
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            console.note("axiomcheck: interrupted")
            return INTERRUPTED
        if os.environ.get("AXIOMCHECK_TRACEBACK"):
            raise
        console.error(f"{type(error).__name__}: {error} (set AXIOMCHECK_TRACEBACK=1 to see where)")
    return 2


def _performed(options: Namespace, console: Console) -> Done:
    usual, processor_time = Settings().timeout, getattr(options, "processor_time", False)
    if (timeout := getattr(options, "timeout", None)) is None:
        timeout = usual
    if not timeout > 0:
        raise InputError("--timeout must be a positive number of seconds")
    # A short timeout is meant for the search, and not for what a file imports or prepares.
    with supervising(max(usual, timeout), processor_time):
        for file in options.load:
            load(file)
    with new_call(), supervising(timeout, processor_time):
        done: Done = options.perform(options, console)
    return done


def _print(output: str | Iterator[str], as_utf8: bool) -> None:
    """A report that goes to a file or a pipe is UTF-8, whatever the console's encoding."""
    if as_utf8 and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        sys.stdout.writelines([output] if isinstance(output, str) else output)
        sys.stdout.flush()
    except OSError as error:
        silence(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise AxiomcheckError(f"cannot write the output: {error.strerror}") from None
