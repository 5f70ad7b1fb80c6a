"""Z3, and the kinds of question that are put to it. Only `z3_solver` imports it."""
