"""Exercises on mass matrix."""
