"""The clock, and the limits on time that are read from it."""
