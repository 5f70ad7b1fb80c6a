"""compatible, implies and compare."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from axiomcheck._cli.arguments import (
    AddCommand,
    Parser,
    add_command,
    add_domain,
    add_processor_time,
)
from axiomcheck._cli.console import Console
from axiomcheck._cli.running import Done
from axiomcheck._formats.files import require_writable, write_together
from axiomcheck._model.answers import Answer
from axiomcheck._model.settings import Settings
from axiomcheck._theory import asking

if TYPE_CHECKING:
    from axiomcheck._theory.reduction import Inquiry

_SUFFIXES = {"json": "json", "markdown": "md", "html": "html", "latex": "tex"}
_STATUS = {"impossible": 1, "violated": 1, "unknown": 3}
_NAMES = "a name from `axiomcheck list`"


def add_commands(add: AddCommand) -> None:
    formats = ("text", *_SUFFIXES)
    purpose = "decide whether any resolute rule satisfies some axioms"
    parser = add_command(add, "compatible", purpose, "compatible budget,limit,merging", formats)
    parser.add_argument("axioms", metavar="A,B,...", help="names from `axiomcheck list`")
    _add_flags(parser, lambda given, inquiry: asking.ask_compatible(given.axioms, inquiry))

    purpose = "decide whether an outcome that meets some axioms meets another"
    parser = add_command(add, "implies", purpose, "implies exhaustive pareto-card", formats)
    parser.add_argument("premises", metavar="A,B,...", help="axioms about one outcome")
    parser.add_argument("conclusion", metavar="C", help="an axiom about one outcome")
    meaning = "print a proof's argument and steps, which the other formats always have"
    parser.add_argument("--explain", action="store_true", help=meaning)
    _add_flags(parser, lambda o, inquiry: asking.ask_implies(o.premises, o.conclusion, inquiry))

    purpose = "decide whether two rules have the same winning budgets"
    parser = add_command(add, "compare", purpose, "compare greedy-card prop-cost", formats)
    parser.add_argument("first", metavar="RULE", help=_NAMES)
    parser.add_argument("second", metavar="RULE", help=_NAMES)
    meaning = "`order` compares only the outcomes by item order (default: all winning budgets)"
    parser.add_argument("--ties", choices=asking.COMPARED_TIES, default="possible", help=meaning)
    _add_flags(parser, lambda o, inquiry: asking.ask_compare(o.first, o.second, inquiry))


def _add_flags(parser: Parser, ask: Callable[[Namespace, "Inquiry"], Answer]) -> None:
    parser.set_defaults(perform=_answer, ask=ask)
    meaning = "also write the answer here, as .json, .md, .html and .tex"
    parser.add_argument("--out", metavar="DIR", help=meaning)
    add, usual = parser.add_argument_group("search").add_argument, Settings()
    add_domain(add)
    for flag, meaning in (
        ("items", "most items"),
        ("voters", "most voters"),
        ("cost", "greatest cost"),
    ):
        add(f"--{flag}", type=int, metavar="N", help=f"{meaning} (default: as far as it gets)")
    add("--samples", type=int, metavar="N", help=f"elections to draw (default: {usual.samples})")
    add("--seed", type=int, default=usual.seed, help="for sampling (default: %(default)s)")
    meaning = "more time also widens the search (default: %(default)s)"
    add("--timeout", type=float, default=usual.timeout, metavar="SECONDS", help=meaning)
    add_processor_time(add)


def _answer(options: Namespace, console: Console) -> Done:
    from axiomcheck._report.theory_pages import FORMATS, as_text

    if options.out is not None:
        require_writable(Path(options.out))
    given = {name: getattr(options, name) for name in asking.Options.__annotations__}
    inquiry = asking.inquiry_of(given, getattr(options, "ties", "possible"), console.progress)
    answer = replace(options.ask(options, inquiry), loaded=tuple(options.load))
    if options.out is not None:
        write_together(
            (Path(options.out, f"{options.command}.{suffix}"), FORMATS[form](answer))
            for form, suffix in _SUFFIXES.items()
        )
    status = _STATUS.get(answer.verdict, 0)
    if options.format == "text":
        return as_text(answer, getattr(options, "explain", False)), status
    return FORMATS[options.format](answer), status
