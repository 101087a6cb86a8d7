"""Numerical integration and iteration."""
