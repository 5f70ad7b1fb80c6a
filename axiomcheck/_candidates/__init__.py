"""The elections that searches try: how they are held, drawn and mutated."""
