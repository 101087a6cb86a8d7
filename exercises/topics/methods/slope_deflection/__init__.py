"""Exercises on the slope-deflection method."""
