"""Each call of the API sees a definition as it is then, as in a notebook."""

import os
import sys
from functools import partial
from types import ModuleType, SimpleNamespace

import pytest

from axiomcheck import (
    Ballot,
    Bid,
    DefinitionError,
    Election,
    Greedy,
    InputError,
    check,
    domain,
    find_axiom,
    find_rule,
    optimising,
    satisfaction,
    sequential,
)

WEIGHT = 0
VARIABLE = "AXIOMCHECK_TEST_WEIGHT"
ELECTION = Election(3, {"a": 1, "b": 3}, [Ballot("a", 2), Ballot("b", 1)])


def a_global(patch):
    return lambda got: got.count + WEIGHT * got.cost, partial(patch.setitem, globals(), "WEIGHT")


def a_closure(patch):
    weight = 0

    def change(value):
        nonlocal weight
        weight = value

    return lambda got: got.count + weight * got.cost, change


def a_nested_list(patch):
    weights = {"cost": [0]}
    change = partial(weights["cost"].__setitem__, 0)
    return lambda got: got.count + weights["cost"][0] * got.cost, change


def an_attribute_of(owner):
    owner.weight = 0
    return lambda got: got.count + owner.weight * got.cost, partial(setattr, owner, "weight")


def a_class(patch):
    return an_attribute_of(type("Options", (), {}))


def an_object(patch):
    return an_attribute_of(type("Options", (), {})())


def a_slot(patch):
    return an_attribute_of(type("Options", (), {"__slots__": ["weight"]})())


def a_namespace(patch):
    return an_attribute_of(SimpleNamespace())


def a_function(patch):
    return an_attribute_of(lambda: None)


def a_helper(patch):
    helpers = [lambda cost: 0]
    change = lambda weight: helpers.__setitem__(0, lambda cost: weight * cost)  # noqa: E731
    return lambda got: got.count + helpers[0](got.cost), change


def an_import(patch):
    patch.setitem(sys.modules, "my_weights", module := ModuleType("my_weights"))

    def function(got):
        import my_weights

        return got.count + my_weights.weight * got.cost

    return function, partial(setattr, module, "weight")


def the_environment(patch):
    change = lambda weight: patch.setenv(VARIABLE, str(weight))  # noqa: E731
    return lambda got: got.count + int(os.environ[VARIABLE]) * got.cost, change


@pytest.mark.parametrize(
    "place",
    [
        *(a_global, a_closure, a_nested_list, a_class, an_object, a_slot, a_namespace),
        *(a_function, a_helper, an_import, the_environment),
    ],
)
def test_a_rule_follows_a_parameter_wherever_it_is_kept(place, monkeypatch):
    function, change = place(monkeypatch)
    change(0)
    mixed = satisfaction(name="mixed")(function)
    rule = Greedy(mixed)
    for weight, winner in [(0, "a"), (10, "b"), (10, "b"), (0, "a")]:
        change(weight)
        assert rule.winners(ELECTION) == ({winner},)
        assert rule.outcome(ELECTION) == {winner}
        assert mixed.of(ELECTION, ["b"]) == mixed.of_item(ELECTION, "b") == 1 + 3 * weight


def test_a_proof_does_not_outlive_its_parameter(monkeypatch):
    function, change = a_closure(monkeypatch)
    rule = find_rule("mes", per=satisfaction(name="mixed")(function))
    assert check(rule, "ejr-card").verdict == "proved"
    change(10)
    assert check(rule, "ejr-card").verdict == "violated"


def test_a_satisfaction_may_cease_to_be_additive():
    bonus = 0
    rule = find_rule("mes", per=satisfaction(name="bonus")(lambda got: got.count ** (1 + bonus)))
    assert check(rule, "ejr-card").verdict == "proved"
    bonus = 1
    with pytest.raises(InputError, match="needs an additive"):
        check(rule, "ejr-card")


def test_what_an_axiom_implies_follows_its_satisfaction(monkeypatch):
    function, change = a_closure(monkeypatch)
    axiom = find_axiom("ejr", per=satisfaction(name="mixed")(function))
    assert "pjr-mixed" in axiom.implies
    change(-1)
    assert "pjr-mixed" not in axiom.implies


def test_an_objective_may_cease_to_be_the_total():
    sign = 1
    rule = optimising(name="signed")(lambda voters: sign * voters.total)("card")
    assert rule.winners(ELECTION) == ({"a"},)
    sign = -1
    assert rule.winners(ELECTION) == (set(),)


def test_a_domain_may_widen():
    dearest = 1
    cheap = domain(name="cheap", neutral=True)(lambda e: e.every_cost(lambda c: c <= dearest))
    ask = partial(check, "greedy-cost", "limit", domain=cheap, engine="smt", items=3)
    assert ask().verdict == "bounded"
    dearest = 9
    assert ask().verdict == "violated"


def test_the_promise_of_rising_bids_is_tried_again():
    slope = 1

    @sequential(rising=True)
    def sloping(election, funded, item):
        return Bid(slope * len(funded))

    large = Election(1, {f"p{at}": 1 for at in range(40)}, [["p0"]])
    assert sloping.outcome(large) == {"p0"}
    slope = -1
    with pytest.raises(DefinitionError, match="rising=True"):
        sloping.outcome(large)
