"""Exercises on one beam element: shape functions and consistent loads."""
