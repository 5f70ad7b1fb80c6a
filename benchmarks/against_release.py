"""The paper's table and each search, against release 32e338f, in one run and in processor time.

A shared machine's speed drifts within seconds. So the two trees take short turns, and each figure
is the median of the ratios between neighbouring turns.
Name some of `table`, `fuzz`, `exhaustive`, `batch`, `paths` and `steering` to measure only those.
"""

import json
import os
import re
import resource
import statistics
import subprocess
import sys
import time
from fractions import Fraction
from subprocess import PIPE

from measuring import AXIOMCHECK, ROOT, finish, release, report

from axiomcheck import Accounts, Bid, check, rule, sequential

EARLIER = "32e338f"
ROUNDS = 7
NO_HURRY = 3_000
"""A timeout that no search comes near, so that only counts of work end them."""


@rule
def plain_python(election):
    """Go by approvals per cost."""
    funded = set()
    for item in sorted(
        election.items, key=lambda item: -Fraction(election.approvals(item), election.cost(item))
    ):
        if election.fits(funded | {item}):
            funded.add(item)
    return funded


@sequential(start=Accounts.equal_shares)
def own_shares(election, money, item):
    """Equal Shares with the bid cap squared over cost."""
    cap = money.cap(item)
    if cap is None:
        return None
    return Bid(cap * cap / election.cost(item), then=lambda: money.pay(item, cap))


# Paths cannot be followed through `//`, so on these two that engine does nothing but steer.
@rule
def plain_python_rounding(election):
    """Go by approvals, within the limit rounded down to tens."""
    funded = set()
    for item in sorted(election.items, key=election.approvals, reverse=True):
        if election.cost(funded | {item}) <= election.limit // 10 * 10:
            funded.add(item)
    return funded


@sequential(start=lambda election: Accounts.equal_shares(election.with_limit(election.limit // 1)))
def shares_rounding(election, money, item):
    """Equal Shares."""
    cap = money.cap(item)
    return None if cap is None else Bid(cap, then=lambda: money.pay(item, cap))


def sampled(cell):
    return cell.samples.tried


def steered(cell):
    return int(re.search(r"in ([\d,]+) steered", " ".join(cell.notes))[1].replace(",", ""))


def whole_search(cell):
    """Both trees cover the same elections, so the search as a whole is the unit of work."""
    assert cell.verdict == "bounded", cell
    return 1


# For each search: its settings, what counts as its work, and cells in which it finds nothing.
SEARCHES = {
    "fuzz": (
        {"engine": "fuzz", "samples": 2_500},
        sampled,
        [("mes-card", "discount"), ("mes-cost", "ejr-x-cost"), (plain_python, "discount")],
    ),
    "exhaustive": (
        {"engine": "exhaustive", "items": 3, "voters": 2, "cost": 3},
        whole_search,
        [("mes-card", "discount"), ("mes-cost", "ejr-x-cost"), (plain_python, "discount")],
    ),
    "batch": (
        {"engine": "batch", "samples": 600},
        sampled,
        [("mes-card", "discount"), ("phragmen", "discount"), (own_shares, "discount")],
    ),
    "paths": (
        {"engine": "paths", "samples": 1, "items": 3, "voters": 2},
        whole_search,
        [("mes-card", "discount"), ("phragmen", "discount"), (plain_python, "discount")],
    ),
    "steering": (
        {"engine": "paths", "samples": 1_500},
        steered,
        [(plain_python_rounding, "discount"), (shares_rounding, "discount")],
    ),
}


def serve(search):
    """For each line of input, which has a cell's place and a seed, print the work a second."""
    settings, work, cells = SEARCHES[search]
    check(*cells[0], **settings | {"samples": 1, "items": 1})  # Imports are no part of a rate.
    for line in sys.stdin:
        place, seed = map(int, line.split())
        start = time.process_time()
        done = work(check(*cells[place], **settings, seed=seed, timeout=NO_HURRY, workers=1))
        print(done / (time.process_time() - start), flush=True)


def server(tree, search):
    command = [sys.executable, __file__, "--serve", search]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    return subprocess.Popen(command, env=environment, stdin=PIPE, stdout=PIPE, text=True)


def rate(process, place, seed):
    print(place, seed, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def table_seconds(tree):
    """For the whole process, from a cold start."""

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, environment = used(), os.environ | {"PYTHONPATH": str(tree)}
    command = [*AXIOMCHECK, "table", "--workers", "1", "--format", "json"]
    output = subprocess.run(command, cwd=tree, env=environment, stdout=PIPE).stdout
    verdicts = [cell["verdict"] for cell in json.loads(output)["cells"]]
    assert (verdicts.count("proved"), verdicts.count("violated")) == (30, 15), verdicts
    return used() - start


def compare_tables():
    ratios = [table_seconds(ROOT) / table_seconds(release(EARLIER)) for _ in range(ROUNDS)]
    report("the paper's table", statistics.median(ratios), "times the time", at_most=1)


def compare_searches(search):
    medians = []
    with server(ROOT, search) as now, server(release(EARLIER), search) as before:
        for place, (asked, axiom) in enumerate(SEARCHES[search][2]):
            ratios = [rate(now, place, seed) / rate(before, place, seed) for seed in range(ROUNDS)]
            medians.append(statistics.median(ratios))
            report(f"  {getattr(asked, 'name', asked)} / {axiom}", medians[-1])
    report(search, statistics.geometric_mean(medians), "times the speed", at_least=0.9)


if "--serve" in sys.argv:
    serve(sys.argv[-1])
else:
    for name in sys.argv[1:] or ["table", *SEARCHES]:
        if name == "table":
            compare_tables()
        else:
            compare_searches(name)
    finish()
