"""The page of results that we could not find in the literature, made from the atlas."""

from axiomcheck._report.markdown import cell_body, grid

RULES = ["mes-cost", "mes-card", "mes-cost-add1", "mes-cost-add1u", "phragmen", "greedy-no-skip"]
AXIOMS = ["discount", "splitting", "strong-splitting", "merging", "support"]
ALSO = [("phragmen", "limit"), ("greedy-no-skip", "limit")]

INTRODUCTION = """\
# Results that we could not find in the literature

This page says how Equal Shares, its completions, Phragmén's rule and the greedy rule without
skipping fare against the monotonicity axioms, for items with costs. **We do not claim that these
results are new.** We made no systematic search of the literature. Some are known for committees,
where every cost is 1: that Equal Shares and Phragmén's rule satisfy `support`, and that the latter
satisfies `limit`. If you know a source for any of the others, please cite that.

The [rules](../docs/reference/rules.md) and [axioms](../docs/reference/axioms.md) are exactly those
of the manual, and ties are read as `possible`. Each witness was replayed on the rule in exact
arithmetic. Each proof applies one of [the theorems](../docs/theorems.md), whose hypotheses Z3
checked for the rule at hand. [Lean has certified](certified.md) most of them; see
[What is trusted](../docs/trust.md).
`axiomcheck check RULE AXIOM --explain` prints any of them again."""


def findings_page(atlas):
    def link(rule, axiom):
        return f"[{atlas[rule, axiom].verdict}](#{rule}-and-{axiom})"

    axioms = [*AXIOMS, "limit"]
    keys = [(r, a) for r in RULES for a in axioms if a in AXIOMS or (r, a) in ALSO]
    rows = [[a, *(link(r, a) if (r, a) in keys else "" for r in RULES)] for a in axioms]
    blocks = [INTRODUCTION, grid(rows, ["", *RULES])]
    for rule, axiom in keys:
        blocks += [f"## {rule} and {axiom}", cell_body(atlas[rule, axiom])]
    return "\n\n".join(blocks) + "\n"
