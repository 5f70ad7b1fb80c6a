"""Solver terms that definitions compute with, and their way to Z3."""
