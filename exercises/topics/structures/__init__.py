"""Exercises on trusses, beams and frames, and the tables, figures and mistakes that they share."""
