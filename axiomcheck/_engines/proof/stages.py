"""The theorems that follow a change through the stages of a rule, one stage at a time."""

from dataclasses import replace
from typing import NamedTuple

from axiomcheck._engines.proof.changes import Change, Kind
from axiomcheck._engines.proof.obligations import require_read
from axiomcheck._errors import NoProofError
from axiomcheck._ir.forms import Ranked, RuleForm, Sequential, Staged
from axiomcheck._numbers.terms import known_positive, variable


class Part(NamedTuple):
    """The `rule` must keep the promise of the `change`: by the theorem of this `title`, or any."""

    rule: RuleForm
    change: Change
    title: str | None = None


def _stages(rule: RuleForm) -> list[RuleForm]:
    require_read(rule)
    if isinstance(rule, Staged):
        return [stage for part in rule.stages for stage in _stages(part)]
    return [rule]


def until_funded(rule: Staged, change: Change) -> list[Part]:
    *earlier, last = _stages(rule)
    if change.replacement and not change.items.old.single:
        raise NoProofError("a stage may fund only some of the items that merge")
    for stage in earlier:
        skips = isinstance(stage, Sequential) and stage.overflow == "skip"
        if not (skips or isinstance(stage, Ranked)):
            raise NoProofError("a stage before the last is neither ranked nor one that skips")
    changes = [change, *[_with_the_money_left(change)] * len(earlier)]
    titles = [*["First divergence"] * len(earlier), None]
    return list(map(Part, [*earlier, last], changes, titles))


def _with_the_money_left(change: Change) -> Change:
    """The axiom's condition speaks of the whole limit, and a later stage has only some of it."""
    if not (items := change.replacement):
        return change
    left = known_positive(variable("money_left", least=0, integer=False))
    given = *items.given, left > 0, left <= items.limit
    return change._replace(replacement=replace(items, limit=left, new_limit=left, given=given))


def same_runs(rule: Staged, change: Change) -> list[Part]:
    *earlier, last = _stages(rule)
    title = "A twin" if change.kind is Kind.TWIN else None
    return [*(Part(stage, change, title) for stage in earlier), Part(last, change)]
