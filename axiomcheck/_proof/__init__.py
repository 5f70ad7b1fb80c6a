"""Proofs for elections of every size. docs/proofs.md gives the arguments."""
