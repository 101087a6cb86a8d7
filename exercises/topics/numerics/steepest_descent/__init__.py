"""Exercises on steepest descent."""
