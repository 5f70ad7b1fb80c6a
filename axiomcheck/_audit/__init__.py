"""Axioms checked on one given election."""
