"""The list of engines. To add one, add its folder here and a line to `TURNS`."""

from dataclasses import replace
from typing import NamedTuple

from axiomcheck._model.evidence import Declined
from axiomcheck._model.settings import SMALL_ITEMS, SMALL_VOTERS, Settings


class Turn(NamedTuple):
    """An engine, named as its folder. It works on for so many batches of samples, or to its end.

    It is given at most so many `items` and `voters`. With `if_sized`, `auto` skips the turn unless
    a size was asked for, and with `if_unhurried` it skips it under a short timeout.
    """

    engine: str
    batches: int | None = None
    items: int | None = SMALL_ITEMS
    voters: int | None = None
    if_sized: bool = False
    if_unhurried: bool = False

    def is_due(self, settings: Settings, hurried: bool) -> bool:
        if self.if_unhurried and hurried:
            return False
        return not self.if_sized or bool(settings.items or settings.bound("voters"))

    def fitted(self, settings: Settings) -> tuple[Settings, list[Declined]]:
        """The settings within the engine's reach, and word of whatever had to be lowered."""
        notes = []
        for name, most in (("items", self.items), ("voters", self.voters)):
            if most and (getattr(settings, name) or 0) > most:
                settings = replace(settings, **{name: most})  # type: ignore[arg-type]
                notes.append(Declined(f"{self.engine}: it takes at most {most} {name}"))
        return settings, notes * (self.engine != "proof")


# This is the order of `--engine auto`, which stops at a proof or a counterexample. The smallest
# elections come early and most sampling last, so that a slow rule has bounds when it is stopped.
# At a size that was asked for, the complete searches may take all the time, so `counts` goes first.
# Steering takes a few seconds, so it goes before the last enumeration, which can take a minute.
TURNS = (
    Turn("proof"),
    Turn("fuzz", batches=1),
    Turn("counts", items=None, if_sized=True),
    Turn("smt"),
    Turn("counts", batches=1, items=None),
    Turn("exhaustive", batches=2, voters=SMALL_VOTERS),
    Turn("batch"),
    Turn("fuzz", batches=1),
    Turn("paths", batches=1, voters=SMALL_VOTERS, if_unhurried=True),
    Turn("exhaustive", voters=SMALL_VOTERS),
    Turn("paths", voters=SMALL_VOTERS),
    Turn("counts", items=None),
    Turn("fuzz"),
)

ENGINES = ("auto", *dict.fromkeys(turn.engine for turn in TURNS))
