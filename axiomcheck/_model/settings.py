"""The settings that decide a search's result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias, get_args

from axiomcheck._errors import InputError, unknown_name
from axiomcheck._numbers.amounts import plain_option

Ties: TypeAlias = Literal["possible", "necessary", "unique", "order"]

READINGS: tuple[Ties, ...] = get_args(Ties)

MOST_ITEMS = 20
SMALL_ITEMS = 8
SMALL_VOTERS = 12
"""An engine that goes through every set of items, or every profile, stops at these sizes."""

_RANGES = {
    "items": (1, MOST_ITEMS),
    "parts": (2, 6),
    "voters": (1, 10_000),
    "cost": (1, 100),
    "samples": (1, 10**12),
    "seed": (0, 2**63),
}


@dataclass(frozen=True)
class Settings:
    """`items` is None for each engine's own default.

    `voters` and `cost` bound enumeration. Those that are named in `binding` bound every engine.
    """

    ties: Ties = "possible"
    engine: str = "auto"
    items: int | None = None
    parts: int = 3
    voters: int = 3
    cost: int = 3
    samples: int = 10_000
    seed: int = 0
    timeout: float = 60
    binding: tuple[str, ...] = ()
    processor_time: bool = False

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        """From a user's options, of which those that are None were not given."""
        given = {name: value for name, value in options.items() if value is not None}
        return cls(**given, binding=tuple(name for name in ("voters", "cost") if name in given))

    def bound(self, name: Literal["voters", "cost"]) -> int | None:
        return getattr(self, name) if name in self.binding else None

    def __post_init__(self) -> None:
        for name in (*_RANGES, "timeout"):
            object.__setattr__(self, name, plain_option(getattr(self, name)))
        if self.ties not in READINGS:
            raise unknown_name("reading of ties", str(self.ties), READINGS)
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            valid = type(value) is int and least <= value <= most
            if not valid and (name, value) != ("items", None):
                raise InputError(f"{name} must be a whole number from {least} to {most:,}")
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout <= 10**8:
            raise InputError("timeout must be a positive number of seconds, at most 100,000,000")
        if not isinstance(self.processor_time, bool):
            raise InputError("processor_time must be True or False")
