"""Real elections beside pabutools, as whole processes. Takes the folder of the Pabulib files.

With --every-rule, it times each built-in rule on Warszawa instead.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import AXIOMCHECK, ROOT, axiomcheck, finish, report, timed

GIVE_UP = 90
FOLDER = Path(sys.argv[1])
WARSZAWA = FOLDER / "Poland_Warszawa_2026.pb"
WIELICZKA = FOLDER / "Poland_Wieliczka_2023_Green_Budget.pb"


def beside_pabutools(rule, path, target, repeats=1):
    ours = axiomcheck("run", rule, path, "--format", "json", repeats=5)
    script = ROOT / "benchmarks" / "by_pabutools.py"
    forms = [
        timed(sys.executable, script, rule, path, f, repeats=repeats)
        for f in ("profile", "multiprofile")
    ]
    theirs = min(forms, key=lambda run: run.seconds)
    differing = {*json.loads(ours.output)["winners"][0]} ^ {*json.loads(theirs.output)}
    report(f"{rule} on {path.stem}", ours.seconds, "s")
    report("  pabutools, in its faster form", theirs.seconds, "s")
    report("  speed-up", theirs.seconds / ours.seconds, "x", at_least=target)
    report("  projects on which the outcomes differ", len(differing))
    report("  peak memory", ours.megabytes, "MB", at_most=300)
    return ours


def tenfold(path):
    """Each copy of a vote swaps one project for another, so that ballots do not just merge."""
    head, votes = re.split(r"(?m)^VOTES\n", WARSZAWA.read_text(encoding="utf-8"))
    columns, *rows = (line.split(";") for line in votes.splitlines())
    ballots = [row[columns.index("vote")].split(",") for row in rows]
    everything, draw = [item for ballot in ballots for item in ballot], random.Random(0)
    copies = [dict.fromkeys([*b[1:], draw.choice(everything)]) for b in ballots for _ in range(9)]
    lines = [f"{at};{','.join(ballot)}\n" for at, ballot in enumerate(ballots + copies)]
    head = re.sub(r"num_votes;\d+", f"num_votes;{len(lines)}", head)
    path.write_text(f"{head}VOTES\nvoter_id;vote\n{''.join(lines)}", encoding="utf-8")


if "--every-rule" in sys.argv:
    for rule in json.loads(axiomcheck("list", "--format", "json").output)["rules"]:
        start, command = time.perf_counter(), [*AXIOMCHECK, "run", rule["name"], WARSZAWA]
        try:
            subprocess.run(command, capture_output=True, check=True, timeout=GIVE_UP)
            report(rule["name"], time.perf_counter() - start, "s")
        except subprocess.TimeoutExpired:
            report(f"{rule['name']}: stopped after", GIVE_UP, "s")
elif "--tenfold" in sys.argv:
    tenfold(Path(sys.argv[-1]))
else:
    with tempfile.TemporaryDirectory() as scratch:
        # Made by another process, as a child's peak memory starts from its parent's.
        timed(sys.executable, __file__, FOLDER, "--tenfold", larger := Path(scratch, "tenfold.pb"))
        for rule in ("greedy-card", "mes-cost", "phragmen", "max-cost"):
            once = beside_pabutools(rule, WARSZAWA, 15)
            more = axiomcheck("run", rule, larger)
            report("  time at ten times the voters", more.seconds / once.seconds, "x", at_most=10)
            report("  memory then", more.megabytes / once.megabytes, "x", at_most=10)
    beside_pabutools("mes-cost-add1", WIELICZKA, 5, repeats=3)
    report("audit of Warszawa", axiomcheck("audit", WARSZAWA, repeats=3).seconds, "s", at_most=10)
finish()
