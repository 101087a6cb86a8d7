"""Exercises on quadrature."""
