"""An audit as one page: in plain words for one election, and with plots for several."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace

from axiomcheck._define.catalogue import built_in_rule
from axiomcheck._model.city import GIVEN, Audit, FileAudit
from axiomcheck._model.grammar import counted
from axiomcheck._model.results import Cell
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.audit_summary import FEW_FILES, Row, Summary, percent
from axiomcheck._report.html import streamed
from axiomcheck._report.what_if import Narrator, Story
from axiomcheck._report.witness_prose import WitnessWriter

_LEGEND = phrases.LEGEND | {"bounded": "no violation by a change up to some amount"}
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 312, 10, 150
_MOST_TICKS = 5

_BY_VOTES = "Projects are funded in order of their votes"
_SKIPPING = f"{_BY_VOTES}. One that costs more than is left is passed over."
_SHARES = (
    "This is the Method of Equal Shares. Each voter has an equal share of the money, and a project "
    "is funded if those who chose it can pay for it together."
)
_RAISED = f"{_SHARES} To use up more of the money, all shares are raised while the result fits."
_COMPARED = "If more voters gain than lose by simply going by votes, that is done instead."
# The rules that cities use. Any other is described in its author's words.
_IN_PLAIN_WORDS = {
    "greedy-card": _SKIPPING,
    "greedy-threshold": _SKIPPING,
    "greedy-no-skip": f"{_BY_VOTES}, until one costs more than is left. Any that cost more than "
    "the whole budget are ignored.",
    "greedy-poznan": f"{_BY_VOTES}, until one costs more than is left. That one is funded too, "
    "with extra money, if at least 80% of its cost is left.",
    "mes-cost": _SHARES,
    "mes-cost-add1": _RAISED,
    "mes-cost-comparison": f"{_SHARES} {_COMPARED}",
    "mes-cost-add1-comparison": f"{_RAISED} {_COMPARED}",
}


@dataclass(frozen=True)
class Plot:
    """The share of a row's elections that fail by a change of at most each size."""

    row: Row
    path: str
    across: list[tuple[float, str]]
    up: list[tuple[float, str]]


def _plots(rows: list[Row]) -> Iterator[Plot]:
    """All have the same axes, so that they can be compared."""
    if not (sized := [row for row in rows if row.changes]):
        return
    high = math.floor(math.log10(max(max(row.changes) for row in sized))) + 1
    low = math.ceil(math.log10(min(min(row.changes) for row in sized))) - 1
    stride = -((low - high) // (_MOST_TICKS - 1))
    powers = range(high, low - stride, -stride)
    top = max(len(row.changes) / row.elections for row in sized)
    top = next(bound for bound in (0.02, 0.1, 0.2, 0.5, 1) if top <= bound)

    def x(size: float) -> float:
        return round(
            _LEFT + (_RIGHT - _LEFT) * (math.log10(size) - powers[-1]) / (high - powers[-1]), 1
        )

    def y(share: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * share / top, 1)

    across = [(x(10.0**power), percent(10.0**power)) for power in powers]
    up = [(y(top * part), percent(top * part)) for part in (0, 0.5, 1)]
    for row in sized:
        places = sorted(map(x, row.changes))
        steps = (f"H{at}V{y(bisect_right(places, at) / row.elections)}" for at in sorted({*places}))
        yield Plot(row, f"M{_LEFT} {_BOTTOM}{''.join(steps)}H{_RIGHT}", across, up)


@dataclass(frozen=True)
class Account:
    """What one rule's audit of an election showed. Each cell comes with its story or a sentence."""

    rule: str
    method: str
    standing: list[str]
    failed: list[tuple[Cell, Story]]
    passed: list[tuple[Cell, str]]
    open: list[tuple[Cell, str]]

    @property
    def tally(self) -> str:
        kinds = {
            "failed": len(self.failed),
            "passed": len(self.passed),
            "left open": len(self.open),
        }
        parts = ", ".join(f"{number} {kind}" for kind, number in kinds.items() if number)
        return f"We ran {counted(sum(kinds.values()), 'test')}: {parts}."


def _method(rule: str, meaning: str) -> str:
    if rule == GIVEN:
        return "We were given a set of projects, and tested it as it stands."
    name, _, threshold = rule.partition(":threshold=")
    ours = name in _IN_PLAIN_WORDS and built_in_rule(name).meaning == meaning
    if not ours or not (threshold or "0").isdigit():
        return meaning
    needs = f" A project needs at least {counted(int(threshold or 0), 'vote')}."
    return _IN_PLAIN_WORDS[name] + needs * bool(threshold)


def _standing(file: FileAudit, rule: str) -> Iterator[str]:
    """Whether what follows is about the real count at all."""
    if rule == GIVEN:
        yield {
            True: "These are the projects that were really selected.",
            False: "These are not the projects that were really selected.",
            None: "They were not compared with an official result.",
        }[file.reproduces.get(rule)]
        return
    if not file.file_rule:
        yield "The election's file does not say which method the organisers used."
    elif rule != file.city_rule:
        yield (
            f"The organisers' method was {file.file_rule}, according to the election's file. The "
            "findings below are about the method named here, and need not hold for theirs."
        )
    elif file.approximate:
        yield f"This only approximates the organisers' method, {file.file_rule}."
    else:
        yield "This is the method that the election's file names."
    yield {
        True: "Our count funds exactly the projects that were really selected.",
        False: "Our count does not fund the same projects as were really selected, so the findings "
        "below are about our count, and not about the official result.",
        None: "Our count was not compared with an official result.",
    }[file.reproduces.get(rule)]


def _extent(file: FileAudit, cell: Cell) -> str:
    if cell.error:
        return "The test could not be run, because a definition is faulty."
    if cell.verdict == "satisfied":
        return "This is proved for the method in general." if cell.proof else ""
    if cell.bounds and cell.bounds.amount is not None:
        amount = WitnessWriter(file).money(cell.bounds.amount)
        return f"No change of up to {amount} fails the test. Larger changes were not checked."
    if cell.verdict == "unrefuted" and cell.samples:
        tries = counted(cell.samples.met_premise, "trial")
        return f"Nothing went wrong in {tries}, but not every possibility was tried."
    return "Time ran out before an answer." if cell.timed_out else "The test gave no answer."


def _accounts(audit: Audit, file: FileAudit) -> Iterator[Account]:
    narrator = Narrator(file)
    findings = {(found.cell.rule, found.cell.axiom): found for found in file.findings}
    for rule in dict.fromkeys(cell.rule for cell in file.cells):
        method = _method(rule, audit.rule_meanings.get(rule, ""))
        account = Account(rule, method, list(_standing(file, rule)), [], [], [])
        for cell in (cell for cell in file.cells if cell.rule == rule):
            if cell.witness:
                found = findings.get((rule, cell.axiom))
                story = narrator.story(found) if found else Story(cell.witness.fault)
                account.failed.append((found.cell if found else cell, story))
            else:
                kind = account.passed if cell.verdict == "satisfied" else account.open
                kind.append((cell, _extent(file, cell)))
        yield account


def _without_proof(cell: Cell) -> Cell:
    return replace(cell, proof=None)


def audit_html(audit: Audit) -> Iterator[str]:
    summary = Summary(audit)
    city = audit.files[0] if len(audit.files) == summary.audited == 1 else None
    kinds = {kind for row in summary.rows for kind in row.kinds}
    return streamed(
        "audit.html",
        result=audit,
        summary=summary,
        city=city,
        accounts=list(_accounts(audit, city)) if city else [],
        plots=list(_plots(summary.rows)),
        frame=(_LEFT, _RIGHT, _TOP, _BOTTOM),
        legend={kind: meaning for kind, meaning in _LEGEND.items() if kind in kinds},
        recounted=GIVEN not in audit.rules,
        many=len(audit.files) > FEW_FILES,
        percent=percent,
        without_proof=_without_proof,
    )
