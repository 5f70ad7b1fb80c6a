"""Objectives, which say how good a budget is for all the voters together."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from axiomcheck._ir.nodes import Binder, Node, NumberNode, Sort, Var

SATISFACTION = Var("s", Sort.NUMBER)
"""One voter's satisfaction."""


@dataclass(frozen=True)
class Aggregate(Binder, NumberNode):
    """Over the voters, each counted once. The variable is a voter's satisfaction."""

    kind: Literal["sum", "product", "least", "greatest"]
    each: Node


@dataclass(frozen=True)
class Leximin(Node):
    """The voters' satisfactions in rising order, compared from left to right."""


@dataclass(frozen=True)
class Lexicographic(Node):
    parts: tuple[Node, ...]


TOTAL = Aggregate(SATISFACTION, "sum", SATISFACTION)
LEAST = Aggregate(SATISFACTION, "least", SATISFACTION)
