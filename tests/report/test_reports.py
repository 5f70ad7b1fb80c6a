"""Reports in every format, as a browser, LaTeX, Markdown and a spreadsheet read them."""

import csv
import html
import io
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt
from support import AXIOMS, ROOT, RULES, TOWN

from axiomcheck import Table, __version__, audit, find_axiom, find_rule, read_election, table
from axiomcheck._cli.main import main
from axiomcheck._model.results import Bounds, Samples
from axiomcheck._model.settings import Settings
from axiomcheck._replay import saved_cells
from axiomcheck._report import display, verdict_phrases

NAMES = [
    "<script>alert(1)</script>",
    "=1+1",
    "a|b",
    "50% & $x_1$",
    r"\input{x} *a* [b](c)",
    "\x1b[2J",
]
FORMATS = ["text", "json", "markdown", "latex", "csv", "html"]
pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(params=["names", "ids"])
def hostile(request, tmp_path):
    """An election in which a rise of the limit drops a project, with each name at stake."""
    if request.param == "ids":
        costs = dict(zip(NAMES, (6, 1, 1, 1, 1, 5), strict=True))
        ballots = [
            {"approves": [NAMES[0]], "count": 2},
            {"approves": [NAMES[5]]},
            {"approves": NAMES},
        ]
        (path := tmp_path / "e.json").write_text(
            json.dumps({"limit": 10, "costs": costs, "ballots": ballots})
        )
        return path
    text = TOWN.read_text().replace("An invented town", NAMES[1])
    for row, name in zip(text.split("selected\n")[1].splitlines(), NAMES, strict=False):
        text = text.replace(row.split(";")[3], name)
    (path := tmp_path / "e.pb").write_text(text)
    return path


def audited(cli, path, form):
    done = cli("audit", path, "--axioms", "limit", "--format", form)
    assert done.status == 1, done.err
    return done.out


def test_names_stay_text_on_a_terminal(cli, hostile):
    for out in (audited(cli, hostile, "text"), cli("run", "max-card", hostile).out):
        assert "\x1b" not in out and "=1+1" in out


def test_names_stay_text_in_markdown(cli, hostile):
    tokens = MarkdownIt("commonmark").enable("table").parse(audited(cli, hostile, "markdown"))
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text"}
    assert not any(token.type == "html_block" for token in tokens)
    text = "".join(child.content for child in inline)
    assert all(name in text for name in NAMES[:5])


def test_names_stay_text_in_csv(cli, hostile):
    rows = list(csv.DictReader(io.StringIO(audited(cli, hostile, "csv"))))
    cells = [cell for row in rows for cell in row.values()]
    assert any(cell.startswith("'=1+1") for cell in cells)
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def typeset(source, folder):
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex and pdftotext are not both installed")
    (folder / "report.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    text = subprocess.run(["pdftotext", "report.pdf", "-"], cwd=folder, capture_output=True).stdout
    return done.stdout, "".join(text.decode(errors="replace").split())


def test_names_stay_text_in_latex(cli, hostile, tmp_path):
    _, text = typeset(audited(cli, hostile, "latex"), tmp_path)
    assert all("".join(name.split()) in text for name in NAMES[:5])


def test_the_latex_table_compiles(tmp_path):
    log, text = typeset((ROOT / "reports" / "table.tex").read_text(encoding="utf-8"), tmp_path)
    assert "Example15" in text
    assert "Overfull \\hbox" not in log


def test_rows_of_the_atlas_compile_as_latex(tmp_path):
    rules = RULES[::6]
    cells = tuple(c for c in saved_cells(ROOT / "reports/atlas/table.json") if c.rule in rules)
    atlas = Table(
        tuple(rules),
        tuple(AXIOMS),
        cells,
        Settings(),
        {name: find_rule(name).meaning for name in rules},
        {name: find_axiom(name).meaning for name in AXIOMS},
    )
    log, text = typeset(display.rendered(atlas, "latex"), tmp_path)
    assert "Example250" in text
    assert "Overfull \\hbox" not in log


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    "words",
    [["table", "--rules", "max-card,prop-card", "--axioms", "budget"], ["audit", TOWN]],
    ids=["table", "audit"],
)
def test_a_report_records_its_version_and_seed(words, form, cli):
    out = cli(*words, "--seed", 4711, "--format", form).out
    assert __version__ in out and "4711" in out


@pytest.fixture(scope="module")
def caveated():
    """A table and an audit with every kind of cell, each with a note of its own."""
    made = table("max-card,max-cost,prop-card", "discount,limit", items=3)
    changes = [
        {},
        {},
        {"verdict": "bounded", "bounds": Bounds(3), "samples": Samples(4321, 1234)},
        {"verdict": "unrefuted", "samples": Samples(8765, 5678)},
        {"verdict": "unknown", "timed_out": True, "samples": Samples(99, 0)},
        {"verdict": "unknown", "error": "the rule fell over"},
    ]
    bare = {"witness": None, "proof": None, "unique": None, "paper": None}
    cells = tuple(
        replace(cell, notes=(f"caveat number {at}",), **(change and bare | change))
        for at, (cell, change) in enumerate(zip(made.cells, changes, strict=True))
    )
    assert {"proved", "violated"} <= {cell.verdict for cell in cells}
    audited = audit(TOWN, made.rules, made.axioms)
    file = replace(audited.files[0], cells=cells, warnings=("a doubt about the votes",))
    return replace(made, cells=cells), replace(audited, files=(file,))


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("kind", ["table", "audit"])
def test_every_caveat_reaches_every_format(kind, form, caveated, tmp_path):
    cells, result = caveated[0].cells, caveated[kind == "audit"]
    out = display.rendered(result, form)
    said = [remark for cell in cells for remark in verdict_phrases.remarks(cell)]
    said.append("5,678 samples")
    if form == "json":
        said = [*(cell.notes[0] for cell in cells), "the rule fell over", "1234", "5678"]
    if form == "text" and kind == "table":
        out += f"This rests on {'; and on '.join(cells[0].trusts)}."  # `check` says it of a proof.
    if form == "html":
        out = html.unescape(out)
    if form == "latex":
        out = typeset(out, tmp_path)[1]
    said += ["a doubt about the votes"] * (kind == "audit")
    letters = re.sub(r"\W", "", out)
    assert [words for words in said if re.sub(r"\W", "", words) not in letters] == []


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not chromium:
        pytest.skip("chromium is not on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Opens a file. The page may raise no error and no dialog, and may fetch nothing."""
    context, trouble = browser.new_context(offline=True), []

    def opened(path, anchor="", width=1200):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or trouble.append(r))
        page.goto(path.as_uri() + anchor)
        return page

    yield opened
    context.close()
    assert trouble == []


@pytest.fixture(scope="module")
def table_page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("table")
    words = "table --rules max-cost,prop-cost --axioms discount,limit --workers 1 --out"
    assert main([*words.split(), str(folder)]) == 0
    return folder / "table.html"


def test_names_stay_text_in_html(cli, hostile, visit, tmp_path):
    (tmp_path / "audit.html").write_text(audited(cli, hostile, "html"))
    page = visit(tmp_path / "audit.html", "#file1/greedy-card/limit")
    assert all(name in page.inner_text("main") for name in NAMES[:5])
    assert page.locator("script").count() == 1


def test_a_cell_opens_its_evidence_by_keyboard(table_page, visit):
    page = visit(table_page)
    assert page.locator(".panel:visible").count() == 0
    for key in ("Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.wait_for_url("**#prop-cost/discount")
    shown = page.inner_text(".panel:visible")
    assert "Steps that Z3 discharged" in shown and "The paper says" in shown
    page.keyboard.press("Escape")
    page.wait_for_selector(".panel:visible", state="detached")
    assert page.inner_text(":focus").split() == ["✓", "proved", "paper:", "fails"]


@pytest.mark.filterwarnings("ignore:.*nobody approves")
def test_a_witness_has_both_elections_downloads_and_a_snippet(table_page, visit, cli, tmp_path):
    panel = (page := visit(table_page, "#max-cost/limit")).locator(".panel:visible")
    assert panel.locator(".matrix:visible").count() == 2
    assert panel.locator(".loss:visible").inner_text() == "lost"
    for label in ("JSON", "before.pb"):
        with page.expect_download() as download:
            panel.get_by_role("link", name=label, exact=True).click()
        download.value.save_as(tmp_path / label)
    assert cli("replay", "JSON").status == 0
    witness = json.loads((tmp_path / "JSON").read_text())["witness"]
    assert read_election(tmp_path / "before.pb").costs == witness["before"]["election"]["costs"]
    snippet = panel.locator("pre").text_content()
    printed = subprocess.run([sys.executable, "-c", snippet], capture_output=True, text=True).stdout
    assert [sorted(json.loads(line.replace("'", '"'))) for line in printed.splitlines()] == [
        sorted(witness[when]["winners"]) for when in ("before", "after")
    ]


def test_the_atlas_filters_draws_its_implications_and_fits_a_phone(visit):
    page = visit(ROOT / "reports" / "atlas" / "table.html", "#mes-card/ejr-card", width=375)
    assert "any number of items" in page.inner_text(".panel:visible")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert "core-card implies fjr-card" in page.get_attribute("svg", "aria-label")
    page.fill("[name=rules]", "phragmen, mes-card")
    page.fill("[name=axioms]", "limit")
    assert page.locator(".grid td > a:visible").count() == 3  # With phragmen-skip.
    page.select_option("[name=verdict]", "proved")
    assert page.inner_text("output") == "1 shown"


@pytest.mark.slow
def test_a_promise_is_set_as_code_in_latex(cli):
    out = cli("check", "max-cost", "discount", "--format", "latex").out
    assert r"\texttt{neutral=True}" in out and "asciigrave" not in out
