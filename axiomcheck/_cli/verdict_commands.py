"""table, check, errata and list. Each imports only what it needs."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import chain
from pathlib import Path

from axiomcheck._cli import certify_command, replay_command
from axiomcheck._cli.arguments import (
    REPORTS,
    AddCommand,
    add_command,
    add_saving,
    add_search,
    add_tasks,
)
from axiomcheck._cli.console import Console
from axiomcheck._cli.running import Done, evidence_in, report_faults, reports_in, runner_of
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import (
    find_axiom,
    find_rule,
    known,
    select_axioms,
    select_domains,
    select_rules,
)
from axiomcheck._define.domains import Domain
from axiomcheck._define.rules import DefinedRule
from axiomcheck._formats.files import write_atomically, write_together
from axiomcheck._formats.json_elections import dumps
from axiomcheck._formats.json_results import FORMAT, cell_to, table_to
from axiomcheck._model.results import Table
from axiomcheck._model.settings import Settings
from axiomcheck._report import display, text


def add_commands(add: AddCommand) -> None:
    example = "table --rules max-cost,mes-card --axioms discount,ejr-card"
    table = add_command(add, "table", "the property table, with witnesses", example, REPORTS)
    table.set_defaults(perform=_table)
    table.add_argument("--rules", metavar="A,B|all", help="(default: the paper's nine)")
    table.add_argument("--axioms", metavar="A,B|all", help="(default: the paper's five)")
    table.add_argument("--witnesses", action="store_true", help="print every witness, however many")
    add_saving(table, "table")
    add_search(table)

    example = "check greedy-card merging --explain"
    check = add_command(add, "check", "decide one rule against one axiom", example, REPORTS)
    check.set_defaults(perform=_check)
    check.add_argument("rule", help="a name from `axiomcheck list`")
    check.add_argument("axiom", help="a name from `axiomcheck list`")
    check.add_argument("--explain", action="store_true", help="print a proof's argument and steps")
    add_saving(check)
    add_search(check)

    replay_command.add_commands(add)
    certify_command.add_commands(add)

    purpose = "set each claim and example of the paper beside our verdict"
    errata = add_command(
        add, "errata", purpose, "errata --out results", ("text", "markdown", "json")
    )
    errata.set_defaults(perform=_errata)
    errata.add_argument("--out", metavar="DIR", help="also write errata.md here")
    add_tasks(errata)

    listing = add_command(add, "list", "the rules, axioms and domains, with their meanings", "list")
    listing.set_defaults(perform=_list)


def _tabulated(
    rules: list[DefinedRule], axioms: list[Axiom], options: Namespace, console: Console
) -> Table:
    from axiomcheck._decide.tabulation import tabulate

    settings = Settings.of({f.name: getattr(options, f.name, None) for f in fields(Settings)})
    domains = select_domains(options.domain)
    with runner_of(options, console) as runner:
        table = tabulate(rules, axioms, settings, runner, domains)
    table = replace(table, loaded=tuple(options.load))
    reports = reports_in(getattr(options, "out", None), table)
    write_together(chain(reports, evidence_in(options.save, table.cells)))
    report_faults(table.cells, console)
    return table


def _table(options: Namespace, console: Console) -> Done:
    rules, axioms = select_rules(options.rules), select_axioms(options.axioms)
    result = _tabulated(rules, axioms, options, console)
    status = 2 if any(cell.error for cell in result) else 0
    if options.format == "text":
        return text.table_text(result, options.witnesses), status
    return display.rendered(result, options.format), status


def _check(options: Namespace, console: Console) -> Done:
    result = _tabulated([find_rule(options.rule)], [find_axiom(options.axiom)], options, console)
    (cell,) = result.cells
    status = 2 if cell.error else {"violated": 1, "unknown": 3}.get(cell.verdict, 0)
    if options.format == "json":
        made = {key: table_to(result)[key] for key in ("version", "settings")}
        return dumps(cell_to(cell) | made) + "\n", status
    if options.format == "text":
        return "" if cell.error else text.check_text(result, options.explain), status
    return display.rendered(result, options.format, options.explain), status


def _errata(options: Namespace, console: Console) -> Done:
    from axiomcheck._paper.errata.findings import findings
    from axiomcheck._paper.errata.page import errata_json, errata_markdown

    with runner_of(options, console) as runner:
        found = findings(runner)
    if options.out is not None:
        write_atomically(Path(options.out, "errata.md"), errata_markdown(found))
    if options.format == "json":
        return dumps(errata_json(found)) + "\n", 0
    return errata_markdown(found), 0


def _list(options: Namespace, console: Console) -> Done:
    groups: dict[str, Mapping[str, DefinedRule | Axiom | Domain]] = {
        "rules": known(DefinedRule),
        "axioms": known(Axiom),
        "domains": known(Domain),
    }
    if options.format == "json":
        told = {
            kind: [{"name": name, "meaning": found.meaning} for name, found in group.items()]
            for kind, group in groups.items()
        }
        return dumps({"format": FORMAT, **told}) + "\n", 0
    width = min(max(len(name) for group in groups.values() for name in group), 30)
    blocks = []
    for kind, group in groups.items():
        lines = [text.wrapped(f"{n:<{width}}  {d.meaning}", 2, width + 2) for n, d in group.items()]
        blocks.append("\n".join([kind.title(), *lines]))
    return "\n\n".join(blocks) + "\n", 0
