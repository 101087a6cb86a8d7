"""The files that an LMS writes and takes: rosters, downloads of submissions, and gradebooks."""
