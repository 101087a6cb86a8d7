"""Trusses, beams and frames by the direct stiffness method."""
