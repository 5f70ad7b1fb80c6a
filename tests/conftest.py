import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from support import remembering

from axiomcheck._cli.main import main
from axiomcheck._decide.shrink_case import shrinking_case
from axiomcheck._define import catalogue
from axiomcheck._timing.clock import counting

pytest.register_assert_rewrite("corpus", "proving")


@pytest.fixture
def data():
    folder = os.environ.get("AXIOMCHECK_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("AXIOMCHECK_DATA does not name the folder of reference data")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def forget_loaded_files():
    before = dict(catalogue._sources())
    yield
    catalogue._by_source.clear()
    catalogue._by_source.update(before)


@pytest.fixture(autouse=True)
def processor_time(request):
    """Other load on the machine must not cut a test's search short."""
    with counting(processor_time=request.node.get_closest_marker("elapsed_time") is None):
        yield


@pytest.fixture
def remembered():
    """For a test of what is done with cells. It must patch nothing that decides them."""
    with remembering():
        yield


@pytest.fixture
def only_shrunk(monkeypatch):
    """Spares a test the search for a minimal witness, which takes longer than finding one."""
    monkeypatch.setattr(
        "axiomcheck._decide.schedule.minimising",
        lambda question, case, effort: shrinking_case(question, case),
    )


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *words):
        """Exit status 2, and one line that has all the words."""
        assert (self.status, self.out) == (2, ""), self
        assert len(self.err.splitlines()) == 1, self.err
        assert "AXIOMCHECK_TRACEBACK" not in self.err
        assert all(word in self.err for word in words), self.err
        return True


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder, with one worker unless told otherwise."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("axiomcheck._cli.arguments._cores", lambda: 1)

    def run(*words):
        status = main([str(word) for word in words])
        return Finished(status, *capsys.readouterr())

    return run
