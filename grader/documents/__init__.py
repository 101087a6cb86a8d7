"""What is shown to people on paper, as a page or in a terminal: problem sheets, solutions, feedback."""
