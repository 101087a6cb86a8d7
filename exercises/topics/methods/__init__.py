"""Exercises on other ways to the results of the stiffness method, and on checking a model."""
