"""A researcher's own definitions: the examples, each way of finding them, and slips in them."""

import shutil
import subprocess
import sys
import textwrap

import pytest
from support import EXAMPLES, ROOT, decided, process, write_definitions

from axiomcheck import (
    Bid,
    Change,
    DefinitionError,
    Election,
    InputError,
    Item,
    Max,
    Objection,
    Outcome,
    axiom,
    check,
    funded,
    rule,
    satisfaction,
    sequential,
)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("example", "rule_name", "axiom_name", "verdict"),
    [
        ("up_to_two.py", "max-up-to-two", "splitting", "proved"),
        ("up_to_two.py", "greedy-up-to-two", "merging", "proved"),
        ("cheapest_first.py", "cheapest-first", "merging", "violated"),
        ("withdrawal.py", "phragmen", "withdrawal", "violated"),
    ],
)
def test_an_example_runs_outside_the_checkout(example, rule_name, axiom_name, verdict, tmp_path):
    assert len((EXAMPLES / example).read_text().splitlines()) <= 15
    shutil.copy(EXAMPLES / example, tmp_path)
    done = process("check", rule_name, axiom_name, "--load", example, cwd=tmp_path)
    assert done.stdout.startswith(f"{rule_name} / {axiom_name}: {verdict}"), done.stderr


def test_the_catalogue_uses_only_the_public_api():
    for path in [*(ROOT / "rules").glob("*.py"), *(ROOT / "axioms").glob("*.py")]:
        source = path.read_text(encoding="utf-8")
        assert "axiomcheck._" not in source and "._" not in source, path


def test_a_plugin_is_found_by_its_entry_point(tmp_path):
    shutil.copy(EXAMPLES / "up_to_two.py", tmp_path)
    (info := tmp_path / "plugin-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: plugin\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[axiomcheck]\nmine = up_to_two\nbroken = missing\n")
    done = process("list", environment={"PYTHONPATH": str(tmp_path)})
    assert "prop-up-to-two" in done.stdout
    assert "the plugin 'broken' is left out" in done.stderr


@pytest.mark.slow
def test_definitions_made_in_a_notebook_reach_workers():
    cell = """
        from axiomcheck import *
        twice = satisfaction(name="twice")(lambda got: 2 * got.count)
        @rule
        def first_only(election):
            return [item for item in election.items[:1] if election.fits([item])]
        made = table([Max(twice), first_only], "discount,budget", workers=2, samples=50, items=2)
        print([cell.verdict for cell in made], "<table" in made._repr_html_())
    """
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(cell)], capture_output=True)
    assert done.stdout == b"['proved', 'bounded', 'proved', 'violated'] True\n", done.stderr


def test_results_display_in_a_notebook():
    cell = decided("max-cost", "discount")
    for shown in (cell, cell.witness):
        page = shown._repr_html_()
        assert "approves" in page and "<script" not in page
        assert "Violation:" in str(shown)


def test_an_engine_that_cannot_apply_says_why_and_the_others_carry_on():
    @satisfaction
    def branching(got):
        return sum(1 if cost > 2 else 0 for cost in got.costs)

    cell = check(Max(branching), "budget", samples=100, items=2)
    assert (cell.verdict, cell.engine) == ("bounded", "paths")
    for engine, cause in ("proof", "`Funded.costs`"), ("smt", "Python `if`"):
        (note,) = [note for note in cell.notes if note.startswith(engine)]
        assert cause in note and "test_extending.py, line" in note


def test_a_users_sequential_rule_is_encoded_for_z3():
    @sequential
    def cheap_first(election, funded_so_far, item):
        return Bid(election.cost(item))

    assert check(cheap_first, "discount", engine="smt", items=3).verdict == "bounded"
    assert check(cheap_first, "merging", engine="smt").witness.minimal


def test_a_users_axiom_about_one_outcome_runs_in_every_search_engine():
    @axiom
    def spends_half(election: Election, outcome: Outcome):
        spent = election.cost(outcome)
        return Objection(2 * spent < election.limit, "only {spent} is spent.", spent=spent)

    for engine in ("fuzz", "exhaustive", "smt"):
        assert "is spent." in check("max-cost", spends_half, engine=engine).witness.fault


def test_a_rule_with_one_outcome_is_not_said_to_be_free_of_ties():
    cell = check(rule(name="nothing")(lambda election: []), "budget")
    assert cell.witness and cell.unique is None
    assert "no tie-breaking" not in str(cell).lower()


def test_a_note_names_the_users_file_also_from_a_worker(cli):
    shutil.copy(EXAMPLES / "withdrawal.py", ".")
    flags = ["--load", "withdrawal.py", "--engine", "proof", "--workers", 2]
    done = cli("table", "--rules", "max-card,max-cost", "--axioms", "withdrawal", *flags)
    assert "withdrawal.py, line 8" in done.out


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("@rule\ndef phragmen(e): return []", ["mine.py, line 2", "reuses the name"]),
        ("@satisfaction\ndef card(got): return 1", ["mine.py, line 2", "reuses the name"]),
        ("@rule(name='max-card')\ndef f(e): return []", ["mine.py, line 2", "reuses the name"]),
        ("def f(:", ["mine.py, line 2"]),
        ("import nowhere", ["mine.py, line 2", "nowhere"]),
        ("x = 1", ["defines no rule"]),
        ("@axiom\ndef odd(election, item): pass", ["line 2", "must annotate 'item'"]),
    ],
)
def test_a_file_that_cannot_be_loaded(source, words, cli, tmp_path):
    assert cli("list", "--load", write_definitions(tmp_path / "mine.py", source)).refused(*words)


def test_a_faulty_axiom_or_satisfaction_raises_from_python():
    @axiom
    def typo(election: Election, item: Item):
        return Change(to=election, before=funded(item), after=funded("zz"))

    with pytest.raises(DefinitionError, match="unknown item 'zz'"):
        check("max-card", typo)
    with pytest.raises(DefinitionError, match="rounded float"):
        check(Max(satisfaction(name="root")(lambda got: got.count**0.5)), "budget")
    with pytest.raises(InputError, match="did you mean 'ties'"):
        check("max-card", "limit", tie="order")


SLIPS = {
    "funded(...); write": "item: Item): return Change(to=e, before=funded(item), "
    "after=funded(item) and funded([]))",
    "work on Objections": "o: Outcome): return all(Objection(True, '') for _ in e.items)",
    "work on a Change": "item: Item): c = Change(to=e, holds=lambda a, b: True); return c or c",
    "both yields and returns False": "o: Outcome): yield Objection(False, ''); return False",
    "where an Objection belongs": "o: Outcome): return [False]",
    "not a value of type generator": "item: Item): "
    "return Change(to=e, holds=lambda a, b: (i in b for i in a))",
    "not a value of type int": "item: Item): return Change(to=e, when=-2, holds=lambda a, b: True)",
    "takes either before=": "item: Item): return Change(to=e, before=item, after=item)",
}


@pytest.mark.parametrize("complaint", SLIPS)
def test_a_slip_that_python_would_take_for_true_gives_no_verdict(complaint, cli, tmp_path):
    name = write_definitions(
        tmp_path / "mine.py", f"@axiom\ndef slip(e: Election, {SLIPS[complaint]}"
    )
    done = cli("check", "greedy-card", "slip", "--load", name)
    assert (done.status, done.out) == (2, "")
    assert complaint in done.err and "(mine.py, line " in done.err


def test_braces_in_an_objection_stay_text():
    @axiom
    def worded(election: Election, outcome: Outcome):
        return Objection(True, "{'a'} and {b} against {limit}.", limit=election.limit)

    assert check("max-card", worded).witness.fault.endswith("{'a'} and {b} against 1.")
