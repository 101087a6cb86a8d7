"""Exercises on free and forced vibration."""
