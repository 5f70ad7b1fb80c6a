"""What rules with bids guarantee of each winner: for any worth, endowment and axiom."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from plain import cost, subsets, voters
from proving import bare_proof, by_cvc5, consistency_of_steps, proof_of
from support import READINGS, elections

from axiomcheck import (
    Accounts,
    Bid,
    Election,
    Item,
    Objection,
    Outcome,
    all_of,
    axiom,
    find_axiom,
    find_rule,
    in_stages,
    raising,
    ratio,
    satisfaction,
    sequential,
)
from axiomcheck import subsets as every_subset
from axiomcheck._model.election import instance_of

SAMPLES = elections(5, 120, items=4, ballots=4, cost=5, count=2)


def survives(rule, demand):
    return not any(
        demand.form.objected(instance_of(election), {}, winner)
        for election in SAMPLES
        for winner in {*rule.winners(election), rule.outcome(election)}
    )


def worth(fixed, rate):
    return satisfaction(name="mixed")(lambda got: fixed * got.count + rate * got.cost)


def buying(part=1, fixed=0, rate=1, equally=False, fewest=0, factor=1, overflow="skip"):
    """Equal Shares on a part of the limit. With a `factor`, the payments are wrong."""

    def start(election):
        return Accounts(election, ratio(part * election.limit, election.voters))

    @sequential(start=start, overflow=overflow)
    def variant(election, money, item):
        price, payers = election.cost(item), money.payers(item) if equally else 0
        charge = (ratio(price, payers) if payers else None) if equally else money.cap(item)
        if charge is None or election.approvals(item) < fewest:
            return None
        update = money.charge if equally else money.pay
        return Bid(charge / (fixed + rate * price), then=lambda: update(item, factor * charge))

    return variant


def loading(overflow, power=1, factor=1):
    @sequential(start=lambda election: Accounts(election, 0), overflow=overflow)
    def variant(election, loads, item):
        if not election.approvals(item):
            return None
        level = ratio(election.cost(item) + loads.total(item), election.approvals(item))
        return Bid(3 * level**power + 1, then=lambda: loads.reset(item, factor * level))

    return variant


def supported(least):
    @axiom
    def demand(election: Election, outcome: Outcome):
        return all_of(election.approvals(item) >= least for item in outcome)

    return demand


def covered(part):
    @axiom
    def demand(election: Election, outcome: Outcome):
        for items in every_subset(outcome):
            payers = election.count(lambda ballot: not ballot.isdisjoint(items))  # noqa: B023
            short = election.cost(items) * election.voters > part * payers * election.limit
            yield Objection(short, "its supporters cannot pay for {items}.", items=items)

    return demand


def no_room(least):
    @axiom
    def demand(election: Election, outcome: Outcome):
        for item in election.items:
            if item not in outcome:
                popular = election.count(lambda ballot: item in ballot) >= least  # noqa: B023
                yield Objection(popular & election.fits(outcome | {item}), "an item still fits.")

    return demand


def justified(part):
    @axiom
    def demand(election: Election, outcome: Outcome):
        for item in election.items:
            group = election.count(lambda ballot: not ballot & outcome, {item})
            rich = election.cost(item) * election.voters <= part * group * election.limit
            yield Objection(rich, "a group gets nothing.")

    return demand


def spends(part):
    @axiom
    def demand(election: Election, outcome: Outcome):
        return election.cost(outcome) <= part * election.limit

    return demand


def staged(*stages):
    rules = tuple(find_rule(stage) if isinstance(stage, str) else stage for stage in stages)
    return in_stages(name="staged")(lambda: rules)


def raised(base):
    return raising(base, name="raised")(lambda election, outcome: None if len(outcome) > 1 else 2)


HALF, MIXED = Fraction(1, 2), worth(1, 1)
TRUE_CASES = {
    "cost and count, by shares": (find_rule("mes", per=MIXED), find_axiom("ejr-x", per=MIXED)),
    "cost and count, by loads": ("phragmen", find_axiom("pjr-x", per=MIXED)),
    "cost and count, by caps": ("mes-card", find_axiom("pjr-x", per=MIXED)),
    "equal parts": ("ees-card", find_axiom("ejr-plus-card")),
    "equal parts, by cost": ("ees-cost", find_axiom("pjr-plus")),
    "skipping": ("phragmen-skip", find_axiom("pjr-card")),
    "a bid in the order of the level": (loading("stop", power=2), find_axiom("pjr-card")),
    "every item bids": ("greedy-threshold", find_axiom("exhaustive")),
    "the threshold is reached": ("greedy-threshold:threshold=2", supported(2)),
    "no bidder fits": ("greedy-threshold:threshold=2", no_room(2)),
    "no supported item fits": ("phragmen-skip", no_room(1)),
    "supporters, after reruns": ("mes-cost-add1", supported(1)),
    "supporters, in stages": (staged("mes-card", "phragmen"), supported(1)),
    "supporters, by equal parts": ("ees-cost", supported(1)),
    "supporters, by parts": ("bos-cost", supported(1)),
    "payers": ("mes-cost", covered(1)),
    "richer payers": (buying(part=2), covered(2)),
    "half the money is justified": (buying(part=HALF), justified(HALF)),
    "half the money is spent": (buying(part=HALF), spends(HALF)),
    "no theorem": ("max-cover", spends(1)),
}
FALSE_CASES = {
    "another worth": ("mes-cost", find_axiom("ejr-x", per=worth(3, 1))),
    "skipping is not priceable": ("phragmen-skip", find_axiom("priceable-strong")),
    "equal parts are not priceable": ("ees-cost", find_axiom("priceable")),
    "a threshold leaves room": ("greedy-threshold:threshold=2", find_axiom("exhaustive")),
    "a higher threshold": ("greedy-threshold:threshold=2", supported(3)),
    "a lower threshold": ("greedy-threshold:threshold=2", no_room(1)),
    "stopping leaves room": ("phragmen", no_room(1)),
    "a greedy completion": ("mes-cost-add1u", supported(1)),
    "payers, after reruns": ("mes-cost-add1", covered(1)),
    "payers, by parts": ("bos-cost", covered(1)),
    "half the money": (buying(part=HALF), justified(1)),
    "overspending": ("greedy-poznan", spends(1)),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", TRUE_CASES)
def test_a_guarantee_proves_the_axiom_and_cvc5_agrees(case):
    for step in proof_of(*TRUE_CASES[case]).steps:
        assert by_cvc5(step.smtlib) == "unsat", step.claim


@pytest.mark.parametrize("case", FALSE_CASES)
def test_a_near_miss_is_not_proved(case):
    assert not bare_proof(*FALSE_CASES[case])


@pytest.mark.slow
def test_no_step_has_contradictory_hypotheses(monkeypatch):
    answers = consistency_of_steps(monkeypatch)
    assert all(bare_proof(*case) for case in TRUE_CASES.values())
    assert len(answers) > 50 and all(answers)


def test_each_objection_may_have_its_own_guarantee():
    @axiom
    def both(election: Election, outcome: Outcome):
        for item in election.items:
            if item not in outcome:
                yield Objection(election.fits(outcome | {item}), "an item still fits.")
            group = election.count(lambda ballot: not ballot & outcome, {item})
            yield Objection(election.deserves(group, item), "a group gets nothing.")

    assert bare_proof("mes-cost-add1u", both)
    assert not bare_proof("mes-cost", both) and not bare_proof("greedy-card", both)


def test_one_objection_may_need_two_guarantees():
    @axiom
    def both(election: Election, outcome: Outcome, item: Item):
        if item in outcome:
            return True
        group = election.count(lambda ballot: not ballot & outcome, {item})
        wronged = election.fits(outcome | {item}) | election.deserves(group, item)
        return Objection(wronged, "it fits, or its supporters get nothing.")

    assert bare_proof("mes-cost-add1u", both)
    assert not bare_proof("mes-cost", both) and not bare_proof("greedy-card", both)


@pytest.mark.parametrize("ties", READINGS)
def test_a_bid_in_the_order_of_the_level_keeps_support(ties):
    support = find_axiom("support")
    assert bare_proof(loading("stop", power=2), support, ties=ties)
    assert not bare_proof(loading("stop", factor=2), support, ties=ties)


def serves(election, winner, value, share, together):
    """The definition of serving groups or members, by brute force."""
    ballots = voters(election)

    def total(items):
        return sum(value(election.cost(item)) for item in items)

    for members in filter(None, subsets(range(len(ballots)))):
        group, money = [ballots[at] for at in members], len(members) * share
        gets = [total(b & winner) for b in ([frozenset().union(*group)] if together else group)]
        common = frozenset.intersection(*group)
        for item in common - winner:
            price = election.cost(item)
            if max(gets) * price + price * total([item]) <= money * total([item]):
                return False
            for due in (due for due in subsets(common) if item in due):
                if cost(election, due) <= money and max(gets) + total([item]) <= total(due):
                    return False
    return True


WORTHS = {"cost": lambda c: c, "count": lambda c: 1, "mixed": lambda c: c + 2}
WORTHS["capped"] = lambda c: min(c, 3)


@pytest.mark.parametrize(
    ("rule", "part", "members", "groups"),
    [
        (buying(), 1, ["cost"], ["cost"]),
        (buying(HALF, fixed=2), HALF, ["mixed"], ["cost"]),
        (buying(fixed=1, rate=0), 1, ["count"], WORTHS),
        (buying(fixed=2, equally=True), 1, ["mixed"], []),
        (loading("stop"), 1, [], WORTHS),
        (loading("skip"), 1, [], WORTHS),
    ],
)
def test_the_theorems_on_serving_hold_by_brute_force(rule, part, members, groups):
    for election in elections(6, 60, items=4, ballots=3, count=2):
        share = part * Fraction(election.limit, election.voters)
        for winner in rule.winners(election):
            assert all(serves(election, winner, WORTHS[w], share, False) for w in members)
            assert all(serves(election, winner, WORTHS[w], share, True) for w in groups)


def test_the_brute_force_can_fail():
    greedy = find_rule("greedy-card")
    assert not all(
        serves(e, greedy.outcome(e), WORTHS["cost"], Fraction(e.limit, e.voters), True)
        for e in elections(6, 60, items=4, ballots=3, count=2)
    )


def generated(seed):
    random = Random(seed)
    pick = random.choice
    parts, overflow = [1, 1, 1, HALF, 2], pick(["skip", "skip", "stop", "stop-if-any"])
    fixed, rate = pick([(0, 1), (1, 0), (1, 1), (5, 1)])
    factor = pick([1, 1, 1, 1, HALF, 2])
    rule = pick(
        [
            buying(
                pick(parts), fixed, rate, pick([True, False]), pick([0, 0, 2]), factor, overflow
            ),
            buying(1, fixed, rate),
            loading(overflow, pick([1, 2]), factor),
        ]
    )
    later = pick(["greedy-card", "phragmen", "greedy-threshold:threshold=2"])
    rule = pick([rule, rule, rule, staged(rule, later), staged(later, rule)])
    own = worth(*pick([(fixed, rate), (fixed, rate), (1, 1), (1, 0), (0, 1)]))
    family = pick(["ejr-x", "pjr-x", "pjr-x", "ejr", "pjr"])
    demands = [find_axiom(family, per=own), find_axiom(pick(["priceable", "pjr-plus"]))]
    demands += [make(pick([1, 2])) for make in (supported, no_room)]
    demands += [make(pick(parts)) for make in (covered, justified, spends)]
    return rule, pick(demands[:1] * 2 + demands)


@pytest.mark.parametrize("first", [0, pytest.param(5, marks=pytest.mark.slow)])
def test_no_generated_variant_is_both_proved_and_violated(first):
    cases = [generated(seed) for seed in range(first, first * 20 + 5)]
    proved = [case for case in cases if bare_proof(*case)]
    assert 0 < len(proved) < len(cases)
    assert all(survives(*case) for case in proved)


@pytest.mark.parametrize(("part", "asked"), list(product([HALF, 1], repeat=2)))
def test_reruns_keep_the_endowment_of_their_base(part, asked):
    assert bool(bare_proof(raised(buying(part)), justified(asked))) == (asked <= part)


def test_reruns_do_not_keep_an_endowment_that_falls():
    @sequential(start=lambda e: Accounts(e, ratio(e.limit if e.limit < 4 else 0, e.voters)))
    def base(election, money, item):
        cap = money.cap(item)
        return None if cap is None else Bid(cap, then=lambda: money.pay(item, cap))

    @axiom
    def when_poor(election: Election, outcome: Outcome):
        for item in election.items:
            group = election.count(lambda ballot: not ballot & outcome, {item})
            yield Objection(election.deserves(group, item) & (election.limit < 4), "unserved.")

    assert bare_proof(base, when_poor) and not bare_proof(raised(base), when_poor)
