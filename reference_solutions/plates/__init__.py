"""Isoparametric plates, loaded in their plane."""
