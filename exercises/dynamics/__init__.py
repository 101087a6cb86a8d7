"""Exercises on dynamics."""
