"""Exercises on static condensation."""
