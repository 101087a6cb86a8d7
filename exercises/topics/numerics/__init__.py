"""Exercises on numerical integration and iteration."""
