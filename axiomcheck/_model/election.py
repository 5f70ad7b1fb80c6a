"""The election that users build and that definitions see: a checked face on an `Instance`."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from decimal import Decimal
from functools import cached_property
from numbers import Integral
from types import MappingProxyType

from axiomcheck._errors import InputError
from axiomcheck._model.ballots import Ballot as Ballot
from axiomcheck._model.ballots import Voters, rows_of
from axiomcheck._model.instance import Budget, Instance
from axiomcheck._model.profile import MOST_VOTERS, Profile
from axiomcheck._model.reliance import GUARDED, rely_on
from axiomcheck._numbers.amounts import Amount, given_amount
from axiomcheck._numbers.conditions import Condition, Formula, all_of, possibly
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Number, Term, as_amount, if_else, is_opaque
from axiomcheck._timing.deadline import poll


class Election:
    """Items in a fixed order with their costs, approval ballots, and a limit. It never changes.

    A ballot is a collection of item names, or `Ballot(names, voters)`. Equal ballots are merged.
    Amounts are exact: whole numbers, `Fraction`s or `Decimal`s.
    """

    items: tuple[str, ...]
    limit: Number
    _instance: Instance

    def __init__(
        self,
        limit: Amount | Decimal,
        costs: Mapping[str, Amount | Decimal],
        ballots: Iterable[Ballot | Iterable[str]],
    ) -> None:
        vars(self).update(vars(election_of(checked_instance(limit, costs, ballots))))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an Election never changes; use with_limit, with_cost and the like")

    def __reduce__(self) -> tuple[object, ...]:
        return election_of, (self._instance,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Election) and self._instance == instance_of(other)

    def __hash__(self) -> int:
        return hash(self._instance)

    def __repr__(self) -> str:
        return repr(self._instance)

    @property
    def costs(self) -> Mapping[str, Number]:
        """Each item's cost, in item order."""
        return MappingProxyType(self._instance.costs)

    @cached_property
    def ballots(self) -> tuple[Ballot, ...]:
        """The distinct ballots, in an order that does not depend on how they were given."""
        if is_opaque(self.voters):  # It would list ballots that nobody may cast.
            refuse("`Election.ballots`; use `count` or `approvals`")
        return tuple(itertools.starmap(Ballot, self._instance.ballots))

    @property
    def voters(self) -> Number:
        """How many voters there are."""
        return self._instance.profile.voters

    def cost(self, items: str | Iterable[str]) -> Number:
        """The cost of an item, or of several together."""
        return self._instance.cost(items if isinstance(items, str) else self._listed(items))

    def fits(self, items: Iterable[str]) -> Condition:
        """Whether the items together cost at most the limit."""
        return self.cost(items) <= self.limit

    def approvals(self, item: str) -> Number:
        """How many voters approve the item."""
        return self._instance.approvals(item)

    def count(self, test: Callable[[Budget], Condition], approving: Iterable[str] = ()) -> Number:
        """How many voters approve all of `approving`, and have a ballot that passes `test`."""
        if not callable(test):
            raise InputError("count takes a test of a ballot first, and then the items")
        wanted, ballots = item_set(self._instance, approving), self._instance.ballots
        return sum([if_else(test(names), n, 0) for names, n in ballots if wanted <= names])

    def every_cost(self, test: Callable[[Number], Condition]) -> Condition:
        """Whether the cost of every item passes `test`."""
        return all_of(map(test, self._instance.prices))

    def budgets(self, *, guarded: bool = False) -> Iterator[Budget]:
        """The sets of items that fit, smallest first.

        `guarded` promises to ask of each whether it `fits`. Z3 needs that, and gets every set.
        """
        every = self._lists_every_set("budgets", guarded)
        for size in range(len(self.items) + 1):
            found = False
            for items in itertools.combinations(self.items, size):
                poll()
                if every or possibly(self._instance.fits(items)):
                    found = True
                    yield frozenset(items)
            if not found:
                return

    def deserves(self, voters: Number, items: Iterable[str]) -> Condition:
        """Whether so many voters, at least one, can pay for the items from their equal shares."""
        voters = _number(voters, "deserves takes the number of voters first")
        return (voters > 0) & (self.cost(items) * self.voters <= voters * self.limit)

    def deserved_sets(self, *, guarded: bool = False) -> Iterator[Budget]:
        """Every non-empty set that its common supporters deserve, smallest first.

        `guarded` promises to ask `deserves` of each. Z3 needs that, and gets every set.
        """
        every = self._lists_every_set("deserved_sets", guarded)
        level = [(0, list(self._instance.profile.counts.items()))]
        while level:
            following = []
            for mask, ballots in level:
                poll()
                for at in range(mask.bit_length(), len(self.items)):
                    common = [ballot for ballot in ballots if ballot[0] >> at & 1]
                    items = self._instance.named(mask | 1 << at)
                    if every or possibly(self.deserves(sum([n for _, n in common]), items)):
                        yield items
                        following.append((mask | 1 << at, common))
            level = following

    def with_limit(self, limit: Number) -> Election:
        """The same election under another limit."""
        return election_of(self._instance.with_limit(as_amount(limit)))

    def with_cost(self, item: str, cost: Number) -> Election:
        """The same election with one cost changed."""
        cost = _number(cost, "with_cost takes the item first, and then its cost")
        return election_of(self._instance.with_cost(item, cost))

    def with_vote(self, old: Iterable[str], new: Iterable[str]) -> Election:
        """The election in which one voter casts `new` instead of `old`."""
        instance = self._instance
        counts = dict(instance.profile.counts)
        before, after = _cast(instance, old), _cast(instance, new)
        if before not in counts:
            ballot = instance.ordered(instance.named(before))
            raise InputError(f"no voter casts the ballot {ballot}")
        counts[before] = counts[before] - 1
        counts[after] = counts.get(after, 0) + 1
        if not isinstance(cast := counts[before] > 0, Formula) and not cast:
            del counts[before]
        return election_of(instance.with_counts(counts))

    def with_voters(self, ballots: Iterable[Ballot | Iterable[str]]) -> Election:
        """The election after more voters join. They are a list of ballots, or `Voters`."""
        counts = dict(self._instance.profile.counts)
        for mask, voters in _group(self._instance, ballots).items():
            counts[mask] = counts[mask] + voters if mask in counts else voters
        return election_of(self._instance.with_counts(counts))

    def without_voters(self, ballots: Iterable[Ballot | Iterable[str]]) -> Election:
        """The election after some of its voters leave. They are a list of ballots, or `Voters`."""
        instance = self._instance
        return election_of(instance.with_counts(_others(instance, _group(instance, ballots))))

    def only_voters(self, ballots: Iterable[Ballot | Iterable[str]]) -> Election:
        """The election among just these of its voters. They are a list of ballots, or `Voters`."""
        _others(self._instance, group := _group(self._instance, ballots))
        return election_of(self._instance.with_counts(group))

    def unused_name(self, name: str) -> str:
        """A name for a new item: this one if no item has it, and else one like it, as a2 for a."""
        stem = name if name[-1:].isalpha() else f"{name}."
        names = itertools.chain([name], (f"{stem}{number}" for number in itertools.count(2)))
        return next(free for free in names if free not in self._instance.places)

    def replace(self, old: str | Iterable[str], new: Mapping[str, Number]) -> Election:
        """Swap items for new ones (name: cost), with the place and supporters of the earliest."""
        costs = {name: as_amount(cost) for name, cost in new.items()}
        return election_of(self._instance.replace([old] if isinstance(old, str) else old, costs))

    def only(self, items: Iterable[str]) -> Election:
        """The election on just these items, in their present order."""
        return election_of(self._instance.only(self._listed(items)))

    def _listed(self, items: Iterable[str]) -> Iterable[str]:
        return items if type(items) is frozenset else _collection(self._instance, items)

    def _lists_every_set(self, method: str, guarded: bool) -> bool:
        if is_opaque(self.voters):
            if not guarded:
                refuse(f"`Election.{method}` without guarded=True")
            rely_on(GUARDED)
        return guarded and self._instance.unguarded


def election_of(instance: Instance) -> Election:
    election = Election.__new__(Election)
    fields = election.__dict__  # Set directly, as a search makes millions of faces.
    fields["_instance"], fields["items"], fields["limit"] = instance, instance.items, instance.limit
    return election


def instance_of(election: Election) -> Instance:
    if not isinstance(election, Election):
        raise InputError(f"expected an Election, got {election!r}; read_election reads a file")
    return election._instance  # noqa: SLF001 - the one way from the face to the value


def checked_instance(
    limit: object, costs: Mapping[str, object], ballots: Iterable[Ballot | Iterable[str]]
) -> Instance:
    if not hasattr(costs, "items") or isinstance(limit, Mapping):
        raise InputError("an Election takes the limit, a dict of costs, and then the ballots")
    if isinstance(ballots, str | Mapping | Ballot):
        raise InputError(
            f"the ballots must be a list, not a {type(ballots).__name__}; write "
            "[Ballot(names, voters), ...] to give counts"
        )
    if not (costs := dict(costs.items())):
        raise InputError("an election needs at least one item")
    for item in costs:
        if not isinstance(item, str) or not item:
            raise InputError(f"an item's name must be a non-empty string, not {item!r}")
    prices = tuple(given_amount(cost, f"the cost of {item!r}") for item, cost in costs.items())
    nobody = Profile(len(prices), {})
    instance = Instance(given_amount(limit, "the limit"), tuple(map(str, costs)), prices, nobody)
    return instance.with_counts(_tally(instance, ballots))


def _tally(instance: Instance, ballots: Iterable[Ballot | Iterable[str]]) -> dict[int, int]:
    counts: dict[int, int] = {}
    for place, ballot in enumerate(ballots, 1):
        approves, count = ballot if isinstance(ballot, Ballot) else (ballot, 1)
        if type(count) is not int and isinstance(count, Term):
            refuse("a `Ballot` whose count is a symbolic value")
        try:
            if isinstance(count, bool) or not isinstance(count, Integral) or int(count) < 1:
                raise InputError("the count must be a positive whole number")
            mask = _cast(instance, approves)
        except InputError as error:
            raise InputError(f"ballot {place}: {error}") from None
        counts[mask] = counts.get(mask, 0) + int(count)
    if sum(counts.values()) > MOST_VOTERS:
        raise InputError(f"an election can have at most {MOST_VOTERS:,} voters")
    return counts


def _group(instance: Instance, ballots: Iterable[Ballot | Iterable[str]]) -> dict[int, int]:
    if isinstance(ballots, Voters):
        return {instance.mask(approves): voters for approves, voters in rows_of(ballots)}
    if isinstance(ballots, str | Mapping | Ballot | Set) or not isinstance(ballots, Iterable):
        # A set of items would pass for so many voters, who each approve one of them.
        raise InputError(
            f"the voters must be a list of ballots, not a {type(ballots).__name__}; write "
            "[ballot] for one voter"
        )
    return _tally(instance, ballots)


def _others(instance: Instance, group: dict[int, int]) -> dict[int, int]:
    """The counts of the voters outside the group, who must all be in the election."""
    counts = dict(instance.profile.counts)
    for mask, voters in group.items():
        counts[mask] = left = counts.get(mask, 0) - voters
        if not is_opaque(left) and left <= 0 and counts.pop(mask) < 0:
            ballot = instance.ordered(instance.named(mask))
            raise InputError(f"too few voters cast the ballot {ballot}")
    return counts


def item_set(instance: Instance, items: Iterable[str]) -> Budget:
    """The items that a user names, who may have given just one name."""
    if type(items) is frozenset:
        return items
    return instance.named(instance.mask(_collection(instance, items)))


def _collection(instance: Instance, items: Iterable[str]) -> Iterable[str]:
    """A string is one item's name, or else spells out items of one letter each."""
    if isinstance(items, Ballot):
        raise InputError("a Ballot is a pair; ballot.approves is the set of its items")
    if not isinstance(items, Iterable):
        raise InputError(f"expected an item's name or several, got {items!r}")
    if not isinstance(items, str):
        return items
    spelt = all(letter in instance.places for letter in items)
    if spelt and len(items) > 1 and items in instance.places:
        raise InputError(f"{items!r} could be one item or several; write a list of names")
    return items if spelt else [items]


def _cast(instance: Instance, ballot: Iterable[str]) -> int:
    if isinstance(ballot, Mapping):
        raise InputError("a dict is no ballot, as its values would be ignored; list the items")
    return instance.mask(_collection(instance, ballot))


def _number(value: object, hint: str) -> Amount:
    if type(value) is not int and isinstance(value, str | frozenset | set | list | tuple):
        raise InputError(f"{hint}, but got {value!r} for a number")
    return as_amount(value)
