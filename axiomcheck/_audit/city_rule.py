"""The rule that a file names, and how its outcome compares with the official one."""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from axiomcheck._define.catalogue import built_in_rule, known, select_rules
from axiomcheck._define.rules import DefinedRule
from axiomcheck._errors import InputError, OutOfTime, TooLargeError, unknown_name
from axiomcheck._formats.pabulib import THRESHOLD, not_modelled
from axiomcheck._formats.text import amount
from axiomcheck._model.city import CITY, ElectionFile, Parting, StatedRule
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._tasks.limits import time_limit

# Pabulib's names of rules, and ours.
_GREEDY = {
    "greedy": "greedy-card",
    "greedy-no-skip": "greedy-no-skip",
    "greedy-threshold": "greedy-threshold",
    "greedy-exclusive": "greedy-card",
    "greedy-custom": "greedy-card",
}
_EQUAL_SHARES = {
    "equalshares": "mes-cost",
    "equalshares/add1": "mes-cost-add1",
    "equalshares/add1-comparison": "mes-cost-add1-comparison",
    "equalshares-comparison": "mes-cost-comparison",
}
_LEFT_OUT = {
    "greedy-exclusive": "some projects exclude each other",
    "greedy-custom": "the city has provisions of its own",
}
_SECONDS_FOR_TIES = 20


@dataclass(frozen=True)
class CityRule:
    """`file` has the warnings that apply under this `rule`."""

    rule: DefinedRule
    file: ElectionFile


def means_city(name: object) -> bool:
    """A user's own rule of that name keeps it."""
    return isinstance(name, str) and name.strip() == CITY and CITY not in known(DefinedRule)


def rules_or_city(wanted: object) -> list[DefinedRule | None]:
    """As `select_rules`, with None in the place of `city`."""
    entries = wanted.split(",") if isinstance(wanted, str) else wanted
    entries = list(entries) if isinstance(entries, Iterable) else None
    if entries is None or not any(map(means_city, entries)):
        return [*select_rules(wanted if isinstance(wanted, str) or entries is None else entries)]
    place = next(at for at, entry in enumerate(entries) if means_city(entry))
    others = [e.strip() if isinstance(e, str) else e for e in entries if e and not means_city(e)]
    rules = select_rules(others) if others else []
    return [*rules[:place], None, *rules[place:]]


def rule_name(stated: StatedRule) -> str:
    """Our name for the rule, with its threshold. Raises `InputError` if we have none."""
    if stated.name in ("", "unknown"):
        said = "says that the rule is unknown" if stated.name else "names no rule"
        raise InputError(f"the file {said}, so name one instead of `{CITY}`, such as greedy-card")
    if stated.is_poznans:
        return "greedy-poznan"
    if stated.name in _EQUAL_SHARES:
        return _EQUAL_SHARES[stated.name]
    if stated.name not in _GREEDY:
        unknown = unknown_name("rule", stated.name[:200], _GREEDY | _EQUAL_SHARES)
        raise InputError(f"`{CITY}` cannot be used, as META names an {unknown}")
    name, place = _GREEDY[stated.name], f"line {stated.threshold_line}: {THRESHOLD}"
    if least := math.ceil(amount(stated.threshold or "0", place)):
        return f"{'greedy-threshold' if name == 'greedy-card' else name}:threshold={least}"
    return name


def _ranks_by_votes(stated: StatedRule) -> bool:
    return stated.name in _GREEDY


def doubts(stated: StatedRule, name: str) -> list[str]:
    """Why our rule of this name may not be quite the city's."""
    approximates = f"{name} only approximates the city's rule {stated.name}"
    said = []
    if stated.name in _LEFT_OUT and not stated.is_poznans:
        said.append(f"{approximates}: {_LEFT_OUT[stated.name]}; see the file's comment, if any")
    if stated.scored:
        said.append(f"{approximates}: it counts approvals, and the city counted points or ranks")
    if stated.name == "greedy-threshold" and not stated.threshold:
        said.append(f"{approximates}: META has no {THRESHOLD}, so it is taken to be 0")
    if ignored := _ignored(stated):
        said.append(not_modelled(ignored))
    return said


def _ignored(stated: StatedRule) -> list[str]:
    """The constraints that our version of the city's rule does not apply."""
    applied = [THRESHOLD] * (_ranks_by_votes(stated) and not stated.is_poznans)
    return [key for key in stated.unmodelled if key not in applied]


def city_rule(file: ElectionFile, where: str) -> CityRule:
    stated = file.stated
    try:
        name = rule_name(stated)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    others = [warning for warning in file.warnings if warning != not_modelled(stated.unmodelled)]
    warnings = (*doubts(stated, name), *others)
    return CityRule(built_in_rule(name), replace(file, warnings=warnings))


def parting(city: CityRule, outcome: Budget) -> Parting | None:
    """None if the outcome is the official one, or the file gives none."""
    election, selected = city.file.election, city.file.selected
    if selected is None or selected == outcome:
        return None
    item = max(election.ordered(selected ^ outcome), key=election.approvals)
    return Parting(item, item in outcome, _wins_by_a_tie(city, selected))


def _wins_by_a_tie(city: CityRule, budget: Budget) -> bool | None:
    rule, election = city.rule, city.file.election
    with contextlib.suppress(OutOfTime, TooLargeError), time_limit(_SECONDS_FOR_TIES):
        if rule.outcome_of(_favouring(election, budget)) == budget:
            return True
        return not _ranks_by_votes(city.file.stated) and budget in rule.winners_of(election)
    return None


def _favouring(election: Instance, budget: Budget) -> Instance:
    """If any order of the items makes a rule that goes by votes give the budget, this one does.

    Its own items come first, with the dearest last, as the one on which the most can be overspent.
    Then the dearest of the rest is the likeliest to end the run.
    """
    by_cost = sorted(election.items, key=election.cost)
    order = [i for i in by_cost if i in budget] + [i for i in by_cost[::-1] if i not in budget]
    return election.rearranged([election.place(item) for item in order])
