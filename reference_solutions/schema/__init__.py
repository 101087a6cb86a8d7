"""What the files of all kinds of problem share, and how they are checked."""
