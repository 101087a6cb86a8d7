"""Exercises on plate."""
