"""Reading a rule, an axiom or a domain into its form, once in each call of the API.

Each reader traces the definition, and compares the form with plain runs before it returns it.
"""
