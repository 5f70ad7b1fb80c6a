"""Workers, resuming, and a real Dask scheduler on loopback."""

import contextlib
import json
import socket
import sqlite3
import subprocess
import sys
import time

import pytest
from support import COMMAND, TOWN, process, wait_until

from axiomcheck import check, table
from axiomcheck._tasks.runner import Runner, Task

LONG = [
    "check",
    "phragmen",
    "discount",
    "--engine",
    "exhaustive",
    "--voters",
    4,
    "--format",
    "json",
]
shares_fixtures = pytest.mark.xdist_group("long search")
LOGGED = """
import os
from axiomcheck import rule
from helper import LOG

@rule
def logged(election):
    with open(LOG, "a") as log:
        log.write(f"{os.getppid()}\\n")
    return []
"""


def stored(folder):
    try:
        with contextlib.closing(
            sqlite3.connect(f"file:{folder}/tasks.sqlite?mode=ro", uri=True)
        ) as db:
            return db.execute("SELECT count(*) FROM tasks").fetchone()[0]
    except sqlite3.Error:
        return 0


def started(*words, **options):
    command = [*COMMAND, *map(str, words)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)


@pytest.fixture(scope="module")
def long_result():
    result = json.loads(process(*LONG, "--workers", 1).stdout)
    assert (result["verdict"], result["bounds"]["voters"]) == ("bounded", 4)
    return result


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "table --rules prop-card,greedy-cost,mes-card --axioms splitting,limit",
        "check mes-card limit --engine fuzz",
        "check prop-cover limit --engine exhaustive --cost 5",
        f"audit {TOWN} {TOWN} --rule max-cost,mes-cost --axioms limit",
        "experiment 3 --rules greedy-cover --repetitions 2",
    ],
)
def test_results_do_not_depend_on_the_number_of_workers(words, cli):
    one, three = (cli(*words.split(), "--workers", n, "--format", "json") for n in (1, 3))
    assert one.status < 2
    assert one.out == three.out


@pytest.mark.slow
def test_closing_a_search_cancels_what_can_no_longer_matter():
    asked = []

    def tasks():
        for number in range(10**6):
            asked.append(number)
            yield Task(abs, (-number,))

    with Runner(2) as runner, contextlib.closing(runner.map(tasks())) as results:
        assert [next(results) for _ in range(3)] == [0, 1, 2]
    assert len(asked) < 3_000


@pytest.mark.slow
def test_a_cancelled_task_does_not_hold_up_the_next_search(capfd):
    with Runner(2) as runner:
        with contextlib.closing(
            runner.map(Task(time.sleep, (s,)) for s in [0] + [9999] * 9)
        ) as run:
            next(run)
        assert list(runner.map(Task(abs, (-n,)) for n in range(4))) == [0, 1, 2, 3]
    assert capfd.readouterr().err == ""


@pytest.mark.slow
@shares_fixtures
def test_resuming_after_kill_9_gives_the_same_result(long_result, tmp_path):
    search = started(*LONG, "--workers", 2, "--resume", tmp_path)
    wait_until(lambda: stored(tmp_path) >= 5)
    search.kill()
    search.communicate()
    kept = stored(tmp_path)
    assert json.loads(process(*LONG, "--workers", 2, "--resume", tmp_path).stdout) == long_result
    assert 5 <= kept < stored(tmp_path)


@pytest.mark.slow
def test_finished_tasks_are_not_run_again(tmp_path, monkeypatch):
    first = table("max-cost", "discount,merging", resume=tmp_path)
    monkeypatch.setattr("axiomcheck._decide.schedule._decided", None)
    assert table("max-cost", "discount,merging", resume=tmp_path) == first


@pytest.mark.slow
def test_a_search_that_timed_out_carries_on_and_is_not_kept_as_finished(tmp_path):
    options = {"engine": "exhaustive", "resume": tmp_path}
    whole = check("phragmen", "discount", engine="exhaustive")
    attempts = [check("phragmen", "discount", timeout=0.5, **options) for _ in range(2)]
    assert attempts[0].verdict == "unknown"
    assert check("phragmen", "discount", **options) == whole


@pytest.mark.slow
def test_resuming_after_a_full_disk(cli, monkeypatch):
    words = ["check", "phragmen", "discount", "--engine", "exhaustive", "--cost", 2]
    connect = sqlite3.connect

    def small_disk(*arguments, **options):
        database = connect(*arguments, **options)
        database.executescript("PRAGMA page_size = 512; PRAGMA max_page_count = 3")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", small_disk)
        assert cli(*words, "--resume", "store").refused("full", "run the same command again")
    assert cli(*words, "--resume", "store").out == cli(*words).out


@pytest.mark.slow
def test_a_changed_definition_setting_or_input_is_not_answered_from_the_store(cli, tmp_path):
    def verdict(figure, *flags):
        (tmp_path / "mine.py").write_text(
            "from axiomcheck import satisfaction\n"
            f"def helper(got): return got.{figure}\n"
            "@satisfaction\ndef mine(got): return helper(got)\n"
        )
        flags = ["--load", "mine.py", "--resume", "store", "--format", "json", *flags]
        return cli("check", "max-mine", "discount", *flags).json["verdict"]

    assert [verdict("count"), verdict("cost")] == ["proved", "violated"]
    assert verdict("count", "--engine", "smt", "--items", 2) == "bounded"
    for limit, status in (("100000", 1), ("900000", 0)):
        (tmp_path / "e.pb").write_text(TOWN.read_text().replace("100000", limit))
        assert cli("audit", "e.pb", "--resume", "store").status == status


@pytest.mark.slow
def test_a_store_of_a_later_format_or_a_broken_one_is_refused(cli, tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "tasks.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    assert cli("check", "max-card", "budget", "--resume", ".").refused("format 2")
    (tmp_path / "tasks.sqlite").write_text("mine" * 100)
    assert cli("check", "max-card", "budget", "--resume", ".").refused("tasks.sqlite")
    assert (tmp_path / "tasks.sqlite").read_text() == "mine" * 100


class Cluster:
    """A scheduler and workers as processes, in a folder of their own."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.start(
            "scheduler", "--port", "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        )
        file = folder / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def start(self, *words):
        flags = ["--host", "127.0.0.1", "--scheduler-file", "scheduler.json"]
        command = [sys.executable, "-m", "dask", *words, *flags]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))

    def add_worker(self):
        self.start("worker", "--nthreads", "1", "--no-nanny", "--no-dashboard")
        return self.processes[-1]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    made = Cluster(tmp_path_factory.mktemp("cluster"))
    try:
        made.workers = [made.add_worker(), made.add_worker()]
        with distributed.Client(made.address) as client:
            client.wait_for_workers(2, timeout=90)
        yield made
    finally:
        for running in made.processes:
            running.kill()
            running.wait()


@pytest.mark.slow
@shares_fixtures
def test_definitions_and_files_reach_workers_that_lack_them(cluster, tmp_path):
    log = tmp_path / "log"
    (tmp_path / "helper.py").write_text(f"LOG = {str(log)!r}")
    (tmp_path / "mine.py").write_text(LOGGED)
    (tmp_path / "e.pb").write_text(TOWN.read_text())
    words = ["audit", "e.pb", "e.pb", "--rule", "logged,max-cost", "--load", "mine.py"]
    remote = process(*words, "--scheduler", cluster.address, cwd=tmp_path)
    assert (remote.returncode, remote.stderr) == (1, "")
    assert {str(worker.pid) for worker in cluster.workers} & {*log.read_text().split()}
    assert remote.stdout == process(*words, "--workers", 1, cwd=tmp_path).stdout


@pytest.mark.slow
@shares_fixtures
def test_a_table_on_the_cluster_is_the_local_one(cluster):
    cells = ["prop-card", "mes-cost"], ["limit", "splitting"]
    assert table(*cells, scheduler=cluster.address) == table(*cells)


@pytest.mark.slow
@shares_fixtures
def test_killing_the_client_and_then_a_worker(cluster, long_result, tmp_path):
    words = [*LONG, "--scheduler", cluster.address, "--resume", tmp_path]
    search = started(*words)
    wait_until(lambda: stored(tmp_path) >= 3)
    search.kill()
    search.communicate()
    kept, search = stored(tmp_path), started(*words)
    wait_until(lambda: stored(tmp_path) >= kept + 3)
    cluster.workers[0].kill()
    at_the_kill = stored(tmp_path)
    assert json.loads(search.communicate(timeout=200)[0]) == long_result
    assert stored(tmp_path) > at_the_kill + 2


@pytest.mark.slow
def test_a_scheduler_that_is_not_there(cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("axiomcheck._tasks.pools._CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert cli("table", "--scheduler", address).refused("no Dask scheduler answers", address)


@pytest.mark.slow
def test_a_scheduler_that_dies_during_a_search(tmp_path):
    pytest.importorskip("distributed")
    own = Cluster(tmp_path)
    try:
        own.add_worker()
        words = [*LONG, "--scheduler", own.address, "--resume", tmp_path]
        own.processes.append(search := started(*words, stderr=subprocess.PIPE))
        wait_until(lambda: stored(tmp_path) >= 2)
        own.processes[0].kill()
        _, said = search.communicate(timeout=200)
    finally:
        for running in own.processes:
            running.kill()
            running.wait()
    assert said == f"axiomcheck: error: the Dask scheduler at {own.address} has gone away\n"
    assert search.returncode == 2
