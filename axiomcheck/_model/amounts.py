"""Exact amounts of money, and how they are written."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

Amount: TypeAlias = int | Fraction


def simplest(value: Amount) -> Amount:
    """A whole amount as an `int`."""
    return value.numerator if value.denominator == 1 else value


def written(value: Amount, *, grouped: bool = False) -> str:
    """The exact amount: `106165.64`, with thousands marked if `grouped`, or else `1/3`."""
    places = next((p for p in range(31) if (value * 10**p).denominator == 1), None)
    if places is None:
        return str(value)
    return format(Decimal(f"{int(value * 10**places)}E-{places}"), ",f" if grouped else "f")
