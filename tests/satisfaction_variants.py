"""Seeded satisfaction functions of many shapes, to try the proof engine's soundness on."""

from fractions import Fraction
from random import Random

from proving import proof_of, without_cross_check

from axiomcheck import (
    Greedy,
    Max,
    Prop,
    Series,
    check,
    if_else,
    maximum,
    minimum,
    satisfaction,
)

AXIOMS = ["budget", "discount", "splitting", "strong-splitting", "merging", "limit"]
READINGS = ["possible", "necessary", "order"]


def _piece(random, shape):
    figure = random.choice(["count", "count", "cost", "cost", "cheapest", "dearest"])
    k, weight = random.randint(1, 4), random.choice([1, 1, 2, 3, Fraction(1, 2)])
    series = Series(lambda n: Fraction(1) / (n + k - 1))
    curve = {
        "linear": lambda x: x,
        "concave": lambda x: minimum(x, k),
        "convex": lambda x: maximum(x - k, 0),
        "square": lambda x: x * x,
        "threshold": lambda x: if_else(x >= k, 1, 0),
        "peak": lambda x: minimum(x, 2 * k - x),
        "falling": lambda x: -x,
        "window": lambda x: if_else((x >= k) & (x <= k + 1), 2, 0),
        "series": series,
    }[shape]
    return lambda got: weight * curve(getattr(got, "count" if shape == "series" else figure))


SHAPES = [
    "linear",
    "concave",
    "convex",
    "square",
    "threshold",
    "peak",
    "falling",
    "window",
    "series",
]


def generated(seed):
    random = Random(seed)
    shapes = [SHAPES[seed % len(SHAPES)], *random.sample(SHAPES, random.choice([0, 0, 1]))]
    pieces, constant = [_piece(random, shape) for shape in shapes], random.choice([0, 0, 0, 2])
    return satisfaction(name=f"generated{seed}")(lambda got: constant + sum(p(got) for p in pieces))


def clashes(seed, samples, in_turn=False):
    """How many cells are proved, how many declined, and the proved ones that an engine violates.

    With `in_turn`, each proved cell meets one of the three engines, and the next cell the next.
    """
    rules = [make(generated(seed)) for make in (Max, Greedy, Prop)]
    ties = READINGS[seed // len(SHAPES) % len(READINGS)]
    cells = [(rule, axiom) for rule in rules for axiom in AXIOMS]
    with without_cross_check():
        proved = [cell for cell in cells if proof_of(*cell, ties=ties)]
    engines = [
        {"engine": "fuzz", "samples": samples, "seed": seed},
        {"engine": "exhaustive", "items": 3, "voters": 1},
        {"engine": "smt", "items": 3, "timeout": 2},
    ]
    found = []
    for turn, cell in enumerate(proved, seed):
        for options in [engines[turn % len(engines)]] if in_turn else engines:
            searched = check(*cell, ties=ties, **options)
            found += [str(searched)] * bool(searched.witness)
    return len(proved), len(cells) - len(proved), found
