"""Stating saved verdicts in Lean, and having Lean check them."""
