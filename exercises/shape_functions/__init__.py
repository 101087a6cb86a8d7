"""Exercises on shape functions."""
