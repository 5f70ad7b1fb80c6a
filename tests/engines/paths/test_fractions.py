"""`Fraction` is followed wherever a user's code names it, and nothing is patched for that."""

import dataclasses
import fractions
import functools
import sys
from collections import deque
from fractions import Fraction
from fractions import Fraction as Quotient
from typing import NamedTuple

import pytest

from axiomcheck import (
    Accounts,
    Bid,
    Greedy,
    Outcome,
    axiom,
    check,
    domain,
    in_stages,
    rule,
    satisfaction,
    sequential,
)


def helper(a, b):
    return Fraction(a, b)


def recursive(a, b, depth=2):
    return recursive(a, b, depth - 1) if depth else Fraction(a) / b


def closing_over(kind):
    return lambda a, b: kind(a, b)


class Divider:
    def divide(self, a, b):
        return Fraction(a, b)

    @staticmethod
    def static(a, b):
        return Fraction(a, b)


class Inheriting(Divider):
    def divide(self, a, b):
        assert isinstance(self, Divider)
        return super().divide(a, b)


@dataclasses.dataclass(frozen=True, slots=True)
class Pair:
    top: int
    bottom: int

    @property
    def value(self):
        assert UNIT in {Pair(1, 1)} and Pair(1, 1) in UNITS
        return Fraction(self.top, self.bottom)


class Named(NamedTuple):
    top: int
    bottom: int

    def value(self):
        return Fraction(*self)


UNIT = Pair(1, 1)
UNITS = frozenset({UNIT})
DIVIDER = Inheriting()
TABLE = {"divide": helper}
SCRATCH = None


def through_a_global(a, b):
    global SCRATCH
    SCRATCH = a
    return Fraction(read_scratch(), b)


def read_scratch():
    return SCRATCH


def checking_types(a, b):
    assert isinstance(Fraction(1, 2), Fraction) and Fraction("1/2") == Fraction(2, 4)
    return Fraction(a, b)


def by_value(divide):
    """A rule that violates `discount` only where a cost is exactly 997/1000 of the limit."""

    @rule
    def planted(election):
        for item in election.items:
            if divide(election.cost(item), election.limit) == divide(997, 1000):
                return set()
        return {item for item in election.items[:1] if election.fits([item])}

    return planted


def closed(asked, against="discount", **settings):
    """With one sample, steering has next to no part in it."""
    return check(asked, against, engine="paths", items=1, voters=1, samples=1, **settings)


WAYS = {
    "the class itself": Fraction,
    "a helper": helper,
    "a recursive helper": recursive,
    "the module": lambda a, b: fractions.Fraction(a, b),
    "another name": lambda a, b: Quotient(a, b),
    "a closure": closing_over(Fraction),
    "a default": lambda a, b, kind=Fraction: kind(a, b),
    "a partial": functools.partial(recursive, depth=1),
    "a table": lambda a, b: TABLE["divide"](a, b),
    "a bound method": Divider().divide,
    "a static method": lambda a, b: Divider.static(a, b),
    "a dataclass": lambda a, b: Pair(a, b).value,
    "a named tuple": lambda a, b: Named(a, b).value(),
    "a global that is assigned": through_a_global,
}


@pytest.mark.parametrize("way", WAYS)
def test_a_quotient_is_followed_to_a_violation(way):
    election = closed(by_value(WAYS[way])).witness.before.election
    assert 1000 * (election.cost("a") - 1) == 997 * election.limit


@pytest.mark.parametrize("divide", [DIVIDER.divide, checking_types])
def test_a_quotient_beside_a_test_of_types_is_steered_by_but_not_closed(divide):
    assert any("isinstance" in note for note in closed(by_value(divide)).notes)
    cell = check(by_value(divide), "discount", engine="paths", items=1, voters=1)
    assert cell.verdict == "violated"


def test_a_helper_in_another_module_is_followed(tmp_path, monkeypatch):
    (tmp_path / "dividing.py").write_text(
        "import fractions\ndef divide(a, b):\n    return fractions.Fraction(a, b)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    dividing = __import__("dividing")
    monkeypatch.delitem(sys.modules, "dividing")
    assert closed(by_value(lambda a, b: dividing.divide(a, b))).verdict == "violated"
    assert dividing.fractions is fractions


def importing_inside(a, b):
    from fractions import Fraction

    return Fraction(a, b)


HIDDEN = deque([helper])


@pytest.mark.parametrize("divide", [importing_inside, lambda a, b: HIDDEN[0](a, b)])
def test_a_call_out_of_reach_is_declined_with_its_line(divide):
    cell = closed(by_value(divide))
    assert cell.verdict == "unknown"
    assert any("cannot follow" in note and "test_fractions.py, line" in note for note in cell.notes)


@sequential(start=Accounts.equal_shares)
def shares(election, money, item):
    if (cap := money.cap(item)) is None:
        return None
    return Bid(Fraction(cap, election.cost(item)), then=lambda: money.pay(item, cap))


@in_stages()
def staged():
    return shares, shares


@satisfaction
def halved(got):
    return Fraction(got.cost, 2)


@axiom
def within_the_limit(election, outcome: Outcome):
    return Fraction(election.cost(outcome), election.limit) <= 1


@domain
def cheap(election):
    return all(Fraction(cost, election.limit) <= 1 for cost in election.costs.values())


@pytest.mark.parametrize("asked", [shares, staged, Greedy(halved)], ids=lambda asked: asked.name)
def test_every_kind_of_definition_may_divide(asked):
    assert closed(asked, within_the_limit, domain=cheap).verdict == "bounded"


def test_neither_fraction_nor_the_users_module_is_changed():
    seen, original = set(), vars(Fraction)["__new__"]

    def divide(a, b):
        module = sys.modules[__name__]
        seen.add((vars(module.Fraction)["__new__"], module.Fraction.__name__))
        return Fraction(a, b)

    assert closed(by_value(divide)).verdict == "violated"
    assert seen == {(original, "Fraction")}
