"""Running a function on tracers, which record what it computes as a form. See `tracing.py`."""
