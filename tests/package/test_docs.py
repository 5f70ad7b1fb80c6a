"""Every command and snippet of the manual runs. The README's set-up commands are run by .ci/run."""

import contextlib
import importlib
import json
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import axiomcheck
from axiomcheck._cli.main import parser
from axiomcheck._formats.json_elections import election_from

PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").rglob("*.md")),
    ROOT / "reports/experiments.md",
]
BLOCKS = [
    (page.name, kind, text)
    for page in PAGES
    for kind, text in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"))
]
SCRIPTS = str(Path(sys.executable).parent)


def blocks(kind, test=lambda text: True):
    return [pytest.param(text, id=page) for page, own, text in BLOCKS if own == kind and test(text)]


def block_with(word):
    (text,) = [text for _, _, text in BLOCKS if word in text]
    return text


def run(command, folder, **environment):
    """Whatever the command leaves in the background is stopped."""
    with open(folder / "output", "w") as output:
        running = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | environment,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        status = running.wait(200)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(running.pid, signal.SIGKILL)
    said = (folder / "output").read_text()
    assert status == 0, said
    return said


@pytest.mark.slow
def test_no_kind_of_block_goes_untested():
    assert {kind for _, kind, _ in BLOCKS} == {"console", "python", "json", "sh", "text"}
    shell = [text.split()[0] for _, kind, text in BLOCKS if kind == "sh"]
    assert shell == ["python3", "python3", "export"]


@pytest.mark.slow
@pytest.mark.parametrize("text", blocks("console"))
@pytest.mark.usefixtures("remembered")
def test_a_command_prints_what_the_manual_shows(text, cli, tmp_path):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    for transcript in text.split("$ axiomcheck ")[1:]:
        command, *shown = transcript.splitlines()
        done = cli(*shlex.split(command))
        assert done.status in (0, 1), done.err
        assert set(shown) <= set(done.out.splitlines()), done.out


@pytest.mark.slow
@pytest.mark.parametrize("text", blocks("python", lambda text: "SLURM" not in text))
def test_a_snippet_runs(text, tmp_path):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    tests = "".join(f"{name}()\n" for name in re.findall(r"def (test_\w+)", text))
    (tmp_path / "snippet.py").write_text(text + tests, encoding="utf-8")
    assert "Traceback" not in run([sys.executable, "snippet.py"], tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("text", blocks("json"))
def test_a_json_election_is_valid(text):
    assert election_from(json.loads(text)).items


@pytest.mark.slow
def test_the_dask_commands(tmp_path):
    pytest.importorskip("distributed")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    script = block_with("dask scheduler").replace("8786", str(port))
    script = script.replace("\naxiomcheck", "\nsleep 3; axiomcheck")
    said = run(["bash", "-c", script], tmp_path, PATH=SCRIPTS + os.pathsep + os.environ["PATH"])
    assert "mes-card / discount: bounded" in said


@pytest.mark.slow
def test_the_slurm_snippet_on_a_stand_in_for_slurm(tmp_path):
    pytest.importorskip("dask_jobqueue")
    if "lo" not in {name for _, name in socket.if_nameindex()}:
        pytest.skip("the loopback interface has another name here")
    for name, body in (
        ("sbatch", 'bash -c "$(cat "$1")" >/dev/null 2>&1 & echo "Submitted batch job $!"'),
        ("scancel", "true"),
    ):
        (tmp_path / name).write_text(f"#!/bin/bash\n{body}\n")
        (tmp_path / name).chmod(0o755)
    text = block_with("SLURMCluster").replace("ib0", "lo")
    text = re.sub(
        r"(items|voters)=\d+", r"\1=2", re.sub(r"(cores|processes|jobs)=\d+", r"\1=1", text)
    )
    said = run([sys.executable, "-c", text], tmp_path, PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert "mes-card / discount: bounded" in said


@pytest.mark.slow
def test_the_manual_shows_the_examples_as_they_are():
    for example in (ROOT / "docs" / "examples").glob("*.py"):
        assert example.read_text() in [text for _, _, text in BLOCKS], example


@pytest.mark.slow
@pytest.mark.xdist_group("errata")
@pytest.mark.usefixtures("remembered")
def test_the_examples_in_help_run(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")  # Without Lean, `certify` only writes its project.
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    (tmp_path / "reports").mkdir()
    shutil.copy(ROOT / "reports" / "table.json", tmp_path / "reports")
    for command in parser()._subparsers._group_actions[0].choices.values():
        words = command.epilog.split()[2:]
        assert cli(*words).status in ((3,) if words[0] == "certify" else (0, 1)), command.epilog


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            words = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
            assert anchor in [heading.replace(" ", "-") for heading in words], anchor


@pytest.mark.slow
def test_the_python_reference_lists_every_public_name():
    page = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8")
    names = set(axiomcheck.__all__) - {"__version__"}
    for module in ("euclidean", "pabutools", "strategies", "testing"):
        public = importlib.import_module(f"axiomcheck.{module}").__all__
        names |= {f"{module}.{name}" for name in public}
    assert {name for name in names if f"`{name}`" not in page} == set()


@pytest.mark.slow
def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for page in (ROOT / "docs").rglob("*.md"):
        assert f"]({page.relative_to(ROOT).as_posix()})" in readme, page
