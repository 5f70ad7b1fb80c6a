"""The entry point: parse, run a command, and turn whatever goes wrong into an exit status."""

from __future__ import annotations

import contextlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from axiomcheck._cli.arguments import parser
from axiomcheck._cli.commands import COMMANDS
from axiomcheck._cli.console import Console
from axiomcheck._define.catalogue import load
from axiomcheck._errors import AxiomcheckError, DefinitionError, InternalError

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    # A second thread for linear algebra, which nothing here uses, only slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    console = Console()
    try:
        options = parser().parse_args(arguments)
        # What a definition prints is no result.
        with contextlib.redirect_stdout(sys.stderr), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: console.note(f"warning: {message}")
            for file in options.load:
                load(file)
            output, status = COMMANDS[options.command](options, console)
        console.clear()
        _print(output, as_utf8=options.format != "text")
        return status
    except KeyboardInterrupt:
        console.note("axiomcheck: interrupted")
        return _INTERRUPTED
    except InternalError as error:
        console.error(f"internal error, so no verdict is given: {error}")
    except AxiomcheckError as error:
        console.error(str(error), lines=isinstance(error, DefinitionError))
    except Exception as error:
        if os.environ.get("AXIOMCHECK_TRACEBACK"):
            raise
        console.error(f"{type(error).__name__}: {error} (set AXIOMCHECK_TRACEBACK=1 to see where)")
    return 2


def _print(output: str, as_utf8: bool) -> None:
    """A report that goes to a file or a pipe is UTF-8, whatever the console's encoding."""
    if as_utf8 and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        sys.stdout.write(output)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again on its way out, and would report the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise AxiomcheckError(f"cannot write the output: {error.strerror}") from None
