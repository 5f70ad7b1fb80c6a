"""The proof engine against the three search engines, on generated satisfaction functions."""

import functools
import sys
from concurrent.futures import ProcessPoolExecutor

from measuring import ROOT, finish, report

sys.path.append(str(ROOT / "tests"))
from satisfaction_variants import clashes

FUNCTIONS = 216

if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(functools.partial(clashes, samples=500), range(FUNCTIONS)))
    found = [clash for *_, own in results for clash in own]
    print(*found, sep="\n\n")
    report(f"cells proved, over {FUNCTIONS} functions", sum(proved for proved, *_ in results))
    report("cells declined", sum(declined for _, declined, _ in results))
    report("cells both proved and violated", len(found), at_most=0)
    finish()
