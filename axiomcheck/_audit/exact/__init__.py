"""Axioms about one outcome, where they loop over too many sets. See docs/internals/cities.md."""
