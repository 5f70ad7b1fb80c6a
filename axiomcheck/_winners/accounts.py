"""An exact amount for each voter: her money under Equal Shares, her load under Phragmén."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from axiomcheck._model.election import Election, instance_of
from axiomcheck._model.profile import Profile
from axiomcheck._numbers.amounts import Amount
from axiomcheck._numbers.sealed import refuse
from axiomcheck._numbers.terms import Batched, Number, Term, as_amount, is_opaque, ratio
from axiomcheck._trace.election import ElectionTracer, OpeningBalance
from axiomcheck._winners.branching_accounts import BranchingAmounts, TermAmounts, tallied

if TYPE_CHECKING:
    from axiomcheck._winners.large_accounts import GroupedAmounts


class Accounts:
    """A balance for each voter, such as her money or her load, as the state of a sequential rule.

    Every voter starts with `amount`. Changes return new accounts, and leave these as they are.
    All arithmetic is exact, and large elections run on NumPy.
    """

    def __init__(self, election: Election, amount: Number) -> None:
        if isinstance(election, ElectionTracer):  # A trace needs only the first balance.
            vars(self).update(dict.fromkeys(("_election", "_amounts"), OpeningBalance(amount)))
            return
        self._election = instance = instance_of(election)
        profile, amount = instance.profile, as_amount(amount)
        self._amounts: ListedAmounts | GroupedAmounts | TermAmounts
        if isinstance(instance.voters, Batched):
            from axiomcheck._winners.column_accounts import ColumnAmounts

            self._amounts = ColumnAmounts.equal(profile, amount)
        elif is_opaque(instance.voters):
            refuse("voters' accounts, when the number of voters is unknown")
        elif any(
            isinstance(number, Term) for number in (amount, instance.voters, *instance.prices)
        ):
            self._amounts = BranchingAmounts(((amount, profile.counts),))
        elif profile.large:
            from axiomcheck._winners.large_accounts import GroupedAmounts

            self._amounts = GroupedAmounts.equal(profile, amount)
        else:
            numerators = [amount.numerator] * len(profile.counts)
            self._amounts = ListedAmounts(profile, numerators, amount.denominator)

    @classmethod
    def equal_shares(cls, election: Election) -> Accounts:
        """The limit, divided equally among the voters."""
        return cls(election, ratio(election.limit, election.voters or 1))

    def total(self, item: str) -> Fraction | Term:
        """What the item's supporters have together."""
        return self._amounts.total(self._election.place(item))

    def balances(self, item: str | None = None) -> tuple[tuple[Number, Number], ...]:
        """Each distinct amount with the number of voters who have it, the least amount first.

        With an item, only its supporters are counted.
        """
        if isinstance(amounts_of(self), OpeningBalance):
            refuse("`Accounts.balances`")
        at, amounts = None if item is None else self._election.place(item), self._amounts
        if isinstance(amounts, ListedAmounts | TermAmounts):
            return tuple(amounts.balances(at))
        return tuple(_grouped_balances(amounts, at))

    def cap(self, item: str) -> Fraction | Term | None:
        """The least q for which the supporters' payments min(q, amount) cover the item's cost.

        None if they have too little, or if there are none.
        """
        at = self._election.place(item)
        return self._amounts.cap(at, self._election.prices[at])

    def payers(self, item: str) -> Number:
        """The most supporters who can each pay an equal part of the item's cost, or else 0."""
        cost, holdings = self._election.prices[self._election.place(item)], self.balances(item)
        payers = sum(voters for _, voters in holdings)
        for held, voters in holdings:
            if held * payers >= cost:
                return payers
            payers = payers - voters
        return 0

    def best_part(self, item: str) -> tuple[Number, Number] | None:
        """A cap q, and the part α ≤ 1 of the item's cost that the payments min(q, amount) cover.

        It is the pair of least q/α², and then of least q. None if no supporter has any money.
        """
        cost = self._election.prices[self._election.place(item)]
        holdings = [(held, voters) for held, voters in self.balances(item) if held > 0]
        if not holdings:
            return None
        return min(_parts(holdings, cost), key=lambda pair: ratio(pair[0], pair[1] * pair[1]))

    def pay(self, item: str, cap: Number) -> Accounts:
        """Each supporter of the item pays `cap`, or all she has."""
        return self._updated(item, cap, lambda held, amount: (held - amount) * (held >= amount))

    def charge(self, item: str, amount: Number) -> Accounts:
        """Each supporter of the item who has `amount` pays it, and the others pay nothing."""
        return self._updated(
            item, amount, lambda held, due: held * (held < due) + (held - due) * (held >= due)
        )

    def reset(self, item: str, amount: Number) -> Accounts:
        """Each supporter of the item now has `amount`."""
        return self._updated(item, amount, lambda held, amount: held * 0 + amount)

    def _updated(self, item: str, amount: Number, update: Callable[..., Any]) -> Accounts:
        """`update` works on amounts, or on numerators: one at a time, or as an array."""
        amounts, at, amount = self._amounts, self._election.place(item), as_amount(amount)
        if isinstance(amounts, TermAmounts):
            return with_amounts(self, amounts.updated(at, amount, update))
        denominator = math.lcm(amounts.denominator, amount.denominator)
        numerator = amount.numerator * (denominator // amount.denominator)
        scale = denominator // amounts.denominator
        return with_amounts(self, amounts.updated(at, scale, lambda held: update(held, numerator)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Accounts):
            return False
        mine, theirs = self._amounts, other._amounts
        if isinstance(mine, TermAmounts) or isinstance(theirs, TermAmounts):
            return mine == theirs
        pairs = zip(mine.by_ballot(), theirs.by_ballot(), strict=True)
        return all(a * theirs.denominator == b * mine.denominator for a, b in pairs)

    def __hash__(self) -> int:
        return self._amounts.rough_hash()


def _parts(holdings: list[tuple[Number, Number]], cost: Number) -> Iterator[tuple[Number, Number]]:
    """Between two balances q/α² first rises and then falls, so only these caps can be best."""
    paid: Number = 0
    payers = sum(voters for _, voters in holdings)
    for held, voters in holdings:
        if paid + held * payers >= cost:
            yield ratio(cost - paid, payers), Fraction(1)
            return
        yield held, ratio(paid + held * payers, cost)
        paid, payers = paid + held * voters, payers - voters


def _grouped_balances(amounts: GroupedAmounts, at: int | None) -> list[tuple[Fraction, int]]:
    if at is None:
        held = zip(amounts.by_ballot(), amounts.groups.profile.counts.values(), strict=True)
    else:
        groups, voters = amounts.groups.among_supporters(at)
        held = zip(amounts.numerators[groups].tolist(), voters.tolist(), strict=True)
    return [(Fraction(amount, amounts.denominator), n) for amount, n in tallied(held)]


def amounts_of(accounts: Accounts) -> object:
    return vars(accounts)["_amounts"]


def with_amounts(
    accounts: Accounts, amounts: ListedAmounts | GroupedAmounts | TermAmounts
) -> Accounts:
    result = Accounts.__new__(Accounts)
    vars(result).update(vars(accounts), _amounts=amounts)
    return result


class ListedAmounts:
    """One numerator for each distinct ballot, over a common denominator."""

    def __init__(self, profile: Profile, numerators: list[int], denominator: int) -> None:
        self._profile = profile
        self._numerators = numerators
        self.denominator = denominator
        self._poorest_first = sorted(zip(numerators, profile.counts.items(), strict=True))

    def by_ballot(self) -> list[int]:
        return self._numerators

    def rough_hash(self) -> int:
        return hash(tuple([numerator / self.denominator for numerator in self._numerators]))

    def total(self, at: int) -> Fraction:
        amounts = [held * count for held, (mask, count) in self._poorest_first if mask >> at & 1]
        return Fraction(sum(amounts), self.denominator)

    def balances(self, at: int | None) -> list[tuple[Fraction, int]]:
        pairs = self._poorest_first
        held = [(amount, n) for amount, (mask, n) in pairs if at is None or mask >> at & 1]
        return [(Fraction(amount, self.denominator), n) for amount, n in tallied(held)]

    def cap(self, at: int, cost: Amount) -> Fraction | None:
        owed, payers = cost * self.denominator, self._profile.approvals[at]
        for held, (mask, count) in self._poorest_first:
            if mask >> at & 1:
                if held * payers >= owed:
                    return Fraction(owed, payers * self.denominator)
                owed -= held * count
                payers -= count
        return None

    def updated(self, at: int, scale: int, update: Callable[[int], int]) -> ListedAmounts:
        numerators = [
            update(held * scale) if mask >> at & 1 else held * scale
            for mask, held in zip(self._profile.counts, self._numerators, strict=True)
        ]
        return ListedAmounts(self._profile, numerators, self.denominator * scale)
