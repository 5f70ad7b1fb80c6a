"""Write reports/literature.md, and the cells behind it to reports/literature.json.

Each cell is saved as soon as it is decided, and a later run goes on from there. To decide some
again, name their rules or axioms, or `all`.
"""

import json
import sys

from literature_claims import CLAIMS
from literature_page import GENERATED, HOLDS_TIMEOUT, LONG_TIMEOUT, literature_page
from measuring import ROOT

from axiomcheck import check
from axiomcheck._formats.files import write_atomically

CELLS, PAGE = ROOT / "reports" / "literature.json", ROOT / "reports" / "literature.md"


def decided(claim, ties):
    """The claim sets only the time allowed. The search is told nothing of it."""
    for timeout in (HOLDS_TIMEOUT,) if claim.holds else (60, LONG_TIMEOUT):
        cell = check(
            claim.rule,
            claim.axiom,
            domain="unit-cost",
            ties=ties,
            timeout=timeout,
            processor_time=True,
        )
        if cell.witness:
            break
    print(f"{claim.rule} / {claim.axiom}, {ties}: {cell.verdict} (--timeout {timeout})", flush=True)
    # No claim is about elections without ties, so that second verdict is not kept.
    return json.loads(cell.to_json()) | {"unique": None, "timeout": timeout}


def main(again):
    saved = json.loads(CELLS.read_text(encoding="utf-8"))["cells"] if CELLS.exists() else []
    cells = {(cell["rule"], cell["axiom"], cell["ties"]): cell for cell in saved}
    asked = {(c.rule, c.axiom, ties): c for c in CLAIMS for ties in c.readings}
    for key, claim in asked.items():
        if key not in cells or again & {claim.rule, claim.axiom, "all"}:
            cells[key] = decided(claim, key[2])
            lines = ",\n".join(json.dumps(cells[key]) for key in asked if key in cells)
            head = f'"format": 1, "generated": "{GENERATED}"'
            write_atomically(CELLS, f'{{{head}, "cells": [\n{lines}\n]}}\n')
    write_atomically(PAGE, literature_page(CELLS))


if __name__ == "__main__":
    main(set(sys.argv[1:]))
