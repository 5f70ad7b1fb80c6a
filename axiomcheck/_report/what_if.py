"""A violation in one real election, told to somebody who is no researcher.

Everything is read off the witness, so that an axiom of a user's is told as well as one of ours.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from axiomcheck._model.city import FileAudit, Finding
from axiomcheck._model.grammar import counted, listed
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.results import Scene, Witness
from axiomcheck._numbers.amounts import Amount, written
from axiomcheck._report.audit_summary import percent
from axiomcheck._report.witness_prose import WitnessWriter

_MOST_NAMED = 4
_LONGEST_NAME = 90


@dataclass(frozen=True)
class Project:
    """`empty_handed` counts those of its `votes` that came from voters who get nothing."""

    name: str
    cost: str
    votes: int
    empty_handed: int


@dataclass(frozen=True)
class Story:
    """`projects` has lists under their headings, and `voters` says who is affected.

    A story `about_voters` also tells of each project how many of its voters got nothing.
    """

    headline: str
    projects: Mapping[str, list[Project]] = field(default_factory=dict)
    voters: tuple[str, ...] = ()
    own_words: str = ""
    about_voters: bool = False


def _voters(election: Instance, all_of: int = 0, none_of: int = 0) -> int:
    counts = election.profile.counts.items()
    return sum(n for mask, n in counts if mask & all_of == all_of and not mask & none_of)


def _twin(old: Instance, new: Instance) -> str | None:
    """The project of which the only new one is a copy. A copy is listed next to its original."""
    first, *others = [item for item in new.items if item not in old.places]
    at, ballots = new.place(first), [approves for approves, _ in new.ballots]
    for item in () if others else new.items[max(at - 1, 0) : at + 2]:
        alike = new.cost(item) == new.cost(first) and item != first
        if alike and all((item in ballot) == (first in ballot) for ballot in ballots):
            return item
    return None


def _capitalised(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]


class Narrator:
    def __init__(self, file: FileAudit) -> None:
        self._names, self._money = file.names, WitnessWriter(file).money
        self._uses = Counter(map(self._clipped, file.names.values()))

    def story(self, finding: Finding) -> Story:
        witness = finding.cell.witness
        assert witness is not None
        if witness.electorates:
            return self._join(witness)
        if witness.after is None:
            return self._objection(witness, finding.why)
        return self._change(witness, witness.before, witness.after)

    @staticmethod
    def _clipped(name: str) -> str:
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1].rstrip() + "…"

    def _name(self, item: str) -> str:
        if item not in self._names:
            return f"project {item}"
        name = self._clipped(self._names[item])
        return f"“{name}”" + f" (project {item})" * (self._uses[name] > 1)

    def _some(self, items: list[str]) -> str:
        if len(items) > _MOST_NAMED:
            rest = counted(len(items) - _MOST_NAMED + 1, "other project")
            return listed([*map(self._name, items[: _MOST_NAMED - 1]), rest])
        return listed(map(self._name, items)) or "nothing"

    def _projects(self, scene: Scene, items: Iterable[str]) -> list[Project]:
        election, funded = scene.instance, scene.instance.mask(scene.winners[0])
        return [
            Project(
                self._names.get(item, f"Project {item}"),
                self._money(election.cost(item)),
                election.approvals(item),
                _voters(election, election.mask([item]), funded),
            )
            for item in election.ordered(items)
        ]

    def _change(self, witness: Witness, before: Scene, after: Scene) -> Story:
        old, new = before.winners[0], after.winners[0]
        kept = before.instance.places.keys() & after.instance.items
        dropped, gained = (old - new) & kept, (new - old) & kept
        if lost := before.instance.ordered(dropped.intersection(witness.lost)):
            effect = f"{self._some(lost)} would have lost {'their' if lost[1:] else 'its'} funding"
        else:
            effect = self._other_effect(before, after, dropped, gained)
        conditions = listed(self._conditions(before.instance, after.instance))
        headline = f"If {conditions}, {effect}." if conditions else f"{_capitalised(effect)}."
        projects = {
            "Would have lost its funding": self._projects(before, dropped),
            "Would have been funded instead": self._projects(after, gained),
        }
        return Story(
            headline,
            {heading: some for heading, some in projects.items() if some},
            tuple(_affected(before, after)),
            self._own_words(witness),
        )

    def _own_words(self, witness: Witness) -> str:
        """Only an axiom that compares whole outcomes can say what is wrong with the two.

        It calls projects by their ids. An id may look like an amount, so it is only explained.
        """
        said = witness.fault.partition(". ")[2] * witness.fault.startswith("The outcome goes from")
        words = {word.rstrip(".") for word in re.split(r"[\s,{}]+", said)}
        named = [item for item in witness.change.values() if isinstance(item, str)]
        ids = [i for i in dict.fromkeys(named) if i in words and i in self._names]
        return " ".join([said, *(f"Project {item} is {self._name(item)}." for item in ids)])

    def _join(self, witness: Witness) -> Story:
        whole, apart = witness.before, witness.electorates
        sizes = listed(f"{scene.instance.voters:,}" for scene in apart)
        funding = {}
        for number, scene in enumerate(apart, 1):
            heading = f"Group {number}, with {self._money(scene.instance.limit)}, would fund"
            funding[heading] = self._projects(scene, scene.winners[0])
        funding["Counted together, they fund"] = self._projects(whole, whole.winners[0])
        headline = f"If the voters had been counted in {len(apart)} groups, of {sizes}, "
        if witness.lost:
            headline += f"every group would have funded {self._some([*witness.lost])}. "
            headline += "Counted together, they do not."
        else:
            headline += "the results would not have matched the one that they get together."
        return Story(headline, funding, own_words=self._own_words(witness))

    def _other_effect(self, before: Scene, after: Scene, dropped: Budget, gained: Budget) -> str:
        new, election = after.winners[0], after.instance
        added = [item for item in election.items if item not in before.instance.places]
        effects = []
        if len(added) == 1:
            effects.append(
                f"the new project would {'' if added[0] in new else 'not '}have been funded"
            )
        elif added:
            funded = len(new.intersection(added))
            share = "all" if funded == len(added) else f"only {funded}" if funded else "none"
            effects.append(f"{share} of the {len(added)} new projects would have been funded")
        if dropped:
            effects.append(f"{self._some(election.ordered(dropped))} would have lost")
        if gained:
            effects.append(f"{self._some(election.ordered(gained))} would have won")
        return ", and ".join(effects) or "no other project would have won or lost"

    def _moved(self, old: Amount, new: Amount, more: str, less: str) -> str:
        share = f", a change of about {percent(abs(Fraction(new, old) - 1))}" if old else ""
        amounts = f"{self._money(new)} instead of {self._money(old)}{share}"
        return f"{self._money(max(new - old, old - new))} {more if new > old else less} ({amounts})"

    def _conditions(self, old: Instance, new: Instance) -> Iterator[str]:
        if new.limit != old.limit:
            yield f"the budget had been {self._moved(old.limit, new.limit, 'larger', 'smaller')}"
        kept = [item for item in old.items if item in new.places]
        repriced = [item for item in kept if new.cost(item) != old.cost(item)]
        if len(repriced) > 2:
            yield f"the costs of {self._some(repriced)} had been different"
        for item in repriced if len(repriced) <= 2 else ():
            moved = self._moved(old.cost(item), new.cost(item), "more", "less")
            yield f"{self._name(item)} had cost {moved}"
        yield from self._reshaped(old, new)
        if kept != [item for item in new.items if item in old.places]:
            yield "the projects had been listed in another order"
        yield from self._revoted(old, new, kept)

    def _reshaped(self, old: Instance, new: Instance) -> Iterator[str]:
        gone = [item for item in old.items if item not in new.places]
        added = [item for item in new.items if item not in old.places]
        costs = [new.cost(item) for item in added]
        priced = f"costing {listed(map(self._money, costs))}"
        if len(costs) > _MOST_NAMED:
            priced = f"costing {self._money(new.cost(added))} in all"
        projects = f"{len(costs)} separate projects" if costs[1:] else "one project"
        if gone and costs:
            yield f"{self._some(gone)} had been put forward as {projects}, {priced}"
        elif gone:
            yield f"{self._some(gone)} had been withdrawn"
        elif costs and (twin := _twin(old, new)):
            yield f"{self._name(twin)} had had a twin, with the same cost and the same voters"
        elif costs:
            yield f"there had been {counted(len(costs), 'more project')}, {priced}"

    def _revoted(self, old: Instance, new: Instance, kept: list[str]) -> Iterator[str]:
        common = frozenset(kept)
        was, now = Counter[Budget](), Counter[Budget]()
        for ballots, election in ((was, old), (now, new)):
            for approves, voters in election.ballots:
                ballots[approves & common] += voters
        left, came = was - now, now - was
        if max(left.total(), came.total()) > 1:
            turnout = f", with {counted(new.voters, 'voter')} instead of {old.voters:,}"
            yield "the ballots had been different" + turnout * (new.voters != old.voters)
            return
        one, other = (old.ordered(next(iter(ballots), ())) for ballots in (left, came))
        if left and came and {*one} < {*other}:
            more = [item for item in other if item not in one]
            yield f"one voter who chose {self._some(one)} had also chosen {self._some(more)}"
        elif left and came:
            yield f"one voter who chose {self._some(one)} had chosen {self._some(other)} instead"
        elif left:
            yield f"one voter, who chose {self._some(one)}, had not voted"
        elif came:
            yield f"one more person had voted, choosing {self._some(other)}"

    def _objection(self, witness: Witness, why: str) -> Story:
        scene, election = witness.before, witness.before.instance

        def worded(match: re.Match[str]) -> str:
            value = witness.change.get(match[1], match[0])
            in_a_group = match[1] == "voters" and why.endswith("group of ", 0, match.start())
            if in_a_group and type(value) is int and not why.startswith(" voter", match.end()):
                return counted(value, "voter")
            return self._detail(value, scene)

        said = "In this result, " + re.sub(r"{(\w+)}", worded, why) if why else witness.fault
        unfunded = {"Not funded": self._projects(scene, witness.lost)} if witness.lost else {}
        funded, voters = election.mask(scene.winners[0]), []
        if len(witness.lost) > 1 and (fans := _voters(election, election.mask(witness.lost))):
            nothing = _voters(election, election.mask(witness.lost), funded)
            voters.append(
                f"{counted(fans, 'voter')} chose every one of these projects, and {nothing:,} of "
                "them got nothing that they chose."
            )
        chose_nothing = election.profile.counts.get(0, 0)
        voters.append(
            f"In the whole vote, {_of_all(_voters(election, 0, funded) - chose_nothing, election)} "
            "chose something and got none of it."
        )
        if election.voters:
            share = self._money(
                round(Fraction(election.limit * 100, election.voters)) / Fraction(100)
            )
            voters.append(f"One voter's equal share of the budget is about {share}.")
        return Story(said, unfunded, tuple(voters), about_voters=True)

    def _detail(self, value: object, scene: Scene) -> str:
        election, funded = scene.instance, scene.winners[0]
        if isinstance(value, int | Fraction):
            return written(value, grouped=True)
        if not isinstance(value, list):
            return (
                self._name(value)
                if isinstance(value, str) and value in election.places
                else str(value)
            )
        if not all(isinstance(item, str) and item in election.places for item in value):
            return listed(self._detail(member, scene) for member in value)
        more, fewer = election.ordered({*value} - funded), election.ordered(funded - {*value})
        if len(value) > _MOST_NAMED and len(more) + len(fewer) < len(value):
            changes = [f"with {self._some(more)}"] * bool(more)
            changes += [f"without {self._some(fewer)}"] * bool(fewer)
            return f"the set of funded projects {' and '.join(changes)}".strip()
        return f"the set of {self._some(value)}" if value[1:] else self._some(value)


def _of_all(voters: int, election: Instance) -> str:
    share = f" ({percent(Fraction(voters, election.voters))})" if voters else ""
    return f"{voters:,} of {counted(election.voters, 'voter')}{share}"


def _affected(before: Scene, after: Scene) -> Iterator[str]:
    """Only where the same people choose among the same projects can each be followed."""
    election, other = before.instance, after.instance
    if election.items != other.items or election.profile.counts != other.profile.counts:
        return
    old, new = election.mask(before.winners[0]), election.mask(after.winners[0])
    fewer = more = nothing = 0
    for ballot, voters in election.profile.counts.items():
        had, has = (ballot & old).bit_count(), (ballot & new).bit_count()
        fewer += voters * (has < had)
        more += voters * (has > had)
        nothing += voters * (had > has == 0)
    none = f", and {nothing:,} of them none at all" * bool(nothing)
    yield f"{_of_all(fewer, election)} would have seen fewer of their choices funded{none}."
    yield f"{_of_all(more, election)} would have seen more of their choices funded."
