"""run, audit and experiment. Each imports only what it needs."""

from argparse import Namespace
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path

from axiomcheck._audit.city_rule import CityRule, city_rule, doubts, means_city, parting
from axiomcheck._audit.given_outcome import USUAL_RULE, named, to_audit
from axiomcheck._cli.arguments import (
    REPORTS,
    SHOWS_DEFAULT,
    AddCommand,
    Parser,
    add_command,
    add_saving,
    add_seed_and_time,
    add_tasks,
)
from axiomcheck._cli.console import Console
from axiomcheck._cli.limited_run import TIMEOUT_HELP, outcome_in_time, require_usable
from axiomcheck._cli.running import Done, evidence_in, report_faults, runner_of
from axiomcheck._define.catalogue import find_rule, select_rules
from axiomcheck._define.rules import DefinedRule
from axiomcheck._define.satisfaction import OptimisingRule
from axiomcheck._errors import InputError
from axiomcheck._formats.elections import Source
from axiomcheck._formats.files import Files, write_together
from axiomcheck._formats.json_elections import dumps
from axiomcheck._formats.text import amount
from axiomcheck._model.city import Audit
from axiomcheck._model.grammar import counted, listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.reliance import watching
from axiomcheck._model.results import Cell
from axiomcheck._report import display
from axiomcheck._report.audit_reports import audit_report
from axiomcheck._report.audit_summary import FEW_FILES
from axiomcheck._report.evidence import file_stem
from axiomcheck._report.outcome import city_json, city_text, outcome_json, outcome_text
from axiomcheck._winners import optimal
from axiomcheck._winners.optimal import EXACT_ALGORITHMS

_MOST_ERRORS = 10
_SEE_ALL = "--witnesses or --out DIR shows them"


def _add_reading(parser: Parser) -> None:
    meaning = "read each project in a ranked or scored vote as approved, unless it has 0 points"
    parser.add_argument("--as-approval", action="store_true", help=meaning)
    meaning = "of files that are not Unicode, such as cp1250"
    parser.add_argument("--encoding", metavar="NAME", help=meaning)


def add_commands(add: AddCommand) -> None:
    run = add_command(
        add, "run", "the outcome of an election", "run mes-cost docs/examples/town.pb"
    )
    run.set_defaults(perform=_run)
    run.add_argument("rule", help="a name from `axiomcheck list`, or `city` for the file's own")
    run.add_argument("file", help="a Pabulib or JSON election")
    meaning = "every tied budget, not the one by item order"
    run.add_argument("--all-winners", action="store_true", help=meaning)
    algorithms, meaning = (*EXACT_ALGORITHMS, "fptas"), "for a max rule; all but fptas are exact"
    run.add_argument("--algorithm", choices=algorithms, default="auto", help=meaning)
    meaning = "the share of the optimum that fptas may lose (default: %(default)s)"
    run.add_argument("--epsilon", default="0.1", help=meaning)
    run.add_argument("--timeout", type=float, metavar="SECONDS", help=TIMEOUT_HELP)
    _add_reading(run)

    purpose = "look for violations in real elections, with ties broken by item order"
    example = "audit docs/examples/town.pb --axioms limit --shrink"
    audit = add_command(add, "audit", purpose, example, REPORTS)
    audit.set_defaults(perform=_audit)
    meaning = "Pabulib or JSON elections, or folders of them"
    audit.add_argument("files", nargs="+", metavar="FILE", help=meaning)
    meaning = f"`city` is each file's own rule {SHOWS_DEFAULT}"
    judged = audit.add_mutually_exclusive_group().add_argument
    judged("--rule", "--rules", default=USUAL_RULE, metavar="A,B|all", help=meaning)
    meaning = "judge this budget, or the file's own, by axioms about one outcome, with no rule"
    judged("--outcome", type=named, metavar="A,B|selected", help=meaning)
    audit.add_argument("--axioms", metavar="A,B|all", help="(default: the paper's five)")
    meaning = "cut each witness down to a few projects and voters"
    audit.add_argument("--shrink", action="store_true", help=meaning)
    meaning = f"print every witness and warning, also for more than {FEW_FILES} files"
    audit.add_argument("--witnesses", action="store_true", help=meaning)
    _add_reading(audit)
    add_seed_and_time(audit.add_argument)
    add_saving(audit, "audit")
    add_tasks(audit)

    purpose = "one of the paper's three experiments"
    example = "experiment 3 --rules greedy-card --repetitions 5 --out results"
    experiment = add_command(add, "experiment", purpose, example, ("text", "json", "csv"))
    experiment.set_defaults(perform=_experiment)
    experiment.add_argument("number", type=int, choices=(1, 2, 3))
    meaning = "where the figure and the CSV go (default: here)"
    experiment.add_argument("--out", default=".", metavar="DIR", help=meaning)
    experiment.add_argument("--rules", metavar="A,B|all", help="(default: the paper's nine)")
    experiment.add_argument("--repetitions", type=int, default=100, metavar="N", help=SHOWS_DEFAULT)
    experiment.add_argument("--seed", type=int, default=0, help=SHOWS_DEFAULT)
    add_tasks(experiment)


def _by_algorithm(rule: DefinedRule, election: Instance, options: Namespace) -> tuple[Budget, str]:
    if not (isinstance(rule, OptimisingRule) and rule.utilitarian) or options.all_winners:
        raise InputError("--algorithm is for one outcome of a max rule")
    if options.algorithm != "fptas":
        mask = optimal.optimum_by_order(election, rule.valuation, options.algorithm)
        return election.named(mask), f"ties broken by item order ({options.algorithm})"
    try:
        epsilon = Fraction(amount(options.epsilon, "--epsilon"))
    except InputError:
        epsilon = Fraction(0)
    if not 0 < epsilon < 1:
        raise InputError("--epsilon must be a number between 0 and 1")
    mask = optimal.approximate_optimum(election, rule.valuation, epsilon)
    how = f"APPROXIMATE: worth at least {float(1 - epsilon):g} times the optimum"
    return election.named(mask), how


def _run(options: Namespace, console: Console) -> Done:
    named = None if means_city(options.rule) else find_rule(options.rule)
    file = Source.at(Path(options.file), options.as_approval, options.encoding).read()
    chosen = CityRule(named, file) if named else city_rule(file, options.file)
    rule, file = chosen.rule, chosen.file
    for warning in file.warnings:
        console.note(f"warning: {warning}")
    winners: tuple[Budget, ...]
    require_usable(options.timeout, rule, options.algorithm == "auto" and not options.all_winners)
    short = None
    with watching() as relied_on:
        if options.algorithm != "auto":
            budget, how = _by_algorithm(rule, file.election, options)
            winners = (budget,)
        elif options.all_winners:
            winners = rule.winners_of(file.election)
            how = counted(len(winners), "winning budget")
        else:
            budget, short = outcome_in_time(rule, file.election, options.timeout)
            winners, how = (budget,), short.text() if short else "ties broken by item order"
    relied_on = [] if short else relied_on
    how += f". This rests on {listed(relied_on)}" * bool(relied_on)
    approximate = options.algorithm == "fptas" or bool(not named and doubts(file.stated, rule.name))
    told = outcome_json(rule.name, file, winners, approximate)
    told |= short.json() if short else {}
    text = outcome_text(f"{rule.name}, {how}", file, winners)
    if not named:
        outcome = rule.outcome_of(file.election) if options.all_winners else winners[0]
        where = parting(chosen, outcome)
        told |= city_json(file, outcome, where)
        text += "\n" + city_text(file, outcome, where)
    return dumps(told | {"trusts": relied_on}) + "\n" if options.format == "json" else text, 0


def _audit(options: Namespace, console: Console) -> Done:
    from axiomcheck._audit.files import AuditOptions, audit_all

    chosen = AuditOptions(**{f.name: getattr(options, f.name) for f in fields(AuditOptions)})
    rules, axioms = to_audit(options.rule, options.axioms, options.outcome, options.shrink)
    save = None if options.save is None else Path(options.save)
    with runner_of(options, console) as runner:
        result = audit_all(
            options.files, rules, axioms, chosen, runner, on_disk=True, saving_to=save
        )
    result = replace(result, loaded=tuple(options.load))
    write_together(_audit_files(result, options))
    status = _went_through(result, options, console)
    return audit_report(result, options.format, options.witnesses), status


def _audit_files(result: Audit, options: Namespace) -> Files:
    for form, suffix in display.SUFFIXES.items() if options.out is not None else ():
        yield Path(options.out, f"audit.{suffix}"), audit_report(result, form)
    for number, file in enumerate(result.files if options.save is not None else (), 1):
        own = f"{number}-{file_stem(Path(file.file).stem)}" * (len(result.files) > 1)
        witnessed = [cell for cell in file.cells if cell.witness]
        yield from evidence_in(Path(options.save, own), witnessed, file.names)


def _went_through(result: Audit, options: Namespace, console: Console) -> int:
    """Says what went wrong, and returns the exit status."""
    everything = options.witnesses or len(result.files) <= FEW_FILES
    unread = warned = violated = decided = 0
    faulty: dict[tuple[str, str], Cell] = {}
    for file in result.files:
        for warning in file.warnings if everything else ():
            console.note(f"warning: {file.file}: {warning}")
        if file.error and (everything or unread < _MOST_ERRORS):
            console.error(file.error)
        faulty = {(cell.rule, cell.axiom): cell for cell in file.cells if cell.error} | faulty
        unread += bool(file.error)
        warned += bool(file.warnings)
        violated += any(cell.witness for cell in file.cells)
        decided += any(cell.verdict != "unknown" for cell in file.cells)
    if not everything and warned:
        console.note(f"warning: there are warnings about {counted(warned, 'file')}; {_SEE_ALL}")
    if not everything and unread > _MOST_ERRORS:
        console.error(f"{counted(unread - _MOST_ERRORS, 'more file')} not audited; {_SEE_ALL}")
    report_faults(faulty.values(), console)
    if unread or faulty:
        return 2
    if not decided:
        console.note("warning: nothing was decided, as every verdict is unknown")
        return 3
    return int(violated > 0)


def _experiment(options: Namespace, console: Console) -> Done:
    from axiomcheck._paper.experiments.figures import figure, require_matplotlib
    from axiomcheck._paper.experiments.measure import measure
    from axiomcheck._paper.experiments.output import experiment_output

    require_matplotlib()
    rules = select_rules(options.rules)
    with runner_of(options, console) as runner:
        result = measure(options.number, rules, options.repetitions, options.seed, runner)
    result = replace(result, loaded=tuple(options.load))
    stem = f"experiment{options.number}"
    files = {
        f"{stem}.csv": experiment_output(result, "csv").encode(),
        f"{stem}.png": figure(result),
    }
    write_together((Path(options.out, name), content) for name, content in files.items())
    console.note(f"wrote {', '.join(str(Path(options.out, name)) for name in files)}")
    return experiment_output(result, options.format), 0
