"""Mechanics: models, elements and the steps of each method, in floating point and exactly."""
