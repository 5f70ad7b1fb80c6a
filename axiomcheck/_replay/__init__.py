"""Recomputing saved results in plain Python, with no search.

A witness is rebuilt from its election and the axiom's arguments, by the code that first made it.
Then every key that the file gives is compared with the rebuilt one. See docs/reference/replay.md.
"""

from axiomcheck._replay.cells import replay
from axiomcheck._replay.files import replay_file, saved_cells, saved_with_flaws

__all__ = ["replay", "replay_file", "saved_cells", "saved_with_flaws"]
