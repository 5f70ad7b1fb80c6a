"""The two inductions for axioms about a change. docs/proofs.md argues them in full."""

from collections.abc import Callable

from axiomcheck._define.satisfaction import OptimisingRule, RankedRule
from axiomcheck._engines.proof.generic import Replacement
from axiomcheck._engines.proof.steps import Claim, NoProofError
from axiomcheck._model.funded import FIGURES, SetSummary
from axiomcheck._model.results import Proof, Step
from axiomcheck._numbers.conditions import Condition, implies
from axiomcheck._numbers.terms import Number, known_positive, variable
from axiomcheck._winners.ranked import rank_of


def positive_costs(change: Replacement) -> list[Step]:
    if change.every and not change.new.whole:
        raise NoProofError("the new items are listed one by one, and all of them must be funded")
    return Claim(change.given).discharged(
        "positive", "Every new item has a positive cost.", change.new.member > 0
    )


def _fits(change: Replacement, needed: Number, what: str, claim: Claim) -> list[Step]:
    others = variable("others_cost", least=0)
    had = claim.named("old_cost", change.old.bundle.cost)
    needs = claim.named("needed", needed)
    return claim.discharged(
        "fits",
        f"Beside any other items with which all the old items fit, {what} after the change.",
        implies(others + had <= change.limit, others + needs <= change.new_limit),
    )


def all_new_items_fit(change: Replacement) -> list[Step]:
    return _fits(change, change.new.bundle.cost, "all the new items fit", Claim(change.given))


def same_limit(change: Replacement) -> list[Step]:
    claim = Claim(change.given)
    return claim.discharged(
        "same limit",
        "The change leaves the limit as it is.",
        claim.named("new_limit", change.new_limit) == change.limit,
    )


def _some_but_not_all(claim: Claim, change: Replacement) -> tuple[SetSummary, Number]:
    """Any proper subset of the new items, and the cost of any new item outside it."""
    if not change.every:
        return SetSummary(), change.new.member
    taken, left = claim.any_set("taken"), claim.any_set("left")
    cost = variable("next_cost", least=1)
    whole = taken | SetSummary.single(cost) | left
    claim.assume(*(getattr(whole, name) == getattr(change.new.bundle, name) for name in FIGURES))
    return taken, cost


def by_exchange(rule: OptimisingRule, change: Replacement, alone: bool) -> Proof:
    """With `alone`, only for elections that have no other items."""
    if not rule.utilitarian:
        raise NoProofError("the rule maximises something other than total satisfaction")
    steps = positive_costs(change)
    steps += all_new_items_fit(change)

    claim = Claim(change.given)
    others = variable("others_cost", least=0)
    steps += claim.discharged(
        "fits back",
        "Other items that fit after the change also fit before it.",
        implies(claim.named("spent", others) <= change.new_limit, others <= change.limit),
    )

    claim, valuation = Claim(change.given), rule.valuation
    kept, rival = (
        (SetSummary(), SetSummary()) if alone else (claim.any_set("kept"), claim.any_set("rival"))
    )
    taken, _ = _some_but_not_all(claim, change)
    with_new = claim.satisfaction("with_new", valuation, kept | change.new.bundle)
    with_old = claim.satisfaction("with_old", valuation, kept | change.old.bundle)
    rival_with = claim.satisfaction("rival_with_taken", valuation, rival | taken)
    rival_without = claim.satisfaction("rival_alone", valuation, rival)
    promise = "lowers no supporter's satisfaction, whatever else she gets."
    if change.every:
        promise = (
            "gains a supporter at least what some, but not all, of the new items add anywhere."
        )
    steps += claim.discharged(
        "exchange",
        f"Exchanging the old items for the new ones {promise}",
        with_new - with_old >= rival_with - rival_without,
    )
    return Proof(
        "exchange",
        "Take a winning budget with all the old items, and exchange them for the new ones. The "
        "result fits. Take any budget of the changed election that fails the conclusion, and drop "
        "its new items. That fits in the first election, so it is worth no more than the winner "
        "there. The exchange gains at least what dropping loses, so the exchanged budget is worth "
        "at least as much as any that fails the conclusion.",
        _once(steps),
    )


def _once(steps: list[Step]) -> tuple[Step, ...]:
    return tuple({(step.name, step.smtlib): step for step in steps}.values())


def additive_rank(rule: RankedRule) -> list[Step]:
    claim, cost = Claim(), known_positive(variable("cost", least=0, integer=False))
    claim.assume(cost > 0)
    one, other = variable("gain", integer=False), variable("other_gain", integer=False)
    together = claim.named("rank_of_sum", rank_of(rule.rank, one + other, cost))
    apart = rank_of(rule.rank, one, cost) + rank_of(rule.rank, other, cost)
    return claim.discharged(
        "additive",
        "The rank of a sum of gains is the sum of their ranks, so voters can be taken one by one.",
        together == claim.named("sum_of_ranks", apart),
    )


def by_following(rule: RankedRule, change: Replacement, alone: bool) -> Proof:
    """With `alone`, only for elections that have no other items, where ranks cannot matter."""
    steps = positive_costs(change) + same_limit(change)
    if alone:
        steps += all_new_items_fit(change)
    else:
        steps += additive_rank(rule)
        steps += _every_part(rule, change) if change.every else _some_part(rule, change)
    ending = "so a new item is taken."
    if change.every:
        ending = (
            "so they are taken one after another. New items taken sooner change no other item's "
            "rank, and leave room for those that the first run took."
        )
    return Proof(
        "following",
        "Follow a run that funds all the old items. Until a changed item is taken, the other items "
        "rank and fit alike in both elections. When the first old item is taken, "
        f"{'the new items fit and rank' if change.every else 'a new item fits and ranks'} "
        f"no lower, {ending}",
        _once(steps),
    )


def _outranks(rule: RankedRule, change: Replacement, claim: Claim, who: str) -> list[Step]:
    held = claim.any_set("held")
    taken, cost = _some_but_not_all(claim, change)
    old_gain = claim.gain("old_gain", rule.valuation, held, change.old.member)
    new_gain = claim.gain("new_gain", rule.valuation, held | taken, cost)
    return claim.discharged(
        "rank",
        f"For each supporter, whatever else she gets, {who} ranks at least as high as "
        "any old item.",
        rank_of(rule.rank, new_gain, cost) >= rank_of(rule.rank, old_gain, change.old.member),
    )


def witnesses_among(change: Replacement) -> dict[str, Condition]:
    """Ways to pick one new item, each with what that says of `new.member`."""
    new = change.new
    if new.single:
        return {"the new item": True}
    # A member of an unchanged group is one variable on both sides, and so stands for itself only.
    if new is change.old:
        raise NoProofError("the change keeps several items as they are")
    return {
        "any new item": True,
        "the dearest new item": new.member == new.bundle.dearest,
        "the cheapest new item": new.member == new.bundle.cheapest,
    }


def first_proved(
    picks: dict[str, Condition], steps_for: Callable[[str, Condition], list[Step]]
) -> list[Step]:
    refusals = []
    for who, picked in picks.items():
        try:
            return steps_for(who, picked)
        except NoProofError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _some_part(rule: RankedRule, change: Replacement) -> list[Step]:
    def steps_for(who: str, picked: Condition) -> list[Step]:
        given = (*change.given, picked)
        fits = _fits(change, change.new.member, f"{who} fits", Claim(given))
        return fits + _outranks(rule, change, Claim(given), who)

    return first_proved(witnesses_among(change), steps_for)


def _every_part(rule: RankedRule, change: Replacement) -> list[Step]:
    steps = all_new_items_fit(change)
    steps += _outranks(rule, change, Claim(change.given), "each new item still unfunded")
    claim, cost = Claim(change.given), variable("other_cost", least=1)
    held, (taken, _) = claim.any_set("held"), _some_but_not_all(claim, change)
    beside = claim.gain("gain_beside_new", rule.valuation, held | taken, cost)
    return steps + claim.discharged(
        "independent",
        "Funding some of the new items changes no voter's gain from another item.",
        beside == claim.gain("gain", rule.valuation, held, cost),
    )
