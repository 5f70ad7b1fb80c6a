"""What rules and axioms are built from, and the catalogue that finds them."""
