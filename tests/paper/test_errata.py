"""One test for each worked example of the paper, as printed."""

import pytest
from support import ROOT, sets

from axiomcheck._paper.errata.examples import EXAMPLES
from axiomcheck._paper.errata.findings import reading


def read(title, rule):
    (example,) = [example for example in EXAMPLES if example.title == title]
    found = reading(example, rule)
    return set(found.before.winners), found.after and set(found.after.winners), found.flaws


def test_example_2_shows_no_violation():
    before, _, flaws = read("Example 2", "max-cheapest")
    assert before == sets("b")
    assert flaws == ("{a} does not win", "this is no violation of budget")


def test_limit_example_for_max_cover():
    assert read("The limit example for max-cover", "max-cover") == (sets(*"abc"), sets("ac"), ())


def test_limit_example_for_max_cost():
    assert read("The limit example for max-cost", "max-cost") == (sets("bc"), sets("ad"), ())


def test_limit_example_for_max_card():
    assert read("The limit example for max-card", "max-card") == (sets("bc"), sets("ad"), ())


def test_discount_example_works_for_max_cost_and_greedy_cost():
    for rule in ("max-cost", "greedy-cost"):
        assert read("The discount example", rule) == (sets(*"ab"), sets("a"), ())


def test_discount_example_shows_nothing_for_prop_cost():
    _, after, flaws = read("The discount example", "prop-cost")
    assert after == sets(*"ab")
    assert "this is no violation of discount" in flaws


def test_splitting_example():
    assert read("The splitting example", "greedy-cost") == (sets(*"ab"), sets("a"), ())


def test_merging_example_works_for_max_card():
    assert read("The merging example", "max-card") == (sets("abc"), sets("de"), ())


def test_merging_example_shows_nothing_for_the_greedy_rules():
    _, after, flaws = read("The merging example", "greedy-card")
    assert after == sets(["abc"])
    assert "this is no violation of merging" in flaws
    _, after, flaws = read("The merging example", "prop-card")
    assert after == sets(["abc"], "de")
    assert "this is no violation of merging" in flaws


@pytest.mark.slow
@pytest.mark.xdist_group("errata")
@pytest.mark.usefixtures("remembered")
def test_the_committed_errata_have_todays_findings(cli):
    def findings(page):
        """Which of several minimal witnesses is shown may depend on the version of Z3."""
        return [line for line in page.splitlines() if line.startswith(("#", "|", "**"))]

    committed = (ROOT / "reports" / "errata.md").read_text(encoding="utf-8")
    assert findings(cli("errata").out) == findings(committed)
    assert committed.count("| **no** |") == 3
