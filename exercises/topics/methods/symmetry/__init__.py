"""Exercises on symmetric structures."""
