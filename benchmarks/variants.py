"""Every proof about a generated variant of a rule or an axiom, attacked under each reading of ties.

Most variants are broken, and get no proof. The argument is the number of variants of each kind.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

from measuring import ROOT, finish, report

sys.path.append(str(ROOT / "tests"))
import outcome_variants
import rule_variants
from proving import variant_is_proved

from axiomcheck import find_axiom, find_rule
from axiomcheck._engines.batch.evolution import evolve
from axiomcheck._engines.batch.plans import Plan
from axiomcheck._engines.fuzz.guided import sample
from axiomcheck._engines.shards import Tally
from axiomcheck._errors import NotEncodableError
from axiomcheck._model.settings import READINGS
from axiomcheck._question.question import Question

CHANGING = [*rule_variants.SEQUENTIAL, "max-cover", "greedy-harmonic", "prop-cost"]
PAYING = ["mes-cost", "mes-card", "phragmen", "mes-cost-add1u", "max-card", "max-cost"]
OUTCOME_AXIOMS = ["priceable", "ejr-card", "ejr-x-cost", "pjr-card", "pjr-x-cost", "budget"]


def pairs(kind, seed):
    """A variant, with two of the built-in definitions that it could be proved about."""
    make, find, names = {
        "sequential rules": (rule_variants.rule_variant, find_axiom, rule_variants.CHANGES),
        "axioms about a change": (rule_variants.axiom_variant, find_rule, CHANGING),
        "paying rules and completions": (outcome_variants.rule_variant, find_axiom, OUTCOME_AXIOMS),
        "axioms about one outcome": (outcome_variants.axiom_variant, find_rule, PAYING),
    }[kind]
    variant = make(seed)
    for other in (find(names[(seed // 3 + offset) % len(names)]) for offset in (0, 3)):
        yield (variant, other) if find is find_axiom else (other, variant)


def attacked(question, seed):
    """By the batch engine, which cannot run `priceable`, and by the sampler."""
    tally = Tally()
    try:
        evolve(question, tally, Plan(3 + READINGS.index(question.ties) % 2, 8, 4, 1500, f"{seed}"))
    except NotEncodableError:
        sample(question, tally, 5, f"{seed}", 150)
    return tally


def is_proved(question):
    return variant_is_proved(question.rule, question.axiom, ties=question.ties)


def tried(kind, seed):
    cells, proofs, draws, fallen = 0, 0, 0, []
    for rule, axiom in pairs(kind, seed):
        cells += 1
        if is_proved(Question(rule, axiom, "possible")):
            proofs += 1
            for question in (Question(rule, axiom, ties) for ties in READINGS):
                if is_proved(question):
                    draws += (tally := attacked(question, seed)).tried
                    fallen += [f"{question}: {tally.found}"] * bool(tally.found)
    return cells, proofs, draws, fallen


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
    kinds = [
        "sequential rules",
        "axioms about a change",
        "paying rules and completions",
        "axioms about one outcome",
    ]
    with ProcessPoolExecutor() as pool:
        for kind in kinds:
            cells, proofs, draws, fallen = zip(
                *pool.map(tried, [kind] * len(seeds), seeds), strict=True
            )
            print(*(clash for own in fallen for clash in own), sep="\n", end="")
            report(f"{len(seeds)} {kind}: proved of {sum(cells)} cells", sum(proofs))
            report(f"  proofs that fell, in {sum(draws):,} draws", sum(map(len, fallen)), at_most=0)
    finish()
