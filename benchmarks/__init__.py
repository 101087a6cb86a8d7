"""Measurements whose figures stand in the docs. Run each with `python -m benchmarks.<name>`."""
