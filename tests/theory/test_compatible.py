"""`compatible`: its verdicts, against definitions that are written out again here."""

import functools
import itertools
import json
from random import Random

import pytest
from support import EXAMPLES, write_definitions

from axiomcheck import (
    Change,
    DefinitionError,
    Election,
    InputError,
    Item,
    Outcome,
    axiom,
    compatible,
    domain,
    find_axiom,
    funded,
)
from axiomcheck._define.axioms import Axiom
from axiomcheck._define.catalogue import known, select_axioms, select_domains
from axiomcheck._model.instance import lettered
from axiomcheck._model.profile import bits
from axiomcheck._theory import compatibility, cores, search
from axiomcheck._theory.checking import violation_of
from axiomcheck._theory.demands import Demands, every_budget
from axiomcheck._theory.network import Network
from axiomcheck._theory.stages import Box, SearchStage
from axiomcheck._theory.unnamed_elections import nameless

PATIENT = 600


@functools.cache
def column():
    return compatible("budget,limit,merging", timeout=PATIENT)


@pytest.fixture
def no_rules(monkeypatch):
    monkeypatch.setattr(compatibility, "proved_rule", lambda *_: [])


def full_budgets(limit, costs):
    places = range(len(costs))
    sets = (set(s) for k in range(len(costs) + 1) for s in itertools.combinations(places, k))
    left = ((s, limit - sum(costs[at] for at in s)) for s in sets)
    return [s for s, room in left if 0 <= room < min([99, *(costs[i] for i in {*places} - s)])]


def obeys(first, old, second, new):
    """Limit and merging monotonicity, between two elections whose one voter approves all."""
    (limit, costs), places = first, range(len(first[1]))
    if second == (limit + 1, costs) and limit + 1 not in costs and not old <= new:
        return False
    for size in range(2, len(old) + 1):
        for merged in itertools.combinations(sorted(old), size):
            kept = [at for at in places if at not in merged[1:]]
            after = [sum(costs[i] for i in merged) if at == merged[0] else costs[at] for at in kept]
            if second == (limit, after) and kept.index(merged[0]) not in new:
                return False
    return True


def has_a_rule(elections, chosen=()):
    if len(chosen) == len(elections):
        return True
    this = elections[len(chosen)]
    return any(
        all(obeys(*pair, this, new) and obeys(this, new, *pair) for pair in chosen)
        and has_a_rule(elections, (*chosen, (this, new)))
        for new in full_budgets(*this)
    )


def test_no_rule_has_a_full_column_and_no_election_of_the_core_can_go():
    answer = column()
    assert (answer.verdict, answer.rule, answer.bounds) == ("impossible", None, None)
    assert not answer
    assert all(e.ballots == ((frozenset(e.items), 1),) and len(e.items) <= 4 for e in answer.core)
    core = [(election.limit, list(election.costs.values())) for election in answer.core]
    assert len(core) <= 8 and not has_a_rule(core)
    assert all(has_a_rule(core[:at] + core[at + 1 :]) for at in range(len(core)))


def test_two_of_the_three_are_compatible():
    answer = compatible("budget,merging", items=2, voters=1, cost=2, timeout=PATIENT)
    assert (answer.verdict, answer.rule, answer.core) == ("possible", "greedy-card", None)
    assert [(c.axiom, c.ties, c.verdict) for c in answer.cells] == [
        ("budget", "order", "proved"),
        ("merging", "order", "proved"),
    ]
    assert answer and "greedy-card, with ties broken by item order, is proved" in str(answer)


@pytest.mark.usefixtures("no_rules")
def test_bounded_has_covered_every_election_within_its_bounds(monkeypatch):
    added, add = set(), Network.add
    monkeypatch.setattr(Network, "add", lambda self, e: (added.add(e), add(self, e)))
    monkeypatch.setattr(compatibility, "_WORK_A_SECOND", 1)
    answer = compatible("budget,limit", items=3, voters=2, cost=2, timeout=1000)
    bounds = answer.bounds
    assert (answer.verdict, bounds.items, bounds.voters, bounds.cost) == ("bounded", 3, 2, 2)
    for items, voters, limit in itertools.product((1, 2, 3), (1, 2), range(1, bounds.limit + 1)):
        for costs in itertools.product((1, 2), repeat=items):
            for ballots in itertools.product(range(1 << items), repeat=voters):
                counts = {mask: ballots.count(mask) for mask in ballots}
                assert nameless(lettered(limit, costs, counts)) in added


@pytest.mark.usefixtures("no_rules")
def test_a_search_that_is_cut_short_claims_only_what_it_finished(monkeypatch):
    monkeypatch.setattr(search, "_MOST_ELECTIONS", 200)
    answer = compatible("budget,limit,merging", items=4, voters=1, cost=3)
    assert answer.verdict == "bounded" and "to spare the memory" in answer.notes[-1]
    assert all(b.items < 4 or b.cost < 2 for b in (answer.bounds, *answer.other_bounds))


def test_no_time_is_unknown(cli):
    done = cli("compatible", "budget,limit", "--timeout", "0.000001", "--format", "json")
    assert (done.status, done.json["verdict"], done.json["bounds"]) == (3, "unknown", None)


@pytest.mark.slow
@pytest.mark.usefixtures("no_rules")
def test_priceability_and_budget_clash_in_one_election():
    (trivial,) = compatible(["priceable", "budget"]).core
    assert trivial == Election(1, {"a": 1}, [[]])
    answer = compatible(
        "priceable,budget",
        domain="supported,affordable",
        items=3,
        voters=2,
        cost=3,
        timeout=PATIENT,
    )
    (election,) = answer.core
    assert (len(election.items), election.voters) == (3, 2)
    assert answer.domain == ("supported", "affordable")
    assert all(election.approvals(item) and election.fits(item) for item in election.items)


@pytest.mark.slow
@pytest.mark.usefixtures("no_rules")
def test_the_base_case_of_peters(cli, monkeypatch):
    monkeypatch.setattr(cores, "_MOST_ROUNDS", 1)
    axioms = "budget,weak-efficiency,weak-proportionality,weak-strategyproofness"
    load, small = ("--load", EXAMPLES / "peters.py"), ("--cost", 1, "--timeout", PATIENT)
    done = cli("compatible", axioms, "--domain", "committees", *small, *load, "--out", ".")
    assert done.status == 1 and "Suppose that E" in done.out
    for election in json.loads(open("compatible.json").read())["core"]:  # noqa: SIM115
        voters = sum(ballot["count"] for ballot in election["ballots"])
        assert (voters, len(election["costs"]), election["limit"]) == (3, 4, 3)
    assert cli("replay", "compatible.json", *load).status == 0


@axiom
def swap(election: Election) -> Change:
    """Of two items, the same one is funded whichever comes first."""
    first, last = election.items[0], election.items[-1]
    ballots = [ballot.approves for ballot in election.ballots for _ in range(ballot.voters)]
    turned = Election(election.limit, {i: election.cost(i) for i in (last, first)}, [])
    if len(election.items) == 2:
        turned = Election(election.limit, turned.costs, ballots)
    return Change(when=len(election.items) == 2, to=turned, holds=lambda old, new: old == new)


@axiom
def first_is_funded(election: Election, outcome: Outcome):
    """The first item is funded if it fits."""
    return election.items[0] in outcome or not election.fits(election.items[0])


@pytest.mark.slow
@pytest.mark.usefixtures("no_rules")
def test_a_rule_may_depend_on_the_order_but_not_on_names():
    by_order = compatible([first_is_funded, "limit"], items=2, voters=1, cost=1, timeout=PATIENT)
    assert by_order.verdict == "bounded"
    # The change leads back to the same election, in which the other name is now first.
    answer = compatible([swap, "budget"])
    assert [(e.limit, len(e.items)) for e in answer.core] == [(1, 2)]
    assert answer.proof[-1].elections == (0, 0)


@pytest.mark.usefixtures("no_rules")
def test_an_empty_domain_is_unknown():
    @domain
    def crowded(election):
        return election.voters > 10**9

    answer = compatible("limit", domain=crowded, items=1, voters=1, cost=1)
    assert (answer.verdict, answer.bounds) == ("unknown", None)
    assert "no election that was tried is in the domain" in answer.notes


@pytest.mark.parametrize("name", known(Axiom))
def test_the_clauses_forbid_what_the_judge_calls_a_violation(name):
    """Every axiom of the catalogue, on each combination of outcomes that a change relates."""
    random, given = Random(name), find_axiom(name)
    demands, tried = Demands([given], ()), 0
    for _ in range(6):
        ballots = [random.choice((0b111, 0b011, 0b100, 0b110)) for _ in range(3)]
        costs = [random.randint(1, 3) for _ in range(3)]
        election = lettered(random.randint(2, 5), costs, {b: ballots.count(b) for b in ballots})
        start = nameless(election)
        if not given.form.about_change:
            for mask in bits(every_budget(start)):
                _, violation = violation_of(given, [(election, election.named(mask))])
                assert bool(violation) != bool(demands.options(start) >> mask & 1)
                tried += 1
            continue
        links = list(demands.links(given, election))
        choices = list(given.form.choices(election, 3))
        for arguments in random.sample(choices, min(len(choices), 5)):
            others = given.form.demand(election, arguments).others
            named = {nameless(each): each for each in reversed((election, *others))}
            saved = [given.form.saved(election, arguments)]
            own = [x for x in links if [given.form.saved(election, x.arguments)] == saved]
            for _ in range(8):
                masks = {each: random.choice(each.budgets()) for each in named}
                outcomes = [(election, election.named(masks[start]))]
                outcomes += [(each, each.named(masks[key])) for key, each in named.items()]
                forbidden = any(
                    all(s >> masks[each] & 1 for each, s in zip(link.elections, sets, strict=True))
                    for link in own
                    for sets in link.forbidden
                )
                assert forbidden == bool(violation_of(given, outcomes, saved)[1])
                tried += 1
    assert tried


def test_a_join_of_electorates_is_part_of_a_proof():
    @axiom
    def parity(election: Election, outcome: Outcome):
        """Something is funded just if there is one voter."""
        return bool(outcome) == (election.voters == 1) or not election.fits(election.items)

    answer = compatible([parity, "consistency"])
    assert sorted(election.voters for election in answer.core) == [1, 2]
    assert "it is the join of E1 and E1" in " ".join(str(answer).split())


def test_a_change_that_leaves_the_domain_binds_nothing():
    election = lettered(2, [1, 1], {3: 1})
    for domains, links in (("unit-cost", 0), (None, 1)):
        demands = Demands(select_axioms("merging"), select_domains(domains))
        assert len(list(demands.links(find_axiom("merging"), election))) == links


def test_a_sortie_keeps_to_the_bounds():
    box = Box(3, 2, 2)
    elections = set(SearchStage(box, 6).elections())
    assert elections and elections <= set(box.elections())


def test_a_faulty_axiom_is_named(cli, tmp_path):
    source = """
        @axiom
        def broken(election: Election, item: Item):
            return Change(to=election.with_limit(1 // 0), before=funded(item), after=funded(item))
    """
    file = write_definitions(tmp_path / "mine.py", source)
    done = cli("compatible", "broken,budget", "--load", file)
    assert done.status == 2 and "'broken' (mine.py, line 5) raised ZeroDivisionError" in done.err


def test_a_false_promise_of_neutrality_is_refused():
    @axiom(neutral=True)
    def front(election: Election, item: Item):
        return Change(to=election, before=funded(item), after=funded(election.items[0]))

    with pytest.raises(DefinitionError, match="neutral=True"):
        compatible([front, "budget"], timeout=2000)


def test_bad_input(cli):
    assert cli("compatible", "budget,limt").refused("did you mean 'limit'")
    assert cli("compatible", "").refused("at least one axiom")
    assert cli("compatible", "budget", "--items", 0).refused("items must be")
    assert cli("compatible", "budget", "--domain", "unit").refused("'unit-cost'")
    with pytest.raises(InputError, match="did you mean 'voters'"):
        compatible("budget", voter=1)
