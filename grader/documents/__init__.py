"""What is handed to people on paper or as a page: problem sheets, worked solutions, feedback."""
