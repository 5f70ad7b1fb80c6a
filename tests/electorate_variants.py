"""Variants of the axioms about voters and items that come and go, as a user would write them."""

from axiomcheck import (
    Change,
    Election,
    Item,
    Items,
    Join,
    Satisfaction,
    Voter,
    Voters,
    axiom,
    funded,
)


def halves(election, group):
    return [election.only_voters(group), election.without_voters(group)]


@axiom(neutral=True)
def item_consistency(election: Election, group: Voters, item: Item):
    return Join(of=halves(election, group), holds=lambda a, b, j: item not in a & b or item in j)


@axiom
def overlap_decides(election: Election, group: Voters):
    return Join(
        of=halves(election, group), given=lambda a, b: bool(a & b), holds=lambda a, b, j: j == a
    )


@axiom
def first_decides(election: Election, group: Voters):
    return Join(of=halves(election, group), holds=lambda a, b, j: j == a)


@axiom
def one_of_the_two(election: Election, group: Voters):
    return Join(of=halves(election, group), holds=lambda a, b, j: j in (a, b))


@axiom
def consistency_at_less(election: Election, group: Voters):
    of = [half.with_limit(election.limit - 1) for half in halves(election, group)]
    return Join(of=of, given=lambda a, b: a == b, holds=lambda a, b, j: j == a)


@axiom
def consistency_in_one(election: Election, group: Voters):
    return Join(of=halves(election, group)[::-1], holds=lambda a, b, j: a != b or b == j)


@axiom(neutral=True)
def group_leaves(election: Election, group: Voters):
    return Change(to=election.without_voters(group), holds=lambda old, new: old == new)


@axiom
def crowd_leaves(election: Election, group: Voters):
    """It asks something only of elections with many voters."""
    return Change(
        when=group.count >= 5, to=election.without_voters(group), holds=lambda old, new: old == new
    )


@axiom
def poorer_with_a_blank(election: Election, item: Item):
    when = election.approvals(item) >= 1
    to = election.with_voters([[]]).with_limit(election.limit - 1)
    return Change(when=when, to=to, before=funded(item), after=funded(item))


@axiom
def switching_support(election: Election, voter: Voter, items: Items):
    when, to = voter.isdisjoint(items), election.with_vote(voter, items)
    return Change(when=when, to=to, before=funded(items), after=funded(items))


@axiom
def new_voter_changes_nothing(election: Election, item: Item):
    return Change(to=election.with_voters([{item}]), holds=lambda old, new: old == new)


@axiom
def any_withdrawal(election: Election, item: Item):
    return Change(to=election.replace(item, {}), holds=lambda old, new: new == old)


@axiom
def both_twins(election: Election, item: Item):
    twin, cost = election.unused_name(item), election.cost(item)
    to = election.replace(item, {item: cost, twin: cost})
    return Change(to=to, holds=lambda old, new: item not in old or (item in new and twin in new))


@axiom
def cheaper_twin(election: Election, item: Item):
    twin, cost = election.unused_name(item), election.cost(item)
    to = election.replace(item, {item: cost, twin: cost - 1})
    return Change(to=to, holds=lambda old, new: (item in old) == (item in new or twin in new))


@axiom
def twin_spoils_nothing(election: Election, item: Item):
    twin, cost = election.unused_name(item), election.cost(item)
    to = election.replace(item, {item: cost, twin: cost})
    return Change(to=to, holds=lambda old, new: item not in old or item in new or twin in new)


@axiom(per=["card"])
def voting_pays(election: Election, voter: Voter, sat: Satisfaction):
    return Change(
        to=election.without_voters([voter]),
        holds=lambda old, new: sat.of(election, voter & new) < sat.of(election, voter & old),
    )


@axiom(per=["cover"])
def abstaining(election: Election, voter: Voter, sat: Satisfaction):
    return Change(
        to=election.without_voters([voter]),
        holds=lambda old, new: sat.of(election, new & voter) <= sat.of(election, old & voter),
    )
