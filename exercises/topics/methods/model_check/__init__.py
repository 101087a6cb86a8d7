"""Exercises in finding the fault in a model."""
