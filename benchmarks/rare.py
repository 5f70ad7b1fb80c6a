"""How many rare violations the release and today's search find by default, with one worker.

Steering has been tuned on rules of both files in rare_rules/, so neither is held out. No search
sees the elections that stand beside them. Name `first`, `second`, `release` or `today` to run only
those.
"""

import importlib
import json
import sys

from measuring import ROOT, finish, in_tree, release, report


def search(group):
    from deciding import decided

    results = []
    for rule, axiom, *_ in importlib.import_module(f"rare_rules.{group}").CASES:
        results.append(result := decided(rule, axiom))
        print(
            f"  {rule.name} / {axiom}: {result[0]} ({result[1]}), {result[2]:.1f} s",
            file=sys.stderr,
        )
    return results


def chosen(*names):
    return [name for name in names if name in sys.argv] or names


if "--child" in sys.argv:
    print(json.dumps(search(sys.argv[-1])))
else:
    for group in chosen("first", "second"):
        for code in chosen("release", "today"):
            results = in_tree(ROOT if code == "today" else release(), "rare.py", "--child", group)
            found = sum(verdict == "violated" for verdict, *_ in results)
            target = 12 if (group, code) == ("second", "today") else None
            report(f"{group} {len(results)} rules, found by {code}", found, at_least=target)
    finish()
