"""Deterministic tasks: where they run, and how finished ones are kept."""
