"""Exercises on plates and single plate elements."""
