"""The typical mistakes that trusses, beams and frames share."""
