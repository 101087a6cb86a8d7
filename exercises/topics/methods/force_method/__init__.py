"""Exercises on the force method."""
