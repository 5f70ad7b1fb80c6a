"""Voters or items that come and go. docs/proofs-changes.md argues these theorems in full."""

from dataclasses import replace

from axiomcheck._define.axioms import Axiom
from axiomcheck._define.rules import SequentialRule
from axiomcheck._define.satisfaction import OptimisingRule, RankedRule
from axiomcheck._engines.proof.bids import Bidding, bidding_of
from axiomcheck._engines.proof.changes import additive_rank
from axiomcheck._engines.proof.electorate_shapes import Shape, exit_demand
from axiomcheck._engines.proof.electorate_trials import try_shape
from axiomcheck._engines.proof.runs import by_bids_with_support
from axiomcheck._engines.proof.steps import Claim, NoProofError
from axiomcheck._model.funded import SetSummary
from axiomcheck._model.results import Proof, Step
from axiomcheck._numbers.terms import Term, variable
from axiomcheck._winners.ranked import rank_of

_OF_THE_FUNDED_ITEMS = frozenset({"count", "cost", "cheapest", "dearest"})
"""The figures that stay the same whoever else votes, and whatever else is on her ballot."""


def by_shape(
    rule: OptimisingRule | RankedRule | SequentialRule, axiom: Axiom, shape: Shape
) -> Proof:
    """Raises `NoProofError` if no theorem covers this kind of rule, or a step fails."""
    if isinstance(rule, SequentialRule):
        proof, valuation = _of_bids(bidding_of(rule), shape), None
    else:
        valuation = rule.valuation
        valuation.of_bundle(SetSummary.unknown("got"))  # It raises if there is no formula.
        if valuation.figures is None or not valuation.figures <= _OF_THE_FUNDED_ITEMS:
            raise NoProofError("a voter's satisfaction depends on more than her funded items")
        if isinstance(rule, RankedRule):
            proof = _of_ranks(rule, shape)
        else:
            proof = _of_optima(rule, axiom, shape)
    if not axiom.origin.builtin:
        try_shape(axiom, shape, valuation)
    return proof


def _theorem(number: int, schema: str, argument: str, steps: list[Step] | None = None) -> Proof:
    cited = (
        f"This is Theorem C{number} of docs/proofs-changes.md, which covers every reading of ties."
    )
    return Proof(schema, f"{argument}\n\n{cited}", tuple(steps or ()))


def _of_optima(rule: OptimisingRule, axiom: Axiom, shape: Shape) -> Proof:
    if not rule.utilitarian:
        raise NoProofError("the rule maximises something other than total satisfaction")
    if shape == "join":
        return _theorem(
            1,
            "sum of optima",
            "The same sets fit in all three elections, and a budget's value in the joined one is "
            "the sum of its values in the two electorates. If some budget is best in both, then "
            "the greatest sum is the sum of the greatest values, and exactly the budgets that are "
            "best in both reach it.",
        )
    if shape == "exit":
        return _theorem(
            2,
            "exit",
            "Let W win with the voter, and V without her. All voters together value W at least as "
            "much as V, and the others value V at least as much as W. So by the rule's own "
            "measure she is at least as satisfied with W as with V.",
            _no_gain(rule, axiom),
        )
    if shape == "deletion":
        return _theorem(
            3,
            "deletion",
            "The budgets after the deletion are those before it that lack the item, and each has "
            "the value that it had. If one of them was best among all budgets, then the best of "
            "them are exactly the former winners that lack the item.",
        )
    if shape == "twin":
        raise NoProofError("an item and its twin may together be worth more than other items")
    return _theorem(
        4,
        "more support",
        "The same sets fit in both elections. The new approvals add the same to the value of each "
        "budget that holds all of the items, and no more than that to any other. So if W wins and "
        "holds them, and V wins after the change, then both win in both elections.",
        _supporting(rule, shape),
    )


def _no_gain(rule: OptimisingRule, axiom: Axiom) -> list[Step]:
    claim, valuation = Claim(), rule.valuation
    staying, leaving = claim.any_set("staying"), claim.any_set("leaving")
    without_her = claim.satisfaction("if_she_leaves", valuation, leaving)
    claim.assume(without_her <= claim.satisfaction("if_she_stays", valuation, staying))
    # Naming this sum brings in the weight by which a `Series` grows.
    claim.satisfaction(
        "one_more", valuation, staying | SetSummary.single(variable("cost", least=1))
    )
    return claim.discharged(
        "no gain",
        "If the rule's satisfaction function sees no gain in her leaving, the axiom is met.",
        exit_demand(axiom, staying, leaving),
    )


def _supporting(rule: OptimisingRule | RankedRule, shape: Shape) -> list[Step]:
    """That the new approvals count for no less than nothing, as far as the shape needs it."""
    claim, cost, ranked = Claim(), variable("cost", least=1), isinstance(rule, RankedRule)
    held = SetSummary() if shape == "one more voter" else claim.any_set("held")
    gain, steps = claim.gain("gain", rule.valuation, held, cost), []
    if shape == "set of a voter" or (ranked and shape != "one more voter"):
        steps += claim.discharged(
            "constant",
            "What an item adds for a voter does not depend on what else she gets.",
            gain == claim.gain("first_gain", rule.valuation, SetSummary(), cost),
        )
    if isinstance(rule, RankedRule):
        statement = "The new approval adds nothing negative to an item's rank."
        rank = rank_of(rule.rank, gain, cost)
        return steps + additive_rank(rule) + claim.discharged("rank", statement, rank >= 0)
    statement = "One more of the newly approved items does not lower her satisfaction."
    return steps + claim.discharged("monotone", statement, gain >= 0)


def _of_ranks(rule: RankedRule, shape: Shape) -> Proof:
    if shape in ("twin", "deletion"):
        rule.rank  # noqa: B018 - it raises unless the rank is a function of gain and cost
        return _same_runs(shape)
    if shape == "one more voter":
        return _theorem(
            7,
            "following",
            "Follow a run that funds the item. Until it is funded, the new voter gains nothing "
            "from any other item, so those rank and fit alike in both elections, and the item "
            "itself ranks no lower. So the second run funds the item, or can fund what the first "
            "funds next, and at the latest it can fund the item when the first does.",
            _supporting(rule, shape),
        )
    if shape in ("exit", "join"):
        raise NoProofError("the theorems about voters who leave or join cover only optimal budgets")
    return _theorem(
        8,
        "fixed ranks",
        "Ranks never change during a run, so the rule goes down one list and funds what fits. The "
        "change moves only funded items, and only up the list. So each unfunded item comes after "
        "at least the funded items that it came after before, and still does not fit.",
        _supporting(rule, shape),
    )


def _of_bids(bidding: Bidding, shape: Shape) -> Proof:
    if shape == "twin" or (shape == "deletion" and bidding.overflow == "skip"):
        return _same_runs(shape)
    if shape == "deletion":
        raise NoProofError("an unfunded item may be what ends the run")
    if shape != "one more voter":
        raise NoProofError("no theorem about sequential rules covers this change")
    balance = bidding.balance(variable("limit", least=1), variable("voters", least=1))
    if "voters" in bidding.reads or isinstance(balance, Term):
        raise NoProofError("a new voter may change every bid, as the rule counts the voters")
    proof = by_bids_with_support(bidding)
    first = (
        "Neither the bids nor the first balances depend on the number of voters. So a new voter "
        "with an empty ballot changes no run, and it remains to let her approve the item."
    )
    return replace(proof, argument=f"{first}\n\n{proof.argument}")


def _same_runs(shape: Shape) -> Proof:
    if shape == "deletion":
        return _theorem(
            5,
            "same runs",
            "An item that is not funded affects no other item's standing, and does not end the "
            "run. So a run that does not fund it is a run without it too. If no run funds it, it "
            "is never among the best that fit, and both elections have the same runs.",
        )
    return _theorem(
        6,
        "same runs",
        "Until the item or its twin is funded, both stand as the item stood alone, and the other "
        "items stand as they did. So up to that moment the two elections have the same runs, and "
        "one of the two can be chosen exactly when the item could.",
    )
