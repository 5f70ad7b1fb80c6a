"""The command line as a process: its imports, its streams and Ctrl-C."""

import os
import signal
import subprocess
import sys
import time

import pytest
from support import COMMAND, ROOT, TOWN, process

from axiomcheck import __version__


def test_version_and_list_import_nothing_heavy():
    assert process("--version").stdout == f"axiomcheck {__version__}\n"
    imported = process("list", environment={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "argparse" in imported
    assert not {"z3", "numpy", "hypothesis", "networkx", "jinja2", "loky"} & {*imported}


def test_a_console_that_is_not_utf8(tmp_path):
    (tmp_path / "e.pb").write_text(TOWN.read_text().replace("Street", "Żółte"), encoding="utf-8")
    options = {"environment": {"PYTHONIOENCODING": "ascii"}, "cwd": tmp_path, "text": False}
    assert b"???te trees" in process("run", "greedy-card", "e.pb", **options).stdout
    assert "Żółte".encode() in process("audit", "e.pb", "--format", "csv", **options).stdout


def test_progress_shows_on_a_terminal(cli, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    done = cli("audit", TOWN)
    assert "files ..." in done.err and "..." not in done.out


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_search_inside_z3(workers):
    words = "table --rules max-cost --axioms pareto-cost,support --engine smt --timeout 9999"
    search = subprocess.Popen(
        [*COMMAND, *words.split(), "--workers", str(workers)],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    time.sleep(4)
    os.killpg(search.pid, signal.SIGINT)
    _, said = search.communicate(timeout=30)
    assert (search.returncode, said) == (130, "axiomcheck: interrupted\n")


UNSUPPORTED = (
    "META\nbudget;9\nvote_type;approval\nPROJECTS\nproject_id;cost\na;6\nb;3\n"
    "VOTES\nvoter_id;vote\n1;a\n"
)
TALKATIVE = (
    "from axiomcheck import rule\n@rule\ndef loud(election):\n"
    "    print('thinking', flush=True)\n    return []\n"
)


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="closes POSIX streams")
@pytest.mark.parametrize("closed", ["stdout", "stderr", ">&-", "2>&-"])
@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("audit e.pb --axioms discount --out .", 0),
        ("audit e.pb e.pb --axioms discount --rule loud --load my.py --workers 2 --out .", 0),
        ("check no such", 2),
        ("--help", 0),
    ],
)
def test_a_closed_stream_changes_no_status_and_loses_no_report(closed, words, status, tmp_path):
    (tmp_path / "e.pb").write_text(UNSUPPORTED)
    (tmp_path / "my.py").write_text(TALKATIVE)
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, *words.split()]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    if closed in streams:
        streams[closed] = writer
    else:
        command = ["sh", "-c", f'exec "$@" {closed}', "sh", *command]
    done = subprocess.run(command, cwd=tmp_path, text=True, timeout=300, **streams)
    os.close(writer)
    assert done.returncode == status, done.stderr
    assert "Error" not in (done.stderr or "")
    assert len(list(tmp_path.glob("audit.*"))) == 5 * ("--out" in words)


INTERRUPTING = """
import signal, sys
def interrupt(event, arguments):
    if event == "import" and arguments[0] == {!r}:
        signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(interrupt)
"""


@pytest.mark.parametrize("module", ["axiomcheck._api", "argparse", "axiomcheck._decide.tabulation"])
@pytest.mark.parametrize("program", ["-m axiomcheck", "bin/axiomcheck", "bin/other"])
def test_ctrl_c_during_an_import(program, module, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(INTERRUPTING.format(module))
    (tmp_path / "bin").mkdir()
    for name in ("axiomcheck", "other"):
        script = "from axiomcheck._cli.main import main\nraise SystemExit(main())"
        (tmp_path / "bin" / name).write_text(script)
    done = subprocess.run(
        [sys.executable, *program.split(), "check", "max-card", "budget"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])},
        capture_output=True,
        text=True,
    )
    if program == "bin/other" and "tabulation" not in module:
        assert done.stderr.endswith("KeyboardInterrupt\n")
    else:
        assert (done.returncode, done.stderr) == (130, "axiomcheck: interrupted\n")
