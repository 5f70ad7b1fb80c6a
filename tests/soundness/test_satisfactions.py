"""Satisfaction functions, ranks and objectives that look like provable ones on most inputs."""

from corpus import assert_proved, assert_refuted

from axiomcheck import (
    Ballot,
    Election,
    Greedy,
    Max,
    if_else,
    optimising,
    possibly,
    satisfaction,
    stepwise,
    table,
)


def test_an_objective_that_is_the_total_only_for_small_satisfactions():
    @optimising
    def with_bonus(voters):
        return voters.total + if_else(voters.least >= 100, 150, 0)

    @optimising
    def halves(voters):
        return 2 * voters.total - voters.total

    election = Election(200, {"a": 200, "b": 100, "c": 100}, [Ballot("ab", 4), Ballot("c", 2)])
    assert_refuted(with_bonus("cost"), "consistency", election)
    assert_proved(halves("cost"), "consistency")


def test_both_answers_of_possibly_count_in_a_satisfaction():
    @satisfaction
    def unlucky(got):
        return got.count if possibly(got.count != 7) else -1

    election = Election(7, dict.fromkeys("abcdefg", 1), ["abcdef"])
    assert_refuted(Max(unlucky), "support", election, ties="order")


@satisfaction
def sated(got):
    return got.count if possibly(got.count < 13) else 0


def test_a_satisfaction_that_falls_only_at_thirteen_items():
    names = "abcdefghijklm"
    election = Election(13, dict.fromkeys(names, 1), [names])
    assert_refuted(Max(sated), "budget", election)
    assert_refuted(Max(sated), "pareto-card", election)


def test_rules_that_differ_after_a_no_from_possibly_do_not_coincide():
    @stepwise
    def capped(gain, cost):
        return gain if possibly(gain != 12_345) else 0

    election = Election(1, {"a": 1, "b": 1}, [Ballot("a", 12_345), "b"])
    assert capped("card").outcome(election) == {"b"}
    rules = ["greedy-card", Greedy(sated), capped("card")]
    assert table(rules, "budget", engine="proof").coinciding == ()


def test_proofs_follow_the_formula_and_not_the_name():
    honest = satisfaction(name="mine")(lambda got: 2 * got.count)
    other = satisfaction(name="mine")(lambda got: got.cost)
    assert_proved(Max(honest), "discount")
    assert_refuted(Max(other), "discount", Election(2, {"a": 2, "b": 2}, ["ab"]))
