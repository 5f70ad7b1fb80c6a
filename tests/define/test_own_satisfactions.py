"""A user's satisfaction function in every rule and family of axioms, with the new figures."""

from fractions import Fraction

import plain
import plain_further
import pytest
from support import VILLAGE, elections, write_definitions

from axiomcheck import (
    Axiom,
    Election,
    InputError,
    Max,
    Rule,
    check,
    find_axiom,
    find_rule,
    load,
    maximum,
    minimum,
    ratio,
    satisfaction,
)
from axiomcheck._define.catalogue import following_from, known
from axiomcheck._define.families import families
from axiomcheck._engines.proof.prover import prove
from axiomcheck._engines.smt.cross_check import try_axiom, try_rule
from axiomcheck._errors import NoProofError
from axiomcheck._model.election import instance_of
from axiomcheck._winners.valuation import valuation_of


def share(got):
    return sum(ratio(c, maximum(n, 1)) for c, n in zip(got.costs, got.supporters, strict=True))


def approvers(e, p):
    return sum(n for b, n in e.ballots if p in b)


VARIANTS = {
    "share": (share, lambda e, b, w: sum(Fraction(e.costs[p], approvers(e, p)) for p in b & w)),
    "part": (
        lambda got: ratio(got.count, maximum(got.ballot_size, 1)),
        lambda e, b, w: Fraction(len(b & w), len(b) or 1),
    ),
    "spent": (
        lambda got: ratio(got.cost, maximum(got.ballot_cost, 1)),
        lambda e, b, w: Fraction(plain.cost(e, b & w), plain.cost(e, b) or 1),
    ),
    # It reads a new figure only on a branch, which a probe on one item does not take.
    "late": (
        lambda got: got.ballot_size if got.count > 1 else got.count,
        lambda e, b, w: len(b) if len(b & w) > 1 else len(b & w),
    ),
    "both": (
        lambda got: 2 * got.count + got.cost,
        lambda e, b, w: 2 * len(b & w) + plain.cost(e, b & w),
    ),
    "two": (lambda got: minimum(got.count, 2), lambda e, b, w: min(len(b & w), 2)),
    "least": (lambda got: got.cheapest, lambda e, b, w: plain.pleased(e, "cheapest", b & w)),
}
OWN = {name: satisfaction(name=name)(function) for name, (function, _) in VARIANTS.items()}
IN_CONTEXT = ["share", "part", "spent", "late"]
ADDITIVE = ["share", "part", "spent", "both"]
FAMILIES = families(known(Axiom).values())
ABOUT_OUTCOMES = [name for name, (axiom, *_) in FAMILIES.items() if not axiom.form.about_change]


def plain_winners(approach, e, pleased):
    def total(w):
        return sum(pleased(b, w) for b in plain.voters(e))

    def offer(_, w, p):
        return Fraction(total(w) - total(w | {p}), e.costs[p] ** (approach == "prop")), None

    if approach == "mes":
        return plain_further.equal_shares(e, pleased, False)
    if approach in ("greedy", "prop"):
        return plain_further.runs(e, offer, None, False)
    return plain_further.optimal(e, plain_further.OBJECTIVES[approach], pleased, False)


@pytest.mark.parametrize("name", [*IN_CONTEXT, "both"])
@pytest.mark.parametrize("numpy_from", [1, 64])
def test_every_approach_gives_the_plain_winners(name, numpy_from, monkeypatch):
    monkeypatch.setattr("axiomcheck._model.profile.NUMPY_FROM", numpy_from)
    for approach in ["max", "greedy", "prop", "leximin", "nash", *["mes"] * (name in ADDITIVE)]:
        rule = find_rule(approach, per=OWN[name])
        for e in elections(approach + name, 15, items=4, cost=4 + 10**10 * (numpy_from == 1)):
            expected = plain_winners(approach, e, lambda b, w, e=e: VARIANTS[name][1](e, b, w))
            assert set(rule.winners(e)) == expected and rule.outcome(e) in expected, (approach, e)


@pytest.mark.parametrize("name", IN_CONTEXT)
def test_no_shortcut_or_proof_takes_a_function_of_the_new_figures(name):
    valuation = valuation_of(OWN[name].function)
    assert (valuation.rates, valuation.figures, valuation.by_count(3)) == (None, None, None)
    pareto = find_axiom("pareto", per=OWN[name])
    for approach in ("max", "greedy", "prop"):
        for axiom in (*map(find_axiom, ("discount", "splitting", "merging", "support")), pareto):
            with pytest.raises(NoProofError):
                prove(find_rule(approach, per=OWN[name]), axiom, "possible")


def test_a_relative_satisfaction_breaks_what_is_proved_of_the_absolute_one(only_shrunk):
    assert prove(Max("card"), find_axiom("support"), "possible")
    steep = satisfaction(name="steep")(
        lambda got: ratio(got.count, maximum(got.ballot_size, 1) ** 3)
    )
    assert check(Max(steep), "support", engine="smt", items=3).verdict == "violated"


@pytest.mark.parametrize("name", ["share", "part", "spent"])
def test_the_formulas_agree_with_plain_numbers(name):
    try_rule(Max(OWN[name]), 2)
    try_rule(find_rule("maxmin", per=OWN[name]), 2)
    try_axiom(find_axiom("ejr", per=OWN[name]), 2, 3)


def test_equal_shares_is_proved_for_a_function_of_count_and_cost():
    assert prove(find_rule("mes", per=OWN["both"]), find_axiom("priceable"), "possible").steps


@pytest.mark.parametrize(
    "function",
    [
        *(VARIANTS[name][0] for name in ("two", "least", "late")),
        lambda got: min(got.count, 100),
        lambda got: min(got.cost, 10**9),
    ],
)
def test_equal_shares_refuses_a_function_that_is_not_additive(function):
    with pytest.raises(InputError, match=r"mes-mine needs an additive .* one by one"):
        find_rule("mes", per=satisfaction(name="mine")(function))


def is_fine(family, e, w, s):
    """Group by group, where `s(ballot, items)` is a satisfaction."""
    ballots, budgets = plain.voters(e), plain.budgets(e)
    if family == "pareto":
        gains = ([s(b, t) - s(b, w) for b in ballots] for t in budgets)
        return not any(min(gain) >= 0 < max(gain) for gain in gains)

    def content(b, t, group):
        enough, more = s(b, w) >= s(b, t), [s(b, w | {p}) - s(b, t) for p in t - w]
        if family.endswith("-x"):
            return all(lead > 0 for lead in more)
        if family.endswith("-1"):
            return enough or any(lead > 0 or (lead == 0 and family == "core-1") for lead in more)
        return s(b, w) >= min(s(other, t) for other in group) if family == "fjr" else enough

    for members in filter(None, plain.subsets(range(len(ballots)))):
        group = [ballots[i] for i in members]
        judges = [frozenset().union(*group)] if family.startswith("pjr") else group
        for t in filter(None, budgets):
            cohesive = all(t <= b for b in group) and (family != "jr" or len(t) == 1)
            counts = cohesive or family in ("core", "core-1", "fjr")
            paid = plain.cost(e, t) * len(ballots) <= len(group) * e.limit
            if counts and paid and not any(content(b, t, group) for b in judges):
                return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", VARIANTS)
def test_each_family_is_its_plain_definition_and_implies_only_what_follows(name):
    axioms = {family: find_axiom(family, per=OWN[name]) for family in ABOUT_OUTCOMES}
    weaker = {f: following_from(axiom, list(axioms.values())) for f, axiom in axioms.items()}
    assert axioms["jr"] in weaker["core"]
    assert (axioms["ejr-x"] in weaker["ejr"]) == (name == "both")
    assert (axioms["pjr"] in weaker["ejr"]) == (name in ("both", "two"))
    seen = set()
    for e in elections(name, 16, items=4, ballots=3, cost=3, count=1, least_items=3):
        worth = {
            (b, t): VARIANTS[name][1](e, b, t)
            for b in plain.subsets(e.items)
            for t in plain.subsets(b)
            if all(approvers(e, p) for p in t)
        }
        for w in plain.budgets(e)[-4:]:
            fine = {f: not a.form.objected(instance_of(e), {}, w) for f, a in axioms.items()}
            for family in axioms:
                assert fine[family] == is_fine(family, e, w, lambda b, t, v=worth: v[b, b & t]), (
                    family,
                    e,
                    w,
                )
                assert all(fine[other.family] for other in weaker[family] if fine[family])
            seen |= set(fine.values())
    assert seen == {True, False}


@pytest.mark.parametrize("family", [name for name in FAMILIES if name not in ABOUT_OUTCOMES])
def test_a_relative_satisfaction_reaches_the_axioms_about_a_voter(family):
    axiom, voter = find_axiom(family, per=OWN["part"]), frozenset({"park", "pool"})
    arguments = (
        {"voter": voter, "casts": frozenset()} if "casts" in axiom.form.kinds else {"voter": voter}
    )
    change = axiom.form.change(instance_of(VILLAGE), arguments)
    assert "from 1/2 to 1." in change.fault(frozenset({"park"}), voter)


def test_combined_names_are_known_once_the_file_is_loaded(tmp_path):
    source = """
        @satisfaction
        def twice(got): return 2 * got.count
        @satisfaction
        def capped(got): return minimum(got.count, 2)
    """
    load(tmp_path / write_definitions(tmp_path / "mine.py", source))
    assert {"mes-twice", "hybrid-capped"} <= known(Rule).keys() and "mes-capped" not in known(Rule)
    assert "ejr-capped" in known(Axiom) and "ejr-plus-capped" not in known(Axiom)
    assert "ejr-cover" not in known(Axiom) and find_axiom("ejr-cover").name == "ejr-cover"
    assert not find_axiom("ejr-twice").origin.builtin and not find_rule("mes-twice").origin.builtin
    assert find_rule("mes-twice").winners(VILLAGE) == find_rule("mes-card").winners(VILLAGE)
    with pytest.raises(InputError, match="additive"):
        find_rule("mes-capped")


def test_an_approach_takes_a_name():
    assert Max("card").winners(VILLAGE) == find_rule("max-card").winners(VILLAGE)
    with pytest.raises(InputError, match="did you mean 'card'"):
        Max("cart")


def test_supporters_go_with_costs_whatever_the_order_of_items():
    seen = set()
    spy = satisfaction(name="spy")(lambda got: seen.add((got.costs, got.supporters)) or 0)
    spy.of(Election(9, {"a": 3, "b": 1, "c": 1}, ["abc", "ab", "a"]), "abc")
    assert ((1, 1, 3), (1, 2, 3)) in seen


def test_proofs_about_groups_reach_a_users_function_only_where_they_hold():
    assert prove(find_rule("mes-card"), find_axiom("pjr", per=OWN["two"]), "possible").steps
    for name in ("least", "part", "late"):
        with pytest.raises(NoProofError):
            prove(find_rule("mes-card"), find_axiom("pjr", per=OWN[name]), "possible")
