"""Nothing that was computed under one path's answers is used on another."""

import functools
from dataclasses import dataclass

import pytest

from axiomcheck import Accounts, Bid, check, find_rule, satisfaction, sequential
from axiomcheck._engines import paths
from axiomcheck._model.evidence import Remark

THRESHOLD = 3_000
"""Above the numbers of the plain trials, so that only a path can reach it."""


@pytest.fixture(autouse=True)
def no_steering(monkeypatch):
    monkeypatch.setattr(paths, "_steered", lambda *_: Remark("not steered"))


def bid_by_cost(election, item, poor):
    """Under a small limit, dear items may come first, which breaks `discount`."""
    cost, votes = election.cost(item), election.approvals(item)
    if not poor:
        return Bid(-votes, when=votes > 2)
    return Bid(-3 * votes if cost >= THRESHOLD - 100 else -votes)


@dataclass(frozen=True)
class Cached:
    limit: int

    @functools.cached_property
    def poor(self):
        return self.limit < THRESHOLD


@dataclass(frozen=True, slots=True)
class Slotted:
    limit: int
    known: bool | None = None

    @property
    def poor(self):
        if self.known is None:
            object.__setattr__(self, "known", self.limit < THRESHOLD)
        return self.known


@sequential(start=lambda election: Cached(election.limit))
def in_a_cached_property(election, state, item):
    return bid_by_cost(election, item, state.poor)


@sequential(start=lambda election: Slotted(election.limit))
def in_a_slot(election, state, item):
    return bid_by_cost(election, item, state.poor)


@sequential
def on_the_election(election, funded, item):
    if "poor" not in vars(election):
        vars(election)["poor"] = election.limit < THRESHOLD
    return bid_by_cost(election, item, election.poor)


@sequential(start=Accounts.equal_shares)
def on_the_accounts(election, money, item):
    if not hasattr(money, "poor"):
        money.poor = election.limit < THRESHOLD
    return bid_by_cost(election, item, money.poor)


def closed(rule, axiom="discount"):
    return check(rule, axiom, engine="paths", items=2, voters=2, samples=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule", [in_a_cached_property, in_a_slot, on_the_election, on_the_accounts]
)
def test_a_cache_on_a_state_or_an_election_lasts_for_one_path(rule):
    assert closed(rule).verdict == "violated"


def test_a_cache_that_finds_its_keys_by_equality_lasts_for_one_path():
    known = []

    @sequential
    def remembering(election, funded, item):
        if not any(limit == election.limit for limit, _ in known):
            known[:] = [(election.limit, election.limit < THRESHOLD)]
        return bid_by_cost(election, item, known[0][1])

    assert closed(remembering).verdict == "violated"


@pytest.mark.parametrize("key", [lambda election: election, lambda election: election.limit])
def test_a_cache_that_hashes_amounts_is_refused(key):
    remembered = functools.cache(lambda _: 0)
    cell = closed(sequential(name="hashing")(lambda e, funded, item: Bid(remembered(key(e)))))
    assert cell.verdict != "bounded"
    assert any("used as a key" in note for note in cell.notes)


def test_a_satisfaction_is_worked_out_again_on_each_path():
    @satisfaction
    def dear_thrice(got):
        return sum(1 if cost < 70 else 3 for cost in got.costs)

    assert closed(find_rule("mes", per=dear_thrice)).verdict == "violated"


def test_a_minimal_witness_has_no_spare_voter():
    witness = check("hybrid-cheapest", "limit").witness
    election = witness.before.election
    assert (len(election.items), election.voters, witness.minimal) == (3, 1, True)
