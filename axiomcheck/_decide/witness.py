"""A violation, replayed and put into words."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from axiomcheck._decide import certificates
from axiomcheck._define.base import crash_of, fault_of, on_election
from axiomcheck._define.claims import Demand, JoinDemand
from axiomcheck._errors import InternalError
from axiomcheck._model.evidence import Case
from axiomcheck._model.grammar import braced, counted, listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Scene, Witness
from axiomcheck._numbers.amounts import Amount, plain_option, written
from axiomcheck._question.question import Question, Violation, Winners
from axiomcheck._winners.by_definition import by_definition

Detail = Amount | str | Sequence["Detail"]
_MOST_BALLOTS_TOLD = 8


@by_definition()
def replayed(question: Question, case: Case) -> Witness:
    """The witness of a case, from a fresh run of the concrete rule."""
    violation = question.violation(case)
    if violation is None:
        for definition in (question.rule, question.axiom):
            if not definition.origin.builtin:
                complaint = "is not deterministic: a violation did not happen again"
                raise on_election(fault_of(definition, complaint), case.election)
        raise InternalError(f"a violation of {question.axiom.name} failed its replay")
    return narrated(question, violation)


def narrated(question: Question, violation: Violation) -> Witness:
    try:
        if violation.join is not None:
            return _about_join(question, violation, violation.join)
        if violation.change is None:
            return _about_outcome(question, violation)
        return _about_change(question, violation, violation.change)
    except Exception as error:
        raise crash_of(question.axiom, error, f"cannot word its violation: {error!r}") from error


def _scene(election: Instance, winners: Winners, at_fault: Budget) -> Scene:
    """The budget at fault comes first, since a report may list only a few."""
    return Scene(election, tuple(sorted(winners, key=at_fault.__ne__)))


def _about_outcome(question: Question, violation: Violation) -> Witness:
    election, objection = violation.election, violation.objection
    assert objection is not None
    details = {name: _plain(election, value) for name, value in objection.details.items()}
    why = re.sub(r"{(\w+)}", lambda m: _worded(details.get(m[1], m[0])), objection.why)
    saved = question.axiom.form.saved(election, violation.arguments)
    saved = certificates.told(election, violation.old) | details | saved
    named = {item for value in details.values() for item in _items_in(election, value)}
    named |= {*_items_in(election, _plain(election, saved.get("unfunded", [])))}
    return Witness(
        _scene(election, violation.winners, violation.old),
        None,
        saved | {"outcome": election.ordered(violation.old)},
        action="",
        fault=f"Under {braced(election, violation.old)}, {why}",
        lost=tuple(election.ordered(named - violation.old)),
    )


def _plain(election: Instance, value: object) -> Detail:
    if isinstance(value, set | frozenset):
        return election.ordered(value) if value <= set(election.items) else sorted(map(str, value))
    if isinstance(value, list | tuple):
        return [_plain(election, member) for member in value]
    value = plain_option(value)
    return value if isinstance(value, int | Fraction | str) else str(value)


def _worded(value: Detail) -> str:
    if isinstance(value, int | Fraction):
        return written(value, grouped=True)
    return value if isinstance(value, str) else "{" + ", ".join(map(_worded, value)) + "}"


def _items_in(election: Instance, value: Detail) -> Iterable[str]:
    members = value if isinstance(value, list) else [value]
    return [item for item in election.items if item in members]


def _about_change(question: Question, violation: Violation, change: Demand) -> Witness:
    old, new = violation.election, change.to
    saved = question.axiom.form.saved(old, violation.arguments)
    repriced = _repriced(old, new)
    if new.limit != old.limit:
        saved.setdefault("limit", new.limit)
    if len(repriced) == 1:
        saved.setdefault("cost", new.cost(repriced[0]))
    action, changed = told_change(old, new)
    if change.before is not None and change.after is not None:
        fault = _loss(question, violation, change)
        lost = [item for item in new.ordered(change.after.names) if item not in violation.new]
    else:
        outcomes = braced(old, violation.old), braced(new, violation.new)
        fault = f"The outcome goes from {' to '.join(outcomes)}"
        fault += f". {change.fault(violation.old, violation.new)}" if change.fault else _FORBIDDEN
        # The fault names one budget on each side, but the reading speaks of all on one of them.
        if question.ties == "necessary" and len(violation.winners) > 1:
            fault += _NO_OTHER.format("before the change")
        elif question.ties == "possible" and len(violation.new_winners) > 1:
            fault += _NO_OTHER.format("after the change")
        lost = [item for item in new.items if item in violation.old - violation.new]
    return Witness(
        _scene(old, violation.winners, violation.old),
        _scene(new, violation.new_winners, violation.new),
        saved,
        action=action,
        fault=fault,
        changed=tuple(changed),
        lost=tuple(lost),
    )


def _about_join(question: Question, violation: Violation, join: JoinDemand) -> Witness:
    election, joined, theirs = violation.election, violation.old, violation.theirs
    scenes = tuple(map(_scene, join.others, violation.their_winners, theirs))
    apart = listed(map(braced, join.others, theirs))
    fault = f"The outcome goes from {apart} apart to {braced(election, joined)} together"
    fault += f". {join.fault(*theirs, joined)}" if join.fault else _FORBIDDEN
    if question.ties == "possible" and len(violation.winners) > 1:
        fault += _NO_OTHER.format("together")
    return Witness(
        _scene(election, violation.winners, joined),
        None,
        question.axiom.form.saved(election, violation.arguments),
        action=f"the {len(scenes)} electorates join.",
        fault=fault,
        lost=tuple(i for i in election.items if i not in joined and all(i in b for b in theirs)),
        electorates=scenes,
    )


_FORBIDDEN = ", which the axiom forbids."
_NO_OTHER = " No other budget that wins {} would meet the axiom either."


def _moves(old: Amount, new: Amount) -> str:
    verb = "rises" if new > old else "falls"
    return f"{verb} from {written(old, grouped=True)} to {written(new, grouped=True)}"


def _repriced(old: Instance, new: Instance) -> list[str]:
    return [item for item in old.items if new.costs.get(item, old.cost(item)) != old.cost(item)]


def told_change(old: Instance, new: Instance) -> tuple[str, list[str]]:
    """What changes, in words, and the items that it touches."""
    actions, changed = _differences(old, new)
    return f"{'; '.join(actions) or 'nothing changes'}.", changed


def _differences(old: Instance, new: Instance) -> tuple[list[str], list[str]]:
    repriced = _repriced(old, new)
    actions = [f"the cost of {item} {_moves(old.cost(item), new.cost(item))}" for item in repriced]
    if new.limit != old.limit:
        actions.append(f"the limit {_moves(old.limit, new.limit)}")
    gone = [item for item in old.items if item not in new.costs]
    added = [item for item in new.items if item not in old.costs]
    priced = listed(f"{item} (cost {written(new.cost(item), grouped=True)})" for item in added)
    if gone and added:
        verb = "merge into" if len(gone) > 1 else "is split into" if len(added) > 1 else "becomes"
        actions.append(f"{listed(gone)} {verb} {priced}")
    elif gone or added:
        gains = f"gains {priced}{_supported_as(old, new, added)}"
        actions.append(f"the election {f'loses {listed(gone)}' if gone else gains}")
    elif new.profile is not old.profile:
        votes, voted = _changed_votes(old, new)
        return actions + votes, repriced + voted
    if new.voters != old.voters:
        actions.append(f"the number of voters {_moves(old.voters, new.voters)}")
    return actions, repriced + gone + added


def _supported_as(old: Instance, new: Instance, added: list[str]) -> str:
    """Who approves new items, which a reader could not tell from the first election alone."""
    supporters = dict(zip(new.items, new.profile.supporters, strict=True))
    alike = [i for i in old.items if all(supporters.get(i) == supporters[a] for a in added)]
    if not (added and alike):
        return ""
    nearest = min(alike, key=lambda item: abs(new.place(item) + 0.5 - new.place(added[0])))
    return f", with the same supporters as {nearest}"


def _changed_votes(old: Instance, new: Instance) -> tuple[list[str], list[str]]:
    if old.items != new.items:
        return [f"the items are put in the order {', '.join(new.items)}"], []
    before, after = old.profile.counts, new.profile.counts
    gaps = {mask: after.get(mask, 0) - before.get(mask, 0) for mask in before.keys() | after.keys()}
    moved = sorted((gap, mask) for mask, gap in gaps.items() if gap)
    if len(moved) > _MOST_BALLOTS_TOLD:
        joining, leaving = (sum(max(sign * gap, 0) for gap, _ in moved) for sign in (1, -1))
        return [f"the election gains {counted(joining, 'ballot')} and loses {leaving:,}"], []
    if [gap for gap, _ in moved] != [-1, 1]:
        touched = old.ordered({item for _, mask in moved for item in old.named(mask)})
        return [_comes_or_goes(gap, braced(old, old.named(mask))) for gap, mask in moved], touched
    was, now = (old.named(mask) for _, mask in moved)
    action = f"one voter who approved {braced(old, was)} now approves {braced(old, now)}"
    return [action], old.ordered(was ^ now)


def _comes_or_goes(gap: int, ballot: str) -> str:
    one = abs(gap) == 1
    voters, s = "one voter" if one else counted(abs(gap), "voter"), "s" * one
    return f"{voters} who approve{s} {ballot} {'join' if gap > 0 else 'leave'}{s}"


def _loss(question: Question, violation: Violation, change: Demand) -> str:
    before, after = change.before, change.after
    assert before is not None and after is not None
    were, are = violation.election.ordered(before.names), change.to.ordered(after.names)
    had = f"{were[0]} was funded" if len(were) == 1 else f"one of {listed(were)} was funded"
    if len(were) != 1 and before.every:
        had = f"{listed(were)} were funded together" if were else "nothing had to be funded"
    wanted = "it" if are == were and len(are) == 1 else listed(are)
    if len(are) > 1:
        wanted = f"{'all' if after.every else 'any'} of {wanted}"
    if len(violation.winners) > 1:
        had += f" in {'every' if question.ties == 'necessary' else 'some'} winning budget"
    if len(violation.new_winners) == 1:
        return f"{had}, but the new outcome does not fund {wanted}."
    if question.ties == "necessary":
        return f"{had}, but now some winning budget does not fund {wanted}."
    return f"{had}, but now no winning budget funds {wanted}."
