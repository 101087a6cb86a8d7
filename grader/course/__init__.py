"""A course's work: from a roster to handouts, from an LMS download to grades, and students' practice."""
