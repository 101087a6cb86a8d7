"""Exercises on one frame member: its matrices and its end forces."""
