"""No verdict may depend on bytecode or on who calls, since each version of Python changes those."""

import re

from support import ROOT

FORBIDDEN = re.compile(r"\b(import|from) (dis|opcode)\b|\bdis\.\w|_getframe|\bco_code\b")


def test_the_source_reads_no_bytecode_and_asks_for_no_frame():
    folders = [ROOT / name for name in ("axiomcheck", "axioms", "domains", "rules")]
    paths = [path for folder in folders for path in folder.rglob("*.py")]
    assert len(paths) > 100
    assert [path for path in paths if FORBIDDEN.search(path.read_text())] == []
