"""Exercises on mass, modes and time integration."""
