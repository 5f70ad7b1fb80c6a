"""A long enumeration on 1 and 2 workers and on Dask, its memory, and the cost model."""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import axiomcheck, finish, report

SEARCH = ["check", "mes-cost", "discount", "--engine", "exhaustive", "--timeout", 9999]
LONG, SHORT = ["--items", 4, "--voters", 4], ["--items", 3, "--voters", 4]
DAY = 24 * 3600
AS_IN_THE_MANUAL = {
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "1s",
}


def elections(items, voters, cost):
    """An estimate from below: the labelled elections, divided by the renamings of the items."""
    return sum(
        math.comb(2**m + voters, voters) * cost**m * items * cost / math.factorial(m)
        for m in range(1, items + 1)
    )


def on_dask(scratch):
    file = Path(scratch, "scheduler.json")
    dask, shared = [sys.executable, "-m", "dask"], ["--host", "127.0.0.1", "--scheduler-file", file]
    roles = [["scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0"]]
    roles += [["worker", "--nthreads", "1", "--no-nanny"]] * 2
    options = {"stderr": subprocess.DEVNULL, "env": os.environ | AS_IN_THE_MANUAL}
    cluster = [subprocess.Popen([*dask, *r, "--no-dashboard", *shared], **options) for r in roles]
    try:
        time.sleep(8)
        return axiomcheck(*SEARCH, *LONG, "--scheduler", json.loads(file.read_text())["address"])
    finally:
        for process in cluster:
            process.kill()


def one_round():
    with tempfile.TemporaryDirectory() as scratch:
        one, two = (axiomcheck(*SEARCH, *LONG, "--workers", workers) for workers in (1, 2))
        return one, two, on_dask(scratch)


# A shared machine's speed drifts, so ratios are taken within a round.
rounds = [one_round() for _ in range(3)]
assert len({run.output for runs in rounds for run in runs}) == 1
one, two, _ = sorted(rounds, key=lambda runs: runs[0].seconds)[1]
tried = int(re.search(r"of ([\d,]+) elections", one.output)[1].replace(",", ""))
report(f"{tried:,} elections on 1 worker", one.seconds, "s")
report("  the cost model's estimate, over that number", elections(4, 4, 3) / tried, "x")
speed_ups = sorted(round(a.seconds / b.seconds, 2) for a, b, _ in rounds)
report(f"  2 workers are faster by {speed_ups}", speed_ups[1], "x", at_least=1.7)
slowdowns = sorted(round(c.seconds / b.seconds, 2) for _, b, c in rounds)
report(f"  Dask's time over that of 2 workers {slowdowns}", slowdowns[1], "x", at_most=1.15)
for workers, long in ((1, one), (2, two)):
    short = axiomcheck(*SEARCH, *SHORT, "--workers", workers)
    report(f"peak memory with {workers} worker(s)", long.megabytes, "MB")
    report("  over that of a search on 3 items", long.megabytes / short.megabytes, "x", at_most=1.2)

rate = tried / one.seconds
report("elections a second on one core", rate)
for cores in (1, 100, 10_000):
    for items in (4, 5, 6, 7):
        voters = max(n for n in range(1, 13) if elections(items, n, 4) <= cores * rate * DAY)
        what = f"a day on {cores:,} cores, cost 4, {items} items: {voters} voters"
        report(what, elections(items, voters, 4) / rate / cores / 3600, "h")
finish()
