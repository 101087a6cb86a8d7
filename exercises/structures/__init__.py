"""Mistakes and wording that trusses, beams and frames share."""
