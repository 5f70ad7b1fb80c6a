"""What `--explain` prints and `--save` writes. The arguments come from docs/theorems.md."""

import ast
import re

import pytest
from proving import by_cvc5, proof_of
from support import ROOT

from axiomcheck._engines.proof import change_theorems

PAGE = (ROOT / "docs" / "theorems.md").read_text()
TITLES = re.findall(r"^### \w+ \d+: (.*)", PAGE, re.MULTILINE)


def titles_in_the_code():
    """Those in the table of theorems about a change, and those that are spelt out elsewhere."""
    for path in (ROOT / "axiomcheck" / "_engines" / "proof").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            match node:
                case ast.Call(ast.Name("Derivation"), [_, titles, *_]):
                    yield from strings_in(titles)
                case ast.keyword("titles", titles) | ast.Assign([ast.Name("titles")], titles):
                    yield from strings_in(titles)
                case ast.Call(ast.Name("_with_more_funded"), [_, titles]):
                    yield from strings_in(titles)
                case ast.Call(ast.Name("Theorem") | ast.Attribute(_, "carried"), [titles, *_]):
                    yield from strings_in(titles)
    for theorem in change_theorems.THEOREMS:
        yield from (theorem.title, *theorem.lemmas)


def strings_in(node):
    values = (each.value for each in ast.walk(node) if isinstance(each, ast.Constant))
    return [value for value in values if isinstance(value, str)]


def test_every_title_in_the_code_is_that_of_one_result_in_the_manual():
    used = set(titles_in_the_code())
    assert len(used) > 30
    assert used <= set(TITLES)
    assert len(set(TITLES)) == len(TITLES)


@pytest.mark.parametrize(
    ("rule", "axiom", "cited", "not_cited"),
    [
        ("phragmen", "support", "Level", "Exchange"),
        ("mes-cost", "splitting", "No debts", "Exchange"),
        ("greedy-no-skip", "limit", "A higher limit, by bid", "No debts"),
    ],
)
def test_an_argument_has_the_results_that_it_uses_and_no_others(rule, axiom, cited, not_cited):
    assert {cited, not_cited} <= set(TITLES)
    argument = proof_of(rule, axiom).argument
    assert cited in argument and not_cited not in argument


@pytest.mark.parametrize("form", ["text", "markdown", "html", "latex"])
def test_every_format_has_the_argument_in_paragraphs_and_names_the_steps(cli, form):
    command = "check", "mes-cost", "splitting", "--format", form
    out, brief = cli(*command, "--explain").out, cli(*command).out
    said = " ".join(out.split())
    assert "No debts" in said
    assert all(step.name in said for step in proof_of("mes-cost", "splitting").steps)
    assert out.count("<p>" if form == "html" else "\n\n") > 10
    if form == "latex":
        assert r"\begin{proof}" in out and r"\begin{proof}" not in brief
        assert ">=" not in out


def test_the_steps_are_saved_as_scripts_that_another_solver_accepts(cli, tmp_path):
    done = cli("check", "max-cover", "splitting", "--explain", "--save", "steps")
    assert done.status == 0 and "exchange" in done.out
    scripts = list((tmp_path / "steps").glob("*.smt2"))
    assert len(scripts) >= 3
    assert {by_cvc5(path.read_text()) for path in scripts} == {"unsat"}
