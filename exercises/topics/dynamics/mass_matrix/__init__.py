"""Exercises on mass matrices and Rayleigh damping."""
