"""Start-up, the paper's table, and the solver alone at 4 and 5 items."""

import json
from collections import Counter

from measuring import axiomcheck, finish, report

for words in ("--version", "list"):
    report(words, axiomcheck(words, repeats=7).seconds, "s", at_most=0.5)
report("table", axiomcheck("table", "--workers", 2, repeats=3).seconds, "s", at_most=10)
for items in (4, 5):
    run = axiomcheck("table", "--engine", "smt", "--items", items, "--format", "json")
    cells = json.loads(run.output)["cells"]
    found = Counter(
        cell["bounds"]["items"] if cell["bounds"] else cell["verdict"] for cell in cells
    )
    report(f"table --engine smt --items {items}", run.seconds, "s")
    report(f"  cells bounded at {items} items", found[items], at_least=30)
    report("  cells violated", found["violated"], at_least=15)
finish()
