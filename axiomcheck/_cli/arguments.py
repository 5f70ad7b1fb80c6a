"""The parser, and the flags that several commands share."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from axiomcheck._engines.turns import ENGINES
from axiomcheck._errors import InputError, unknown_name
from axiomcheck._model.settings import READINGS, Settings

REPORTS = ("text", "json", "markdown", "latex", "csv", "html")
SHOWS_DEFAULT = "(default: %(default)s)"
_USUAL = Settings()


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, with the nearest valid spelling."""

    def __init__(self, **options: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=formatter, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def _check_value(self, action: argparse.Action, value: object) -> None:
        if action.choices is not None and value not in action.choices:
            what = f"value for {action.option_strings[0]}" if action.option_strings else action.dest
            raise unknown_name(what, str(value), map(str, action.choices))

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        for word in sys.argv[1:] if args is None else args:
            if word == "--" or (self._subparsers and not word.startswith("-")):
                break
            flag = word.partition("=")[0]
            if re.match(r"--?[^\W\d]", flag) and flag not in self._option_string_actions:
                raise unknown_name("flag", flag, self._option_string_actions)
        return super().parse_known_args(args, namespace)


AddCommand = Callable[..., Parser]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def add_command(
    add: AddCommand,
    name: str,
    purpose: str,
    example: str,
    formats: Sequence[str] = ("text", "json"),
) -> Parser:
    description = f"{purpose[0].upper()}{purpose[1:]}."
    epilog = f"example:\n  axiomcheck {example}"
    parser = add(name, help=purpose, description=description, epilog=epilog)
    meaning = "what to print (default: text)"
    parser.add_argument("--format", choices=formats, default="text", help=meaning)
    meaning = "run this file of definitions; repeatable, and only for files that you trust"
    parser.add_argument("--load", action="append", default=[], metavar="FILE.py", help=meaning)
    return parser


def add_tasks(parser: Parser) -> None:
    add = parser.add_argument_group("where the work runs").add_argument
    meaning = "local processes (default: one a core, up to 8)"
    add("--workers", type=int, default=min(_cores(), 8), metavar="N", help=meaning)
    meaning = "run on this Dask scheduler; for trusted networks only"
    add("--scheduler", metavar="ADDRESS", help=meaning)
    add("--resume", metavar="DIR", help="keep finished tasks here, and carry on from them")


def add_seed_and_time(add: Callable[..., argparse.Action]) -> None:
    add("--seed", type=int, default=_USUAL.seed, help="for sampling (default: %(default)s)")
    meaning = "for each cell (default: %(default)s)"
    add("--timeout", type=float, default=_USUAL.timeout, metavar="SECONDS", help=meaning)
    add_processor_time(add)


def add_processor_time(add: Callable[..., argparse.Action]) -> None:
    meaning = "count --timeout in processor time, so that other load changes no verdict"
    add("--processor-time", action="store_true", help=meaning)


def add_domain(add: Callable[..., argparse.Action]) -> None:
    meaning = "only elections in all of these domains, such as unit-cost (default: any election)"
    add("--domain", metavar="A,B", help=meaning)


def add_search(parser: Parser) -> None:
    add = parser.add_argument_group("search").add_argument
    meaning = "how ties are read (default: %(default)s)"
    add("--ties", choices=READINGS, default=_USUAL.ties, help=meaning)
    add_domain(add)
    meaning = "(default: auto, which combines the others)"
    add("--engine", choices=ENGINES, default=_USUAL.engine, help=meaning)
    for flag, meaning in (
        ("items", "most items (default: 4 for smt, 3 for exhaustive, 6 for fuzz, 16 for counts)"),
        ("parts", f"most parts of a split (default: {_USUAL.parts})"),
        ("voters", f"most voters, for every engine (default: any; {_USUAL.voters} for exhaustive)"),
        ("cost", f"greatest cost, for every engine (default: any; {_USUAL.cost} for exhaustive)"),
        ("samples", f"elections to draw, for fuzz (default: {_USUAL.samples})"),
    ):
        add(f"--{flag}", type=int, metavar="N", help=meaning)
    add_seed_and_time(add)
    add_tasks(parser)


def add_saving(parser: Parser, out: str | None = None) -> None:
    if out:
        meaning = f"also write {out}.json, .md, .html, .tex and .csv here"
        parser.add_argument("--out", metavar="DIR", help=meaning)
    meaning = "write witnesses as JSON and .pb, and proof steps as SMT-LIB, here"
    parser.add_argument("--save", metavar="DIR", help=meaning)
