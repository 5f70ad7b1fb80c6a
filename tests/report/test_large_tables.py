"""A table of the atlas's size, and the domain in every format."""

import csv
import io
import shlex
import shutil
from dataclasses import replace

import pytest

import axiomcheck as ac
from axiomcheck._decide.grouping import axiom_groups, rule_groups
from axiomcheck._define.catalogue import select_axioms, select_rules
from axiomcheck._model.results import Bounds, Samples
from axiomcheck._report import display
from axiomcheck._report.overview import Overview, how_far
from axiomcheck._report.verdict_phrases import command

RULES = tuple(f"rule{number}" for number in range(40))
AXIOMS = ("first", "second", "third", "open", "fifth", "sixth", "seventh", "eighth")


pytestmark = pytest.mark.xdist_group("large tables")


@pytest.fixture(scope="module")
def committees():
    return ac.table(
        "max-card", "budget,discount,ejr-card", domain="unit-cost,affordable", items=3, samples=300
    )


@pytest.fixture(scope="module")
def large():
    real = ac.table("max-card", "merging,discount", samples=100)
    violated, proved = real.cells
    bounded = ac.Cell("", "", "possible", "bounded", bounds=Bounds(3), samples=Samples(9, 4))

    def cell(rule, axiom):
        fails = axiom in ("first", "third") or rule == f"rule{AXIOMS.index(axiom)}"
        model = violated if fails else bounded if (rule, axiom) == ("rule7", "open") else proved
        return replace(model, rule=rule, axiom=axiom, paper=None)

    return replace(
        real,
        rules=RULES,
        axioms=AXIOMS,
        cells=tuple(cell(rule, axiom) for axiom in AXIOMS for rule in RULES),
        rule_meanings=dict.fromkeys(RULES, "</script><img src=x onerror=alert(1)>"),
        axiom_meanings=dict.fromkeys(AXIOMS, ""),
        rule_groups={rule: ("even", "odd")[at % 2] for at, rule in enumerate(RULES)},
        axiom_groups={axiom: "early" if at < 4 else "late" for at, axiom in enumerate(AXIOMS)},
    )


@pytest.mark.slow
@pytest.mark.parametrize("form", ["text", "markdown", "html", "latex", "csv"])
def test_every_format_has_the_domain_beside_the_verdict(committees, form):
    shown = " ".join(display.rendered(committees, form).lower().split())
    where = "in the domains unit-cost and affordable"
    assert f"unknown {where}" in shown
    assert f"witness) {where}" in shown or f"violates ejr-card {where}" in shown
    assert "cited" not in shown.partition("</style>")[2 * (form == "html")]
    assert "the paper" not in shown


def test_the_command_and_the_csv_name_the_domain(committees):
    words = shlex.split(command(committees))
    assert words[words.index("--domain") + 1] == "unit-cost,affordable"
    rows = csv.DictReader(io.StringIO(display.rendered(committees, "csv")))
    assert {(row["domain"], row["paper"]) for row in rows} == {("unit-cost,affordable", "")}


def test_groups_come_from_the_definitions():
    rules = rule_groups(select_rules("max-card,max-cost,max-cover,greedy-card,phragmen"))
    assert list(rules.values()) == ["max"] * 3 + ["further rules"] * 2
    axioms = axiom_groups(select_axioms("limit,budget,ejr-card,ejr-cost,pjr-card"))
    assert list(axioms.values())[:3] == ["about a change", "about one outcome", "representation"]


def test_the_summary_lists_what_is_alike_and_what_is_open(large):
    view = Overview(large)
    assert view.same_verdicts() == [["first", "third"]]
    ((cell,),) = view.open_problems().values()
    assert how_far(cell).endswith("no violation in 9 samples, of which 4 met the premise")
    assert f"| open | rule7 | {how_far(cell)} |" in display.rendered(large, "markdown")


def test_a_small_table_is_left_as_it_is(committees):
    view = Overview(committees)
    assert view.axiom_groups == {"": list(committees.axioms)}
    assert not view.open_problems()


@pytest.mark.slow
def test_the_page_folds_filters_and_unpacks_evidence(large, tmp_path):
    api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on the PATH")
    (path := tmp_path / "table.html").write_text(display.rendered(large, "html"))
    assert "<section" not in path.read_text()
    with api.sync_playwright() as playwright:
        page, trouble = playwright.chromium.launch(executable_path=chromium).new_page(), []
        page.set_viewport_size({"width": 375, "height": 700})
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda what: trouble.append(what))
        page.goto(path.as_uri() + "#rule3/third")
        assert "onerror=alert(1)" in page.inner_text(".panel:visible")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert "same verdicts: third" in page.inner_text("[data-axiom=first] th")
        assert page.is_hidden("[data-axiom=third]")
        page.click(".panel:visible .back")
        page.wait_for_selector("[data-axiom=third]")
        page.select_option("[name=verdict]", "bounded")
        assert page.inner_text("output") == "1 shown"
        page.select_option("[name=verdict]", "")
        page.fill("[name=rules]", "rule39")
        assert page.locator("[data-family]:visible").all_inner_texts() == ["odd"]
        assert trouble == []
