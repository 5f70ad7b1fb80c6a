"""Held-out statements about definitions outside the catalogue.

The statements were written by a model that had not seen the proof engine.

Each statement in TRUE holds for elections of every size under the reading `possible`, for the
reason in its comment. Each statement in FALSE is a small change of the one at the same place in
TRUE, and fails on its counterexample. For an axiom about a change, that is the election before
the change. `ask(**options)` passes the options to `check` or `implies` and returns the result.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Change,
    Election,
    Greedy,
    Item,
    Max,
    Objection,
    Outcome,
    Premise,
    Prop,
    Voter,
    axiom,
    check,
    find_axiom,
    find_rule,
    implies,
    in_stages,
    maximum,
    minimum,
    optimising,
    raising,
    ratio,
    rule,
    satisfaction,
    sequential,
    stepwise,
    subsets,
)


class Statement(NamedTuple):
    """A question to the tool, with an election that refutes it if it is false."""

    name: str
    ask: Callable
    counterexample: Election | None


# Satisfaction functions


@satisfaction
def first_counts_double(got):
    """The number of her funded items, with the first counted twice."""
    return got.count + minimum(got.count, 1)


@satisfaction
def sated_at_two(got):
    """The number of her funded items, but at most 2."""
    return minimum(got.count, 2)


@satisfaction
def money_and_ribbons(got):
    """The cost of her funded items, and 2 more for each."""
    return got.cost + 2 * got.count


@satisfaction
def tapered_money(got):
    """The cost of her funded items, with the first 3 units counted twice."""
    return got.cost + minimum(got.cost, 3)


@satisfaction
def flagship(got):
    """The cost of her dearest funded item, and 1 more for each funded item."""
    return got.dearest + got.count


@satisfaction
def part_of_ballot(got):
    """The part of her ballot that is funded."""
    return ratio(got.count, maximum(got.ballot_size, 1))


# Optimising approaches


@optimising
def rawlsian_blend(satisfactions):
    """Maximise the total, with the least satisfied voter counted three more times."""
    return satisfactions.total + 3 * satisfactions.least


@optimising
def floor_then_product(satisfactions):
    """Maximise the least satisfaction, and then the product of 2 + satisfaction."""
    return satisfactions.least, satisfactions.product(plus=2)


@optimising
def floor_then_bare_product(satisfactions):
    """Maximise the least satisfaction, and then the product of the satisfactions."""
    return satisfactions.least, satisfactions.product(plus=0)


@optimising
def total_times_floor(satisfactions):
    """Maximise the total, multiplied by 1 + the least satisfaction."""
    return satisfactions.total * (1 + satisfactions.least)


@optimising
def total_then_floor(satisfactions):
    """Maximise the total, and then the least satisfaction."""
    return satisfactions.total, satisfactions.least


@optimising
def floor_then_total(satisfactions):
    """Maximise the least satisfaction, and then the total."""
    return satisfactions.least, satisfactions.total


@optimising
def sharp_nash(satisfactions):
    """Maximise the product of 1/2 + satisfaction."""
    return satisfactions.product(plus=Fraction(1, 2))


@optimising
def sum_of_squares(satisfactions):
    """Maximise the sum of the squared satisfactions."""
    return sum(voters * level * level for level, voters in satisfactions)


@optimising
def quadratic_utility(satisfactions):
    """Maximise the sum of 4s - s * s over the satisfactions s."""
    return sum(voters * level * (4 - level) for level, voters in satisfactions)


# Ranked and sequential rules


@stepwise
def squared_gain(gain, cost):
    """Add an item of greatest squared gain per cost."""
    return ratio(gain * gain, cost)


@stepwise
def smoothed(gain, cost):
    """Add an item of greatest (gain + 1) / (cost + 2)."""
    return ratio(gain + 1, cost + 2)


@sequential
def growing_overhead(election, funded, item):
    """Fund the least cost per approval, with an overhead of 1 for each item already funded."""
    return Bid(ratio(election.cost(item) + len(funded), election.approvals(item) + 1))


@sequential
def fading_thrift(election, funded, item):
    """As growing-overhead, but the weight of the cost falls with each funded item."""
    return Bid(ratio(election.cost(item) * (1 - 2 * len(funded)), election.approvals(item) + 1))


def double_shares(election):
    return Accounts(election, ratio(2 * election.limit, election.voters))


def half_shares(election):
    return Accounts(election, ratio(election.limit, 2 * election.voters))


def buy(money, item, worth):
    cap = money.cap(item)
    if cap is None:
        return None
    return Bid(ratio(cap, worth), then=lambda: money.pay(item, cap))


@sequential(start=double_shares)
def generous_shares(election, money, item):
    """Equal Shares with doubled endowments: buy the least cap per cost among items that fit."""
    return buy(money, item, election.cost(item))


@sequential(start=half_shares)
def austere_shares(election, money, item):
    """Equal Shares with halved endowments: buy the item of least cap."""
    return buy(money, item, 1)


@sequential(start=lambda election: Accounts(election, 0), overflow="stop-if-any")
def squared_load(election, loads, item):
    """Phragmén's rule, in which an item bids the square of the load that it would cause."""
    supporters, cost = election.approvals(item), election.cost(item)
    if not supporters or cost > election.limit:
        return None
    load = ratio(cost + loads.total(item), supporters)
    return Bid(load * load, then=lambda: loads.reset(item, load))


@sequential(start=lambda election: Accounts(election, 0), overflow="stop-if-any")
def squared_load_per_cost(election, loads, item):
    """As squared-load, with the bid divided by the cost."""
    supporters, cost = election.approvals(item), election.cost(item)
    if not supporters or cost > election.limit:
        return None
    load = ratio(cost + loads.total(item), supporters)
    return Bid(ratio(load * load, cost), then=lambda: loads.reset(item, load))


@sequential(overflow="stop")
def net_benefit_prefix(election, funded, item):
    """Go by 3 for each approval less the cost, and stop at the first item that does not fit."""
    return Bid(election.cost(item) - 3 * election.approvals(item))


@sequential
def net_benefit(election, funded, item):
    """Go by 3 for each approval less the cost, and pass over items that do not fit."""
    return Bid(election.cost(item) - 3 * election.approvals(item))


@sequential
def majority_items(election, funded, item):
    """Fund the items that a strict majority approves, cheapest first."""
    return Bid(election.cost(item), when=2 * election.approvals(item) > election.voters)


# Composed rules


@in_stages()
def shares_then_optimum():
    """mes-card, and then the best use of what is left."""
    return find_rule("mes-card"), Max(tapered_money)


@in_stages()
def optimum_then_shares():
    """The best budget, and then mes-card on what is left."""
    return Max(tapered_money), find_rule("mes-card")


@in_stages()
def majority_then_value():
    """The items of a majority, and then the best value for money."""
    return majority_items, Prop(first_counts_double)


@in_stages()
def majority_then_size():
    """The items of a majority, and then the greatest gain in tapered money."""
    return majority_items, Greedy(tapered_money)


@raising(find_rule("mes-card"))
def shares_until_half_spent(election, outcome):
    """Rerun mes-card with 2 more, until half of the limit is spent or nothing is left to buy."""
    done = all(item in outcome for item in election.items if election.approvals(item))
    return None if done or 2 * election.cost(outcome) >= election.limit else 2


def better_by(score, first, second, election, run):
    for one in run(first, election):
        for other in run(second, election):
            yield one if score(election, one) >= score(election, other) else other


def reached(election, outcome):
    return election.count(lambda ballot: not ballot.isdisjoint(outcome))


def spending(election, outcome):
    return election.cost(outcome)


@rule(tied=True)
def wider_of_two_rankings(election, run):
    """net-benefit, or greedy-cost if that gives something to more voters."""
    return better_by(reached, net_benefit, find_rule("greedy-cost"), election, run)


@rule(tied=True)
def wider_of_prefix_and_ranking(election, run):
    """net-benefit-prefix, or greedy-cost if that gives something to more voters."""
    return better_by(reached, net_benefit_prefix, find_rule("greedy-cost"), election, run)


@rule(tied=True)
def fuller_of_shares_and_loads(election, run):
    """mes-card, or phragmen if that spends more."""
    return better_by(spending, find_rule("mes-card"), find_rule("phragmen"), election, run)


@rule(tied=True)
def fuller_of_shares_and_votes(election, run):
    """mes-card, or greedy-card if that spends more."""
    return better_by(spending, find_rule("mes-card"), find_rule("greedy-card"), election, run)


# Axioms about one outcome


def exchanges(election, outcome):
    return [(old, new) for old in sorted(outcome) for new in election.items if new not in outcome]


@axiom
def no_upgrade(election: Election, outcome: Outcome):
    """No funded item can be swapped for one with more approvals that costs at least as much."""
    for old, new in exchanges(election, outcome):
        popular = election.approvals(new) > election.approvals(old)
        larger = election.cost(new) >= election.cost(old)
        fits = election.fits(outcome - {old} | {new})
        yield Objection(popular & larger & fits, "{new} could replace {old}.", old=old, new=new)


@axiom
def no_popular_swap(election: Election, outcome: Outcome):
    """No funded item can be swapped for one with more approvals."""
    for old, new in exchanges(election, outcome):
        popular = election.approvals(new) > election.approvals(old)
        fits = election.fits(outcome - {old} | {new})
        yield Objection(popular & fits, "{new} could replace {old}.", old=old, new=new)


@axiom
def nothing_wanted_fits(election: Election, outcome: Outcome):
    """No unfunded item that somebody approves fits beside the outcome."""
    for item in election.items:
        if item not in outcome:
            wanted = election.approvals(item) > 0
            yield Objection(wanted & election.fits(outcome | {item}), "{item} fits.", item=item)


@axiom
def doubly_backed(election: Election, outcome: Outcome):
    """The voters who approve some of a funded set have shares of at least twice its cost."""
    for items in subsets(outcome):
        backers = election.count(lambda ballot, items=items: not ballot.isdisjoint(items))
        short = backers * election.limit < 2 * election.cost(items) * election.voters
        yield Objection(short, "{items} has too few backers.", items=items)


@axiom
def doubly_backed_in_full(election: Election, outcome: Outcome):
    """The voters who approve all of a funded set have shares of at least twice its cost."""
    for items in subsets(outcome):
        backers = election.count(lambda ballot, items=items: items <= ballot)
        short = backers * election.limit < 2 * election.cost(items) * election.voters
        yield Objection(short, "{items} has too few backers.", items=items)


@axiom
def no_bargain_missed(election: Election, outcome: Outcome):
    """No unfunded item has more approvals than a funded one and costs no more."""
    for old, new in exchanges(election, outcome):
        popular = election.approvals(new) > election.approvals(old)
        cheap = election.cost(new) <= election.cost(old)
        yield Objection(popular & cheap, "{new} beats {old}.", old=old, new=new)


@axiom
def no_near_bargain_missed(election: Election, outcome: Outcome):
    """No unfunded item has more approvals than a funded one and costs at most 1 more."""
    for old, new in exchanges(election, outcome):
        popular = election.approvals(new) > election.approvals(old)
        cheap = election.cost(new) <= election.cost(old) + 1
        yield Objection(popular & cheap, "{new} beats {old}.", old=old, new=new)


@axiom
def large_groups_heard(election: Election, outcome: Outcome):
    """Supporters of an item who get nothing have shares of less than 3/2 of its cost."""
    for item in election.items:
        group = election.count(lambda ballot: ballot.isdisjoint(outcome), {item})
        rich = 2 * group * election.limit >= 3 * election.cost(item) * election.voters
        yield Objection(rich, "{group} who approve {item} get nothing.", group=group, item=item)


@axiom
def small_groups_heard(election: Election, outcome: Outcome):
    """Supporters of an item who get nothing have shares of less than 2/3 of its cost."""
    for item in election.items:
        group = election.count(lambda ballot: ballot.isdisjoint(outcome), {item})
        rich = 3 * group * election.limit >= 2 * election.cost(item) * election.voters
        yield Objection(rich, "{group} who approve {item} get nothing.", group=group, item=item)


@axiom
def half_spent_on_small_items(election: Election, outcome: Outcome):
    """If no item costs over half of the limit and not all fit, over half of it is spent."""
    small = election.every_cost(lambda cost: 2 * cost <= election.limit)
    yield Premise(small & (election.cost(election.items) > election.limit))
    spent = election.cost(outcome)
    yield Objection(2 * spent <= election.limit, "only {spent} is spent.", spent=spent)


@axiom
def most_spent_on_small_items(election: Election, outcome: Outcome):
    """If no item costs over half of the limit and not all fit, over 3/4 of it is spent."""
    small = election.every_cost(lambda cost: 2 * cost <= election.limit)
    yield Premise(small & (election.cost(election.items) > election.limit))
    spent = election.cost(outcome)
    yield Objection(4 * spent <= 3 * election.limit, "only {spent} is spent.", spent=spent)


# Axioms about a change


@axiom
def overrun_is_no_help(election: Election, item: Item):
    """An unfunded item stays unfunded when its cost rises by 2."""
    return Change(
        to=election.with_cost(item, election.cost(item) + 2),
        holds=lambda old, new: item in old or item not in new,
    )


@axiom
def currency_reform(election: Election):
    """Tripling the limit and every cost leaves the outcome as it is."""
    scaled = election.with_limit(3 * election.limit)
    for item in election.items:
        scaled = scaled.with_cost(item, 3 * election.cost(item))
    return Change(to=scaled, holds=lambda old, new: new == old)


@axiom
def deserting_a_loser(election: Election, voter: Voter, item: Item):
    """When a voter stops approving an unfunded item, the outcome stays as it is."""
    return Change(
        when=item in voter,
        to=election.with_vote(voter, voter - {item}),
        holds=lambda old, new: item in old or new == old,
    )


@axiom
def backing_a_winner(election: Election, voter: Voter, item: Item):
    """When a voter starts approving a funded item, the outcome stays as it is."""
    return Change(
        when=item not in voter,
        to=election.with_vote(voter, voter | {item}),
        holds=lambda old, new: item not in old or new == old,
    )


@axiom
def more_money_more_approvals(election: Election):
    """When the limit rises by 1, the funded items have at least as many approvals in all."""

    def approvals(outcome):
        return sum(election.approvals(item) for item in outcome)

    return Change(
        to=election.with_limit(election.limit + 1),
        holds=lambda old, new: approvals(new) >= approvals(old),
    )


@axiom
def unspent_money_is_idle(election: Election):
    """When the limit falls by 1 and the outcome still fits, it stays as it is."""
    return Change(
        when=election.limit >= 2,
        to=election.with_limit(election.limit - 1),
        holds=lambda old, new: (election.cost(old) >= election.limit) | (new == old),
    )


def satisfies(name, subject, claim, counterexample=None):
    """The statement that a rule satisfies an axiom."""
    return Statement(name, partial(check, subject, claim), counterexample)


def entails(name, premises, conclusion, counterexample=None):
    """The statement that some axioms imply another."""
    return Statement(name, partial(implies, premises, conclusion), counterexample)


TRUE = [
    # No budget changes its value, and each budget that newly fits has the item. So the old optimum
    # stays optimal, or a budget with the item beats it.
    satisfies(
        "optimising: blend keeps a discounted item",
        rawlsian_blend(first_counts_double),
        "discount",
    ),
    # A Pareto improvement does not lower the least satisfaction, and strictly raises a product of
    # positive factors.
    satisfies(
        "optimising: floor then product is Pareto optimal",
        floor_then_product(money_and_ribbons),
        find_axiom("pareto", per=money_and_ribbons),
    ),
    # Satisfaction depends only on cost, so each new budget is an old one with the same value. The
    # old optimum is among them.
    satisfies(
        "optimising: total times floor keeps merged items",
        total_times_floor(tapered_money),
        "merging",
    ),
    # With all the parts, the old optimum is no worse for anyone. Budgets without a part keep their
    # values, so none beats it.
    satisfies(
        "optimising: total then floor funds some part",
        total_then_floor(money_and_ribbons),
        "splitting",
    ),
    # The value is her positive factor times the others' product. An optimum without her has the
    # greatest second factor, so a greater first one would beat the old optimum.
    satisfies(
        "optimising: sharp Nash rewards taking part",
        sharp_nash("cost"),
        "participation-cost",
    ),
    # One more item lowers no satisfaction, and squaring is monotone on numbers of at least 0.
    satisfies(
        "optimising: sum of squares is closed under adding",
        sum_of_squares(first_counts_double),
        "budget",
    ),
    # Gains ignore costs, so only the item's rank changes, and it does not fall. Follow the old run
    # until the item is best, at the latest in its old round.
    satisfies(
        "sequential: squared gain keeps a discounted item",
        squared_gain(first_counts_double),
        "discount",
    ),
    # Until the item is funded, the other gains are as before and its own is no less. Follow the old
    # run until it is best.
    satisfies(
        "sequential: smoothed rank respects support",
        smoothed(sated_at_two),
        "support",
    ),
    # Beside any funded set, the item bids less and the others bid the same. Follow the old run
    # until it is best.
    satisfies(
        "sequential: growing overhead keeps a discounted item",
        growing_overhead,
        "discount",
    ),
    # Until the item is bought, balances and other bids are as before, and one more payer cannot
    # raise its cap. Follow the old run until it is best.
    satisfies(
        "sequential: generous shares respect support",
        generous_shares,
        "support",
    ),
    # Loads are positive, so their squares have the same order. The rule is therefore Phragmén's,
    # which has PJR.
    satisfies(
        "sequential: squared load has PJR",
        squared_load,
        "pjr-card",
    ),
    # The order of the items ignores the limit, and a prefix that fits still fits a higher limit.
    satisfies(
        "sequential: net benefit prefix is monotone in the limit",
        net_benefit_prefix,
        "limit",
    ),
    # The first stage has EJR for card, and more items lower nobody's count.
    satisfies(
        "composition: shares then optimum has EJR",
        shares_then_optimum,
        "ejr-card",
    ),
    # The first stage buys the cheaper item or can repeat its run. In that case the second stage has
    # the same money and items, and only that item's rank changes, upwards.
    satisfies(
        "composition: majority then value keeps a discounted item",
        majority_then_value,
        "discount",
    ),
    # The outcome is one of mes-card at a limit that is no lower, where it has EJR. A cohesive group
    # is cohesive at that limit too.
    satisfies(
        "composition: rerun shares have EJR",
        shares_until_half_spent,
        "ejr-card",
    ),
    # Both rules go on until nothing fits, and the outcome is one of theirs.
    satisfies(
        "composition: the wider of two rankings is exhaustive",
        wider_of_two_rankings,
        "exhaustive",
    ),
    # The outcome is one of phragmen, which has PJR, or of mes-card, which has EJR and hence PJR.
    satisfies(
        "composition: the fuller of shares and loads has PJR",
        fuller_of_shares_and_loads,
        "pjr-card",
    ),
    # An item adds approvals * (cost + 2) to the total, so the swap would strictly raise it.
    satisfies(
        "outcome: an optimum admits no upgrade",
        Max(money_and_ribbons),
        no_upgrade,
    ),
    # Adding an approved item strictly raises the total, and does not lower the least satisfaction.
    satisfies(
        "outcome: blend leaves nothing wanted that fits",
        rawlsian_blend(first_counts_double),
        nothing_wanted_fits,
    ),
    # Only voters who approve some of the set pay for it, and each has half of a share in all.
    satisfies(
        "outcome: austere shares are doubly backed",
        austere_shares,
        doubly_backed,
    ),
    # When the funded item was chosen, the unfunded one would have fitted too, with a strictly lower
    # bid.
    satisfies(
        "outcome: growing overhead misses no bargain",
        growing_overhead,
        no_bargain_missed,
    ),
    # The dearer item ranks no higher and fits no more often, and the others are unchanged. So a run
    # that never chose it is still a run.
    satisfies(
        "holds: an overrun is no help under squared gain",
        squared_gain("card"),
        overrun_is_no_help,
    ),
    # The same sets fit, and both parts of each value are tripled, which keeps their order.
    satisfies(
        "holds: floor then total ignores the currency",
        floor_then_total("cost"),
        currency_reform,
    ),
    # A budget without the item keeps its value, and no budget gains. So the old optimum stays
    # optimal.
    satisfies(
        "holds: deserting a loser leaves sharp Nash alone",
        sharp_nash(first_counts_double),
        deserting_a_loser,
    ),
    # The total of card is the sum of approvals, which the rule maximises first. The old outcome
    # still fits.
    satisfies(
        "holds: total then floor gains approvals from money",
        total_then_floor("card"),
        more_money_more_approvals,
    ),
    # Each item of the old run still fits in its round, against no new rivals, and nothing fits at
    # the end.
    satisfies(
        "holds: net benefit ignores unspent money",
        net_benefit,
        unspent_money_is_idle,
    ),
    # If each member of a cohesive group gets less than its set gives, each prefers that set, and
    # the group can pay for it.
    entails(
        "implication: the core gives EJR for tapered money",
        [find_axiom("core", per=tapered_money)],
        find_axiom("ejr", per=tapered_money),
    ),
    # Adding the item is strictly better for its supporters, and the same for the others.
    entails(
        "implication: Pareto optimality leaves nothing wanted that fits",
        [find_axiom("pareto", per=money_and_ribbons)],
        nothing_wanted_fits,
    ),
    # Such a group is cohesive for the item, and together it gets 0, which is less than the item's
    # cost.
    entails(
        "implication: PJR has large groups heard",
        ["pjr-cost"],
        large_groups_heard,
    ),
    # Some item is unfunded and does not fit. So what is left is less than its cost, which is at
    # most half of the limit.
    entails(
        "implication: an exhaustive outcome spends half",
        ["exhaustive"],
        half_spent_on_small_items,
    ),
]

FALSE = [
    satisfies(
        "optimising: blend of money keeps a discounted item",
        rawlsian_blend(tapered_money),
        "discount",
        Election(8, {"a": 2, "b": 8}, [Ballot(["a"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "optimising: floor then bare product is Pareto optimal",
        floor_then_bare_product(money_and_ribbons),
        find_axiom("pareto", per=money_and_ribbons),
        Election(1, {"a": 1}, [Ballot([], 1), Ballot(["a"], 1)]),
    ),
    satisfies(
        "optimising: total times floor with ribbons keeps merged items",
        total_times_floor(money_and_ribbons),
        "merging",
        Election(3, {"a": 1, "b": 1, "c": 3}, [Ballot(["a", "b", "c"], 1)]),
    ),
    satisfies(
        "optimising: total then floor of flagships funds some part",
        total_then_floor(flagship),
        "splitting",
        Election(6, {"a": 6, "b": 5}, [Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "optimising: blend rewards taking part",
        rawlsian_blend("cost"),
        "participation-cost",
        Election(5, {"a": 5, "b": 4, "c": 1}, [Ballot(["a", "b"], 10), ["b", "c"], ["c"]]),
    ),
    satisfies(
        "optimising: quadratic utility is closed under adding",
        quadratic_utility(first_counts_double),
        "budget",
        Election(2, {"a": 1, "b": 1}, [Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "sequential: squared gain of money keeps a discounted item",
        squared_gain(tapered_money),
        "discount",
        Election(10, {"a": 10, "b": 2}, [Ballot(["b"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "sequential: smoothed rank of ballot parts respects support",
        smoothed(part_of_ballot),
        "support",
        Election(
            4, {"a": 1, "b": 1, "c": 4}, [Ballot(["b"], 1), Ballot(["c"], 3), Ballot(["b", "c"], 1)]
        ),
    ),
    satisfies(
        "sequential: fading thrift keeps a discounted item",
        fading_thrift,
        "discount",
        Election(4, {"a": 2, "b": 1, "c": 3}, [Ballot(["b", "c"], 1)]),
    ),
    satisfies(
        "sequential: generous shares are monotone in the limit",
        generous_shares,
        "limit",
        Election(3, {"a": 3, "b": 1}, [Ballot([], 3), Ballot(["a"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "sequential: squared load per cost has PJR",
        squared_load_per_cost,
        "pjr-card",
        Election(3, {"a": 3, "b": 1}, [Ballot(["a"], 2), Ballot(["b"], 1)]),
    ),
    satisfies(
        "sequential: net benefit with skipping is monotone in the limit",
        net_benefit,
        "limit",
        Election(2, {"a": 1, "b": 2, "c": 1}, [Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "composition: optimum then shares has EJR",
        optimum_then_shares,
        "ejr-card",
        Election(2, {"a": 2, "b": 1}, [Ballot(["a"], 1), Ballot(["b"], 1)]),
    ),
    satisfies(
        "composition: majority then size keeps a discounted item",
        majority_then_size,
        "discount",
        Election(3, {"a": 3, "b": 2}, [Ballot([], 2), Ballot(["b"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "composition: rerun shares have EJR for cost",
        shares_until_half_spent,
        "ejr-cost",
        Election(10, {"a": 10, "b": 1}, [Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "composition: the wider of a prefix and a ranking is exhaustive",
        wider_of_prefix_and_ranking,
        "exhaustive",
        Election(1, {"a": 2, "b": 1}, [Ballot(["a"], 1)]),
    ),
    satisfies(
        "composition: the fuller of shares and votes has PJR",
        fuller_of_shares_and_votes,
        "pjr-card",
        Election(2, {"a": 2, "b": 1}, [Ballot(["a"], 1), Ballot(["b"], 1)]),
    ),
    satisfies(
        "outcome: an optimum admits no popular swap",
        Max(money_and_ribbons),
        no_popular_swap,
        Election(4, {"a": 4, "b": 1}, [Ballot(["b"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "outcome: sated blend leaves nothing wanted that fits",
        rawlsian_blend(sated_at_two),
        nothing_wanted_fits,
        Election(3, {"a": 1, "b": 1, "c": 1}, [Ballot(["a", "b", "c"], 1)]),
    ),
    satisfies(
        "outcome: austere shares are doubly backed in full",
        austere_shares,
        doubly_backed_in_full,
        Election(4, {"a": 1, "b": 1}, [Ballot(["a"], 1), Ballot(["b"], 1)]),
    ),
    satisfies(
        "outcome: growing overhead misses no near bargain",
        growing_overhead,
        no_near_bargain_missed,
        Election(1, {"a": 2, "b": 1}, [Ballot(["a"], 1)]),
    ),
    satisfies(
        "holds: an overrun is no help under squared gain of cost",
        squared_gain("cost"),
        overrun_is_no_help,
        Election(4, {"a": 2, "b": 3}, [Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "holds: floor then total with ribbons ignores the currency",
        floor_then_total(money_and_ribbons),
        currency_reform,
        Election(3, {"a": 1, "b": 3}, [Ballot([], 1), Ballot(["a"], 1), Ballot(["a", "b"], 1)]),
    ),
    satisfies(
        "holds: backing a winner leaves sharp Nash alone",
        sharp_nash(first_counts_double),
        backing_a_winner,
        Election(
            3, {"a": 1, "b": 2, "c": 2}, [Ballot(["b"], 1), Ballot(["a", "b"], 1), Ballot(["c"], 1)]
        ),
    ),
    satisfies(
        "holds: floor then total gains approvals from money",
        floor_then_total("card"),
        more_money_more_approvals,
        Election(
            4,
            {"a": 3, "b": 1, "c": 1, "d": 1, "e": 1},
            [Ballot(["a"], 1), Ballot(["b", "d"], 1), Ballot(["c", "d"], 1), Ballot(["e"], 1)],
        ),
    ),
    satisfies(
        "holds: austere shares ignore unspent money",
        austere_shares,
        unspent_money_is_idle,
        Election(2, {"a": 1}, [Ballot(["a"], 1)]),
    ),
    entails(
        "implication: the core up to one item gives EJR for tapered money",
        [find_axiom("core-1", per=tapered_money)],
        find_axiom("ejr", per=tapered_money),
        Election(2, {"a": 2, "b": 1}, [Ballot(["a", "b"], 1)]),
    ),
    entails(
        "implication: sated Pareto optimality leaves nothing wanted that fits",
        [find_axiom("pareto", per=sated_at_two)],
        nothing_wanted_fits,
        Election(3, {"a": 1, "b": 1, "c": 1}, [Ballot(["a", "b", "c"], 1)]),
    ),
    entails(
        "implication: PJR has small groups heard",
        ["pjr-cost"],
        small_groups_heard,
        Election(4, {"a": 3, "b": 2}, [Ballot(["a"], 1), Ballot(["b"], 1)]),
    ),
    entails(
        "implication: an exhaustive outcome spends most",
        ["exhaustive"],
        most_spent_on_small_items,
        Election(6, {"a": 2, "b": 2, "c": 3}, [Ballot(["a", "b", "c"], 1)]),
    ),
]
