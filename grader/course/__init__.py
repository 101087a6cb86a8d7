"""An instructor's week: from a roster to handouts, and from an LMS download to grades."""
