"""Exercises on beams and frames."""
