"""The settings that decide a search's result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from axiomcheck._errors import InputError, unknown_name

Ties: TypeAlias = Literal["possible", "necessary", "unique", "order"]
Engine: TypeAlias = Literal["auto", "fuzz", "exhaustive", "smt", "proof"]

READINGS: tuple[Ties, ...] = get_args(Ties)
ENGINES: tuple[Engine, ...] = get_args(Engine)

_RANGES = {
    "items": (1, 8),
    "parts": (2, 6),
    "voters": (1, 12),
    "cost": (1, 100),
    "samples": (1, 10**12),
    "seed": (0, 2**63),
}


@dataclass(frozen=True)
class Settings:
    """`items` is None for each engine's own default. `voters` and `cost` bound enumeration."""

    ties: Ties = "possible"
    engine: Engine = "auto"
    items: int | None = None
    parts: int = 3
    voters: int = 3
    cost: int = 3
    samples: int = 10_000
    seed: int = 0
    timeout: float = 60

    def __post_init__(self) -> None:
        if self.ties not in READINGS:
            raise unknown_name("reading of ties", str(self.ties), READINGS)
        if self.engine not in ENGINES:
            raise unknown_name("engine", str(self.engine), ENGINES)
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if (name, value) != ("items", None) and not (
                type(value) is int and least <= value <= most
            ):
                raise InputError(f"{name} must be a whole number from {least} to {most:,}")
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout <= 10**8:
            raise InputError("timeout must be a positive number of seconds, at most 100,000,000")
