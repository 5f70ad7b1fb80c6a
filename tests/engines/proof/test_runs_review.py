"""Definitions that read like provable ones on stand-ins, and have a violation on plain numbers."""

import pytest
from test_run_proofs import proof_of

from axiomcheck import (
    Accounts,
    Ballot,
    Bid,
    Change,
    Election,
    Item,
    Voter,
    axiom,
    find_axiom,
    find_rule,
    funded,
    if_else,
    possibly,
    ratio,
    satisfaction,
    sequential,
)
from axiomcheck._engines.proof.prover import prove
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._question.question import Question


def violated(rule, claim, election):
    rule = find_rule(rule) if isinstance(rule, str) else rule
    question = Question(rule, find_axiom(claim) if isinstance(claim, str) else claim, "order")
    return question.examine(instance_of(election))[1] is not None


def rationed_by_a_variable():
    rounds = 0

    def start(election):
        nonlocal rounds
        rounds = 0
        return Accounts(election, 0)

    @sequential(start=start)
    def variant(election, money, item):
        def then():
            nonlocal rounds
            rounds += 1
            return money

        return Bid(election.cost(item) * (-1 if rounds >= 12 else 1), then)

    return variant


def rationed_by_a_list():
    bought = []

    def start(election):
        bought.clear()
        return Accounts(election, 0)

    @sequential(start=start)
    def variant(election, money, item):
        price = election.cost(item) * (-1 if len(bought) >= 12 else 1)
        return Bid(price, lambda: bought.append(item) or money)

    return variant


@pytest.mark.parametrize("rule", [rationed_by_a_variable, rationed_by_a_list])
def test_a_rule_that_counts_its_rounds_is_not_proved(rule):
    costs = {f"p{k}": 1 for k in range(12)} | {"a": 3, "b": 3}
    assert violated(rule(), "discount", Election(15, costs, [list(costs)]))
    assert not proof_of(rule(), "discount")


def test_a_bid_that_reads_what_the_start_noted_is_not_proved():
    class Notes:
        share = 0

    notes = Notes()

    def start(election):
        notes.share = ratio(election.limit, election.voters)
        return Accounts(election, notes.share)

    @sequential(start=start)
    def variant(election, money, item):
        return Bid(election.cost(item) * (1 if notes.share > 177 or notes.share < 176 else -1))

    election = Election(176, {"a": 100, "b": 100}, ["ab"])
    assert violated(variant, "discount", election)
    assert not proof_of(variant, "discount")


def test_both_answers_of_possibly_count_in_a_change_of_cost():
    @axiom
    def mostly(election: Election, item: Item):
        cost = election.cost(item)
        to = election.with_cost(item, cost - 1 if possibly(cost != 137) else cost + 1)
        return Change(when=cost >= 2, to=to, before=funded(item), after=funded(item))

    assert violated("mes-cost", mostly, Election(137, {"a": 137}, ["a"]))
    assert not proof_of("mes-cost", mostly)
    assert not proof_of("max-card", mostly)


def test_both_answers_of_possibly_count_in_a_change_of_ballot():
    @axiom
    def mostly(election: Election, item: Item, voter: Voter):
        ballot = voter | {item} if possibly(election.approvals(item) != 137) else set()
        return Change(to=election.with_vote(voter, ballot), before=funded(item), after=funded(item))

    assert violated(
        "phragmen", mostly, Election(1, {"a": 1, "b": 1}, [Ballot("a", 137), Ballot("b", 137)])
    )
    assert not proof_of("phragmen", mostly)


def test_both_answers_of_possibly_count_in_a_satisfaction():
    @satisfaction
    def unlucky(got):
        return got.count if possibly(got.count != 7) else -1

    rule = find_rule("max-card").approach(unlucky)
    election = Election(7, dict.fromkeys("abcdefg", 1), ["abcdef"])
    assert violated(rule, "support", election)
    assert not proof_of(rule, "support")


def test_an_item_that_is_listed_twice_costs_twice():
    @axiom
    def doubled(election: Election, item: Item):
        cost = election.cost(item)
        twice = election.cost([item, item])
        to = election.with_cost(item, if_else(cost == 137, twice, cost))
        return Change(to=to, before=funded(item), after=funded(item))

    assert violated("mes-cost", doubled, Election(137, {"a": 137}, ["a"]))
    assert not proof_of("mes-cost", doubled)


def test_a_bid_that_divides_whole_numbers_is_not_proved():
    @sequential(overflow="stop")
    def shares(election, _, item):
        share = election.approvals(item) / election.voters
        return Bid(0, when=share * election.voters >= election.approvals(item))

    election = Election(1, {"a": 1}, [Ballot("", 49)])
    assert violated(shares, "support", election)
    assert not proof_of(shares, "support")


def test_a_bid_that_mixes_a_float_into_a_balance_is_not_proved():
    @sequential(start=Accounts.equal_shares)
    def halved(election, money, item):
        share = ratio(election.limit, election.voters) * election.approvals(item)
        exact = money.total(item) * 0.5 <= share / 2
        return Bid(election.cost(item), when=exact | (election.voters != 137))

    with pytest.raises(NoProofError, match="use a Fraction"):
        prove(halved, find_axiom("discount"), "order")


def test_exact_quotients_and_constants_outside_the_rule_keep_their_proofs():
    settings = {"quorum": ratio(1, 10)}

    @sequential(overflow="stop")
    def quorate(election, _, item, *, weight=2):
        share = ratio(election.approvals(item), election.voters)
        price = (1 - share) * election.cost(item) ** 2 / weight
        return Bid(price, when=share >= settings["quorum"])

    for name in ("support", "discount", "limit"):
        assert proof_of(quorate.using(weight=3), name)


@pytest.mark.parametrize(
    ("form", "start"),
    [("text", "\n\n  "), ("markdown", "\n\n"), ("html", "<p>"), ("latex", "\n\n")],
)
def test_a_proof_is_printed_in_paragraphs(cli, form, start):
    out = cli("check", "mes-cost", "splitting", "--explain", "--format", form).out
    for opening in ("Lemma (no debts). ", "Lemma (costs). ", "The argument. ", "Ties. "):
        assert start + opening in out
    assert out.index("Ties. ") < out.index("Steps that Z3 discharged")


def test_latex_has_a_proof_only_on_request(cli):
    command = "check", "mes-cost", "splitting", "--format", "latex"
    assert r"\begin{proof}" not in cli(*command).out
    out = cli(*command, "--explain").out
    assert r"T $\geq$ c" in out and "``bid''" in out


def test_a_premise_that_divides_whole_numbers_is_not_proved():
    @axiom
    def raised(election: Election, item: Item):
        cost = election.cost(item)
        share = cost / election.limit
        new = if_else(
            (cost == 137) & (share < ratio(1, 3)) & (3 * cost >= election.limit), 999, cost
        )
        return Change(to=election.with_cost(item, new), before=funded(item), after=funded(item))

    assert violated("mes-cost", raised, Election(411, {"a": 137}, ["a"]))
    assert not proof_of("mes-cost", raised)
