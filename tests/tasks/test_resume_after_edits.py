"""`resume` decides a changed definition afresh, and still recognises an unchanged one."""

import sys

import pytest

from axiomcheck import check, find_rule, load
from axiomcheck._decide import tabulation

HEAD = """
import collections, dataclasses, functools, os, typing
from axiomcheck import rule

@rule
def edited(election):
    chosen = []
    for item in election.items:
        if generous() and election.fits([*chosen, item]):
            chosen.append(item)
    return chosen
"""

EDITS = {
    "a constant": "def generous(): return VALUE",
    "a value on a function": "def generous(): return generous.on\ngenerous.on = VALUE",
    "a value on a cached function": """
@functools.cache
def helper(): pass
helper.on = VALUE
def generous(): return helper.on""",
    "a class attribute": "class Options: on = VALUE\ndef generous(): return Options.on",
    "a default of a dataclass": """
@dataclasses.dataclass
class Options:
    on: bool = VALUE
def generous(): return Options().on""",
    "a method of a named tuple": """
class Options(typing.NamedTuple):
    size: int
    def on(self): return VALUE
OPTIONS = Options(1)
def generous(): return OPTIONS.on()""",
    "the factory of a dictionary": """
TABLE = collections.defaultdict(lambda: VALUE)
def generous(): return TABLE.default_factory()""",
    "an object that wraps a function": """
class Switch:
    def __init__(self, function, on):
        functools.update_wrapper(self, function)
        self.on = on
    def __call__(self): return self.on
generous = Switch(lambda: None, VALUE)""",
    "a wrapper of a library's function": """
ON = VALUE
@functools.wraps(os.getcwd)
def generous(): return ON""",
}


@pytest.fixture
def resumed(tmp_path, monkeypatch):
    """Loads a source and gives its verdict, and whether that had to be searched for."""
    searches = []
    decide = tabulation.Runner._finish
    monkeypatch.setattr(
        tabulation.Runner, "_finish", lambda *given: (searches.append(given[2]), decide(*given))
    )

    def verdict(source):
        (file := tmp_path / "edited.py").write_text(HEAD + source)
        load(file)
        searches.clear()
        options = {"engine": "exhaustive", "items": 1, "resume": tmp_path / "store"}
        cell = check(find_rule("edited"), "exhaustive", **options)
        return cell.verdict, cell.verdict in [getattr(found, "verdict", "") for found in searches]

    return verdict


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_noticed_and_a_comment_is_not(resumed, edit):
    on, off = (EDITS[edit].replace("VALUE", value) for value in ("True", "False"))
    assert resumed(on) == ("bounded", True)
    assert resumed(off) == ("violated", True)
    assert resumed("\n# A comment.\n" + on) == ("bounded", False)


def test_the_end_of_a_try_block_is_noticed(resumed):
    source = """
def generous():
    try:
        try:
            first = int("1")
{}
    except ValueError:
        return False
    return True"""
    failing, handler = (
        '            second = int("x")',
        "        except ValueError:\n            pass",
    )
    assert resumed(source.format(f"{failing}\n{handler}"))[0] == "bounded"
    assert resumed(source.format(f"{handler}\n        else:\n{failing}"))[0] == "violated"


def test_a_module_that_is_imported_late_is_noticed(resumed, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for value, verdict in [(True, "bounded"), (False, "violated")]:
        (tmp_path / "late_options.py").write_text(f"ON = {value}")
        source = "def generous():\n    from late_options import ON\n    return ON"
        assert resumed(source)[0] == verdict
        del sys.modules["late_options"]


def test_a_rule_that_reads_the_environment_is_always_decided_afresh(resumed, monkeypatch):
    for value, verdict in [("1", "bounded"), ("", "violated")]:
        monkeypatch.setenv("GENEROUS", value)
        assert resumed("def generous(): return os.environ['GENEROUS']") == (verdict, True)
