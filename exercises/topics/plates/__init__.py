"""Exercises on isoparametric plates."""
