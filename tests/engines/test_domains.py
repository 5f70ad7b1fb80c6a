"""Every engine generates inside a domain, of which it knows only the function."""

import itertools
from random import Random

import pytest
import user_domains as theirs

import axiomcheck as ac
from axiomcheck._candidates.draws import Draws
from axiomcheck._decide.domain_trials import try_promises
from axiomcheck._define.catalogue import known, select_domains
from axiomcheck._define.domains import Domain
from axiomcheck._engines.exhaustive.elections import shards
from axiomcheck._engines.shards import Tally
from axiomcheck._model.instance import lettered
from axiomcheck._question.domain_repair import Region, Walker
from axiomcheck._question.question import Question
from axiomcheck._question.simple_elections import simple_election
from axiomcheck._question.traced_domains import Money, money_in, try_domain, why_untraced
from axiomcheck._tasks.fingerprint import fingerprint

PLAIN = {
    "unit-cost": lambda e: set(e.prices) == {1} and e.limit <= len(e.items),
    "party-list": lambda e: not any(a & b for a, b in itertools.combinations(e.profile.counts, 2)),
    "affordable": lambda e: max(e.prices) <= e.limit,
    "supported": lambda e: all(e.profile.approvals) and 0 not in e.profile.counts,
}
TRACEABLE = [theirs.equal_costs, theirs.one_or_two, theirs.short_ballots, theirs.jury]
EVERY = [*select_domains(list(PLAIN)), *TRACEABLE, theirs.laminar, theirs.distinct_hundreds]


def name_of(domain):
    return domain.name


def inside(witness, domain):
    scenes = filter(None, (witness.before, witness.after))
    return all(domain.condition(scene.instance) for scene in scenes)


@pytest.mark.slow
@pytest.mark.parametrize("name", PLAIN)
def test_a_built_in_domain_is_its_plain_definition_as_a_formula_too(name):
    domain, random = known(Domain)[name], Random(0)
    elections = [simple_election(random, 1 + trial % 4) for trial in range(300)]
    assert list(map(domain.condition, elections)) == list(map(PLAIN[name], elections))
    assert set(map(PLAIN[name], elections)) == {True, False}
    assert not any(try_domain(domain, items) for items in (1, 2, 3))
    try_promises(domain)


@pytest.mark.slow
@pytest.mark.parametrize("domain", EVERY, ids=name_of)
def test_draws_are_brought_inside_and_stay_varied(domain):
    random = Random(0)
    walker = Walker(Region((domain,)), random)
    drawn = [walker.like(Draws(random, 5).fresh().election()) for _ in range(120)]
    assert all(domain.condition(election) for election in drawn)
    assert len({frozenset(election.profile.counts) for election in drawn}) > 40
    assert len({election.limit for election in drawn}) >= 4


@pytest.mark.slow
def test_the_formula_shows_what_a_domain_fixes():
    assert money_in(select_domains("unit-cost"), 3) == Money(True, 1, 3)
    assert money_in((theirs.equal_costs,), 3) == Money(True)
    assert money_in((theirs.one_or_two,), 3) == Money(False, 2)
    assert money_in((theirs.short_ballots, theirs.distinct_hundreds), 3) == Money()


@pytest.mark.slow
def test_a_domain_that_tells_terms_from_numbers_has_no_formula():
    @ac.domain
    def two_faced(election):
        return type(election.limit) is int

    assert "two-faced" in why_untraced([two_faced], 2)
    assert ac.check("max-card", "limit", domain=two_faced, engine="smt", items=3).witness


@pytest.mark.slow
@pytest.mark.parametrize("domain", [*select_domains("unit-cost"), theirs.one_or_two], ids=name_of)
def test_enumeration_lists_exactly_the_domain(domain):
    question = Question(ac.find_rule("max-card"), ac.find_axiom("pareto-card"), "order")
    question.domains, tally = (domain,), Tally()
    for shard in shards(False, 2, 2, 3, 6, question.domains):
        shard(question, tally)
    profiles = [{a: 1} for a in range(4)] + [{a: 2} for a in range(4)]
    profiles += [{a: 1, b: 1} for a, b in itertools.combinations(range(4), 2)]
    every = itertools.product(range(1, 7), itertools.product((1, 2, 3), repeat=2), profiles)
    assert tally.tried == sum(domain.condition(lettered(*each)) for each in every) > 0


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["fuzz", "batch", "smt", "exhaustive", "paths"])
def test_each_engine_finds_a_witness_in_a_users_domain(engine):
    options = {"engine": engine, "samples": 300, "items": 3, "ties": "unique"}
    cell = ac.check("greedy-card", "limit", domain=theirs.one_or_two, **options)
    assert cell.domain == ("one-or-two",)
    assert inside(cell.witness, theirs.one_or_two)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["fuzz", "batch", "smt", "exhaustive", "paths"])
def test_a_violation_outside_the_domain_is_none(engine):
    options = {"engine": engine, "samples": 150, "items": 3, "voters": 2}
    cell = ac.check("greedy-card", "limit", domain=theirs.equal_costs, **options)
    assert cell.verdict == ("unrefuted" if engine in ("fuzz", "batch") else "bounded")


@pytest.mark.slow
def test_a_witness_is_minimal_within_its_domain():
    anywhere = ac.check("max-card", "ejr-card", samples=200).witness
    among_committees = ac.check("max-card", "ejr-card", domain="unit-cost", samples=200)
    assert among_committees.witness.minimal
    assert among_committees.witness.before.instance.size > anywhere.before.instance.size
    assert inside(among_committees.unique.witness, *select_domains("unit-cost"))


@pytest.mark.slow
def test_plain_python_is_searched_and_shrunk_inside():
    cell = ac.check("greedy-card", "merging", domain=theirs.laminar, engine="smt", items=2)
    assert cell.verdict == "bounded"
    cell = ac.check("max-card", "ejr-card", domain=theirs.distinct_hundreds, samples=200, timeout=6)
    assert inside(cell.witness, theirs.distinct_hundreds)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["auto", "proof", "smt"])
@pytest.mark.parametrize("axiom", ["discount", "splitting", "merging"])
def test_a_domain_that_allows_no_change_gives_no_verdict(axiom, engine):
    cell = ac.check("greedy-card", axiom, domain="unit-cost", engine=engine, items=3)
    assert (cell.verdict, cell.paper) == ("unknown", None)
    assert cell.notes[0].startswith(f"the domain allows no change that {axiom} makes")


@pytest.mark.slow
def test_nor_does_one_in_plain_python_or_an_empty_one():
    cell = ac.check("max-card", "discount", domain=theirs.distinct_hundreds, samples=50, items=2)
    assert cell.verdict == "unknown"
    assert "allowed no change" in cell.notes[0]
    for cell in ac.table("max-card", "budget,pareto-card", domain=theirs.nothing, items=2):
        assert cell.verdict == "unknown"
        assert cell.notes == ("the domain has no election of up to 2 items",)


@pytest.mark.slow
def test_a_false_promise_and_a_crash_are_the_domains_fault():
    with pytest.raises(ac.DefinitionError, match=r"domain 'first-is-dearest'.*neutral=True"):
        ac.check(
            "max-card", "limit", domain=ac.domain(theirs.first_is_dearest.function, neutral=True)
        )

    @ac.domain
    def second_is_cheap(election):
        return election.cost(election.items[1]) == 1

    with pytest.raises(ac.DefinitionError, match=r"domain 'second-is-cheap'.*IndexError"):
        ac.check("max-card", "limit", domain=second_is_cheap)


@pytest.mark.slow
def test_a_rule_need_only_handle_the_domain():
    @ac.rule
    def committee(election):
        assert set(election.costs.values()) == {1}
        return sorted(election.items, key=election.approvals, reverse=True)[: election.limit]

    assert ac.check(committee, "limit", domain="unit-cost", samples=100, items=2)


@pytest.mark.slow
def test_the_key_of_resume_covers_the_domains_code():
    def key(function):
        domains = (ac.domain(function, name="same"),)
        return fingerprint(
            Question(ac.find_rule("max-card"), ac.find_axiom("limit"), "order", domains=domains)
        )

    assert key(lambda e: e.limit > 1) == key(lambda e: e.limit > 1) != key(lambda e: e.limit > 2)


@pytest.mark.slow
def test_workers_keep_to_the_domain():
    options = {"domain": theirs.equal_costs, "engine": "fuzz", "samples": 60}
    table = ac.table("greedy-card,max-card", "limit", workers=2, **options)
    assert [cell.verdict for cell in table] == ["unrefuted"] * 2
