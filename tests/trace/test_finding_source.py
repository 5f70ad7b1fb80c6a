"""A loop is traced through its source, which must be that of the code that runs."""

import importlib.util
import os
from concurrent.futures import ThreadPoolExecutor

import pytest
from proving import proof_of
from support import ROOT, defined, process

from axiomcheck import check, load, table

WITH_A_LOOP = """
@axiom
def no_room(election: Election, outcome: Outcome):
    for item in election.items:
        if item not in outcome:
            yield Objection(election.cost(outcome | {item}) <= election.limit, "there is room.")
"""
STRONGER = WITH_A_LOOP.replace("<= election.limit", "<= election.limit + 1")
WITHOUT_A_LOOP = """
@axiom
def cheaper(election: Election, item: Item):
    to = election.with_cost(item, election.cost(item) - 1)
    return Change(when=election.cost(item) > 1, to=to, before=funded(item), after=funded(item))
"""
IMPORTS = "from axiomcheck import *\n"


def test_without_source_a_loop_loses_its_proof_and_a_note_says_why():
    cell = check("greedy-card", defined(WITH_A_LOOP, with_source=False)["no_room"], engine="proof")
    assert cell.verdict == "unknown"
    assert "source cannot be found" in cell.notes[0]


def test_without_source_a_definition_with_no_loop_keeps_its_proof():
    assert proof_of("greedy-card", defined(WITHOUT_A_LOOP, with_source=False)["cheaper"])


def test_a_notebooks_cell_has_source():
    assert proof_of("greedy-card", defined(WITH_A_LOOP)["no_room"])
    assert not proof_of("greedy-card", defined(STRONGER)["no_room"])


def test_a_notebooks_cell_has_source_in_workers():
    axiom = defined(WITH_A_LOOP)["no_room"]
    cells = table(["greedy-card", "prop-cover"], [axiom], engine="proof", workers=2)
    assert [cell.verdict for cell in cells] == ["proved", "proved"]


def test_a_notebooks_cell_has_source_off_the_main_thread():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(proof_of, "greedy-card", defined(WITH_A_LOOP)["no_room"]).result()


def test_annotations_and_generators_cost_no_proof():
    source = """
    @axiom
    def no_room(election: Election, outcome: Outcome):
        def blocked(item: str) -> Condition:
            return item in outcome or not election.fits(outcome | {item})

        return all(blocked(item) for item in election.items)
    """
    assert proof_of("greedy-card", defined(source)["no_room"])


@pytest.mark.parametrize(("loaded", "edited"), [(WITH_A_LOOP, STRONGER), (STRONGER, WITH_A_LOOP)])
def test_a_file_that_is_edited_after_loading_is_read_as_it_was_loaded(tmp_path, loaded, edited):
    (path := tmp_path / "mine.py").write_text(IMPORTS + loaded)
    load(path)
    path.write_text(IMPORTS + edited)
    assert bool(proof_of("greedy-card", "no-room")) == (loaded == WITH_A_LOOP)
    load(path)
    assert bool(proof_of("greedy-card", "no-room")) == (edited == WITH_A_LOOP)


def test_a_module_that_is_edited_after_its_import_gets_no_proof_from_the_new_text(tmp_path):
    (path := tmp_path / "mine.py").write_text(IMPORTS + STRONGER)
    spec = importlib.util.spec_from_file_location("mine", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    path.write_text(IMPORTS + WITH_A_LOOP)
    assert not proof_of("greedy-card", module.no_room)


def test_the_package_keeps_its_proofs_when_it_is_imported_through_a_link(tmp_path):
    os.symlink(ROOT, link := tmp_path / "link")
    words = "check", "mes-card", "ejr-card", "--engine", "proof", "--workers", 1, "--processor-time"
    done = process(*words, environment={"PYTHONPATH": str(link)}, cwd=tmp_path)
    assert ": proved" in done.stdout, done
