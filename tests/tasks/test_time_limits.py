"""Every call of a user's code ends, wherever it is made and whatever it catches."""

import importlib
import signal
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import TOWN, VILLAGE, write_definitions

from axiomcheck import (
    DefinitionError,
    InputError,
    audit,
    check,
    compare,
    compatible,
    find_axiom,
    find_rule,
    implies,
    load,
    rule,
    table,
)
from axiomcheck._model.settings import Settings

SHORT = {"timeout": 1}


@pytest.fixture
def define(tmp_path):
    """Loads definitions, and returns how a message would name the line that is marked."""

    def loaded(source):
        write_definitions(path := tmp_path / "mine.py", f"import contextlib, time\n{source}")
        load(path)
        lines = path.read_text().splitlines()
        return f"mine.py, line {next(n for n, line in enumerate(lines, 1) if '# here' in line)}"

    return loaded


LOOP = "while True: pass  # here"
SPIN = f"def spin(*_):\n    {LOOP}\n"
RULE = f"@rule\ndef mine(election):\n    {LOOP}"
ON_OUTCOME = f"@axiom\ndef mine(election: Election, outcome: Outcome):\n    {LOOP}"
CHANGE = "@axiom\ndef mine(election: Election, item: Item):\n    "
RAISED = "return Change(to=election.with_limit(election.limit + 1), "
SATISFACTION = f"@satisfaction\ndef mine(got):\n    {LOOP}"
DOMAIN = f"@domain\ndef mine(election):\n    {LOOP}"
BID = "@sequential\ndef mine(election, funded, item):\n    "

LOOPS = {
    "rule": (RULE, "mine", "budget"),
    "bid": (BID + LOOP, "mine", "limit"),
    "then": (f"{SPIN}{BID}return Bid(1, then=spin)", "mine", "limit"),
    "satisfaction": (SATISFACTION, "max-mine", "limit"),
    "satisfaction in an axiom": (SATISFACTION, "max-card", "ejr-mine"),
    "outcome": (ON_OUTCOME, "mes-card", "mine"),
    "change": (CHANGE + LOOP, "greedy-card", "mine"),
    "holds": (f"{SPIN}{CHANGE}{RAISED}holds=spin)", "greedy-card", "mine"),
    "fault": (f"{SPIN}{CHANGE}{RAISED}holds=lambda *_: False, fault=spin)", "max-card", "mine"),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", LOOPS)
def test_a_loop_is_an_error_that_names_its_line(kind, define):
    source, *asked = LOOPS[kind]
    line = define(source)
    with pytest.raises(DefinitionError, match=rf"{line}\) did not return"):
        check(*asked, **SHORT)


COMMANDS = {
    "domain": (DOMAIN, lambda: check("max-card", "limit", domain="mine", **SHORT)),
    "premise": (ON_OUTCOME, lambda: implies("mine", "budget", timeout=2)),
    "conclusion": (ON_OUTCOME, lambda: implies("budget", "mine", timeout=2)),
    "compatible": (CHANGE + LOOP, lambda: compatible("mine,budget", timeout=2)),
    "generator": (
        ON_OUTCOME.replace("pass", "yield Objection(False, 'never')"),
        lambda: compatible("mine,limit", timeout=2),
    ),
    "compare": (RULE, lambda: compare("mine", "max-card", **SHORT)),
}


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_other_commands_name_the_line_too(command, define):
    source, ask = COMMANDS[command]
    line = define(source)
    with pytest.raises(DefinitionError, match=rf"{line}\) did not return"):
        ask()


@pytest.mark.slow
def test_a_table_loses_only_the_cells_of_a_looping_axiom(define):
    line = define(ON_OUTCOME)
    looping, sound = table("greedy-card", "mine,budget", timeout=2)
    assert line in looping.error and not sound.error


@pytest.mark.slow
def test_looking_up_a_name_ends(define, monkeypatch):
    line = define(SATISFACTION)
    monkeypatch.setattr("axiomcheck._tasks.supervision.Settings", lambda: Settings(**SHORT))
    with pytest.raises(DefinitionError, match=line):
        find_rule("mes-mine")


@pytest.mark.slow
def test_an_audit_names_a_loop(define):
    line = define(RULE)
    assert line in audit(VILLAGE, "mine", "budget", **SHORT).files[0].cells[0].error


@pytest.mark.slow
def test_an_audit_cannot_tell_a_loop_on_its_election_from_a_slow_rule(define):
    line = define(
        f"@rule\ndef mine(election):\n    if 'park' not in election.items: return []\n    {LOOP}"
    )
    (cell,) = audit(VILLAGE, "mine", "limit", **SHORT).files[0].cells
    assert (cell.verdict, cell.timed_out) == ("unknown", True) and line in cell.notes[1]


@pytest.mark.slow
@pytest.mark.elapsed_time
def test_run_ends(cli, tmp_path):
    name = write_definitions(tmp_path / "mine.py", f"import time\n{RULE}")
    cli("run", "mine", TOWN, "--load", name, "--timeout", 0.5).refused("mine.py, line 5", "0.5 s")


@pytest.mark.slow
def test_replay_ends(cli, tmp_path):
    returning = "@rule\ndef mine(election):\n    return []"
    name = write_definitions(tmp_path / "mine.py", returning)
    saved = cli("check", "mine", "budget", "--load", name, "--format", "json").out
    (tmp_path / "cell.json").write_text(saved)
    write_definitions(tmp_path / name, RULE)
    cli("replay", "cell.json", "--load", name, "--timeout", 0.5).refused("mine.py, line 4")
    cli("replay", "cell.json", "--load", name, "--timeout", 0).refused("positive")


CATCHING = {
    "sleep": "time.sleep(10**6)",
    "busy": "while True: pass",
    "bare": "while True:\n try: time.sleep(9)\n except: pass",
    "finally": "while True:\n try: time.sleep(9)\n finally: continue",
    "with": "while True:\n with contextlib.suppress(BaseException): time.sleep(9)",
    "nested": (
        "while True:\n try:\n  while True:\n   try:\n    while True:\n     try: time.sleep(9)\n"
        "     except BaseException: pass\n   except: continue\n except: time.sleep(9)"
    ),
    "recursion": "def again():\n try: time.sleep(9)\n except: again()\nagain()",
    "another result": "try: time.sleep(10**6)\nexcept: return []",
    "another error": "try: time.sleep(10**6)\nexcept BaseException: raise ValueError",
    "our code": "while True:\n try: find_rule('max-card').outcome(election)\n except: pass",
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize("how", CATCHING)
@pytest.mark.elapsed_time
def test_a_loop_ends_whatever_it_catches(how, define, cli):
    body = "".join(f"\n    {line}" for line in CATCHING[how].splitlines())
    define(f"@rule  # here\ndef mine(election):{body}")
    trace, handler = sys.gettrace(), signal.getsignal(signal.SIGALRM)
    cli("run", "mine", TOWN, "--timeout", 0.5).refused("mine.py, line", "did not return")
    assert (sys.gettrace(), signal.getsignal(signal.SIGALRM)) == (trace, handler)


@pytest.mark.slow
@pytest.mark.elapsed_time
def test_a_stopped_definition_may_clean_up(cli, define, tmp_path):
    define("@rule\ndef mine(e):\n try: time.sleep(10**6)  # here\n finally: open('x', 'w').close()")
    cli("run", "mine", TOWN, "--timeout", 0.5).refused("did not return")
    assert (tmp_path / "x").exists()


@pytest.mark.slow
def test_a_loop_ends_where_there_is_no_timer_signal(define, cli, monkeypatch):
    line = define(RULE)
    monkeypatch.delattr(signal, "setitimer")
    cli("run", "mine", TOWN, "--timeout", 0.5).refused(line)


@pytest.mark.slow
def test_a_loop_in_an_installed_plugin_ends():
    names, installed = {"rule": rule}, Path(sysconfig.get_path("purelib"), "a_plugin.py")
    exec(compile("@rule\ndef mine(election):\n while True: pass", installed, "exec"), names)
    with pytest.raises(DefinitionError, match=r"a_plugin\.py, line 3"):
        check(names["mine"], "budget", **SHORT)


def in_a_thread(function, *arguments, **options):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function, *arguments, **options).result()


@pytest.mark.slow
def test_a_loop_ends_off_the_main_thread(define):
    line = define("@rule\ndef mine(e):\n while True:\n  try: time.sleep(9)  # here\n  except: pass")
    with pytest.raises(DefinitionError, match=line):
        in_a_thread(check, "mine", "budget", timeout=3)


@pytest.mark.slow
def test_results_are_the_same_off_the_main_thread():
    asked = ["greedy-card"], [find_axiom("ejr-card"), find_axiom("pjr-card"), "limit"]
    assert in_a_thread(table, *asked) == table(*asked)
    assert in_a_thread(audit, iter([VILLAGE])).files == audit(VILLAGE).files
    assert in_a_thread(compare, "max-card", "max-cost") == compare("max-card", "max-cost")
    with pytest.raises(InputError, match="unknown rule"):
        in_a_thread(check, "no-such-rule", "budget")


@pytest.mark.slow
def test_a_worker_sees_a_module_as_it_is_now(tmp_path, monkeypatch):
    source = "LAZY = False\ndef lazy(): return LAZY\n@rule\ndef mine(election):\n"
    source += "    return [] if lazy() else find_rule('greedy-card').outcome(election)"
    write_definitions(tmp_path / "changed_later.py", source)
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("changed_later")
    module.LAZY = True
    cell = in_a_thread(check, module.mine, "budget", engine="exhaustive", items=1)
    assert cell.verdict == "violated"


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_samples_count_though_time_ran_out(workers):
    options = {"engine": "fuzz", "samples": 10**9, "timeout": 2 * workers, "workers": workers}
    cell = check("greedy-card", "budget", **options)
    assert (cell.verdict, cell.timed_out) == ("unrefuted", True)
    assert 0 < cell.samples.tried < 10**9


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["smt", "paths", "exhaustive"])
def test_an_engine_stops_by_itself(engine, monkeypatch):
    """Each would take hours. With no signal, only polling can end it."""
    monkeypatch.setattr(signal, "setitimer", lambda *_: (0, 0))
    cell = check("greedy-cover", "merging", engine=engine, items=8, timeout=0.5)
    assert cell.verdict == "unknown"


@pytest.mark.slow
def test_check_runs_inside_a_test_of_hypothesis():
    options = {"engine": "fuzz", "samples": 40}
    outside = check("greedy-card", "budget", **options)

    @settings(max_examples=1, deadline=None, database=None)
    @given(st.none())
    def inside(_):
        assert check("greedy-card", "budget", **options) == outside

    inside()
