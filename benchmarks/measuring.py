"""Timing whole processes, and holding figures against their targets."""

import atexit
import functools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
AXIOMCHECK = [sys.executable, "-m", "axiomcheck"]
RELEASE = "0c1332c"
missed = []
# An installed package has its bytecode, so compiling it is no part of a run.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def timed(*words, repeats=1):
    """The median time, and the peak memory of the largest process."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
            start = time.perf_counter()
            child = subprocess.Popen(list(map(str, words)), stdout=out, stderr=err)
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0), err.seek(0)
            said = err.read()
            if child.returncode not in (0, 1) or "Traceback" in said:
                sys.exit(f"{words} failed:\n{said}")
            unit = 2**20 if sys.platform == "darwin" else 2**10
            runs.append(Run(seconds, usage.ru_maxrss / unit, out.read()))
    median = statistics.median(run.seconds for run in runs)
    return Run(median, max(run.megabytes for run in runs), runs[0].output)


def axiomcheck(*words, repeats=1):
    return timed(*AXIOMCHECK, *words, repeats=repeats)


def report(what, figure, unit="", at_most=None, at_least=None):
    line = f"{what:<68} {figure:>10,.2f} {unit}"
    if at_most is not None or at_least is not None:
        met = figure <= at_most if at_least is None else figure >= at_least
        bound = f"at most {at_most}" if at_least is None else f"at least {at_least}"
        line += f"  ({bound}: {'met' if met else 'MISSED'})"
        missed.extend([what] * (not met))
    print(line, flush=True)


def finish():
    sys.exit(f"missed: {'; '.join(missed)}" if missed else 0)


@functools.cache
def release(commit=RELEASE):
    """A folder with the code of a release, by default the first, from this clone's history."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def in_tree(tree, script, *words):
    """What a script of this folder prints as JSON, when it imports axiomcheck from `tree`."""
    command = [sys.executable, ROOT / "benchmarks" / script, *map(str, words)]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    return json.loads(
        subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    )
